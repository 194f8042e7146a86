"""Limits on how often something may be tried, shared by all server processes."""

from __future__ import annotations

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import IPv6Address, ip_network

from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import ThrottledError
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store import accounts

WINDOW = timedelta(minutes=15)


def attempt(catalogue: Catalogue, limits: dict[str, int]) -> None:
    """Count one attempt under each key, unless one of them has had its most within the window."""
    since = stamp(datetime.now(UTC) - WINDOW)
    with catalogue.database.lock("attempts", wait=True), catalogue.database.atomic() as connection:
        if any(accounts.attempts_since(connection, key, since) >= most for key, most in limits.items()):
            raise ThrottledError(Message("there have been too many attempts; try again in 15 minutes"))
        accounts.add_attempts(connection, list(limits), since)


def network_of(client: str) -> str:
    """One IPv6 subscriber has a whole /64 to choose addresses from."""
    with suppress(ValueError):
        address = IPv6Address(client.partition("%")[0])
        return str(address.ipv4_mapped or ip_network((address, 64), strict=False))
    return client
