"""A small catalogue of titles that readers misremember, on both engines."""

import os
import secrets
from contextlib import contextmanager

from tests.conftest import missing
from tests.support import add_and_harvest
from unioncat.catalogue import Catalogue
from unioncat.settings import Settings

ENGINES = ("embedded", "elasticsearch")
MAPPING = """
id: "{no}"
parent: "{parent}"
public_if: {access: open}
common: {title: "{title}", creator: "{by}", date: "{date}", description: "{note}", identifier: "{number}"}
"""
# no | title | creator | date | note | number | parent
RECORDS = """
bowl|青花纏枝蓮紋碗||清 康熙
dish|青花花卉紋盤||清 康熙|與碗同出
later-bowl|青花碗||清 光緒
named|紫檀木匣|||內貯康熙青花盤一件
diamond|金剛般若波羅蜜經
diamond-notes|金剛經註解
not-diamond|經說金剛
academy|中央研究院概況
tea|臺灣之茶業
music|大藏音樂史|玄奘
vol3|臺灣府志第三卷
vol13|臺灣府志第十三卷
year|明治廿九年名簿
fonds|Harbour Board papers||||MC 0140
part|Minutes||||MC 0140|fonds
part2|Plans||||MC 0140.2|fonds
ware|梵文杯||||故瓷018095N000000000
paper|Coral growth||||https://doi.org/10.1234/AB-12
book|Tide tables||||0306406152
letter|Letter from Tamsui|Mackay, George
letters|Letters on the camphor trade
dig|Archaeological survey of Penghu
quran|Tafsīr al-Qurʼān
door|DO NOT DISTURB
part-two|Formosa revisited. Part II
women|Women of Formosa
us|我們的島
"""


def write_records(folder, rows, closed=()):
    lines = ["no|title|by|date|note|number|parent|access"]
    for row in rows.strip().splitlines():
        cells = (row.split("|") + [""] * 6)[:7]
        lines.append("|".join([*cells, "closed" if cells[0] in closed else "open"]))
    (folder / "records.tsv").write_text("\n".join(lines).replace("|", "\t"), "utf-8")


@contextmanager
def opened_on(engine, home):
    url = os.environ.get("UNIONCAT_TEST_SEARCH_URL", "") if engine == "elasticsearch" else ""
    if engine == "elasticsearch" and not url:
        missing("no Elasticsearch server: run scripts/services start and set UNIONCAT_TEST_SEARCH_URL")
    with Catalogue(Settings(home, search_url=url, search_name=f"test-{secrets.token_hex(6)}")) as opened:
        yield opened
        opened.index._engine.prune(None)


def add_records(catalogue, folder, rows):
    write_records(folder, rows)
    (folder / "m.yaml").write_text(MAPPING)
    add_and_harvest(catalogue, "k", folder / "records.tsv", folder / "m.yaml")
