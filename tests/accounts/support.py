"""A mail server on loopback, and a person who sends the desk's forms as its pages give them."""

import email
import email.policy
import re
import socket
from contextlib import contextmanager

import lxml.html
from aiosmtpd.controller import Controller

from unioncat.accounts import credentials
from unioncat.http.access import COOKIE


@contextmanager
def mail_server(**options):
    received = []

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            received.append((envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.SMTP)))
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    controller = Controller(Handler(), "127.0.0.1", port, ready_timeout=60, server_hostname="mail.invalid", **options)
    controller.start()
    try:
        yield port, received
    finally:
        controller.stop()


def link_in(message):
    """The one link of a mail, which has it in both languages."""
    chinese, english = re.findall(r"http\S+", message.get_content())
    assert chinese == english
    return english


class Page:
    def __init__(self, answer):
        self.status, self.url, self.html = answer.status_code, answer.url, lxml.html.fromstring(answer.text)
        self.text = " ".join(self.html.text_content().split())
        self.secret = "".join(self.html.xpath("//code[@class='secret']/text()"))

    def form(self, action, **entered):
        """The action and the values of the form whose action ends so, with what a person entered."""
        (form,) = (each for each in self.html.forms if each.action and each.action.endswith(action))
        assert set(entered) <= set(form.inputs.keys())
        values = {}
        for name, value in form.form_values():
            values.setdefault(name, []).append(value)
        return form.action, values | entered


class Person:
    def __init__(self, desk, name="", language="en"):
        self.http, self.language = desk.http, language
        self.session = credentials.open_session(desk.catalogue, name) if name else ""

    def open(self, address):
        return self._ask("GET", address)

    def send(self, form, files=None, **headers):
        return self._ask("POST", form[0], headers, data=form[1], files=files)

    def _ask(self, method, address, headers=(), **options):
        headers = {"Cookie": f"{COOKIE}={self.session}", "Accept-Language": self.language} | dict(headers)
        answer = self.http.request(method, address, headers=headers, **options)
        self.session = answer.cookies.get(COOKIE, self.session)
        self.http.cookies.clear()
        return self.open(answer.headers["location"]) if answer.is_redirect else Page(answer)
