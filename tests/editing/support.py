"""A small project's mapping, and a catalogued source to try it in."""

from lxml import etree

from unioncat.account import Account
from unioncat.catalogue import reading, search
from unioncat.catalogue.typed_search import TypedSearch
from unioncat.editing import records, sources
from unioncat.editing.reading import Reader
from unioncat.source import MappingVersion

SUPERVISOR = Account("supervisor", "supervisor")
CATALOGUER = Account("mei", "cataloguer", sources=["box"])
PROOFREADER = Account("lan", "proofreader", sources=["box"])

LETTERS = """
codes:
  種類: {信函: [家書, 公函], 契約: [地契]}
  語文: {漢文: chi, 滿文: mnc}
  閏: {是: 閏, 閏: 閏, 否: ""}
levels:
  卷:
    id: "{卷號}"
    form: {gathers: {寄件人: 寄件人}}
    fields:
      卷號: {required: true, digits: 3}
      卷名: {required: true}
      寄件人: &senders {repeats: true, fields: {姓名: {required: true}, 職銜: {repeats: true}}}
    common: {title: "{卷名}"}
  件:
    id: "{全號}"
    parent: "{卷號}"
    public_if: {限制: 開放}
    form: {added_from: {卷: {卷號: "{卷號}"}}}
    fields:
      單位: {fixed: true, preset: 港務館}
      卷號: {required: true, digits: 3}
      件號: {required: true, digits: 2}
      全號: {derive: "{卷號}-{件號}", required: true}
      題名: {required: true, length: 12}
      種類: {codes: 種類}
      細目: {codes: 種類, by: 種類}
      地號: {shown_if: {種類: 契約}, required: true}
      語文: {codes: 語文}
      語文代碼: {codes: 語文, by: 語文}
      材質: {codes: [紙, 其他], open: true}
      寄件人: *senders
      日期:
        fields:
          年號: {}
          年: {length: 3}
          閏: {tick: 閏, codes: 閏}
          月: {length: 3}
          日: {length: 3}
          西曆: {fill: {as: "{年號}{年}年[[{閏|lookup 閏}]{月}月[{日}日]]", then: date western}, type: date}
      底片號: {unique: true}
      狀態: {codes: [建檔, 校畢], preset: 建檔}
      限制: {codes: [開放, 限制], preset: 限制, required: true, needs: {開放: {狀態: 校畢}}}
      內部註記: {audience: staff}
      註記摘要: {derive: "{內部註記}", agrees: true}
      著錄:
        audience: staff
        fields: {建檔者: {role: cataloguer}, 建檔日: {role: created, length: 8}, 核對者: {role: checker}}
      修改: {audience: staff, repeats: true, fields: {修改者: {role: modifier}, 修改日: {role: updated}}}
    common: {title: "{題名}", creator: "{寄件人/姓名}"}
  合約:
    id: "contract-{全號}"
    parent: "{全號}"
    side_file: true
    rank: N
    fields: {全號: {required: true}, 價款: {}}
    common: {title: "{全號}"}
"""


def letter(number="01", **values):
    return {"卷號": "007", "件號": number, "題名": "淡水港來信", "狀態": "校畢", "限制": "開放"} | values


class Box:
    """The source `box`, as one account works in it."""

    def __init__(self, catalogue, mapping=LETTERS, by=CATALOGUER, name="box"):
        self.catalogue, self.by, self.name = catalogue, by, name
        if name not in [each.name for each in catalogue.sources()]:
            version = MappingVersion("m.yaml", mapping) if "\n" in mapping else MappingVersion(mapping)
            sources.create(catalogue, SUPERVISOR, name, version)

    def _as(self, by):
        return self.catalogue, by or self.by, self.catalogue.source(self.name)

    def add(self, values, level="件", parent="", by=None):
        return records.add(*self._as(by), level, values, parent)

    def get(self, id, by=None):
        return records.get(*self._as(by), id)

    def change(self, id, by=None, **values):
        now = self.get(id, by)
        return records.change(*self._as(by), id, now.values | values, now.revision)

    def delete(self, id, by=None):
        records.delete(*self._as(by), id)

    def restore(self, id, number, by=None):
        return records.restore(*self._as(by), id, number)

    def history(self, id):
        return Reader(*self._as(None)).history(id)

    def xml(self, id):
        return etree.tostring(self.get(id).item.payload.root, encoding="unicode")

    def fill_from(self, path, text, **options):
        path.write_text(text, "utf-8")
        return sources.import_path(self.catalogue, SUPERVISOR, self.name, path, **options)

    def found(self, words):
        query = TypedSearch(words).query(self.catalogue)
        return [hit.id for hit in search.search(self.catalogue, query).hits]

    def public(self):
        return {record.id: record.title for record in reading.every(self.catalogue, self.name)}
