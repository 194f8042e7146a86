# 日治時期臺灣研究古籍（二）期刊 元素調整建議 0.2 (2005), as adjusted: 冊 and 卷 are one level, subjects belong to
# articles, and changes of title go in 備註. The report has no crosswalk, so this one is the catalogue's own.
title: {zh: 日治時期臺灣期刊, en: Periodicals of Japanese-era Taiwan}
description:
  zh: 日治時期在臺灣刊行的產業、教育與學術期刊，著錄至冊卷與單篇。
  en: Trade, education and learned journals published in Taiwan under Japanese rule, with their volumes and articles.
prefix: native

left_out:
  期刊, 期刊更易 and its codes: The report deletes it, and has changes of title written in 備註.
  期刊, 稽核項 卷期項: The report deletes it, because 創刊日期 says the same.
  期刊, 出版地 to 發行年: The report replaces these fields with 類型, 者, 地 and 年.
  期刊, 出版項, note 3: >-
    An imprint and its 類型 are required, but a journal whose only imprint is 發行, 經銷 or 印製 earns no warning.
  期刊, 標題 and 時空涵蓋範圍: The report moves them to the article.
  冊, 內容註: The report moves its 合訂卷期描述 and 備註 to the top of the volume.
  卷層次: The report merges this level into the volume, whose 合訂卷期描述 lists the issues.
  The fields for search and display: The report marks none, so the lists here are model-labelled.

codes:
  館藏類型: [總督府期刊, 南洋資料期刊, 日文舊籍期刊, 台史所日文期刊]
  出版類型: [出版, 經銷, 發行, 印製]
  索書號前置符號: [T1, T2, T3, TW]
  典藏單位: [中央研究院台灣史研究所籌備處圖書館, 中央圖書館台灣分館]
  使用權限: [開放, 經同意後開放, 不開放]
  插圖: [圖, 地圖, 肖像, 表, 圖版, 樂譜, 書影, 譜系表, 相片, a, b, c, d, f, g, h, j, o,
    a.圖, b.地圖, c.肖像, d.表, f.圖版, g.樂譜, h.書影, j.譜系表, o.相片]
  語文: {中: chi, 日: jpn, 英: eng, 法: fre, 德: ger, 荷: dut, 其他: ""}

# A field whose `shown_if` names itself is another spelling, which the form shows only in a record that has it.
shared:
  # Only a journal has 使用權限, once inside 典藏單位. Wherever else it comes, it counts too.
  - &closed "**/使用權限[.!=開放,經同意後開放]"
  # An issue's name as volumes and articles are matched by it, however it was typed.
  - &plain_issue >-
    replace \s '' | replace 号 號 | replace 巻 卷 | replace ０ 0 | replace １ 1 | replace ２ 2 | replace ３ 3 | replace ４ 4
    | replace ５ 5 | replace ６ 6 | replace ７ 7 | replace ８ 8 | replace ９ 9
  - &person
    姓名: {en: Name}
    生卒年: {en: Birth and death}
    創作方式: {en: Role}
  - &body
    團體名稱: {en: Name}
    從屬單位: {en: Subordinate unit}
    著作方式: {en: Role}
  - &pages
    首頁碼: {en: First page}
    最後頁碼: {en: Last page}
  - &supplement {en: Supplement, repeats: true, fields: {文字敘述: {en: Description}, 頁碼: {en: Pages}}}
  - &subdivision {en: General subdivision, repeats: true}
  - &note {en: Note, repeats: true}
  - &journal {en: Journal identifier, required: true}
  - &management
    en: Management record
    audience: staff
    fields:
      填表: {en: Entry, fields: {填表者: {en: Entered by, role: cataloguer}, 填表日期: {en: Entered on, role: created, type: date}}}
      核對: {en: Check, fields: {核對者: {en: Checked by, role: checker}, 核對日期: {en: Checked on, role: checked, type: date}}}
      最近一次修改紀錄:
        en: Latest change
        fields:
          修改者: {en: Changed by, role: modifier}
          修改日期: &changed {en: Changed on, role: updated, type: date}
          修改日: {<<: *changed, shown_if: 修改日}  # the journal's table spells it so

levels:
  期刊:
    en: Journal
    id: "{期刊識別號}"
    # A reader has to find a journal to ask for consent, so only 不開放, or no known value, withholds it.
    public_if: {".,典藏單位/使用權限[.]": [開放, 經同意後開放]}
    withheld_if: *closed
    simple_search: [期刊識別號, 刊名, 編輯者, 出版項, 索書號, 備註]
    advanced_search:
      - 刊名
      - 編輯者
      - 出版項
      - 館藏類型
      - 索書號
    brief: [刊名/刊名, 編輯者, 稽核項/創刊日期, 館藏類型]
    detailed: [館藏類型, 期刊識別號, 刊名, 編輯者, 稽核項, 出版項, 索書號, 典藏單位, 使用權限, 備註]
    fields:
      館藏類型: {en: Kind of holding, codes: 館藏類型, preset: 總督府期刊}
      期刊識別號: {<<: *journal, unique: true}
      刊名:
        en: Title
        required: true
        fields:
          刊名: {en: Title proper, required: true}
          其他刊名: {en: Other title, repeats: true}
          刊名的其他形式: {en: Variant form of title, repeats: true}
      編輯者:
        en: Editor
        repeats: true
        fields:
          個人編輯者: {en: Person, repeats: true, fields: *person}
          團體編輯者: {en: Corporate body, repeats: true, fields: *body}
      稽核項:
        en: Collation
        fields:
          現行刊期: {en: Current frequency}
          舊刊期: {en: Former frequency, repeats: true}
          創刊日期: {en: Date of first issue, type: date}
      出版項:
        en: Imprint
        required: true
        repeats: true
        fields:
          類型: {en: Kind, required: true, split: ；;、, codes: 出版類型}
          者: {zh: 名稱, en: Name, repeats: true}
          地: {zh: 地點, en: Place, repeats: true}
          年: {zh: 年份, en: Year, type: date}
      索書號:
        en: Call number
        repeats: true
        fields:
          索書號前置符號: {en: Prefix, codes: 索書號前置符號}
          分類號: {en: Class number}
          作者號: {en: Author number}
      典藏單位:
        en: Repository
        repeats: true
        fields:
          單位: {en: Institution, codes: 典藏單位}
          國家: {en: Country, default: 中華民國}
          使用權限: {en: Access, codes: 使用權限, shown_if: 使用權限, note: 調整後改列於期刊的最上層}
      使用權限: {en: Access, required: true, codes: 使用權限, note: 不開放或未填者不公開, derive: "{典藏單位/使用權限|unique}"}
      備註: {<<: *note, note: 期刊更易亦著錄於此}
      管理紀錄: *management
    common:
      title: {first: ["{刊名/刊名}", "{刊名[!*]}"]}
      title.alternative: ["{刊名/其他刊名}", "{刊名/刊名的其他形式}"]
      contributor:
        - {each: 編輯者/個人編輯者, first: ["{姓名}[（{生卒年}）][ {創作方式}]", "{.[!*]}"]}
        - "{編輯者[!*]}"
        - {each: "出版項[類型=經銷,印製]", as: "{類型}：{者}[（{地}）]"}
      contributor.corporate: {each: 編輯者/團體編輯者, first: ["{團體名稱}[{從屬單位}][ {著作方式}]", "{.[!*]}"]}
      publisher: {each: &published "出版項[!.[類型=經銷,印製][!類型=出版,發行]]", as: "{者}"}
      publisher.place: {each: *published, as: "{地}"}
      date.issued: ["{稽核項/創刊日期}", {each: *published, as: "{年}"}]
      description: ["刊期：{稽核項/現行刊期}", "舊刊期：{稽核項/舊刊期}"]
      description.note: "{備註}"
      type: [期刊, "{館藏類型}"]
      identifier: ["{期刊識別號}", {each: 索書號, as: "{.}"}]
      rights.repository: ["{典藏單位/單位}", "{典藏單位[!*]}"]
      rights.access_rights: "{使用權限}"

  冊卷:
    en: Volume
    match: [冊卷, 冊]
    id:
      first:
        - "{所屬期刊識別號}-{館藏訊息/條碼號}"
        - "{所屬期刊識別號}-v{館藏訊息/冊次}"
        - "{所屬期刊識別號}-{合訂卷期描述|first|digest}"
    # An article names an issue, and every journal has its own 第1號. One that names no journal is placed only if a
    # single journal has that issue.
    aliases:
      as:
        - each: 合訂卷期描述/卷期,識別號
          as: &issue_names
            - ["{/所屬期刊識別號}/{.}", "/{.}"]
            - as: ["{/所屬期刊識別號}¦{.}", "¦{.}"]  # each issue of a list, again behind its journal
              then: replace '(?<=^(.*)¦.*)[；;、，,至~～]' '‖\1¦' | split ‖ | replace ¦ /
        - {each: 合訂卷期描述/text(), as: *issue_names}
      then: *plain_issue
    parent: "{所屬期刊識別號}"
    follows_parent: true
    withheld_if: *closed
    form: {added_from: {期刊: {所屬期刊識別號: "{期刊識別號}"}}}
    simple_search: [館藏訊息, 合訂卷期描述, 附件, 備註]
    advanced_search:
      - {zh: 卷期, en: Issue, fields: [合訂卷期描述]}
      - 館藏訊息/條碼號
    brief: [館藏訊息/冊次, 合訂卷期描述/卷期]
    detailed: [館藏訊息, 所屬期刊識別號, 合訂卷期描述, 附件, 備註]
    fields:
      館藏訊息:
        en: Holding
        fields:
          冊次: {en: Volume number, unique: parent}
          條碼號: {en: Barcode, unique: true}
      所屬期刊識別號: {<<: *journal, menu_from: 期刊/期刊識別號, open: true}
      合訂卷期描述:
        en: Issues bound in
        repeats: true
        fields:
          識別號: {en: Issue identifier}
          卷期: {en: Issue, split: ；;}
          卷名: {en: Issue title}
          附件: *supplement
      附件: {<<: *supplement, shown_if: 附件}
      備註: *note
      管理紀錄: *management
    common:
      title:
        first:
          - "第{館藏訊息/冊次|trim 第冊}冊[（{合訂卷期描述/卷期|join 、|replace 、.*、 至}）]"
          - "{合訂卷期描述/卷期|join 、|replace 、.*、 至}"
          - "{合訂卷期描述|first}"
          - "{所屬期刊識別號} {館藏訊息/條碼號}"
      title.alternative: "{合訂卷期描述/卷名}"
      description.table_of_contents: {each: 合訂卷期描述, first: ["{卷期}[ {卷名}]", "{.[!*]}"]}
      description: ["附件：{合訂卷期描述/附件}", "附件：{附件}"]
      description.note: "{備註}"
      type: 合訂本
      identifier: "{館藏訊息/條碼號}"
      relation.is_part_of: "{所屬期刊識別號}"

  篇:
    en: Article
    id: {as: "[{所屬期刊識別號}]/[{所屬卷期|replace '\\s' ''}]/[{頁碼/首頁碼}]/[{篇/篇名}][{篇[!*]}]", then: digest}
    parent: [{as: "[{所屬期刊識別號}]/{所屬卷期}", then: *plain_issue}, "{所屬期刊識別號}"]
    follows_parent: true
    withheld_if: *closed
    form:
      added_from:
        冊卷:
          所屬期刊識別號: "{所屬期刊識別號}"
          所屬卷期: "{合訂卷期描述/卷期|join ‖|match '^[^‖]+$'}"  # only if the volume has one issue
    simple_search: [篇, 所屬卷期, 內容分析, 作者, 關鍵字, 標題, 時空涵蓋範圍, 翻譯作品, 備註]
    advanced_search:
      - {zh: 篇名, en: Article title, fields: [篇, 翻譯作品]}
      - 作者
      - 關鍵字
      - 標題
      - 時空涵蓋範圍
      - 內容分析
      - {zh: 卷期, en: Issue, fields: [所屬卷期]}
      - 作品語文
    brief: [篇/篇名, 作者, 所屬卷期, 頁碼]
    detailed: [篇, 所屬期刊識別號, 所屬卷期, 頁碼, 內容分析, 稽核項, 作者, 作品語文, 關鍵字, 標題, 時空涵蓋範圍, 翻譯作品, 備註]
    fields:
      篇:
        zh: 題名
        en: Title
        required: true
        fields:
          篇名: {en: Title proper, required: true}
          其他篇名: {en: Other title, repeats: true}
      所屬期刊識別號:
        en: Journal identifier
        menu_from: 期刊/期刊識別號
        open: true
        note: 不同期刊的卷期同名時，據此區分  # the report does not have this field
      所屬卷期: {en: Issue, required: true}
      頁碼: {en: Pages, repeats: true, fields: *pages}
      內容分析:
        en: Contents
        repeats: true
        fields:
          主層次: {en: Section}
          <<: *pages
          子層次: {en: Subsections, repeats: true, fields: {子層次: {en: Subsection}, <<: *pages}}
      稽核項:
        en: Collation
        fields:
          面頁數起迄: {en: Pagination}
          插圖:
            en: Illustration
            repeats: true
            fields:
              文字敘述: {en: Kind, codes: 插圖}
              頁碼: {en: Pages}
          附件: *supplement
      作者:
        en: Author
        repeats: true
        fields:
          個人作者: {en: Person, repeats: true, fields: *person}
          團體作者: {en: Corporate body, repeats: true, fields: *body}
      作品語文:
        en: Language
        repeats: true
        fields:
          語文: {en: Language of text, split: ；;、, codes: 語文, open: true}
          原語文: {en: Original language, split: ；;、, codes: 語文, open: true}
      關鍵字: {en: Keywords, split: ；;、}
      標題:
        en: Subject headings
        repeats: true
        fields:
          個人標目: {en: Person, repeats: true, fields: {姓名: {en: Name}, 生卒年: {en: Birth and death}, 一般複分: *subdivision}}
          團體標目: {en: Corporate body, repeats: true, fields: {團體名稱: {en: Name}, 一般複分: *subdivision}}
          主題用語: {en: Topic, repeats: true, fields: {主題用語: {en: Term}, 一般複分: *subdivision}}
      時空涵蓋範圍:
        en: Coverage
        repeats: true
        fields:
          地理名稱: {en: Place, repeats: true, fields: {地理名稱: {en: Name}, 一般複分: *subdivision}}
          時代複分: {en: Period, repeats: true}
          會議日期: {en: Date of meeting, type: date}
      翻譯作品:
        en: Translation
        fields:
          原題名: {en: Original title}
          譯作題名: {en: Translated title}
      備註: *note
      管理紀錄: *management
    common:
      title: {first: ["{篇/篇名}", "{篇[!*]}"]}
      title.alternative: ["{篇/其他篇名}", "{翻譯作品/原題名}"]
      title.translated: "{翻譯作品/譯作題名}"
      creator: "{作者[!*]}"
      creator.person: ["{作者/個人作者/姓名|replace .*不詳.* ''}", "{作者/個人作者[!*]}"]
      creator.corporate: {each: 作者/團體作者, first: ["{團體名稱}[{從屬單位}]", "{.[!*]}"]}
      subject: {each: 標題/主題用語, first: ["{主題用語}[--{一般複分|join --}]", "{.[!*]}"]}
      subject.person: {each: 標題/個人標目, first: ["{姓名}", "{.[!*]}"]}
      subject.corporate: {each: 標題/團體標目, first: ["{團體名稱}", "{.[!*]}"]}
      subject.keyword: "{關鍵字}"
      description.table_of_contents: {each: 內容分析, as: "[{主層次}][（{子層次/子層次}）]"}
      description:
        - {each: 稽核項/插圖, first: ["插圖：{文字敘述}[（頁 {頁碼}）]", "插圖：{.}"]}
        - {each: 稽核項/附件, first: ["附件：{文字敘述}[（頁 {頁碼}）]", "附件：{.}"]}
        - "原語文：{作品語文/原語文}"
      description.note: "{備註}"
      type: 期刊文章
      format.extent: [{each: 頁碼, first: ["頁 {首頁碼}[-{最後頁碼}]", "頁 {.[!*]}"]}, "{稽核項/面頁數起迄}"]
      language: ["{作品語文/語文|lookup 語文 keep}", "{作品語文[!*]|lookup 語文 keep}"]
      relation.is_part_of: "[{所屬期刊識別號} ]{所屬卷期}"
      coverage.spatial: {each: 時空涵蓋範圍/地理名稱, first: ["{地理名稱}", "{.[!*]}"]}
      coverage.temporal: ["{時空涵蓋範圍/時代複分}", "{時空涵蓋範圍/會議日期}"]
