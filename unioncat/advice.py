"""Messages as people without a terminal need them: with buttons in place of commands, and all in one language."""

from __future__ import annotations

from unioncat import library_causes
from unioncat.messages import ENGLISH, Message, in_language

_ANY = {"reason": "", "time": "", "count": 0, "name": "", "known": ""}

# Each id that names a command and can reach a page or a partner's mail, with what is said there instead.
ON_THE_WEB = {
    "{reason} `unioncat source changes {name} --held` shows what waits. If it is meant, run "
    "`unioncat source release {name} --seen {seen}`; to keep the records as they are, add --discard.": Message(
        "{reason} A manager decides on the source's page.", **_ANY
    ),
    "The run of {time} is undone. Left as they are, because of a restriction: {count:,}. The source is paused; "
    "`unioncat source resume {name}` lets it be harvested again.": Message(
        "The run is undone. Left as they are, because of a restriction: {count:,}. The source is paused until a "
        "manager resumes it.",
        **_ANY,
    ),
    "{name} is paused; `unioncat source resume {name}` lets it be harvested again": Message(
        "{name} is paused; a manager can resume it on its page", **_ANY
    ),
    "the entry has no kind; give --kind or a kind column ({known})": Message(
        "the entry has no kind; choose the kind of entries, or add a column for it ({known})", **_ANY
    ),
    "The DTD has no element for a list, so the records stand in <{wrapper}>. "
    "`--output DIR` gives valid files.": Message(
        "The DTD has no element for a list, so the records stand in <{wrapper}>. Each is valid alone.", wrapper=""
    ),
    **dict.fromkeys(
        (
            "the search index cannot be read, and `unioncat reindex` will rebuild it",
            "the search index is missing; a running server or `unioncat reindex` rebuilds it",
            "the search index must be rebuilt, by a harvest or `unioncat reindex`: {reason}",
        ),
        Message("the search index must be rebuilt; tell the catalogue's staff if this lasts"),
    ),
}


_QUOTING_A_LIBRARY = ("cause", "fault")  # the arguments that hold its words, if they are not messages


def for_reader(text: str, language: str) -> str:
    """Return the message in the language, as it is worded for someone who has no terminal."""
    return in_language(_reworded(text, language), language)


def _reworded(text: str, language: str) -> str:
    if not isinstance(text, Message):
        return text
    arguments = dict(text.arguments)
    for name, each in arguments.items():
        if isinstance(each, Message):
            arguments[name] = _reworded(each, language)
        elif name in _QUOTING_A_LIBRARY and language != ENGLISH:
            arguments[name] = library_causes.as_message(str(each))
    return Message(ON_THE_WEB.get(text.id, text).id, **arguments)
