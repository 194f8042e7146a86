"""Telling a source's owner of each run that needs them, by e-mail."""

from __future__ import annotations

import logging

from unioncat import addresses
from unioncat.accounts import notices
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.jobs import alerts
from unioncat.messages import Message, joined
from unioncat.source import Run, Source

log = logging.getLogger(__name__)


def about(source: Source, run: Run, earlier: list[Run]) -> list[tuple[Message, Message]]:
    """Return a subject and a paragraph for each thing that the partner must know, the most pressing first.

    `earlier` has the source's earlier runs, newest first.
    """
    title = source.title or source.name
    # Mail is no place for a key, and a cause may quote whatever links the partner's server sent.
    cause = addresses.hidden(run.cause, source.location)
    if run.outcome == "failed" and not alerts.is_repeated(run, earlier):
        said = Message("The last run of “{title}” failed. The cause: {cause}", title=title, cause=cause)
        return [(Message("A run of “{title}” has failed", title=title), said)]
    if run.outcome not in ("ok", "held"):
        return []
    news = []
    if run.outcome == "held":
        said = Message(
            "The last run of “{title}” is held, and the records concerned stay as they were. {cause}\n"
            "Please tell the catalogue's staff whether you meant this.",
            title=title,
            cause=cause,
        )
        news.append((Message("A run of “{title}” waits for a decision", title=title), said))
    before = next((each.totals for each in earlier if each.outcome in ("ok", "held")), {})
    if count := alerts.much_withheld(run, before):
        said = Message(
            "{count:,} of the {among:,} public records of “{title}” are now withheld. If you did not mean that, see "
            "whether the value that marks a record as open has changed.",
            count=count,
            among=before["published"],
            title=title,
        )
        news.append((Message("Much of “{title}” is now withheld", title=title), said))
    if (now := run.totals.get("rejected", 0)) > (was := before.get("rejected", 0)):
        said = Message(
            "Rejected records in “{title}”: {now:,}, up from {was:,}. The source's reports say what to correct.",
            title=title,
            now=now,
            was=was,
        )
        news.append((Message("Records of “{title}” have been rejected", title=title), said))
    return news


def send(catalogue: Catalogue, run: Run, earlier: list[Run]) -> None:
    """Send the owner one mail about the run, if it needs them. The run's outcome stands whatever happens here."""
    try:
        source = catalogue.source(run.source)
        if source.owner and (news := about(source, run, earlier)):
            notices.tell_owner(catalogue, source, news[0][0], joined((said for _, said in news), "\n\n"))
    except UnioncatError as fault:
        log.error("The partner could not be told of the run of %s: %s", run.source, fault)
