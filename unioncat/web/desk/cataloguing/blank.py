"""An empty form of any level, to print and fill in by hand."""

from __future__ import annotations

from fastapi import Request, Response

from unioncat.editing.table import form_table, level_rules, levels_for
from unioncat.http.access import Catalogued, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Text
from unioncat.mappings.field_table import FieldRules
from unioncat.web.desk.frame import page
from unioncat.web.desk.routing import desk_router

router = desk_router()


def _is_written(row: FieldRules) -> bool:
    """Return whether a person writes anything in the field or group. Nobody does in a stamp or a generated number."""
    if row.is_group:
        return any(map(_is_written, row.rows.values()))
    return not (row.field.role or (row.control.fixed and (row.derive or row.control.fill)))


@router.get("/sources/{name}/blank")
def blank_form(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Catalogued, level: Text = ""
) -> Response:
    """Show the level's empty form. Without a level, offer them all, unless there is only one."""
    mapping = catalogue.mapping(source)
    levels = [rules.level for rules in levels_for(mapping, me)]
    chosen = level_rules(mapping, level).level if level or len(mapping.levels) == 1 else None
    if chosen:
        me.require_rank(chosen.rank)
    rows = form_table(mapping, chosen.name) if chosen else {}
    return page(
        request, "cataloguing/blank", source=source, levels=levels, level=chosen, rows=rows, is_written=_is_written
    )
