"""The common record: what every partner's metadata becomes."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from unioncat.dates import Span
from unioncat.image import NamedImage, PublicImage, cover, image_path, manifest_path

Status = Literal["published", "withheld", "rejected", "deleted"]
Severity = Literal["error", "warning", "info"]

ELEMENTS = (
    "title", "creator", "subject", "description", "publisher", "contributor", "date", "type",
    "format", "identifier", "source", "language", "relation", "coverage", "rights",
)  # fmt: skip

MAX_DEPTH = 100  # levels in a hierarchy; anything deeper is taken for a loop
SIDE_SHELF = "\U0010ffff"  # starts the shelf mark of a side file's record, which so sorts after its parent's parts

# A native field as `[name, text]`, or a group as `[name, [entries]]`, in field-table order.
Entry: TypeAlias = list[Any]

_PLAIN_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.:-]{0,99}")


@lru_cache(maxsize=2048)  # a page of records asks for each of its ids several times
def record_id(source: str, source_id: str) -> str:
    """Return a URL-safe id for a partner's id: readable where that is plain, and otherwise a digest of it."""
    if _PLAIN_ID.fullmatch(source_id):
        return f"{source}.{source_id.replace(':', '~')}"
    return f"{source}._{hashlib.blake2b(source_id.encode(errors='replace'), digest_size=10).hexdigest()}"


@dataclass(frozen=True, slots=True)
class Issue:
    """Something wrong with a record. For staff only: `value` may come from a restricted field."""

    rule: str
    severity: Severity
    message: str
    field: str | None = None
    value: str | None = None
    suggestion: str | None = None  # the nearest allowed code

    def as_dict(self) -> dict[str, str | None]:
        return {key: getattr(self, key) for key in ("rule", "severity", "field", "value", "message", "suggestion")}


@dataclass(slots=True)
class Origin:
    """Where a record was harvested from, for OAI-PMH provenance."""

    base_url: str
    identifier: str
    datestamp: str
    namespace: str
    harvested: str
    earlier: str = ""  # the partner's own originDescription, as XML, if it too is an aggregator


@dataclass(slots=True)
class Record:
    """The public form of a record. It has no place for a restricted value."""

    id: str
    source: str
    source_id: str
    status: Status = "published"
    level: str | None = None
    parent: str | None = None
    fields: dict[str, list[str]] = field(default_factory=dict)
    dates: list[Span] = field(default_factory=list)
    native: list[Entry] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # the partner's label for each value in `fields`
    link: str | None = None  # the holder's own page
    thumbnail: str | None = None  # on the holder's server; `thumbnail_at` knows our own too
    related: list[str] = field(default_factory=list)  # the partner's ids of related records
    datestamp: str | None = None  # our own, set by the store
    images: list[PublicImage] = field(default_factory=list)  # those that are kept here, in order

    @property
    def title(self) -> str:
        return next(iter(self.fields.get("title") or self.element("title")), "")

    def element(self, name: str) -> list[str]:
        """Return the values of a Dublin Core element with all its refinements, each once."""
        found = (values for key, values in self.fields.items() if key.partition(".")[0] == name)
        return list(dict.fromkeys(value for values in found for value in values))

    def native_values(self) -> Iterator[tuple[str, str]]:
        """Yield each public native value with its path, such as `責任者/名稱`."""
        return flatten(self.native)

    def thumbnail_at(self, base_url: str) -> str | None:
        """Return the address of its thumbnail: that of an image kept here, or else the holder's."""
        return base_url + image_path(cover(self.images), "thumbnail") if self.images else self.thumbnail

    def as_published(self, base_url: str) -> dict[str, Any]:
        """Return the record as the API gives it, with addresses in place of its images."""
        data = self.as_dict()
        if data.pop("images", None):
            data |= {"thumbnail": self.thumbnail_at(base_url), "manifest": base_url + manifest_path(self.id)}
        return data

    def as_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "id": self.id,
            "source": self.source,
            "source_id": self.source_id,
            "status": self.status,
            "level": self.level,
            "parent": self.parent,
            "fields": self.fields,
            "dates": [{"text": d.text, "earliest": d.earliest, "latest": d.latest, "edtf": d.edtf} for d in self.dates],
            "native": self.native,
            "labels": self.labels,
            "link": self.link,
            "thumbnail": self.thumbnail,
            "related": self.related,
            "datestamp": self.datestamp,
        }
        if self.images:  # without the key, a record that has none is stored as it always was
            data["images"] = [asdict(image) for image in self.images]
        return data

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Record:
        record = cls(**data)
        if record.dates:
            record.dates = [Span(**span) for span in data["dates"]]
        if record.images:
            record.images = [PublicImage(**image) for image in data["images"]]
        return record


def flatten(entries: list[Entry], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, content in entries:
        if isinstance(content, str):
            yield (prefix[:-1] if name == "." else prefix + name), content
        else:
            yield from flatten(content, f"{prefix}{name}/")


@dataclass(slots=True)
class Mapped:
    """All that a mapping makes of one record: the public form, and beside it what only staff may see."""

    record: Record
    issues: list[Issue] = field(default_factory=list)
    staff: list[tuple[str, str]] = field(default_factory=list)  # restricted and unlisted values, by path
    restricted: bool = False
    aliases: list[str] = field(default_factory=list)  # further ids by which other records name this one
    parents: list[str] = field(default_factory=list)  # the partner's ids of possible parents, best first
    follows_parent: bool = False  # public only while its parent is
    shelf: str = ""  # sorts it among its siblings
    implied: list[Mapped] = field(default_factory=list)  # ancestors that only their members describe, top first
    restricted_parts: list[tuple[str, str]] = field(default_factory=list)  # of `staff`, what the record itself marks
    position: int | None = None  # of its element in the payload, which is the same under every mapping
    own_id: str = ""  # where records nest: what the mapping's `id` gives, even if an OAI identifier overrides it
    images: Sequence[NamedImage] = ()
    shows_members_images: bool = False
    # Worked out while the record is at hand, and not stored from here.
    crosswalk: str | None = field(default=None, compare=False)
    oai_dc: bytes | None = field(default=None, compare=False)  # drop it if the id or the parent changes
    is_unmarked: bool = field(default=False, compare=False)  # restricted only for want of a value that says it is open

    @property
    def is_duplicate(self) -> bool:
        """Whether it was rejected because another record has its id."""
        return any(issue.rule == "duplicate" for issue in self.issues)

    def possible_ancestors(self) -> list[str]:
        """Return the partner's ids of its possible parents, and of those of its implied ancestors."""
        return [*self.parents, *(key for ancestor in self.implied for key in ancestor.parents)]

    def as_dict(self) -> dict[str, Any]:
        return self.record.as_dict() | {"issues": [issue.as_dict() for issue in self.issues]}
