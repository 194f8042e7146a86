"""Asking GetRecord about what a list implies and cannot prove: that a record has gone, or has gone back in time."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field

from unioncat import harvester
from unioncat.datestamps import compare
from unioncat.harvester.faults import FAILURES, RefusalError
from unioncat.harvester.oai.fetching import page_of
from unioncat.harvester.oai.lists import Lists
from unioncat.harvester.oai.sets import is_member
from unioncat.ingest.intake.screening import MOST_SHARE, is_too_many
from unioncat.ingest.pages import PageWriter
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.store import held_updates, natives
from unioncat.stored import Hold

MOST_ASKED = 100  # records in one round; they are spread over all those in question


@dataclass(slots=True)
class _Answers:
    """What GetRecord says of the records that a list lacks."""

    gone: set[str] = field(default_factory=set)
    present: list[Native] = field(default_factory=list)  # and, as far as their headers say, in our sets
    unlabelled: set[str] = field(default_factory=set)  # present, but they may have left our sets
    open: set[str] = field(default_factory=set)  # not asked about, or not answered
    failed: bool = False  # a request failed, other than by a refusal of the verb

    @property
    def existing(self) -> set[str]:
        return self.unlabelled.union(each.identifier for each in self.present)


def settle_conflicts(pages: PageWriter, lists: Lists) -> bool:
    """Ask for the records whose datestamps conflict with those held. Return whether the list may be out of date."""
    database, name = pages.writer.catalogue.database, pages.writer.source.name
    with database.read() as connection:
        conflicts, _ = held_updates.page(connection, name, (Hold.OLDER, Hold.LEVEL), limit=MOST_ASKED)
    tonight = {each.native.identifier for each in conflicts}.difference(
        pages.unlisted([each.native.identifier for each in conflicts])
    )
    stale = False
    for update in (each for each in conflicts if each.native.identifier in tonight):
        listed = update.native
        try:
            current = lists.fetcher.record(listed.identifier)
        except FAILURES:
            stale = True  # for all that we know
            continue
        if current:
            stale |= compare(current.datestamp, listed.datestamp) == 1 or _is_deleted(current) != _is_deleted(listed)
            pages.store_page(page_of([current]), asked=True)
        elif not _is_deleted(listed):
            stale = True
            with database.atomic() as connection:
                held_updates.drop(connection, name, [update.item])
    return stale


def confirm_whole_list(pages: PageWriter, lists: Lists, specs: list[str]) -> None:
    """Make sure that the items which the list has not brought have gone. If it proves wrong, get it in another way."""
    stale = settle_conflicts(pages, lists) or pages.is_stale
    if not stale and _is_migrating(pages):  # the run will be held, and old identifiers often still answer
        return
    answers = _ask(pages, lists, specs, gone=set())
    wrong = stale or bool(answers.existing)
    if wrong:
        if stale:  # then it may also have brought what has gone since
            pages.forget_list()
        for spec in specs:
            known = {each.identifier for each in answers.present if not spec or is_member(each, spec)}
            pages.store(lists.again(spec, known | answers.unlabelled), spec, resumable=False)
        settle_conflicts(pages, lists)
        answers = _ask(pages, lists, specs, answers.gone)
    if answers.present:  # no list has them, but they are there
        pages.store_page(page_of(answers.present), asked=True)
    doubted = lists.unresolved or pages.has_nameless or answers.failed
    if answers.open or (answers.unlabelled and doubted):
        vouched = [_by_headers(pages, lists, spec) for spec in specs]
        # With no size to go by, ListIdentifiers may have been cut at the same place.
        blind = answers.failed and not pages.states_size and not lists.fetcher.gives_sound_record()
        if answers.present or blind or (doubted and not all(vouched)):
            _keep(pages, pages.unlisted([*answers.open, *answers.unlabelled]))
    # A partner may leave a few records out of its lists on purpose. If it leaves out many, new ones are missing too.
    if len(answers.present) > pages.writer.size * MOST_SHARE:
        raise harvester.HarvestError(
            Message("the partner's lists leave out many records that GetRecord still gives, so nothing was deleted")
        )


def _is_migrating(pages: PageWriter) -> bool:
    """Whether many records are missing, and as many that look like held ones have come."""
    writer = pages.writer
    with writer.catalogue.database.read() as connection:
        moved = held_updates.totals(connection, writer.source.name)[Hold.MOVED]
        missing = natives.count_unlisted(connection, writer.source.name, moved) if moved else 0
    return bool(missing) and is_too_many(missing, writer.size)


def keep_unlisted(pages: PageWriter) -> None:
    """Keep every record that the list lacks, where nothing can confirm that it has gone."""
    with pages.writer.catalogue.database.read() as connection:
        missing = natives.unlisted_identifiers(connection, pages.writer.source.name)
    _keep(pages, missing)


def _keep(pages: PageWriter, unconfirmed: list[str]) -> None:
    if unconfirmed:
        with pages.writer.catalogue.database.atomic() as connection:
            pages.keep(connection, unconfirmed)
        pages.unconfirmed = Message(
            "the list lacks {count:,} records, but it cannot be trusted and their deletion could not be confirmed, "
            "so they stay",
            count=len(unconfirmed),
        )


def _ask(pages: PageWriter, lists: Lists, specs: list[str], gone: set[str]) -> _Answers:
    """Ask about the items that the list has not brought, except those known to be `gone`."""
    with pages.writer.catalogue.database.read() as connection:
        missing = natives.unlisted_identifiers(connection, pages.writer.source.name)
    missing = [each for each in missing if each not in gone and each not in lists.fetcher.unfetched]
    answers = _Answers(gone=gone, open=set(missing))
    for identifier in missing[:: (len(missing) - 1) // MOST_ASKED + 1 or 1]:
        try:
            found = lists.fetcher.record(identifier)
        except FAILURES as fault:
            answers.failed |= not isinstance(fault, RefusalError)
            continue
        answers.open.remove(identifier)
        if found is None:
            pages.writer.source.endpoint.denied = identifier
        if found is None or _is_deleted(found):
            answers.gone.add(identifier)
        elif any(not spec or is_member(found, spec) for spec in specs):
            answers.present.append(found)
        else:
            (answers.gone if found.sets and not lists.passes.labels_are_partial else answers.unlabelled).add(identifier)
    return answers


def _by_headers(pages: PageWriter, lists: Lists, spec: str) -> bool:
    """Take what ListIdentifiers shows to be lacking, and return whether it gave a whole list."""
    whole = False

    def fetched() -> Generator[harvester.Page]:
        nonlocal whole
        whole = yield from lists.by_headers(spec)

    pages.store(fetched(), spec, resumable=False)
    return whole


def _is_deleted(native: Native) -> bool:
    return native.kind == "deleted"
