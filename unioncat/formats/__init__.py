"""Common records in other standards. Each module in `writers` is one format, imported only when it is used."""

import importlib
import pkgutil
from functools import cache

from unioncat.errors import UsageError
from unioncat.formats import writers
from unioncat.formats.format import Context, Format
from unioncat.messages import Message

__all__ = ["Context", "Format", "get", "names"]


def names() -> list[str]:
    return list(_names())


@cache
def _names() -> tuple[str, ...]:
    return tuple(sorted(module.name for module in pkgutil.iter_modules(writers.__path__)))


@cache
def get(name: str) -> Format:
    if name not in names():
        raise UsageError(
            Message("There is no format “{name}”; choose one of {known}.", name=name, known=", ".join(names()))
        )
    found: Format = importlib.import_module(f"{writers.__name__}.{name}").FORMAT
    return found
