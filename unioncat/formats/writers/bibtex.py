"""BibTeX in UTF-8, with the further fields that biblatex and Zotero read."""

from collections.abc import Iterable, Iterator
from urllib.parse import quote

from unioncat.formats.citation import citation
from unioncat.formats.format import Context, Format
from unioncat.record import Record

_TYPES = {"article": "article", "thesis": "phdthesis", "book": "book", "manuscript": "unpublished"}
# BibTeX counts braces even after a backslash, so they are written by name.
_NAMED = {"\\": "backslash", "{": "braceleft", "}": "braceright", "~": "asciitilde", "^": "asciicircum"}
_ESCAPES = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_"} | {m: f"\\text{name}{{}}" for m, name in _NAMED.items()}
)


def _text(value: str) -> str:
    return " ".join(value.split()).translate(_ESCAPES)


def _name(name: str) -> str:
    """Return the name, in braces unless it has the form "Surname, Forename", which is all that BibTeX can split."""
    is_inverted = name.count(",") == 1 and " and " not in name.lower() and not any(map(str.isdigit, name))
    return _text(name) if is_inverted and all(map(str.strip, name.split(","))) else f"{{{_text(name)}}}"


def record(record: Record, context: Context) -> bytes:
    cited = citation(record, context)
    journal, above = (cited.part_of[:1], cited.part_of[1:]) if cited.kind == "article" else ([], cited.part_of)
    date = "" if cited.date == cited.issued else cited.date
    held = [date, *above, cited.holder or cited.collection, cited.call_number, cited.container]
    fields = {
        "title": f"{{{_text(cited.title)}}}",  # the second braces keep its capitals
        "author": " and ".join(map(_name, cited.authors)),
        "type": "Thesis" if cited.kind == "thesis" else "",  # the record may not say for which degree
        "journal": _text("".join(journal)),
        "year": cited.issued[:4],
        "date": cited.issued,
        "edition": _text(cited.edition),
        "address": _text(cited.place),
        "school" if cited.kind == "thesis" else "publisher": _text(cited.publisher),
        "note": _text(", ".join(dict.fromkeys(filter(None, held)))),
        "doi": quote(cited.doi, "/:;()<>"),
        "isbn": cited.isbn,
        "language": _text(cited.language),
        "abstract": _text(cited.abstract),
        "keywords": _text(", ".join(cited.keywords)),
        "copyright": _text(" ".join(cited.rights)),
        "url": cited.url,
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{_TYPES.get(cited.kind, 'misc')}{{{record.id.replace('~', ':')},\n{lines}}}\n\n".encode(errors="replace")


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    return (record(each, context) for each in records)


FORMAT = Format("bibtex", "BibTeX", "application/x-bibtex; charset=utf-8", "bib", record, stream)
