"""Taking in an OAI-PMH endpoint's list, page by page, so that a run can go on from where another stopped."""

from __future__ import annotations

from unioncat import harvester
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import Watch
from unioncat.ingest import deletions
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, text_of
from unioncat.source import Run, Source, stamp
from unioncat.store import natives, pending_deletions, sources
from unioncat.stored import LIVE


def endpoint_of(catalogue: Catalogue, source: Source) -> harvester.Endpoint:
    settings = catalogue.settings
    return harvester.Endpoint(
        source.location,
        contact=settings.contact,
        timeout=settings.timeout,
        public_only=source.public_only,
        allowed_networks=settings.allowed_networks,
    )


def take_changes(writer: Writer, run: Run, watch: Watch, *, full: bool) -> None:
    """Finish any list that was broken off, and take what has changed since the last complete one."""
    catalogue, source = writer.catalogue, writer.source
    if until := source.postponed_until():
        run.outcome, run.cause = "postponed", Message("the partner asked us not to return before {time}", time=until)
        return
    try:
        with endpoint_of(catalogue, source) as endpoint:
            unfinished = source.token if source.list_full or not full else None
            # A resumed list is as old as its first page, so the present still has to be asked for.
            if not unfinished or _take_list(writer, endpoint, run, watch, source.list_full, unfinished):
                _take_list(writer, endpoint, run, watch, full or not source.checkpoint, None)
    except harvester.HarvestError as fault:
        deletions.withhold_lookalikes(writer)
        if not isinstance(fault, harvester.RetryLaterError):
            raise
        run.outcome, run.cause = "postponed", text_of(fault)
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, not_before=stamp(fault.until))


def _take_list(
    writer: Writer, endpoint: harvester.Endpoint, run: Run, watch: Watch, full: bool, token: str | None
) -> bool:
    """Take one list, saving each page with its token. Return whether it went on from `token` to the end."""
    source = writer.source
    run.full |= full
    resumed = True
    prefix = source.prefix or writer.mapping.profile.prefix
    for page in endpoint.pages(prefix, source.set_spec or None, None if full else source.checkpoint, token):
        for native in page.natives:
            native.harvested = page.response_date or run.started
        arrivals, unchanged = writer.read_page(page.natives)
        with writer.catalogue.database.write() as transaction:
            connection = transaction.connection
            if page.first:
                resumed, run.done = False, 0
                natives.forget_listed(connection, source.name)
                sources.update(connection, source, list_started=page.response_date, list_full=full)
            writer.receive(transaction, arrivals, unchanged)
            if any(native.cuts_list or not native.identifier for native in page.natives):
                # The unreadable record may be any of ours, so this list cannot show which have gone.
                sources.update(connection, source, list_full=False)
            sources.update(connection, source, token=page.token)
            if page.doubtful:
                run.cause = Message("the list ended early or oddly, so the next run asks for the same period again")
            elif page.token is None:
                sources.update(connection, source, checkpoint=source.list_started)
                if source.list_full:
                    pending_deletions.mark_unlisted(connection, source.name, (*LIVE, "rejected"))
            if page.token is None:
                natives.forget_listed(connection, source.name)
            run.done, run.expected = run.done + len(page.natives), page.size
            sources.save_run(connection, run)
        watch(run)
    return resumed
