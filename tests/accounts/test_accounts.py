"""Signing in, tokens, throttling, bounded bodies and the audit log."""

from datetime import timedelta

import pytest

from tests.support import cli
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.accounts import audit, credentials, throttle, users
from unioncat.errors import SignInError


@pytest.fixture
def desk(tmp_path):
    with open_desk(tmp_path, ["supervisor", "partner"], upload_megabytes=5) as opened:
        yield opened


def sign_in(desk, name="partner", password=PASSWORD, status=200):
    return desk.bearing("", "POST", "/sign-in", status, json={"name": name, "password": password})


def application(name):
    return {"name": name, "password": PASSWORD, "email": "a@example.org", "organisation": "港務文獻館"}


def test_no_secret_is_stored_as_given(desk, tmp_path):
    session = sign_in(desk, " Partner ")["token"]
    token = desk.bearing(session, "POST", "/me/tokens", 201, json={"label": "script"})["token"]
    stored = b"".join(file.read_bytes() for file in tmp_path.glob("catalogue.db*"))
    assert b"$argon2id$" in stored
    assert not any(secret.encode() in stored for secret in (PASSWORD, session, token))


def test_a_session_ends_on_signing_out_and_with_time(desk, monkeypatch):
    session = sign_in(desk)["token"]
    desk.bearing(session, "POST", "/sign-out", 204)
    desk.bearing(session, "GET", "/me", 401)
    monkeypatch.setattr(credentials, "SESSION", timedelta(0))
    desk.bearing(sign_in(desk)["token"], "GET", "/me", 401)


def test_only_its_holder_revokes_a_token(desk):
    token = desk.api("partner", "POST", "/me/tokens", 201, json={"label": "script", "days": 1})["token"]
    (listed,) = desk.bearing(token, "GET", "/me/tokens")
    desk.api("supervisor", "DELETE", f"/me/tokens/{listed['id']}", 404)
    desk.api("partner", "DELETE", f"/me/tokens/{listed['id']}", 204)
    desk.bearing(token, "GET", "/me", 401)


def test_a_new_password_ends_sessions_and_tokens(desk):
    token = desk.api("partner", "POST", "/me/tokens", 201, json={"label": "script"})["token"]
    desk.api("partner", "POST", "/me/password", 400, json={"old": "not the one", "new": "a longer phrase"})
    desk.api("partner", "POST", "/me/password", 400, json={"old": PASSWORD, "new": "short"})
    fresh = desk.api("partner", "POST", "/me/password", json={"old": PASSWORD, "new": "a longer phrase"})["token"]
    desk.api("partner", "GET", "/me", 401)
    desk.bearing(token, "GET", "/me", 401)
    assert desk.bearing(fresh, "GET", "/me")["name"] == "partner"


def test_a_disabled_account_is_shut_out_and_the_log_says_who_did_it(desk):
    desk.api("partner", "GET", "/me")
    desk.api("supervisor", "PATCH", "/accounts/partner", json={"state": "disabled"})
    desk.api("partner", "GET", "/me", 401)
    assert sign_in(desk, status=401) == sign_in(desk, "nobody", status=401)
    entry = desk.api("supervisor", "GET", "/audit?about=partner")[0]
    assert (entry["account"], entry["detail"]) == ("supervisor", "state: active → disabled")


@pytest.mark.parametrize("change", [{"state": "disabled"}, {"role": "manager"}])
def test_the_last_supervisor_stays(desk, change):
    desk.api("supervisor", "PATCH", "/accounts/supervisor", 400, json=change)
    assert desk.api("supervisor", "GET", "/me")["role"] == "supervisor"


def test_guessing_is_throttled_without_locking_the_holder_out(desk, monkeypatch):
    for _ in range(credentials.MOST_FAILURES):
        sign_in(desk, password="not the one", status=401)
    sign_in(desk, status=429)
    assert credentials.sign_in(desk.catalogue, "another place", "partner", PASSWORD)
    monkeypatch.setattr(throttle, "WINDOW", timedelta(0))
    sign_in(desk)


def test_one_ipv6_network_counts_as_one_place():
    assert (
        throttle.network_of("2001:db8::1") == throttle.network_of("2001:db8::2") != throttle.network_of("2001:db9::1")
    )
    assert throttle.network_of("::ffff:192.0.2.1") == throttle.network_of("192.0.2.1")


def test_applications_make_partners_only_and_are_throttled(desk):
    desk.bearing("", "POST", "/apply", 400, json=application("new") | {"role": "supervisor"})
    for name in ("partner", "two words", "nul\0"):
        desk.bearing("", "POST", "/apply", 400, json=application(name))
    for name in ("first", "second"):
        assert desk.bearing("", "POST", "/apply", 201, json=application(name))["role"] == "partner"
    desk.bearing("", "POST", "/apply", 429, json=application("third"))


def test_an_operator_can_close_applications_and_https_makes_the_cookie_secure(tmp_path):
    with open_desk(tmp_path, ["partner"], sign_up=False, public_url="https://catalogue.example") as desk:
        desk.bearing("", "POST", "/apply", 403, json=application("new"))
        cookie = desk.http.post("/manage/sign-in", data={"name": "partner", "password": PASSWORD}).headers["set-cookie"]
        assert {"HttpOnly", "Secure", "SameSite=lax", "Max-Age=43200"} <= set(cookie.split("; "))


def test_signing_in_leads_back_only_to_the_desk(desk):
    assert desk.http.get("/manage/audit?about=x").headers["location"].endswith("next=%2Fmanage%2Faudit%3Fabout%3Dx")
    elsewhere = (
        "//elsewhere.example",
        "https://elsewhere.example/manage/",
        "/manage/..//x",
        "/\\x",
        "/manage/\r\nX: y",
    )
    for back, reached in {
        "/manage/audit?about=x": "/manage/audit?about=x",
        **dict.fromkeys(elsewhere, "/manage/"),
    }.items():
        answer = desk.http.post("/manage/sign-in", data={"name": "partner", "password": PASSWORD, "back": back})
        assert answer.headers["location"] == reached


def test_a_body_of_unstated_length_is_bounded_as_it_arrives(desk):
    def upload(token, kilobytes):
        head = b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=x", "Authorization": f"Bearer {token}"}
        body = iter([head, *[b"a" * 1024] * kilobytes, b"\r\n--x--\r\n"])
        return desk.http.post("/api/v1/manage/registration/files", content=body, headers=headers).status_code

    token = sign_in(desk)["token"]
    assert (upload("unknown", 20), upload(token, 4500), upload(token, 5200)) == (401, 201, 413)
    desk.api("partner", "POST", "/me/tokens", 413, json={"label": "a" * 4500 * 1024})


def test_accounts_tokens_and_the_log_work_on_both_stores(either_catalogue):
    catalogue = either_catalogue
    account = users.apply(catalogue, "here", **application("first"))
    assert credentials.holder(catalogue, credentials.sign_in(catalogue, "here", "first", PASSWORD)) == account
    secret = credentials.make_token(catalogue, account, "script\0", 1)
    credentials.revoke_token(catalogue, account, credentials.tokens(catalogue, account)[0].id)
    assert credentials.holder(catalogue, secret) is None
    users.reset_password(catalogue, account, "first")
    actions = [entry.action for entry in audit.entries(catalogue, "first")]
    assert actions == ["account.password", "token.revoke", "token.make", "account.apply"]


def test_the_command_line_adds_an_account_and_resets_its_password(catalogue):
    home = catalogue.settings.home
    assert cli(home, "user", "add", "first", "--role", "supervisor", feed=f"{PASSWORD}\n").stdout == ""
    session = credentials.sign_in(catalogue, "", "first", PASSWORD)
    random = cli(home, "user", "reset", "first", feed="").stdout.strip()
    assert credentials.holder(catalogue, session) is None
    assert credentials.sign_in(catalogue, "", "first", random)
    with pytest.raises(SignInError):
        credentials.sign_in(catalogue, "", "first", PASSWORD)
    assert [entry.account for entry in audit.entries(catalogue)] == ["(operator)"] * 2
    assert "choose supervisor" in cli(home, "user", "add", "second", "--role", "king", feed="", status=2).stderr


def test_the_operator_gives_an_account_its_names_and_another_role(tmp_path):
    cli(
        tmp_path,
        "user",
        "add",
        "lin",
        "--role",
        "proofreader",
        "--full-name",
        "林怡美",
        "--group-code",
        "A",
        "--random",
    )
    cli(tmp_path, "user", "change", "lin", "--role", "cataloguer", "--name-code", "ＹＭ１", "--group-code", "")
    assert cli(tmp_path, "user", "list").stdout.split()[-6:] == ["lin", "cataloguer", "active", "N", "林怡美", "YM1"]
