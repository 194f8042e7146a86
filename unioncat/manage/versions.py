"""Changing a source's mapping: see the effect, apply it, or go back to an earlier version."""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass, replace

from unioncat import mappings
from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.ingest import dry_run
from unioncat.jobs import runner
from unioncat.jobs.job import Job
from unioncat.manage import previews
from unioncat.manage.trial import Preview
from unioncat.messages import Message
from unioncat.source import MappingVersion, Source
from unioncat.store import natives

_ONLY_EXTENDS = re.compile(r"extends: *([a-z0-9-]+)")
_EFFECT_SECONDS = 900


def builtin_in_full(name: str) -> str:
    if name not in mappings.builtin_names():
        raise NotFoundError(Message("there is no built-in mapping named “{name}”", name=name))
    return mappings.builtin_text(name)


def builtin(name: str) -> str:
    """Return a built-in mapping as a text that a partner can add to."""
    builtin_in_full(name)
    return f"extends: {name}\n"


def version_of(text: str, by: Account) -> MappingVersion:
    text = text.removeprefix("\ufeff").replace("\r\n", "\n")
    if not text.strip():
        raise UsageError(Message("choose a built-in mapping, or give one of your own"))
    if (found := _ONLY_EXTENDS.fullmatch(text.strip())) and found[1] in mappings.builtin_names():
        return MappingVersion(found[1], author=by.name)
    return MappingVersion("mapping.yaml", text, author=by.name)


def history(catalogue: Catalogue, source: Source) -> list[MappingVersion]:
    """Return the versions, newest first, each with a text and without the path of an operator's file."""
    found = sources.versions(catalogue, source.name)
    return [replace(each, text=each.text or f"extends: {each.name}\n", path=None) for each in found]


def text_of(catalogue: Catalogue, source: Source, number: int | None = None) -> str:
    """Return a version's text, by default that of the version in use."""
    for version in history(catalogue, source):
        if version.number == (number or source.version):
            return version.text or ""
    raise NotFoundError(Message("the mapping of {name} has no version {number}", name=source.name, number=number))


def _listed(catalogue: Catalogue, source: Source) -> Source:
    """Return the source with the format that its harvests ask for."""
    if source.prefix or not source.is_endpoint:
        return source
    return replace(source, prefix=catalogue.mapping(source).profile.prefix)


def draft(catalogue: Catalogue, by: Account, source: Source) -> str:
    return previews.run(catalogue, by, previews.draft, _listed(catalogue, source))


def preview(catalogue: Catalogue, by: Account, source: Source, text: str = "") -> Preview:
    """Preview the source with this mapping, or by default with the one in use."""
    return previews.run(catalogue, by, previews.preview, source, version_of(text or text_of(catalogue, source), by))


@dataclass(frozen=True, slots=True)
class Comparison:
    based_on: int
    lines: list[str]  # a unified diff of the two texts
    effect: dry_run.Effect
    stored: bool = True  # without stored records there is no effect, and only a preview shows what will be public


def compare(catalogue: Catalogue, by: Account, source: Source, text: str) -> Comparison:
    return previews.run(catalogue, by, _compare, source, text, version_of(text, by), seconds=_EFFECT_SECONDS)


def _compare(catalogue: Catalogue, source: Source, text: str, version: MappingVersion) -> Comparison:
    effect = dry_run.effect_of(catalogue, source.name, version)
    lines = difflib.unified_diff(text_of(catalogue, source).splitlines(), text.splitlines(), lineterm="", n=2)
    with catalogue.database.read() as connection:
        return Comparison(source.version, list(lines)[2:], effect, natives.has_any(connection, source.name))


def apply(catalogue: Catalogue, by: Account, source: Source, text: str, based_on: int | None = None) -> None:
    """Begin a remap with a new version. `based_on` is the version that its effect was compared with."""
    if based_on not in (None, source.version):
        raise UsageError(Message("someone has changed the mapping meanwhile; look at the effect again"))
    version = version_of(text, by)
    previews.run(catalogue, by, previews.prefix_of, version)
    earlier = (each.number for each in history(catalogue, source) if version_of(each.text or "", by) == version)
    same = next(earlier, None)
    runner.start(catalogue, Job(source.name, "remap", version=version))
    detail = Message("version {number}", number=source.version + 1)
    if same:
        detail = Message("{version}, the same as version {number}", version=detail, number=same)
    audit.log(catalogue, by, "mapping.apply", source.name, detail)
