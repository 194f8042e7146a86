"""Messages for people: an id with arguments, shown in the reader's language.

As in gettext, a message's id is its English text, with `{name}` for each argument. One Babel catalogue,
`locale/zh_Hant.po`, translates the messages of the code and the strings of the templates.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path
from typing import Any, Self

ENGLISH, CHINESE = "en", "zh-Hant"
CATALOGUE = Path(__file__).with_name("locale") / "zh_Hant.po"


class Message(str):
    """The English text, which also remembers its id and arguments so that it can be said in another language.

    An argument that is a message, or an exception that holds one, is translated with it. Joining or slicing a
    message gives plain text, so put it in another message as an argument, or use `joined`.
    """

    id: str
    arguments: dict[str, str | int | float]

    def __new__(cls, id: str, /, **arguments: object) -> Self:
        plain = {name: value if isinstance(value, int | float) else text_of(value) for name, value in arguments.items()}
        message = super().__new__(cls, id.format_map(plain))
        message.id, message.arguments = id, plain
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, str | int | float]]:
        return (self.id,), self.arguments

    def with_texts(self, change: Callable[[str, str], str]) -> Message:
        """Return the message with each argument that is a text replaced by `change(name, text)`."""
        arguments = {
            name: change(name, value) if isinstance(value, str) else value for name, value in self.arguments.items()
        }
        return Message(self.id, **arguments)

    def in_language(self, language: str) -> str:
        said = {
            name: value.in_language(language) if isinstance(value, Message) else value
            for name, value in self.arguments.items()
        }
        return self.id and translations(language).gettext(self.id).format_map(said)


def text_of(value: object) -> str:
    """Return `str(value)`, but keep a message a message, also when an exception holds it."""
    if isinstance(value, BaseException) and len(value.args) == 1 and isinstance(value.args[0], Message):
        return value.args[0]
    return value if isinstance(value, Message) else str(value)


def joined(parts: Iterable[str], separator: str = " ") -> Message:
    """Return the parts as one message, in which each is still translated. The separator may be a message too."""
    named = {f"part{number}": part for number, part in enumerate(parts)}
    return Message("{between}".join(f"{{{name}}}" for name in named), between=separator, **named)


def in_language(text: str, language: str) -> str:
    """Translate a message. Plain text is taken for the id of a message without arguments, or else left as it is."""
    if isinstance(text, Message):
        return text.in_language(language)
    return text and translations(language).gettext(text)


@cache
def translations(language: str) -> NullTranslations:
    """Return the catalogue for gettext. It is compiled on first use, so that installing needs no build step."""
    if language == ENGLISH:
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(CATALOGUE.read_bytes())))
    return GNUTranslations(BytesIO(compiled.getvalue()))


def dumps(text: str) -> str:
    """Return a message as it is stored: its id alone, or a JSON object if it has arguments."""
    if not getattr(text, "arguments", None) and text.isprintable() and "{" not in text:
        return str(text)
    data = _as_data(text if isinstance(text, Message) else Message("{text}", text=text))
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(errors="replace").decode()


def loads(stored: str) -> str:
    """Return the message that `dumps` stored."""
    if stored.startswith('{"id":'):
        return _from_data(json.loads(stored))
    return stored if "{" in stored or "}" in stored else Message(stored)


def _as_data(message: Message) -> dict[str, Any]:
    arguments = {
        name: _as_data(each) if isinstance(each, Message) else each for name, each in message.arguments.items()
    }
    return {"id": message.id, "arguments": arguments}


def _from_data(data: dict[str, Any]) -> Message:
    arguments = {name: _from_data(each) if isinstance(each, dict) else each for name, each in data["arguments"].items()}
    return Message(data["id"], **arguments)
