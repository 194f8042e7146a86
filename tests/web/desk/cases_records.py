"""The cases of the forms that make a catalogued source and edit its records."""

from tests.editing.support import SUPERVISOR, Box
from tests.web.desk.form_cases import TYPED, Case, table


def box_of(world):
    return Box(world.catalogue, "oai-dc", SUPERVISOR, world.name)


def record(world, *titles):
    box = box_of(world)
    id = box.add({"identifier": "1", "title": "海圖"}, None).id
    for title in titles:
        box.change(id, title=title)
    return f"{world.here}/records/{id}"


def empty(world):
    box_of(world)
    return world.here


CASES = {
    "/create": lambda w: Case("/manage/create", "/create", {"short_name": w.name, "builtin": "oai-dc"}),
    "/sources/{name}/import/files": lambda w: Case(
        f"{empty(w)}/import", "/files", files={"files": ("清冊.csv", table(1))}
    ),
    "/sources/{name}/take-over": lambda w: Case(f"{w.harvested(1)}/take-over", "/take-over", meanwhile=w.retitle),
    "/sources/{name}/records/new": lambda w: Case(f"{empty(w)}/records/new", "/new", {"v/title.0": TYPED}, entries=0),
    "/sources/{name}/records/{id}/edit": lambda w: Case(f"{record(w)}/edit", "/edit", {"v/title.0": TYPED}, entries=0),
    "/sources/{name}/records/{id}/delete": lambda w: Case(record(w), "/delete", entries=0),
    "/sources/{name}/records/{id}/restore": lambda w: Case(f"{record(w, '甲')}/history", "/restore", entries=0),
}
