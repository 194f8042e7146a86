"""For each form in the route table: how to reach its page, what to enter, and what makes the page stale."""

import io
from dataclasses import dataclass, field
from itertools import count

from tests.accounts.support import Person
from tests.support import add_and_harvest, harvest, remap
from tests.web.desk.support import PASSWORD
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, links, users
from unioncat.catalogue import authorities, reading, sources
from unioncat.manage import (
    authority_actions,
    problem_reports,
    registration,
    replacing,
    source_actions,
    takedown_actions,
    uploads,
)
from unioncat.source import MappingVersion

NUMBERS = count()
TYPED = "輸入的文字 <b>"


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
