"""Finding a DOI, an ISBN or a handle in an identifier, whatever label or address stands around it."""

from __future__ import annotations

import re

_DOI = re.compile(r"(?<![\d.])10\.\d{4,9}/\S+")
_HANDLE = re.compile(r"(?:hdl:|/handle/|hdl\.handle\.net/)(\d[\d.]*/\S+)")
_LABELLED = re.compile(r"(?:urn:)?(?:e-?)?(?:isbn(?:-?1[03]\b)?|issn)\W*(\d[\d\s\-‐‑–]*[\dx])(?![\dx])", re.IGNORECASE)
_QUALIFIED_ISBN = re.compile(r"(\d[\d-]{8,15}[\dXx]) *[(（:：]")  # as in 9573232456 (平裝)
_ISBN = re.compile(r"97[89][0-9]{10}|[0-9]{9}[0-9X]")


def doi_in(text: str) -> str:
    found = "10." in text and _DOI.search(text.replace("%2F", "/"))
    return found[0] if found else ""


def bare_number(text: str) -> str:
    """Return the DOI, handle, ISBN or ISSN without the label or the address around it. Return other text as it is."""
    if doi := doi_in(text):
        return doi
    found = (_HANDLE.search(text) if "h" in text else None) or _LABELLED.match(text) or _QUALIFIED_ISBN.match(text)
    return found[1] if found else text


def isbn_in(text: str) -> str:
    """Return the ISBN in its form of thirteen digits, or nothing if the text is none or its check digit is wrong."""
    digits = re.sub(r"[\s\-‐‑–]", "", bare_number(text)).upper()
    if not _ISBN.fullmatch(digits):
        return ""
    start = digits[:12] if len(digits) == 13 else f"978{digits[:9]}"
    long = f"{start}{-sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(start)) % 10}"
    if len(digits) == 13:
        return long if long == digits else ""
    return "" if sum((10 - place) * "0123456789X".index(digit) for place, digit in enumerate(digits)) % 11 else long
