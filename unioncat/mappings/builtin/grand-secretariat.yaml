# 內閣大庫檔案後設資料需求規格書 0.4 (2003): fields §4, crosswalks §5, side files and search §6, code tables §7.
# Lengths are half the specification's bytes for Chinese text, and more where its own examples need it.
# 使用限制 concerns the documents and their images, so no description is withheld.
title: {zh: 內閣大庫檔案, en: Grand Secretariat Archives}
description:
  zh: 明清兩代內閣收貯的詔敕、題奏、試卷與簿冊，中央研究院歷史語言研究所典藏。
  en: Edicts, memorials, examination papers and registers of the Ming and Qing, held by the Institute of History and Philology, Academia Sinica.
prefix: native
register_title: {zh: 明清檔案內閣大庫登錄簿, en: Register of the Grand Secretariat Archives}
ead_header:
  titleproper: 明清檔案
  subtitle: 內閣大庫檔案
  author: 中央研究院歷史語言研究所
  sponsor: 行政院國家科學委員會
  edition: 網路版
  publisher: 中央研究院歷史語言研究所
  address: 中華民國臺北市
  date: 西元 2002 年
  copyright: 中央研究院歷史語言研究所版權所有
  creation: 中央研究院歷史語言研究所明清檔案工作室、數位典藏國家型科技計畫後設資料工作組，西元 2001 年起
  language: 中文繁體
  head: "{level}描述"

left_out:
  編目記錄 in Dublin Core, EAD and MARC (§5): >-
    The cataloguers' names and dates are for staff, so they appear only in the reports. MARC 005 and 008/00-05 hold the
    catalogue's own dates.
  貼黃, 釋文 and 影像 in Dublin Core, EAD and MARC (§5): §6.3 shows them only to authorised users, so they are for staff.
  檔案內容註-項目 as a Subject (§5.2): >-
    It is the kind of a heading, and not a heading. It chooses the refinement of the subject that 說明 gives, and is that
    name's role in EAD.
  登錄號-系列號 (§5.2): No field table has it. The number that it means is 全宗號.
  案號 and 件號 of a 件, as separate identifiers (§5): Neither identifies the item alone, so they are written together, as 123101-001.
  The numbers of the levels above, in EAD (§5.1): They stand in the components of those levels.
  The English labels and the frontmatter of the EAD (§5.1): >-
    Each element is labelled with its field's Chinese name. The frontmatter is an essay, and no record holds it.
  The 預設值 of a field (§4.2): It is what a form starts with. A record that lacks the value is reported, and is not given it.
  Conversion between the calendars, in a harvested record (§4.2 註二): >-
    The form fills 西曆 from 中曆. In a harvested record an empty 西曆 stays empty, and the lunar date is converted for searching.
  今地名 from the place authority, in a harvested record (§4.2 註三): >-
    The form fills it when a place is picked. In a harvested record the partner's value is shown as it is.
  Free typing in every menu (§7 註2): >-
    Every menu takes a typed value, and it is always published. It earns a warning in 文本, 語文, 保存狀況, 典藏狀況, 使用限制 and an
    item's 關係, because searches and links depend on those codes.
  清文 and 內閣檔庫, in the example of §3.2: >-
    The code tables of §7 have 滿文 and 內閣大庫, so these are reported with the code to use. They are published as they are sent.
  The sizes in bytes (§4.1): They are checked as numbers of characters, and are larger where the specification's own examples need it.
  An empty 契約檔 for every new record (§6.1 註四): It is stored when someone first fills it in, from the record's page or its 徵集方式.
  The marks for search and display (§6.3): >-
    They are illegible, so the lists here are model-labelled. The detailed display has every field but 編目記錄.
  庫房管理, 流通, 展覽控制 and 複印控制 (§2.2, §4.2): They are named and never specified.

# Cataloguers may type a value that a menu lacks. Descriptive menus are therefore `open`; those that
# languages, links, restrictions and the cascade depend on stay closed.
codes:
  文件別:
    題本: [題本, 題副, 副本, 密題本, "[殘]"]
    奏本: [奏本, 密奏本, "[殘]"]
    揭帖: [揭帖, 奏揭帖, 密揭帖, "[殘]"]
    啟本: [啟本, 啟副, "[殘]"]
    敕諭: [敕諭, 敕稿, 敕諭稿, 敕書稿, "[殘]"]
    詔: [詔, 詔稿, 詔敕稿簿, "[殘]"]
    諭旨: [諭旨, 諭旨彙奏, 諭旨彙本, 諭旨稿, 諭稿, "[殘]"]
    單: [清單, 報單, 發單, 數目單, 世襲單, 歲貢單, 禮物單, "[殘]"]
    奏摺: [奏, 奏摺, 奏副, 奏底, 奏副摺, 奏摺稿, 奏稿, 原奏, 副本, 副奏, 副奏摺, 副摺, "[殘]"]
    圖: ["[殘]"]
    實錄: [實錄稿, "[殘]"]
    試卷: [會試－硃卷－文, 會試－硃卷－武, 會試－墨卷－文, 會試－墨卷－武, 殿試－文, 殿試－武, 俄羅斯文館試卷, "[殘]"]
    起居註: [起居註稿]
    試題: [會試試題－文, 會試試題－武, 鄉試試題－文, 鄉試試題－武, "[殘]"]
    試錄: [會試試錄－文, 會試試錄－武, 鄉試試錄－文, 鄉試試錄－武, "[殘]"]
    題名錄: [會試題名錄－文, 會試題名錄－武, 鄉試題名錄－文, 鄉試題名錄－武, "[殘]"]
  版本: [原件, 複本]
  語文: {滿文: mnc, 漢文: chi, 蒙文: mon, 藏文: tib, 俄文: rus}
  文向: [右行, 左行, 滿文右行漢文左行, 反文, 回文, 倒文, 環列]
  質材: [紙本, 絹本]
  裝潢: [卷軸, 摺件, 簿冊]
  典藏沿革: [內閣大庫, 瀋陽舊檔]
  保存狀況: [整, 殘]
  限制: [開放, 限制]
  瀏覽限制: [開放影像, 開放原件, 限制, 開放]  # the last is in the example of §3.2
  關係: [層次, 參見, 散佚]
  徵集方式: [購買, 捐贈, 移轉]
  影像說明: [公用典藏, 印刷出版, 國家典藏]
  檔案內容註: [時間資訊, 人名資訊, 地名資訊, 團體名稱, 家族名稱, 其它]
  檔案制度註: [形制, 載體, 用途, 其它]
  典藏狀況: [整, 缺, 分散典藏]
  # The specification gives no terms for these two. A collection's manager enters them on screen.
  主題詞表: []
  關鍵詞表: []
  # A tick box, as forms and spreadsheets write it.
  閏: {是: 閏, 閏: 閏, 閏月: 閏, Y: 閏, y: 閏, yes: 閏, V: 閏, v: 閏, ✓: 閏, ☑: 閏, "1": 閏, "true": 閏, "True": 閏, "TRUE": 閏,
    否: "", N: "", n: "", no: "", □: "", ☐: "", "0": "", "false": "", "False": "", "FALSE": ""}

shared:
  - &lunar-fields
    朝代: &dynasty {en: Dynasty, required: true, length: 10}
    年號: &reign {en: Reign, required: true, length: 5}
    紀年: &year {en: Year, required: true, length: 5}
    閏: {en: Leap month, codes: 閏, tick: 閏}
    月: {en: Month, length: 4}
    日: {en: Day, length: 4}
  # A lunar date as one text, as far as it is known. Its parts come as 6 or as 6年, or it comes whole.
  - &lunar
    first:
      - >-
        [{朝代|replace .*不詳.* ''}][{年號|replace .*不詳.* ''}][{紀年[!../年號~=*不詳*]|replace '.*不詳.*|年$' ''}年[[{閏|lookup
        閏}]{月|replace '.*不詳.*|月$' ''}月[{日|replace '.*不詳.*|日$' ''}日]]]
      - "{.[!*]}"
    then: replace 閏閏 閏
  # A Western date may be a month, as 164505.
  - &western {as: "{西曆}", then: &months 'replace "^(\d{4})(0\d|1[0-2])$" \1-\2'}
  - &calendars {local: &chinese {each: 中曆, as: *lunar}, western: *western}
  # What the form puts in 西曆. A date whose year is not known gives nothing.
  - &converted {each: "中曆[紀年][!紀年~=*不詳*][!年號~=*不詳*]", as: *lunar, then: &compact "date western|replace - ''"}
  - &signed {each: 責任日期/中曆, first: [*lunar]}
  - &endorsed {each: 批紅/日期/中曆, first: [*lunar]}
  # A file's dates, inside 責任時間.
  - &lunar-start {each: 中曆/起, as: *lunar}
  - &lunar-end {each: 中曆/迄, as: *lunar}
  - &western-start {as: "{西曆/起}", then: *months}
  - &western-end {as: "{西曆/迄}", then: *months}
  - &lunar-ends {as: [*lunar-start, *lunar-end, "{中曆[!*]}"], then: unique | join ' ~ '}
  - &western-ends {as: [*western-start, *western-end, "{西曆[!*]}"], then: unique | join ' ~ '}
  - &lunar-range {each: 責任時間, as: *lunar-ends}
  - &western-range {each: 責任時間, as: *western-ends}
  - &converted-start {each: "../中曆/起[紀年][!紀年~=*不詳*][!年號~=*不詳*]", as: *lunar, then: *compact}
  - &converted-end {each: "../中曆/迄[紀年][!紀年~=*不詳*][!年號~=*不詳*]", as: *lunar, then: *compact}

  - &title {en: Title, required: true, length: 20, marc: 245$a, ead: did/unittitle}
  - &type {en: Type, default: 檔案, fixed: true, codes: [檔案], marc: 245$k, ead: "did/physdesc/genreform[@encodinganalog=655$a]"}
  - &level {en: Level of description, fixed: true, marc: 351$c}
  - &references {en: Reference, repeats: true, menu_from: 參考文獻資料庫/簡稱, marc: 510$a, ead: bibliography}
  - &rights {en: Rights, default: 中央研究院歷史語言研究所, fixed: true, length: 16, marc: 540$b, ead: userestrict}
  - &term {split: ；;, open: true, marc: 650$a, ead: controlaccess/subject}
  - &signatory
    en: Signatory
    required: true
    repeats: true
    ead: "did/origination/persname[@encodinganalog=100$a]"
    fields:
      名稱: &name {en: Name, required: true, length: 7, authority: person, marc: 100$a}
      職銜: &office {en: Official title, repeats: true, length: 10, marc: 100$c}
  - &place
    en: Place of signing
    repeats: true
    ead: "did/physdesc/geogname[@encodinganalog=651$a]"
    fields:
      原地名: &old-name {en: Name at the time, required: always, length: 10, authority: place, preferred_name: 今地名, marc: 651$a}
      今地名: &new-name {en: Present name, length: 10, marc: 651$a}
  - &relation-kind {en: Kind, codes: 關係, marc: 580$a, ead: bibliography}
  - &relation-number {split: "；;、，,", marc: 787$a, ead: bibliography/archref}
  - &cataloguing
    en: Cataloguing record
    also: 編目紀錄
    audience: staff
    fields:
      新增者姓名: {en: Catalogued by, required: always, role: cataloguer, length: 10, marc: 040$a}
      新增日期: {en: Catalogued on, required: always, role: created, type: date}
      更新者姓名: {en: Updated by, also: 更改者姓名, role: modifier, length: 10, marc: 040$d}
      更新日期: {en: Updated on, role: updated, type: date}

  - &creators
    - "{責任者/名稱|replace .*不詳.* ''}"
    - "{責任者/職銜|replace .*不詳.* ''}"
    - "{責任者[!*]|replace .*不詳.* ''}"
  - &relations {each: 關聯, first: ["[{關係}：]{關聯號}", "{.}"]}
  - &fonds-common
    title: "{題名}"
    description.abstract: "{內容描述}"
    description: ["{範圍與內容}", "{傳記歷史註}", "{整理註}"]
    contributor: "{責任單位|replace .*不詳.* ''}"
    type: "{層次}"
    relation.references: "{參考文獻}"
    coverage.temporal: "{責任時間}"
    rights: "{版權聲明}"

  # A side file belongs to a 件, or to a 案 if it has no 件號.
  - &owner {first: ["{登錄號/案號}-{登錄號/件號}", "{登錄號/案號}"]}
  - &owner-number
    en: Accession number
    required: true
    fields:
      案號: {en: File number, required: true, digits: 6}
      件號: {en: Item number, digits: 3}
  - &from-file {登錄號/案號: "{登錄號/案號}"}
  - &from-item {<<: *from-file, 登錄號/件號: "{登錄號/件號}"}
  - &side-file
    side_file: true
    when: &untitled ".[!題名]"  # a row with a 題名 describes documents, whatever other columns it has
    parent: *owner
    follows_parent: true
    dates: []
    form: &side-form {typed_menus: true, offered: false, added_from: {案: *from-file, 件: *from-item}}

levels:
  管理全宗:
    en: Collection
    ead: collection
    # Collections and fonds both count from 001, so their ids say which is meant.
    id: {first: ["collection-{登錄號/CollectionNo}", collection]}
    aliases: collection
    form: {typed_menus: true}
    simple_search: &fonds-text [題名, 內容描述, 範圍與內容, 責任單位, 傳記歷史註, 整理註]
    advanced_search: &fonds-points [題名, 責任單位, 責任時間]
    brief: &fonds-brief [題名, 責任單位, 責任時間]
    detailed: [類型, 層次, 登錄號, 典藏單位, 題名, 內容描述, 範圍與內容, 責任單位, 責任時間, 傳記歷史註, 整理註, 參考文獻, 版權聲明]
    dates: "{責任時間}"
    fields:
      類型: *type
      層次: {<<: *level, default: 管理全宗, codes: [管理全宗, 全宗, Collection]}
      登錄號:
        en: Accession number
        fields:
          CollectionNo: {zh: 管理全宗號, en: Collection number, digits: 3, unique: true, marc: 852$j, ead: did/unitid}
      典藏單位: {en: Repository, required: true, length: 12, marc: 852$a, ead: did/repository}
      題名: &fonds-title {<<: *title, length: 10}
      內容描述: &abstract {en: Content description, required: true, marc: 520$a, ead: did/abstract}
      範圍與內容: &scope {en: Scope and content, required: true, marc: 520$b, ead: scopecontent}
      責任單位: &body {en: Name of creator, required: true, length: 4, marc: 110$a, ead: did/origination}
      責任時間: &period {en: Date, required: true, length: 10, marc: 245$f, ead: "did/unitdate[@type=inclusive]"}
      傳記歷史註: &history {en: Administrative history, marc: 545$a, ead: bioghist}
      整理註: &processing {en: Processing note, marc: 583$i, ead: processinfo}
      參考文獻: *references
      版權聲明: *rights
      編目記錄: *cataloguing
    common:
      <<: *fonds-common
      contributor: ["{典藏單位}", "{責任單位|replace .*不詳.* ''}"]
      type: ["{類型}", "{層次}"]
      identifier: "{登錄號/CollectionNo}"
      rights.repository: "{典藏單位}"

  全宗:
    en: Fonds
    ead: fonds
    id: "fonds-{登錄號/全宗號}"
    parent: {first: ["collection-{登錄號/CollectionNo}", collection]}
    form: {typed_menus: true, added_from: {管理全宗: {登錄號/CollectionNo: "{登錄號/CollectionNo}"}}}
    simple_search: *fonds-text
    advanced_search: *fonds-points
    brief: *fonds-brief
    detailed: [層次, 登錄號, 題名, 內容描述, 範圍與內容, 責任單位, 責任時間, 傳記歷史註, 整理註, 參考文獻, 版權聲明]
    dates: "{責任時間}"
    fields:
      層次: {<<: *level, default: 全宗, codes: [全宗]}
      登錄號:
        en: Accession number
        required: true
        fields:
          CollectionNo: {zh: 管理全宗號, en: Collection number, digits: 3, marc: 852$j}
          全宗號: {en: Fonds number, required: true, digits: 3, unique: true, marc: 852$j, ead: did/unitid}
      題名: *fonds-title
      內容描述: *abstract
      範圍與內容: *scope
      責任單位: *body
      責任時間: *period
      傳記歷史註: *history
      整理註: *processing
      參考文獻: *references
      版權聲明: *rights
      編目記錄: *cataloguing
    common:
      <<: *fonds-common
      identifier: ["{登錄號/全宗號}", "{登錄號/CollectionNo}-{登錄號/全宗號}"]

  案:
    en: File
    ead: file
    id: "{登錄號/案號}"
    parent: "fonds-{登錄號/全宗號}"
    dates:
      first:
        - each: 責任時間
          first:  # a calendar that gives the end comes before one that gives only the start
            - {when: 中曆/迄, unless: 西曆/迄, as: *lunar-ends, then: best_date}
            - {when: 西曆/迄, unless: 中曆/迄, as: *western-ends, then: best_date}
            - {as: [*lunar-ends, *western-ends], then: best_date}
            - [*lunar-ends, *western-ends]
        - "{責任時間[!*]}"
    related: "{關聯/關聯號|pad 6}"
    form:
      typed_menus: true
      added_from: {全宗: {登錄號/全宗號: "{登錄號/全宗號}"}}
      gathers: {責任者: 責任者, 責任地: 責任地點, 件號: 登錄號/件號}
    simple_search: [登錄號/案號, 題名, 案由, 中曆起迄, 西曆起迄, 責任者, 責任地, 檔案內容註/說明, 檔案制度註/說明, 著錄註, 主題, 關鍵詞]
    advanced_search:
      - {zh: 登錄號, en: Accession number, fields: [登錄號/案號]}
      - 題名
      - {zh: 事由或案由, en: Excerpt, fields: [案由]}
      - {zh: 責任者, en: Signatory, fields: [責任者/名稱]}
      - 責任者/職銜
      - {zh: 責任日期, en: Date of signing, fields: [中曆起迄, 西曆起迄]}
      - {zh: 責任地點, en: Place of signing, fields: [責任地]}
      - 主題
      - 關鍵詞
      - 檔案內容註
      - 檔案制度註
    brief: [登錄號/案號, 題名, 責任者, 中曆起迄, 件數]
    detailed: [類型, 層次, 登錄號, 題名, 案由, 中曆起迄, 西曆起迄, 責任時間, 責任者, 責任地, 件數, 件號, 檔案內容註, 檔案制度註, 關聯, 著錄註,
      主題, 關鍵詞, 典藏狀況, 使用限制, 參考文獻, 版權聲明]
    fields:
      類型: *type
      層次: {<<: *level, default: 案, codes: [案]}
      登錄號:
        en: Accession number
        required: true
        fields:
          全宗號: {en: Fonds number, required: true, digits: 3, marc: 852$j}
          案號: {en: File number, required: true, digits: 6, unique: true, marc: 852$j, ead: did/unitid}
      題名: *title
      案由: {en: Excerpt, required: true, marc: 520$a, ead: did/abstract}
      中曆起迄: {en: Lunar dates, derive: [*lunar-range], fixed: true, note: 由責任時間的中曆組成, marc: 245$f, ead: "did/unitdate[@type=inclusive]"}
      西曆起迄: {en: Western dates, derive: [*western-range], fixed: true, note: 由責任時間的西曆組成, marc: 245$f, ead: "did/unitdate[@type=inclusive]"}
      責任時間:
        en: Date
        required: true
        calendars: [{local: *lunar-start, western: *western-start}, {local: *lunar-end, western: *western-end}]
        fields:
          中曆:
            en: Chinese calendar
            required: true
            fields:
              起: {en: From, required: true, fields: *lunar-fields}
              迄: {en: To, fields: *lunar-fields}
          西曆:
            en: Western calendar
            fields:
              起: {en: From, fill: *converted-start, pattern: &month '\d{4}([-/]?\d\d?){0,2}', note: 如 18060130}
              迄: {en: To, fill: *converted-end, pattern: *month, note: 如 18060130}
      責任者: *signatory
      責任地: *place
      件數: {en: Number of items, required: true, type: integer, length: 4, marc: 300$a, ead: did/physdesc/extent}
      件號: {en: Item numbers, required: true, split: "；;、，,", pattern: '(\d{6}-)?\d{3}', note: 3 碼，如 001, marc: 505$a, ead: did/physdesc/extent/ref}
      檔案內容註:
        en: Content note
        repeats: true
        fields:
          項目: {en: Kind, codes: 檔案內容註, open: true, length: 10, marc: 653$a}
          說明: {en: Text, split: ；;, marc: 653$a, ead: "controlaccess/name[@role={項目}]"}
      檔案制度註:
        en: Institution note
        repeats: true
        marc: 500$a
        ead: did/physdesc/physfacet
        fields:
          項目: {en: Kind, codes: 檔案制度註, open: true, length: 10}
          說明: {en: Text}
      關聯:
        en: Relation
        repeats: true
        fields:
          關係: {<<: *relation-kind, open: true, length: 10}
          關聯號: {<<: *relation-number, en: Related file, also: 關聯號(案), digits: 6}
      著錄註: {en: Cataloguing note, marc: 500$a, ead: note}
      主題: {<<: *term, en: Subject, codes: 主題詞表, length: 7}
      關鍵詞: {<<: *term, en: Keywords, codes: 關鍵詞表, length: 7}
      典藏狀況:
        en: Condition
        required: true
        marc: 583$l
        ead: processinfo
        fields:
          概況: {en: Summary, required: true, codes: 典藏狀況}
          詳述: {en: Details}
      使用限制: {en: Use restriction, codes: 限制, marc: 540$a, ead: userestrict}
      參考文獻: {<<: *references, length: 20}
      版權聲明: *rights
      編目記錄: *cataloguing
    common:
      title: "{題名}"
      creator: *creators
      subject: ["{主題}", "{檔案內容註[!項目=人名資訊,地名資訊,團體名稱]/說明}", "{檔案內容註[!*]}"]
      subject.person: "{檔案內容註[項目=人名資訊]/說明}"
      subject.corporate: "{檔案內容註[項目=團體名稱]/說明}"
      subject.place: "{檔案內容註[項目=地名資訊]/說明}"
      subject.keyword: "{關鍵詞}"
      description.abstract: "{案由}"
      description: {each: 檔案制度註, first: ["[{項目}：]{說明}", "{.}"]}
      description.note: "{著錄註}"
      description.condition: {each: 典藏狀況, first: ["{概況}[：{詳述}]", "{.}"]}
      type: ["{類型}", "{層次}"]
      format.extent: "{件數} 件"
      identifier: ["{登錄號/案號}", "{登錄號/全宗號}-{登錄號/案號}"]
      relation: *relations
      relation.has_part: "{件號}"
      relation.references: "{參考文獻}"
      coverage.spatial: ["{責任地/原地名|replace .*不詳.* ''}", "{責任地/今地名}", "{責任地[!*]}"]
      coverage.temporal: [*lunar-range, *western-range, "{責任時間[!*]}"]
      rights: "{版權聲明}"
      rights.access_rights: "{使用限制}"

  件:
    en: Item
    ead: item
    id: {first: ["{完整登錄號}", "{登錄號/案號}-{題名|digest}"]}
    parent: "{登錄號/案號}"
    dates:
      first:
        - {each: 責任日期, first: [{as: &both [*chinese, *western], then: best_date}, *both]}
        - "{責任日期[!*]}"
    related: "{關聯/關聯號}"
    form: {typed_menus: true, added_from: {案: *from-file}}
    simple_search: [完整登錄號, 題名, 事由, 貼黃, 釋文, 文件別, 文本, 責任者, 中曆日期, 責任日期/西曆, 責任地點, 批紅/描述, 備註, 主題, 關鍵詞]
    advanced_search:
      - {zh: 登錄號, en: Accession number, fields: [完整登錄號]}
      - 題名
      - {zh: 事由或案由, en: Excerpt, fields: [事由]}
      - {zh: 責任者, en: Signatory, fields: [責任者/名稱]}
      - 責任者/職銜
      - {zh: 責任日期, en: Date of signing, fields: [中曆日期, 責任日期/西曆]}
      - 責任地點
      - 主題
      - 關鍵詞
      - 文件別
      - 文本
      - 語文
      - {zh: 批紅, en: Imperial endorsement, fields: [批紅/描述]}
      - 貼黃
      - 釋文
    brief: [完整登錄號, 題名, 責任者, 中曆日期, 文件別]
    detailed: [類型, 層次, 完整登錄號, 登錄號, 題名, 事由, 貼黃, 釋文, 文件別, 文本, 版本, 語文, 文向, 圖像, 質材, 數量, 裝潢, 高廣, 責任者,
      中曆日期, 責任日期, 責任地點, 批紅, 典藏沿革, 保存狀況, 使用限制, 備註, 關聯, 主題, 關鍵詞, 徵集方式, 參考文獻, 影像, 版權]
    fields:
      類型: {en: Type, codes: [檔案], preset: 檔案, fixed: true}
      層次: {<<: *level, default: 件, codes: [件]}
      完整登錄號: {en: Full accession number, derive: "{登錄號/案號}-{登錄號/件號}", fixed: true, unique: true, note: 由案號與件號組成, marc: 852$j, ead: did/unitid}
      登錄號:
        en: Accession number
        required: true
        fields:
          案號: {en: File number, required: true, digits: 6}
          件號: {en: Item number, required: true, digits: 3}
      題名: *title
      事由: {en: Excerpt, required: true, marc: 520$a, ead: did/abstract}
      貼黃: {en: Attached summary, audience: staff, rank: N, marc: 520$a, ead: did/abstract}
      釋文: {en: Transcription, audience: staff, rank: N, marc: 520$a, ead: did/abstract}
      文件別: {en: Document type, required: true, codes: 文件別, open: true, length: 4, marc: 245$k, ead: did/physdesc/genreform}
      文本: {en: Form of text, codes: 文件別, by: 文件別, length: 10, marc: 245$k, ead: did/physdesc/genreform}
      版本: {en: Edition, codes: 版本, open: true, preset: 原件, length: 2, marc: 250$a, ead: did/note}
      語文:
        en: Language
        required: true
        repeats: true
        fields:
          語文別: {en: Name, required: true, codes: 語文, preset: 漢文, ead: "did/langmaterial/language[@encodinganalog=041$a]"}
          語文代碼: {en: Code, required: true, codes: 語文, by: 語文別, preset: chi, marc: 041$a}
      文向: {en: Direction of writing, codes: 文向, open: true, length: 10, marc: 300$b, ead: did/physdesc/physfacet}
      圖像: {en: Decoration, length: 10, marc: 300$b, ead: did/physdesc/physfacet}
      質材: {en: Material, required: true, codes: 質材, open: true, preset: 紙本, length: 2, marc: 500$a, ead: "did/physdesc/physfacet[@type=material]"}
      數量: {en: Quantity, required: true, type: integer, length: 3, marc: 300$a, ead: did/physdesc/extent}
      裝潢: {en: Mount, required: true, codes: 裝潢, open: true, preset: 摺件, length: 2, marc: 563$a, ead: "did/physdesc/physfacet[@type=mount]"}
      高廣: {en: Height and width (cm), length: 10, note: 以公分為單位, marc: 300$c, ead: did/physdesc/dimensions}
      責任者: {<<: *signatory, fields: {名稱: *name, 職銜: {<<: *office, required: true}}}
      中曆日期: {en: Lunar date, derive: *signed, fixed: true, note: 由責任日期的中曆組成, marc: 245$f, ead: did/unitdate}
      責任日期:
        en: Date of signing
        calendars: *calendars
        required: true
        fields:
          中曆: {en: Chinese calendar, required: true, fields: *lunar-fields}
          西曆: {en: Western calendar, type: date, fill: *converted, note: YYYYMMDD, marc: 245$f, ead: did/unitdate}
      責任地點: {<<: *place, fields: {原地名: {<<: *old-name, required: false}, 今地名: *new-name}}
      批紅:
        en: Imperial endorsement
        repeats: true
        fields:
          描述: {en: Text, marc: 520$a, ead: note}
          批紅中曆日期: {en: Lunar date of endorsement, derive: {each: 日期/中曆, first: [*lunar]}, fixed: true, note: 由批紅日期的中曆組成, marc: 520$b, ead: "note/p/date[@type=commentary]"}
          日期:
            en: Date
            calendars: *calendars
            fields:
              中曆:
                en: Chinese calendar
                fields:
                  <<: *lunar-fields
                  朝代: {<<: *dynasty, required: false}
                  年號: {<<: *reign, required: false}
                  紀年: {<<: *year, required: false}
              西曆: {en: Western calendar, type: date, fill: *converted, note: YYYYMMDD, marc: 520$b, ead: "note/p/date[@type=commentary]"}
      典藏沿革: {en: Custodial history, codes: 典藏沿革, open: true, length: 10, marc: 561$a, ead: custodhist}
      保存狀況: {en: Condition, required: true, codes: 保存狀況, marc: 583$l, ead: processinfo}
      使用限制:
        en: Use restrictions
        required: true
        fields:
          展覽限制: {en: Exhibition, required: true, codes: 限制, preset: 限制, marc: 540$a, ead: userestrict}
          瀏覽限制: {en: Viewing, required: true, codes: 瀏覽限制, preset: 開放影像, marc: 540$a, ead: userestrict}
          複印限制: {en: Copying, required: true, codes: 限制, preset: 開放, marc: 540$a, ead: userestrict}
      備註: {en: Note, length: 25, marc: 500$a, ead: note}
      關聯:
        en: Relation
        repeats: true
        fields:
          關係: *relation-kind
          關聯號: {<<: *relation-number, en: Related item, also: 關聯號(件), pattern: '\d{6}-\d{3}', note: 如 123101-001}
      主題: {<<: *term, en: Subject, codes: 主題詞表, length: 10}
      關鍵詞: {<<: *term, en: Keywords, codes: 關鍵詞表, length: 10}
      徵集方式: {en: Acquisition, required: true, codes: 徵集方式, open: true, preset: 購買, length: 2, marc: 541$c, ead: acqinfo}
      參考文獻: {<<: *references, length: 40}
      影像:
        en: Image
        repeats: true
        audience: staff
        rank: N
        fields:
          影像檔: {en: File, length: 10, marc: 856$f, ead: dao/daodesc}
          說明: {en: Note, codes: 影像說明, open: true, length: 8, marc: 530$c, ead: dao/daodesc}
      編目記錄: *cataloguing
      版權: {<<: *rights, also: 版權聲明}
    images:
      file: 影像/影像檔
      view_if: {說明: 公用典藏, ../使用限制/瀏覽限制: [開放影像, 開放]}
      download_if: {../使用限制/複印限制: 開放}
    common:
      title: "{題名}"
      creator: *creators
      subject: "{主題}"
      subject.keyword: "{關鍵詞}"
      description.abstract: "{事由}"
      description: ["{批紅/描述}", "{批紅[!*]}", "{文向}", "{圖像}", "{裝潢}"]
      description.edition: "{版本}"
      description.provenance: "{典藏沿革}"
      description.condition: "{保存狀況}"
      description.acquisition: "{徵集方式}"
      description.note: "{備註}"
      date.created: [*signed, {<<: *western, each: 責任日期}, "{責任日期[!*]}"]
      date: [*endorsed, {<<: *western, each: 批紅/日期}]
      type: ["{文件別}", "{文本|replace .*殘.* ''}", "{類型}", "{層次}"]
      format.medium: "{質材}"
      format.extent: "{數量}"
      format.dimensions: "{高廣|replace '\\s*(公分|cm)$' ''} 公分"
      identifier: {first: ["{完整登錄號}", "{登錄號/案號}"]}
      language: ["{語文/語文代碼}", "{語文/語文別}", "{語文[!*]}"]
      relation: *relations
      relation.references: "{參考文獻}"
      coverage.spatial: ["{責任地點/原地名|replace .*不詳.* ''}", "{責任地點/今地名}", "{責任地點[!*]}"]
      rights: "{版權}"
      rights.access_rights: ["展覽：{使用限制/展覽限制}", "瀏覽：{使用限制/瀏覽限制}", "複印：{使用限制/複印限制}"]

  # The side files of §6.1.
  出版檔:
    <<: *side-file
    en: Publication
    id: "publication-{登錄號/案號}[-{登錄號/件號}]-{品名,卷冊號,頁次|join /|digest}"
    related: "reference-{品名}"
    brief: [品名, 卷冊號, 頁次]
    fields:
      登錄號: *owner-number
      品名: {en: Published in, required: true, length: 15, menu_from: 參考文獻資料庫/簡稱}
      卷冊號: {en: Volume, length: 18}
      頁次: {en: Pages, pattern: '\d+( ?- ?\d+)?', note: 起訖以「-」表示}
      編目記錄: *cataloguing
    common:
      title: "{品名}[ {卷冊號}][，頁 {頁次}]"

  引用文獻檔:
    <<: *side-file
    en: Citing work
    id: "citation-{登錄號/案號}[-{登錄號/件號}]-{作品名稱,作者|join /|digest}"
    brief: [作品名稱, 研究主題, 摘要, 作者, 已發表, 發表說明]
    fields:
      登錄號: *owner-number
      作品名稱: {en: Title of the work, required: true, length: 50}
      研究主題: {en: Research subject, split: ；;, codes: 主題詞表, open: true, length: 10}
      摘要: {en: Abstract, public_if: {../公開: 授權}, note: 有授權者才對外公開}
      作者: {zh: 作者／研究者, en: Author or researcher, also: [作者研究者, 研究者], length: 20}
      已發表: {en: Published, codes: [是, 否]}
      發表說明:
        en: Where published
        fields:
          書名: {zh: 書名／刊名, en: Book or journal, also: [書名刊名, 刊名], length: 25}
          卷期: {zh: 冊／卷期, en: Volume or issue, also: 冊卷期, length: 8}
      公開: {en: Permission to show the abstract, codes: [授權, 拒絕], preset: 拒絕}
      編目記錄: *cataloguing
    common:
      title: "{作品名稱}"
      creator: "{作者}"
      subject: "{研究主題}"
      description.abstract: "{摘要}"
      relation.is_part_of: "{發表說明/書名}[ {發表說明/卷期}]"

  契約檔:
    <<: *side-file
    en: Contract
    rank: N
    id: "contract-{登錄號/案號}[-{登錄號/件號}]"
    form:
      <<: *side-form
      added_from: {案: *from-file, 件: {<<: *from-item, 徵集方式: "{徵集方式}"}}
      linked_from: 徵集方式
    brief: [契約號, 徵集方式, 立契時間]
    fields:
      登錄號: *owner-number
      契約號: {en: Contract number, length: 10, note: 契約上的流水號}
      徵集方式: {en: Acquisition, codes: 徵集方式, open: true}
      立契:
        en: Party
        repeats: true
        fields:
          立契者: {en: Side, codes: [甲, 乙]}
          所屬單位: {en: Organisation, length: 20}
          法定負責人: {en: Legal representative, length: 10}
      立契時間: {en: Signed at, length: 20, note: 西元年、月、日、時、分}
      見證人:
        en: Witness
        repeats: true
        fields:
          職業: {en: Occupation, codes: [律師, 其他], open: true, length: 10}
          姓名: {en: Name, length: 10}
      契約內容: {en: Text of the contract, length: 30000}
      契約影像檔: {en: Image of the contract, length: 20, note: 以契約號為檔名}
      編目記錄: *cataloguing
    images: {file: 契約影像檔}
    common:
      title: "契約 {登錄號/案號}[-{登錄號/件號}]"

  參考文獻資料庫:
    en: Bibliography
    side_file: true
    when: *untitled
    id: "reference-{簡稱}"
    dates: []
    form: {typed_menus: true}
    brief: [簡稱, 參考書目格式/內容]
    fields:
      簡稱: {en: Short title, required: true, unique: true, length: 15, note: 各層次「參考文獻」選單的選項}
      篇名: {en: Article, length: 60}
      書名: {zh: 書名／刊名／資料庫名稱, en: "Book, journal or database", also: [書名刊名資料庫名稱, 刊名, 資料庫名稱], length: 50}
      作者: {en: Author, length: 50}
      出版地: {en: Place of publication, length: 18}
      出版者: {en: Publisher, length: 50}
      出版年: {en: Year, length: 10}
      卷冊數: {en: Volume, length: 10}
      期數: {en: Issue, length: 10}
      頁數:
        en: Pages
        fields:
          起: {en: First, length: 10}
          迄: {en: Last, length: 10}
      參考書目格式:
        en: Citation
        fields:
          標準: {en: Style, codes: [APA, Chicago, 新史學], preset: 新史學}
          內容:
            en: Text
            length: 500
            derive:
              first:
                - each: "..[參考書目格式/標準=APA][篇名,書名]"
                  as: >-
                    [{作者} ][({出版年}). ][{篇名}. ][{書名}][, {卷冊數}][({期數})][, {頁數/起}[–{頁數/迄}]].[ [{出版地}: ]{出版者}.]
                  then: &tidy replace '(\.”?)[ ,]*\.' \1
                - each: "..[參考書目格式/標準=Chicago][篇名,書名]"
                  as: >-
                    [{作者}. ][“{篇名}.” ][{書名}][ {卷冊數}][, no. {期數}][[. [{出版地}: ]{出版者}][, {出版年[../出版者]}]][ ({出版年[!../出版者]})][:
                    {頁數/起}[–{頁數/迄}]].
                  then: *tidy
                - each: "..[參考書目格式/標準=新史學][篇名,書名]"
                  as: >-
                    [{作者}，][〈{篇名}〉，][《{書名}》][{卷冊數,期數|join ：}][（[{出版地}：][{出版者}，][{出版年}]）][，頁{頁數/起}[-{頁數/迄}]]。
                  then: replace '[，：](?=[，。）（])' ''
      編目記錄: *cataloguing
    common:
      title: {first: ["{篇名}", "{書名}", "{簡稱}"]}
      title.alternative: "{簡稱}"
      creator: "{作者}"
      publisher: "{出版者}"
      description: "{參考書目格式/內容}"
