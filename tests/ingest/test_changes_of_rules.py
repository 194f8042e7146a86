"""A change of format, id rule or mapping costs no record and no address, and nor does half a file."""

import pytest

from tests.harvester.partner import Item
from tests.ingest.support import TABLE, finding_aid, item, table
from tests.support import release
from unioncat.catalogue import reading, sources
from unioncat.ingest import deletions, dry_run
from unioncat.reports.inspection import why
from unioncat.source import MappingVersion

DC = '<dc xmlns="http://purl.org/dc/elements/1.1/"><title>{}</title></dc>'
MODS = '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>{}</title></titleInfo></mods>'
BY_NO = 'id: "{no}"\nrelated: "{see}"\ncommon: {title: "{name}"}\n'
BY_SERIAL = BY_NO.replace("{no}", "{serial}")


def rules(site):
    return sorted({issue.rule for each in dry_run.every_record(site.catalogue, "p") for issue in each.mapped.issues})


@pytest.mark.parametrize("count", [3, 15])
def test_records_stay_until_they_come_in_the_new_format(site, count):
    site.mapping = "oai-dc"
    site.offer(*(DC.format(f"舊{n}") for n in range(count)))
    before = site.addresses()
    run = site.remap("mods")
    assert (run.outcome, site.addresses()) == ("ok", before)
    assert "format mods" in run.cause
    for n, each in enumerate(site.partner.items.values()):
        each.raw, each.datestamp = MODS.format(f"新{n}"), "2001-01-01T00:00:00Z"
    run = site.offer()
    assert (run.outcome, run.full, run.counts["changed"], site.partner.prefix) == ("ok", True, count, "mods")
    assert site.addresses() == {id: title.replace("舊", "新") for id, title in before.items()}


def test_a_new_id_rule_moves_no_address_and_gives_none_to_another_record(site):
    site.mapping = BY_NO
    rows = [f"{n},{1201 - n},海圖{n},{1201 - n}" for n in range(1, 1201)]
    site.send("\n".join(["no,serial,name,see", *rows, ""]))
    site.send("\n".join(["no,serial,name,see", *rows[:-1], ""]))
    before = site.addresses()
    effect = dry_run.effect_of(site.catalogue, "p", MappingVersion("m.yaml", BY_SERIAL))
    assert (effect.changed.count, effect.disappears.count) == (1199, 0)
    assert site.remap(BY_SERIAL).counts["changed"] == 1199
    assert (site.addresses(), reading.record(site.catalogue, "p.2").source_id) == (before, "1199")
    assert [answer.record.record.id for answer in why(site.catalogue, "p", "1199")] == ["p.2"]

    run = site.send("\n".join(["no,serial,name,see", *rows[:-1], "9999,1,新圖,1199", ""]))
    ((address, title),) = site.addresses().items() - before.items()
    assert (run.counts["unchanged"], title) == (1199, "新圖")
    assert address not in ("p.1", "p.1200")
    assert [each.id for each in reading.related(site.catalogue, reading.record(site.catalogue, address))] == ["p.2"]


def test_a_mapping_that_rejects_much_is_held_and_can_be_taken_back(site):
    site.send(table(20))
    before = site.addresses()
    wrong = TABLE.replace("{name}", "{nmae}")
    assert "would take away 20 of 20" in site.remap(wrong).cause
    assert (site.send(table(20)).outcome, site.addresses()) == ("held", before)
    assert why(site.catalogue, "p", "3")[0].verdict == "unmapped"
    release(site.catalogue, "p")
    assert site.addresses() == {}
    assert (site.remap(TABLE).outcome, site.addresses()) == ("ok", before)


def test_a_remap_leaves_held_deletions_held_and_applies_to_them_too(site):
    site.mapping = "ead"
    site.send(finding_aid("A", "鹽務", range(30)), "aid.xml")
    assert site.send(finding_aid("A", "鹽務", range(3)), "aid.xml").outcome == "held"
    site.remap()
    assert (len(site.titles()), deletions.waiting(site.catalogue, "p")) == (31, 27)
    site.remap('extends: ead\nstaff: "**/c[@id=c20]"\n')
    assert (len(site.titles()), site.shows("鹽務20")) == (30, False)
    release(site.catalogue, "p")
    site.remap("ead")
    assert site.titles() == ["鹽務", "鹽務0", "鹽務1", "鹽務2"]


def test_a_second_item_with_the_same_id_is_reported_and_waits_for_the_first_to_go(site):
    site.mapping = "ead"
    site.offer(finding_aid("X", "鹽務", [1]), finding_aid("X", "鐵道", [1]))
    site.remap()
    assert (site.titles(), rules(site)) == (["鹽務", "鹽務1"], ["duplicate"])
    site.offer("")
    assert (site.titles(), rules(site)) == (["鐵道", "鐵道1"], [])


def test_a_finding_aid_keeps_its_addresses_under_a_new_identifier_and_without_its_components(site):
    site.mapping = "ead"
    site.offer(finding_aid("A", "鹽務", range(15)))
    before = site.addresses()
    run = site.offer("", finding_aid("A", "鹽務", range(15)))
    assert (run.outcome, run.counts["deleted"], site.addresses()) == ("ok", 0, before)
    site.offer(None, finding_aid("A", "鹽務", []))
    release(site.catalogue, "p")
    assert site.addresses() == {"p.A": "鹽務"}


@pytest.mark.parametrize("ending", ["90,海圖90,open,note 9", "90,海圖90,open,", "90,海圖90,op", "90,海"])
def test_a_table_that_is_cut_inside_a_row_changes_nothing(site, ending):
    site.send(table(100))
    before = list(reading.every(site.catalogue))
    for _ in range(2):
        assert "cut short" in site.send(table(89) + ending).cause
        assert list(reading.every(site.catalogue)) == before


def test_a_table_that_is_cut_inside_a_character_changes_nothing(site):
    whole = table(100).replace("note", "說明").encode()
    site.send(whole)
    assert site.send(whole[: whole.index("說明 80".encode()) + 4]).outcome == "failed"
    assert (len(site.titles()), site.shows("\ufffd")) == (100, False)


def test_a_last_row_without_a_line_break_may_be_shortened_and_rows_may_go(site):
    site.send(table(5))
    assert site.send(table(4) + "5,海圖5,open,note").counts["changed"] == 1
    assert site.send(table(3).rstrip()).counts["deleted"] == 2


@pytest.mark.parametrize(
    "payload", [item(2, "乙", attributes=' xml:id="1"'), item(2, '<b xml:id="a"/><b xml:id="a"/>乙')]
)
def test_a_faulty_xml_id_jams_no_remap(site, payload):
    site.offer(item(1, "甲"), payload)
    assert (site.remap().outcome, site.titles()) == ("ok", ["乙", "甲"])


def test_a_null_character_in_a_broken_records_identifier_jams_no_harvest(site):
    site.offer(item(1, "甲"))
    site.partner.items["oai:x:\0"] = Item("", site.partner.now(), raw="<a><b></a>")
    run = site.offer(None, item(2, "乙"))
    assert (run.outcome, run.counts["rejected"], site.titles()) == ("ok", 1, ["乙", "甲"])


def test_a_fault_in_mapping_one_payload_costs_only_that_one(site, monkeypatch):
    def fragile(text):
        raise ArithmeticError(text)

    site.mapping = TABLE + 'dates: "{note}"\n'
    monkeypatch.setattr(site.catalogue, "date_reader", lambda: fragile)
    run = site.send("no,name,access,note\n1,甲,open,1900\n2,乙,open,\n")
    assert (run.outcome, site.titles(), rules(site)) == ("ok", ["乙"], ["unreadable"])


def test_a_change_to_an_ancestor_gives_every_descendant_a_new_datestamp(site):
    site.mapping = 'id: "{no}"\nparent: "{in}"\ncommon: {title: "{name}"}\n'
    site.send("no,name,in\n1,總督府,\n2,殖產局,1\n3,糖務課,2\n4,鐵道部,\n")
    before = {n: site.seq(f"p.{n}") for n in "1234"}
    site.send("no,name,in\n1,臺灣總督府,\n2,殖產局,1\n3,糖務課,2\n4,鐵道部,\n")
    assert [n for n in before if site.seq(f"p.{n}") > before[n]] == ["1", "2", "3"]


def test_a_new_crosswalk_or_collection_title_dates_the_records_that_it_changes(site):
    site.mapping = 'id: "{no}"\nfields: {no: {}, name: {}, note: {marc: 500$a}}\ncommon: {title: "{name}"}\n'
    site.send("no,name,note\n1,甲,附註\n2,乙,\n")
    site.remap(site.mapping.replace("500$a", "520$a"))
    assert (site.seq("p.1"), site.seq("p.2")) == (3, 2)
    sources.edit(site.catalogue, "p", title="海圖")
    assert (site.seq("p.1"), site.seq("p.2")) == (5, 4)
    site.remap(site.mapping.replace("500$a", "520$a") + "ead_header: {publisher: 港務局}\n")
    assert {site.seq("p.1"), site.seq("p.2")} == {6, 7}


PARTS = """
levels:
  box: {id: "{no}", common: {title: "{name}"}}
  part: {nested: true, id: "{no}", common: {title: "{name}"}}
"""
WRONG = PARTS.replace("{name}", "{missing}")


def box(count):
    parts = "".join(f"<part><no>p{n}</no><name>件{n}</name></part>" for n in range(count))
    return f'<box xmlns="urn:x"><no>b</no><name>箱</name>{parts}</box>'


def test_a_roll_back_brings_back_components_that_were_kept_against_the_partners_word(site):
    site.mapping = PARTS
    site.offer(box(20))
    assert site.offer(box(1)).outcome == "held"
    release(site.catalogue, "p", discard=True)
    before = site.addresses()
    site.remap(WRONG)
    release(site.catalogue, "p")
    assert site.addresses() == {}
    site.remap(PARTS)
    assert site.addresses() == before


@pytest.mark.parametrize("released", [True, False])
def test_a_roll_back_does_not_bring_back_a_component_that_the_partner_dropped_meanwhile(site, released):
    site.mapping = PARTS
    site.offer(box(20))
    site.remap(WRONG)
    assert "would take away 21 of 21" in site.offer(box(19)).cause
    if released:
        release(site.catalogue, "p")
    site.remap(PARTS)
    site.offer()
    assert site.titles() == sorted(["箱", *(f"件{n}" for n in range(19))])
