"""Lists of selected records: their issues, the proofreading report and the register."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from unioncat.catalogue.labels import labels_of
from unioncat.catalogue.reading import as_collection
from unioncat.reports import rights, values
from unioncat.reports.cataloguing import Edit
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import fix, rule_name
from unioncat.reports.numbers import is_made_here, number_of, value_of
from unioncat.reports.people import name_of
from unioncat.reports.positions import Positions
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Cell, Report, Table, Term
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import chunks
from unioncat.stored import Stored

Records = Iterable[Stored] | None  # one page of the selected records; None for all of them


def titled(query: RecordQuery, title: str, tables: list[Table], words: Wording) -> Report:
    """Return a report of the tables, with the query's conditions at its head and today's date at its foot."""
    conditions = " · ".join(words("{name}: {value}", name=name, value=text) for name, text in query.describe(words))
    printed = words("Printed on {day}", day=query.cataloguing.today())
    return Report(
        title, tables, list(filter(None, [conditions, undated(query, words)])), printed, language=words.language
    )


def undated(query: RecordQuery, words: Wording) -> str:
    """Return why no record can meet the conditions on dates, if that is so."""
    if query.cataloguing.has_dates or not (query.asked.since or query.asked.until):
        return ""
    return words("The mapping names no field for the day of cataloguing, so no record can be chosen by that day.")


def source_title(query: RecordQuery, words: Wording) -> str:
    return as_collection(query.source.name, query.source.title, labels_of(query.profile)).title.in_language(
        words.language
    )


def worklist(query: RecordQuery, words: Wording = ENGLISH) -> Report:
    """Return a report with a line for each issue of each record, to send to whoever corrects them."""
    positions, field_name = Positions(query), FieldNames(query.profile, words)
    is_catalogued = query.source.is_catalogued

    def rows() -> Iterator[list[Cell]]:
        for batch in chunks(query):
            payloads = {} if query.source.is_endpoint else positions.payloads(batch)
            for stored in batch:
                record, number, payload = stored.record, number_of(stored), payloads.get(stored.id)
                id = Term(number if is_made_here(record.source_id) else record.source_id, record.source_id)
                head: list[Cell] = [number, id, words.coded(record.status), record.title]
                found = query.issues(stored)
                for i in found:
                    about = (
                        rule_name(i.rule, words),
                        field_name(i.field, i.rule),
                        value_of(i.rule, i.value),
                        i.suggestion,
                    )
                    advice = words(i.message), fix(i.rule, i.field, i.suggestion, words, here=is_catalogued)
                    yield [*head, *about, *advice, words(positions.said(payload, i))]
                if not found:
                    yield [*head, *[None] * 6, words(positions.said(payload))]

    columns = {
        "number": words("Number"), "source_id": words("Identifier"), "status": words("Status"),
        "title": words("Title"), "rule": words("Rule"), "field": words("Field"), "value": words("Value"),
        "suggestion": words("Nearest code"), "message": words("Problem"), "fix": words("Fix"),
        "position": words("Position"),
    }  # fmt: skip
    title = words("Records: {source}", source=source_title(query, words))
    table = Table("records", words("Issues by record"), columns, rows())
    return titled(query, title, [table.without("position") if is_catalogued else table], words)


def _days(edits: Sequence[Edit]) -> Term:
    """Return the dates as they were entered, one a line."""
    return Term("\n".join(edit.when.text for edit in edits).rstrip(), "\n".join(edit.day for edit in edits).rstrip())


def _edit_cells(query: RecordQuery, stored: Stored, words: Wording) -> list[Cell]:
    edits = query.edits(stored)
    return [
        number_of(stored),
        values.serial_of(stored),
        values.level_of(query.profile, stored.record.level, words),
        "\n".join(words.term(edit.nature) for edit in edits),
        _days(edits),
        "\n".join(name_of(edit.cataloguer, words) for edit in edits).rstrip(),
    ]


def _edit_columns(words: Wording) -> dict[str, str]:
    return {
        "number": words("Number"), "system_number": words("System number"), "level": words("Level"),
        "nature": words("New or updated"), "catalogued": words("Catalogued on"), "cataloguer": words("Cataloguer"),
    }  # fmt: skip


def proofreading(
    query: RecordQuery, fields: Sequence[str] = (), title: str = "", words: Wording = ENGLISH, page: Records = None
) -> Report:
    """Return a report with a column for each field. If none is named, one column holds all of them."""
    paths = list(dict.fromkeys(values.resolve(query.profile, field) for field in fields))

    @cache
    def labels(level: str | None) -> dict[str, str]:
        return values.labels(query.profile, words.language, level)

    def content(stored: Stored) -> list[Cell]:
        if paths:
            return ["\n".join(values.values_of(stored.mapped, path)) for path in paths]
        record, known = stored.record, labels(stored.record.level)
        common = [(values.COMMON + name, text) for name, texts in record.fields.items() for text in texts]
        pairs = [*([] if record.native else common), *values.native_values(stored.mapped)]
        return ["\n".join(words("{name}: {value}", name=known.get(path, path), value=text) for path, text in pairs)]

    own = {path: values.label_of(query.profile, path, words) for path in paths} or {"": words("Fields")}
    columns = _edit_columns(words) | {f"field:{path}" if path else "fields": label for path, label in own.items()}
    rows = ([*_edit_cells(query, each, words), *content(each)] for each in (query if page is None else page))
    title = title or words("Proofreading report: {source}", source=source_title(query, words))
    return titled(query, title, [Table("proofreading", words("Proofreading"), columns, rows)], words)


def numbers(query: RecordQuery, words: Wording, page: Records = None) -> Table:
    rows = (_edit_cells(query, each, words) for each in (query if page is None else page))
    return Table("numbers", words("Numbers"), _edit_columns(words), rows)


def register(
    query: RecordQuery, title: str = "", holder: str = "", words: Wording = ENGLISH, page: Records = None
) -> Report:
    """Return the A3 register of each record's number, title, abstract and day of entry."""

    def row(stored: Stored) -> list[Cell]:
        record = stored.record
        abstract = record.fields.get("description.abstract") or record.fields.get("description", [])
        entry = query.cataloguing.edits(stored)[0]
        return [number_of(stored), record.title, "\n".join(abstract), entry.day if entry.is_saved else _days([entry])]

    columns = {
        "number": words("Accession number"),
        "title": words("Title"),
        "abstract": words("Abstract"),
        "registered": words("Registered on"),
    }
    table = Table("register", words("Register"), columns, map(row, query if page is None else page))
    if not title and query.profile.register_title:
        title = query.profile.register_title.in_language(words.language)
    report = titled(query, title or words("Register of {source}", source=source_title(query, words)), [table], words)
    footer = "\u3000".join(filter(None, [rights.notice(query, holder, words), report.footer]))
    return replace(report, footer=footer, paper="a3")
