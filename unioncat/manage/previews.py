"""Trying a partner's endpoint, files or mapping without saving anything. Each function runs in a limited process."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar, cast

from unioncat import harvester, isolation, mappings
from unioncat.account import Account
from unioncat.accounts import throttle
from unioncat.catalogue import places, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import ThrottledError
from unioncat.harvester.faults import NoAnswerError
from unioncat.ingest import fitting
from unioncat.ingest.endpoints import endpoint_of
from unioncat.manage.sampling import sample, survey
from unioncat.manage.trial import MOST_TRIED, Preview, Trial
from unioncat.mappings import draft as drafting
from unioncat.messages import Message, text_of
from unioncat.native import Native
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source

T = TypeVar("T")
Check = Literal["identify", "deletions", "formats", "sets", "records", "unreadable", "repaired"]

_at_once = threading.Semaphore(4)


def run(catalogue: Catalogue, by: Account, function: Callable[..., T], *arguments: Any, seconds: int = 120) -> T:
    """Call one of this module's functions in a child process, under the partners' limits."""
    throttle.attempt(catalogue, {f"preview by {by.name}": 400})
    if not _at_once.acquire(timeout=5):
        raise ThrottledError(Message("other previews are being made; try again in a moment"))
    try:
        settings = catalogue.settings
        limits = isolation.Limits(min(seconds, settings.partner_run_seconds), settings.partner_run_megabytes)
        return cast(T, isolation.call(_opened, (settings, function, *arguments), limits))
    finally:
        _at_once.release()


def _opened(settings: Settings, function: Callable[..., T], *arguments: Any) -> T:
    with Catalogue(replace(settings, timeout=min(settings.timeout, 10))) as catalogue:  # someone is waiting
        return function(catalogue, *arguments)


@dataclass(frozen=True, slots=True)
class Finding:
    check: Check
    works: bool
    detail: str = ""
    count: int = 0


@dataclass(slots=True)
class Probe:
    findings: list[Finding] = field(default_factory=list)
    usable: bool = False
    title: str = ""
    formats: list[str] = field(default_factory=list)
    sets: list[tuple[str, str]] = field(default_factory=list)
    prefix: str = ""  # the format that was tried
    mapping: str = ""  # the built-in one that fits, if any does


def probe(catalogue: Catalogue, source: Source) -> Probe:
    found = Probe()
    try:
        if source.is_endpoint:
            with endpoint_of(catalogue, source) as endpoint:
                _describe(endpoint, found)
        found.prefix = source.prefix or _richest(found.formats) if source.is_endpoint else ""
        payloads, size = sample(catalogue, replace(source, prefix=found.prefix))
    except harvester.HarvestError as fault:
        found.findings.append(Finding("records" if found.findings else "identify", False, text_of(fault)))
        found.usable = bool(found.formats)  # another format or set may work
        return found
    readable = [native for native in payloads if native.kind in ("xml", "json")]
    found.findings.append(Finding("records", bool(readable), count=max(size or 0, len(readable))))
    found.findings += faults_in(source, payloads)
    found.usable = bool(readable or found.formats)
    found.mapping = fitting.best_mapping(readable, found.prefix)
    return found


def faults_in(source: Source, payloads: list[Native]) -> list[Finding]:
    """Return how many of the payloads are unreadable and how many were repaired, each with the first cause."""
    found, files = [], [] if source.is_endpoint else uploaded_files.files_in(Path(source.location))
    for rule in ("unreadable", "repaired"):
        if faults := [(native, issue) for native in payloads for issue in native.issues if issue.rule == rule]:
            native, issue = faults[0]
            where = native.identifier or places.described(native.place, files)
            first = Message("{place}: {problem}", place=where, problem=issue.message)
            found.append(Finding(rule, False, first, len({id(each) for each, _ in faults})))
    return found


def _describe(endpoint: harvester.Endpoint, found: Probe) -> None:
    def identify() -> list[Finding]:
        identity = endpoint.identify()
        found.title = identity.name[:200]
        return [Finding("identify", True, found.title), Finding("deletions", identity.deleted_record != "no")]

    def formats() -> list[Finding]:
        found.formats = endpoint.formats()[:100]
        return [Finding("formats", bool(found.formats), ", ".join(found.formats))]

    def sets() -> list[Finding]:
        every = endpoint.sets()
        found.sets = every[:1000]
        return [Finding("sets", True, count=len(every))]

    steps: dict[Check, Callable[[], list[Finding]]] = {"identify": identify, "formats": formats, "sets": sets}
    for check, step in steps.items():
        try:
            found.findings += step()
        except harvester.HarvestError as fault:
            if check == "identify" and isinstance(fault, NoAnswerError | harvester.RetryLaterError):
                raise
            found.findings.append(Finding(check, False, text_of(fault)))


def _richest(formats: list[str]) -> str:
    """Choose a format that a built-in mapping reads, preferring any such to simple Dublin Core."""
    known = {mappings.load(name).profile.prefix for name in mappings.builtin_names()} - {"oai_dc"}
    return min(formats, key=lambda prefix: (prefix not in known, prefix != "oai_dc"), default="oai_dc")


def draft(catalogue: Catalogue, source: Source) -> str:
    return drafting.from_survey(survey(catalogue, source), source.title, source.prefix).text


def prefix_of(_: Catalogue, version: MappingVersion) -> str:
    """Return the mapping's metadata prefix. Even compiling it needs limits: a pattern can take much memory."""
    return mappings.load(version.name, version.text).profile.prefix


def preview(catalogue: Catalogue, source: Source, version: MappingVersion, most: int = MOST_TRIED) -> Preview:
    return Trial.of(catalogue, source, version, most).preview()
