"""The forms about accounts, sent as their pages give them, on a catalogue that sends no mail."""

from itertools import count

import pytest

from tests.accounts.support import Person
from tests.support import add_and_harvest
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.account import OPERATOR, Account
from unioncat.accounts import audit, credentials, users
from unioncat.store import accounts

NUMBERS = count()


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with open_desk(home, ["supervisor", "partner"]) as opened:
        (home / "items.csv").write_text("identifier,title\n1,潮汐表\n", "utf-8")
        for name in ("maps", "tides"):
            add_and_harvest(opened.catalogue, name, home / "items.csv")
        yield opened


@pytest.fixture
def name(desk):
    account = Account(f"reader{next(NUMBERS)}", "proofreader", "r@example.org", "燈塔", sources=["maps"])
    return users.add(desk.catalogue, None, account, PASSWORD).name


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"state": "disabled"}, "狀態原為「啟用」，現為「停用」"),
        ({"role": "manager"}, "原為「校對人員」，現為「資料管理員」"),
        ({"email": "new@example.org"}, "原為「r@example.org」，現為「new@example.org」"),
        ({"organisation": ""}, "原為「燈塔」"),
        ({"sources": ["maps", "tides"]}, "原為「maps」，現為「maps、tides」"),
    ],
)
def test_a_stale_form_is_refused_and_sent_again_keeps_both_changes(desk, name, change, said):
    person = Person(desk, "supervisor", "zh-Hant")
    form = person.open(f"/manage/accounts/{name}").form(name, note="已電話確認")
    theirs = users.change(desk.catalogue, OPERATOR, name, **change)
    refused = person.send(form)
    assert refused.status == 409 and said in refused.text
    assert users.get(desk.catalogue, name).note == ""
    assert person.send(refused.form(name)).status == 200
    now = users.get(desk.catalogue, name)
    assert now.note == "已電話確認" and all(getattr(now, key) == getattr(theirs, key) for key in change)


@pytest.mark.parametrize("button", ["/password", "/link", "/verify"])
def test_a_stale_button_does_nothing_and_spoils_no_other_form(desk, name, button):
    person = Person(desk, "supervisor")
    form = person.open(f"/manage/accounts/{name}").form(button)
    users.change(desk.catalogue, OPERATOR, name, note="has left")
    refused = person.send(form)
    assert refused.status == 409 and "has left" in refused.text and not refused.secret
    assert audit.entries(desk.catalogue, name)[0].action == "account.change"
    assert refused.form(name)[1]["sources"] == ["maps"]
    assert person.send(refused.form(button)).status == 200


@pytest.mark.parametrize(
    ("page", "action", "entered"),
    [
        ("/me", "/tokens", {"label": "script"}),
        ("/accounts", "/accounts", {"name": "once"}),
        ("/accounts/partner", "/password", {}),
        ("/accounts/partner", "/link", {}),
    ],
)
def test_a_reload_makes_no_second_secret(desk, page, action, entered):
    person = Person(desk, "supervisor")
    form = person.open(f"/manage{page}").form(action, **entered)
    assert person.send(form).secret
    logged = audit.entries(desk.catalogue)
    again = person.send(form)
    assert "done already" in again.text and not again.secret and audit.entries(desk.catalogue) == logged


@pytest.mark.parametrize(
    ("page", "action", "entered"),
    [
        ("/apply", "/apply", {"name": "partner", "email": "a@example.org", "organisation": "燈塔"}),
        ("/accounts", "/accounts", {"name": "partner", "role": "manager", "organisation": "燈塔"}),
        ("/accounts/{}", "{}", {"email": "a,b@example.org", "state": "disabled", "sources": "tides"}),
        ("/me", "/tokens", {"label": " ", "days": "30"}),
        ("/me", "/me/email", {"email": "new@example.org"}),
    ],
)
def test_a_refused_form_keeps_what_was_entered(desk, name, page, action, entered):
    person, action = Person(desk, "supervisor"), action.format(name)
    refused = person.send(person.open(f"/manage{page}".format(name)).form(action, **entered))
    kept = refused.form(action)[1]
    assert refused.status == 400 and {key: kept[key] for key in entered} == {k: [v] for k, v in entered.items()}


def test_without_mail_a_supervisor_hands_out_the_link(desk, name):
    holder, supervisor = Person(desk), Person(desk, "supervisor")
    users.require_verified(desk.catalogue, users.get(desk.catalogue, name))
    assert "Ask a supervisor" in holder.open("/manage/forgot-password").text
    desk.bearing("", "POST", "/forgot-password", 400, json={"name": name})
    link = supervisor.send(supervisor.open(f"/manage/accounts/{name}").form("/link")).secret
    assert credentials.sign_in(desk.catalogue, "", name, PASSWORD)
    holder.send(holder.open(link).form("/reset-password", new="a longer phrase"))
    assert credentials.sign_in(desk.catalogue, "", name, "a longer phrase")
    assert holder.open(desk.api("supervisor", "POST", f"/accounts/{name}/link")["link"]).status == 200


def test_an_address_that_an_earlier_release_took_does_not_block_disabling(desk, name):
    with desk.catalogue.database.atomic() as connection:
        accounts.update(connection, name, email="a,b@example.org")
    assert users.change(desk.catalogue, OPERATOR, name, state="disabled").state == "disabled"
    desk.api("supervisor", "POST", f"/accounts/{name}/link", 400)
