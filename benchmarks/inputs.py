"""The collections that the benchmarks harvest. Run as a module, it serves one of them on loopback."""

from __future__ import annotations

import csv
import importlib
import random
import re
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from benchmarks.processes import SHARED

_REIGNS = {"康熙": 60, "雍正": 13, "乾隆": 60, "嘉慶": 25, "道光": 30, "光緒": 33}


class Phrases:
    """Random Chinese, cut from the partners' specifications."""

    def __init__(self) -> None:
        text = "".join(path.read_text("utf-8") for path in sorted(SHARED.glob("specs/*.txt")))
        self.words = sorted(set(re.findall(r"[\u4e00-\u9fff]{2,9}", text)))
        self.dice = random.Random(1)

    def text(self, words: int) -> str:
        return "".join(self.dice.choices(self.words, k=words))

    def name(self) -> str:
        return self.dice.choice(self.words[::9])[:3]

    def lunar_day(self) -> tuple[str, int, int, int]:
        reign = self.dice.choice(list(_REIGNS))
        return reign, self.dice.randint(1, _REIGNS[reign]), self.dice.randint(1, 12), self.dice.randint(1, 29)


def _xml(content: dict[str, Any]) -> str:
    pairs = ((name, each) for name, v in content.items() for each in (v if isinstance(v, list) else [v]))
    return "".join(f"<{name}>{_xml(each) if isinstance(each, dict) else each}</{name}>" for name, each in pairs)


def memorials(count: int) -> Iterator[str]:
    """Yield Grand Secretariat cases of nine documents, each with 30 values: lunar dates, codes, staff-only fields."""
    phrases = Phrases()
    choice = phrases.dice.choice
    for n in range(count):
        case = f"{100_000 + n // 10}"
        if not n % 10:
            fields = {"層次": "案", "登錄號": {"全宗號": "002", "案號": case}, "題名": phrases.text(2)}
            yield f'<案 xmlns="urn:grand-secretariat">{_xml(fields)}</案>'
            continue
        fields = {
            "層次": "件",
            "登錄號": {"案號": case, "件號": f"{n % 10:03}"},
            "題名": phrases.text(3),
            "事由": phrases.text(12),
            "文件別": "題本",
            "文本": "題本",
            "版本": "原件",
            "語文": [{"語文別": "滿文", "語文代碼": "mnc"}, {"語文別": "漢文", "語文代碼": "chi"}],
            "文向": "滿文右行漢文左行",
            "質材": "紙本",
            "數量": 1,
            "裝潢": "摺件",
            "高廣": f"{choice(range(20, 40))}x{choice(range(9, 20))}",
            "責任者": {"名稱": phrases.name(), "職銜": phrases.text(1)},
            "責任日期": {
                "中曆": dict(zip(("朝代", "年號", "紀年", "月", "日"), ("清", *phrases.lunar_day()), strict=True))
            },
            "批紅": {"描述": "依議"},
            "保存狀況": choice(["整", "殘"]),
            "使用限制": {"展覽限制": "開放", "瀏覽限制": "開放影像", "複印限制": "開放"},
            "徵集方式": "購買",
            "編目記錄": {"新增者姓名": phrases.name(), "新增日期": f"2003/{n % 12 + 1:02}/{n % 28 + 1:02}"},
        }
        yield f'<件 xmlns="urn:grand-secretariat">{_xml(fields)}</件>'


def real_records(count: int) -> Iterator[str]:
    """Yield the corpus's Dublin Core records, shuffled. Each further round moves the years, so no date is cached."""
    found = []
    for path in sorted(SHARED.glob("corpus/oai/*/*.xml")):
        root = etree.fromstring(path.read_bytes() or b"<a/>", etree.XMLParser(recover=True, resolve_entities=False))
        for record in root.iterfind("{*}ListRecords/{*}record/{*}metadata/{*}dc") if root is not None else ():
            if record.findtext("{*}title") and next(record.iter(etree.Entity), None) is None:
                found.append(etree.tostring(record, encoding="unicode", with_tail=False))
    random.Random(1).shuffle(found)
    for n in range(count):
        earlier = 50 * (n // len(found))
        yield re.sub(r"(?<=date>)[12]\d{3}", lambda year, by=earlier: str(int(year[0]) - by), found[n % len(found)])


def write_finding_aid(path: Path, components: int) -> None:
    """Write one EAD in which each series has 100 components of a title, a number, a date, boxes and a note."""
    phrases = Phrases()
    with path.open("w", encoding="utf-8") as file:
        file.write(
            '<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>F</eadid></eadheader>\n'
            '<archdesc level="fonds"><did><unittitle>專賣局檔案</unittitle></did><dsc>\n'
        )
        for first in range(0, components, 100):
            file.write(f'<c01 id="s{first}" level="series"><did><unittitle>{phrases.text(1)}</unittitle></did>\n')
            for n in range(first + 1, min(first + 100, components)):
                day = f"{1896 + n % 50}-{n % 12 + 1:02}-{n % 28 + 1:02}"
                file.write(
                    f'  <c02 id="c{n}" level="file">\n    <did>\n      <unittitle>{phrases.text(3)}</unittitle>\n'
                    f'      <unitid>F/{n}</unitid>\n      <unitdate normal="{day}">{day}</unitdate>\n'
                    f'      <container type="box">{n // 20}</container>\n'
                    f'      <container type="folder">{n % 20}</container>\n    </did>\n'
                    f"    <scopecontent><p>{phrases.text(8)}</p></scopecontent>\n  </c02>\n"
                )
            file.write("</c01>\n")
        file.write("</dsc></archdesc></ead>\n")


def write_table(path: Path, rows: int) -> None:
    phrases = Phrases()
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["identifier", "title", "creator", "subject", "description", "date"])
        for n in range(rows):
            day = "清{}{}年{}月{}日".format(*phrases.lunar_day())
            table.writerow([f"R{n}", phrases.text(3), phrases.name(), phrases.name(), phrases.text(18), day])


def serve(payloads: list[str]) -> None:
    """Serve the payloads with the shared test partner, under the prefix `oai_dc`, until the process is ended."""
    sys.path.insert(0, str(SHARED / "tools"))
    tools = importlib.import_module("partner")
    partner = tools.Partner()
    partner.page_size = 500
    partner.items = {partner.id(n): tools.Item(payload) for n, payload in enumerate(payloads)}
    partner.record = lambda key: (
        f"<record>{partner.header(key)}<metadata>{partner.items[key].title}</metadata></record>"
    )
    with tools.serving(partner) as url:
        print(url, flush=True)
        threading.Event().wait()


if __name__ == "__main__":
    serve(list({"memorials": memorials, "real_records": real_records}[sys.argv[1]](int(sys.argv[2]))))
