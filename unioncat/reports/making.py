"""Making the report that was asked for, whole or a page at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from unioncat.account import OPERATOR, Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.reports import duplicates, history, inspection, lists, statistics, values
from unioncat.reports.conditions import EVERYTHING, Selection
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Report
from unioncat.reports.validation import Validation
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.source import Source
from unioncat.stored import Stored

Kind = Literal["validation", "why", "duplicates", "records", "proofreading", "statistics", "register", "history"]

# The least rank for a report on a catalogued source. Whoever may read a harvested source may make all its reports.
_LEAST_RANK = {"register": "N", "statistics": "M"}


@dataclass(frozen=True, slots=True)
class ReportRequest:
    kind: Kind
    source: str  # may be empty for duplicates and for why
    selection: Selection = EVERYTHING  # for the four lists
    title: str = ""
    identifier: str = ""  # for why
    columns: Sequence[str] = ()  # for proofreading
    by: str = ""  # for statistics
    holder: str = ""  # for the register
    action: str = ""  # for the history
    reader: Account = OPERATOR

    @property
    def file_stem(self) -> str:
        return f"{self.source}-{self.kind}"


@dataclass(frozen=True, slots=True)
class ListPage:
    query: RecordQuery
    report: Report
    records: list[Stored]
    following: int | None  # the `start` of the next page


def may_make(reader: Account, source: Source, kind: str) -> bool:
    return not source.is_catalogued or reader.has_rank(_LEAST_RANK.get(kind, "PT"))


def whole(catalogue: Catalogue, asked: ReportRequest, words: Wording = ENGLISH) -> Report:
    """Return the whole report. Without a source it covers every source, whoever may read it."""
    match asked.kind:
        case "validation":
            report = Validation(catalogue, asked.source, words, asked.reader).report()
        case "why":
            sources = [catalogue.source(asked.source)] if asked.source else catalogue.sources()
            answers = inspection.why_among(
                catalogue, [each.name for each in sources], asked.identifier, words, asked.reader
            )
            report = inspection.why_report(answers, asked.identifier, words)
        case "duplicates":
            names = [source.name for source in catalogue.sources()]
            report = duplicates.report(catalogue, names, asked.source and catalogue.source(asked.source).name, words)
        case "records":
            report = lists.worklist(RecordQuery(catalogue, asked.source, asked.selection, asked.reader), words)
        case "statistics":
            report = statistics.report(query_for(catalogue, asked), asked.by, words=words)
        case "history":
            report = history_of(catalogue, asked, words).report()
        case "proofreading" | "register":
            report = _list(query_for(catalogue, asked), asked, words, None)
    return replace(report, title=asked.title or report.title)


def page(catalogue: Catalogue, asked: ReportRequest, words: Wording, start: int, size: int) -> ListPage:
    """Return one page of a proofreading report or a register."""
    query = query_for(catalogue, asked)
    records, following = query.page(start, size)
    return ListPage(query, _list(query, asked, words, records), records, following)


def history_of(catalogue: Catalogue, asked: ReportRequest, words: Wording) -> history.History:
    return history.History(RecordQuery(catalogue, asked.source, asked.selection, asked.reader), asked.action, words)


def query_for(catalogue: Catalogue, asked: ReportRequest) -> RecordQuery:
    """Return the query for one of the cataloguers' three reports, or refuse it to a reader of too low a rank.

    By default they cover the described records, and the register only the item level if the mapping has one. The
    register and the statistics leave a side file out, unless its level or a field that only it has is asked for.
    """
    everything = RecordQuery(catalogue, asked.source, reader=asked.reader)
    if not may_make(asked.reader, everything.source, asked.kind):
        asked.reader.require_rank(_LEAST_RANK[asked.kind])
    levels, selection = everything.profile.levels.values(), asked.selection
    main = [level for level in levels if not level.side_file]
    items = [level.name for level in main if level.label.zh == "件" or level.label.en == "Item"]
    if asked.kind == "register" and len(items) == 1 and not selection.level:
        selection = replace(selection, level=items[0])
    query = RecordQuery(
        catalogue, asked.source, replace(selection, status=selection.status or "described"), asked.reader
    )
    counted = values.resolve(query.profile, asked.by) if asked.by else ""
    having = [level for level in levels if any(row.path == counted for row in level.walk())]
    is_asked_for = selection.level or (having and all(level.side_file for level in having))
    if asked.kind != "proofreading" and not is_asked_for:
        query.left_out = frozenset(level.name for level in levels if level.side_file)
    return query


def _list(query: RecordQuery, asked: ReportRequest, words: Wording, records: lists.Records) -> Report:
    if asked.kind == "register":
        return lists.register(query, asked.title, asked.holder, words, records)
    return lists.proofreading(query, asked.columns, asked.title, words, records)
