"""A partner's charts, sent as a file or by an endpoint."""

import csv
import io

import pytest

from tests.harvester.partner import Item
from tests.ingest.support import TABLE
from unioncat.catalogue import reading
from unioncat.ingest import changes, holds
from unioncat.jobs.job import Job, perform

FIELDS = ("no", "name", "access", "note", "place", "maker")


MAPPING = TABLE.replace('"{note}"}', '"{note}", coverage: "{place}", creator: "{maker}"}')


def row(no, **changed):
    usual = {"name": f"海圖第{no}號", "access": "open", "note": f"測繪{no}", "place": "淡水", "maker": "水路部"}
    return {"no": str(no), **usual, **changed}


def rows(numbers=range(1, 31), **changed):
    return [row(no, **changed) for no in numbers]


def bare(no, name="Untitled", **changed):
    return row(no, name=name, note="", place="", maker="") | changed


class Partner:
    """Sends all its rows, as a file or as the items of an endpoint that announces no deletions."""

    def __init__(self, site, from_endpoint):
        self.site, self.catalogue, self.from_endpoint, self.night = site, site.catalogue, from_endpoint, 0
        site.mapping, site.partner.page_size, self.file = MAPPING, 7, site.folder / "records.csv"

    def offer(self, sent):
        if not self.from_endpoint:
            writer = csv.DictWriter(text := io.StringIO(), FIELDS)
            writer.writeheader()
            writer.writerows(sent)
            self.file.write_text(text.getvalue())
            return
        endpoint, self.night = self.site.partner, self.night + 1
        endpoint.clock, before = f"{2000 + self.night}-01-20T01:02:03Z", endpoint.items
        endpoint.items = {}
        for each in sent:
            raw = (
                '<item xmlns="urn:x">' + "".join(f"<{name}>{text}</{name}>" for name, text in each.items()) + "</item>"
            )
            same = (held := before.get(each["no"])) and held.raw == raw
            endpoint.items[each["no"]] = held if same else Item("", f"{2000 + self.night}-01-10T01:02:03Z", raw=raw)

    def send(self, sent, full=True):
        self.offer(sent)
        return self.site.offer(full=full) if self.from_endpoint else self.site.send(self.file.read_bytes())

    def public(self):
        return {each.id: (each.source_id, each.fields) for each in reading.every(self.catalogue)}

    def undo(self):
        return perform(self.catalogue, Job("p", "undo"))

    def held(self):
        return list(changes.held(self.catalogue, "p"))

    def seen(self):
        return holds.digest(self.catalogue, self.catalogue.source("p"))

    def changes(self, run):
        return {each.source_id: (each.kind, each.fields) for each in changes.of_run(self.catalogue, run)}


on_sqlite = pytest.mark.parametrize("either_catalogue", ["sqlite"], indirect=True)
