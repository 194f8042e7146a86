"""The desk's latest checks, kept for a day so that showing one in another language does not ask the partner again."""

from __future__ import annotations

import hashlib
import secrets
from contextlib import suppress
from pathlib import Path
from time import time
from typing import cast

import orjson

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UnavailableError
from unioncat.harvester.oai.checks.findings import Result
from unioncat.messages import CHINESE, ENGLISH, Message
from unioncat.reports import endpoint_check
from unioncat.reports.endpoint_check import Worded
from unioncat.reports.wording import Wording

_KEPT_SECONDS = 86400
_MOST_KEPT = 10  # for one account


def keep(catalogue: Catalogue, by: Account, result: Result) -> str:
    """Keep the result in both languages for this account alone, and return its id."""
    folder, id = _folder(catalogue), secrets.token_hex(12)
    pages = {language: endpoint_check.worded(result, Wording(language)) for language in (ENGLISH, CHINESE)}
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _discard_old(folder, by)
        (folder / _file_name(by, id)).write_bytes(orjson.dumps(pages))
    except OSError as fault:
        raise UnavailableError(Message("the result of the check cannot be stored: {fault}", fault=fault)) from None
    return id


def kept(catalogue: Catalogue, by: Account, id: str, language: str) -> Worded:
    path = _folder(catalogue) / _file_name(by, id)
    with suppress(FileNotFoundError):
        if path.stat().st_mtime >= time() - _KEPT_SECONDS:
            return cast(Worded, orjson.loads(path.read_bytes())[language])
    raise NotFoundError(Message("the result of that check is no longer held; check the endpoint again"))


def _discard_old(folder: Path, by: Account) -> None:
    times = {}
    for path in folder.iterdir():
        with suppress(FileNotFoundError):
            times[path] = path.stat().st_mtime
    own = sorted((path for path in times if path.name.startswith(_digest(by.name))), key=times.__getitem__)
    for path, written in times.items():
        if written < time() - _KEPT_SECONDS or path in own[: 1 - _MOST_KEPT]:
            path.unlink(missing_ok=True)


def _folder(catalogue: Catalogue) -> Path:
    return catalogue.settings.home / "checks"


def _file_name(by: Account, id: str) -> str:
    return f"{_digest(by.name)}-{_digest(id)}.json"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]
