"""Adding, changing and removing sources."""

from __future__ import annotations

import re
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from unioncat import addresses, mappings
from unioncat.catalogue import own_dates
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.labels import labels_of
from unioncat.catalogue.reading import as_collection
from unioncat.catalogue.runs import locked
from unioncat.endpoint_state import EndpointState
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.profile import Label, Profile
from unioncat.source import MappingVersion, Source, stamp
from unioncat.store import saving, sources

_NAME = re.compile(r"[a-z0-9][a-z0-9-]{0,62}")
_WHAT_IS_LISTED = {"location", "prefix", "set_spec"}


def named_mapping(name: str) -> MappingVersion:
    """Return the mapping that an operator names: a built-in one, or a file. Never call it with text from the web."""
    path = Path(name).expanduser()
    if name in mappings.builtin_names() or not path.is_file():
        version = MappingVersion(name)
    else:
        try:
            version = MappingVersion(path.name, path.read_text("utf-8-sig"), str(path.resolve()))
        except UnicodeError:
            raise UsageError(Message("{name}: a mapping must be saved as UTF-8", name=name)) from None
    mappings.load(version.name, version.text)
    return version


def versions(catalogue: Catalogue, name: str) -> list[MappingVersion]:
    """Return the versions of the source's mapping, newest first. The first is in use."""
    with catalogue.database.read() as connection:
        return sources.versions(connection, name)


def edited_mapping(catalogue: Catalogue, name: str) -> MappingVersion | None:
    """Return the source's mapping file as it now stands, if it has changed since it was read."""
    current = versions(catalogue, catalogue.source(name).name)[0]
    if current.path and Path(current.path).is_file() and (edited := named_mapping(current.path)).text != current.text:
        return edited
    return None


def mapping_file_differs(catalogue: Catalogue, name: str) -> bool:
    catalogue.source(name)
    try:
        return edited_mapping(catalogue, name) is not None
    except (UsageError, OSError):  # half edited, or out of reach: neither may stop a harvest
        return True


def add(catalogue: Catalogue, source: Source, version: MappingVersion) -> Source:
    if not _NAME.fullmatch(source.name):
        raise UsageError(
            Message(
                "“{name}” cannot name a source: use up to 63 lower-case letters, digits and hyphens", name=source.name
            )
        )
    source = _checked(source)
    mapping = mappings.load(version.name, version.text)
    source = replace(source, created=stamp(), mapped_with=mapping.digest)
    with catalogue.database.write() as transaction:
        known = sources.get(transaction.connection, source.name)
        if known and known.state != "removed":
            raise UsageError(Message("there is already a source named “{name}”", name=source.name))
        if known and source.state == "pending" and known.owner != source.owner:
            raise UsageError(
                Message("“{name}” named an earlier collection that may be cited; choose a new name", name=source.name)
            )
        source.revision = known.revision if known else 0
        sources.put(transaction.connection, source)
        sources.add_version(transaction.connection, source, version, labels_of(mapping.profile).dumps())
    return source


def edit(catalogue: Catalogue, name: str, **changes: Any) -> Source:
    """Change settings other than the mapping. A new location, prefix or set makes the next harvest a full one."""
    source = catalogue.source(name)
    if source.is_catalogued and any(changes.get(key) for key in (*_WHAT_IS_LISTED, "schedule")):
        source.require_harvested()
    checked = _checked(replace(source, **changes), location="location" in changes)
    changes = {key: getattr(checked, key) for key in changes if getattr(checked, key) != getattr(source, key)}
    another_list = bool(changes.keys() & _WHAT_IS_LISTED)
    with locked(catalogue, name) if another_list else nullcontext(), catalogue.database.write() as transaction:
        afresh = {"checkpoint": None, "token": None, "not_before": None, "endpoint": EndpointState()}
        restart = afresh if another_list else {}
        sources.update(transaction.connection, source, **changes, **restart)
        if "title" in changes:  # CDWA Lite names the collection in each record
            saving.redate_source(transaction, name)
    return source


def change_mapping(catalogue: Catalogue, source: Source, version: MappingVersion) -> None:
    """Make the version the source's mapping, and mark the source as waiting for its remap. The caller holds its lock.

    If the new mapping asks the partner for another format, the next harvest is a full one.
    """
    mapping = mappings.load(version.name, version.text)
    after, has_same_dates = mapping.profile, True
    try:
        earlier = catalogue.mapping(source)
        before, has_same_dates = earlier.profile, own_dates.reads_alike(earlier, mapping)
    except mappings.MappingError:  # as when a transform has been uninstalled
        before = Profile(Label("", ""), prefix="")
    with catalogue.database.write() as transaction:
        sources.add_version(transaction.connection, source, version, labels_of(after).dumps())
        sources.update(transaction.connection, source, mapped_with="", token=None, held_mapping=None)
        if not source.prefix and before.prefix != after.prefix:
            sources.update(transaction.connection, source, checkpoint=None)
        titles = {as_collection(source.name, source.title, labels_of(each)).title.zh for each in (before, after)}
        if len(titles) > 1 or not has_same_dates:  # the index follows the sequence, and must read the dates again
            saving.redate_source(transaction, source.name)


def _checked(source: Source, *, location: bool = True) -> Source:
    if not all(text.isprintable() for text in (source.location, source.prefix, *source.set_spec.split("\n"))):
        raise UsageError(Message("a location, prefix or set cannot hold control characters"))
    if source.schedule:
        from unioncat.catalogue.cron import trigger

        trigger(source.schedule, "UTC")
    source = replace(source, title=" ".join("".join(c if c.isprintable() else " " for c in source.title).split()))
    source.set_spec = "\n".join(dict.fromkeys(filter(None, map(str.strip, source.set_spec.split("\n")))))
    if not location or source.is_catalogued:
        return source
    if source.is_endpoint:
        try:
            address = urlsplit(source.location)
            valid = address.hostname and address.port != 0
        except ValueError:
            valid = False
        if not valid:
            raise UsageError(Message("“{location}” is not a valid address", location=addresses.shown(source.location)))
        return source
    path = Path(source.location).expanduser()
    if not source.location or not path.exists():
        raise UsageError(
            Message(
                "“{location}” is neither an http(s) address nor a file or folder that exists",
                location=addresses.shown_mistyped(source.location),
            )
        )
    return replace(source, location=str(path.resolve()))
