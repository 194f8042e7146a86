"""Uploading an image for a record, and attaching it when the record is saved.

A name gives a record a file only if that file was uploaded for that record. Typing a name never shows another
record's image, and two records may each have their own file of one name.
"""

from __future__ import annotations

import secrets
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import PurePosixPath
from typing import IO

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.images import copies, files
from unioncat.catalogue.images.reading import waiting_since
from unioncat.editing.image_fields import filled_values, place_for
from unioncat.errors import NotFoundError, StaleError, UsageError
from unioncat.image import ImageFile, NamedImage, by_name, name_key
from unioncat.ingest.placing import Placing
from unioncat.messages import Message
from unioncat.source import Source, stamp
from unioncat.store import Transaction, images, records
from unioncat.stored import Stored

_LONGEST_NAME = 200


@dataclass(frozen=True, slots=True)
class Upload:
    """A file, with what it is meant for. The level and the field can be left out where there is only one."""

    name: str
    content: IO[bytes]
    record: str = ""  # empty for one that has not been added yet
    level: str = ""
    field: str = ""
    replace: bool = False  # a numbered scan's file


@dataclass(frozen=True, slots=True)
class Uploaded:
    image: ImageFile
    values: dict[str, str]  # for the form, by path
    notes: list[Message]


def upload(catalogue: Catalogue, by: Account, source: Source, sent: Upload) -> Uploaded:
    """Keep a file. It is attached when the same account saves the record with the name that the file has been given."""
    stored = _record(catalogue, source, sent.record) if sent.record else None
    level = (stored.record.level or "") if stored else sent.level
    rules, place = place_for(catalogue.mapping(source), level, sent.field)
    by.require_rank(rules.level.rank)
    numbered = [each for each in (stored.mapped.images if stored else ()) if each.path == place.path]
    if place.is_numbered and not numbered:
        raise UsageError(Message("enter the scan numbers and save the record first; then edit it to add the scans"))
    digest, measures = copies.keep(catalogue, source.name, sent.content)
    name, id, notes = _plain_name(sent.name), new_id(), []
    image = ImageFile(
        id, source.name, sent.record, False, name, rules.level.name, place.path, digest, measures, by.name, stamp()
    )
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        mine = images.waiting(connection, source.name, by.name, "", waiting_since())
        others = images.of_record(connection, sent.record) if sent.record else mine
        others = [each for each in others if each.attached or each.at >= waiting_since()]
        taken = {name_key(each.name): each for each in sorted(others, key=lambda each: each.attached)}
        given = _scan_number(image, numbered, taken, sent.replace) if place.is_numbered else _free_name(image, taken)
        image, earlier = replace(image, name=given), taken.get(name_key(given))
        if earlier and earlier.attached and earlier.digest == digest:
            image = replace(earlier, name=given)
        else:
            if earlier and earlier.account == by.name:
                images.forget(connection, earlier.id)
            images.add(connection, image)
    if place.is_numbered:
        notes.append(Message("It is the scan numbered {name}.", name=given))
    elif given != name:
        notes.append(Message("Another file is named {taken}, so this one is named {name}.", taken=name, name=given))
    if measures.pages > 1:
        notes.append(
            Message("It has {count:,} pages. All are kept, but only the first is shown.", count=measures.pages)
        )
    audit.log(catalogue, by, "image.upload", source.name, digest[:12])  # its name may be above a reader's rank
    return Uploaded(image, filled_values(rules, place, image), notes)


def new_id() -> str:
    return secrets.token_hex(12)


def _record(catalogue: Catalogue, source: Source, id: str) -> Stored:
    with catalogue.database.read() as connection:
        stored = records.get(connection, [id] if id.isprintable() else []).get(id)
    if stored is None or stored.record.source != source.name or stored.record.status == "deleted":
        raise NotFoundError(Message("there is no record “{id}”", id=id))
    return stored


def _plain_name(sent: str) -> str:
    """Return a file's name without its folders, as a record would hold it."""
    name = audit.one_line(unicodedata.normalize("NFC", sent.replace("\\", "/").rpartition("/")[2]), 10_000)
    return name[-_LONGEST_NAME:].strip() or "image"


def _free_name(image: ImageFile, taken: dict[str, ImageFile]) -> str:
    """Return the file's own name, with a number added if another file has that."""
    path, name, numbers = PurePosixPath(image.name), image.name, count(2)
    while taken.get(name_key(name), image).digest != image.digest:
        name = f"{path.stem}-{next(numbers)}{path.suffix}"
    return name


def _scan_number(image: ImageFile, numbered: list[NamedImage], taken: dict[str, ImageFile], replacing: bool) -> str:
    """Return the number that the file is named after, or else the first that has no other file."""
    scans, stem = by_name(numbered), name_key(PurePosixPath(image.name).stem)
    for key, scan in scans.items():
        if stem in (key, name_key(scan.number)):
            if (held := taken.get(key, image)).attached and held.digest != image.digest and not replacing:
                raise StaleError(Message("the scan numbered {name} has another file already", name=scan.name))
            return scan.name
    if stem.isdecimal() and any(len(stem) == len(each.number) for each in scans.values()):
        raise UsageError(Message("{name} is not among the scan numbers of this record", name=stem))
    same = [key for key in scans if key in taken and taken[key].digest == image.digest]
    for key in same or [key for key in scans if key not in taken]:
        return scans[key].name
    raise UsageError(Message("every scan number has a file; to replace one, name the file after its number"))


def attach_uploads(
    transaction: Transaction, by: Account, source: Source, id: str, before: Sequence[NamedImage] = ()
) -> None:
    """Attach what the account has uploaded for a record that it has just saved.

    `before` are the images that the record named until now. A file that was not uploaded for this record by its id is
    attached only under a name that the record has just gained.
    """
    connection = transaction.connection
    waiting = images.waiting(connection, source.name, by.name, id, waiting_since())
    if not waiting or not (stored := records.get(connection, [id]).get(id)) or not stored.is_live:
        return
    named, held = by_name(stored.mapped.images), images.attached(connection, [id]).get(id, {})
    old = by_name(before).keys() | held.keys()
    chosen = {
        key: replace(each, record=id, attached=True, level=stored.record.level or "", path=named[key].path)
        for each in sorted(waiting, key=lambda each: bool(each.record))
        if (key := name_key(each.name)) in named and (each.record or key not in old)
    }
    attach(transaction, source, chosen.values())


def attach(transaction: Transaction, source: Source, attached: Collection[ImageFile]) -> None:
    """Store the files as their records', and show those that are public."""
    for image in attached:
        images.attach(transaction.connection, image)
    if attached:
        changed = records.get(transaction.connection, {image.record for image in attached})
        Placing(transaction, source).save(list(changed.values()))


def discard_source(catalogue: Catalogue, name: str) -> None:
    """Remove the images of a source that has been removed."""
    with catalogue.database.atomic() as connection:
        images.discard_source(connection, name)
    files.discard_source(catalogue, name)
