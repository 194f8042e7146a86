"""A reader's report of a problem with a record, which the partner and the managers read at the desk."""

from __future__ import annotations

from unioncat.account import Account
from unioncat.accounts import audit, notices, throttle
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.source import Source, stamp
from unioncat.store import problem_reports
from unioncat.takedown import ProblemKind, ProblemReport

LONGEST = 1500  # characters, which fit a stranger's request however they are encoded
PAGE = 50


def send(catalogue: Catalogue, client: str, record: Record, kind: ProblemKind, text: str, contact: str) -> None:
    text = "\n".join(filter(None, (audit.one_line(line, LONGEST) for line in text.splitlines())))
    if not text:
        raise UsageError(Message("say what is wrong with the record"))
    throttle.attempt(catalogue, {f"problem from {throttle.network_of(client)}": 10, f"problem in {record.source}": 100})
    title, contact = audit.one_line(record.title), audit.one_line(contact, 200)
    with catalogue.database.atomic() as connection:
        problem_reports.add(connection, ProblemReport(record.source, record.id, title, kind, text, contact, stamp()))


def tell_partner(catalogue: Catalogue, record: Record, base: str) -> None:
    """Mail the partner that there is a report. Its text stays at the desk, so that no stranger can write our mail."""
    source = catalogue.source(record.source)
    subject = Message("A reader has reported a problem in {name}", name=source.title or source.name)
    body = Message("The report is about the record “{title}”.", title=audit.one_line(record.title, 200))
    notices.tell_owner(catalogue, source, subject, body, "/manage/problems", base)


def page(catalogue: Catalogue, by: Account, start: int = 0) -> list[ProblemReport]:
    """Return a page of the reports on the sources that the account may change, the open ones first."""
    names = [source.name for source in catalogue.sources() if by.may_change(source)]
    with catalogue.database.read() as connection:
        return problem_reports.page(connection, names, start, PAGE)


def count_open(catalogue: Catalogue, by: Account) -> int:
    with catalogue.database.read() as connection:
        return problem_reports.count_open(connection, None if by.manages else by.name) if by.registers else 0


def get(catalogue: Catalogue, source: Source, id: int) -> ProblemReport:
    with catalogue.database.read() as connection:
        report = problem_reports.get(connection, id)
    if report is None or report.source != source.name:
        raise NotFoundError(Message("there is no such report"))
    return report


def close(catalogue: Catalogue, by: Account, report: ProblemReport, note: str) -> None:
    """Mark the report as dealt with. One about privacy or rights stays open until a manager has seen it."""
    if report.kind in ("privacy", "rights") and not by.manages:
        raise UsageError(Message("only a manager can close a report about personal data or rights"))
    if not report.closed_by:
        note = audit.one_line(note, 2000)
        with catalogue.database.atomic() as connection:
            problem_reports.close(connection, report.id, by.name, note)
        audit.log(catalogue, by, "problem.close", report.source, f"{report.record} {note}")
