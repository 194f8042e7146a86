"""The description of one unit in EAD 2002: what stands inside its `archdesc` or `c`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache

from unioncat import dates
from unioncat.formats.crosswalk import Placed, by_column, by_common_field, table
from unioncat.formats.ead_header import agency_code, country_code, language_code
from unioncat.formats.format import Context
from unioncat.formats.markup import leaf, wrap
from unioncat.formats.values import iso_interval, uri
from unioncat.languages import language_codes, language_label
from unioncat.profile import Level
from unioncat.record import Record
from unioncat.xmltext import attributes, escape

GENERAL = table("""
did/unittitle title
did/origination creator
did/origination/persname creator.person
did/origination/corpname creator.corporate
did/abstract description.abstract
did/unitdate date date.created date.issued date.chinese date.western
did/physdesc format description.physical
did/physdesc/extent format.extent
did/physdesc/dimensions format.dimensions
did/physdesc/physfacet format.medium format.vessel_body description.mount description.decoration
did/physdesc/genreform type
did/unitid identifier
did/langmaterial/language language
did/repository rights.repository
controlaccess/subject subject
controlaccess/persname subject.person
controlaccess/corpname subject.corporate contributor.corporate
controlaccess/name contributor
controlaccess/geogname subject.place coverage.spatial coverage.administrative_unit
scopecontent description coverage
odd description.note description.edition publisher language.cataloguing rights.country rights.metadata_provider
odd date.available date.modified date.valid date.accepted date.copyrighted date.submitted date.catalogued
custodhist description.provenance
acqinfo description.acquisition date.acquired
phystech description.condition
prefercite identifier.bibliographic_citation
originalsloc source
relatedmaterial relation
bibliography relation.publication relation.is_referenced_by relation.citation
altformavail relation.has_format format.digital
userestrict rights
accessrestrict rights.access_rights
""")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A partner may write a mapping's `ead` column. These tables are the part of the schema needed to check it.
_NAMES = _words("corpname famname name persname")
_TERMS = _NAMES | _words("function genreform geogname occupation subject")
_CITING = _words("bibliography otherfindaid relatedmaterial separatedmaterial")
_NOTES = _CITING | _words(
    "accessrestrict accruals acqinfo altformavail appraisal arrangement bioghist custodhist fileplan odd originalsloc "
    "phystech prefercite processinfo scopecontent userestrict"
)
_IN_DID = _words(
    "abstract container langmaterial materialspec note origination physdesc physloc repository "
    "unitdate unitid unittitle"
)
_FACETS = _words("dimensions extent physfacet")
_CHILDREN = {
    "": _NOTES | {"controlaccess", "dao", "did", "note"},
    "did": _IN_DID | {"dao"},
    "physdesc": _TERMS | _FACETS | {"date"},
    "extent": {"ref"},
    "origination": _NAMES,
    "repository": {"address", "corpname", "name", "subarea"},
    "address": {"addressline"},
    "langmaterial": {"language"},
    "controlaccess": _TERMS | {"title"},
    "dao": {"daodesc"},
    "p": _TERMS | {"archref", "bibref", "date", "num", "ref", "title"},
    **{name: {"p"} for name in _NOTES | {"daodesc", "note"}},
    **{name: {"p", "archref", "bibref"} for name in _CITING},
}
# Where text goes in an element that cannot hold it.
_TEXT_IN = {"did": "note", "dao": "daodesc", "controlaccess": "subject", "address": "addressline"} | dict.fromkeys(
    _NOTES | {"daodesc", "note"}, "p"
)
_TAKES = {
    "type": _FACETS
    | _words("abstract container date genreform materialspec note num odd physloc unitdate unitid unittitle"),
    "role": _NAMES | {"geogname"},
    "unit": _FACETS,
    "repositorycode": {"unitid"},
    "label": _IN_DID | _FACETS,
    "encodinganalog": _IN_DID | _FACETS | _NOTES | _TERMS | {"date", "language", "num"},
}
_SECTIONS = _NOTES | {"dao", "note"}
_HEADED = _NOTES | {"controlaccess", "daodesc"}
_STEP = re.compile(r"""(\w+)(?:\[@(\w+)=['"]?([\w$-]+|\{[^{}/]+\})['"]?\])?""")
_NORMAL = re.compile(r"-?[012]\d{3}(-\d\d){0,2}(/-?[012]\d{3}(-\d\d){0,2})?")

Steps = tuple[tuple[str, dict[str, str]], ...]


@lru_cache(maxsize=1024)
def steps(path: str) -> Steps | None:
    """Return a column's elements and attributes down to the one that holds text, or None if EAD lacks the place."""
    found: list[tuple[str, dict[str, str]]] = []
    name = ""
    for step in path.split("/"):
        parsed = _STEP.fullmatch(step)
        if not parsed or parsed[1] not in _CHILDREN.get(name, ()):
            return None
        name, attribute, value = parsed.groups()
        if attribute and name not in _TAKES.get(attribute, ()):
            return None
        if (name, attribute) == ("unitdate", "type") and value not in ("bulk", "inclusive"):
            return None
        if attribute == "type" and name == "container" and not re.fullmatch(r"[\w-]+", value):
            return None  # it takes one word, which a field's value need not be
        found.append((name, {attribute: value} if attribute else {}))
    while name := _TEXT_IN.get(name, ""):
        found.append((name, {}))
    return tuple(found)


def _leaf_name(value: Placed) -> str:
    return value.target.rpartition("/")[2].partition("[")[0]


def _values(record: Record, level: Level) -> list[Placed]:
    """Return the crosswalk's values, with the title first. Identifiers and languages that it omits are added."""
    values = by_column(record, level, "ead") or by_common_field(record, GENERAL)
    values = [value if steps(value.target) else replace(value, target="odd") for value in values]
    title = next((v for v in values if _leaf_name(v) == "unittitle" and v.text == record.title), None)
    numbers = {value.text for value in values if _leaf_name(value) in ("unitid", "prefercite")}
    missing = [text for text in record.element("identifier") if text not in numbers]
    return [
        title or Placed("did/unittitle", record.title),
        *(value for value in values if value is not title),
        *(Placed("did/unitid", text) for text in missing or [record.source_id] * (not numbers)),
        *_unnamed_languages(record, values),
    ]


def _unnamed_languages(record: Record, values: list[Placed]) -> list[Placed]:
    """Return the languages that the crosswalk gives no name for, as when a record has only their codes."""
    named = {code for value in values if _leaf_name(value) == "language" for code in language_codes(value.text)}
    codes = dict.fromkeys(code for text in record.fields.get("language", ()) for code in language_codes(text))
    return [
        Placed("did/langmaterial/language", language_label(code).zh)
        for code in codes
        if code not in named and (not named or language_code(code))  # an unknown code may be that of a name given
    ]


def _with_normal_dates(record: Record, values: list[Placed]) -> list[tuple[Placed, str | None]]:
    """Pair each value with its normal date, or None. In `unitdate`, only the record's own dates get one."""
    own = {span.text: iso_interval(span) for span in record.dates}
    paired: list[tuple[Placed, str | None]] = []
    for value in values:
        name = _leaf_name(value)
        normal = (own.get(value.text) or iso_interval(dates.read(value.text))) if name.endswith("date") else None
        paired.append((value, normal if name == "date" or normal in own.values() else None))
    given = {normal for value, normal in paired if _leaf_name(value) == "unitdate"}
    return paired + [(Placed("did/unitdate", text), normal) for text, normal in own.items() if normal not in given]


def _attribute(text: str, value: Placed) -> str | None:
    """Return an attribute's text in a column. `{角色}` stands for the values of that field in the same group."""
    return "；".join(dict.fromkeys(value.beside(text[1:-1]))) or None if text.startswith("{") else text


def _markup(value: Placed, normal: str | None, header: dict[str, str], is_top: bool) -> tuple[str, str, str]:
    """Return the start tags that the value shares with others, its own markup, and the shared end tags."""
    path = [
        (name, {attribute: _attribute(text, value) for attribute, text in given.items()})
        for name, given in steps(value.target) or ()
    ]
    for attribute, text in (("label", value.label), ("encodinganalog", value.marc)):
        for name, given in reversed(path):
            if name in _TAKES[attribute]:
                given.setdefault(attribute, text)
                break
    name, given = path[-1]
    given["normal"] = normal if normal and _NORMAL.fullmatch(normal) else None
    if name == "language":
        given["langcode"] = language_code(value.text)
    elif name == "unitid" and (is_top or "repositorycode" in given):
        given |= repository_codes(header, given.get("repositorycode"))
    head = leaf("head", value.label) if value.label else ""
    starts = [f"<{name}{attributes(given)}>{head * (name in _HEADED)}" for name, given in path]
    ends = [f"</{name}>" for name, _ in reversed(path)]
    shared = 2 if path[0][0] == "dao" else 1
    return (
        "".join(starts[:shared]),
        "".join([*starts[shared:], escape(value.text), *ends[:-shared]]),
        "".join(ends[-shared:]),
    )


def repository_codes(header: dict[str, str], own: str | None = None) -> dict[str, str | None]:
    """Return the attributes of a `unitid` that name its repository: by the unit's own code, or else the header's."""
    return {
        "countrycode": country_code(header),
        "repositorycode": agency_code(own or header.get("repositorycode"), header),
    }


def _repeated_groups(values: list[Placed]) -> set[str]:
    """Return the labels of the groups that come more than once."""
    occurrences = {value.occurrence: value.occurrence_label for value in values if value.occurrence}
    return {label for label, count in Counter(occurrences.values()).items() if count > 1} if occurrences else set()


def describe(record: Record, level: Level, context: Context, header: dict[str, str]) -> str:
    """Return the unit's `did` and notes. Its page here is linked if its holder gives none."""
    values = _values(record, level)
    repeated = _repeated_groups(values)
    sections: dict[Hashable, tuple[str, list[str], str]] = {}
    for value, normal in _with_normal_dates(record, values):
        key: Hashable = None
        if value.occurrence_label in repeated and (path := steps(value.target)) and path[0][0] in _SECTIONS:
            # Each occurrence has its own element, so that a grade stays with its pages and a format with its disc.
            key = value.occurrence, path[0][0]
            is_labelled = path[-1][0] == "p" and value.label != value.occurrence_label
            text = f"{value.label}：{value.text}" if is_labelled else value.text
            value = replace(value, text=text, label=value.occurrence_label)
        start, inner, end = _markup(value, normal, header, not record.parent)
        sections.setdefault(key or start, (start, [], end))[1].append(inner)
    _, did, _ = sections.pop("<did>")
    if head := header.get("head"):
        did.insert(0, leaf("head", head.replace("{level}", level.label.zh)))
    for href, role in ((record.link or context.record_url(record.id), None), (context.thumbnail(record), "thumbnail")):
        if href:
            did.append(leaf("dao", "", {"xlink:type": "simple", "xlink:href": uri(href), "xlink:role": role}))
    return wrap("did", did) + "".join(start + "".join(inner) + end for start, inner, end in sections.values())
