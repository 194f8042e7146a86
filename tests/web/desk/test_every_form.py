"""Every form in the route table, sent as its page gives it: stale, with a lapsed sign-in, and several times at once.

A route that takes a form and has no case in form_cases.py or a cases_*.py fails.
"""

import copy
import re
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import pytest
import sqlalchemy as sa
from fastapi.routing import iter_route_contexts

from tests.accounts.support import Person, mail_server
from tests.harvester.partner import Partner, serve
from tests.support import add_and_harvest
from tests.web.desk.form_cases import TYPED, Case, World, first_form
from tests.web.desk.support import LOOPBACK, PASSWORD, in_this_process, open_desk
from unioncat import server
from unioncat.accounts import credentials, throttle
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import scratch
from unioncat.jobs import runner, supervision
from unioncat.jobs.job import perform
from unioncat.manage import (
    previews,
)
from unioncat.settings import Settings
from unioncat.store import schema

_MODULES = ["form_cases", *(file.stem for file in Path(__file__).parent.glob("cases_*.py"))]
CASES = {route: case for name in _MODULES for route, case in import_module(f"tests.web.desk.{name}").CASES.items()}

# These keep nothing on the server but a session, or a reader's marks in a cookie, or they are protocols.
NOT_DECISIONS = {"/manage/sources/{name}/form", "/manage/sign-in", "/manage/sign-out", "/marked", "/oai", "/sru"}
NOT_DECISIONS |= {"/manage/sources/{name}/images"}  # a script sends it, and it changes no record


def form_routes():
    with scratch(Settings(None)) as catalogue:
        every = list(iter_route_contexts(server.create_app(catalogue).routes))
    return sorted({r.path for r in every if "POST" in (r.methods or ()) and "/api/" not in r.path} - NOT_DECISIONS)


ROUTES = form_routes()


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """Runs and previews stay in this process, and nobody is throttled."""
    with pytest.MonkeyPatch.context() as patch, mail_server() as (port, _), serve(partner := Partner(count=2)):
        patch.setattr(previews, "run", in_this_process)
        patch.setattr(supervision, "_perform", lambda catalogue, job, *_: perform(catalogue, job))
        patch.setattr(runner, "start", perform)
        patch.setattr(throttle, "attempt", lambda *_: None)
        settings = {"smtp_url": f"smtp://127.0.0.1:{port}", "allowed_networks": LOOPBACK}
        with open_desk(tmp_path_factory.mktemp("home"), [], **settings) as opened:
            opened.partner = partner
            yield opened


def opened(desk, route):
    world = World(desk)
    case = CASES[route.removeprefix("/manage")](world)
    action, values = first_form(world.person.open(case.page) if isinstance(case.page, str) else case.page, case)
    assert re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", route), action)
    return world, case, (action, values)


def stored(catalogue):
    """All that a form can change, by table."""
    tables = schema.audit, schema.accounts, schema.mapping_versions, schema.problem_reports, schema.takedowns
    queries = {each.name: sa.select(each) for each in tables} | {
        "sources": sa.select(schema.sources.c["name", "title", "state", "location", "paused"]),
        "revisions": sa.select(schema.revisions.c.n),
        "runs": sa.select(schema.runs.c.id),
        "credentials": sa.select(schema.credentials).where(schema.credentials.c.kind != "session"),
    }
    with catalogue.database.read() as connection:
        return {name: set(map(repr, connection.execute(query))) for name, query in queries.items()}


@pytest.mark.parametrize("route", ROUTES)
def test_a_form_acts_once_however_often_it_is_sent_and_outlasts_its_session(desk, route):
    world, case, form = opened(desk, route)
    before = stored(desk.catalogue)
    is_signed_in = "csrf" in form[1]
    if is_signed_in and not {"password", "old"} & case.entered.keys():  # a password is never given back
        credentials.sign_out(desk.catalogue, world.person.session)
        lapsed = world.person.send(form, case.files)
        assert lapsed.status == 401 and stored(desk.catalogue) == before
        form = lapsed.form(form[0], sign_in_name=world.me.name, sign_in_password=PASSWORD)
        assert all(form[1][name] == [text] for name, text in case.entered.items())

    with ThreadPoolExecutor(3) as pool:
        pages = list(
            pool.map(lambda person: person.send(form, case.files), [copy.copy(world.person) for _ in range(3)])
        )
    once = stored(desk.catalogue)
    pages.append(world.person.send(form, case.files))

    assert {page.status for page in pages} <= ({200, 401} if "old" in case.entered else {200}), pages[0].text
    assert stored(desk.catalogue) == once and (once != before) == case.acts
    added = {name: len(once[name] - before[name]) for name in once}
    assert added.pop("audit") == case.entries * case.acts and max(added.values()) <= 1


@pytest.mark.parametrize("route", ROUTES)
def test_a_form_whose_page_is_out_of_date_is_refused_and_keeps_the_input(desk, route):
    world, case, form = opened(desk, route)
    assert ("shown" in form[1]) == bool(case.meanwhile) or route.endswith("/check")
    if case.meanwhile:
        case.meanwhile()
        before = stored(desk.catalogue)
        refused = world.person.send(form)
        assert refused.status == 409 and re.search("has changed\\.|has changed;| was .*, and is now ", refused.text)
        assert stored(desk.catalogue) == before
        kept = [text for each in refused.html.forms for _, text in each.form_values()]
        assert all(
            any(text in each for each in kept) for text in case.entered.values() if text != PASSWORD
        ) or route.endswith("/close")


def test_an_old_settings_form_does_not_clear_another_persons_set(desk):
    world = World(desk)
    add_and_harvest(desk.catalogue, world.name, desk.partner.url)
    form = world.person.open(f"{world.here}/settings").form("/settings", title="潮汐表")
    sources.edit(desk.catalogue, world.name, set_spec="maps\nletters", schedule="30 4 * * 5")
    refused = world.person.send(form)
    assert "Sets was (none), and is now maps, letters" in refused.text
    assert "How often was Every day, and is now Every week" in refused.text
    world.person.send(refused.form("/settings"))
    assert (world.source.title, world.source.sets, world.source.schedule) == (
        "潮汐表",
        ["maps", "letters"],
        "30 4 * * 5",
    )


def test_a_form_from_before_another_sign_in_is_given_back_and_not_acted_on(desk):
    world = World(desk)
    form = world.person.open("/manage/me").form("/tokens", label=TYPED)
    anew = Person(desk, world.me.name)
    again = anew.send(form)
    assert again.status == 403 and credentials.tokens(desk.catalogue, world.me) == []
    assert anew.send(again.form("/tokens")).secret
    assert [each.label for each in credentials.tokens(desk.catalogue, world.me)] == [TYPED]


def test_a_wrong_password_keeps_a_large_form_and_is_not_given_back(desk):
    world, text = World(desk), "extends: oai-dc\n" + "# 說明\n" * 20_000
    form = first_form(world.person.open(f"{world.harvested()}/mapping"), Case("", "/effect", {"text": text}))
    stranger = Person(desk)
    wrong = stranger.send(
        stranger.send(form).form("/effect", sign_in_name=world.me.name, sign_in_password="guess 1234")
    )
    assert wrong.status == 401 and "the password is wrong" in wrong.text
    assert wrong.form("/effect")[1]["text"] == [text] and "guess 1234" not in str(wrong.form("/effect"))
