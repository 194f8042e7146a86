"""The result of an endpoint's check, written for the partner's programmer as a page, as text or as JSON."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import orjson

from unioncat.datestamps import written
from unioncat.harvester.oai.checks.findings import Exchange, Finding, Result, Verdict
from unioncat.harvester.oai.checks.topics import TOPICS
from unioncat.messages import Message
from unioncat.reports.tables import one_line, template
from unioncat.reports.wording import Wording

Format = Literal["text", "html", "json"]
Worded = dict[str, Any]  # a result in one language, which is also its JSON

_MOST_SHOWN = 3  # requests under one finding
_VERDICTS = {
    Verdict.FAULT: Message("Fault"),
    Verdict.NOTE: Message("Take note"),
    Verdict.UNTRIED: Message("Not tried"),
    Verdict.FINE: Message("Fine"),
}
_LABELS = {
    "problems": Message("What needs attention"),
    "checks": Message("All the checks"),
    "requests": Message("Requests"),
    "topic": Message("Topic"),
    "found": Message("What we found"),
    "asks": Message("What the protocol asks"),
    "remedy": Message("What unioncat does"),
    "record": Message("The record as it was sent"),
}


def worded(result: Result, words: Wording) -> Worded:
    checks = [_check(name, findings, words) for name, findings in result.findings.items()]
    counts = Counter(each["verdict"] for each in checks)
    limits = result.limits
    notes = [
        words("Checked at {time}, in the format {prefix}.", time=written(result.began), prefix=result.prefix),
        words("Sets: {names}.", names=", ".join(result.sets)) if result.sets else "",
        words(
            "Requests sent: {count}, one at a time. A check stops at {requests} requests or {seconds} seconds, and "
            "reads up to {pages} pages of a list, so it cannot see a fault that lies further on or comes and goes.",
            count=len(result.exchanges), requests=limits.requests, seconds=limits.seconds, pages=limits.pages,
        ),
        words(result.stopped),
        words("Section numbers are those of OAI-PMH 2.0. Keys and passwords are shown as ***."),
    ]  # fmt: skip
    return {
        "title": words("Check of an OAI-PMH endpoint"),
        "language": words.language,
        "address": result.address,
        "prefix": result.prefix,
        "sets": result.sets,
        "checked": written(result.began),
        "summary": words(
            "Faults: {faults}. To take note of: {notes}. Fine: {fine}. Not tried: {untried}.",
            faults=counts[Verdict.FAULT], notes=counts[Verdict.NOTE], fine=counts[Verdict.FINE],
            untried=counts[Verdict.UNTRIED],
        ),
        "counts": {verdict.value: counts[verdict] for verdict in Verdict},
        "notes": list(filter(None, notes)),
        "checks": checks,
        "requests": [_request(each, words) for each in result.exchanges],
    }  # fmt: skip


def _check(name: str, findings: list[Finding], words: Wording) -> Worded:
    topic, verdicts = TOPICS[name], {each.verdict for each in findings}
    return {
        "name": name,
        "title": words(topic.title),
        "verdict": next(each for each in Verdict if each in verdicts).value,
        "findings": [
            {
                "verdict": each.verdict.value,
                "text": one_line(_writable(words(each.text))),
                "requests": list(each.requests or ()),
                "record": each.record,
            }
            for each in findings
        ],
        "sections": list(topic.sections),
        "asks": words(topic.asks),
        "remedy": words(topic.remedy),
    }


def _request(exchange: Exchange, words: Wording) -> Worded:
    return {
        "number": exchange.number,
        "url": exchange.url,
        "redirects": [{"status": status, "location": location} for status, location in exchange.redirects],
        "status": exchange.status,
        "excerpt": exchange.excerpt,
        "problem": one_line(_writable(words(exchange.problem))),
    }


def _writable(text: str) -> str:
    return text.encode(errors="replace").decode()


def render(page: Worded, form: Format, *, stylesheet: str = "", links: Sequence[tuple[str, str]] = ()) -> bytes:
    """Return the page in a format. HTML stands alone, unless it is given the desk's `stylesheet` and `links`."""
    if form == "json":
        return orjson.dumps(page, option=orjson.OPT_APPEND_NEWLINE)
    words = Wording(page["language"])
    labels = {str(name): words(label) for name, label in (*_LABELS.items(), *_VERDICTS.items())}
    if form == "text":
        return "".join(f"{one_line(line)}\n" for line in _text(page, labels)).encode()
    shown = {"problems": _problems(page), "evidence": _evidence, "spans": _spans, "links": links}
    return template("endpoint_check.html").render(page=page, labels=labels, stylesheet=stylesheet, **shown).encode()


def _problems(page: Worded) -> list[Worded]:
    """Return the checks with faults and then those with notes, each with only such findings."""
    bad = (Verdict.FAULT, Verdict.NOTE)
    return [
        check | {"findings": [each for each in check["findings"] if each["verdict"] in bad]}
        for verdict in bad
        for check in page["checks"]
        if check["verdict"] == verdict
    ]


def _evidence(page: Worded, finding: Worded) -> list[Worded]:
    return [page["requests"][number - 1] for number in finding["requests"][-_MOST_SHOWN:]]


def _spans(numbers: list[int]) -> list[tuple[int, str]]:
    """Return each run of consecutive numbers as its first, and as text such as `3–7`."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return [(run[0], f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0])) for run in runs]


def _text(page: Worded, labels: dict[str, str]) -> Iterator[str]:
    yield from (page["title"], page["address"], page["summary"], *page["notes"])
    if problems := _problems(page):
        yield from _heading(labels["problems"])
    for check in problems:
        yield f"[{labels[check['verdict']]}] {check['title']}"
        for finding in check["findings"]:
            yield f"  {finding['text']}"
            for request in _evidence(page, finding):
                yield f"    #{request['number']} GET {request['url']}"
                yield from (f"      HTTP {each['status']} → {each['location']}" for each in request["redirects"])
                yield f"      {_status(request)} {request['excerpt']}"
            if finding["record"]:
                yield f"    {labels['record']}: {finding['record']}"
        yield f"  {labels['asks']} (§{', §'.join(check['sections'])}): {check['asks']}"
        yield from (f"  {labels['remedy']}: {check['remedy']}", "")
    yield from _heading(labels["checks"])[bool(problems) :]
    for check in page["checks"]:
        for finding in check["findings"]:
            numbers = "".join(f" #{text}" for _, text in _spans(finding["requests"]))
            yield f"[{labels[finding['verdict']]}] {check['title']}: {finding['text']}{numbers}"
    yield from _heading(labels["requests"])
    yield from (f"#{each['number']} GET {each['url']} → {_status(each)}" for each in page["requests"])


def _heading(title: str) -> list[str]:
    return ["", f"== {title} ==", ""]


def _status(request: Worded) -> str:
    return f"HTTP {request['status']}" if request["status"] else str(request["problem"])
