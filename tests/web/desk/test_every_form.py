"""Every form in the route table, sent as its page gives it: stale, with a lapsed sign-in, and several times at once.

A route that takes a form and has no case below fails.
"""

import copy
import io
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count

import pytest
import sqlalchemy as sa
from fastapi.routing import iter_route_contexts

from tests.accounts.support import Person, mail_server
from tests.harvester.partner import Partner, serve
from tests.support import add_and_harvest, harvest, remap
from tests.web.desk.support import LOOPBACK, PASSWORD, in_this_process, open_desk
from unioncat import server
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, links, throttle, users
from unioncat.catalogue import authorities, reading, sources
from unioncat.catalogue.catalogue import scratch
from unioncat.jobs import runner, supervision
from unioncat.jobs.job import perform
from unioncat.manage import (
    authority_actions,
    previews,
    problem_reports,
    registration,
    replacing,
    source_actions,
    takedown_actions,
    uploads,
)
from unioncat.settings import Settings
from unioncat.source import MappingVersion
from unioncat.store import schema

NUMBERS = count()
TYPED = "輸入的文字 <b>"
# These keep nothing on the server but a session, or a reader's marks in a cookie, or they are protocols.
NOT_DECISIONS = {"/manage/sign-in", "/manage/sign-out", "/marked", "/oai", "/sru"}


def table(rows):
    return ("identifier,title\n" + "".join(f"T{n},潮汐表第{n}冊\n" for n in range(rows))).encode()


@dataclass
class Case:
    page: object  # its address, or the page itself
    action: str  # the end of the form's
    entered: dict = field(default_factory=dict)
    pressed: dict = field(default_factory=dict)  # the button, and the action that it has of its own
    meanwhile: object = None  # changes what the page showed
    files: dict = None
    entries: int = 1  # that it writes in the audit log
    acts: bool = True


class World:
    """A supervisor of their own, and names that no other case uses."""

    def __init__(self, desk):
        self.desk, self.catalogue, self.name = desk, desk.catalogue, f"n{next(NUMBERS)}"
        self.me = users.add(desk.catalogue, OPERATOR, Account(f"s{self.name}", "supervisor"), PASSWORD)
        self.person, self.here = Person(desk, self.me.name), f"/manage/sources/{self.name}"
        self.file = desk.catalogue.settings.home / f"{self.name}.csv"

    @property
    def source(self):
        return self.catalogue.source(self.name)

    def harvested(self, *sizes):
        for size in sizes or [3]:
            self.file.write_bytes(table(size))
            if self.name in [each.name for each in self.catalogue.sources()]:
                harvest(self.catalogue, self.name)
            else:
                add_and_harvest(self.catalogue, self.name, self.file)
        return self.here

    def staged(self, by=OPERATOR):
        return uploads.stage(self.catalogue, by, [("清冊.csv", io.BytesIO(table(3)))])

    def uploaded(self, state="pending"):
        proposal = registration.proposal(self.catalogue, OPERATOR, "", self.staged())
        registration.register(self.catalogue, OPERATOR, proposal, self.name, "extends: oai-dc")
        sources.edit(self.catalogue, self.name, state=state)
        return self.here

    def swap_files(self):
        replacing.replace_files(self.catalogue, OPERATOR, self.source, self.staged())

    def retitle(self):
        sources.edit(self.catalogue, self.name, title="別人改的")

    def change_mapping(self):
        remap(self.catalogue, self.name, MappingVersion("m.yaml", "extends: oai-dc\ncommon: {rights: CC0}"))

    def account(self):
        users.add(self.catalogue, None, Account(self.name, "partner", f"{self.name}@example.org"), PASSWORD)
        return f"/manage/accounts/{self.name}"

    def edit_account(self):
        users.change(self.catalogue, OPERATOR, self.name, organisation="別人改的")

    def edit_own_email(self):
        users.change(self.catalogue, OPERATOR, self.me.name, email="other@example.org")

    def link(self, kind):
        self.account()
        return links._make(self.catalogue, users.get(self.catalogue, self.name), kind, credentials.SESSION, "")

    def second_step(self):
        return self.person.open(f"/manage/register?upload={self.staged(self.me)}")

    def third_step(self):
        return self.person.send(self.second_step().form("/preview", title="潮汐表"))

    def editor(self, action, **more):
        entered = {"text": f"extends: oai-dc\ncommon: {{rights: {TYPED}}}"}
        return Case(f"{self.harvested()}/mapping", "/effect", entered, {"action": action}, self.change_mapping, **more)


def unverified(w):
    w.account()
    w.me, w.person = users.get(w.catalogue, w.name), Person(w.desk, w.name)
    return Case("/manage/me", "/email/link", entries=0)


def token(w):
    credentials.make_token(w.catalogue, w.me, "old")
    return Case("/manage/me", "/revoke")


def endpoint_page(w):
    add_and_harvest(w.catalogue, w.name, w.desk.partner.url)
    return Case(w.here, "/harvest", pressed={"action": f"{w.here}/check"}, acts=False)


def probed(w):
    page = w.person.send(w.person.open("/manage/register").form("/probe", location=w.desk.partner.url))
    return Case(page, "/check", acts=False)


def submission(w):
    page = w.third_step()
    return Case(
        page, "/preview", {"name": w.name}, {"previewed": page.html.xpath("//button[@name='previewed']/@value")}
    )


def effect(w):
    case = w.editor(f"{w.here}/mapping/effect")
    page = w.person.send(first_form(w.person.open(case.page), case))
    return Case(page, "/apply", meanwhile=w.change_mapping)


def paused(w):
    w.harvested(3, 4)
    source_actions.undo(w.catalogue, OPERATOR, w.source)

    def again():
        source_actions.resume(w.catalogue, OPERATOR, w.source)
        w.harvested(5)
        source_actions.undo(w.catalogue, OPERATOR, w.source)

    return Case(w.here, "/resume", meanwhile=again)


def taken_down(w):
    w.harvested()
    first = takedown_actions.withhold_records(w.catalogue, OPERATOR, [f"{w.name}.T0"], "家屬要求")

    def another_in_its_place():
        takedown_actions.undo(w.catalogue, OPERATOR, first)
        assert takedown_actions.withhold_records(w.catalogue, OPERATOR, [f"{w.name}.T1"], "侵權")[0].id == first[0].id

    return Case("/manage/takedowns", f"/{first[0].id}/undo", meanwhile=another_in_its_place)


def reported(w):
    w.harvested()
    problem_reports.send(w.catalogue, "", reading.record(w.catalogue, f"{w.name}.T0"), "mistake", "錯字", "")
    report = problem_reports.page(w.catalogue, OPERATOR)[0]
    return Case(
        "/manage/problems",
        f"/{report.id}/close",
        {"note": TYPED},
        meanwhile=lambda: problem_reports.close(w.catalogue, OPERATOR, report, ""),
    )


def record_form(w):
    def retitle():
        w.file.write_bytes(table(3).replace(b"T0,", b"T0,New "))
        harvest(w.catalogue, w.name)

    w.harvested()
    return Case(f"/manage/records/{w.name}.T0/withhold", "/withhold", {"reason": TYPED}, meanwhile=retitle)


def problem_form(w):
    w.harvested()
    return Case(f"/records/{w.name}.T0/problem", "/problem", {"text": TYPED}, entries=0)


def replacement(w):
    address = f"{w.uploaded()}/settings/replace?upload={w.staged(w.me)}"
    return Case(address, "/replace", meanwhile=w.change_mapping)


def declined(w):
    w.uploaded("declined")
    w.me = users.add(w.catalogue, OPERATOR, Account(w.name, "partner"), PASSWORD)
    w.person = Person(w.desk, w.name)
    sources.edit(w.catalogue, w.name, owner=w.name)
    return Case(w.here, "/resubmit", meanwhile=lambda: sources.edit(w.catalogue, w.name, note="另一個理由"))


def authority_file(w):
    def upload(place):
        authority_actions.import_upload(
            w.catalogue, OPERATOR, (f"{w.name}.csv", io.BytesIO(f"地名\n{place}\n".encode()))
        )

    upload(w.name)
    file = next(each for each in authorities.list_files(w.catalogue) if each.name == f"{w.name}.csv")
    return Case("/manage/authorities", f"/{file.id}/remove", meanwhile=lambda: upload("淡水"))


CSV = {"files": ("清冊.csv", table(4))}
CASES = {
    "/apply": lambda w: Case(
        "/manage/apply",
        "/apply",
        {"name": w.name, "password": PASSWORD, "email": "a@example.org", "organisation": TYPED},
    ),
    "/forgot-password": lambda w: Case("/manage/forgot-password", "password", {"name": w.name}, acts=False),
    "/reset-password": lambda w: Case(w.link(links.PASSWORD), "password", {"new": PASSWORD + "!"}),
    "/verify-email": lambda w: Case(w.link(links.EMAIL), "email"),
    "/me/password": lambda w: Case("/manage/me", "/password", {"old": PASSWORD, "new": PASSWORD + "!"}),
    "/me/email": lambda w: Case(
        "/manage/me", "/email", {"email": "new@example.org", "password": PASSWORD}, {}, w.edit_own_email
    ),
    "/me/email/link": unverified,
    "/me/tokens": lambda w: Case("/manage/me", "/tokens", {"label": TYPED}),
    "/me/tokens/{id}/revoke": token,
    "/accounts": lambda w: Case("/manage/accounts", "/accounts", {"name": w.name, "organisation": TYPED}),
    "/accounts/{account}": lambda w: Case(w.account(), w.name, {"note": TYPED}, meanwhile=w.edit_account),
    "/accounts/{account}/password": lambda w: Case(w.account(), "/password", meanwhile=w.edit_account),
    "/accounts/{account}/link": lambda w: Case(w.account(), "/link", meanwhile=w.edit_account),
    "/accounts/{account}/verify": lambda w: Case(w.account(), "/verify", meanwhile=w.edit_account),
    "/authorities": lambda w: Case(
        "/manage/authorities",
        "/authorities",
        files={"file": (f"{w.name}.csv", f"kind,name\nplace,{w.name}\n".encode())},
    ),
    "/authorities/{id}/remove": authority_file,
    "/register/probe": lambda w: Case("/manage/register", "/probe", {"location": w.desk.partner.url}, acts=False),
    "/register/files": lambda w: Case("/manage/register", "/files", files=CSV, acts=False),
    "/register/check": probed,
    "/register/back": lambda w: Case(
        w.second_step(), "/preview", {"title": TYPED}, {"action": "/manage/register/back"}, acts=False
    ),
    "/register/preview": submission,
    "/sources/{name}/check": endpoint_page,
    "/sources/{name}/mapping/preview": lambda w: w.editor(f"{w.here}/mapping/preview", acts=False),
    "/sources/{name}/mapping/effect": lambda w: w.editor(f"{w.here}/mapping/effect", acts=False),
    "/sources/{name}/mapping/apply": effect,
    "/sources/{name}/settings": lambda w: Case(
        f"{w.harvested()}/settings", "/settings", {"title": TYPED}, {}, w.retitle
    ),
    "/sources/{name}/files": lambda w: Case(f"{w.uploaded()}/settings", "/files", files=CSV, acts=False),
    "/sources/{name}/settings/replace": replacement,
    "/sources/{name}/remove": lambda w: Case(
        f"{w.harvested()}/settings", "/remove", {"confirm": w.name}, meanwhile=lambda: w.harvested(4)
    ),
    "/sources/{name}/harvest": lambda w: Case(w.harvested(), "/harvest"),
    "/sources/{name}/decision": lambda w: Case(
        w.uploaded(), "/decision", {"note": TYPED}, {"approve": "true"}, w.swap_files
    ),
    "/sources/{name}/resubmit": declined,
    "/sources/{name}/release": lambda w: Case(
        w.harvested(20, 5), "/release", {}, {"discard": "false"}, lambda: w.harvested(4)
    ),
    "/sources/{name}/undo": lambda w: Case(w.harvested(3, 4), "/undo", meanwhile=lambda: w.harvested(5)),
    "/sources/{name}/resume": paused,
    "/sources/{name}/withhold": lambda w: Case(
        f"{w.harvested()}/withhold", "/withhold", {"reason": TYPED}, {}, w.retitle
    ),
    "/sources/{name}/problems/{id}/close": reported,
    "/records/{id}/withhold": record_form,
    "/takedowns/{id}/undo": taken_down,
    "/records/{id}/problem": problem_form,
}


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


def first_form(page, case):
    form = next(each for each in page.html.forms if (each.action or "").endswith(case.action))
    assert set(case.entered) <= set(form.inputs.keys())
    pressed = dict(case.pressed)
    return pressed.pop("action", form.action), values_of(form) | case.entered | pressed


def values_of(form):
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return values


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
