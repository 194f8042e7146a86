"""What a dry run says of a mapping is what the remap then does."""

from collections import Counter

import pytest

from tests.ingest.boxes import MAPPING, files
from tests.ingest.charts import on_sqlite
from tests.ingest.support import TABLE, item, table
from tests.support import release
from unioncat.catalogue import reading
from unioncat.ingest import changes, dry_run, holds
from unioncat.source import MappingVersion

pytestmark = on_sqlite

FINDINGS = ("changed", "becomes_public", "becomes_withheld", "becomes_rejected", "disappears", "emptied")
TITLE = 'common: {title: "{name}"}'
NO_BOXES = '      - {level: box, id: "b{box}", common: {title: "第{box}箱"}}\n'


def foreseen_and_done(site, text):
    """Return the effect, once the real remap and any release have been seen to agree with it."""
    effect = dry_run.effect_of(site.catalogue, "p", MappingVersion("m.yaml", text))
    runs = [site.remap(text)]
    assert (runs[0].outcome, holds.reason_of(runs[0])) == ("held" if effect.held else "ok", effect.held)
    assert effect.meanwhile.items() <= runs[0].totals.items()
    assert reading.size(site.catalogue, "p") == effect.meanwhile["published"]
    if effect.held:
        runs.append(release(site.catalogue, "p"))
    assert effect.after.items() <= runs[-1].totals.items()
    listed = Counter(each.kind for run in runs for each in changes.of_run(site.catalogue, run))
    counted = tuple(sum(run.counts[name] for run in runs) for name in ("new", "changed", "deleted"))
    assert counted == (effect.becomes_public.count, effect.changed.count, effect.deleted)
    assert counted == (listed["new"] + listed["published"], listed["changed"], listed["deleted"])
    assert effect.after["published"] == effect.unchanged + effect.changed.count + effect.becomes_public.count
    assert effect.after["withheld"] == effect.stays_withheld + effect.becomes_withheld.count
    return effect


def found(effect):
    return {name: getattr(effect, name).count for name in FINDINGS if getattr(effect, name).count}


@pytest.mark.parametrize(
    ("old", "new", "held", "wanted"),
    [
        ("{name}", "{alias}", True, {"changed": 5, "becomes_public": 1, "becomes_rejected": 20, "emptied": 13}),
        (TITLE, 'common: {title: {first: ["{alias}", "{name}"]}}', False, {"changed": 23, "becomes_public": 1}),
        (TITLE, 'common: {title: "檔案"}', True, {"changed": 23, "becomes_public": 1}),
        ('id: "{no}"', 'id: "F-{no}"', False, {"changed": 23}),
        ("{no}", "F-{box}", True, {"changed": 11, "becomes_withheld": 1, "becomes_rejected": 12, "emptied": 2}),
        ('id: "{no}"', 'id: "{lost}"', True, {"becomes_rejected": 25, "emptied": 17}),
        ('id: "b{box}"', 'id: "box{box}"', False, {"changed": 23, "becomes_public": 13, "emptied": 13}),
        (NO_BOXES, "", False, {"changed": 23, "emptied": 13}),
        ("access: open", "access: closed", False, {"becomes_public": 2, "becomes_withheld": 23, "emptied": 13}),
    ],
    ids=["no title", "usable", "flat", "id rule", "duplicates", "no id", "ancestors' ids", "no boxes", "reversed"],
)
def test_the_effect_is_what_the_remap_does(site, old, new, held, wanted):
    site.mapping = MAPPING.replace("alias: {},", "alias: {}, lost: {},")
    site.send(files([*range(1, 25), 26], n2="") + "27,鹽務第27卷,,4,13,open,0\n")
    effect = foreseen_and_done(site, site.mapping.replace(old, new))
    assert (bool(effect.held), found(effect)) == (held, wanted)
    assert effect.after["rejected"] == 1 + effect.becomes_rejected.count - ("alias" in new or "檔案" in new)


NESTED = """levels:
  item: {id: "{no}", common: {title: "{name}"}}
  page: {nested: true, common: {title: "{name}"}}
"""


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (NESTED.replace("page:", "leaf:"), {"changed": 2, "disappears": 2}),
        (NESTED.replace('true, common: {title: "{name}"', 'true, common: {title: "{lost}"'), {"becomes_rejected": 2}),
        (NESTED.replace("item:", "thing:").replace("page:", "leaf:"), {"becomes_rejected": 2, "disappears": 2}),
    ],
    ids=["level gone", "level rejected", "no record found"],
)
def test_only_what_leaves_no_rejected_record_disappears(site, text, wanted):
    site.mapping = NESTED
    site.offer(*(item(n, f"冊{n}").replace("</item>", f"<page><name>頁{n}</name></page></item>") for n in (1, 2)))
    effect = foreseen_and_done(site, text)
    assert (found(effect), effect.after["rejected"]) == (wanted, wanted.get("becomes_rejected", 0))


def test_a_last_good_version_that_no_longer_fits_becomes_rejected(site):
    site.send(table(3))
    site.send(table(3).replace("海圖2", ""))
    assert found(foreseen_and_done(site, TABLE.replace('"{name}"', '"{lost}"'))) == {"becomes_rejected": 3}


def test_a_held_harvest_is_no_part_of_the_effect(site):
    site.mapping = MAPPING
    site.send(files())
    site.send(files(range(1, 5)))
    effect = foreseen_and_done(site, MAPPING.replace("系列", "全宗"))
    assert (found(effect), effect.held, effect.waiting) == ({"changed": 3}, "", 20)


SHOWN = ("grade: {audience: staff}", "grade: {}")


@pytest.mark.parametrize(
    ("edits", "wanted"),
    [
        ([SHOWN], {"grade": 22}),
        ([(TITLE, 'common: {title: "{name}", description: "012 {box}"}')], {}),
    ],
    ids=["native only", "the same digits elsewhere"],
)
def test_a_hidden_field_that_becomes_public_is_named_however_short_its_values(site, edits, wanted):
    site.mapping = text = MAPPING
    site.send(files())
    for old, new in edits:
        text = text.replace(old, new)
    assert {name: each.count for name, each in foreseen_and_done(site, text).disclosed.items()} == wanted


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace('"{note}"', '"{note}", type: "{donor}"'),
        TABLE.replace('"{note}"', '"{note}", type: {as: "{donor}", then: replace 林 Lin}'),
        TABLE.replace('"{no}"', '"{no}-{donor}"'),
        TABLE + 'link: "https://example.org/{donor}"\n',
    ],
    ids=["common field", "reworded", "id", "link"],
)
def test_a_field_that_nothing_read_is_named_when_a_rule_publishes_it(site, text):
    site.send("no,name,access,note,donor,price\n1,林家海圖,open,舊,林,1\n")
    assert list(foreseen_and_done(site, text).disclosed) == ["donor"]


def test_records_in_another_format_are_said_to_stay(site):
    site.offer(item(1, "海圖"))
    effect = dry_run.effect_of(site.catalogue, "p", MappingVersion("marcxml"))
    assert (effect.awaits_harvest, effect.held, effect.meanwhile["published"]) == (True, "", 1)
    assert (site.remap("marcxml").outcome, site.titles()) == ("ok", ["海圖"])
    assert holds.waiting(site.catalogue, site.catalogue.source("p")).held_by is None
