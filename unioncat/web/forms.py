"""The one mechanism behind every form that changes something.

`form_tokens` in templates/forms.html gives a form an id, and a note of the facts that its page showed. `FormRoute`
acts on a form with an id only once. `Sent.unchanged` refuses a form whose facts no longer hold. A page that shows a
refused form again takes its values from `Sent.kept`.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Coroutine, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Annotated, Any

import orjson
from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse
from fastapi.routing import APIRoute
from starlette.datastructures import URL, FormData

from unioncat import addresses
from unioncat.accounts import sent_forms
from unioncat.errors import StaleError, UsageError
from unioncat.http.guard import FORM_BODY
from unioncat.messages import Message, joined

Handler = Callable[[Request], Coroutine[Any, Any, Response]]
Value = str | list[str]

ID, SHOWN = "form_id", "shown"
SECRETS = frozenset(("csrf", "password", "old", "new", "sign_in_name", "sign_in_password"))  # never kept, nor shown

_MOST_FIELDS = 20_000  # the mapping form has several for each of a partner's fields


@dataclass(frozen=True, slots=True)
class Fact:
    """Something that a page shows, and that a decision made there rests on."""

    label: str
    value: Value
    wording: Callable[[str], str] | None = str  # None for a digest, which tells a person nothing

    def change_from(self, before: Value) -> Message:
        if self.wording is None:
            return Message("{label} has changed", label=self.label)
        was, now = (joined(map(self.wording, _listed(each)), Message(", ")) for each in (before, self.value))
        none = Message("(none)")
        return Message("{label} was {before}, and is now {now}", label=self.label, before=was or none, now=now or none)


Facts = Mapping[str, Fact]  # one that a control of the form edits has that control's name


def _listed(value: Value) -> list[str]:
    return list(filter(None, value if isinstance(value, list) else value.splitlines()))


def encoded(facts: Facts) -> str:
    return orjson.dumps({name: fact.value for name, fact in facts.items()}).decode()


class Sent:
    """A form as it arrived."""

    def __init__(self, request: Request, form: FormData) -> None:
        self._database = request.app.state.catalogue.database
        self.form = form
        self.typed: dict[str, list[str]] = {}
        for name, value in form.multi_items():
            if isinstance(value, str) and name not in SECRETS:
                self.typed.setdefault(name, []).append(value)
        self.led_to: str | None = None  # where a repeat goes, if the route acts and then does not redirect

    @property
    def kept(self) -> dict[str, list[str]]:
        """Return the values to show again after a refusal. An address comes back without its secrets."""
        masked = [addresses.shown_mistyped(each) for each in self.typed.get("location", [])]
        return self.typed | ({"location": masked} if masked else {})

    @property
    def shown(self) -> dict[str, Value]:
        """Return the facts as the form's page showed them. A program's request has none."""
        with suppress(ValueError):
            found = orjson.loads(self.typed.get(SHOWN, ["{}"])[0])
            if isinstance(found, dict):
                return {name: list(map(str, v)) if isinstance(v, list) else str(v) for name, v in found.items()}
        raise UsageError(Message("this form is out of date; load the page again and send it once more"))

    def require(self, facts: Facts) -> None:
        """Raise StaleError, naming each change, unless the facts are still as they were shown.

        When the form is shown again, a control that the person left alone has the new value, not the one that they saw.
        """
        shown, changes = self.shown, []
        for name, fact in facts.items():
            if name in shown and shown[name] != fact.value:
                changes.append(fact.change_from(shown[name]))
                typed = [line for text in self.typed.get(name, []) for line in _listed(text)]
                if sorted(typed) == sorted(_listed(shown[name])):
                    self.typed[name] = fact.value if isinstance(fact.value, list) else [fact.value]
        if changes:
            raise StaleError(
                Message(
                    "nothing was done, because this has changed since you opened the page: {changes}. What you "
                    "entered is kept; look again, and send it once more if you still mean it",
                    changes=joined(changes, Message("; ")),
                )
            )

    @contextmanager
    def unchanged(self, subject: str, read: Callable[[], Facts]) -> Iterator[None]:
        """Run the block only if the facts still hold. No other form about the subject acts meanwhile."""
        with self._database.lock(f"forms about {subject}", wait=True):
            self.require(read())
            yield

    def digest(self, path: str) -> str:
        """Return what tells this form from every other: its id, its action, its values and its files."""
        found = hashlib.sha256(repr((path, sorted(self.typed.items()))).encode(errors="replace"))
        for _, value in self.form.multi_items():
            if not isinstance(value, str):
                while chunk := value.file.read(1 << 20):
                    found.update(chunk)
                value.file.seek(0)
        return found.hexdigest()


async def _sent(request: Request) -> Sent:
    sent: Sent = request.state.sent
    return sent


SentForm = Annotated[Sent, Depends(_sent)]


class FormRoute(APIRoute):
    """A route that answers a second click or a reload with the page that the first led to, and repeats nothing."""

    def get_route_handler(self) -> Handler:
        handler = super().get_route_handler()

        async def handle(request: Request) -> Response:
            if request.method != "POST":
                return await handler(request)
            async with request.form(max_fields=_MOST_FIELDS, max_part_size=FORM_BODY) as form:
                request.state.sent = sent = Sent(request, form)
                return await (self.act(request, sent, handler) if ID in sent.typed else handler(request))

        return handle

    async def act(self, request: Request, sent: Sent, handler: Handler) -> Response:
        catalogue, digest = request.app.state.catalogue, await run_in_threadpool(sent.digest, request.url.path)
        if led_to := await run_in_threadpool(sent_forms.claim, catalogue, digest):
            return RedirectResponse(URL(led_to).include_query_params(done="repeated"), 303)
        try:
            response = await handler(request)
            led_to = sent.led_to or response.headers.get("location")
            return response
        finally:
            await run_in_threadpool(sent_forms.finish, catalogue, digest, led_to)
