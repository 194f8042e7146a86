# 內閣大庫檔案元素表 (2001): one flat record a document. Its lists of values are examples, so they are open.
# It has no crosswalk; this one follows the 2003 specification, where most of its elements went on.
title: {zh: 內閣大庫檔案（2001 年著錄格式）, en: Grand Secretariat Archives (2001 format)}
description:
  zh: 以早期單層格式逐件著錄的明清揭帖、題本與敕諭，中央研究院歷史語言研究所典藏。
  en: Ming and Qing reports, memorials and edicts, described one by one in the earlier flat format of the Institute of History and Philology.
prefix: native
ead: item
ead_header: {publisher: 中央研究院歷史語言研究所}

left_out:
  貼黃 and 釋文: The 2003 specification shows these full texts only to authorised users, so they are for staff here too.
  入藏: It may hold a price, so it is for staff.
  具奏人-生卒年 in the common fields: It describes the person and not the document, so it is shown only with the partner's own fields.
  品名 should name the signatory and the kind of document: That is advice to cataloguers, and is not checked.
  The table of system functions (三): >-
    Its rows name no elements, so the lists for search and display are model-labelled, from the order of the rows. 品名 and
    版權 are required, and every public field is shown.

codes:
  語文: {漢文: chi, 滿文: mnc, 蒙文: mon, 藏文: tib, 滿漢合璧: mnc;chi}

id: {first: ["{登錄號}", "{電腦檔編號|pad 6}", {as: "{品名}/[{事由}]/[{具奏日期/中曆}]", then: digest}]}
dates:
  first:
    - {each: 具奏日期, first: [{as: &both ["{中曆}", "{西曆}"], then: best_date}, *both]}
    - "{具奏日期[!*]}"
related: "{關連|split '、，,'|match '(?<!\\d)\\d{6}(?!\\d)'}"

form: {typed_menus: true}
simple_search: [登錄號, 品名, 事由, 貼黃, 釋文, 文件別, 具奏人, 具奏日期, 具奏地點, 收藏者, 批語, 著錄, 備註, 主題, 關鍵詞]
advanced_search: [登錄號, 品名, 事由, 具奏人, 具奏日期, 具奏地點, 文件別, 語文, 收藏者, 批語日期, 著錄, 展覽, 保存狀況, 主題, 關鍵詞]
brief: [品名, 事由, 具奏日期, 具奏地點, 具奏人, 文件別, 版權/Credit]
detailed: [登錄號, 品名, 事由, 具奏日期, 具奏地點, 具奏人, 貼黃, 釋文, 類型, 文件別, 文本, 版本, 語文, 語文代碼, 文向, 圖像, 質材, 數量, 行款, 裝潢,
  高廣, 批語, 批語日期, 收藏者, 著錄, 備註, 展覽, 保存狀況, 關連, 主題, 關鍵詞, 入藏, 電腦檔編號, 版權]

fields:
  類型: {en: Type, default: 檔案, fixed: true, codes: [檔案]}
  登錄號: {en: Accession number, digits: 6, unique: true, note: 流水號，與電腦檔編號同}
  品名: {en: Title, required: true, note: 至少含具奏人及文種}
  事由: {en: Excerpt}
  貼黃: {en: Attached summary, audience: staff, rank: N}
  釋文: {en: Transcription, audience: staff, rank: N}
  文件別: {en: Document type, open: true, codes: [題本, 奏本, 奏摺, 揭帖, 啟本, 敕諭, 詔, 諭旨, 史書, 地圖, 清單]}
  文本: {en: Form of text, open: true, codes: [草稿, 定稿, 正本, 副本, 試行本, 暫行本, 修訂本]}
  版本: {en: Edition}
  語文: {en: Language, split: ；;、, open: true, codes: 語文}
  語文代碼: {en: Language code, split: "；;、，, ", pattern: "[a-z]{3}", fill: "{語文|lookup 語文|split ;|unique}", note: MARC 語文代碼}
  文向: {en: Direction of writing, open: true, codes: [右行, 左行, 反文, 回文, 倒文, 環列]}
  圖像: {en: Decoration}
  質材: {en: Material, open: true, codes: [紙本, 絹本, 竹簡, 木牘, 鐵券]}
  數量: {en: Quantity}
  行款: {en: Layout of lines}
  裝潢: {en: Mount, open: true, codes: [折件, 摺件, 卷軸, 簿冊]}
  高廣: {en: Height and width (cm), note: 以公分為單位}
  具奏人:
    en: Signatory
    repeats: true
    fields:
      姓名: {en: Name, split: ；;、, authority: person}
      生卒年: {en: Birth and death, repeats: true}
      官職: {en: Official title, split: ；;}
  具奏日期:
    en: Date of signing
    repeats: true
    calendars: &calendars {local: "{中曆}", western: "{西曆}"}
    fields: &date
      中曆: {en: Chinese calendar, repeats: true}
      西曆: {en: Western calendar, repeats: true, type: date, fill: "{中曆|date western|replace '^(\\d{4})-(\\d\\d)-' \\1\\2}", note: YYYYMMDD}
  具奏地點:
    en: Place of signing
    repeats: true
    fields:
      原地名: {en: Name at the time, split: ；;、, authority: place, preferred_name: 今地名}
      今地名: {en: Present name, split: ；;、}
  收藏者: {en: Past collector, split: ；;, open: true, codes: [內閣檔, 修書各館檔, 瀋陽舊檔]}
  批語: {en: Commentary, repeats: true}
  批語日期: {en: Date of commentary, repeats: true, calendars: *calendars, fields: *date}
  著錄: {en: Published in, split: ；;}
  備註: {en: Note, repeats: true}
  展覽: {en: Exhibitions, split: ；;}
  保存狀況: {en: Condition}
  關連: {en: Relation, split: ；;}
  主題: {en: Subject, split: ；;、}
  關鍵詞: {en: Keywords, split: ；;、}
  入藏: {en: Acquisition, audience: staff, note: 可含價格，故不公開}
  電腦檔編號: {en: Computer file number, derive: "{登錄號}", agrees: true, fixed: true, note: 與登錄號同}
  版權:
    en: Rights
    required: true
    fields:
      Owner: {zh: 權利人, en: Owner, preset: 明清檔案工作室}
      Credit: {zh: 版權聲明, en: Credit line, preset: 中央研究院歷史語言研究所版權所有}

common:
  title: "{品名}"
  creator: ["{具奏人/姓名|replace .*不詳.* ''}", "{具奏人[!*]|replace .*不詳.* ''}"]
  subject: "{主題}"
  subject.keyword: "{關鍵詞}"
  description.abstract: "{事由}"
  description: ["{具奏人/官職}", "{批語}", "{文向}", "{行款}"]
  description.decoration: "{圖像}"
  description.mount: "{裝潢}"
  description.exhibition: "{展覽}"
  description.edition: "{版本}"
  description.provenance: "{收藏者}"
  description.condition: "{保存狀況}"
  description.note: "{備註}"
  date.created: ["{具奏日期/中曆}", "{具奏日期/西曆}", "{具奏日期[!*]}"]
  date: ["{批語日期/中曆}", "{批語日期/西曆}", "{批語日期[!*]}"]
  type: ["{文件別}", "{文本}", "{類型}"]
  format.medium: "{質材}"
  format.extent: "{數量}"
  format.dimensions: "{高廣|replace '\\s*(公分|cm)$' ''} 公分"
  identifier: {first: ["{登錄號}", "{電腦檔編號}"]}
  language: [{first: ["{語文代碼}", "{語文|lookup 語文|split ;}"]}, "{語文}"]
  relation: "{關連}"
  relation.is_referenced_by: "{著錄}"
  coverage.spatial: ["{具奏地點/原地名|replace .*不詳.* ''}", "{具奏地點/今地名}", "{具奏地點[!*]}"]
  rights: ["{版權/Credit}", "{版權[!*]}"]
  rights.holder: "{版權/Owner}"
