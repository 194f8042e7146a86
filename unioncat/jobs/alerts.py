"""Telling the operator of a failure, a held run or a jump in rejected or withheld records, by e-mail and by webhook."""

from __future__ import annotations

import logging
from dataclasses import asdict, dataclass
from itertools import takewhile

import httpx
from tenacity import Retrying, stop_after_attempt, wait_exponential

from unioncat import mail
from unioncat.errors import UsageError
from unioncat.ingest.intake.screening import is_too_many
from unioncat.messages import Message
from unioncat.settings import Settings
from unioncat.source import Run

log = logging.getLogger(__name__)

JUMP_RECORDS = 10
JUMP_SHARE = 0.25
_WEBHOOK_SCHEMES = ("https", "http")


@dataclass(frozen=True, slots=True)
class Alert:
    event: str  # failed, held, rejections or withheld
    headline: str
    detail: str
    run: Run


def is_repeated(failed: Run, earlier: list[Run]) -> bool:
    """Return whether the failure is no news. Retries would repeat it, so one cause is told once a day (UTC)."""
    streak = takewhile(lambda each: (each.outcome, each.cause) == (failed.outcome, failed.cause), earlier)
    return any(each.started[:10] == failed.started[:10] for each in streak)


def much_withheld(run: Run, before: dict[str, int]) -> int:
    """Return how many more records are withheld than in the totals `before`, if that is much of what was public.

    A restriction is never held back, but a changed code for "open" looks just like this.
    """
    hidden, public = run.totals.get("withheld", 0) - before.get("withheld", 0), before.get("published", 0)
    return hidden if public and is_too_many(min(hidden, public - run.totals.get("published", 0)), public) else 0


def about(run: Run, earlier: list[Run]) -> Alert | None:
    """Return the alert that a run calls for, if any, given the source's earlier runs, newest first."""
    if run.outcome == "failed" and not is_repeated(run, earlier):
        return Alert("failed", f"the {run.kind} of {run.source} failed", run.cause, run)
    if run.outcome == "held":
        return Alert("held", f"the {run.kind} of {run.source} is held", run.cause, run)
    if run.outcome != "ok":
        return None
    totals = next((each.totals for each in earlier if each.outcome == "ok"), {})
    if hidden := much_withheld(run, totals):
        public = totals["published"]
        detail = (
            f"{hidden:,} of {public:,} public records are now withheld. See `unioncat source changes {run.source}`."
        )
        return Alert("withheld", f"much of {run.source} has been withheld", detail, run)
    before, now = totals.get("rejected", 0), run.totals.get("rejected", 0)
    if now - before >= max(JUMP_RECORDS, before * JUMP_SHARE):
        detail = f"{now:,} records are rejected, up from {before:,}. `unioncat report {run.source}` says why."
        return Alert("rejections", f"rejections in {run.source} have jumped", detail, run)
    return None


def check(settings: Settings) -> None:
    """Refuse wrong settings for mail and alerts."""
    mail.check(settings)
    mail.check_server(settings, "webhook_url", _WEBHOOK_SCHEMES)
    if settings.alert_to and not mail.is_configured(settings):
        raise UsageError(Message("alerts by e-mail need both of the settings smtp_url and alert_to"))


def send(settings: Settings, alert: Alert) -> None:
    """Send the alert by each channel that is set. One channel's failure is logged, and does not stop the other."""
    if mail.is_configured(settings) and settings.alert_to:
        mail.send_text(settings, settings.alert_to, alert.headline, _text(settings, alert))
    if settings.webhook_url:
        try:
            mail.check_server(settings, "webhook_url", _WEBHOOK_SCHEMES)
            Retrying(stop=stop_after_attempt(3), wait=wait_exponential(0.5), reraise=True)(_post, settings, alert)
        except (OSError, ValueError, UsageError, httpx.HTTPError, httpx.InvalidURL) as fault:
            log.error("The alert that %s could not be sent by webhook: %s", alert.headline, fault)


def _text(settings: Settings, alert: Alert) -> str:
    link = f"\n\n{settings.public_url}/manage/" if settings.public_url else ""
    return f"{settings.name}: {alert.headline}.\n\n{alert.detail}{link}"


def _post(settings: Settings, alert: Alert) -> None:
    # Chat services read < and > as mentions and links, and a cause can quote a partner.
    text = _text(settings, alert).replace("<", "‹").replace(">", "›")
    body = {"text": text, "event": alert.event, "run": asdict(alert.run)}
    answer = httpx.post(settings.webhook_url, json=body, timeout=settings.timeout)
    if not answer.is_success:  # httpx's own message would give away the address, which is the secret
        raise OSError(f"the server answered HTTP {answer.status_code}")
