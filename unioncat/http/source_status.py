"""A source's status together with its next scheduled run, for the desk and the API."""

from __future__ import annotations

from unioncat.account import Account
from unioncat.accounts import users
from unioncat.catalogue import Catalogue
from unioncat.manage import dashboard
from unioncat.scheduler import next_run
from unioncat.source import Source


def source_status(catalogue: Catalogue, by: Account, source: Source) -> dashboard.SourceStatus:
    return dashboard.source_status(catalogue, by, source, next_run(catalogue, source))


def readable_statuses(catalogue: Catalogue, by: Account) -> list[dashboard.SourceStatus]:
    """Return the status of every source that the account may read."""
    return [source_status(catalogue, by, source) for source in users.readable_sources(catalogue, by)]
