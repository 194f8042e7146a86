"""Changing a source's code tables. Each change is a new version of its mapping, which the forms use at once."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from unioncat import mappings
from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.labels import labels_of
from unioncat.editing import records
from unioncat.editing.code_reach import reach_of
from unioncat.errors import NotFoundError, UsageError
from unioncat.ingest.effect import Effect
from unioncat.ingest.writer import Writer
from unioncat.manage import versions
from unioncat.mappings.form.code_edits import CodeEdit, with_edit
from unioncat.mappings.form.code_tables import CodeTable, code_tables, in_order, paths_in
from unioncat.mappings.form.code_writing import with_codes
from unioncat.messages import Message, joined
from unioncat.profile import Codes
from unioncat.source import MappingVersion, Source
from unioncat.store import sources

MOST_AT_ONCE = 2000  # items that are mapped again while a person waits; for more, a remap runs in the background
_PATIENCE_SECONDS = 60  # for a remap to put its version into use


@dataclass(frozen=True, slots=True)
class Question:
    """What a person must have seen before an edit is made."""

    restrictions: list[str]  # they judge the table's fields by codes of their own, which the edit leaves as they are
    comparison: versions.Comparison | None  # if stored records would change

    @property
    def digest(self) -> str:
        """What a person agrees to. It changes if anything more would become public."""
        effect = self.comparison.effect if self.comparison else Effect()
        seen = self.restrictions, bool(self.comparison), effect.becomes_public, effect.disclosed
        return hashlib.blake2b(repr(seen).encode(errors="replace"), digest_size=8).hexdigest()


def tables_of(catalogue: Catalogue, source: Source) -> list[CodeTable]:
    version = catalogue.mapping_version(source)
    return code_tables(version.name, version.text)


def table_of(catalogue: Catalogue, source: Source, id: str) -> CodeTable:
    if found := next((table for table in tables_of(catalogue, source) if id in table.ids), None):
        return found
    raise NotFoundError(Message("the mapping has no such code table"))


def edit(
    catalogue: Catalogue, by: Account, source: Source, id: str, change: CodeEdit, agreed: str = ""
) -> Question | None:
    """Make the change in the table as it now stands, and return None once the forms have it.

    If it changes stored records, or a restriction reads the table's fields, return a question instead, unless that
    question's digest is `agreed`.
    """
    by.require_rank("M")
    source = catalogue.source(source.name)
    table = table_of(catalogue, source, id)
    codes = with_edit(table.codes, change)
    if in_order(codes) == in_order(table.codes):
        return None
    text = with_codes(versions.text_of(catalogue, source), table, codes)
    question = Question(table.restrictions if codes != table.codes else [], None)
    with records.session(catalogue, by, source):  # so that no record is saved between the look and the change
        if (now := catalogue.source(source.name)).version != source.version:
            raise UsageError(Message("someone has changed the mapping meanwhile; send this once more"))
        reach = reach_of(catalogue, source.name, table, codes)
        may_go_on = not reach.alters_values and (not question.restrictions or agreed == question.digest)
        is_done = may_go_on and _change_in_place(catalogue, now, versions.version_of(text, by), reach.items)
    if not is_done:
        if reach.alters_values and _changes_records((comparison := versions.compare(catalogue, by, now, text)).effect):
            question = replace(question, comparison=comparison)
        if (question.restrictions or question.comparison) and agreed != question.digest:
            return question
        _remap(catalogue, by, source, text)
    detail = Message("{name}: {value}", name=table.name, value=_described(table.codes, codes, change))
    audit.log(catalogue, by, "codes.change", source.name, detail)
    return None


def _changes_records(effect: Effect) -> bool:
    found = effect.changed, effect.becomes_public, effect.becomes_withheld, effect.becomes_rejected, effect.disappears
    return bool(effect.held or effect.disclosed or effect.emptied.count or any(each.count for each in found))


def _change_in_place(catalogue: Catalogue, source: Source, version: MappingVersion, items: set[str]) -> bool:
    """Put the version into use and map only these items again, in one transaction. Return False if that will not do."""
    is_current = source.mapped_with == catalogue.mapping(source).digest and not source.held_mapping
    if len(items) > MOST_AT_ONCE or not is_current:
        return False
    mapping = mappings.load(version.name, version.text)
    writer = Writer(catalogue, source)
    writer.mapper = writer.mapper_for(version)
    histories = writer.read_items(items)
    with catalogue.database.write() as transaction:
        sources.add_version(transaction.connection, source, version, labels_of(mapping.profile).dumps())
        sources.update(transaction.connection, source, mapped_with=mapping.digest)
        if histories:
            writer.reapply(transaction, histories)
    return True


def _remap(catalogue: Catalogue, by: Account, source: Source, text: str) -> None:
    """Start a remap, and wait until it has put its version into use."""
    versions.apply(catalogue, by, catalogue.source(source.name), text, source.version)
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        (last,) = runs.history(catalogue, source.name)
        if catalogue.source(source.name).version != source.version:
            return
        if last.outcome != "running":
            raise UsageError(Message("the table has not been changed: {cause}", cause=last.cause))
        time.sleep(0.05)
    raise UsageError(Message("the change has begun, and is taking long; see the source's overview"))


def _described(before: Codes, after: Codes, change: CodeEdit) -> Message:
    """Return what has gone and what has come, or else where the code has moved."""
    old, new = list(paths_in(before)), list(paths_in(after))
    if (common := set(old) & set(new)) == {*old, *new}:
        return Message("moved {code}", code=_listed([(*change.under, change.code)]))
    return joined((_listed([path for path in paths if path not in common]) for paths in (old, new)), " → ")


def _listed(paths: Sequence[tuple[str, ...]]) -> str:
    return "、".join(" › ".join(path) for path in paths) or Message("(none)")
