"""Authority files: which syntax a file has, and the readers of MICI-DC's XML and of tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import orjson
from lxml import etree

from unioncat import harvester
from unioncat.authority import KINDS, Authority
from unioncat.catalogue.authorities.descriptions import FIELDS, AuthorityFileError, Description, entries_of, kind_named
from unioncat.errors import UnioncatError, UsageError
from unioncat.native import Layout, column_key

_ROOTS = {f"{kind}authority": kind for kind in KINDS}
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_TURTLE = re.compile(r"(?:#.*\s+)*+(?:@?(?i:prefix|base)\s[^<\n]*<|<\w+:[^\s<>]*[/:][^\s<>]*>\s)")
# Columns that only one kind of table has.
_KIND_COLUMNS = {
    "time": "yearName wYear 年號 西元年",
    "place": "placeName topArea 地名 大地區",
    "person": "birthDeathTime birthPlace birth born 權威名稱 姓名 字號別名 生卒年 生年 籍貫",
    "subject": "synonym bt nt rt 權威款目 同義詞 上位詞 下位詞 相關詞",
}
_LISTS = ("variants", "broader", "narrower", "related", "朝代", "時期")
_SEPARATOR = re.compile(r"[|｜;；、\r\n]")
_GLOSS = re.compile(r"[(（].*[)）]$|[\s_]*\d+$")  # 同義詞(UF), variant 2


def read_entries(path: Path, kind: str | None) -> tuple[list[Authority], list[str]]:
    """The file's entries, and warnings about it."""
    if not path.is_file():
        raise UsageError(f"there is no file {path}")
    warnings: list[str] = []
    try:
        entries = entries_of(_descriptions(path, kind, warnings), warnings)
        if not entries:
            raise AuthorityFileError("it holds no entry of a MICI-DC authority file and no SKOS concept")
    except (UnioncatError, OSError) as fault:
        raise AuthorityFileError(f"{path} was not imported: {fault}") from None
    return entries, list(dict.fromkeys(warnings))


def _descriptions(path: Path, kind: str | None, warnings: list[str]) -> Iterator[Description]:
    data, suffix = path.read_bytes(), path.suffix.lower()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _rows(path, kind, warnings)
    text, issues = harvester.decode(data)
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff \t\n")
    if suffix in (".ttl", ".nt") or _TURTLE.match(text):
        syntax = "turtle"
    elif suffix == ".jsonld" or (text.startswith(("{", "[")) and re.search('"@(?:context|id|graph)"', text)):
        syntax = "json-ld"
    elif text.startswith("<"):
        root, issues = harvester.parse_xml(data)
        if not str(root.tag).startswith(_RDF) and root.get(f"{_RDF}about") is None:
            warnings += (issue.message for issue in issues)
            return _mici_dc(root, warnings)
        # rdflib gets the parsed tree written out again, so it sees no DTD or entity.
        syntax, text = "xml", etree.tostring(root, encoding="unicode")
    else:
        return _rows(path, kind, warnings)
    from unioncat.catalogue.authorities.skos import concepts

    warnings += (issue.message for issue in issues)
    return concepts(text, syntax, kind or "subject")


def _local_name(element: etree._Element) -> str:
    return etree.QName(element).localname


def _mici_dc(root: etree._Element, warnings: list[str]) -> Iterator[Description]:
    count = 0
    for authority in root.iter(etree.Element):
        kind = _ROOTS.get(_local_name(authority).lower())
        if kind is None or any(_local_name(child).lower() in _ROOTS for child in authority.iterchildren("*")):
            continue
        for record in authority.findall("{*}record-list") or [authority]:
            count += 1
            description = Description(f"entry {count}", kind)
            for element in record.iterchildren("*"):
                if field := FIELDS.get(column_key(_local_name(element))):
                    description.add(field, ["".join(element.itertext())])
                else:
                    warnings.append(f"<{_local_name(element)}> is not an authority field, and was left out")
            if len(description.all("name")) > 1:
                raise description.fault(f"it has several preferred names: {', '.join(description.all('name')[:3])}")
            yield description


def _rows(path: Path, kind: str | None, warnings: list[str]) -> Iterator[Description]:
    for native in harvester.read_path(path, Layout(columns=frozenset(FIELDS))):
        place = native.place.removeprefix(path.name).lstrip(", ")
        problems = [f"{place}: {issue.message}" if place else issue.message for issue in native.issues]
        if native.kind != "json":
            raise AuthorityFileError(" ".join(problems))
        warnings += problems
        description, keys = Description(place, ""), set()
        for column, cell in orjson.loads(native.payload).items():
            cells = [str(each) for each in (cell if isinstance(cell, list) else [cell]) if each not in (None, "")]
            keys.add(key := column_key(_GLOSS.sub("", column)))
            if field := FIELDS.get(key):
                description.add(field, _SEPARATOR.split("|".join(cells)) if field in _LISTS else cells)
            elif cells:
                warnings.append(f"the column “{column}” is not an authority field, and was left out")
        stated = description.first("kind")
        if stated and not kind_named(stated):
            raise description.fault(f"“{stated}” is not a kind of entry; use one of {', '.join(KINDS)}")
        told = (
            each for each, columns in _KIND_COLUMNS.items() if not keys.isdisjoint(map(column_key, columns.split()))
        )
        description.kind = kind_named(stated) or kind or next(told, "")
        if not description.kind:
            raise description.fault(f"the entry has no kind; give --kind or a kind column ({', '.join(KINDS)})")
        yield description
