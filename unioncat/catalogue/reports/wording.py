"""The reports' own words in the reader's language. They serve files and the terminal as well as pages."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@cache
def chinese() -> dict[str, str]:
    from babel.messages.pofile import read_po

    with files(__package__).joinpath("zh_Hant.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


@dataclass(frozen=True, slots=True)
class Wording:
    language: str = "en"  # or zh-Hant

    def __call__(self, text: str, **values: object) -> str:
        """A text that has no translation, such as a message that quotes a value, stays as it is."""
        said = text if self.language == "en" else chinese().get(text, text)
        return said.format(**values) if values else said


ENGLISH = Wording()
