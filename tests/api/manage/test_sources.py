"""A source's life through the API: proposal, approval, settings, mapping versions and removal."""

from dataclasses import replace

import pytest

from tests.support import SAMPLES, add_and_harvest, cli, harvest, titles
from tests.web.desk.support import LOOPBACK, collection, endpoint, open_desk
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users
from unioncat.catalogue import authorities, sources
from unioncat.manage import dashboard, previews
from unioncat.source import MappingVersion, Source
from unioncat.web.desk.charts import chart


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("home"), allowed_networks=LOOPBACK) as opened:
        yield opened


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with endpoint(tmp_path_factory.mktemp("partner") / "files") as address:
        yield address


def add(desk, name, url, **settings):
    sources.add(desk.catalogue, Source(name, url, owner="partner", **settings), MappingVersion("oai-dc"))


def test_uploaded_files_are_previewed_published_remapped_rolled_back_and_removed(desk):
    uploads = desk.catalogue.settings.home / "uploads"
    asked = desk.api("partner", "POST", "/registration/files", 201, files={"files": ("../清單.csv", collection(4))})
    assert [file.name for file in uploads.rglob("*.csv")] == ["0001.csv"]
    desk.api("other-partner", "POST", "/registration/draft", 400, json=asked)
    text = desk.api("partner", "POST", "/registration/draft", json=asked)["text"]
    preview = desk.api("partner", "POST", "/registration/preview", json=asked | {"text": text})
    assert (preview["counts"], preview["hidden"]) == ({"published": 3, "rejected": 1}, ["備註", "購入價格"])

    desk.api("partner", "POST", "/sources", 400, json=asked | {"text": text, "name": "Not a name"})
    made = desk.api("partner", "POST", "/sources", 201, json=asked | {"text": text, "name": "tides"})
    assert (made["state"], made["location"], made["files"][0]["name"]) == ("pending", "", "../清單.csv")
    desk.api("partner", "POST", "/sources/tides/harvest", 400)
    desk.api("manager", "POST", "/sources/tides/decision", json={"approve": True})
    desk.api("partner", "POST", "/sources/tides/harvest", 202)
    assert desk.settled("tides")["totals"] == {"published": 3, "withheld": 0, "rejected": 1}

    def price_is_public():
        return "1900" in desk.http.get("/api/v1/records/tides.H001").text

    careless = {"text": text.replace("購入價格: {audience: staff}", "購入價格: {}"), "based_on": 1}
    effect = desk.api("partner", "POST", "/sources/tides/mapping/effect", json=careless)["effect"]
    assert effect["disclosed"]["購入價格"]["count"] == 3
    assert not price_is_public()
    desk.api("partner", "POST", "/sources/tides/mapping/apply", 202, json=careless)
    assert desk.settled("tides")["version"] == 2
    assert price_is_public()
    desk.api("partner", "POST", "/sources/tides/mapping/apply", 400, json=careless)
    desk.api("partner", "POST", "/sources/tides/mapping/apply", 202, json={"version": 1})
    desk.settled("tides")
    assert not price_is_public()
    assert desk.api("manager", "GET", "/audit?about=tides")[0]["detail"] == "version 3, the same as version 1"

    desk.api("partner", "PUT", "/sources/tides/files", files={"files": ("new.csv", collection(3))})
    harvest(desk.catalogue, "tides")
    assert "H002" in titles(desk.catalogue, "tides")
    assert "H004" not in titles(desk.catalogue, "tides")
    users.change(desk.catalogue, OPERATOR, "proofreader", sources=["tides"])
    desk.api("partner", "DELETE", "/sources/tides")
    assert list(uploads.rglob("*.csv")) == users.get(desk.catalogue, "proofreader").sources == []


def test_text_from_the_web_is_never_a_path(desk, url, tmp_path):
    (file := tmp_path / "own.yaml").write_text("extends: oai-dc\n")
    add(desk, "paths", url)
    for location in (str(file), file.as_uri(), ".", "http://"):
        desk.api("supervisor", "POST", "/registration/probe", 400, json={"location": location})
        desk.api("supervisor", "PATCH", "/sources/paths", 400, json={"location": location})
    desk.api("supervisor", "POST", "/registration/probe", 400, json={"upload": str(tmp_path)})
    desk.api("supervisor", "POST", "/sources/paths/mapping/apply", 404, json={"mapping": str(file)})


def test_an_operators_files_are_neither_shown_to_a_partner_nor_touched(desk, tmp_path):
    (file := tmp_path / "items.csv").write_text("title\nChart\n")
    add(desk, "local", str(file))
    assert desk.api("partner", "GET", "/sources/local")["location"] == ""
    desk.api("partner", "PUT", "/sources/local/files", 400, files={"files": ("new.csv", "title\nMap\n")})
    desk.api("partner", "DELETE", "/sources/local")
    assert file.exists()


def test_loopback_is_refused_unless_the_operator_allows_it(tmp_path, url):
    with open_desk(tmp_path, ["partner"]) as closed:
        refusal = closed.api("partner", "POST", "/registration/probe", 400, json={"location": url})
        assert "not a public address" in refusal["detail"]


def test_a_declined_source_can_be_submitted_again_and_stays_guarded(desk, url):
    desk.api("partner", "POST", "/sources", 201, json={"name": "again", "location": url, "mapping": "oai-dc"})
    assert desk.catalogue.source("again").public_only
    desk.api("manager", "POST", "/sources/again/decision", 400, json={"approve": False})
    desk.api("manager", "POST", "/sources/again/decision", json={"approve": False, "note": "Whose is it?"})
    assert desk.api("partner", "GET", "/sources/again")["note"] == "Whose is it?"
    assert desk.api("partner", "POST", "/sources/again/resubmit")["state"] == "pending"


def test_a_partners_new_address_waits_while_the_old_one_is_harvested(desk, url):
    add(desk, "moving", url)
    moved = desk.api("partner", "PATCH", "/sources/moving", json={"location": f"{url}/new"})
    assert (moved["state"], moved["location"], moved["proposed"]) == ("active", url, f"{url}/new")
    assert harvest(desk.catalogue, "moving").outcome == "ok"
    desk.api("partner", "PATCH", "/sources/moving", json={"location": f"{url}/newer"})
    desk.api("manager", "POST", "/sources/moving/decision", 400, json={"approve": True, "seen": f"{url}/new"})
    desk.api("manager", "POST", "/sources/moving/decision", json={"approve": True, "seen": f"{url}/newer"})
    source = desk.catalogue.source("moving")
    assert (source.location, source.proposed, source.public_only, source.checkpoint) == (f"{url}/newer", "", True, None)


def test_a_partner_neither_gives_a_source_away_nor_has_it_harvested_every_minute(desk, url):
    add(desk, "kept", url)
    desk.api("partner", "PATCH", "/sources/kept", 403, json={"owner": "other-partner"})
    desk.api("partner", "PATCH", "/sources/kept", 400, json={"schedule": "* * * * *"})
    assert desk.api("partner", "PATCH", "/sources/kept", json={"schedule": ""})["next_run"] is None
    desk.api("manager", "PATCH", "/sources/kept", json={"owner": "other-partner"})
    desk.api("partner", "GET", "/sources/kept", 404)


def test_a_broken_mapping_is_refused_with_its_line_and_not_saved(desk, url):
    add(desk, "broken", url)
    refusal = desk.api("partner", "POST", "/sources/broken/mapping/apply", 400, json={"text": "id: x\ncomon: {}"})
    assert "mapping.yaml" in refusal["detail"]
    assert "common" in refusal["detail"]
    assert desk.catalogue.source("broken").version == 1


def test_a_mapping_that_would_fill_the_memory_costs_only_its_own_request(tmp_path):
    text = "fields: {title: {pattern: '((a{1000}){1000}){1000}'}}\ncommon: {title: '{title}'}"
    with open_desk(tmp_path, ["partner"], partner_run_megabytes=400, partner_run_seconds=60) as small:
        add(small, "greedy", str(tmp_path))
        small.api("partner", "POST", "/sources/greedy/mapping/apply", 400, json={"text": text})
        assert small.api("partner", "GET", "/sources/greedy")["version"] == 1


def test_held_deletions_can_be_discarded(desk, tmp_path):
    (file := tmp_path / "items.csv").write_text("identifier,title\n" + "".join(f"{n},Chart\n" for n in range(20)))
    add_and_harvest(desk.catalogue, "held", file)
    file.write_text("identifier,title\n0,Chart\n")
    harvest(desk.catalogue, "held")
    assert desk.api("manager", "GET", "/sources/held")["health"] == "held"
    assert desk.api("manager", "GET", "/sources/held/held")["total"] == 19
    desk.api("manager", "POST", "/sources/held/release?discard=true")
    assert len(titles(desk.catalogue, "held")) == 20
    assert desk.api("manager", "GET", "/sources/held")["health"] == "ok"


def test_an_authority_upload_replaces_its_namesake_and_hides_our_paths(desk):
    def upload(text, status=200):
        return desk.api("manager", "POST", "/authorities", status, files={"file": ("地名.csv", text)})

    assert upload("地名\n淡水\n基隆\n")["added"] == 2
    assert upload("地名\n淡水\n")["removed"] == 1
    refusal = upload("", 400)["detail"]
    assert "地名.csv" in refusal
    assert "uploads" not in refusal


def test_a_probe_says_what_works_and_what_does_not(desk, url, tmp_path):
    def probe(location):
        return previews.probe(desk.catalogue, Source("", str(location)))

    good = probe(url)
    assert (good.usable, good.prefix, good.mapping) == (True, "native", "")
    assert previews.probe(desk.catalogue, Source("", url, prefix="oai_dc")).mapping == "oai-dc"
    assert all(finding.works for finding in good.findings)
    for name in ("mici-dc", "monopoly-bureau"):  # one record a file, and many
        assert probe(SAMPLES / name).mapping == name
    (tmp_path / "scan.pdf.dat").write_bytes(b"%PDF-1.4")
    bad = probe(tmp_path)
    assert not bad.usable
    assert "a PDF document" in bad.findings[-1].detail


def test_the_trend_carries_a_source_over_the_days_on_which_it_did_not_run(desk, url):
    add(desk, "trend", url)
    base = dashboard.source_status(desk.catalogue, OPERATOR, desk.catalogue.source("trend"), None)
    days = {"a": [("01T10", 5), ("01T17", 7)], "b": [("01T11", 100)]}  # 17:00 UTC is the next day in Taipei
    statuses = [
        replace(base, trend=[dashboard.Point(f"2030-01-{at}:00:00Z", count, 0, 0) for at, count in points])
        for points in days.values()
    ]
    trend = dashboard.daily_totals(statuses, "Asia/Taipei")
    assert [point.published for point in trend] == [105, 107]
    drawn = chart(trend, 100, 150)
    assert (drawn.ticks[-1], drawn.lines) == ((150, 0), {"published": [(0, 45), (100, 43)]})


def test_a_proofreader_sees_neither_addresses_nor_the_managers_note(desk, url):
    add(desk, "guarded", f"{url}?key=secret-1", proposed=f"{url}?key=secret-2", note="secret-3")
    users.change(desk.catalogue, OPERATOR, "other-proofreader", sources=["guarded"])
    for who, secrets in (("partner", 1), ("other-proofreader", 0)):
        status = str(desk.api(who, "GET", "/sources/guarded"))
        assert (status.count("secret-"), status.count("?key=***")) == (secrets, 2 * secrets)
        headers = {"Authorization": f"Bearer {credentials.open_session(desk.catalogue, who)}"}
        page = desk.http.get("/manage/sources/guarded", headers=headers).raise_for_status()
        assert ("?key=***" in page.text, "secret-" in page.text) == (bool(secrets), False)


def test_the_command_lines_authority_changes_are_in_the_audit_log(desk, tmp_path):
    (file := tmp_path / "places.csv").write_text("地名\n安平\n", "utf-8")
    cli(desk.catalogue.settings.home, "authority", "import", file)
    [entry] = authorities.named(desk.catalogue, "安平")
    cli(desk.catalogue.settings.home, "authority", "remove", entry.id)
    assert [(each["account"], each["subject"]) for each in desk.api("manager", "GET", "/audit")[:2]] == [
        ("(operator)", entry.id),
        ("(operator)", "places.csv"),
    ]
    headers = {"Authorization": f"Bearer {credentials.open_session(desk.catalogue, 'manager')}"}
    assert "Removed an authority entry" in desk.http.get("/manage/audit?lang=en", headers=headers).text
