"""Lists of selected records: their issues, and the proofreading, statistics and register reports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.labels import labels_of
from unioncat.catalogue.reading import as_collection
from unioncat.reports import rights, values
from unioncat.reports.cataloguing import Edit
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import fix, rule_name
from unioncat.reports.numbers import is_made_here, number_of, value_of
from unioncat.reports.positions import Positions
from unioncat.reports.selection import RecordQuery, Selection
from unioncat.reports.tables import Cell, Report, Table, Term
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import chunks, reports
from unioncat.stored import Stored

Records = Iterable[Stored] | None  # one page of the selected records; None for all of them


def _report(query: RecordQuery, title: str, tables: list[Table], words: Wording) -> Report:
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


def _name(query: RecordQuery, words: Wording) -> str:
    return as_collection(query.source.name, query.source.title, labels_of(query.profile)).title.in_language(
        words.language
    )


def worklist(query: RecordQuery, words: Wording = ENGLISH) -> Report:
    """Return a report with a line for each issue of each record, to send to whoever corrects them."""
    positions, field_name = Positions(query), FieldNames(query.profile, words)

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
                    advice = words(i.message), fix(i.rule, i.field, i.suggestion, words)
                    yield [*head, *about, *advice, words(positions.said(payload, i))]
                if not found:
                    yield [*head, *[None] * 6, words(positions.said(payload))]

    columns = {
        "number": words("Number"), "source_id": words("Identifier"), "status": words("Status"),
        "title": words("Title"), "rule": words("Rule"), "field": words("Field"), "value": words("Value"),
        "suggestion": words("Nearest code"), "message": words("Problem"), "fix": words("Fix"),
        "position": words("Position"),
    }  # fmt: skip
    title = words("Records: {source}", source=_name(query, words))
    return _report(query, title, [Table("records", words("Issues by record"), columns, rows())], words)


def catalogued(catalogue: Catalogue, name: str, asked: Selection) -> RecordQuery:
    """Return the query for the cataloguers' reports. By default they cover the described records."""
    return RecordQuery(catalogue, name, replace(asked, status=asked.status or "described"))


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
        "\n".join(edit.cataloguer for edit in edits).rstrip(),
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
    title = title or words("Proofreading report: {source}", source=_name(query, words))
    return _report(query, title, [Table("proofreading", words("Proofreading"), columns, rows)], words)


@dataclass(frozen=True, slots=True)
class Count:
    level: str
    records: int
    new: int
    updated: int  # a record both entered and updated under the conditions counts as both


def counts(query: RecordQuery) -> list[Count]:
    found = Counter[tuple[str, str]]()
    for stored in query.unordered():
        kinds = {"records", *(edit.nature for edit in query.edits(stored))}
        found.update((stored.record.level or "", kind) for kind in kinds)
    levels = dict.fromkeys([*query.profile.levels, *(level for level, _ in found)])
    return [Count(n, found[n, "records"], found[n, "new"], found[n, "updated"]) for n in levels if found[n, "records"]]


def numbers(query: RecordQuery, words: Wording, page: Records = None) -> Table:
    rows = (_edit_cells(query, each, words) for each in (query if page is None else page))
    return Table("numbers", words("Numbers"), _edit_columns(words), rows)


def frequencies(query: RecordQuery, field: str) -> Iterator[tuple[str, str, int, int]]:
    """Yield `(level, value, records, times)` for the field, level by level, the most frequent value first."""
    each = (
        (stored.record.level or "", text, times)
        for stored in query.unordered()
        for text, times in Counter(values.values_of(stored.mapped, field)).items()
    )
    with reports.tally(each) as rows:
        yield from rows


def statistics(query: RecordQuery, by: str = "", title: str = "", words: Wording = ENGLISH) -> Report:
    """Return a report that counts each value of the field `by`, or else the records entered and updated."""
    if by:
        field = values.resolve(query.profile, by)
        label = values.label_of(query.profile, field, words)
        columns = {"level": words("Level"), "value": label, "records": words("Records"), "times": words("Times")}
        rows = ((values.level_of(query.profile, each[0], words), *each[1:]) for each in frequencies(query, field))
        tables = [Table("values", words("Values"), columns, rows)]
    else:
        columns = {
            "level": words("Level"),
            "records": words("Records"),
            "new": words("New"),
            "updated": words("Updated"),
        }
        sums = [(values.level_of(query.profile, c.level, words), c.records, c.new, c.updated) for c in counts(query)]
        tables = [Table("counts", words("Counts"), columns, sums), numbers(query, words)]
    return _report(query, title or words("Statistics: {source}", source=_name(query, words)), tables, words)


def registered(catalogue: Catalogue, name: str, asked: Selection) -> RecordQuery:
    """Return the query for the register. By default it covers the item level, if the mapping has one."""
    levels = catalogue.mapping(catalogue.source(name)).profile.levels
    items = [key for key, level in levels.items() if level.label.zh == "件" or level.label.en == "Item"]
    return catalogued(catalogue, name, replace(asked, level=items[0]) if len(items) == 1 and not asked.level else asked)


def register(
    query: RecordQuery, title: str = "", holder: str = "", words: Wording = ENGLISH, page: Records = None
) -> Report:
    """Return the A3 register of each record's number, title, abstract and day of entry."""

    def row(stored: Stored) -> list[Cell]:
        record = stored.record
        abstract = record.fields.get("description.abstract") or record.fields.get("description", [])
        return [number_of(stored), record.title, "\n".join(abstract), _days(query.cataloguing.edits(stored)[:1])]

    columns = {
        "number": words("Accession number"),
        "title": words("Title"),
        "abstract": words("Abstract"),
        "registered": words("Registered on"),
    }
    table = Table("register", words("Register"), columns, map(row, query if page is None else page))
    if not title and query.profile.register_title:
        title = query.profile.register_title.in_language(words.language)
    report = _report(query, title or words("Register of {source}", source=_name(query, words)), [table], words)
    footer = "\u3000".join(filter(None, [rights.notice(query, holder, words), report.footer]))
    return replace(report, footer=footer, paper="a3")
