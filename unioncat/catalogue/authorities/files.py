"""Authority files: which syntax a file has, and the readers of MICI-DC's XML and of tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import orjson
from lxml import etree

from unioncat import harvester
from unioncat.authority import KINDS, Authority
from unioncat.catalogue.authorities.descriptions import (
    FIELDS,
    AuthorityFileError,
    Description,
    entries_of,
    kind_named,
    located,
)
from unioncat.errors import UnioncatError, UsageError
from unioncat.messages import Message, joined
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
    """Return the file's entries, and warnings about it."""
    if not path.is_file():
        raise UsageError(Message("there is no file {path}", path=path))
    warnings: list[str] = []
    try:
        entries = entries_of(_descriptions(path, kind, warnings), warnings)
        if not entries:
            raise AuthorityFileError(Message("it holds no entry of a MICI-DC authority file and no SKOS concept"))
    except (UnioncatError, OSError) as fault:
        raise AuthorityFileError(Message("{path} was not imported: {fault}", path=path, fault=fault)) from None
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
            description = Description(Message("entry {number}", number=count), kind)
            for element in record.iterchildren("*"):
                if field := FIELDS.get(column_key(_local_name(element))):
                    description.add(field, ["".join(element.itertext())])
                else:
                    warnings.append(
                        Message("<{name}> is not an authority field, and was left out", name=_local_name(element))
                    )
            if len(description.all("name")) > 1:
                names = ", ".join(description.all("name")[:3])
                raise description.fault(Message("it has several preferred names: {names}", names=names))
            yield description


def _within_file(place: str) -> str:
    """Return a row's place, which the readers give as plain text, as a message."""
    if not (found := re.fullmatch(r"(?:sheet (.+), )?row (\d+)", place)):
        return place
    if found[1]:
        return Message("sheet {sheet}, row {number}", sheet=found[1], number=found[2])
    return Message("row {number}", number=found[2])


def _rows(path: Path, kind: str | None, warnings: list[str]) -> Iterator[Description]:
    for native in harvester.read_path(path, Layout(columns=frozenset(FIELDS))):
        place = _within_file(native.place.removeprefix(path.name).lstrip(", "))
        problems = [located(place, issue.message) for issue in native.issues]
        if native.kind != "json":
            raise AuthorityFileError(joined(problems))
        warnings += problems
        description, keys = Description(place, ""), set()
        for column, cell in orjson.loads(native.payload).items():
            cells = [str(each) for each in (cell if isinstance(cell, list) else [cell]) if each not in (None, "")]
            keys.add(key := column_key(_GLOSS.sub("", column)))
            if field := FIELDS.get(key):
                description.add(field, _SEPARATOR.split("|".join(cells)) if field in _LISTS else cells)
            elif cells:
                warnings.append(
                    Message("the column “{column}” is not an authority field, and was left out", column=column)
                )
        stated = description.first("kind")
        if stated and not kind_named(stated):
            raise description.fault(
                Message("“{kind}” is not a kind of entry; use one of {known}", kind=stated, known=", ".join(KINDS))
            )
        told = (
            each for each, columns in _KIND_COLUMNS.items() if not keys.isdisjoint(map(column_key, columns.split()))
        )
        description.kind = kind_named(stated) or kind or next(told, "")
        if not description.kind:
            raise description.fault(
                Message("the entry has no kind; give --kind or a kind column ({known})", known=", ".join(KINDS))
            )
        yield description
