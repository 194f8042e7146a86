"""The language in which a report is written, and its words for statuses, outcomes and the like."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat import messages
from unioncat.advice import for_reader
from unioncat.messages import Message
from unioncat.reports.tables import Term

# The English word for each is the stored value itself.
_TERMS = {
    str(term): term
    for terms in (
        (Message("published"), Message("withheld"), Message("rejected"), Message("deleted")),
        (Message("error"), Message("warning"), Message("info")),
        (Message("new"), Message("updated")),
        (Message("appeared"), Message("more"), Message("fewer"), Message("fixed")),
        (Message("running"), Message("ok"), Message("held"), Message("postponed"), Message("failed")),
    )
    for term in terms
}


@dataclass(frozen=True, slots=True)
class Wording:
    language: str = messages.ENGLISH

    def __call__(self, text: str, /, **arguments: object) -> str:
        """Return a message, or an id with its arguments, in this language."""
        return for_reader(Message(text, **arguments) if arguments else text, self.language)

    def term(self, value: str) -> str:
        """Return the word for a record's status, an issue's severity, a kind of edit or change, or a run's outcome."""
        return self(_TERMS.get(value, value))

    def coded(self, value: str) -> Term:
        """Return `term` as a cell of a report, in which programs get the stored value."""
        return Term(self.term(value), value)


ENGLISH = Wording()
