"""A restriction lands at once, however it arrives, and no remap lifts it."""

import pytest

from tests.ingest.support import finding_aid, item, table
from tests.support import release

BY_DIGEST = 'id: "{.|digest}"\npublic_if: {access: open}\ncommon: {title: "{name}"}\n'
SERIES = """
levels:
  fonds: {id: "{no}", public_if: {access: open}, common: {title: "{name}"}}
  file:
    id: "{no}"
    parent: "{in}"
    follows_parent: true
    public_if: {access: open}
    ancestors: [{level: series, id: "{series}", common: {title: "{series} {about}"}}]
    common: {title: "{name}"}
"""
MARC = """<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader>
<controlfield tag="001">1</controlfield><datafield tag="245" ind1="0" ind2="0"><subfield code="a">{}</subfield>
</datafield><datafield tag="541" ind1="{}" ind2=" "><subfield code="c">購藏</subfield><subfield code="a">{}</subfield>
</datafield></record>"""


def stays_hidden(site, text):
    hidden = not site.shows(text)
    site.remap()
    return hidden and not site.shows(text)


@pytest.mark.parametrize(
    "updates",
    [
        [item(2, "", "closed")],
        [item(2, "上<i>冊", "closed")],
        [item(2, "", "closed"), item(2, "上<i>冊")],
        [item(2, "", "closed"), item(2, "")],
        [item("", "", "")],
    ],
    ids=["rejected", "unreadable", "then unreadable", "then rejected", "empty"],
)
def test_in_an_unusable_update(site, updates):
    site.offer(item(1, "海圖"), item(2, "內部"))
    for update in updates:
        site.offer(None, update)
        assert stays_hidden(site, "內部")
    site.offer(None, item(2, "解密"))
    assert site.titles() == ["海圖", "解密"]


def test_an_unreadable_update_that_restricts_nothing_leaves_the_record(site):
    site.offer(item(1, "海圖"))
    assert (site.offer(item(1, "海<i>圖")).counts["rejected"], site.titles()) == (1, ["海圖"])


@pytest.mark.parametrize(
    ("row", "shown"),
    [("3,內,部,closed,x", False), ('3,"內部,closed,x', False), ('3,內部,closed,"cut', False), ("3,內,部,open,x", True)],
)
def test_in_a_row_that_cannot_be_read(site, row, shown):
    site.send(table(2, "3,內部,open,x"))
    assert site.send(table(2) + row + ("" if row.endswith("cut") else "\n")).outcome == "failed"
    assert stays_hidden(site, "內部") != shown


@pytest.mark.parametrize("note", ["內部", "改寫過"])
def test_of_a_note_in_a_rejected_update(site, note):
    site.mapping = "marcxml"
    site.send(MARC.format("地契", "1", "內部"), "marc.xml")
    assert site.shows("內部")
    site.send(MARC.format("", "0", note), "marc.xml")
    assert stays_hidden(site, "內部")


@pytest.mark.parametrize("from_endpoint", [True, False])
def test_in_a_stub(site, from_endpoint):
    def send(*aids):
        return site.offer(*aids) if from_endpoint else site.send(f"<all>{''.join(aids)}</all>", "aids.xml")

    site.mapping = "ead"
    send(finding_aid("A", "鹽務", range(12)), finding_aid("B", "內部", range(12)))
    assert send(finding_aid("A", "鹽務", range(12)), finding_aid("B", "內部", [], "internal")).outcome == "held"
    assert stays_hidden(site, "內部")
    release(site.catalogue, "p", discard=True)
    assert (stays_hidden(site, "內部"), len(site.titles())) == (True, 13)


def test_of_a_series_that_is_sent_without_its_files(site):
    site.mapping = "ead"
    files = "".join(f'<c id="f{n}"><did><unittitle>內部{n}</unittitle></did></c>' for n in range(12))
    aid = finding_aid("A", "鹽務", ["s", 1]).replace("鹽務s</unittitle></did>", "鹽務s</unittitle></did>{}")
    site.offer(aid.format(files))
    assert site.offer(aid.format("").replace('id="cs"', 'id="cs" audience="internal"')).outcome == "held"
    assert (stays_hidden(site, "內部"), site.titles()) == (True, ["鹽務", "鹽務1"])


@pytest.mark.parametrize("title", ["內部{}", "改題{}"])
def test_in_rows_known_only_by_a_digest(site, title):
    site.mapping = BY_DIGEST
    rest = [f"海圖{n},open" for n in range(18)]
    site.send("\n".join(["name,access", *(f"內部{n},open" for n in range(12)), *rest, ""]))
    run = site.send("\n".join(["name,access", *(f"{title.format(n)},closed" for n in range(12)), *rest, ""]))
    assert (run.outcome, stays_hidden(site, "內部"), len(site.titles())) == ("held", True, 18)


def test_in_a_row_known_by_a_digest_while_another_is_unreadable(site):
    site.mapping = BY_DIGEST
    site.send("name,access\n海圖,open\n內部,open\n潮汐,open\n")
    assert site.send("name,access\n內部,closed\n海圖,open\n潮,汐,open\n").outcome == "failed"
    assert (stays_hidden(site, "內部"), site.titles()) == (True, ["海圖", "潮汐"])


def test_in_rows_that_have_lost_their_ids(site):
    site.send(table(20))
    assert site.send(table(0, *(f",海圖{n},closed," for n in range(1, 13)))).outcome == "held"
    assert site.titles() == [f"海圖{n}" for n in range(13, 21)]


@pytest.mark.parametrize("copies", [("open", "closed"), ("closed", "open")])
def test_in_either_of_two_copies(site, copies):
    rows = [f"3,內部,{access}," for access in copies]
    site.send(table(2, *rows))
    before = site.catalogue.database.clock().seq
    site.send(table(2, *rows))
    assert (stays_hidden(site, "內部"), site.catalogue.database.clock().seq) == (True, before)
    site.send(table(2, "3,內部,open,"))
    assert site.shows("內部")


def archive(fonds="open", first="open", second_in=1):
    return f"""<all><fonds><no>1</no><name>專賣局</name><access>{fonds}</access></fonds>
    <fonds><no>2</no><name>鐵道部</name><access>open</access></fonds>
    <file><no>7</no><in>1</in><series>鹽務</series><about>內部</about><name>七</name><access>{first}</access></file>
    <file><no>8</no><in>{second_in}</in><series>鹽務</series><about>門</about><name>八</name><access>open</access></file>
    </all>"""


def test_of_the_parent_above_an_implied_ancestor(site):
    site.mapping = SERIES
    site.send(archive(), "all.xml")
    before = site.addresses()
    site.send(archive(fonds="closed"), "all.xml")
    assert site.titles() == ["鐵道部"]
    site.send(archive(), "all.xml")
    assert site.addresses() == before
    site.send(archive(fonds="closed", second_in=2), "all.xml")
    assert site.titles() == ["八", "鐵道部", "鹽務 門"]


def test_an_implied_ancestor_loses_the_wording_of_a_member_that_is_restricted(site):
    site.mapping = SERIES
    site.send(archive(), "all.xml")
    assert site.shows("鹽務 內部")
    site.send(archive(first="closed"), "all.xml")
    assert (stays_hidden(site, "內部"), site.shows("鹽務 門")) == (True, True)
