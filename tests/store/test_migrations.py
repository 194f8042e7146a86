"""A home that release 0.1.0 itself filled opens whole, and goes on as if this release had filled it."""

import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tarfile
from dataclasses import replace
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from tests.conftest import missing
from tests.harvester.partner import Item, Partner, identifier, serve
from tests.ingest.support import Payloads, aid, c, finding_aid, item
from tests.support import SAMPLES, cli, harvest, release, remap, titles
from unioncat import messages
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users
from unioncat.catalogue import Catalogue, authorities, backup, indexing, listing, reading
from unioncat.catalogue.search import search
from unioncat.errors import UnioncatError
from unioncat.index import parse
from unioncat.ingest import deletions
from unioncat.jobs.job import Job, perform
from unioncat.manage import authority_actions
from unioncat.provider.oai import Provider
from unioncat.query import Query
from unioncat.reports.inspection import why
from unioncat.reports.validation import Validation
from unioncat.reports.wording import Wording
from unioncat.settings import Settings
from unioncat.source import MappingVersion
from unioncat.store import schema

RELEASE = "1862a7c"
MAPPING = """id: "{no}"
public_if: {access: open}
fields: {no: {}, name: {length: 2}, access: {}}
common: {title: "{name}"}
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Runs the release's own command."""
    folder = tmp_path_factory.mktemp("release")
    try:
        archive = subprocess.check_output(["git", "archive", RELEASE, "unioncat"], cwd=Path(__file__).parents[2])
    except (OSError, subprocess.CalledProcessError):
        missing("the release cannot be read from git's history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")

    # When an old SQLite is preloaded, the release fills the home on the system's, and the old one migrates it.
    system = os.environ | {"LD_PRELOAD": ""}
    too_old = "import sqlite3, sys; sys.exit(sqlite3.sqlite_version_info < (3, 35))"
    if subprocess.run([sys.executable, "-c", too_old], env=system).returncode:
        missing("the release cannot harvest on an SQLite before 3.35")

    def run(settings, *words, script=None):
        env = system | {"UNIONCAT_DATABASE_URL": settings.database_url}
        command = [sys.executable, "-m", "unioncat", "--home", settings.home, *words]
        if script:
            command = [sys.executable, "-c", script, settings.home, settings.database_url]
        return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True).stdout

    assert run(Settings(folder), "--version") == "unioncat 0.1.0\n"
    return run


@pytest.fixture(params=["sqlite", "postgresql", "backup"])
def upgraded(request, released, tmp_path):
    """The catalogue, what the release exported from it, and the password of the account that it added."""
    url = request.getfixturevalue("database_url") if request.param == "postgresql" else ""
    settings, partner = Settings(tmp_path / "home", database_url=url), Payloads(0)
    (mapping := tmp_path / "m.yaml").write_text(MAPPING)

    def send(payloads, files):
        partner.items |= {identifier(n): Item("", partner.now(), raw=text) for n, text in payloads.items()}
        (tmp_path / "aid.xml").write_text(finding_aid("A", "鹽務", range(files)))
        released(settings, "harvest")

    with serve(partner) as endpoint:
        (tmp_path / "aid.xml").touch()
        released(settings, "source", "add", "p", endpoint, "--mapping", mapping)
        released(settings, "source", "add", "aid", tmp_path / "aid.xml", "--mapping", "ead")
        released(settings, "source", "add", "bureau", SAMPLES / "monopoly-bureau", "--mapping", "monopoly-bureau")
        added = released(settings, "user", "add", "lin", "--role", "proofreader", "--source", "p", "--random")
        send({1: item(1, "題名太長"), 2: item(2, "留著"), 3: item(3, "內部")}, 20)
        send({2: item(2, ""), 3: item(3, "", "closed")}, 2)
        send({3: item(3, "<i>")}, 2)
        exported = [json.loads(line) for line in released(settings, "export", "--format", "jsonl").splitlines()]
        if request.param == "backup":
            released(settings, "backup", tmp_path / "backup.zip")
            settings = Settings(tmp_path / "restored")
        with Catalogue(settings) as catalogue:
            if request.param == "backup":
                backup.restore(catalogue, tmp_path / "backup.zip")
            yield catalogue, exported, added.strip()


def test_a_home_of_the_first_release_opens_whole_and_goes_on(upgraded):
    catalogue, exported, password = upgraded
    with catalogue.database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
    assert len(exported) > 50
    assert [record.as_dict() for record in reading.every(catalogue)] == exported

    account = credentials.holder(catalogue, credentials.sign_in(catalogue, "", "lin", password))
    assert (account.signature, account.rank, account.name_code, account.sources) == ("lin", "PT", "", ["p"])
    users.change(catalogue, OPERATOR, "lin", full_name="林怡美", name_code="YM")
    assert users.get(catalogue, "lin").signature == "林怡美"

    said = {group.rule: group.message for group in Validation(catalogue, "p", Wording(messages.CHINESE)).issues()}
    assert "2" in said["length"] and not said["length"].isascii() and not said["required"].isascii()
    assert "well-formed" in said["unreadable"]
    assert [answer.verdict for answer in why(catalogue, "p", identifier(2))] == ["published", "set-aside"]

    before = listing.page(catalogue, listing.Window(), 1000)
    for _ in range(2):
        assert [harvest(catalogue, name).outcome for name in ("p", "aid", "bureau")] == ["ok", "held", "ok"]
        remap(catalogue, "p")
    after = listing.page(catalogue, listing.Window(), 1000)
    assert {each.id for each in after} == {each.id for each in before}
    # The Monopoly Bureau's mapping follows its specification more closely than the release's did.
    assert [each for each in after if each.source != "bureau"] == [each for each in before if each.source != "bureau"]
    assert sorted(titles(catalogue, "p").values()) == ["留著", "題名太長"]
    assert deletions.waiting(catalogue, "aid") == 18
    release(catalogue, "aid")
    remap(catalogue, "aid", MappingVersion("ead"))
    assert sorted(titles(catalogue, "aid").values()) == ["鹽務", "鹽務0", "鹽務1"]


def test_components_that_the_release_numbered_keep_their_addresses(released, tmp_path):
    settings, path = Settings(tmp_path / "home"), tmp_path / "aids"
    path.mkdir()
    old = [c("工程", c("信"), c("", c("船塢")), c("信", date="1931")), c("名冊", number="1")]
    (path / "a.xml").write_text(aid(*old))
    ead3 = aid(c("航道")).replace("eadheader", "control").replace("eadid>F", "recordid>G").replace("eadid", "recordid")
    (path / "b.xml").write_text(ead3)
    released(settings, "source", "add", "aid", path, "--mapping", "ead")
    released(settings, "harvest")
    with Catalogue(settings) as catalogue:
        before = {each.id: (each.fields, each.parent) for each in reading.every(catalogue)}
        assert "F/1/3" in {each.source_id for each in reading.every(catalogue)} and len(before) == 8
        (path / "a.xml").write_text(aid(c("燈塔"), *old))
        counts = harvest(catalogue, "aid").counts
        assert (counts["new"], counts["deleted"]) == (1, 0)
        after = {each.id: (each.fields, each.parent) for each in reading.every(catalogue)}
    assert {id: after.get(id) for id in before} == before and len(after) == 9


LISTING = """
import sys
from pathlib import Path
from unioncat.catalogue import Catalogue
from unioncat.provider.oai import Provider
from unioncat.settings import Settings
catalogue = Catalogue(Settings(Path(sys.argv[1]), database_url=sys.argv[2]))
pairs = [("verb", "ListRecords"), ("metadataPrefix", "oai_dc")]
sys.stdout.buffer.write(Provider(catalogue).respond(pairs, "http://a").partition(b"</request>")[2])
"""
# Each process gets a little further with the upgrade, in batches of 200 rows, and is killed with one uncommitted.
DYING = """
import os, sys
from unioncat.cli import main
from unioncat.store.upgrading import InPlace
commit, calls = InPlace.commit, []
def dying(self, done, rows):
    calls.append(done)
    if len(calls) == 3:
        os.kill(os.getpid(), 9)
    commit(self, done, rows)
def begin(self, rows, needed, begin=InPlace.begin):
    sys._getframe(1).f_globals["BATCH_ROWS"] = 200
    begin(self, rows, needed)
InPlace.commit, InPlace.begin = dying, begin
main()
"""


@pytest.fixture(params=["sqlite", "postgresql"])
def filled(request, released, tmp_path):
    """The settings of a home in which the release has harvested 600 records, and has seen one change and one go."""
    url = request.getfixturevalue("database_url") if request.param == "postgresql" else ""
    settings = Settings(tmp_path / "home", database_url=url)
    with serve(partner := Partner(600, 250)) as endpoint:
        released(settings, "source", "add", "p", endpoint)
        released(settings, "harvest")
        partner.items |= {identifier(n): Item("改題", partner.now(), deleted=n == 3) for n in (2, 3)}
        released(settings, "harvest")
        yield settings, partner


def test_an_upgrade_that_is_killed_goes_on_and_harvesters_see_no_change(filled, released):
    settings, partner = filled
    before = released(settings, script=LISTING)
    words = [sys.executable, "-c", DYING, "--home", settings.home, "source", "list"]
    env = os.environ | {"UNIONCAT_DATABASE_URL": settings.database_url}
    tries = [subprocess.run(words, env=env, capture_output=True, text=True) for _ in range(4)]
    assert [each.returncode for each in tries] == [-signal.SIGKILL] * 4
    assert re.search(r"1,798 rows to convert, which needs up to \d+ MB of free disk", tries[0].stderr)
    assert [re.search(r"([\d,]+) of 1,798", each.stderr)[1] for each in tries] == ["200", "599", "999", "1,399"]
    assert "1,798 of 1,798" in cli(settings.home, "source", "list", env=env).stderr

    with Catalogue(settings) as catalogue:
        page = Provider(catalogue).respond([("verb", "ListRecords"), ("metadataPrefix", "oai_dc")], "http://a")
        assert page.partition(b"</request>")[2].decode() == before and "<resumptionToken" in before
        assert len(listing.entries(catalogue, listing.Window(), 1000, "http://a").headers) == 1  # the rest is cached
        seq = catalogue.database.clock().seq
        assert harvest(catalogue, "p", full=True).counts["unchanged"] == 599
        assert titles(catalogue) == partner.titles() and catalogue.database.clock().seq == seq


@pytest.mark.parametrize("filled", ["sqlite"], indirect=True)
def test_the_index_of_the_first_release_takes_further_records_in_title_order(filled):
    settings, partner = filled
    partner.items[identifier(601)] = Item("題本第100件續", partner.now())
    with Catalogue(settings) as catalogue:
        harvest(catalogue, "p")
        indexing.catch_up(catalogue)
        query = Query(parse("題本"), sort="title", size=2)
        second = search(catalogue, replace(query, cursor=search(catalogue, replace(query, size=1)).cursor))
    assert [hit.title for hit in second.hits] == ["題本第100件續", "題本第101件"]


@pytest.mark.parametrize("filled", ["sqlite"], indirect=True)
def test_an_upgrade_needs_room_and_gives_more_back(filled, released, monkeypatch):
    settings, _ = filled
    size = (file := settings.home / "catalogue.db").stat().st_size
    with monkeypatch.context() as patch, pytest.raises(UnioncatError, match=r"needs \d+ MB of free disk, .* has 0 MB"):
        usage = shutil.disk_usage(file)
        patch.setattr(shutil, "disk_usage", lambda path: usage._replace(free=1000))
        Catalogue(settings)
    assert len(released(settings, "export", "--format", "jsonl").splitlines()) == 599
    Catalogue(settings).close()
    assert file.stat().st_size < 0.8 * size


def test_an_endpoint_of_the_release_goes_on_without_its_key_and_can_be_undone(released, tmp_path):
    settings, partner = Settings(tmp_path / "home"), Partner()
    with serve(partner) as endpoint:
        released(settings, "source", "add", "p", f"{endpoint}/Hq83kXw2")
        released(settings, "harvest")
        with Catalogue(settings) as catalogue:
            before, partner.requests = titles(catalogue), []
            served = Provider(catalogue).respond([("verb", "ListRecords"), ("metadataPrefix", "oai_dc")], "http://ours")
            assert set(re.findall(r"<baseURL>.*?/oai(.*?)<", served.decode())) == {"/***"}
            run = harvest(catalogue, "p")
            assert (run.outcome, run.full, len(partner.requests)) == ("ok", False, 3)
            partner.items[identifier(1)] = Item("改題", partner.now())
            assert harvest(catalogue, "p").counts["changed"] == 1
            assert (perform(catalogue, Job("p", "undo")).outcome, titles(catalogue)) == ("ok", before)


UPLOADING = """
import io, sys
from pathlib import Path
from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.catalogue.desk import uploads
from unioncat.settings import Settings
catalogue = Catalogue(Settings(Path(sys.argv[1]), database_url=sys.argv[2]))
file = io.BytesIO("地名,別名\\n開封,汴梁\\n基隆,雞籠\\n".encode())
print(uploads.import_authorities(catalogue, Account("lin", "manager"), ("港口 一覽.csv", file)))
"""


@pytest.mark.parametrize("way", ["sqlite", "postgresql", "backup"])
def test_the_authority_files_of_the_release_are_listed_replaced_and_removed(request, released, tmp_path, way):
    url = request.getfixturevalue("database_url") if way == "postgresql" else ""
    settings = Settings(tmp_path / "home", database_url=url)
    (path := tmp_path / "地名.csv").write_text("地名,別名\n開封,汴京\n淡水,滬尾\n", "utf-8")
    released(settings, "authority", "import", path)
    assert "1 added, 1 changed" in released(settings, script=UPLOADING)
    if way == "backup":
        released(settings, "backup", tmp_path / "backup.zip")
        settings = Settings(tmp_path / "restored")
    with Catalogue(settings) as catalogue:
        if way == "backup":
            backup.restore(catalogue, tmp_path / "backup.zip")
        found = {(e.name, e.uploaded, e.entries, bool(e.imported)) for e in authorities.list_files(catalogue)}
        assert found == {("港口 一覽.csv", True, 2, True), ("地名.csv", False, 1, True)}
        [kaifeng] = authorities.named(catalogue, "汴梁")
        assert authorities.import_file(catalogue, path).added == 0
        shorter = authority_actions.import_upload(
            catalogue, OPERATOR, ("港口 一覽.csv", io.BytesIO("地名\n鹿港\n".encode()))
        )
        assert (shorter.removed, shorter.kept, authorities.get(catalogue, kaifeng.id).variants) == (1, 1, ("汴京",))
        assert authorities.remove_file(catalogue, authorities.find_file(catalogue, "地名.csv").id).removed == 2
        assert [each.name for each in authorities.browse(catalogue, None, None)[1]] == ["鹿港"]
