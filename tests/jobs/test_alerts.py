import ssl
from pathlib import Path

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from tests.accounts.support import mail_server
from unioncat.errors import UsageError
from unioncat.jobs import alerts
from unioncat.settings import Settings
from unioncat.source import Run

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")


def run(outcome="ok", rejected=0, cause="", started="2024-03-01T18:00:00Z"):
    return Run("ihp", "harvest", started, outcome=outcome, cause=cause, totals={"rejected": rejected})


FAILURE = alerts.about(run("failed", cause="檔案館 answered <!channel>\r\nBcc: x@example.org"), [])


@pytest.mark.parametrize(
    ("latest", "earlier", "event"),
    [
        (run(), [run("failed")], None),
        (run("postponed"), [], None),
        (run("held"), [run("held")], "held"),
        (run("failed", cause="x"), [run()], "failed"),
        (run("failed", cause="x"), [run("failed", cause="x")], None),
        (run("failed", cause="x"), [run("failed", cause="y")], "failed"),
        (run("failed", cause="x"), [run("failed", cause="x", started="2024-02-29T18:00:00Z")], "failed"),
        (run(rejected=9), [], None),
        (run(rejected=12), [run("failed", rejected=11), run(rejected=2)], "rejections"),
        (run(rejected=1100), [run(rejected=1000)], None),
        (run(rejected=1250), [run(rejected=1000)], "rejections"),
    ],
)
def test_what_is_worth_an_alert(latest, earlier, event):
    alert = alerts.about(latest, earlier)
    assert (alert and alert.event) == event


@pytest.fixture
def certified(tmp_path):
    """A server's TLS context, and the file of the authority that vouches for it."""
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    return context, str(tmp_path / "ca.pem")


def mailing(url, **more):
    return Settings(Path(), name="聯合目錄", smtp_url=url, alert_to=("a@example.org", "b@example.org"), **more)


def test_a_mail_says_what_happened_and_a_failing_webhook_keeps_its_secret(webhook, caplog):
    webhook.statuses = [500] * 3
    with mail_server() as (port, received):
        alerts.send(mailing(f"smtp://127.0.0.1:{port}", webhook_url=webhook.url), FAILURE)
    ((recipients, message),) = received
    assert recipients == ["a@example.org", "b@example.org"]
    assert message["Subject"] == "[聯合目錄] the harvest of ihp failed"
    assert "檔案館 answered" in message.get_content()
    assert "HTTP 500" in caplog.text and "secret" not in caplog.text


@pytest.mark.parametrize("scheme", ["smtps", "smtp+starttls"])
def test_mail_signs_in_over_tls(certified, monkeypatch, scheme):
    monkeypatch.setenv("SSL_CERT_FILE", certified[1])
    logins = []
    tls = (
        {"ssl_context": certified[0], "auth_require_tls": False} if scheme == "smtps" else {"tls_context": certified[0]}
    )
    with mail_server(authenticator=lambda *given: AuthResult(success=not logins.append(given[-1])), **tls) as server:
        alerts.send(mailing(f"{scheme}://me%40example.org:p%2Fw@127.0.0.1:{server[0]}"), FAILURE)
    assert len(server[1]) == 1
    assert [tuple(login) for login in logins] == [(b"me@example.org", b"p/w")]


def test_an_untrusted_mail_server_gets_nothing_and_the_webhook_is_tried_again(certified, webhook, caplog):
    webhook.statuses = [503]
    with mail_server(tls_context=certified[0]) as (port, received):
        alerts.send(mailing(f"smtp+starttls://127.0.0.1:{port}", webhook_url=webhook.url), FAILURE)
    assert not received and "certificate" in caplog.text
    (body,) = webhook.bodies
    assert (body["event"], body["run"]["source"], body["run"]["cause"]) == ("failed", "ihp", FAILURE.run.cause)
    assert "<" not in body["text"]


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        (mailing("mail.invalid"), "smtp_url must"),
        (mailing("smtp://mail.invalid:port"), "smtp_url must"),
        (mailing("smtp://me:secret@mail.invalid"), "in the clear"),
        (mailing(""), "need both"),
        (Settings(Path(), webhook_url="ftp://secret.invalid"), "webhook_url must"),
    ],
)
def test_wrong_settings_are_refused_at_the_start(settings, complaint):
    with pytest.raises(UsageError, match=complaint) as refusal:
        alerts.check(settings)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize(("withheld", "event"), [(10, None), (40, "withheld")])
def test_a_run_that_withholds_much_is_worth_an_alert(withheld, event):
    before = Run("maps", "harvest", "", outcome="ok", totals={"published": 40, "withheld": 0})
    latest = Run("maps", "harvest", "", outcome="ok", totals={"published": 40 - withheld, "withheld": withheld})
    assert getattr(alerts.about(latest, [before]), "event", None) == event


def test_a_mail_server_alone_is_a_whole_setting_and_sends_no_alert():
    with mail_server() as (port, received):
        settings = Settings(Path(), smtp_url=f"smtp://127.0.0.1:{port}")
        alerts.check(settings)
        alerts.send(settings, FAILURE)
    assert not received
