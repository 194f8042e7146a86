"""Search: an index that follows the store's changes, embedded or on Elasticsearch."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from unioncat.errors import UsageError
from unioncat.index.document import PERIOD_YEARS
from unioncat.index.follower import Change, Index
from unioncat.index.passages import highlight, snippet
from unioncat.index.syntax import parse
from unioncat.languages import language_code, language_label
from unioncat.messages import Message

__all__ = [
    "PERIOD_YEARS",
    "Change",
    "Index",
    "highlight",
    "language_code",
    "language_label",
    "open_index",
    "parse",
    "snippet",
]


def open_index(folder: Path, url: str | None = None, **server_options: Any) -> Index:
    """The index in `folder`, or on the Elasticsearch server at `url`, when the folder holds only the writer's lock."""
    if not url:
        from unioncat.index.embedded import Embedded

        return Index(Embedded(folder), folder)
    try:
        from unioncat.index.elastic import Elastic
    except ModuleNotFoundError as error:
        raise UsageError(
            Message("a search server needs unioncat's `server` extra to be installed: {cause}", cause=error)
        ) from error
    return Index(Elastic(url, **server_options), folder)
