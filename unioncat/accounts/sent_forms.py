"""Remembering each form that has been acted on, for all server processes, so that none is acted on twice."""

from __future__ import annotations

import time
from datetime import UTC, datetime, timedelta

from unioncat.catalogue import BusyError
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store import sent_forms

_REMEMBERED = timedelta(days=30)
_LONGEST_WORK = timedelta(minutes=30)  # a form that has led nowhere by then has lost its server
_PATIENCE_SECONDS = 60


def claim(catalogue: Catalogue, digest: str) -> str | None:
    """Return the page that the form has led to already, or None if it is now the caller's to act on.

    If another request is acting on the same form, wait for its outcome.
    """
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        now = datetime.now(UTC)
        with catalogue.database.lock("sent forms", wait=True), catalogue.database.atomic() as connection:
            sent_forms.forget_before(connection, stamp(now - _REMEMBERED), stamp(now - _LONGEST_WORK))
            if (earlier := sent_forms.get(connection, digest)) is None:
                sent_forms.add(connection, digest)
                return None
        if earlier.led_to:
            return str(earlier.led_to)
        time.sleep(0.2)
    raise BusyError(Message("this form has been sent already, and is still being worked on; reload in a moment"))


def finish(catalogue: Catalogue, digest: str, led_to: str | None) -> None:
    """Note the page that a claimed form has led to. With None it has changed nothing, and may be sent again."""
    with catalogue.database.atomic() as connection:
        if led_to:
            sent_forms.finish(connection, digest, led_to)
        else:
            sent_forms.delete(connection, digest)
