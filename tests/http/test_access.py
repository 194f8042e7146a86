"""Every route of the desk and its API, tried by everyone. A route that is not in the table below fails."""

import re
from types import SimpleNamespace

import pytest
from fastapi.routing import iter_route_contexts

from tests.support import add_and_harvest
from tests.web.desk.support import ROLES, open_desk
from unioncat import server
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import scratch
from unioncat.http.access import API, COOKIE, DESK, csrf_token
from unioncat.settings import Settings

SUPERVISORS = {"supervisor"}
MANAGERS = SUPERVISORS | {"manager"}
OWNERS = MANAGERS | {"partner"}
READERS = OWNERS | {"proofreader"}
REGISTRANTS = OWNERS | {"other-partner"}
SIGNED_IN = set(ROLES)
ANYONE = SIGNED_IN | {"stranger"}

# Stated apart from the routes' own dependencies, so that a wrong one shows. Paths are without their prefix.
WHO_MAY = {
    r"\w+ /(sign-in|apply|forgot-password|reset-password|verify-email)": ANYONE,
    r"GET /(|sources|duplicates|why|print.css)|POST /sign-out|\w+ /me(/.*)?": SIGNED_IN,
    r"\w+ /regist(er|ration)(/\w+)?|POST /sources|GET /(mappings|checks|takedowns|problems).*": REGISTRANTS,
    r"GET /sources/{name}(/held|/report.*|/runs/.*|/history|/blank)?": READERS,
    r"\w+ /sources/{name}/history/discard": SUPERVISORS,
    r"(PATCH|DELETE) /sources/{name}": OWNERS,
    r"\w+ /sources/{name}/(settings.*|problems/.*|files|remove|resubmit|harvest|check|preview|mapping.*)": OWNERS,
    r"POST /sources/{name}/(decision|release|undo|resume)|\w+ /(authorit.*|audit|.*/withhold|takedowns/.*)": MANAGERS,
    r"\w+ /accounts.*": SUPERVISORS,
}
VALUES = {"name": "harbour", "account": "other-proofreader", "mapping": "oai-dc", "id": "0", "run": "1"}
SECRET = "未公開的題名"


def route_table():
    with scratch(Settings(None)) as catalogue:
        every = list(iter_route_contexts(server.create_app(catalogue).routes))
    return sorted((r.path, method) for r in every if r.path.startswith((API, DESK)) for method in r.methods)


ROUTES = route_table()


def allowed(path, method):
    route = f"{method} {path.removeprefix(API).removeprefix(DESK)}"
    (who,) = (who for pattern, who in WHO_MAY.items() if re.fullmatch(pattern, route))
    return who


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("home")) as opened:
        (opened.catalogue.settings.home / "items.csv").write_text(f"identifier,title\n1,{SECRET}\n", "utf-8")
        yield opened


def ask(desk, who, path, method, *, csrf=True):
    catalogue = desk.catalogue
    if not catalogue.sources():  # as it is at first, and after each removal
        add_and_harvest(catalogue, "harbour", catalogue.settings.home / "items.csv", title=SECRET)
        users.change(catalogue, OPERATOR, "proofreader", sources=["harbour"])
    sources.edit(catalogue, "harbour", state="pending", owner="partner", title=SECRET)  # an empty form clears them
    headers = {}
    if who != "stranger":
        secret = credentials.open_session(catalogue, who)
        headers = {"Cookie": f"{COOKIE}={secret}"}
        if csrf:
            headers["X-CSRF-Token"] = csrf_token(SimpleNamespace(state=None, headers={}, cookies={COOKIE: secret}))
    desk.http.cookies.clear()
    return desk.http.request(method, path.format(**VALUES), headers=headers)


def test_the_table_has_the_pages_the_api_and_the_reports():
    paths = {path for path, _ in ROUTES}
    assert {f"{API}/sources", f"{DESK}/", f"{API}/sources/{{name}}/report", f"{DESK}/sources/{{name}}/report"} <= paths


@pytest.mark.parametrize(("path", "method"), ROUTES)
def test_a_route_admits_only_those_who_may(desk, path, method):
    may = allowed(path, method)
    for who in sorted(ANYONE):
        answer = ask(desk, who, path, method)
        status, sent_to = answer.status_code, answer.headers.get("location", "")
        assert answer.headers["cache-control"] == "no-store"
        if who in may:  # the request has no body, so it may well be a bad one
            expected = {401, 429} if path.endswith("sign-in") else {404} if "{id}" in path or "{run}" in path else set()
            assert status in {200, 202, 204, 303, 400} | expected, (who, answer.text)
            assert "sign-in" not in sent_to or path.endswith("sign-out"), who
        elif who == "stranger":
            assert status == 401 if path.startswith(API) else (status, sent_to[:15]) == (303, "/manage/sign-in")
        else:
            assert status == (404 if "{name}" in path and who not in READERS else 403), who
        assert who in READERS or SECRET not in answer.text, who


@pytest.mark.parametrize(("path", "method"), [route for route in ROUTES if route[1] != "GET"])
def test_a_cookie_alone_changes_nothing(desk, path, method):
    if allowed(path, method) != ANYONE:
        assert ask(desk, "supervisor", path, method, csrf=False).status_code == 403
    for headers in ({"Origin": "https://elsewhere.example"}, {"Sec-Fetch-Site": "cross-site"}):
        assert desk.http.request(method, path.format(**VALUES), headers=headers).status_code == 403
