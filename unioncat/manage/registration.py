"""Registering a source: a partner proposes it, and a manager approves or declines."""

from __future__ import annotations

import hashlib
from dataclasses import replace
from pathlib import Path

from unioncat import addresses, harvester
from unioncat.account import Account
from unioncat.accounts import audit, users
from unioncat.catalogue import runs, sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import StaleError, UnioncatError, UsageError
from unioncat.manage import previews, uploads, versions
from unioncat.manage.trial import Preview
from unioncat.messages import Message, text_of
from unioncat.source import Source

MOST_WAITING = 3
_MOST_REVIEWED = 100_000  # payloads
_REVIEW_SECONDS = 300
_CHANGED = Message("the partner has changed the address, the files or the mapping meanwhile; look at it again")


def web_address(catalogue: Catalogue, text: str) -> str:
    """Return the text if it is a public http(s) address. Every location entered on the web must pass this check."""
    text = text.strip()
    if not Source("", text).is_endpoint or len(text) > 2000:
        raise UsageError(Message("an endpoint's address must begin with http:// or https://"))
    addresses.restored(text)  # refuses an address that was copied from a page, mask and all
    try:
        harvester.check_public_url(text, catalogue.settings.allowed_networks)
    except harvester.HarvestError as fault:
        raise UsageError(text_of(fault)) from None
    return text


def proposal(
    catalogue: Catalogue, by: Account, location: str, upload: str, prefix: str = "", set_spec: str = "", title: str = ""
) -> Source:
    """Return an unsaved source for an endpoint's address, or for the id of files that the account has uploaded."""
    if bool(location.strip()) == bool(upload):
        raise UsageError(Message("give either an endpoint's address or some files"))
    source = Source("", "", audit.one_line(title, 200), state="pending", public_only=True)
    source.owner = by.name if by.role == "partner" else ""
    if upload:
        return replace(source, location=str(uploads.staged(catalogue, by, upload)))
    prefix, set_spec = audit.one_line(prefix), audit.one_line(set_spec)
    return replace(source, location=web_address(catalogue, location), prefix=prefix, set_spec=set_spec)


def probe(catalogue: Catalogue, by: Account, source: Source) -> previews.Probe:
    return previews.run(catalogue, by, previews.probe, source)


def draft(catalogue: Catalogue, by: Account, source: Source) -> str:
    return previews.run(catalogue, by, previews.draft, source)


def preview(catalogue: Catalogue, by: Account, source: Source, text: str) -> Preview:
    return previews.run(catalogue, by, previews.preview, source, versions.version_of(text, by))


def register(catalogue: Catalogue, by: Account, source: Source, name: str, text: str) -> Source:
    """Save a proposal. It is neither harvested nor shown to the public until it is approved."""
    users.require_verified(catalogue, by)
    waiting = [each for each in catalogue.sources() if each.owner == by.name and each.state != "active"]
    if len(waiting) >= MOST_WAITING:
        raise UsageError(Message("three of your sources are not yet approved; wait for a decision, or remove one"))
    version = versions.version_of(text, by)
    prefix = previews.run(catalogue, by, previews.prefix_of, version)
    source = replace(source, name=name.strip())
    if source.is_endpoint:
        source = sources.add(catalogue, replace(source, prefix=source.prefix or prefix), version)
        uploads.discard_address(catalogue, by, source.location)
    else:
        folder = uploads.keep(catalogue, Path(source.location))
        try:
            source = sources.add(catalogue, replace(source, location=str(folder)), version)
        except UnioncatError:
            folder.rename(source.location)
            raise
    audit.log(
        catalogue, by, "source.register", source.name, addresses.shown(_awaited(source)) or Message("uploaded files")
    )
    return source


def review(catalogue: Catalogue, by: Account, source: Source) -> Preview:
    """Return what an approval would publish: the source's own records, or those at its new address."""
    awaited = replace(source, location=source.proposed or source.location, state="pending")
    awaited.public_only |= bool(source.proposed)
    version = catalogue.mapping_version(source)
    return previews.run(catalogue, by, previews.preview, awaited, version, _MOST_REVIEWED, seconds=_REVIEW_SECONDS)


def basis(source: Source) -> str:
    """Return a digest of all that decides what an approval would publish. Each upload has a folder of its own."""
    place = awaited_address(source) if source.is_endpoint else Path(source.location).name
    parts = place, source.created, source.version, source.prefix, source.set_spec, source.title, source.state
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


def awaited_address(source: Source) -> str:
    """Return what an approval form carries as `seen`: the masked address, with a digest if any of it is hidden."""
    if source.state == "active" and not source.proposed:
        return ""
    address = _awaited(source)
    if (shown := addresses.shown(address)) == address:
        return address
    # A slow digest, because all of the address but a short password may be on the same page.
    salt = f"{source.name} {source.created}".encode()
    return f"{shown} {hashlib.scrypt(address.encode(), salt=salt, n=1 << 14, r=8, p=1, dklen=16).hex()}"


def _awaited(source: Source) -> str:
    """Return the address that an approval would let us harvest, or an empty text for uploaded files."""
    return source.proposed or (source.location if source.is_endpoint else "")


def decide(
    catalogue: Catalogue, by: Account, source: Source, approve: bool, note: str = "", seen: str | None = None
) -> Source:
    """Decide on a new source, or on a new address.

    `seen` is the address that the manager means: whole, masked, or as `awaited_address` returns it. It may
    also be the source's `basis`, which covers its files and its mapping too.
    """
    if source.state == "active" and not source.proposed:
        raise UsageError(Message("nothing about this source waits for a decision"))
    shown = addresses.shown(address := _awaited(source))
    if seen not in (None, address, shown) and seen not in (awaited_address(source), basis(source)):
        raise UsageError(_CHANGED)
    if not (note := audit.one_line(note, 2000)) and not approve:
        raise UsageError(Message("say in the note why you decline, so that the partner can put it right"))
    if source.proposed:
        moved = {"location": source.proposed, "public_only": True} if approve else {}
        source = sources.edit(catalogue, source.name, proposed="", note=note, **moved)
    else:
        with runs.locked(catalogue, source.name) as present:  # which a change of files or of mapping needs too
            if basis(present) != basis(source):
                raise StaleError(_CHANGED)
            source = sources.edit(catalogue, source.name, state="active" if approve else "declined", note=note)
    audit.log(catalogue, by, "source.approve" if approve else "source.decline", source.name, f"{shown} {note}")
    return source


def resubmit(catalogue: Catalogue, by: Account, source: Source) -> Source:
    if source.state != "declined":
        raise UsageError(Message("only a declined source can be submitted again"))
    source = sources.edit(catalogue, source.name, state="pending")
    audit.log(catalogue, by, "source.resubmit", source.name)
    return source
