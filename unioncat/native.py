"""A partner's record as it arrived, before any mapping."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from typing import Literal

from lxml import etree

from unioncat import xmltext
from unioncat.record import Issue

Kind = Literal["xml", "json", "unreadable", "deleted"]

# An attribute that a reader puts on a part of an XML payload whose tags did not match. Its value is the line.
UNREADABLE_MARK = "unioncat-unreadable"
# The first key of a row that stands under a heading such as 以下不公開. Its value is the heading.
# In XML it is an attribute of the record, which a cataloguer's tick also sets.
RESTRICTED_MARK = "unioncat-restricted"
# The `place` of a row that was edited, and so became XML. Its fields are still matched as headers are.
EDITED_ROW = "(an edited row)"
# The attribute in which a native export carries `Native.identifier`.
IDENTIFIER_MARK = "unioncat-id"
# The root of a native export. Each of its children is one payload, whatever the mapping.
WRAPPER = "unioncat-records"


@dataclass(slots=True, init=False)
class Native:
    """One payload, which may hold several records.

    An `xml` payload is a stand-alone UTF-8 element. A `json` payload is one object; a spreadsheet row is
    an object of header to text, or to a list of texts where a header repeats. A record of several rows has a list for
    each column, in which null is an empty cell below the first row; a list of one is a cell merged down all the rows.
    An `unreadable` payload is the bytes that could not be read.
    """

    kind: Kind
    payload: bytes
    identifier: str  # from the OAI header, if there is one
    datestamp: str
    place: str  # its position, for people: "items.csv, row 12"
    issues: list[Issue]  # `repaired` and `unreadable`
    received: bytes | None  # the bytes before repair, where they were repaired
    provenance: str  # the originDescription that came with it, as XML; or where a table's row has its cells, as JSON
    cuts_list: bool  # unreadable, and it may have held any records, so no deletion can be inferred
    tree: etree._Element | None  # the parsed `xml` payload, where the reader still has it
    harvested: str  # the responseDate of the page that brought it
    # What an unreadable payload may have meant. It is only searched for restrictions, and never published.
    salvaged: list[Native]
    truncated: bool  # salvaged from the start of a record, so a field that it lacks may have been there
    unterminated: bool  # the last row of a text table, with no line break after it
    known_namespace: str | None  # so that `namespace` need not parse the payload
    sets: tuple[str, ...]  # the setSpecs in its OAI header; they are not stored

    # Written out, because `element` is both an argument and a property.
    def __init__(
        self,
        kind: Kind,
        payload: bytes = b"",
        identifier: str = "",
        datestamp: str = "",
        place: str = "",
        issues: list[Issue] | None = None,
        received: bytes | None = None,
        provenance: str = "",
        cuts_list: bool = False,
        element: etree._Element | None = None,
        harvested: str = "",
        salvaged: list[Native] | None = None,
        truncated: bool = False,
        unterminated: bool = False,
        *,
        tree: etree._Element | None = None,
        known_namespace: str | None = None,
        sets: tuple[str, ...] = (),
    ) -> None:
        self.kind, self.payload, self.identifier = kind, payload, identifier
        self.datestamp, self.place, self.harvested = datestamp, place, harvested
        self.received, self.provenance, self.known_namespace = received, provenance, known_namespace
        self.cuts_list, self.truncated, self.unterminated = cuts_list, truncated, unterminated
        self.issues = [] if issues is None else issues
        self.salvaged = [] if salvaged is None else salvaged
        self.tree, self.sets = tree if element is None else element, sets

    @property
    def element(self) -> etree._Element | None:
        """Return the parsed `xml` payload."""
        return xmltext.parse(self.payload) if self.tree is None and self.kind == "xml" else self.tree

    @element.setter
    def element(self, element: etree._Element | None) -> None:
        self.tree = element

    @property
    def namespace(self) -> str:
        if self.known_namespace is None:
            self.known_namespace = "" if (root := self.element) is None else xmltext.namespace_of(root)
        return self.known_namespace


@dataclass(frozen=True, slots=True)
class Layout:
    """The element and column names that a mapping expects. A reader uses them to find a file's records."""

    record_names: frozenset[str] = frozenset()  # local names of the XML elements that are records
    columns: frozenset[str] = frozenset()  # the `column_key` of every field that the mapping knows
    prefix: str = ""  # the format to take from a static repository that has several
    # Of `columns`, those that the mapping reads for the id, as dates, as a link or thumbnail, for the title, and
    # for a restriction.
    id_columns: frozenset[str] = frozenset()
    date_columns: frozenset[str] = frozenset()
    link_columns: frozenset[str] = frozenset()
    title_columns: frozenset[str] = frozenset()
    access_columns: frozenset[str] = frozenset()


def column_key(header: str) -> str:
    """Return a column's name without case, width, spacing and punctuation, which typists vary."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", header).casefold()))
