"""Settings: the home's `unioncat.toml`, overridden by `UNIONCAT_*` variables."""

from __future__ import annotations

import difflib
import os
import re
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from unioncat.errors import UsageError


@dataclass(frozen=True, slots=True)
class Settings:
    home: Path
    name: str = "unioncat"
    contact: str = "admin@unioncat.invalid"
    public_url: str = ""
    repository_id: str = "unioncat.invalid"
    page_size: int = 500
    workers: int = 4
    timeout: int = 30
    partner_run_seconds: int = 14400
    partner_run_megabytes: int = 2048
    timezone: str = "Asia/Taipei"
    allowed_networks: tuple[str, ...] = ()
    sign_up: bool = True
    upload_megabytes: int = 100
    log_format: str = "text"
    database_url: str = ""
    search_url: str = ""
    search_name: str = "unioncat"
    search_shards: int = 1
    search_replicas: int = 0
    search_username: str = ""
    search_password: str = ""
    search_api_key: str = ""
    search_ca_certs: str = ""
    search_verify_certs: bool = True
    smtp_url: str = ""
    alert_to: tuple[str, ...] = ()
    webhook_url: str = ""


_DEFAULTS = {field.name: field.default for field in fields(Settings) if field.name != "home"}
_FORMS = {
    "contact": (r"[!-~]+@[!-~]+\.[!-~]+", "an e-mail address"),
    "public_url": (r"(https?://\S+)?", "an http(s) address"),
    "repository_id": (r"[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+", "a domain name"),
    "page_size": (r"[1-9]\d{0,3}", "from 1 to 9999"),
    "workers": (r"[1-9]\d?", "from 1 to 99"),
    "timeout": (r"[1-9]\d*", "at least 1"),
    "upload_megabytes": (r"[1-9]\d*", "at least 1"),
    "partner_run_seconds": (r"[1-9]\d{0,6}", "from 1 to 9999999"),
    "partner_run_megabytes": (r"[1-9]\d{2,6}", "from 100 to 9999999"),
    "log_format": ("text|json", "text or json"),
}


def load_settings(home: Path | None = None) -> Settings:
    home = (home or Path(os.environ.get("UNIONCAT_HOME") or "unioncat-data")).expanduser().resolve()
    file = home / "unioncat.toml"
    try:
        given = tomllib.loads(file.read_text("utf-8-sig")) if file.is_file() else {}
    except (tomllib.TOMLDecodeError, UnicodeError, OSError) as fault:
        raise UsageError(f"{file} cannot be read: {fault}") from None
    for name in given.keys() - _DEFAULTS.keys():
        close = difflib.get_close_matches(name, _DEFAULTS, n=1)
        raise UsageError(f"{file}: unknown setting “{name}”" + (f"; did you mean “{close[0]}”?" if close else ""))
    given |= {name: os.environ[key] for name in _DEFAULTS if (key := f"UNIONCAT_{name.upper()}") in os.environ}
    return Settings(home, **{name: _converted(name, value) for name, value in given.items()})


def _converted(name: str, value: object) -> Any:
    default, text = _DEFAULTS[name], str(value).strip()
    if isinstance(default, tuple):
        return tuple(map(str, value)) if isinstance(value, list) else tuple(text.replace(",", " ").split())
    if isinstance(default, bool):
        form, wanted = "(?i)true|false", "true or false"
    else:
        form, wanted = _FORMS.get(name, (r"\d+", "a whole number") if isinstance(default, int) else ("(?s).*", ""))
    if not re.fullmatch(form, text):
        raise UsageError(f"the setting {name} must be {wanted}, not “{text}”")
    if isinstance(default, bool):
        return text.lower() == "true"
    return int(text) if isinstance(default, int) else text.rstrip("/") if name == "public_url" else text
