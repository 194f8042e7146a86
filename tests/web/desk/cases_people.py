"""The form that discards old revisions, for test_every_form.py."""

from tests.reports import deeds
from tests.web.desk.form_cases import Case
from unioncat.account import OPERATOR
from unioncat.editing import records, sources
from unioncat.source import MappingVersion


def old_revisions(w):
    source = sources.create(w.catalogue, OPERATOR, w.name, MappingVersion("deeds.yaml", deeds.MAPPING))

    def add(number):
        records.add(w.catalogue, OPERATOR, source, "件", {"編號": number, "題名": "地契"})
        for title in ("典契", "賣契"):
            deeds.change(w.catalogue, w.me.name, source, number, 題名=title)
        deeds.backdate(w.catalogue, f"{w.name}.{number}", *["2001-01-01T00:00:00Z"] * 3)

    add("1")
    return Case(f"{w.here}/history/discard?years=5", "/history/discard", meanwhile=lambda: add("2"))


CASES = {"/sources/{name}/history/discard": old_revisions}
