"""Checking a partner's endpoint for known faults. Nothing about a source is changed."""

from __future__ import annotations

from dataclasses import replace

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.harvester import HarvestError
from unioncat.harvester.oai.checks import running
from unioncat.harvester.oai.checks.findings import Limits, Result
from unioncat.manage import previews
from unioncat.messages import Message, text_of
from unioncat.settings import Settings
from unioncat.source import Source

_LONGEST_TIMEOUT = 30  # so that a request which hangs leaves time for the others


def check(settings: Settings, source: Source, limits: Limits | None = None) -> Result:
    """Check the source's endpoint in this process. Without a prefix, simple Dublin Core is tried."""
    _require_endpoint(source)
    try:
        return running.check(
            source.location,
            source.prefix or "oai_dc",
            source.sets,
            contact=settings.contact,
            timeout=min(settings.timeout, _LONGEST_TIMEOUT),
            public_only=source.public_only,
            allowed_networks=settings.allowed_networks,
            limits=limits,
        )
    except HarvestError as fault:
        raise UsageError(text_of(fault)) from None


def with_prefix(catalogue: Catalogue, source: Source) -> Source:
    """Return a saved source with the prefix that its harvests use."""
    _require_endpoint(source)
    if source.prefix or not source.name:
        return source
    return replace(source, prefix=catalogue.mapping(source).profile.prefix)


def check_for(catalogue: Catalogue, by: Account, source: Source) -> Result:
    """Check a saved or proposed source for someone at the desk, in a limited process."""
    _require_endpoint(source)
    return previews.run(catalogue, by, _limited, source, catalogue.settings.timeout)


def _limited(catalogue: Catalogue, source: Source, timeout: int) -> Result:
    # A preview's shorter time-out would call a partner faulty that a harvest waits for.
    settings = replace(catalogue.settings, timeout=timeout)
    limits = Limits(seconds=min(Limits().seconds, settings.partner_run_seconds * 2 // 3))
    return check(settings, with_prefix(catalogue, source), limits)


def _require_endpoint(source: Source) -> None:
    source.require_harvested()
    if not source.is_endpoint:
        raise UsageError(Message("only an OAI-PMH endpoint can be checked, and this source is read from files"))
