"""What catalogues call their fields. Each word is compared without case, punctuation or variant characters."""

# A key is a common field, or else has a colon, and is a meaning from which the draft chooses one.
NAMES = {
    "title:main": """title unittitle titleproper titlestatement titel titre titulo 題名 正題名 題名摘要 標題 表題 題目
        タイトル 제목 品名 件名 書名 篇名 作品名 資料名 史料名 文物名 藏品名 文書名 器名 圖名 曲名 片名 刊名 畫名 畫題
        文件名 物件名 典籍名 經名 書誌名 図書名 標本名 案由 事由 主旨 題名與責任者 件名標題""",
    "title:name": "name nm label object item artwork 名稱 名前 文物 藏品 作品 物品 品項 명칭",
    "title:object": "objectname objname itemname artifactname artefactname workname 器物名 物品名 中文名 和名",
    "title:inner": "",  # a title in a group of unknown meaning
    "title:file": "案名 卷名 案卷名 案卷題名 案卷名稱 簿冊標題 簿冊名 冊名 foldertitle filetitle",
    "title.subtitle": "副標題 副題 サブタイトル",
    "title.alternative": """alternative alternatetitle othertitle alttitle paralleltitle varianttitle othername
        別名 別稱 又名 俗名 其他名稱 並列題名 別題名 別タイトル 英文名 原題 原名 學名 scientificname""",
    "title.series": """series seriesname fonds recordgroup portfolio 系列 系列名 檔案系列 全宗 全宗名 全宗系列 叢書
        叢書名 シリーズ 資料群 文書群""",
    "creator": """author artist maker photographer painter calligrapher composer designer architect manufacturer
        producer writer 撰寫者 立契人 差出 差出人 作成取得部局 origination eventactors principalmaker contributorauthor
        artistmaker artistname authorname creatorname makername 作者 著者 責任者 製作者 撰者 撰人 作者名 著者名 作家
        作家名 藝術家 攝影者 攝影師 攝影 拍攝者 撮影者 繪者 畫家 書家 作成者 作成部局 作成取得者 產生者 創建者名稱 編者
        編著者 著作者 製造者 發文者 發文機關 具奏人 責任表示 筆者""",
    "contributor": "editor translator illustrator engraver printer 譯者 其他責任者 寄与者",
    "subject": """topic subjectheading subjectterm subjectaccesspoints theme 主題詞 主題關鍵詞 主題關鍵字 題材 件名標目
        テーマ 主題與關鍵字""",
    "subject.keyword": "tag searchterm 關鍵字 標籤 キーワード タグ",
    "subject.classification": "class department 主題分類 主題類別 分類號 類號 分野",
    "subject.person": "persname nameaccesspoints 人名資訊 相關人物",
    "subject.ethnic_group": "ethnicgroup 族群 族別 民族 所屬族群",
    "subject.technique": "技法 工藝 製作技法 製作方法",
    "subject.style": "style movement school culture 風格 流派 文化 書體",
    "subject.function": "用途",
    "description": """desc descrip scopecontent scopeandcontent scopeandcontents scopenote caption briefdescription
        contentdescription publicdescription labeltext 說明 內容 簡介 介紹 內容描述 內容說明 內容簡介 解題 解說 敘述
        簡述 概述 概要 形制 內容細目 圖說 說明文 キャプション""",
    "description.abstract": "summary descriptionabstract 內容摘要 提要 內容提要 大意 要旨 抄録 內容概要",
    "description.table_of_contents": "toc 目錄內容",
    "description.inscription": "inscribed signed marks markings 款識 銘文 銘文等 題跋 題識 落款 銘",
    "description.seal": "鈐印 印章",
    "description.edition": "版次 版本項 書誌事項",
    "description.physical": "physdesc physicalcharacteristics 形態 形狀 品質形狀 外觀 裝訂 器形",
    "description.place": """placemade placeoforigin productionplace placeofproduction kiln 產地 製作地 製造地 窯口 窯址
        創作地點""",
    "description.site": "findspot excavation 出土地 出土地點 遺址 採集地 採集地點",
    "description.mount": "裝裱 裝裱形式",
    "publisher": "出版社 出版單位 出版機構 發行者 發行所 發行單位 出版項 版元",
    "publisher.place": "publicationplace pubplace 出版地點 發行地",
    "type": """objecttype category worktype resourcetype datatype doctype documenttype materialtype genreform
        genreaccesspoints 類別 種類 種別 資料類型 型式 形式 品類 門類 文種 ジャンル""",
    "type.aggregation_level": "level levelofdescription 層級 描述層次 階層",
    "format": "媒體 媒體の種別 載體 媒體類型",
    "format.medium": """material support materialsandtechniques materialtechnique mediumsupport 質材 材料 質地 媒材 素材
        材質技法 技法材質 媒材技法 品質 釉色""",
    "format.dimensions": """size measurement height width depth length diameter weight circumference 大小 規格 尺幅 法量
        寸法 サイズ 高 寬 長 深 厚 縱 橫 幅 高度 寬度 長度 深度 厚度 直徑 口徑 底徑 重量 長寬 長寬高""",
    "format.extent": "quantity pages pagecount extentandmedium duration 件數 頁數 冊數 卷數 員數 張數 點數 數量單位",
    "language": "lang languageofmaterial langmaterial 語言 語文別 語種 言語",
    "coverage.spatial": """spatial spatialcoverage coveragespatial country region geogname placeaccesspoints geography
        地點 地區 地域 國別 國家 場所 空間範圍 拍攝地點 攝影地點 拍攝地 撮影地 撮影場所""",
    "rights": """copyright rightsstatement rightsandreproduction attribution copyrightnotice thumbnailcopyright
        reproductionconditions termsofuse 版權 著作權 權利聲明 版權聲明 著作權聲明 權利說明 權利範圍 管理權 利用條件
        權利表示 權利關係""",
    "rights.license": """license licensecode licenseurl licenceurl sharelicensestatus 授權 授權方式 授權條件 授權標示
        授權狀態 圖像授權 文字授權 創用cc ライセンス""",
    "rights.repository": """holdinginstitution institution museum 典藏機構 館藏單位 收藏單位 典藏機關 收藏機構
        所藏館 所藏機關 藏館""",
    "identifier": "isbn issn doi handle 文號 原編號 舊編號 oldnumber",
    "date:exact": """date dated year created issued datecreated creationdate dateofcreation datemade yearmade unitdate
        productiondate publicationdate publicationyear pubdate pubyear dateissued datepublished yearpublished eventdates
        datetaken daterange dating datum datierung fecha 日期 年代 時間 年份 年月日 年月 年度 年 西元 西元年 公元 西曆
        西曆年 中曆 和曆 紀年 民國年 起訖時間 起迄時間 起訖日期 起迄日期 起止日期 起止時間 起迄年 起訖年
        刊年 刊行年 成立年 pubtime""",
    "date:period": """era period dynasty century temporal temporalcoverage coveragetemporal 時代 朝代 時期 年代時期 斷代
        世紀 時代世紀 時代年代 時間範圍 時間分類 王朝""",
    "date:reign": "reign 年號 元號",
    "date:month": "month 月 月份",
    "date:day": "day 日",
    "date:start": """datefrom datestart datebegin startdate begindate fromdate earliestdate earlydate dateearliest
        startyear beginyear yearfrom yearstart eventstartdates creationdateearliest productiondatestart
        開始日期 起始日期 開始時間 起始時間 起始年 開始年 起年 起日 日期起 時間起 年代起 起始年代 年代上限 開始年月日
        年月日自""",
    "date:end": """dateto dateend datestop enddate todate latestdate latedate datelatest endyear yearto yearend
        eventenddates creationdatelatest productiondateend 結束日期 終止日期 迄止日期 結束時間 終止時間 結束年 終止年
        終了年 迄年 訖年 迄日 日期迄 日期訖 時間迄 時間訖 年代迄 日期止 結束年代 年代下限 終了年月日 年月日至""",
    "id:reference": """referencecode referencenumber referenceno refno refcode reference ref unitid identifier pid
        objectnumber objectno museumnumber inventorynumber inventoryno invno inventarnummer signatur 典藏號 典藏編號
        數位典藏號 文物統一編號 檔號 識別碼 識別號 識別子 館藏號 藏品號 文物號 作品號 檔案號 機關管理番號 列品番號
        收藏番號 所藏番號 收藏品番號""",
    "id:accession": """accessionnumber accessionno accession accessno accno accnum accessionid registrationnumber
        registrationno regno regnumber catalognumber cataloguenumber catalogno catalogueno catno callnumber callno
        shelfmark 登錄號 登錄編號 登錄番號 入藏登錄號 入藏號 入藏編號 總登記號 登記號 總號 索書號 請求番號 請求記號
        管理番號 整理番號 受入番號 台帳番號 財產編號""",
    "id:key": "primaryid localid uniqueid uuid guid systemnumber systemid irn priref 系統號 系統編號 系統識別號 唯一碼",
    "id:number": "id number num no nr code 編號 番號 號碼 號 編碼 代碼 代號",
    "id:counter": """index idx row rownumber rowno seq sequence serial serialno sn order 序號 序 項次 流水號 順序 連番
        通番""",
    "address:link": """url uri link permalink linkresource webpage weburl webaddress website pageurl sourceurl detailurl
        landingpage identifieruri isshownat 網址 連結 鏈接 網頁 網頁連結 來源網址 來源連結 詳細頁 詳情鏈接 原始網址
        リンク 詳細url 公開url""",
    "address:thumbnail": "thumbnail thumb preview primaryimagesmall 縮圖 縮略圖 預覽圖 サムネイル",
    "address:image": """image img picture photo primaryimage file digitalobjecturi isshownby 圖片 圖像 影像 圖檔 照片 圖
        代表圖 代表圖像 畫像 寫真""",
}

# These may stand before a name without changing its meaning. The first kind names the thing that is described.
THINGS = """object obj item artifact artefact artwork art work record resource collection document doc photo photograph
    image book specimen negative map archive painting poster postcard film video recording manuscript article piece
    print relic heritage monument 文物 藏品 作品 典藏品 典藏 館藏品 館藏 物件 物品 器物 資料 史料 檔案 文件 文書 文獻
    卷件 案卷 本件 照片 老照片 相片 影像 圖片 圖像 底片 地圖 圖書 書籍 古籍 善本 標本 寫真 收藏品 所藏品 文化財 古物
    展品 古蹟 資產 文化資產 建物 影片 影音 錄音 樂曲 曲目 唱片 手稿 書信 書畫 畫作 拓片 碑碣 契書 古文書 明信片 海報
    期刊 文章 論文 報紙 剪報 郵票 繪葉書 典籍 書誌 項目 品項 資源"""
QUALIFIERS = """dc dcterms dct dublincore itemtypemetadata main primary display original english chinese japanese full
    short brief approx approximate 中文 英文 日文 外文 英語 日本語 主要 主 原始 原件 原 具體 詳細 簡要 數位"""
# These may stand before a word for a date.
MAKING = """creation production publication manufacture issue 製作 創作 製造 出版 發行 拍攝 攝影 撮影 作成 產生 成文
    發文 形成 刊行 成書 繪製 書寫 內容 所屬 具奏 責任 立契 採集 錄製 創建 建造 推定"""
ENDINGS = """text display original list s zh en ja jp tw cn zhtw zhhant enus eng chi english chinese japanese
    cm mm kg lcsh 中文 英文 日文 英語 日本語 公分 資訊 聲明 等"""
# These may follow a word for a creator, a kind or a series.
NAME_ENDINGS = "name displayname title 名 名稱 姓名 類別"
ADDRESS_ENDINGS = "url uri link src 網址 連結 鏈接 地址 位址 リンク"

# A group of one of these names only wraps fields. A field of one of the next names only holds its group's value.
WRAPPERS = """metadata data fields attributes properties record item object dc did archdesc descriptive basic info
    descriptivemetadata identification titleinfo origininfo 基本資料 基本資訊 描述資料 後設資料 詮釋資料 書誌"""
PARTS = """name main value text term label content display displayname namepart p emph i b em span lb br zh en ja url
    src 名稱 姓名 內容 值 中文 英文 主要 西曆 中曆"""

# A name that holds one of these is never public, whatever else it holds, unless all of it is in `NAMES`.
PRIVATE = r"""price cost \bvalu(ation|ed) (market|insured|estimated|purchase)\W?value apprais insur \bpaid\b payment
    \bfees?\b amount invoice receipt budget internal private confiden secret staff \badmin remark comment \bmemos?\b
    \bnotes?\b password \buser operator storage shelf \blocation \bbox cabinet acqui purchas \bloan owner provenance
    conservat member customer patient student employee visitor consent contract agreement policy catalog(u?er|ist)
    \w\Wby\b modified updated \bparent \bbirth \bdeath full\W?name
    interviewee informant 價 金額 費用 經費 保險 保單 收據 發票 內部
    機密 密等 不公開 非公開 勿 備註 備考 附註 註記 メモ 編目 建檔 著錄 管理 經手 承辦 庫房 位置 存放 保管 收藏庫 櫃 架
    箱 棚 入藏 取得 受入 購 捐 寄贈 寄存 借 來源 提供者 所有者 所有人 持有 修復 修改 更新 審核 會員 員工 職員 病歷 讀者
    訪客 受訪 同意書 合約 契約書 證件 出生 生卒 學生 登錄[者人日] 輸入 入力"""
REMARKS = r"remark comment \bmemos?\b \bnotes?\b 備註 備考 附註 註記 附記 注記 メモ 特記 注意事項 摘記 ^註$"
# The fields of a register of people, beside those that `name_suggests` finds.
OF_PEOPLE = (
    r"gender ^sex$ ^age$ occupation nationality ^(first|last|given|family|sur)\W?name 性別 年齡 職業 職稱 籍貫 學歷"
)
PERSON = r"^(full\W?name|person|owner)$ 姓名 氏名 所有[者人] 提供[者人] 來源"

_CATALOGUER = r"""catalog(u?er|ist) (catalog\w*|entered|created|checked|recorded|input)\W?by
    編目[者員人] 著錄[者人] 登錄[者人] 建檔[者人] 填表 校對 審核 核對 輸入者 入力者"""
ROLES = {
    "modifier": r"修改[者人] 更新者 (modified|updated|edited)\W?by",
    "cataloguer": _CATALOGUER,
    "created": "建檔[日時] 登錄日 著錄日 編目日",
    "updated": "修改[日時] 更新日",
}

# The authority file to pick from, by a field's meaning, or else by the end of its name.
AUTHORITY_MEANINGS = {
    "person": "creator creator.person contributor subject.person",
    "place": "coverage.spatial subject.place description.place description.site publisher.place",
    "subject": "subject subject.keyword",
    "time": "coverage.temporal date:period date:reign",
}
AUTHORITY_NAMES = {
    "person": r"^pers(on(al)?)?\W?name$ \b(author|artist|writer|creator|contributor)$ 姓名$ 人名$ 作者$ 題[跋籤]人$",
    "place": r"^(geog|place)\W?name$ \bplace$ ^birth\W?place$ 地名$ 地點$ 籍貫$",
    "subject": r"\bsubjects?$ ^keywords?$ 主題詞?$ 關鍵[詞字]彙?$",
    "time": r"\b(dynasty|period|era|reign)$ 朝代$ 時代$ 時期$",
}
