"""An address's password and key stay out of the registration pages, the approval form, the log and provenance."""

from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient
from lxml import html

from tests.harvester.partner import Answer, Partner, serve
from tests.web.desk.support import LOOPBACK, in_this_process
from unioncat import addresses
from unioncat.account import OPERATOR, Account
from unioncat.accounts import audit, credentials, users
from unioncat.catalogue import Catalogue, provenance, sources
from unioncat.errors import UsageError
from unioncat.manage import previews, registration, uploads
from unioncat.record import Origin
from unioncat.server import create_app
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source
from unioncat.store import accounts

KEY, PASSWORD = "Zq7vK2xw", "plum4rain"
ADDRESS = f"https://reader:{PASSWORD}@example.org/oai/{KEY}?key={KEY}"
PARTNER, OTHER, MANAGER = Account("partner", "partner"), Account("other", "partner"), Account("manager", "manager")


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("secrets") / "home", allowed_networks=LOOPBACK)) as catalogue:
        app, clients = create_app(catalogue), {}
        for account in (PARTNER, OTHER, MANAGER):
            users.add(catalogue, OPERATOR, account, "a password for tests")
            session = credentials.open_session(catalogue, account.name)
            headers = {"Authorization": f"Bearer {session}", "Accept-Language": "en"}
            clients[account.name] = TestClient(app, headers=headers, follow_redirects=False)
        yield SimpleNamespace(catalogue=catalogue, **clients)


@pytest.fixture
def partner(monkeypatch):
    """A partner whose address has secrets. Previews run in this process, which is quicker."""
    monkeypatch.setattr(previews, "run", in_this_process)
    partner = Partner(count=2)
    for item in partner.items.values():
        item.sets = ("letters", "maps")
    with serve(partner):
        partner.address = f"{partner.url.replace('//', f'//reader:{PASSWORD}@')}/{KEY}?key={KEY}"
        yield partner


def form_of(response, action):
    """Return the values that the page's form would send, after checking that the page holds no secret."""
    assert KEY not in response.text and PASSWORD not in response.text
    [form] = html.fromstring(response.text).xpath(f"//form[contains(@action, '{action}')]")
    return dict(form.form_values())


def test_a_source_is_registered_without_its_secrets_coming_back_in_a_page(desk, partner):
    probed = desk.partner.post("/manage/register/probe", data={"location": f"{partner.address}&set=maps"})
    values = form_of(probed, "/preview")
    assert values["set_spec"] == "maps"
    assert "no longer held" in desk.other.post("/manage/register/preview", data=values).text
    previewed = desk.partner.post("/manage/register/preview", data=values)
    [digest] = html.fromstring(previewed.text).xpath("//button[@name='previewed']/@value")
    values = form_of(previewed, "/preview") | {"name": "maps", "previewed": digest}
    assert desk.partner.post("/manage/register/preview", data=values).status_code == 303
    source = desk.catalogue.source("maps")
    assert (source.location, source.set_spec) == (partner.address, "maps")
    assert not uploads.staged_address(desk.catalogue, PARTNER, values["address_id"])


def test_a_failed_check_can_be_repeated_with_the_masked_address(desk, partner):
    partner.spoil = lambda *_: Answer(b"", 403)
    values = form_of(desk.partner.post("/manage/register/probe", data={"location": partner.address}), "/probe")
    assert values["location"] == addresses.shown(partner.address)
    edited = values | {"location": values["location"].replace("/oai", "/new")}
    assert "type the whole address" in desk.partner.post("/manage/register/probe", data=edited).text
    partner.spoil = lambda _, answer: answer
    form_of(desk.partner.post("/manage/register/probe", data=values), "/preview")
    assert partner.requests[-1].arguments["key"] == KEY
    form_of(desk.partner.post("/manage/register/probe", data={"location": partner.address[1:]}), "/probe")


def test_staged_addresses_are_few_and_expire(desk, monkeypatch):
    ids = [uploads.stage_address(desk.catalogue, OTHER, ADDRESS) for _ in range(12)]
    assert sum(uploads.staged_address(desk.catalogue, OTHER, id) == ADDRESS for id in ids) == 10
    monkeypatch.setattr(uploads, "time", lambda: 1e12)
    assert uploads.staged_address(desk.catalogue, OTHER, ids[-1]) == ""


def test_the_approval_form_notices_a_swap_of_the_hidden_part(desk, partner):
    catalogue, address = desk.catalogue, partner.address
    waiting = Source("waiting", address, state="pending", schedule="")
    seen = registration.awaited_address(sources.add(catalogue, waiting, MappingVersion("oai-dc")))
    values = form_of(desk.manager.get("/manage/sources/waiting"), "/decision") | {"approve": "true"}
    swapped = sources.edit(catalogue, "waiting", location=address.replace(KEY, "a1b2c3d4"))
    assert desk.manager.post("/manage/sources/waiting/decision", data=values).status_code == 409
    with pytest.raises(UsageError, match="changed the address"):
        registration.decide(catalogue, MANAGER, swapped, True, seen=seen)
    for each in (seen, address, addresses.shown(address)):
        source = sources.edit(catalogue, "waiting", location=address, state="pending")
        assert registration.decide(catalogue, MANAGER, source, True, seen=each).state == "active"


def test_the_audit_log_masks_addresses_when_written_and_when_read(desk):
    detail, masked = f"location: {ADDRESS}; title: x", f"location: {addresses.shown(ADDRESS)}; title: x"
    audit.log(desk.catalogue, MANAGER, "source.change", "logged", detail)
    with desk.catalogue.database.atomic() as connection:
        assert accounts.entries(connection, "logged", None, 1)[0].detail == masked
        accounts.log(connection, MANAGER, "source.change", "logged", detail)
    assert [entry.detail for entry in audit.entries(desk.catalogue, "logged")] == [masked, masked]


def test_provenance_names_each_origin_without_its_secrets():
    earlier = (
        '<originDescription harvestDate="2020-01-01" altered="false">'
        f"<baseURL>http://first.example/臺灣/{KEY}/oai;jsessionid={KEY}?key={KEY}</baseURL></originDescription>"
    )
    about = provenance.about(Origin(ADDRESS, "oai:example.org:1", "2020-01-01", "urn:x", "2020-01-02", earlier))
    assert "<baseURL>https://example.org/oai/***</baseURL>" in about
    assert "<baseURL>http://first.example/%E8%87%BA%E7%81%A3/***/oai</baseURL>" in about
