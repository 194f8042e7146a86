"""Making the report that was asked for, whole or a page at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from unioncat.catalogue.catalogue import Catalogue
from unioncat.reports import duplicates, inspection, lists
from unioncat.reports.selection import EVERYTHING, RecordQuery, Selection
from unioncat.reports.tables import Report
from unioncat.reports.validation import Validation
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.stored import Stored

Kind = Literal["validation", "why", "duplicates", "records", "proofreading", "statistics", "register"]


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

    @property
    def file_stem(self) -> str:
        return f"{self.source}-{self.kind}"


@dataclass(frozen=True, slots=True)
class ListPage:
    query: RecordQuery
    report: Report
    records: list[Stored]
    following: int | None  # the `start` of the next page


def whole(catalogue: Catalogue, asked: ReportRequest, words: Wording = ENGLISH) -> Report:
    """Return the whole report. Without a source it covers every source, whoever may read it."""
    match asked.kind:
        case "validation":
            report = Validation(catalogue, asked.source, words).report()
        case "why":
            sources = [catalogue.source(asked.source)] if asked.source else catalogue.sources()
            answers = inspection.why_among(catalogue, [each.name for each in sources], asked.identifier, words)
            report = inspection.why_report(answers, asked.identifier, words)
        case "duplicates":
            names = [source.name for source in catalogue.sources()]
            report = duplicates.report(catalogue, names, asked.source and catalogue.source(asked.source).name, words)
        case "records":
            report = lists.worklist(RecordQuery(catalogue, asked.source, asked.selection), words)
        case "statistics":
            report = lists.statistics(_query(catalogue, asked), asked.by, words=words)
        case "proofreading" | "register":
            report = _list(_query(catalogue, asked), asked, words, None)
    return replace(report, title=asked.title or report.title)


def page(catalogue: Catalogue, asked: ReportRequest, words: Wording, start: int, size: int) -> ListPage:
    """Return one page of a proofreading report or a register."""
    query = _query(catalogue, asked)
    records, following = query.page(start, size)
    return ListPage(query, _list(query, asked, words, records), records, following)


def _query(catalogue: Catalogue, asked: ReportRequest) -> RecordQuery:
    covered = lists.registered if asked.kind == "register" else lists.catalogued
    return covered(catalogue, asked.source, asked.selection)


def _list(query: RecordQuery, asked: ReportRequest, words: Wording, records: lists.Records) -> Report:
    if asked.kind == "register":
        return lists.register(query, asked.title, asked.holder, words, records)
    return lists.proofreading(query, asked.columns, asked.title, words, records)
