"""The forms of the code tables and the authority entries."""

from tests.web.desk.form_cases import TYPED, Case
from unioncat.account import OPERATOR
from unioncat.editing import sources
from unioncat.manage import authority_actions, code_actions
from unioncat.mappings.form.code_edits import CodeEdit
from unioncat.source import MappingVersion

MAPPING = 'fields: {題名: {}, 語文: {codes: {滿文: mnc}}}\ncommon: {title: "{題名}"}'


def code(world):
    source = sources.create(world.catalogue, OPERATOR, world.name, MappingVersion("m.yaml", MAPPING))
    id = code_actions.tables_of(world.catalogue, source)[0].ids[0]
    other = CodeEdit("change", (), "滿文", (("滿文", "man"),))
    return Case(
        f"{world.here}/codes/{id}?code=滿文",
        id,
        {"code": TYPED},
        meanwhile=lambda: code_actions.edit(world.catalogue, OPERATOR, source, id, other),
    )


def entry(world, action="", **entered):
    id = authority_actions.add_entry(world.catalogue, OPERATOR, "person", {"name": [world.name]})
    return Case(
        f"/manage/authorities/entries/{id}",
        id + action,
        entered,
        meanwhile=lambda: authority_actions.change_entry(world.catalogue, OPERATOR, id, {"籍貫": ["錢塘"]}),
    )


CASES = {
    "/sources/{name}/codes/{id}": code,
    "/authorities/entries/new": lambda w: Case("/manage/authorities/entries/new", "/new", {"name": w.name}),
    "/authorities/entries/{id}": lambda w: entry(w, note=TYPED),
    "/authorities/entries/{id}/remove": lambda w: entry(w, "/remove"),
}
