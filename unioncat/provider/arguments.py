"""An OAI-PMH request's arguments, checked, and the resumption tokens that stand for them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime

# Each verb's required arguments, and its optional ones.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
    "ListRecords": ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
}

_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_DATESTAMP = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_FORMS = {"metadataPrefix": _WORD, "set": f"{_WORD}(:{_WORD})*", "from": _DATESTAMP, "until": _DATESTAMP}
_TOKEN = re.compile(rf"({_WORD}),([a-z0-9-]*),([0-9]{{1,18}}),([0-9TZ:-]*),([0-9]{{1,18}}),([0-9]{{1,18}}),([0-9a-f]+)")


class ProtocolError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def checked(pairs: list[tuple[str, str]]) -> dict[str, str]:
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in VERBS:
        raise ProtocolError("badVerb", f"Give one verb: {', '.join(VERBS)}.")
    arguments = dict(pairs)
    required, optional = VERBS[verbs[0]]
    given = arguments.keys() - {"verb"}
    if len(arguments) != len(pairs):
        raise ProtocolError("badArgument", "An argument is repeated.")
    if unknown := given - required - optional:
        raise ProtocolError("badArgument", f"{verbs[0]} takes no argument {min(unknown)[:50]!r}.")
    if "resumptionToken" in given:
        if len(given) > 1:
            raise ProtocolError("badArgument", "resumptionToken must be the only argument beside the verb.")
    elif missing := required - given:
        raise ProtocolError("badArgument", f"{verbs[0]} needs {' and '.join(sorted(missing))}.")
    for name in given:
        if not (arguments[name].isprintable() and re.fullmatch(_FORMS.get(name, ".+"), arguments[name])):
            raise ProtocolError("badArgument", f"The value of {name} has an illegal form.")
    return arguments


def period(arguments: dict[str, str]) -> tuple[str | None, str | None]:
    """Return `from` and `until` as datestamps to the second, or None for one that is not given."""
    start, end = arguments.get("from"), arguments.get("until")
    try:
        for datestamp in filter(None, (start, end)):
            datetime.fromisoformat(datestamp)
    except ValueError:
        raise ProtocolError("badArgument", "from or until is not a real date.") from None
    if start and end and (len(start) != len(end) or start > end):
        raise ProtocolError("badArgument", "from and until need the same granularity, and from cannot be later.")
    return start and start + "T00:00:00Z"[len(start) - 10 :], end and end + "T23:59:59Z"[len(end) - 10 :]


@dataclass(frozen=True, slots=True)
class Token:
    """A resumption token. It holds all that the next page needs, so the server keeps no state and it never expires."""

    prefix: str
    set_spec: str
    after: int
    until: str
    cursor: int
    size: int
    catalogue: str  # identifies the change sequence, because another catalogue's numbers mean nothing here

    def __str__(self) -> str:
        return f"{self.prefix},{self.set_spec},{self.after},{self.until},{self.cursor},{self.size},{self.catalogue}"

    @classmethod
    def read(cls, text: str, catalogue: str) -> Token:
        found = _TOKEN.fullmatch(text)
        if not found or found[7] != catalogue:
            raise ProtocolError("badResumptionToken", "This token was not issued here; start the list again.")
        return cls(found[1], found[2], int(found[3]), found[4], int(found[5]), int(found[6]), catalogue)
