# 國史館數位典藏資料庫整合 (2005): the integration table of five fonds, and its EAD.
# Where one fonds has its own name for a field, that name is listed too, and labelled (`zh`) with the merged one.
# Its `shown_if` names itself, so the form shows it only in a record that has it.
# Field names leave out what XML cannot hold: 光碟片(DVD)編號 is 光碟片DVD編號. A column's header may keep it.
title: {zh: 國史館國家檔案與總統文物, en: Academia Historica national archives and presidential papers}
description:
  zh: 國民政府、資源委員會與臺灣省政府地政處的檔案，以及蔣中正、蔣經國兩位總統的文件與照片。
  en: >-
    Records of the Nationalist Government, the National Resources Commission and Taiwan's provincial land office,
    with the papers and photographs of presidents Chiang Kai-shek and Chiang Ching-kuo.
prefix: native

# The title of a finding aid is the name of its fonds.
ead_header:
  publisher: 國史館
  language: 中文繁體
  countrycode: TW
  mainagencycode: "0230"
  repositorycode: "0230"
  head: "{level}描述"

left_out:
  欄位比對, note 1, 類型 of a series: The integration deletes this field of 蔣中正總統文物.
  欄位比對, 最後頁次 (改為「頁數」): >-
    A last scan number is kept as it is sent. It is not turned into 頁數, because scan numbers need not be consecutive.
  欄位比對, note 2, a 卷 of a president's fonds with no 瀏覽限制: >-
    It is withheld if it has neither 卷名 nor 卷號, or if its 典藏號 has the form of an item's, because it could be an item
    whose 瀏覽限制 was left empty. With 瀏覽限制 開放 it is published.
  EAD, DOCTYPE: The export follows the XML schema of EAD 2002, which also makes the agency code TW-0230.
  EAD, eadheader audience="internal": The header holds nothing internal, and a reader that honours the mark would drop it.
  EAD, c01 to c05: Components are unnumbered `c` elements, which nest in the same way.
  EAD, labels of 副全宗 to 副副系列: >-
    These levels are made from their files and have no field table, so their numbers, names and scope notes carry the
    labels of the common fields.
  EAD, controlaccess inside controlaccess: Each heading has its own `controlaccess`, with no outer one around them.
  EAD, resource, daoloc, arc and extref: >-
    They name image files as entities, and the records give no address for them. The scan numbers are given as text.
  EAD, 來源為 and 影像檔之使用限制為: Each value stands under its field's label, without these leading words.
  EAD, 編目記錄: It is marked internal, and an export holds only public values.
  層級劃分調整建議, series of 蔣經國總統文物: >-
    The report only recommends them, so a file's series is taken as it is sent and is not checked against a list.
  層級劃分調整建議, processinfo for a change of levels: The final field table has no field for it.
  The fields for search and display: The report marks none, so the lists here are model-labelled.

codes:
  全宗名: [國民政府檔案, 蔣中正總統文物, 資源委員會檔案, 臺灣省政府地政處檔案, 蔣經國總統文物]
  瀏覽限制: [開放, 不開放]
  語文: {中文: chi, 英文: eng, 日文: jpn, 俄文: rus, 德文: ger, 法文: fre, 西班牙文: spa, 韓文: kor, 蒙文: mon, 藏文: tib}

shared:
  # 瀏覽限制 stands under 使用限制, or in two fonds at the top. Wherever it is filled in, it must say 開放.
  - &open {"**/瀏覽限制[.]": 開放}
  # A level that has no such field is still withheld if one comes and is not 開放.
  - &closed "**/瀏覽限制[.!=開放]"
  # The two presidents' fonds, 002 and 005, give 瀏覽限制 to each item and not to a file. So either 瀏覽限制 says 開放, or
  # the record has a 卷名 or 卷號 and a 典藏號 in those fonds, and nothing in it casts doubt on that. Line by line, the doubts
  # are an item's fields or another fonds' number; a 不開放 other than one for the original and one for the images
  # (three lines); a restriction as plain text; and an item's number.
  - &open_or_presidential "{**/瀏覽限制,典藏號[!../典藏號=開放][!.[.!=開放][!..[檔案附屬層級/卷名,卷號]\
    [!**/件號,件名,內容摘要][!全宗號!=002,005,2,5]\
    [!.[**=不開放][!**/原檔使用限制,影像使用限制=不開放]]\
    [!.[.~=*不開放*不開放*][!.[**/原檔使用限制=不開放][**/影像使用限制=不開放]]]\
    [!.~=*不開放*不開放*不開放*]\
    [!使用限制[!*][.!=開放]]]]\
    |match '^(?:開放$|00[25](?!(?:[0-9]{6}(?!000)[0-9]{6}|[0-9]{14,}|(?:-[0-9]+){3,}|[0-9]{9,}[A-Z-][0-9]{3})(?<!000)$))'}"
  # Files and items share most columns. A record is an item if it has an item's number or name, or if it names nothing
  # above an item and its 典藏號 is longer than a file's.
  - &is_file ".[!件號,件名][!檔案附屬層級/件號]\
    [!.[!檔案附屬層級][典藏號~=?????????????*][!典藏號~=?????????000???,???-??????-?????,*-000,*A]]"
  # 蔣中正總統文物 was catalogued with a 副全宗. The integration moves each of its levels one down.
  - &moved_down ".[全宗號=002]/檔案附屬層級[副全宗號,副全宗名]"
  - &first_id "{全宗號}-{檔案附屬層級/副全宗號,副全宗名|first}"
  - &second_id "{全宗號}[-{檔案附屬層級/副全宗號,副全宗名|first}]-{檔案附屬層級/系列號,系列名|first}"
  - &third_id "{全宗號}[-{檔案附屬層級/副全宗號,副全宗名|first}][-{檔案附屬層級/系列號,系列名|first}]-{檔案附屬層級/副系列號,副系列名|first}"
  - &fourth_id "{全宗號}[-{檔案附屬層級/副全宗號,副全宗名|first}][-{檔案附屬層級/系列號,系列名|first}][-{檔案附屬層級/副系列號,副系列名|first}]-{檔案附屬層級/副副系列號,宗號,副副系列名,宗名|first}"
  - &first {title: "{檔案附屬層級/副全宗號,副全宗名|last}", identifier: "{檔案附屬層級/副全宗號}", description: "{檔案附屬層級/副全宗範圍與內容}"}
  - &second {title: "{檔案附屬層級/系列號,系列名|last}", identifier: "{檔案附屬層級/系列號}", description: "{檔案附屬層級/系列範圍與內容}"}
  - &third {title: "{檔案附屬層級/副系列號,副系列名|last}", identifier: "{檔案附屬層級/副系列號}", description: "{檔案附屬層級/副系列範圍與內容}"}
  - &fourth {title: "{檔案附屬層級/副副系列號,宗號,副副系列名,宗名|last}", identifier: "{檔案附屬層級/副副系列號,宗號}"}

levels:
  全宗:
    en: Fonds
    ead: fonds
    id: "{全宗號}"
    withheld_if: *closed
    simple_search: [全宗號, 全宗名, 傳記歷史註, 範圍與內容]
    advanced_search:
      - {zh: 題名, en: Title, fields: [全宗名]}
      - {zh: 內容描述, en: Content description, fields: [傳記歷史註, 範圍與內容]}
    brief: [全宗號, 全宗名, 類型]
    detailed: [全宗號, 全宗名, 類型, 機關代碼, 傳記歷史註, 範圍與內容, 典藏單位, 典藏地, 典藏位置]
    fields:
      全宗號: {en: Fonds number, required: true, digits: 3, unique: true, ead: "did/unitid[@repositorycode={機關代碼}]"}
      全宗名: {en: Fonds name, required: true, codes: 全宗名, open: true, ead: did/unittitle}
      類型: {en: Type, also: 全宗類型, split: ；;, ead: did/physdesc/genreform}
      機關代碼: {en: Institution code, preset: "0230", digits: 4}
      傳記歷史註: {en: Biography or history, ead: bioghist}
      範圍與內容: {en: Scope and content, also: 全宗範圍與內容, ead: scopecontent}
      典藏單位: {en: Repository, preset: 國史館, ead: did/repository/corpname}
      典藏地: {zh: 典藏單位, en: Repository, shown_if: 典藏地, note: 國民政府、蔣中正、資源委員會, ead: did/repository/corpname}
      典藏位置: {en: Location, ead: did/physloc}
    common:
      title: "{全宗名}"
      description.abstract: "{範圍與內容}"
      description: ["{傳記歷史註}", "{典藏位置}"]
      type: "{類型}"
      identifier: "{全宗號}"
      rights.repository: {first: ["{典藏單位}", "{典藏地}", 國史館]}

  卷:
    en: File
    ead: file
    when: *is_file
    id: "{典藏號}"
    parent: "{全宗號}"
    public_if: *open_or_presidential
    withheld_if: *closed
    ancestors:
      - {level: 副全宗, en: Subfonds, ead: subfonds, id: {unless: *moved_down, as: *first_id}, common: *first}
      - {level: 系列, en: Series, ead: series, id: {when: *moved_down, as: *first_id}, common: *first}
      - {level: 系列, en: Series, ead: series, id: {unless: *moved_down, as: *second_id}, common: *second}
      - {level: 副系列, en: Subseries, ead: subseries, id: {when: *moved_down, as: *second_id}, common: *second}
      - {level: 副系列, en: Subseries, ead: subseries, id: {unless: *moved_down, as: *third_id}, common: *third}
      - {level: 副副系列, en: Sub-subseries, ead: sub-subseries, id: {when: *moved_down, as: *third_id}, common: *third}
      - {level: 副副系列, en: Sub-subseries, ead: sub-subseries, id: *fourth_id, common: *fourth}
    form: {added_from: {全宗: {全宗號: "{全宗號}"}}}
    simple_search: [檔案附屬層級, 典藏號, 內容描述, 主題, 關鍵詞, 時間, 人名資訊, 地名資訊, 原檔號, 入藏登錄號, 初步整理編號, 縮影號, 備註]
    advanced_search:
      - {zh: 題名, en: Title, fields: [檔案附屬層級/卷名]}
      - 內容描述
      - 典藏號
      - 主題
      - 關鍵詞
      - {zh: 人名, en: Person, fields: [人名資訊]}
      - {zh: 地名, en: Place, fields: [地名資訊]}
      - 時間
      - 原檔號
      - 縮影號
    brief: [典藏號, 檔案附屬層級/卷名, 時間]
    detailed: [全宗號, 檔案附屬層級, 典藏號, 內容描述, 主題, 關鍵詞, 時間, 人名資訊, 地名資訊, 原檔號, 入藏登錄號, 初步整理編號, 縮影號, 影像,
      使用限制, 瀏覽限制, 原檔使用限制, 密等, 藍圖數量, 入藏, 保存狀況, 語文, 版本, 備註]
    fields:
      全宗號: &fonds_number {en: Fonds number, digits: 3, derive: "{典藏號|match '^[0-9]{3}'}"}
      檔案附屬層級:
        en: Subordinate components
        fields:
          副全宗號: {en: Subfonds number}
          副全宗名: {en: Subfonds name}
          副全宗範圍與內容: {en: Scope of the subfonds}
          系列號: {en: Series number}
          系列名: {en: Series name}
          系列範圍與內容: {en: Scope of the series}
          副系列號: {en: Subseries number}
          副系列名: {en: Subseries name}
          副系列範圍與內容: {en: Scope of the subseries}
          副副系列號: {en: Sub-subseries number}
          宗號: {zh: 副副系列號, en: Sub-subseries number, shown_if: 宗號, note: 國民政府}
          副副系列名: {en: Sub-subseries name}
          宗名: {zh: 副副系列名, en: Sub-subseries name, shown_if: 宗名, note: 國民政府}
          卷號: {en: File number, ead: did/unitid}
          卷名: {en: File name, ead: did/unittitle}
          件號: {en: Item number, shown_if: 件號, note: 有件號者視為「件」}
      典藏號: &collection_number {en: Collection number, required: true, unique: true, ead: did/unitid}
      內容描述: &content {en: Content description, ead: did/abstract}
      主題: &subject {en: Subject, also: 主題(下拉式選單), split: ；;, ead: controlaccess/subject}
      關鍵詞: &keyword {en: Keyword, also: [關鍵詞(文字著錄), 關鍵詞(照片)(文字著錄)], split: ；;, ead: controlaccess/subject}
      時間:
        en: Date
        ead: "did/unitdate[@type=inclusive]"
        fields:
          起: {en: Start, type: date}
          迄: {en: End, type: date}
      人名資訊: {en: Person, split: ；;、, ead: controlaccess/persname}
      地名資訊: &place {en: Place, split: ；;、, ead: controlaccess/geogname}
      原檔號: {en: Original file number, repeats: true, ead: did/unitid}
      入藏登錄號: {en: Accession number, ead: did/unitid}
      初步整理編號:
        en: Preliminary number
        note: 資源委員會原為單一欄位，前三碼即目錄編號
        fields:
          目錄編號: {en: Catalogue number, derive: "{.[!案卷編號]|match '^.{3}'}", ead: did/unitid}
          # By now the group's text ends with the 目錄編號 that was just derived.
          案卷編號: {en: Dossier number, derive: "{.|match '^.{3}[- ]?(.+).{3}$'}", ead: did/unitid}
      縮影號: &microfilm {en: Microfilm number, repeats: true, ead: "altformavail/p/num[@type=縮影號]"}
      影像: &images
        en: Images
        fields:
          光碟片DVD編號:
            zh: 光碟片(DVD)編號
            en: Disc numbers
            fields: &discs
              TIFF檔: {zh: TIFF 檔, en: TIFF files, repeats: true, ead: &disc dao/daodesc/p/num}
              JLS檔JPG檔: {zh: JLS 檔 & JPG 檔, en: JLS and JPG files, repeats: true, ead: *disc}
              JPG檔: {zh: JLS 檔 & JPG 檔, en: JLS and JPG files, shown_if: JPG檔, note: 地政處、蔣經國, repeats: true, ead: *disc}
          光碟片編號: {zh: 光碟片(DVD)編號, en: Disc numbers, shown_if: 光碟片編號, note: 國民政府、蔣中正, fields: *discs}
          光碟片編號DVD: {zh: 光碟片(DVD)編號, en: Disc numbers, shown_if: 光碟片編號DVD, note: 蔣經國, fields: *discs}
          掃描號: &scans
            en: Scan numbers
            fields:
              首頁次: {en: First image, ead: dao/daodesc}
              頁數: {en: Number of images, type: integer, ead: dao/daodesc}
              最後頁次: {en: Last image, shown_if: 最後頁次, note: 整合後改為「頁數」, ead: dao/daodesc}
          影像使用限制: {en: Use of the images, shown_if: 影像使用限制, ead: dao/daodesc}
      使用限制: &restrictions
        en: Restrictions
        fields:
          瀏覽限制: &access {en: Online access to the description, codes: 瀏覽限制, note: 未填者不公開，總統文物的卷除外, ead: accessrestrict}
          影像使用限制: &image_use {en: Use of the images, ead: dao/daodesc}
          原檔使用限制: &original_use {en: Use of the original, ead: userestrict}
      瀏覽限制: &loose_access {<<: *access, shown_if: 瀏覽限制}
      原檔使用限制: &loose_use {<<: *original_use, shown_if: 原檔使用限制}
      密等: &secrecy
        en: Security classification
        repeats: true
        fields:
          密等: {en: Grade, ead: accessrestrict}
          原檔:
            en: Pages of the original
            also: 原檔頁次
            ead: accessrestrict
            fields: &pages {首頁次: {en: First}, 最後頁次: {en: Last}}
          影像掃描號:
            en: Scan numbers
            ead: accessrestrict
            fields: {<<: *pages, 頁數: {en: Number of images, type: integer}}
          解密: {en: Declassification, ead: accessrestrict}
      藍圖數量: {en: Number of blueprints, ead: did/physdesc/extent}
      入藏:
        en: Acquisition
        fields:
          來源: {en: Source, ead: acqinfo/p/corpname}
          取得方式: {en: Method, ead: acqinfo}
          入藏時間: {en: Date acquired, type: date, ead: "acqinfo/p/date[@type=accession]"}
      保存狀況: &condition {en: Condition, split: ；;, ead: "processinfo[@encodinganalog=583$l]"}
      語文: &language {en: Language, split: ；;、, codes: 語文, open: true, ead: did/langmaterial/language}
      版本: &edition {en: Edition, split: ；;, ead: did/note}
      編目記錄: &cataloguing
        zh: 編目記錄
        en: Cataloguing history
        audience: staff
        fields:
          登錄者: {en: Cataloguer, role: cataloguer}
          修改者: {en: Modified by, role: modifier}
          建檔時間: {en: Date catalogued, also: 建檔日期, role: created}
          最新更新時間: {en: Date modified, role: updated}
      編目紀錄: &respelt {<<: *cataloguing, shown_if: 編目紀錄}
      備註: &notes {en: Note, ead: note}
    images: &scanned
      file: 影像/掃描號/首頁次
      count: 頁數
      last: 最後頁次
      view_if: {"../../**/影像使用限制[.]": [開放, 線上限印, 線上限閱]}
      download_if: {"../../**/影像使用限制[.]": 開放}
    common:
      title: {first: ["{檔案附屬層級/卷名}", "{典藏號}"]}
      subject: "{主題}"
      subject.keyword: "{關鍵詞}"
      subject.person: "{人名資訊}"
      subject.place: "{地名資訊}"
      description.abstract: "{內容描述}"
      description.edition: "{版本}"
      description.condition: "{保存狀況}"
      description.acquisition: ["{入藏/來源}", "{入藏/取得方式}"]
      description.note: "{備註}"
      date.created: {each: 時間, as: "[{起}][ ~ {迄}]", then: &same_day_once 'replace "^(.+) ~ \1$" \1'}
      date.acquired: "{入藏/入藏時間}"
      type: 檔案
      format.extent: ["{影像/掃描號/頁數} 頁", "藍圖 {藍圖數量}"]
      identifier: ["{典藏號}", "{原檔號}", {each: 初步整理編號, as: "[{目錄編號}-]{案卷編號}"}]
      identifier.inventory_number: "{入藏登錄號}"
      language: &language_code "{語文|lookup 語文 keep}"
      relation.is_part_of: "{檔案附屬層級/副全宗名,系列名,副系列名,副副系列名,宗名|join ／}"
      relation.has_format: ["縮影 {縮影號}", "{影像/掃描號/首頁次}"]
      coverage.spatial: "{地名資訊}"
      rights.repository: 國史館
      rights.access_rights: &access_rights
        - {first: ["影像使用限制：{使用限制/影像使用限制}", "影像使用限制：{影像/影像使用限制}"]}
        - {first: ["原檔使用限制：{使用限制/原檔使用限制}", "原檔使用限制：{原檔使用限制}"]}
        - {each: 密等, first: ["密等：{密等}[（{解密}）]", "密等：{.[!*]}"]}

  件:
    en: Item
    match: [件, 卷]
    ead: item
    id: "{典藏號}"
    # No field names the file. An item's number is its file's with three more digits; where both are 15 digits long,
    # the file's 卷號 is padded to six. An item whose file is not described stands under its fonds.
    parent:
      - "{典藏號|match '^(.+?)-?[0-9]{3}$'}"
      - "{典藏號|match '^([0-9]{9})[0-9]{6}$'}000{典藏號|match '^[0-9]{9}([0-9]{3})[0-9]{3}$'}"
      - "{全宗號}"
    public_if: *open
    # The form starts with the file's 典藏號, to which the cataloguer adds the item's three digits.
    form: {added_from: {卷: {全宗號: "{全宗號}", 典藏號: "{典藏號}"}}}
    simple_search: [件名, 典藏號, 內容描述, 內容摘要, 主題, 關鍵詞, 時間, 人名資訊, 地名資訊, 拍攝地點, 原拍攝者, 引用出處, 縮影號, 照片原始型態, 備註]
    advanced_search:
      - {zh: 題名, en: Title, fields: [件名]}
      - {zh: 內容描述, en: Content description, fields: [內容描述, 內容摘要]}
      - 典藏號
      - 主題
      - 關鍵詞
      - {zh: 人名, en: Person, fields: [人名資訊]}
      - {zh: 地名, en: Place, fields: [地名資訊, 拍攝地點]}
      - 時間
      - 縮影號
      - 原拍攝者
    brief: [典藏號, 件名, 時間]
    detailed: [全宗號, 件號, 檔案附屬層級, 件名, 典藏號, 內容描述, 內容摘要, 主題, 關鍵詞, 時間, 人名資訊, 地名資訊, 拍攝地點, 原拍攝者, 複製者,
      引用出處, 複本數量, 尺寸, 色彩, 縮影號, 影像, 使用限制, 瀏覽限制, 原檔使用限制, 照片原始型態, 密等, 保存狀況, 語文, 版本, 備註]
    fields:
      全宗號: *fonds_number
      件號: &item_number {en: Item number, ead: did/unitid}
      檔案附屬層級: {en: Subordinate components, note: 蔣中正、蔣經國, shown_if: 檔案附屬層級, fields: {件號: *item_number}}
      件名: {en: Item name, ead: did/unittitle}
      典藏號: *collection_number
      內容描述: *content
      內容摘要: {zh: 內容描述, en: Content description, shown_if: 內容摘要, note: 蔣中正, ead: did/abstract}
      主題: *subject
      關鍵詞: *keyword
      時間:
        en: Date
        ead: "did/unitdate[@type=inclusive]"
        fields:
          起: {en: Start, also: [起/拍攝時間, 起/拍攝時間(照片)], type: date}
          拍攝時間: {en: Date taken, also: 拍攝時間(照片), type: date}
          迄: {en: End, type: date}
      人名資訊:
        en: People
        repeats: true
        fields:
          人名: {en: Name, also: 人名/人名資訊(檔案), split: ；;、, derive: "{.[!職銜]|split ；;、}", ead: "controlaccess/persname[@role={職銜}]"}
          職銜: {en: Office, also: 職銜(照片), split: ；;}
      地名資訊: {<<: *place, also: [地名資訊/拍攝地點, 地名資訊/拍攝地點(照片)]}
      拍攝地點: {en: Place taken, also: 拍攝地點(照片), split: ；;、, ead: controlaccess/geogname}
      原拍攝者: {en: Photographer, also: 原拍攝者(照片), split: ；;, ead: "did/origination/persname[@role=原拍攝者]"}
      複製者: {en: Copied by, also: 複製者(照片), split: ；;, ead: "did/origination/persname[@role=複製者]"}
      引用出處: {en: Source cited, also: 引用出處(照片), repeats: true, ead: bibliography}
      複本數量: {en: Number of copies, also: 複本數量(照片), ead: did/physdesc/extent}
      尺寸: &dimensions {en: Dimensions, also: 尺寸(照片), ead: did/physdesc/dimensions}
      色彩: {en: Colour, also: 色彩(照片), ead: "did/physdesc/physfacet[@type=color]"}
      縮影號: *microfilm
      影像: *images
      使用限制: *restrictions
      瀏覽限制: *loose_access
      原檔使用限制: *loose_use
      照片原始型態:
        en: Original form of the photograph
        also: 照片原始型態(照片)
        fields:
          底片編號: {en: Negative number, repeats: true, ead: "altformavail/p/num[@type=底片編號]"}
          幻燈片編號: {en: Slide number, repeats: true, ead: "altformavail/p/num[@type=幻燈片編號]"}
      密等: *secrecy
      保存狀況: *condition
      語文: *language
      版本: *edition
      編目記錄: *cataloguing
      編目紀錄: *respelt
      備註: *notes
    images: *scanned
    common:
      title:  # most items have only a summary
        - "{件名}"
        - {unless: 件名, first: ["{內容描述}", "{內容摘要}"]}
        - {unless: "件名,內容描述,內容摘要", as: "{典藏號}"}
      creator.person: "{原拍攝者}"
      contributor: "{複製者}"
      subject: "{主題}"
      subject.keyword: "{關鍵詞}"
      subject.person: "{人名資訊/人名}"
      subject.place: ["{地名資訊}", "{拍攝地點}"]
      description.abstract: {when: 件名, first: ["{內容描述}", "{內容摘要}"]}
      description: {each: 人名資訊, as: "{人名}：{職銜}"}
      description.edition: "{版本}"
      description.condition: "{保存狀況}"
      description.note: "{備註}"
      date.created: {each: 時間, as: "[{起}][{拍攝時間[!../起]}][ ~ {迄}]", then: *same_day_once}
      type: {first: [{when: "**/拍攝時間,拍攝地點,原拍攝者,色彩,照片原始型態", as: 照片}, 檔案]}
      format: "{色彩}"
      format.extent: ["{影像/掃描號/頁數} 頁", "複本 {複本數量}"]
      format.dimensions: "{尺寸}"
      identifier: "{典藏號}"
      source: "{引用出處}"
      language: *language_code
      relation.has_format: ["縮影 {縮影號}", "{影像/掃描號/首頁次}"]
      relation.is_format_of: ["底片 {照片原始型態/底片編號}", "幻燈片 {照片原始型態/幻燈片編號}"]
      coverage.spatial: ["{地名資訊}", "{拍攝地點}"]
      rights.repository: 國史館
      rights.access_rights: *access_rights

  藍圖:
    en: Blueprint
    ead: item
    id: {first: ["{所屬之典藏號}_{藍圖圖號}", "{所屬之典藏號}_{藍圖名稱|digest}"]}
    parent: "{所屬之典藏號}"
    follows_parent: true
    withheld_if: *closed
    form: {added_from: {卷: {所屬之典藏號: "{典藏號}"}}}
    simple_search: [所屬之典藏號, 藍圖名稱, 藍圖圖號, 產生資訊]
    advanced_search:
      - {zh: 題名, en: Title, fields: [藍圖名稱]}
      - {zh: 典藏號, en: Collection number, fields: [所屬之典藏號]}
      - {zh: 人名, en: Person, fields: [產生資訊/產生者]}
      - 產生資訊/時間
      - 藍圖圖號
    brief: [藍圖圖號, 藍圖名稱, 比例]
    detailed: [所屬之典藏號, 藍圖名稱, 藍圖圖號, 藍圖影像, 比例, 產生資訊, 尺寸, 數量, 保存狀況]
    fields:
      所屬之典藏號: {en: Collection number of the file, required: true}
      藍圖名稱: {en: Blueprint name, ead: did/unittitle}
      藍圖圖號: {en: Drawing number, unique: parent, ead: did/unitid}
      藍圖影像: {en: Images, fields: {掃描號: *scans, 影像使用限制: *image_use}}
      比例: {en: Scale, repeats: true, ead: did/materialspec}
      產生資訊:
        en: Production
        repeats: true
        fields:
          產生者: {en: Producer, split: ；;, ead: "did/origination[@label=產生資訊]/persname[@role={角色}]"}
          角色: {en: Role, split: ；;}
          時間: {en: Date, type: date, ead: "did/unitdate[@label=產生資訊-時間]"}
      尺寸: *dimensions
      數量: {en: Number of sheets, ead: did/physdesc/extent}
      保存狀況: *condition
      編目記錄: *cataloguing
      編目紀錄: *respelt
    images: {<<: *scanned, file: 藍圖影像/掃描號/首頁次}
    common:
      title: {first: ["{藍圖名稱}", "{所屬之典藏號} 藍圖 {藍圖圖號}"]}
      creator: "{產生資訊/產生者}"
      description: [{each: 產生資訊, as: "{角色}：{產生者}"}, "比例 {比例}"]
      description.condition: "{保存狀況}"
      date.created: "{產生資訊/時間}"
      type: 藍圖
      format.extent: ["{數量}", "{藍圖影像/掃描號/頁數} 頁"]
      format.dimensions: "{尺寸}"
      identifier: "{藍圖圖號}"
      relation.is_part_of: "{所屬之典藏號}"
      relation.has_format: "{藍圖影像/掃描號/首頁次}"
      rights.repository: 國史館
      rights.access_rights: "影像使用限制：{藍圖影像/影像使用限制}"
