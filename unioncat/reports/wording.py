"""The reports' own words in the reader's language. They serve files and the terminal as well as pages."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@cache
def chinese() -> dict[str, str]:
    from babel.messages.pofile import read_po

    with files(__package__).joinpath("zh_Hant.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


@cache
def _sentences() -> list[tuple[re.Pattern[str], str]]:
    """The issues' messages that quote something: those with `{}` in them."""
    return [(_pattern(english), said) for english, said in chinese().items() if "{}" in english]


def _pattern(english: str) -> re.Pattern[str]:
    first, *between, last = map(re.escape, english.split("{}"))
    # The groups are atomic, because what a message quotes is a partner's text.
    return re.compile(first + "".join(f"(?>(.+?){words})" for words in between) + f"(.+){last}")


@dataclass(frozen=True, slots=True)
class Wording:
    language: str = "en"  # or zh-Hant

    def __call__(self, text: str, **values: object) -> str:
        said = text if self.language == "en" else chinese().get(text, text)
        return said.format(**values) if values else said

    def message(self, text: str) -> str:
        """An issue's message, which is stored in English. One that has no translation stays as it is."""
        for pattern, said in _sentences() if self.language != "en" else ():
            if found := pattern.fullmatch(text):
                return said.format(*found.groups())
        return self(text)


ENGLISH = Wording()
