title: {zh: 西南少數民族文書, en: Manuscripts of the peoples of south-west China}
description:
  zh: 納西、傣、彝、苗、畬、布依各族的經書、歌本與曆書，附有詮釋、翻譯與影像紀錄。
  en: Scriptures, songbooks and almanacs of the Naxi, Dai, Yi, Miao, She and Bouyei, with interpretations, translations and image records.
prefix: native

left_out:
  CDWA 15.3 價格: A price is for staff only.
  CDWA 20.7 展覽-說明: It holds the names and contact details of borrowers, so it is for staff only.
  CDWA 22.11 影像製作資訊-製作者: It names the member of staff who made an image, so it is for staff only.
  CDWA 19.4 and 25.4 使用限制, where it is 限制: A restricted book, interpretation, translation or image is not exported at all.
  CDWA 1.3 原件類別, inside a whole book: >-
    It is the type of a page and not of the book, so it stays with its translation or image. It is the work's type only
    where that form is a record of its own.
  CDWA 8.6 and 8.7: The crosswalk names no field for them.
  Common fields 印記, 行政隸屬, 出版者, 貢獻者 and 來源: The crosswalk names no field of a book for them.
  文書翻譯資料-相關影像檔名, copied from the image form: >-
    It is copied when a translation is added from its image's record. It does not follow later changes there, since the image
    has a restriction of its own, and a harvested value is kept as it is sent.
  內容-譯著者標題: Only a remark mentions it. The field tables call it 翻譯者意譯.
  文書使用曆法紀年, checked against the other dates: A people's own calendar is kept as text. Only 中國紀年 and 西元紀年 are compared.
  文書類別 code table: The specification leaves it to be drawn up, so any value is allowed.
  The fields for search and display: The specification marks none, so the lists here are model-labelled.

codes:
  使用限制: [開放, 限制]
  族群文字:
    納西: [東巴文, 格巴文, 藏文, 漢文]
    傣: [巴利文, 傣泐文, 傣那文, 傣繃文, 傣繡文, 傣端文, 緬文]
    苗: [漢文]
    彝: [漢文, 彝文]
    畬: [漢文]
    畚: [漢文]  # as the code table prints 畬; it also prints 傣繃文 as 傣繡文
    布依: [漢文]
  館藏主題類別:
    - 少數民族文書 仲文
    - 少數民族文書 擺文
    - 少數民族文書 擺文貝葉經
    - 少數民族文書 苗人文藝
    - 少數民族文書 苗區文藝
    - 少數民族文書 苗湘文
    - 少數民族文書 苗黔文
    - 少數民族文書 麼文
    - 少數民族文書 儸文  # the old name of the Yi script, printed in the code table as the next line
    - 少數民族文書 儺文
    - 少數民族文書 畬文
    - 少數民族文書 畚文
    - 少數民族文書
  語言: [納西語, 巴利語, 傣語, 彝語, 緬語, 苗語, 漢語]
  材質: [枸皮紙, 棉紙, 棕櫚葉, 馬糞紙]
  裝訂: [線裝—左端縫線, 線裝—上端縫線, 經摺裝, 以線穿串散葉, 蝴蝶裝]
  包裝: [布包裝, 夾板, 函套, 書盒, 未包裝]
  書目資料卡: [著者, 書名—原文, 書名—標音, 書名—譯意, 屬, 用途, 地點, 時間, 採集人, 內容大意, 備註]
  角色: [作者, 口述者, 翻譯者, 抄寫者, 記錄者]
  影像原件類別: [標題, 內文, 早期翻譯資料, 早期全文翻譯稿, 附件,
    # The kinds of 附件.
    文書內頁所黏貼的字條, 文書內頁所夾放的字條, 中縫無法掃描到的東巴註記, 譯著者書寫的文書標題, 文書說明資料, 傅圖早期書目資料卡]
  媒體類型: {JPEG: image/jpeg}

# The field table gives sizes in bytes. A length here is in characters, and is longer where the specification's own example is.
# A field whose `shown_if` names itself is another spelling, which the form shows only in a record that has it.
shared:
  open: &open {使用限制: 開放}
  狀態: &state {en: State, codes: [建檔, 著錄, 一校, 二校], preset: 建檔, cdwa: descriptiveNote}
  使用限制: &restriction {en: Allowance or restriction, required: true, codes: 使用限制, preset: 限制, needs: {開放: {狀態: 二校}}, cdwa: descriptiveNote}
  part_checked: &part_checked {開放: {../狀態: 二校}}
  文書登錄號: &number {en: Accession number, required: true, length: 10, cdwa: workID}
  影像檔名: &file {en: File name, length: 18, unique: true, cdwa: resourceID}
  相關影像檔名: &related {<<: *file, en: Related file name, repeats: true, unique: false, cdwa: "resourceID[@type=相關影像檔名]"}
  early: &early {../原件類別: &early_kinds [早期翻譯資料, 早期翻譯稿]}
  not_early: &not_early ".[!原件類別=早期翻譯資料,早期翻譯稿,早期全文翻譯稿]"
  早期標題: &early_title {en: Title of the early translation, length: 50, shown_if: *early, cdwa: inscriptions}
  早期內文: &early_text {en: Text of the early translation, length: 5000, shown_if: *early, cdwa: inscriptions}

  文書基本資料: &book
    狀態: *state
    使用限制: *restriction
    影像檔名: {<<: *file, repeats: true, note: 封面影像}
    所屬當代族群: {en: Ethnicity, codes: 族群文字, cdwa: culture}
    文書登錄號: {<<: *number, unique: true}
    館藏題名: {en: Title, required: true, length: 20, cdwa: "title[@type=館藏題名]"}
    館藏主題類別: {en: Category, codes: 館藏主題類別, cdwa: classification}
    文書類別: {en: Subject, split: 、, length: 10, cdwa: objectWorkType subjectTerm}
    文字: {en: Script, split: 、, length: 4, codes: 族群文字, by: 所屬當代族群, open: true, cdwa: inscriptions}
    語言: {en: Language, split: 、, length: 4, codes: 語言, open: true, cdwa: inscriptions}
    頁數:
      en: Pages
      cdwa: displayMeasurements measurementsSet
      fields:
        數值: {en: Value, type: integer, length: 4}
        單位: {en: Unit, codes: [葉], default: 葉, fixed: true}
    尺寸:
      en: Dimensions
      cdwa: displayMeasurements measurementsSet
      fields:
        數值: {en: Value, pattern: '\d+(\.\d)? ?[x×] ?\d+(\.\d)?', length: 11, note: 高x廣}
        單位: {en: Unit, codes: [cm], default: cm, fixed: true}
    材質: {en: Material, split: 、, codes: 材質, cdwa: displayMaterialsTech termMaterialsTech}
    裝訂: {en: Binding, codes: 裝訂, cdwa: displayMaterialsTech}
    包裝: {en: Mount, split: 、, codes: 包裝, cdwa: descriptiveNote}
    典藏資料:
      en: Collection information
      fields:
        舊藏:
          en: Original collection
          fields:
            原擁有者: {en: Owner, length: 10, cdwa: "descriptiveNote locationName[@type=formerRepository]"}
            沿革: {en: History, length: 500, cdwa: descriptiveNote}
        現藏單位: {en: Institution, length: 18, default: &library 中央研究院歷史語言研究所傅斯年圖書館, cdwa: locationName}
        現藏位置: {en: Location, codes: [善本室], preset: 善本室, cdwa: "locationName[@type=currentGeographic]"}
        排架號: {en: Shelving control number, length: 20, cdwa: "workID[@type=排架號]"}
        索書號: {en: Call number, length: 20, cdwa: "workID[@type=索書號]"}
        入藏方式:
          en: Acquisition
          fields:
            採集者: {en: Collector, length: 10, cdwa: descriptiveNote}
            採集地點: {en: Collecting site, length: 30, cdwa: "descriptiveNote locationName[@type=discoveryLocation]"}
            取得方式: {en: Channel, length: 5, cdwa: descriptiveNote}
            入藏時間: {en: Time, also: 時間, type: date, cdwa: descriptiveNote}
            價格: &price {en: Price, length: 8, audience: staff}
        價格: {<<: *price, shown_if: 價格}  # the specification puts it in both places
    相關紀錄:
      en: Related documents
      fields:
        書目資料卡:
          en: Library card
          repeats: true
          cdwa: descriptiveNote
          fields:
            欄位名稱: {en: Name, codes: 書目資料卡}
            內容: {en: Content, length: 255}
        其它紀錄: &slip {en: Other documents, repeats: true, length: 255, cdwa: descriptiveNote}
        其他紀錄: {<<: *slip, shown_if: 其他紀錄}  # the specification spells it both ways
    保存現況: {en: Condition, also: 保存狀況, codes: [良, 可, 劣], cdwa: descriptiveNote}
    展覽:
      en: Exhibition
      repeats: true
      cdwa: descriptiveNote
      fields:
        狀況: {en: State, codes: [未展覽, 歷史文物陳列館展出, 借展], preset: 未展覽}
        說明: {en: Description, length: 500, audience: staff, note: 含借展聯絡人與聯絡方式}
    圖書出版資料:
      en: Publication
      also: 圖書出版資訊
      repeats: true
      cdwa: "labelRelatedWork[@type=圖書出版資訊]"
      fields:
        作者: {en: Author, length: 21}
        書名或期刊名: {en: Book or journal, length: 50}
        篇名: {en: Article, length: 50}
    版權所有: {en: Copyright, length: 15, default: &institute 中央研究院歷史語言研究所, cdwa: rightsWork}
    文書詮釋資料:
      en: Interpretation
      repeats: true
      public_if: *open
      fields:
        使用限制: {<<: *restriction, needs: *part_checked}
        詮釋者: {en: Interpreter, length: 10, cdwa: sourceDescriptiveNote}
        詮釋日期: {en: Interpretation date, also: 詮釋時間, type: date, cdwa: sourceDescriptiveNote}
        內容摘要: {en: Abstract, length: 1500, cdwa: descriptiveNote}
        文書使用場合: {en: Context of use, length: 127, cdwa: descriptiveNote}
        參與者:
          en: Contributor
          repeats: true
          cdwa: displayCreator
          fields:
            角色: {en: Role, codes: 角色, cdwa: roleCreator}
            姓名: {en: Name, split: 、, length: 10, cdwa: nameCreator}
            說明: {en: Note, length: 127}
        成書日期:
          en: Date
          cdwa: displayCreationDate
          calendars: {local: "{中國紀年}", western: "{西元紀年}"}
          fields:
            文書使用曆法紀年: {en: Date in the text's own calendar, also: 文書使用曆法, length: 8}
            中國紀年: {en: Chinese date, length: 15}
            西元紀年: {en: Western date, type: date}
        流傳地區: {en: Place, split: 、, length: 40, cdwa: subjectTerm}
    備註: {en: Note, length: 500, cdwa: descriptiveNote}

  文書翻譯資料: &translation
    狀態: {<<: *state, cdwa: inscriptions}
    使用限制: &translation_restriction {<<: *restriction, cdwa: inscriptions}
    文書登錄號: *number
    翻譯者: {en: Translator, length: 10, cdwa: inscriptions}
    翻譯日期: {en: Translation date, type: date, cdwa: inscriptions}
    原件類別: &translated {en: Resource type, codes: [標題, 內文, 早期翻譯資料, 早期翻譯稿], cdwa: inscriptions}
    影像檔名: {<<: *file, shown_if: *not_early}
    相關影像檔名: {<<: *related, shown_if: *not_early}
    # The restriction of an early translation stands in a group of its own, and covers that text in 內容 too.
    內容:
      en: Content
      public_if: ".[!.[text()][../早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]]]"
      fields: &content
        漢語意譯: {en: Chinese translation, length: 1000, shown_if: "..[!原件類別=早期翻譯資料,早期翻譯稿]", cdwa: inscriptions}
        翻譯者意譯: &paraphrase {en: Translator's paraphrase, length: 127, shown_if: {../原件類別: 標題}, cdwa: inscriptions}
        譯著者意譯: {<<: *paraphrase, shown_if: 譯著者意譯}  # as one of the specification's examples names it
        說明: {en: Description, length: 500, shown_if: {../原件類別: 內文}, cdwa: inscriptions}
        標題: {<<: *early_title, public_if: &early_open "../..[!早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]]"}
        內文: {<<: *early_text, public_if: *early_open}
    # 內容 as the field table heads its rows; under `also`, these would change the ids that are digests.
    內容標題內文: {zh: 內容（標題／內文）, en: Content, shown_if: 內容標題內文, fields: *content}
    內容早期翻譯資料: {zh: 內容（早期翻譯資料）, en: Content, shown_if: 內容早期翻譯資料, public_if: "..[!早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]]", fields: *content}
    早期全文翻譯資料:
      en: Early full translation
      public_if: *open
      shown_if: {原件類別: *early_kinds}
      fields:
        使用限制: {<<: *translation_restriction, needs: *part_checked}
        標題: {<<: *early_title, shown_if: 標題}
        內文: {<<: *early_text, shown_if: 內文}
    讀音與直譯: &gloss
      en: Pronunciation and gloss
      shown_if: *not_early
      repeats: true
      cdwa: inscriptions
      fields:
        讀音: {en: Pronunciation, length: 20}
        直譯: {en: Direct translation, length: 10}
    內文讀音與直譯: {<<: *gloss, shown_if: 內文讀音與直譯}  # as an example names it; under `also`, it would change the ids that are digests
    分字讀音與解釋:
      en: Interpretation of characters
      shown_if: *not_early
      also: [內文分字讀音與解釋, 讀音與解釋]
      repeats: true
      fields:
        影像檔名: {<<: *file, cdwa: "resourceID[@type=分字影像檔名]"}
        讀音與字義: {en: Pronunciation and meaning, length: 100, cdwa: inscriptions}
    備註: {en: Note, repeats: true, length: 500, cdwa: inscriptions}

  影像檔案資料: &image
    狀態: {en: State, codes: [建檔, 著錄, 一校, 二校, 三校], preset: 建檔, cdwa: resourceViewDescription}
    使用限制: {<<: *restriction, needs: {開放: {狀態: [二校, 三校]}}, cdwa: resourceViewDescription}
    文書登錄號: *number
    原件類別: &pictured {en: Resource type, split: "-／/", codes: 影像原件類別, note: 附件可再加一項，選其種類, cdwa: resourceViewType}
    影像檔名: *file
    相關影像檔名: *related
    影像類型: {en: Image type, codes: [B - 灰階, C - 全彩, C - 彩色], preset: C - 全彩, cdwa: resourceType}
    順序: &order
      en: Order
      shown_if: ".[!原件類別[.!=標題,內文,早期翻譯資料,早期全文翻譯稿]]"  # an attachment has no order
      fields: &order_fields
        文書內文順序: &text_order {en: Order in the text, type: integer, length: 4, cdwa: resourceViewDescription}
        網路展示順序: {en: Order of display, type: integer, length: 2, shown_if: "..[!原件類別=早期翻譯資料,早期全文翻譯稿]", note: 數字小者作為縮圖，0 不提供瀏覽, cdwa: resourceViewDescription}
    展示順序: {<<: *order, shown_if: 展示順序}  # as the examples name it; under `also`, it would change the ids that are digests
    # Making an image is not cataloguing it, so these fields have no `role`.
    影像製作資訊:
      en: Visual documentation
      required: true
      fields:
        製作者: {en: Creator, length: 10, audience: staff, cdwa: resourceViewDescription}
        製作形式: {en: Creation method, codes: [掃描, 拍攝, 描繪], cdwa: resourceType}
        製作日期: {en: Date, type: date, cdwa: resourceViewDate}
    說明: {en: Caption, length: 10, cdwa: resourceViewDescription}
    檔案格式: {en: File format, codes: [TIF, JPEG, BMP, 其他], preset: TIF, cdwa: resourceType}
    影像寬高: {zh: 影像寬高（Pixel）, en: Width and height in pixels, length: 30, cdwa: resourceViewDescription}
    解析度: {zh: 解析度（DPI）, en: Resolution in DPI, pattern: '(\d{1,4}|\d,\d{3})(\.0+)?( ?【?(?i:dpi)】?)?', note: 如 300, cdwa: resourceViewDescription}
    檔案大小: {zh: 檔案大小（MB）, en: File size in MB, pattern: '([\d,]{1,10}(\.\d*)?|\.\d+)( ?【?(?i:mb)】?)?', note: 如 12.5, cdwa: resourceViewDescription}

  # The export rules for the anthropology common fields v3.2, from inside 文書基本資料.
  rules:
    - &title "館藏題名：{館藏題名}"
    - &people {each: 文書詮釋資料/參與者, first: ["[{角色}：]{姓名|join 、}[。{說明}]", "[{角色}：]{說明}"]}
    - &interpretation
      each: 文書詮釋資料
      as:
        as:
          - "詮釋者：{詮釋者}"
          # Only the hyphens inside a date become slashes, and not the one in 2003/09-2003/10.
          - '詮釋日期：{詮釋日期|replace "(?<=\b\d{4}(-\d\d?)?)-(?=\d\d?\b)" /}'
          - "內容摘要：{內容摘要}"
        then: join 。
    - &western "{文書詮釋資料/成書日期/西元紀年|replace '\\s*年(?!代|\\s*\\d+\\s*月)' ''}"
    - &dimensions "{尺寸/數值} 公分"
    - &urn "urn:unioncat:ethnic-manuscripts:{文書登錄號|replace '[^A-Za-z0-9.-]' _}"
    - &language "[{語言|join 、}。][{文字|join 、}。]"
    - &publication {each: 圖書出版資料, as: "[{作者}。][《{書名或期刊名}》。][〈{篇名}〉。]"}
    - &repository {first: ["{典藏資料/現藏單位}", *library]}
    - &dates {each: 文書詮釋資料/成書日期, as: [{as: ["{西元紀年}", "{中國紀年}"], then: best_date}]}

levels:
  # A book with its translations and image records is one record, so their words find the book.
  文書:
    en: Manuscript
    when: 文書基本資料
    id: "{文書基本資料/文書登錄號}"
    public_if: {文書基本資料/使用限制: 開放}
    withheld_if: "文書基本資料[!使用限制=開放]"
    form: {offered: false}  # a new book is entered on the three forms below
    simple_search: [文書基本資料, 文書翻譯資料, 影像檔案資料/影像檔名, 影像檔案資料/說明]
    advanced_search:
      - 文書基本資料/文書登錄號
      - 文書基本資料/館藏題名
      - 文書基本資料/所屬當代族群
      - 文書基本資料/館藏主題類別
      - 文書基本資料/文書類別
      - 文書基本資料/文字
      - 文書基本資料/語言
      - 文書基本資料/文書詮釋資料/內容摘要
      - 文書基本資料/文書詮釋資料/文書使用場合
      - 文書基本資料/文書詮釋資料/參與者
      - 文書基本資料/文書詮釋資料/流傳地區
      - 文書翻譯資料/翻譯者
      - {zh: 譯文, en: Translated text, fields: [文書翻譯資料/內容, 文書翻譯資料/內容標題內文, 文書翻譯資料/內容早期翻譯資料, 文書翻譯資料/早期全文翻譯資料]}
    brief: [文書基本資料/文書登錄號, 文書基本資料/館藏題名, 文書基本資料/所屬當代族群, 文書基本資料/文字]
    detailed: [文書基本資料, 文書翻譯資料, 影像檔案資料]
    fields:
      文書基本資料: {en: The book, fields: *book}
      文書翻譯資料: {en: Translation, repeats: true, public_if: *open, fields: *translation}
      影像檔案資料: {en: Image, repeats: true, public_if: *open, fields: *image}
      不一致的文書登錄號:
        en: Accession numbers that disagree
        note: 混入別本文書的表單時由系統產生；那本文書可能不開放，所以整筆退回
        derive: "{*/文書登錄號|unique|join ' ≠ '|match '.+ ≠ .+'}"
        pattern: '[^≠]+'
        fixed: true
        shown_if: 不一致的文書登錄號
    images:
      - &image_place
        file: 影像檔案資料/影像檔名
        fills: {pixels: 影像寬高, dpi: 解析度, megabytes: 檔案大小, format: 檔案格式}
        view_if: {使用限制: 開放}
        caption: 說明
        order: 順序,展示順序/文書內文順序
        priority: 順序,展示順序/網路展示順序
      - members
    common:
      title: {each: 文書基本資料, unless: /不一致的文書登錄號, as: *title}
      creator.person: {each: 文書基本資料, as: *people}
      subject.ethnic_group: "{文書基本資料/所屬當代族群}"
      description: {each: 文書基本資料, as: *interpretation}
      date.chinese: "{文書基本資料/文書詮釋資料/成書日期/中國紀年}"
      date.western: {each: 文書基本資料, as: *western}
      type: "{文書基本資料/館藏主題類別}"
      format.digital: "{影像檔案資料/檔案格式|lookup 媒體類型 keep}"
      format.dimensions: {each: 文書基本資料, as: *dimensions}
      identifier.inventory_number: "{文書基本資料/文書登錄號}"
      identifier.urn: {each: 文書基本資料, as: *urn}
      language: {each: 文書基本資料, as: *language}
      relation.publication: {each: 文書基本資料, as: *publication}
      coverage.spatial: "{文書基本資料/文書詮釋資料/流傳地區}"
      rights.repository: {each: 文書基本資料, as: *repository}
      rights.metadata_provider: *institute
      rights.holder: *institute
    dates: {each: 文書基本資料, as: *dates}

  # The three forms as they come on their own, as rows of three spreadsheets do.
  文書基本資料:
    en: Manuscript, basic form
    id: "{文書登錄號}"
    public_if: *open
    simple_search: [影像檔名, 所屬當代族群, 文書登錄號, 館藏題名, 館藏主題類別, 文書類別, 文字, 語言, 典藏資料, 相關紀錄, 圖書出版資料, 文書詮釋資料, 備註]
    advanced_search: [文書登錄號, 館藏題名, 所屬當代族群, 館藏主題類別, 文書類別, 文字, 語言, 文書詮釋資料/內容摘要, 文書詮釋資料/文書使用場合,
      文書詮釋資料/參與者, 文書詮釋資料/流傳地區]
    brief: [文書登錄號, 館藏題名, 所屬當代族群, 文字]
    detailed: [狀態, 使用限制, 影像檔名, 所屬當代族群, 文書登錄號, 館藏題名, 館藏主題類別, 文書類別, 文字, 語言, 頁數, 尺寸, 材質, 裝訂, 包裝,
      典藏資料, 相關紀錄, 保存現況, 展覽, 圖書出版資料, 版權所有, 文書詮釋資料, 備註]
    fields: *book
    images: members
    common:
      title: *title
      creator.person: *people
      subject.ethnic_group: "{所屬當代族群}"
      description: *interpretation
      date.chinese: "{文書詮釋資料/成書日期/中國紀年}"
      date.western: *western
      type: "{館藏主題類別}"
      format.dimensions: *dimensions
      identifier.inventory_number: "{文書登錄號}"
      identifier.urn: *urn
      language: *language
      relation.publication: *publication
      coverage.spatial: "{文書詮釋資料/流傳地區}"
      rights.repository: *repository
      rights.metadata_provider: *institute
      rights.holder: *institute
    dates: *dates

  文書翻譯資料:
    en: Translation
    # 狀態 and 使用限制 are no part of the id, so restricting a form later withholds the same record.
    id:
      first:
        - "{文書登錄號}/翻譯/{影像檔名}[/{原件類別}][/{翻譯者}]"
        - "{文書登錄號}/翻譯/{文書登錄號,翻譯者,原件類別,內容,讀音與直譯,備註|join /|digest}"
    parent: "{文書登錄號}"
    public_if: *open
    # Without a file name the id is made from 內容. Hiding a part of that would make another record and leave this one
    # public, so the whole form is withheld.
    withheld_if: ".[!影像檔名][早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]][!.[!內容/標題,內文][!內容/text()]]"
    follows_parent: true
    form:
      added_from:
        文書基本資料: &from_book {文書登錄號: "{文書登錄號}"}
        文書: &from_whole_book {文書登錄號: "{文書基本資料/文書登錄號}"}
        影像檔案資料:
          文書登錄號: "{文書登錄號}"
          原件類別: "{原件類別|first|replace 早期全文翻譯稿 早期翻譯資料|match '^(標題|內文|早期翻譯資料)$'}"
          影像檔名: "{影像檔名}"
          相關影像檔名: "{相關影像檔名}"
    simple_search: [文書登錄號, 翻譯者, 影像檔名, 內容, 內容標題內文, 內容早期翻譯資料, 早期全文翻譯資料, 讀音與直譯, 內文讀音與直譯, 分字讀音與解釋, 備註]
    advanced_search:
      - 文書登錄號
      - 翻譯者
      - {zh: 譯文, en: Translated text, fields: [內容, 內容標題內文, 內容早期翻譯資料, 早期全文翻譯資料]}
    brief: [文書登錄號, 原件類別, 翻譯者, 內容/漢語意譯, 內容/標題]
    detailed: [狀態, 使用限制, 文書登錄號, 翻譯者, 翻譯日期, 原件類別, 影像檔名, 相關影像檔名, 內容, 內容標題內文, 內容早期翻譯資料,
      早期全文翻譯資料, 讀音與直譯, 內文讀音與直譯, 分字讀音與解釋, 備註]
    fields:
      <<: *translation
      原件類別: {<<: *translated, cdwa: objectWorkType}
      內容:
        en: Content
        public_if: ".[!.[text()][..[影像檔名][早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]]]]"
        fields:
          <<: *content
          標題: {<<: *early_title, public_if: &early_open_or_in_id "../..[!.[影像檔名][早期全文翻譯資料[!.[使用限制=開放][!使用限制!=開放]]]]"}
          內文: {<<: *early_text, public_if: *early_open_or_in_id}
    common:
      title: "{文書登錄號} 翻譯[（{原件類別}）][：{內容,內容標題內文,內容早期翻譯資料/漢語意譯,標題|first|match '^[^。]{1,30}'}]"
      contributor: "{翻譯者}"
      description: ["{內容/漢語意譯}", "{內容/翻譯者意譯}", "{內容標題內文/漢語意譯}", "{內容標題內文/翻譯者意譯}"]
      relation.is_part_of: "{文書登錄號}"
      rights.metadata_provider: *institute
    dates: []

  影像檔案資料:
    en: Image
    id:
      first:
        - "{文書登錄號}/影像/{影像檔名}"
        - "{文書登錄號}/影像/{文書登錄號,原件類別,影像類型,順序,說明|join /|digest}"
    parent: "{文書登錄號}"
    public_if: *open
    follows_parent: true
    form: {added_from: {文書基本資料: *from_book, 文書: *from_whole_book}}
    simple_search: [文書登錄號, 原件類別, 影像檔名, 說明]
    advanced_search: [文書登錄號, 影像檔名]
    brief: [文書登錄號, 原件類別, 影像檔名, 說明]
    detailed: [狀態, 使用限制, 文書登錄號, 原件類別, 影像檔名, 相關影像檔名, 影像類型, 順序, 展示順序, 影像製作資訊, 說明, 檔案格式, 影像寬高,
      解析度, 檔案大小]
    fields:
      <<: *image
      原件類別: {<<: *pictured, cdwa: objectWorkType}
      順序: {<<: *order, fields: {<<: *order_fields, 文書內文順序: {<<: *text_order, unique: parent}}}
    images: {<<: *image_place, file: 影像檔名}
    common:
      title: "{文書登錄號} 影像[（{原件類別|last}）][：{影像檔名}]"
      description: "{說明}"
      format.digital: "{檔案格式|lookup 媒體類型 keep}"
      relation.is_part_of: "{文書登錄號}"
      rights.metadata_provider: *institute
    dates: []
