"""The forms of a change across a set of records, for test_every_form.py."""

from tests.support import remap
from tests.web.desk.form_cases import TYPED, Case
from unioncat.editing import batches, records, sources
from unioncat.editing.field_change import FieldChange
from unioncat.source import MappingVersion

_MAPPING = 'match: item\nid: "{no}"\ncommon: {title: "{title}"}'


def _chosen(world):
    source = sources.create(world.catalogue, world.me, world.name, MappingVersion("m.yaml", _MAPPING))
    id = records.add(world.catalogue, world.me, source, None, {"no": "1", "title": "潮汐表"}).id
    return id, f"{world.here}/bulk?id={id}"


def _preview(world):
    return Case(_chosen(world)[1], "/preview", {"path": "title", "value": TYPED}, acts=False)


def _apply(world):
    form = world.person.open(_chosen(world)[1]).form("/preview", path="title", value=TYPED)
    another = MappingVersion("m.yaml", f"{_MAPPING}\ntitle: 潮汐")
    page = world.person.send(form)
    return Case(page, "/apply", {"value": TYPED}, meanwhile=lambda: remap(world.catalogue, world.name, another))


def _undo(world):
    id, _ = _chosen(world)
    batch = batches.apply(world.catalogue, world.me, world.source, FieldChange("", "title", "set", TYPED), {id: 1})
    return Case(f"{world.here}/bulk/batches/{batch}", "/undo")


CASES = {
    "/sources/{name}/bulk/preview": _preview,
    "/sources/{name}/bulk/apply": _apply,
    "/sources/{name}/bulk/batches/{id}/undo": _undo,
}
