"""The staff's search: all the values of one source's records, restricted or not. The public index has no part in it.

Each function first reads the records that have changed, so none can be called inside a transaction.
"""

from __future__ import annotations

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.staff_reading import catch_up, fold
from unioncat.source import Source
from unioncat.store import staff_index, staff_queries
from unioncat.stored import Stored


def with_value(
    catalogue: Catalogue, source: Source, level: str, path: str, value: str, limit: int = 20
) -> list[Stored]:
    """Return the level's live records that have exactly this value, once folded, at the path. No rank is applied."""
    catch_up(catalogue, source.name)
    with catalogue.database.read() as connection:
        field = staff_index.fields(connection, source.name).get((level, path))
        return [] if field is None else staff_queries.with_value(connection, field, fold(value), limit)


def values_of(catalogue: Catalogue, source: Source, level: str, path: str, limit: int = 2000) -> list[str]:
    """Return, sorted, the distinct values that the level's live records have at the path. No rank is applied."""
    catch_up(catalogue, source.name)
    with catalogue.database.read() as connection:
        field = staff_index.fields(connection, source.name).get((level, path))
        return [] if field is None else staff_queries.values_of(connection, field, limit)
