"""Verifying an e-mail address and resetting a password, by one-time links."""

import logging
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from tests.accounts.support import Person, link_in, mail_server
from tests.support import cli, until
from tests.web.desk.support import PASSWORD, open_desk
from unioncat import mail
from unioncat.account import OPERATOR, Account
from unioncat.accounts import audit, credentials, links, users
from unioncat.errors import ForbiddenError, UsageError
from unioncat.messages import Message
from unioncat.store import accounts

NEW = "燈塔日誌 volume two"
NUMBERS = count()


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with mail_server() as (port, mails), open_desk(home, ["supervisor"], smtp_url=f"smtp://127.0.0.1:{port}") as desk:
        desk.mails = mails
        yield desk


@pytest.fixture
def desk(served):
    served.mails.clear()
    with served.catalogue.database.atomic() as connection:
        accounts.forget_attempts(connection, "")
    return served


def added(catalogue, by=OPERATOR):
    name = f"keeper{next(NUMBERS)}"
    return users.add(catalogue, by, Account(name, "partner", f"{name}@example.org", "燈塔"), PASSWORD)


def next_mail(desk):
    until(lambda: desk.mails, 20)
    return desk.mails.pop(0)


def key_of(link):
    return link.partition("key=")[2]


def test_an_applicant_verifies_the_address_before_submitting(desk):
    person, scanner = Person(desk), Person(desk)
    entered = {
        "name": "tamsui",
        "password": PASSWORD,
        "email": "ｔａｍｓｕｉ＠例子.example",
        "organisation": "buy at spam.example",
    }
    form = person.open("/manage/apply").form("/apply", **entered)
    page = person.send(form, Host="elsewhere.example")
    assert "Not verified" in page.text and "tamsui@例子.example" in page.text
    assert "done already" in person.send(form).text
    recipients, message = next_mail(desk)
    link = link_in(message)
    assert recipients == ["tamsui@xn--fsqu00a.example"] and link.startswith(f"{desk.address}/manage/")
    assert "驗證" in message["Subject"] and "Verify" in message["Subject"] and "spam" not in message.get_content()

    assert scanner.open(link).status == 200
    with pytest.raises(ForbiddenError, match="verify your e-mail"):
        users.require_verified(desk.catalogue, users.get(desk.catalogue, "tamsui"))
    form = scanner.open(f"{link}。").form("/verify-email")
    assert "is verified" in scanner.send(form).text and not scanner.session
    assert "done already" in scanner.send(form).text
    users.require_verified(desk.catalogue, users.get(desk.catalogue, "tamsui"))
    assert scanner.open(link).status == 400 and not desk.mails


def test_the_api_applies_verifies_and_resets(desk):
    applied = {"name": "keelung", "password": PASSWORD, "email": "k@example.org", "organisation": "基隆"}
    assert not desk.bearing("", "POST", "/apply", 201, json=applied)["email_verified"]
    desk.bearing("", "POST", "/verify-email", 204, json={"key": key_of(link_in(next_mail(desk)[1]))})
    desk.api("keelung", "POST", "/me/email/link", 400)
    desk.bearing("", "POST", "/forgot-password", 202, json={"name": " Ｋ@Example.org"})
    chosen = {"key": key_of(link_in(next_mail(desk)[1])), "password": NEW}
    desk.bearing("", "POST", "/reset-password", 204, json=chosen)
    desk.bearing("", "POST", "/reset-password", 400, json=chosen)
    assert credentials.sign_in(desk.catalogue, "", "keelung", NEW)


def test_sending_again_is_throttled_and_a_reload_sends_nothing(desk):
    person = Person(desk, added(desk.catalogue, None).name)
    for number in range(links.MOST_MAILS):
        form = person.open("/manage/me").form("/email/link")
        assert "has been sent" in person.send(form).text and "done already" in person.send(form).text
        assert len(desk.mails) == number + 1
    assert person.send(person.open("/manage/me").form("/email/link")).status == 429


def test_a_holder_corrects_the_address_which_voids_the_old_link(desk):
    account = added(desk.catalogue, None)
    links.send_verification(desk.catalogue, account, desk.address)
    old, person = link_in(next_mail(desk)[1]), Person(desk, account.name)
    page = person.send(person.open("/manage/me").form("/me/email", email="right@example.org", password="wrong"))
    assert page.status == 400
    assert "Not verified" in person.send(page.form("/me/email", password=PASSWORD)).text
    recipients, message = next_mail(desk)
    assert recipients == ["right@example.org"]
    assert (person.open(old).status, person.open(link_in(message)).status) == (400, 200)
    desk.api(account.name, "POST", "/me/email", 400, json={"email": " \0", "password": PASSWORD})


def test_staff_vouch_for_what_they_enter_or_mark(desk):
    catalogue, applicant = desk.catalogue, added(desk.catalogue, None)
    users.require_verified(catalogue, added(catalogue))
    users.require_verified(catalogue, users.add(catalogue, OPERATOR, Account("no-address", "partner"), PASSWORD))
    assert not users.change(catalogue, OPERATOR, applicant.name, email=applicant.email, note="x").email_verified
    desk.api("supervisor", "POST", f"/accounts/{applicant.name}/verify?seen=other@example.org", 409)
    assert desk.api("supervisor", "POST", f"/accounts/{applicant.name}/verify")["email_verified"]
    assert users.change(catalogue, OPERATOR, added(catalogue, None).name, email="new@example.org").email_verified


def test_a_forgotten_password_is_reset_once_and_the_key_is_written_nowhere(desk, caplog):
    caplog.set_level(logging.INFO, "uvicorn.access")
    catalogue, account, person = desk.catalogue, added(desk.catalogue), Person(desk)
    ended = [credentials.open_session(catalogue, account.name), credentials.make_token(catalogue, account, "script")]
    other = links.hand_out(catalogue, OPERATOR, account.name, "")
    form = person.open("/manage/forgot-password").form("/forgot-password", name=account.name)
    assert "on its way" in person.send(form).text and "done already" in person.send(form).text
    link = link_in(next_mail(desk)[1])
    page = person.send(person.open(link).form("/reset-password", new="short"))
    assert page.status == 400 and all(credentials.holder(catalogue, each) for each in ended)
    form = page.form("/reset-password", new=NEW)
    assert "has been changed" in person.send(form).text and "done already" in person.send(form).text
    assert not any(credentials.holder(catalogue, each) for each in ended) and not desk.mails
    assert credentials.sign_in(catalogue, "", account.name, NEW)
    assert person.open(link).status == person.open(other).status == person.open(link[:-1]).status == 400
    stored = b"".join(file.read_bytes() for file in catalogue.settings.home.glob("catalogue.db*"))
    assert "reset-password?key=***" in caplog.text and key_of(link)[:-1] not in caplog.text + stored.decode("latin-1")
    assert [each.action for each in audit.entries(catalogue, account.name)][:2] == ["account.password", "account.link"]


def test_only_a_verified_active_account_gets_a_link_and_not_many(desk):
    catalogue, good = desk.catalogue, added(desk.catalogue)
    disabled = users.change(catalogue, OPERATOR, added(catalogue).name, state="disabled")
    for name in ("nobody", "supervisor", "\0%", disabled.name, added(catalogue, None).email, *[good.name] * 5):
        links.ask_for_reset(catalogue, "here", name, "")()
    assert [recipients for recipients, _ in desk.mails] == [[good.email]] * links.MOST_MAILS
    with pytest.raises(UsageError, match="too many attempts"):
        links.ask_for_reset(catalogue, "here", "nobody", "")


def test_the_answer_is_the_same_for_anyone_and_does_not_wait_for_the_mail(desk, monkeypatch):
    answered, sent, person = threading.Event(), [], Person(desk)
    monkeypatch.setattr(mail, "send", lambda *_: sent.append(answered.wait(20)))
    forms = (
        person.open("/manage/forgot-password").form("/forgot-password", name=name)
        for name in (added(desk.catalogue).name, "nobody")
    )
    assert len({person.send(form).text for form in forms}) == 1
    answered.set()
    assert until(lambda: sent) == [True]


def test_a_link_is_good_for_its_own_purpose_only(desk):
    catalogue, account = desk.catalogue, added(desk.catalogue, None)
    links.send_verification(catalogue, account, desk.address)
    for_email, for_password = map(
        key_of, (link_in(next_mail(desk)[1]), links.hand_out(catalogue, OPERATOR, account.name, ""))
    )
    for key in (for_email, for_password):
        desk.bearing(key, "GET", "/me", 401)
    desk.bearing("", "POST", "/verify-email", 400, json={"key": for_password})
    for key in (for_email, credentials.open_session(catalogue, account.name), ""):
        desk.bearing("", "POST", "/reset-password", 400, json={"key": key, "password": NEW})
    assert not credentials.tokens(catalogue, account)


@pytest.mark.parametrize("end", ["time", "another link", "password", "address", "disabling"])
def test_what_ends_a_link(either_catalogue, monkeypatch, end):
    catalogue, name = either_catalogue, added(either_catalogue).name
    monkeypatch.setattr(links, "LASTS", timedelta(hours=end != "time"))
    key = key_of(links.hand_out(catalogue, OPERATOR, name, ""))
    match end:
        case "another link":
            links.hand_out(catalogue, OPERATOR, name, "")
        case "password":
            users.reset_password(catalogue, OPERATOR, name)
        case "address":
            users.change(catalogue, OPERATOR, name, email="other@example.org")
        case "disabling":
            for state in ("disabled", "active"):
                users.change(catalogue, OPERATOR, name, state=state)
    with pytest.raises(UsageError, match="has expired"):
        links.reset_password(catalogue, key, NEW)


def test_of_two_people_with_one_link_only_one_sets_the_password(desk):
    key = key_of(links.hand_out(desk.catalogue, OPERATOR, added(desk.catalogue).name, ""))
    with ThreadPoolExecutor(4) as pool:
        tries = [pool.submit(links.reset_password, desk.catalogue, key, NEW) for _ in range(4)]
    assert sum(each.exception() is None for each in tries) == 1


def test_the_command_line_hands_out_a_link(desk):
    name = added(desk.catalogue).name
    link = cli(desk.catalogue.settings.home, "user", "link", name, env={"UNIONCAT_PUBLIC_URL": desk.address}).stdout
    assert Person(desk).open(link.strip()).form("/reset-password")[1]["name"] == [name]


@pytest.mark.parametrize(
    "address",
    ["a@example.org, b@example.org", "a,b@example.org", "a@example.org\r\nBcc: b@example.org", "x<a@example.org>",
     "=?utf-8?q?b=40example.org=2C?=@example.org", "group:a@example.org;", "b%example.net@example.org", "a@example"],
)  # fmt: skip
def test_an_address_is_one_address(desk, address):
    with pytest.raises(UsageError, match="not an e-mail address"):
        users.checked(desk.catalogue, Account("a", "partner", address))
    assert not mail.send(desk.catalogue.settings, address, Message("Title"), Message("Title")) and not desk.mails


def test_a_subject_adds_no_header_and_a_fault_is_only_logged(desk, caplog):
    text = Message("{text}", text="a\r\nBcc: b@example.org\u2028=?utf-8?q?=0D=0ACc:_c@example.org?=\ud800")
    assert mail.send(desk.catalogue.settings, "a@example.org", text, text)
    recipients, message = next_mail(desk)
    assert recipients == ["a@example.org"] and not message["Bcc"] and not message["Cc"]
    assert not mail.send(replace(desk.catalogue.settings, smtp_url="smtp://"), "a@example.org", text, text)
    assert "could not be sent" in caplog.text
