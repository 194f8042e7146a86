"""What a run changed or would change is shown, and kept for the stated days."""

import pytest

from tests.ingest.charts import bare, on_sqlite, row, rows
from unioncat.catalogue import backup, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.ingest import changes, deletions
from unioncat.ingest.changes import FieldChange
from unioncat.jobs.job import Job
from unioncat.jobs.supervision import rehearse
from unioncat.settings import Settings
from unioncat.store import schema


def test_each_run_shows_what_it_changed_also_after_later_runs(partner):
    second = partner.send([row(1, name="改題"), row(2, access="closed"), *rows(range(4, 32))])
    partner.send([row(1, name="再改"), *rows(range(2, 31))])
    found = partner.changes(second)
    assert found.pop("1") == ("changed", [FieldChange("title", ["海圖第1號"], ["改題"])])
    assert {no: kind for no, (kind, _) in found.items()} == {"2": "withheld", "3": "deleted", "31": "new"}
    assert partner.changes(partner.first) == {str(no): ("new", []) for no in range(1, 31)}


def test_a_dry_run_shows_the_same_and_changes_nothing(partner):
    partner.offer(night := [row(1, name="改題"), *rows(range(3, 32))])
    source = partner.catalogue.source("p")
    with rehearse(partner.catalogue, Job("p", full=True), print) as (copy, run):
        foreseen = list(changes.of_run(copy, run))
    assert (partner.public(), partner.catalogue.source("p")) == (partner.before, source)
    assert (len(foreseen), foreseen) == (3, list(changes.of_run(partner.catalogue, partner.send(night))))


@on_sqlite
def test_changes_are_kept_for_the_stated_days_and_go_with_their_source(partner):
    catalogue = partner.catalogue

    def kept():
        with catalogue.database.read() as connection:
            tables = schema.changes, schema.replaced_payloads, schema.held_updates, schema.latest_headers
            return [bool(connection.execute(table.select()).first()) for table in tables]

    run = partner.send(rows(range(2, 31), note="改"))
    with catalogue.database.atomic() as connection:
        connection.execute(schema.runs.update().values(started="2001-01-01T00:00:00Z"))
    with pytest.raises(NotFoundError, match="kept for 14 days"):
        partner.changes(runs.history(catalogue, "p", id=run.id)[0])
    with pytest.raises(UsageError, match="nothing to undo"):
        partner.undo()
    partner.send(rows(range(2, 31), note="改"))
    assert kept()[:2] == [False, False]
    partner.send([row(2), *map(bare, range(3, 31))])
    assert kept()[:3] == [True] * 3
    deletions.remove_source(catalogue, "p")
    assert kept() == [False] * 4


def test_what_is_held_and_kept_survives_a_backup(partner, tmp_path):
    partner.send(rows(note="改"))
    partner.send(list(map(bare, range(1, 31))))
    held = partner.held()
    backup.save(partner.catalogue, tmp_path / "backup.zip")
    with Catalogue(Settings(tmp_path / "restored")) as partner.catalogue:
        backup.restore(partner.catalogue, tmp_path / "backup.zip")
        assert partner.held() == held
        partner.undo()
        assert partner.held() == []
        partner.undo()
        assert partner.public() == partner.before
