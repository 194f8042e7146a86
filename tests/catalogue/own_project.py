"""A small project with its own lists, a level that is only browsed, side files and a bibliography."""

from tests.support import add_and_harvest
from unioncat.catalogue import authorities

MAPPING = """
title: {zh: 書畫, en: Paintings}
levels:
  冊:
    en: Album
    id: "{號}"
    fields:
      號: {en: Number}
      題名: {en: Title}
      作者: {en: Compiler}
      備註: {en: Note}
    common: {title: "{題名}", identifier: "{號}", description: "{備註}"}
  幅:
    en: Leaf
    id: "{號/冊號}-{號/幅號}"
    parent: "{號/冊號}"
    simple_search: [號, 題名, 作者/名稱, 估價]
    advanced_search:
      - {zh: 作者, en: Artist, fields: [作者]}
      - {zh: 印記, en: Seals, fields: [作者印記, 收傳印記]}
      - 形制
      - 題跋日期
      - 入藏日
      - 年代
      - 估價
    brief: [形制, 估價, 作者/名稱, 題跋日期]
    detailed: [收傳印記, 作者/籍貫, 作者/名稱, 估價, 形制, 參考文獻]
    fields:
      號: {en: Number, fields: {冊號: {}, 幅號: {}}}
      題名: {en: Title}
      作者: {en: Artist, repeats: true, fields: {名稱: {en: Name}, 籍貫: {en: Home}, 住址: {audience: staff}}}
      作者印記: {en: Own seals}
      收傳印記: {en: Later seals, repeats: true}
      形制: {en: Form, codes: [卷, 手卷, 軸]}
      年代: {en: Made}
      入藏日: {en: Acquired, type: date}
      題跋日期:
        en: Inscribed
        calendars: [{local: "{年號}{年}年", western: "{西曆}"}]
        fields: {年號: {}, 年: {}, 西曆: {}}
      題跋年: {derive: "{題跋日期/年號}{題跋日期/年}年"}
      備註: {en: Note}
      估價: {en: Value, audience: staff}
      參考文獻: {en: Reference, repeats: true, menu_from: 書目/簡稱}
    common: {title: "{題名}", identifier: "{號/冊號}-{號/幅號}", creator: "{作者/名稱}",
      date: "{年代}", description: "{備註}"}
  局部:
    en: Detail
    searchable: false
    id: "{號}"
    parent: "{幅}"
    fields: {號: {}, 幅: {}, 題名: {}}
    common: {title: "{題名}", subject: "{題名}"}
  展覽:
    en: Exhibitions
    side_file: true
    id: "{號}"
    parent: "{幅}"
    follows_parent: true
    withheld_if: {公開: 否}
    brief: [地點, 出處]
    fields: {號: {}, 幅: {}, 展名: {}, 地點: {en: Venue}, 出處: {en: Source, menu_from: 書目/簡稱}, 公開: {}}
    common: {title: "{展名}"}
  書目:
    en: Bibliography
    side_file: true
    id: "{號}"
    withheld_if: {公開: 否}
    fields: {號: {}, 簡稱: {}, 書名: {}, 公開: {}}
    common: {title: "{書名}"}
  契約:
    en: Contract
    rank: N
    advanced_search: [甲方]
    fields: {甲方: {en: Party}}
    common: {title: "{甲方}"}
"""
RECORDS = """<全部>
<冊><號>A</號><題名>宋人墨寶</題名><作者>項元汴</作者><備註>蟲蛀</備註></冊>
<幅><號><冊號>A</冊號><幅號>01</幅號></號><題名>手札</題名><作者><名稱>林逋</名稱><籍貫>錢塘</籍貫><住址>孤山</住址></作者>
  <作者><名稱>蘇軾</名稱><籍貫>眉山</籍貫></作者><收傳印記>乾隆御覽</收傳印記><收傳印記>石渠寶笈</收傳印記><形制>卷</形制>
  <年代>1020</年代><入藏日>19650301</入藏日><題跋日期><年號>乾隆</年號><年>6</年></題跋日期><備註>水漬</備註><估價>萬金</估價>
  <參考文獻>故宮錄</參考文獻><參考文獻>秘本</參考文獻></幅>
<幅><號><冊號>A</冊號><幅號>02</幅號></號><題名>林逋像</題名><作者><名稱>Anonymous master</名稱></作者>
  <作者印記>臺灣石渠</作者印記><形制>手卷</形制><年代>1741</年代><入藏日>19200101</入藏日></幅>
<局部><號>D1</號><幅>A-01</幅><題名>梅花 blossom</題名></局部>
<展覽><號>E1</號><幅>A-01</幅><展名>大觀特展</展名><地點>臺北</地點><出處>故宮錄</出處></展覽>
<展覽><號>E2</號><幅>A-01</幅><展名>內部預展</展名><地點>庫房</地點><公開>否</公開></展覽>
<書目><號>B0</號><簡稱>故宮錄續編</簡稱><書名>一部續編</書名></書目>
<書目><號>B1</號><簡稱>故宮錄</簡稱><書名>故宮書畫錄</書名></書目>
<書目><號>B2</號><簡稱>秘本</簡稱><書名>未刊稿</書名><公開>否</公開></書目>
</全部>"""


def add_project(catalogue, folder, name="art", mapping=MAPPING):
    (folder / f"{name}.yaml").write_text(mapping, "utf-8")
    (folder / f"{name}.xml").write_text(RECORDS, "utf-8")
    add_and_harvest(catalogue, name, folder / f"{name}.xml", folder / f"{name}.yaml")


def add_alias(catalogue, folder):
    (folder / "people.csv").write_text("kind,name,variants\nperson,林逋,和靖先生\n", "utf-8")
    authorities.import_file(catalogue, folder / "people.csv")
