title: {zh: 故宮器物、書畫與文獻, en: "Palace Museum antiquities, paintings and rare books"}
description:
  zh: 以 MICI-DC 著錄的器物、書畫、善本文獻，以及相關的參考書目與展覽。
  en: Antiquities, painting and calligraphy and rare books described in MICI-DC, with their references and exhibitions.
prefix: native

left_out:
  Fields that a department's table does not mark under Brief or Detail: >-
    They are checked and kept for staff, even where the table marks them for its index, because the catalogue searches
    only what it shows. To publish one, extend this mapping and give the field `audience: public`.
  書畫 文物統一編號, which is not marked for display: It is the record's id, so it is public.
  器物 and 書畫 原始編號 and 排架號, which are not marked for display: >-
    They are public only in a record with no 文物統一編號. Its id is a digest that includes them, and an id can be made only
    from public values.
  器物 簡介: >-
    Its row has one cell more than those above it, so its two marks cannot be assigned to columns. It is an introduction
    written for readers, and is public.
  器物 媒體類型 and 印記種類: The columns of the table do not show whether their mark is for display, so they are for staff only.
  展覽主題: The settings table does not mark it for display and the example does, so it is for staff only.
  Brief and Detail: >-
    A field with either mark is shown on the record's page. Where the table's columns do not show which mark a field has,
    the brief list is model-labelled.
  都柏林核心集選項, 尺寸名稱, 比例尺, 集叢名 and 經緯度: They are in the general MICI-DC table, but no DTD has an element for them.
  採集或遺址資訊, apart from 位置, 日期, 遺址性質 and 年代測定: They are in the general MICI-DC table, but no DTD has an element for them.
  冊面, 函套 and 書盒; 收傳印記位置 and 收傳印記印文: The DTDs give 裝潢 and 收傳印記 as plain text, with no elements for these parts.
  連全文檔 and 連結圖檔: >-
    A record names these files by id and does not carry them, so only the id is kept. A full text may be given in place of its id.
  全器代碼 權威, 紋飾代碼 權威 and 功能代碼 權威: These authority files are never specified, so the fields pick from the subjects.
  Code tables that are only marked 代碼: The specification does not print their codes, so any value is allowed.

codes:
  藏品層次: {item: 單件, collection: 合集, 單件: 單件, 合集: 合集}
  原件與否: {original: 原件, surrogate: 代理物件, 原件: 原件, 代理物件: 代理物件}
  文化自然: {cultural: 文化, natural: 自然, 文化: 文化, 自然: 自然}
  書畫類型: [書法, 繪畫, 緙絲, 刺繡, 墨拓, 法帖, 搨碑, 畫像磚, 其他]
  保存現況: [嚴重破損, 傷缺, 破損, 輕度損傷, 良好]
  評等: [國寶級, 重要文物, 重要古物, 一般]
  裝訂: [卷子, 經摺裝, 蝴蝶裝, 包背裝, 線裝]
  文獻語文: [漢文, 藏文, 滿文, 西夏文, 蒙文]
  涵蓋範圍等級: [全世界, 區域性, 全國性, 跨省, 省級, 跨縣, 縣級, 跨村, 村級]
  書目類型: [叢書, 期刊, 論文集, 碩士論文, 博士論文, 書籍, 圖錄, 展覽圖錄, 複製藝術品, 工具書]
  書目語文: [中文, 日文, 韓文, 英文, 法文, 德文]
  主辦單位: [器物處, 文獻處, 書畫處, 展覽組]
  展覽地點: [201 展覽室, 202 展覽室, 204 展覽室, 206 展覽室, 208 展覽室, 210 展覽室, 212 展覽室, 302 展覽室, 303 展覽室, 近代館]

# What the DTDs for antiquities, painting and calligraphy, and documents share. Each level below adds its own, and keeps
# for staff what its department does not display. The rules still name those fields, but get nothing from them.
shared:
  # A long text comes as the ids of files, or as the text itself.
  files: &files
    fileId: {zh: 全文檔識別號, en: File id, required: true, repeats: true}
  text: &text {length: 1000000, fields: *files}  # with a length, the form has a box for the text too
  type: &type
    "@aggregationLevel": {zh: 藏品層次, en: Aggregation level, codes: 藏品層次, default: item}
    "@originalSurrogate": &original {zh: 原件與否, en: Original or surrogate, codes: 原件與否, default: original}
    "@culturalNatural": &cultural {zh: 文化或自然, en: Cultural or natural, codes: 文化自然, default: cultural}
    localLevel: &localLevel {zh: 自訂藏品類型, en: Local type, repeats: true}
  format: &format
    media: &media {zh: 媒體類型, en: Medium, repeats: true}
    extent: &extent
      zh: 檔案大小或數量單位
      en: Extent
      fields:
        quantity: &quantity {zh: 數量, en: Quantity}
        dimension: &dimension {zh: 尺寸, en: Dimension, repeats: true}
    material: {zh: 材質, en: Material, repeats: true}
  title: &title
    zh: 題名
    en: Title
    required: true
    fields:
      main: &main {zh: 主要題名, en: Main title, required: true}
      subtitle: {zh: 副題名, en: Subtitle}
      alternative: &alternative {zh: 其他題名, en: Alternative title, repeats: true}
  agent: &agent
    personalName: {zh: 姓名, en: Personal name, required: true, authority: person}
    dynasty: {zh: 朝代, en: Dynasty, repeats: true, authority: time}
    birthPlace: {zh: 籍貫, en: Birthplace, repeats: true, authority: place}
    corporateBody: &agentBody {zh: 團體或族群, en: Corporate body}
    role: &role {zh: 角色, en: Role}
  creator: &creator {zh: 創作者, en: Creator, repeats: true, fields: *agent}
  contributor: &contributor {zh: 其他貢獻者, en: Contributor, repeats: true, fields: *agent}
  acquisition: &acquisition
    zh: 入藏
    en: Acquisition
    fields:
      acqMethod: {zh: 入藏方式, en: Method}
      acqSource: {zh: 入藏來源, en: Source}
      acqPrice: {zh: 價格, en: Price, audience: staff}
  physicalDesc: &physical
    color: {zh: 色澤, en: Colour, repeats: true}
    attachments: &attachments {zh: 附件, en: Attachments, repeats: true}
  artist: &artist
    artistInscription: {zh: 作者款識, en: Artist's inscription, repeats: true}
    artistSeal: {zh: 作者印記, en: Artist's seal, repeats: true}
  colophon: &colophon
    colophonWriter: {zh: 題跋人, en: Colophon writer, repeats: true, authority: person}
    colophonSeal: {zh: 題跋印記, en: Colophon seal, repeats: true}
    colophonFullText: {<<: *text, zh: 題跋全文, en: Colophon text}
  label: &label
    labelWriter: {zh: 題籤人, en: Label writer, repeats: true, authority: person}
    labelSeal: {zh: 題籤印記, en: Label seal, repeats: true}
    labelFullText: {zh: 題籤全文, en: Label text, repeats: true}
  looseLeaf: &looseLeaf
    looseLeafWriter: &leafWriter {zh: 夾片題跋人, en: Loose leaf writer, repeats: true, authority: person}
    looseLeafSeal: &leafSeal {zh: 夾片題跋印記, en: Loose leaf seal, repeats: true}
    looseLeafFullText: &leafText {zh: 夾片題跋全文, en: Loose leaf text, repeats: true}
  sealType: &seals
    fromArtist: &fromArtist {zh: 作者款印, en: From the artist, repeats: true, fields: *artist}
    aboutColophon: &aboutColophon {zh: 題跋, en: Colophon, repeats: true, fields: *colophon}
    aboutLabel: &aboutLabel {zh: 題籤, en: Label, repeats: true, fields: *label}
    aboutLooseLeaf: &aboutLooseLeaf {zh: 夾片, en: Loose leaf, repeats: true, fields: *looseLeaf}
    fromCollector: &fromCollector {zh: 收傳印記, en: Collector's seal, repeats: true}
  description:
    place: &place {zh: 地點, en: Place of making, repeats: true, authority: place}
    transcription: &transcription {<<: *text, zh: 釋文, en: Transcription, repeats: true}
    mount: &mount {zh: 裝潢, en: Mount, repeats: true}
    exhibitionName: &exhibitionName {zh: 展覽名稱, en: Exhibition name, menu_from: exhibition/exhChi, open: true}
    exhibitionSize: &exhibitionSize {zh: 展覽尺寸, en: Exhibition size}
    condition: &condition {zh: 保存現況, en: Condition, codes: 保存現況, open: true, audience: staff}
    grade: &grade {zh: 評等, en: Grade, codes: 評等, open: true, audience: staff}
    notes: &notes {zh: 附註項, en: Notes, repeats: true}
  subjectDescriptor: &descriptors
    primarySubject: &primary {zh: 主要主題, en: Primary subject, split: ;；, authority: subject}
    secondarySubject: &secondary {zh: 次要主題, en: Secondary subject, split: ;；, authority: subject}
    otherSubject: &other {zh: 其他主題, en: Other subject, split: ;；, authority: subject}
    personalName: &person {zh: 姓名, en: Personal name, split: ;；, authority: person}
  subject:
    styleAndMovement: &style {zh: 風格派別, en: Style and movement, split: ;；, authority: subject}
    corporateBody: &body {zh: 團體或族群, en: Corporate body, split: ;；, authority: subject}
    keywords: &keywords {zh: 關鍵詞彙, en: Keywords, split: ;；, authority: subject}
  date: &date
    zh: 日期時間
    en: Date
    fields:
      catalogingDate: &catalogued {zh: 編目日期, en: Cataloguing date, required: true, type: date, role: created}
      created: &created {zh: 製作時間, en: Created, authority: time}
      issued: &issued {zh: 出版時間, en: Issued}
      acquired: &acquired {zh: 取得時間, en: Acquired, note: 可加註「首次提及」或「舊藏」}
      modified: &modified {zh: 最後修改日期, en: Last modified, required: true, type: date, role: updated}
  identifier: &identifier
    zh: 識別資料
    en: Identifier
    fields:
      accessionNumber: &accessionNumber {zh: 文物統一編號, en: Accession number, unique: true}
      entryNumber: &entryNumber {zh: 原始編號, en: Entry number}
      callNumber: &callNumber {zh: 排架號, en: Call number}
      uri: &uri {zh: 一致性資源識別號, en: URI, repeats: true}
  # The store's own numbers are not for display, but without an accession number the id is made from them.
  storeIdentifier: &storeIdentifier
    <<: *identifier
    fields:
      accessionNumber: *accessionNumber
      entryNumber: {<<: *entryNumber, public_if: &unnumbered "../..[!identifier/accessionNumber]"}
      callNumber: {<<: *callNumber, public_if: *unnumbered}
      uri: *uri
  isReferenceOf: &references
    referenceWork: &referenceWork {zh: 參考作品, en: Reference work, repeats: true}
    collectionCatalogue: {zh: 收藏著錄, en: Collection catalogue, repeats: true, menu_from: reference/title, open: true}
  hasPart: &part
    partTitle: {zh: 所含題名, en: Title of the part, required: true}
    partCreator: &partCreator {zh: 主要作者, en: Creator of the part, repeats: true}
    partContributor: &partContributor {zh: 次要作者, en: Contributor to the part, repeats: true}
    pagination: &pagination {zh: 起始面頁碼, en: Pagination}
  relation:
    hasPart: &hasPart {zh: 包含, en: Has part, repeats: true, fields: *part}
    isPartOf: &isPartOf {zh: 包含於, en: Is part of, repeats: true}
    citation: &citation {zh: 引用出處, en: Citation}
  language: &language
    zh: 語文
    en: Language
    fields:
      catalogingLanguage: &cataloguingLanguage {zh: 編目語文, en: Cataloguing language, default: 中文}
      itemLanguage: &itemLanguage {zh: 作品語文, en: Language of the item, split: ;；}
  coverage: &coverage
    zh: 時空涵蓋範圍
    en: Coverage
    fields:
      spatial: &spatial
        zh: 空間類別
        en: Spatial
        repeats: true
        fields:
          placeOfUse: {zh: 使用地點, en: Place of use, split: ;；}
          scopeOfCoverage: {zh: 涵蓋範圍等級, en: Scope of coverage, repeats: true, codes: 涵蓋範圍等級, open: true}
          placeOfEvent: {zh: 事件地名, en: Place of event, split: ;；}
      temporal: &temporal
        zh: 時間類別
        en: Temporal
        repeats: true
        fields:
          periodOfUse: {zh: 使用時期, en: Period of use, repeats: true}
          dateOfEvent: {zh: 事件時間, en: Date of event, repeats: true}
  rights: &rights
    zh: 權限範圍
    en: Rights
    fields:
      ownerName: {zh: 收藏者名稱, en: Owner}
      ownerCountry: {zh: 收藏者國家, en: Owner's country, default: 中華民國}
  publisher: &publisher {zh: 出版者, en: Publisher}
  source: &source {zh: 來源, en: Source}

  # Exhibitions, albums and their leaves name each other by title.
  object: &object
    id:
      first:
        - "{identifier/accessionNumber}"
        - {as: ["{title/main}", "{creator/personalName}", "{identifier/entryNumber,callNumber}", "{date/created}"], then: join /|digest}
    aliases: "{title/main}"
    detailed: [type, format, title, creator, contributor, description, subject, publisher, date, identifier, source, relation, language,
      coverage, rights]
    link: "{identifier/uri}"
    thumbnail: '{identifier/uri|match "(?i)^.+\.(?:jpe?g|png|gif|webp)$"}'

  # Dynasty, birthplace, role and the language of cataloguing stay in the record's own fields: cut down to simple
  # Dublin Core, they would pass for creators and for the object's language.
  common: &common
    title: "{title/main}"
    title.alternative: "{title/alternative}"
    creator.person: "{creator/personalName}"
    creator.corporate: "{creator/corporateBody}"
    subject: ["{subject/subjectDescriptor/primarySubject}", "{subject/subjectDescriptor/secondarySubject}", "{subject/subjectDescriptor/otherSubject}"]
    subject.person: "{subject/subjectDescriptor/personalName}"
    subject.keyword: "{subject/keywords}"
    description.place: "{description/place}"
    description.acquisition: {each: description/acquisition, as: {as: ["{acqMethod}", "{acqSource}"], then: join ，}}
    description.mount: "{description/mount}"
    description.condition: "{description/condition}"
    description.grade: "{description/grade}"
    description.note: "{description/notes[!fileId]}"
    description.seal:
      - &artistSeals "{description/sealType/fromArtist/artistSeal}"
      - &colophonSeals "{description/sealType/aboutColophon/colophonSeal}"
      - &labelSeals "{description/sealType/aboutLabel/labelSeal}"
      - "{description/sealType/aboutLooseLeaf/looseLeafSeal}"
      - &collectorSeals "{description/sealType/fromCollector}"
    description.inscription:
      - &signatures "{description/sealType/fromArtist/artistInscription}"
      - &colophons {each: description/sealType/aboutColophon, as: "[{colophonWriter}題跋][ {colophonFullText[!fileId]}]"}
      - &labels {each: description/sealType/aboutLabel, as: "[{labelWriter}題籤][ {labelFullText}]"}
      - &leaves {each: description/sealType/aboutLooseLeaf, as: "[{looseLeafWriter}夾片][ {looseLeafFullText[!fileId]}]"}
    publisher: "{publisher}"
    contributor: "{contributor/personalName}"
    contributor.corporate: "{contributor/corporateBody}"
    date.created: "{date/created}"
    date.acquired: "{date/acquired}"
    date.catalogued: "{date/catalogingDate}"
    date.modified: "{date/modified}"
    type: "{type/localLevel}"
    # Nearly everything is a single, original, cultural object, so only the exceptions are worth a place among the types.
    type.aggregation_level: "{type/@aggregationLevel[.=collection,合集]|lookup 藏品層次}"
    type.original_surrogate: "{type/@originalSurrogate[.=surrogate,代理物件]|lookup 原件與否}"
    type.cultural_natural: "{type/@culturalNatural[.=natural,自然]|lookup 文化自然}"
    format.medium: ["{format/media}", "{format/material}"]
    format.extent: "{format/extent/quantity}"
    format.dimensions: "{format/extent/dimension}"
    identifier.inventory_number: "{identifier/accessionNumber}"
    identifier.entry_number: "{identifier/entryNumber}"
    identifier.call_number: "{identifier/callNumber}"
    identifier.uri: "{identifier/uri}"
    source: "{source}"
    language: "{language/itemLanguage}"
    relation.is_part_of: "{relation/isPartOf}"
    relation.has_part: {each: relation/hasPart, as: "{partTitle}[／{partCreator,partContributor}][，{pagination}]"}
    relation.references: "{relation/isReferenceOf/referenceWork}"
    relation.is_referenced_by: "{relation/isReferenceOf/collectionCatalogue}"
    relation.citation: "{relation/citation}"
    coverage.spatial: ["{coverage/spatial/placeOfUse}", "{coverage/spatial/placeOfEvent}"]
    coverage.scope: "{coverage/spatial/scopeOfCoverage}"
    coverage.temporal: ["{coverage/temporal/periodOfUse}", "{coverage/temporal/dateOfEvent}"]
    rights.repository: "{rights/ownerName}"
    rights.country: "{rights/ownerCountry}"
  # Painting and calligraphy has none of these.
  more: &more
    title.subtitle: "{title/subtitle}"
    subject.technique: {each: subject/subjectDescriptor/technique, first: ["{category}", "{.[!*]|split ;；}"]}
    subject.style: "{subject/subjectDescriptor/styleAndMovement}"
    subject.corporate: "{subject/subjectDescriptor/corporateBody}"
    date.issued: "{date/issued}"
  parts: &parts "{relation/hasPart/partTitle|replace '^[一二三四五六七八九十廿卅\\d]+[:：]\\s*' ''}"

levels:
  antiqua:
    <<: *object
    zh: 器物
    en: Antiquity
    form:
      added_from:
        antiqua: {relation/isPartOf: "{title/main}"}
        exhibition: {description/exhibition/exhibitionName: "{exhChi}"}
    simple_search: [type/localLevel, format/material, format/vesselBody, title, creator, contributor, description/physicalDesc/color,
      description/physicalDesc/glazeColor, description/physicalDesc/formWholeAntiqua, description/physicalDesc/partOfAntiqua,
      description/abstract, description/place, description/sealType, description/inscription, description/decoration,
      description/exhibition, subject, date/created, identifier, relation, coverage, rights/ownerName]
    advanced_search:
      - {zh: 題名, en: Title, fields: [title]}
      - {zh: 藏品類型, en: Kind of object, fields: [type/localLevel]}
      - {zh: 材質, en: Material, fields: [format/material, format/vesselBody]}
      - {zh: 色澤, en: Colour, fields: [description/physicalDesc/color, description/physicalDesc/glazeColor]}
      - {zh: 形式, en: Form, fields: [description/physicalDesc/formWholeAntiqua]}
      - {zh: 銘刻, en: Inscription, fields: [description/inscription/content/inscriptionCFullText]}
      - {zh: 紋飾, en: Decoration, fields: [description/decoration/category]}
      - subject/subjectDescriptor/function
      - {zh: 技術, en: Technique, fields: [subject/subjectDescriptor/technique/category]}
      - {zh: 時間, en: Time, fields: [date/created]}
      - {zh: 內容摘要, en: Abstract, fields: [description/abstract]}
    brief: [type/localLevel, title/main, description/physicalDesc/color, description/physicalDesc/formWholeAntiqua,
      description/decoration/category, date/created, identifier/accessionNumber, rights/ownerName]
    fields:
      type: {zh: 資源類型, en: Type, fields: *type}
      format: {zh: 資料格式, en: Format, fields: {<<: *format, media: {<<: *media, audience: staff}, vesselBody: {zh: 胎質, en: Vessel body, repeats: true}}}
      title: *title
      creator: *creator
      contributor: {<<: *contributor, audience: staff}
      description:
        zh: 簡述
        en: Description
        fields:
          acquisition: *acquisition
          physicalDesc:
            zh: 稽核項
            en: Physical description
            fields:
              <<: *physical
              glazeColor: {zh: 釉色, en: Glaze colour, repeats: true}
              formWholeAntiqua: {zh: 全器形別或形式, en: Form of the whole, authority: subject}
              partOfAntiqua: {zh: 局部形式, en: Form of a part, repeats: true}
          abstract:
            zh: 內容摘要
            en: Abstract
            repeats: true
            audience: public  # as plain text, it is the brief introduction
            fields:
              briefIntroduction: {zh: 簡介, en: Brief introduction}
              introduction:
                zh: 重點介紹
                en: Highlight
                audience: staff
                repeats: true
                fields:
                  introductionSubject: {zh: 重點介紹主題, en: Subject}
                  introductionContent: {zh: 重點介紹內容, en: Content}
          place: *place
          sealType:
            zh: 印記種類
            en: Seals and inscriptions
            audience: staff
            fields:
              <<: *seals
              aboutColophon: {<<: *aboutColophon, fields: {<<: *colophon, colophonFullText: {zh: 題跋全文, en: Colophon text, repeats: true}}}
          inscription:
            zh: 銘刻
            en: Inscription
            repeats: true
            fields:
              seriesNumber: {zh: 銘刻序號, en: Number, required: true}
              position: {zh: 銘刻位置, en: Position}
              category: {zh: 銘刻種類, en: Category, required: true}
              style: {zh: 書寫方式, en: Style, repeats: true}
              content:
                zh: 內容
                en: Content
                fields:
                  inscriptionCFullText: {zh: 銘刻內容全文, en: Text}
                  inscriptionCImage: {zh: 銘刻內容影像, en: Image, fields: *files}
          decoration:
            zh: 紋飾
            en: Decoration
            repeats: true
            fields:
              seriesNumber: {zh: 紋飾序號, en: Number, required: true}
              position: {zh: 紋飾位置, en: Position}
              category: {zh: 紋飾種類, en: Category, required: true, repeats: true, authority: subject}
          mount: *mount
          exhibition:
            zh: 展覽
            en: Exhibition
            repeats: true
            fields:
              exhibitionName: {<<: *exhibitionName, audience: staff}
              exhibitionSize: {<<: *exhibitionSize, audience: staff}
              antiquaDesc: {zh: 展品描述, en: Description of the exhibit, repeats: true}
          condition: *condition
          grade: *grade
          notes: *notes
      subject:
        zh: 主題和關鍵詞
        en: Subject
        fields:
          subjectDescriptor:
            zh: 控制詞彙
            en: Controlled terms
            fields:
              primarySubject: {<<: *primary, audience: staff}
              secondarySubject: {<<: *secondary, audience: staff}
              otherSubject: {<<: *other, audience: staff}
              personalName: {<<: *person, audience: staff}
              situation: {zh: 使用場合, en: Occasion of use, split: ;；, audience: staff}
              function: {zh: 功能, en: Function, split: ;；, authority: subject}
              technique:
                zh: 技術
                en: Technique
                repeats: true
                fields:
                  seriesNumber: {zh: 技術序號, en: Number, required: true}
                  position: {zh: 技術位置, en: Position}
                  category: &techniqueKind {zh: 技術種類, en: Category, required: true, split: ;；}
              styleAndMovement: *style
              corporateBody: {<<: *body, audience: staff}
          keywords: {<<: *keywords, audience: staff}
      publisher: {<<: *publisher, audience: staff}
      date:
        <<: *date
        fields:
          catalogingDate: *catalogued
          created: *created
          issued: {<<: *issued, audience: staff}
          acquired: {<<: *acquired, audience: staff}
          modified: {<<: *modified, audience: staff}
      identifier: *storeIdentifier
      source: *source
      relation:
        zh: 關連
        en: Relation
        fields:
          isReferenceOf:
            zh: 相關參照
            en: References
            repeats: true
            fields:
              <<: *references
              referenceWork:
                <<: *referenceWork
                audience: public  # as plain text, it is the title
                fields:
                  referenceWorkTitle: {zh: 參考作品題名, en: Title}
                  referenceWorkImage: {zh: 參考作品影像, en: Image, audience: staff, fields: *files}
          hasPart:
            <<: *hasPart
            fields:
              <<: *part
              partCreator: {<<: *partCreator, audience: staff}
              partContributor: {<<: *partContributor, audience: staff}
              pagination: {<<: *pagination, audience: staff}
          isPartOf: {<<: *isPartOf, audience: staff}
          citation: {<<: *citation, repeats: true, audience: staff}
      language: {<<: *language, audience: staff}
      coverage: {<<: *coverage, audience: staff}
      rights: *rights
    common:
      <<: [*common, *more]
      subject.situation: "{subject/subjectDescriptor/situation}"
      subject.function: "{subject/subjectDescriptor/function}"
      description.abstract:
        - "{description/abstract[!*]}"
        - "{description/abstract/briefIntroduction}"
        - {each: description/abstract/introduction, as: {as: ["{introductionSubject}", "{introductionContent}"], then: join ：}}
      description.physical:
        - "{description/physicalDesc/formWholeAntiqua}"
        - "{description/physicalDesc/partOfAntiqua|join 、}"
        - "{description/physicalDesc/color}"
        - "{description/physicalDesc/glazeColor}"
        - "{description/physicalDesc/attachments}"
      description.inscription:
        - {each: description/inscription, as: "[{position}：][{category}][（{style}）][「{content/inscriptionCFullText}」]"}
        - *signatures
        - *colophons
        - *labels
        - *leaves
      description.decoration: {each: description/decoration, as: "[{position}：]{category|join 、}"}
      description.exhibition: ["{description/exhibition/exhibitionName}", "{description/exhibition/antiquaDesc}"]
      description.note: "{description/notes}"
      format.vessel_body: "{format/vesselBody}"
      relation.references: {each: relation/isReferenceOf/referenceWork, first: ["{referenceWorkTitle}", "{.[!*]}"]}
    dates: ["{date/created}", "{date/issued}"]
    related: ["{relation/isPartOf}", *parts, "{description/exhibition/exhibitionName}"]

  calligraphy:
    <<: *object
    zh: 書畫
    en: Painting or calligraphy
    form:
      added_from:
        calligraphy: {relation/isPartOf/collection: "{title/main}"}
        exhibition: {description/exhibition/exhibitionName: "{exhChi}"}
    simple_search: [type/localLevel, format/media, format/material, title, creator, contributor, description/physicalDesc/color,
      description/physicalDesc/formWholeObject, description/abstract, description/place, description/sealType,
      description/exhibition/exhibitionName, subject, date/created, identifier, relation, language/itemLanguage, coverage, rights/ownerName]
    advanced_search:
      - {zh: 題名, en: Title, fields: [title, relation/isPartOf/collection]}
      - {zh: 作者, en: Author, fields: [creator/personalName, description/sealType/aboutColophon/colophonWriter]}
      - {zh: 主題, en: Subject, fields: [subject]}
      - {zh: 時間, en: Time, fields: [creator/dynasty, date/created]}
      - {zh: 材質, en: Material, fields: [format/media, format/material]}
      - zh: 印記
        en: Seals
        fields: [description/sealType/fromArtist/artistSeal, description/sealType/aboutColophon/colophonSeal,
          description/sealType/fromCollector]
    brief: [type/localLevel, format/media, format/extent/quantity, format/material, title/main, description/physicalDesc/color,
      description/physicalDesc/formWholeObject, subject/subjectDescriptor/primarySubject, subject/subjectDescriptor/secondarySubject,
      subject/subjectDescriptor/otherSubject, subject/subjectDescriptor/technique, creator, date/created,
      relation/isPartOf/collection, language/itemLanguage, rights/ownerName]
    fields:
      type:
        zh: 資源類型
        en: Type
        fields:
          <<: *type
          "@originalSurrogate": {<<: *original, audience: staff}
          "@culturalNatural": {<<: *cultural, audience: staff}
          localLevel: {<<: *localLevel, codes: 書畫類型}
      format: {zh: 資料格式, en: Format, fields: *format}
      title: {<<: *title, fields: {main: *main, alternative: *alternative}}
      creator: {<<: *creator, fields: {<<: *agent, corporateBody: {<<: *agentBody, audience: staff}, role: {<<: *role, audience: staff}}}
      contributor: {<<: *contributor, audience: staff}
      description:
        zh: 簡述
        en: Description
        fields:
          acquisition: {<<: *acquisition, audience: staff}
          physicalDesc:
            zh: 稽核項
            en: Physical description
            fields:
              <<: *physical
              attachments: {<<: *attachments, audience: staff}
              formWholeObject: {zh: 全器形別或形式, en: Form of the whole, repeats: true}
          abstract: {<<: *text, zh: 內容摘要, en: Abstract, repeats: true}
          place: {<<: *place, audience: staff}
          sealType:
            zh: 印記種類
            en: Seals and inscriptions
            fields:
              <<: *seals
              aboutLabel: {<<: *aboutLabel, audience: staff}
              aboutLooseLeaf:
                <<: *aboutLooseLeaf
                audience: staff
                fields: {<<: *looseLeaf, looseLeafFullText: {<<: [*leafText, *text], repeats: false}}
          transcription: *transcription
          mount: {<<: *mount, audience: staff}
          exhibition:
            zh: 展覽
            en: Exhibition
            repeats: true
            fields:
              exhibitionName: *exhibitionName
              exhibitionSize: {<<: *exhibitionSize, audience: staff}
              objectDesc:
                zh: 展品描述
                en: Description of the exhibit
                fields:
                  exhibitionDesc: {<<: *text, zh: 展覽說明, en: Exhibition text}
                  recommendation: {<<: *text, zh: 鑑賞文章, en: Appreciation}
                  webDesc: {<<: *text, zh: 網頁說明, en: Web text}
          condition: {<<: *condition, repeats: true}
          grade: *grade
          notes: *notes
      subject:
        zh: 主題和關鍵詞
        en: Subject
        fields:
          subjectDescriptor: {zh: 控制詞彙, en: Controlled terms, fields: {<<: *descriptors, technique: {zh: 技術, en: Technique, split: ;；}}}
          keywords: *keywords
      publisher: {<<: *publisher, audience: staff}
      date:
        <<: *date
        fields:
          catalogingDate: {<<: *catalogued, audience: staff}
          created: *created
          acquired: {<<: *acquired, audience: staff}
          modified: {<<: *modified, audience: staff}
      identifier: *storeIdentifier
      source: {<<: *source, audience: staff}
      relation:
        zh: 關連
        en: Relation
        fields:
          isReferenceOf: {zh: 相關參照, en: References, fields: *references}
          hasPart: {<<: *hasPart, fields: {<<: *part, pagination: {<<: *pagination, audience: staff}}}
          isPartOf:
            <<: *isPartOf
            audience: public  # as plain text, it is the collection
            fields:
              collection: {zh: 藏品總集, en: Collection, repeats: true}
              seriesNumber: {zh: 集叢號, en: Number in the collection, repeats: true, audience: staff}
          citation: {<<: *citation, audience: staff}
      language: {<<: *language, fields: {catalogingLanguage: {<<: *cataloguingLanguage, audience: staff}, itemLanguage: *itemLanguage}}
      coverage: *coverage
      rights: *rights
    common:
      <<: *common
      subject.technique: "{subject/subjectDescriptor/technique}"
      description.abstract: "{description/abstract[!fileId]}"
      description.physical: ["{description/physicalDesc/formWholeObject}", "{description/physicalDesc/color}", "{description/physicalDesc/attachments}"]
      description.transcription: "{description/transcription[!fileId]}"
      description.exhibition: ["{description/exhibition/exhibitionName}", "{description/exhibition/objectDesc/exhibitionDesc,recommendation,webDesc[!fileId]}"]
      description.note: "{description/notes}"
      relation.is_part_of: {each: relation/isPartOf, first: ["{collection}[，{seriesNumber}]", "{.[!*]}"]}
    dates: "{date/created}"
    related: ["{relation/isPartOf/collection}", *parts, "{description/exhibition/exhibitionName}"]

  document:
    <<: *object
    zh: 文獻
    en: Rare book or document
    form:
      added_from:
        document: {relation/isPartOf: "{title/main}"}
        exhibition: {description/exhibition/exhibitionName: "{exhChi}"}
    simple_search: [type/localLevel, format/media, format/material, title, creator, contributor, description/acquisition/acqMethod,
      description/physicalDesc/color, description/place, description/collectionSiteInfo, description/sealType, description/release,
      description/exhibition/exhibitionName, subject, date/created, identifier, relation, language/itemLanguage, coverage, rights]
    advanced_search:
      - zh: 題名
        en: Title
        fields: [title, description/release/editionName, relation/isReferenceOf, relation/hasPart/partTitle, relation/isPartOf]
      - zh: 作者
        en: Author
        fields: [creator/personalName, creator/corporateBody, creator/role, contributor/personalName, contributor/corporateBody,
          contributor/role, description/sealType/aboutColophon/colophonWriter, description/sealType/aboutLabel/labelWriter,
          description/sealType/aboutLooseleaf/looseleafWriter, subject/subjectDescriptor/personalName,
          subject/subjectDescriptor/corporateBody, relation/hasPart/partCreator, relation/hasPart/partContributor]
      - zh: 主題
        en: Subject
        fields: [subject/subjectDescriptor/primarySubject, subject/subjectDescriptor/secondarySubject,
          subject/subjectDescriptor/otherSubject, subject/subjectDescriptor/technique/category, subject/subjectDescriptor/personalName,
          subject/subjectDescriptor/corporateBody, description/release/font]
      - zh: 時間
        en: Time
        fields: [creator/dynasty, contributor/dynasty, date/created, description/collectionSiteInfo/dateGathered,
          description/collectionSiteInfo/age, coverage/temporal]
      - {zh: 材質, en: Material, fields: [format/media, format/material]}
      - zh: 印記
        en: Seals
        fields: [description/sealType/fromArtist/artistSeal, description/sealType/aboutColophon/colophonSeal,
          description/sealType/aboutLabel/labelSeal, description/sealType/aboutLooseleaf/looseleafSeal, description/sealType/fromCollector]
      - {zh: 款識, en: Artist's inscription, fields: [description/sealType/fromArtist/artistInscription]}
      - {zh: 版式行款, en: Page layout, fields: [description/release/styleForm, description/release/linesPerPage]}
      - description/release/binding
      - {zh: 藏品類型, en: Kind of object, fields: [type/localLevel]}
      - {zh: 色澤, en: Colour, fields: [description/physicalDesc/color]}
      - zh: 地點
        en: Place
        fields: [description/place, description/collectionSiteInfo/locality, creator/birthPlace, contributor/birthPlace, coverage/spatial]
      - {zh: 關鍵詞, en: Keywords, fields: [subject/keywords]}
      - {zh: 入藏方式, en: Acquisition, fields: [description/acquisition/acqMethod]}
      - description/exhibition/exhibitionName
      - {zh: 識別號, en: Identifier, fields: [identifier/accessionNumber, identifier/entryNumber, identifier/callNumber]}
      - {zh: 語文, en: Language, fields: [language/itemLanguage]}
      - {zh: 收藏者, en: Owner, fields: [rights/ownerName]}
    brief: [format/extent/quantity, format/material, title/main, description/physicalDesc/color, description/release,
      subject/subjectDescriptor/primarySubject, subject/subjectDescriptor/secondarySubject, subject/subjectDescriptor/otherSubject,
      creator, date/created, identifier/accessionNumber, relation/hasPart/partTitle, relation/isPartOf,
      language/itemLanguage, rights/ownerName]
    fields:
      type: {zh: 資源類型, en: Type, fields: *type}
      format:
        zh: 資料格式
        en: Format
        fields:
          <<: *format
          extent:
            <<: *extent
            fields:
              quantity: *quantity
              dimension:
                <<: *dimension
                fields:
                  position: {zh: 尺寸位置, en: Position}
                  measurementsUnit: {zh: 尺寸數據和單位, en: Measurements, required: true}
      title: *title
      creator:
        <<: *creator
        fields: &agents
          <<: *agent
          personalName: {zh: 姓名, en: Personal name, repeats: true, authority: person}
          corporateBody: {zh: 團體或族群, en: Corporate body, repeats: true}
          role: {zh: 角色, en: Role, repeats: true}
      contributor: {<<: *contributor, fields: *agents}
      description:
        zh: 簡述
        en: Description
        fields:
          acquisition: *acquisition
          physicalDesc: {zh: 稽核項, en: Physical description, fields: {illustration: {zh: 插圖, en: Illustration, audience: staff}, <<: *physical}}
          synopsis: {<<: *text, zh: 內容提要, en: Synopsis, repeats: true}
          place: *place
          collectionSiteInfo:
            zh: 採集或遺址資訊
            en: Collection or site information
            fields:
              locality: {zh: 採集或遺址位置, en: Locality, authority: place}
              dateGathered: {zh: 採集或發掘日期, en: Date gathered, authority: time}
              typeOfSite: {zh: 遺址性質, en: Type of site, repeats: true}
              age: {zh: 年代測定, en: Age, authority: time}
          sealType:
            zh: 印記種類
            en: Seals and inscriptions
            fields:
              fromArtist: {<<: *fromArtist, fields: {artistISLocality: {zh: 作者款印位置, en: Position, repeats: true}, <<: *artist}}
              aboutColophon: {<<: *aboutColophon, fields: {colophonLocality: {zh: 題跋位置, en: Position, repeats: true}, <<: *colophon}}
              aboutLabel: {<<: *aboutLabel, fields: {labelLocality: {zh: 題籤位置, en: Position, repeats: true}, <<: *label}}
              # This DTD alone writes "leaf" with a small letter.
              aboutLooseleaf: {<<: *aboutLooseLeaf, fields: {looseleafWriter: *leafWriter, looseleafSeal: *leafSeal, looseleafFullText: *leafText}}
              fromCollector: *fromCollector
          transcription: *transcription
          mount: {<<: *mount, repeats: false}
          release:
            zh: 版刻
            en: Edition
            repeats: true
            fields:
              editionName: {zh: 版本名稱, en: Edition name}
              binding: {zh: 裝訂, en: Binding, repeats: true, codes: 裝訂, open: true}
              styleForm:
                zh: 版式
                en: Page layout
                repeats: true
                fields:
                  borderColumn: {zh: 欄式, en: Border, repeats: true}
                  cBoundaryRow: {zh: 中央界行, en: Column rules, repeats: true}
                  blockHeart: {zh: 版心, en: Block heart, repeats: true}
                  frameMark: {zh: 版匡標記, en: Frame marks, repeats: true}
              linesPerPage: {zh: 行款, en: Lines per page, repeats: true}
              font: {zh: 字體, en: Script, repeats: true}
          exhibition:
            zh: 展覽
            en: Exhibition
            repeats: true
            fields:
              exhibitionName: {<<: *exhibitionName, required: true}
              exhibitionSize: {<<: *exhibitionSize, repeats: true}
              objectDesc: {<<: *text, zh: 展品描述, en: Description of the exhibit, repeats: true}
          condition: *condition
          grade: *grade
          notes: {<<: [*notes, *text], repeats: false, audience: staff}
      subject:
        zh: 主題和關鍵詞
        en: Subject
        fields:
          subjectDescriptor:
            zh: 控制詞彙
            en: Controlled terms
            fields:
              <<: *descriptors
              personalName: {<<: *person, audience: staff}
              technique:
                zh: 技術
                en: Technique
                repeats: true
                fields: {position: {zh: 技術位置, en: Position, repeats: true}, category: *techniqueKind}
              styleAndMovement: *style
              corporateBody: {<<: *body, audience: staff}
          keywords: *keywords
      publisher: *publisher
      date: *date
      identifier: *identifier
      source: *source
      relation:
        zh: 關連
        en: Relation
        fields:
          isReferenceOf: {zh: 相關參照, en: References, fields: {<<: *references, researchMaterial: {zh: 參考資料, en: Research material, repeats: true, menu_from: reference/title, open: true}}}
          hasPart:
            <<: *hasPart
            fields:
              <<: *part
              partTitle: {zh: 所含題名, en: Title of the part, repeats: true}
              pagination: {zh: 起始面頁碼, en: Pagination, repeats: true}
          isPartOf: *isPartOf
          citation: *citation
      language: {<<: *language, fields: {catalogingLanguage: *cataloguingLanguage, itemLanguage: {<<: *itemLanguage, codes: 文獻語文, open: true}}}
      coverage:
        <<: *coverage
        fields:
          spatial: *spatial
          temporal: {<<: *temporal, fields: {periodOfUse: {zh: 使用時期, en: Period of use}, dateOfEvent: {zh: 事件時間, en: Date of event}}}
      rights: *rights
    common:
      <<: [*common, *more]
      description.abstract: "{description/synopsis[!fileId]}"
      description.physical: ["{description/physicalDesc/illustration}", "{description/physicalDesc/color}", "{description/physicalDesc/attachments}"]
      description.site: {each: description/collectionSiteInfo, as: "{locality,dateGathered,typeOfSite,age|join ，}"}
      description.seal: [*artistSeals, *colophonSeals, *labelSeals, "{description/sealType/aboutLooseleaf/looseleafSeal}", *collectorSeals]
      description.inscription:
        - *signatures
        - *colophons
        - *labels
        - {each: description/sealType/aboutLooseleaf, as: "[{looseleafWriter}夾片][ {looseleafFullText}]"}
      description.transcription: "{description/transcription[!fileId]}"
      description.edition:
        - "{description/release/editionName}"
        - "{description/release/binding}"
        - {each: description/release/styleForm, first: ["{*|join ，}", "{.}"]}
        - "{description/release/linesPerPage}"
        - "{description/release/font}"
      description.exhibition: ["{description/exhibition/exhibitionName}", "{description/exhibition/objectDesc[!fileId]}"]
      format.dimensions: {each: format/extent/dimension, first: ["[{position}，]{measurementsUnit}", "{.[!*]}"]}
      relation.publication: "{relation/isReferenceOf/researchMaterial}"
    dates: ["{date/created}", "{date/issued}"]
    related: ["{relation/isPartOf}", *parts, "{description/exhibition/exhibitionName}"]

  reference:
    zh: 參考書目
    en: Reference
    # The DTD gives a reference no number, so it is known by its citation.
    id: {as: ["{title}", "{creator}", "{journal}", "{vol}", "{pubTime}", "{pageNo}", "{version}"], then: join /|digest}
    simple_search: [title, creator, type, journal, pubTime, pubPlace, publisher, language, series, isbn, issn, abstract, keyword]
    advanced_search:
      - {zh: 題名, en: Title, fields: [title, series]}
      - {zh: 作者, en: Author, fields: [creator]}
      - type
      - journal
      - pubTime
      - publisher
      - {zh: 語文, en: Language, fields: [language]}
      - isbn
      - issn
      - abstract
      - keyword
    brief: [title, creator, journal, vol, pubTime, pageNo, pubPlace, publisher, series]
    detailed: [title, creator, type, journal, vol, pubTime, pageNo, version, pubPlace, publisher, language, series, isbn, issn, abstract,
      keyword, fulltext, notes]
    fields:
      title: {zh: 題名, en: Title, required: true}
      creator: {zh: 作者, en: Author, split: ;；}
      type: {zh: 資料類型, en: Type, required: true, codes: 書目類型}
      journal: {zh: 刊名, en: Journal}
      vol: {zh: 卷期, en: Volume and issue}
      pubTime: {zh: 出版時間, en: Date of publication, type: date}
      pageNo: {zh: 頁碼, en: Pages}
      version: {zh: 版次, en: Edition}
      pubPlace: {zh: 出版地, en: Place of publication, repeats: true}
      publisher: {<<: *publisher, repeats: true}
      language: {zh: 使用語文, en: Language, codes: 書目語文}
      series: {zh: 叢書, en: Series, repeats: true}
      isbn: {zh: ISBN, en: ISBN, repeats: true}
      issn: {zh: ISSN, en: ISSN, pattern: '\d{4}-?\d{3}[\dXx]', note: 如 1234-5679}
      abstract: {zh: 摘要, en: Abstract}
      keyword: {zh: 關鍵字, en: Keywords, split: ;；}
      fulltext: {<<: *text, zh: 全文, en: Full text}
      notes: {<<: *notes, zh: 附註}
    common:
      title: "{title}"
      creator: "{creator}"
      subject.keyword: "{keyword}"
      description.abstract: "{abstract}"
      description.edition: "{version}"
      description.note: "{notes}"
      publisher: "{publisher}"
      publisher.place: "{pubPlace}"
      date.issued: "{pubTime}"
      type: "{type}"
      format.extent: "頁 {pageNo}"
      identifier: ["ISBN {isbn}", "ISSN {issn}"]
      identifier.bibliographic_citation: "《{journal}》[{vol}][（{pubTime}）][，頁 {pageNo}]"
      language: "{language}"
      relation.is_part_of: ["{journal}", "{series}"]

  exhibition:
    zh: 展覽
    en: Exhibition
    id: {first: ["{exhNo}", "{exhChi,begDat|join /|digest}"]}
    aliases: "{exhChi}"
    simple_search: [exhNo, exhChi, exhW, begDat, endDat, place, mDepCd, mChief, aDep, objectOrWork, subjectOrNature, publication]
    advanced_search:
      - {zh: 展覽名稱, en: Exhibition name, fields: [exhChi, exhW]}
      - {zh: 展覽日期, en: Exhibition dates, fields: [begDat, endDat]}
      - {zh: 主辦者, en: Organiser, fields: [mDepCd, mChief, aDep]}
      - {zh: 主題, en: Subject, fields: [subjectOrNature]}
    brief: [exhChi, exhW, begDat, endDat, mDepCd, aDep, publication]
    detailed: [exhNo, exhChi, exhW, begDat, endDat, place, mDepCd, mChief, aDep, objectOrWork, subjectOrNature, publication, descriptionC,
      descriptionW, uri, notes]
    fields:
      exhNo:
        zh: 展覽代號
        en: Exhibition number
        unique: true
        required: true
        fields:
          "@exhFg": {zh: 展覽別, en: Domestic or overseas, codes: {domestic: 國內, overseas: 國外, 國內: 國內, 國外: 國外}, default: domestic}
      exhChi: {zh: 中文展覽名稱, en: Chinese name, required: true}
      exhW: {zh: 西文展覽名稱, en: Western name, repeats: true}
      begDat: {zh: 展覽起日, en: First day, type: date}
      endDat: {zh: 展覽迄日, en: Last day, type: date}
      place: {zh: 展覽地點, en: Venue, split: 、;；, codes: 展覽地點, open: true}
      mDepCd: {zh: 主辦單位, en: Organising department, repeats: true, codes: 主辦單位}
      mChief: {zh: 主辦人, en: Person in charge, repeats: true, audience: staff}
      aDep: {zh: 協辦單位, en: Co-organiser, repeats: true}
      objectOrWork: {zh: 展覽選件, en: Exhibit, repeats: true}
      subjectOrNature: {zh: 展覽主題, en: Subject, split: ;；, audience: staff}
      publication: {zh: 展覽出版品, en: Publication, repeats: true, menu_from: reference/title, open: true}
      descriptionC: {<<: *text, zh: 中文展覽總說明, en: Introduction in Chinese}
      descriptionW: {<<: *text, zh: 西文展覽總說明, en: Introduction in a Western language}
      uri: *uri
      notes: {<<: *notes, zh: 附註}
    common:
      title: "{exhChi}"
      title.translated: "{exhW}"
      creator.corporate: "{mDepCd}"
      subject: "{subjectOrNature}"
      description.abstract: ["{descriptionC[!fileId]}", "{descriptionW[!fileId]}"]
      description.exhibition: "{place|join 、}"
      description.note: "{notes}"
      contributor.corporate: "{aDep}"
      date: "{begDat,endDat|join ' ~ '}"
      type: 展覽
      identifier: "{exhNo}"
      identifier.uri: "{uri}"
      relation.has_part: "{objectOrWork}"
      relation.publication: "{publication}"
    link: "{uri}"
    related: "{objectOrWork}"
