# 臺灣總督府專賣局檔案後設資料需求規格書 2.1 (2004): fields §4, crosswalks §5, checks §6, codes §7 and appendices 1-3.
# A required field takes its 預設值 as `default`; an optional one only as `preset`, since nobody vouched for it.
# The use restrictions concern the originals and their images, so every description is public.
title: {zh: 臺灣總督府專賣局檔案, en: Archives of the Taiwan Monopoly Bureau}
description:
  zh: 國史館臺灣文獻館所藏日治時期鴉片、樟腦、食鹽、菸草與酒等專賣事業的公文，及所附的建築圖、機具圖與地圖。
  en: >-
    Files on the opium, camphor, salt, tobacco and liquor monopolies of Taiwan under Japanese rule, with their
    plans, drawings and maps, held by Taiwan Historica.
prefix: native
ead_header:
  titleproper: 臺灣總督府專賣局公文類纂
  publisher: 國史館臺灣文獻館
  language: 中文繁體
  countrycode: TW
  repositorycode: TH
  head: "{level}描述"

left_out:
  編目資訊 in Dublin Core, EAD and MARC (§5): >-
    The cataloguers' names and dates are for staff, so they appear only in the reports. MARC 005 and 008/00-05 hold the
    catalogue's own dates.
  備註-管理事項 in Dublin Core, EAD and MARC (§5): Notes for managers are for staff.
  副全宗名 of the fonds, in EAD (§5.1): A subgroup becomes a component when a published file names it.
  比例尺 as Coverage-Spatial (§5.2): It goes to plain Coverage, because the spatial refinements hold places and coordinates.
  The English labels of the EAD (§5.3): Each element is labelled with its field's Chinese name.
  The 預設值 of an optional field (§4.2): >-
    It is what a form starts with. Nobody has vouched for it in a record that lacks it, and 開放 must never be assumed. Only
    原件使用限制 takes its value, 不開放.
  樟腦局 as a class, in the example of §3.2: Appendix 2 does not list it. It is published, and noted without a warning.
  The sizes in bytes (§4.1): They are checked as numbers of characters, and are larger where the specification's own values need it.
  Keeping only the last change (§6.1.2): 修改者 and 修改時間 name the last one, and the record's history keeps the others too.
  The marks for search and display (§6.2): >-
    They are illegible, so the lists here are model-labelled. The detailed display has every public field.

codes:
  系列層級:  # appendix 1: 副全宗名, 系列名, 副系列名, 宗名
    臺灣總督府專賣局公文類纂（明治二十九年至大正四年）:
      庶務門:
        人事類: [官制官規目, 進退分限目, 服務目, 賞與懲戒目, 敘位敘勳目, 服制禮式目, 恩給賜金目, 印章目]
        文書類: [文書目, 統計報告目, 編纂目, 印刷目]
        圖書類: [圖書目]
        圖書目: [圖書目]  # as the appendix prints it
        雜類: [雜件目]
      會計門:
        出納類: [預算目, 決算目, 收入目, 支出目, 出納官吏目, 出納檢查目, 保管目]
        調度類: [官有財產目, 物品目, 傭人目]
        雜類: [雜件目]
      阿片門:
        製造類: [製造目, 荷造目]
        購入類: [原料目, 作業用品目]
        販賣類: [販賣目, 價格目]
        取締類: [監督目]
        試驗類: [試驗目, 鑑定目]
        雜類: [雜件目]
      樟腦門:
        製腦類: [製腦目, 量目目, 搬出目, 林產物目]
        收納類: [收納目, 補償金目]
        再製類: [再製目, 副產品目]
        調理類: [調理目, 包裝目]
        販賣類: [販賣目, 價格目, 運搬目, 商況目]
        試驗類: [試驗目, 鑑定目]
        取締類: [監督目, 犯則目]
        樟林類: [調查目, 造林目]
        雜類: [雜件目]
      食鹽門:
        製鹽類: [製鹽目, 氣象目]
        鹽田類: [鹽田目, 補助目]
        收納類: [收納目, 賠償金目]
        販賣類: [販賣機關目, 島內賣下目, 移出目, 輸出目, 價格目, 荷造運搬目]
        取締類: [監督目, 犯則目]
        購入類: [移入目, 輸入目, 輸出目]  # the appendix prints 輸出目, where imports are meant
        雜類: [雜件目]
      煙草門:
        製造類: [製造目, 包裝目]
        耕作類: [耕作目, 收穫目]
        收納類: [收納目, 賠償金目, 番產菸草目]
        購入類: [移入目, 輸入目, 荷造運搬目]
        販賣類: [販賣目, 價格目, 商況目]
        取締類: [監督目, 犯則目]
        試驗類: [試驗目, 鑑定目]
        雜類: [雜件目]
    臺灣總督府專賣局公文類纂（大正五年至大正十一年）:
      庶務門: &general_affairs [官制官規類, 進退分限類, 服務類, 褒賞懲戒類, 敘位敘勳類, 服制禮式類, 恩給賜金類, 文書類, 統計報告類, 圖書類, 雜類]
      會計門: &taisho_accounts [豫算決算類, 收入類, 支出類, 出納官吏類, 出納檢查類, 保管類, 官有財產類, 物品會計類, 傭人類, 雜類]
      阿片門: &opium [購入類, 製造類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 栽培類, 雜類]
      樟腦門: [林產品類, 製造類, 收納類, 再製類, 調理類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 造林類, 雜類]
      食鹽門: &salt [鹽田類, 製鹽類, 收納類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
      煙草門: &tobacco [耕作類, 收納類, 製造類, 購入類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類]
    臺灣總督府專賣局公文類纂（大正十二年至昭和二年）:
      庶務門: *general_affairs
      會計門: *taisho_accounts
      阿片門: *opium
      樟腦門: [林產物類, 製造類, 收納類, 購入類, 再製類, 調理類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 造林類, 雜類]
      食鹽門: *salt
      煙草門: *tobacco
      酒門: [製造類, 購入類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類]
    臺灣總督府專賣局公文類纂（昭和三年至昭和九年）:
      庶務門: *general_affairs
      會計門: &showa_accounts [豫算決算類, 收入類, 支出類, 出納官吏類, 出納檢查類, 保管類, 官有財產類, 物品會計類, 傭人類, 共濟組合類, 雜類]
      阿片門: *opium
      樟腦門: [林產物類, 製造類, 收納類, 購入類, 再製類, 調理類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
      食鹽門: *salt
      煙草門: *tobacco
      酒門: &goods [製造類, 購入類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
    臺灣總督府專賣局公文類纂（昭和十年至昭和十七年）:
      庶務門: *general_affairs
      會計門: *showa_accounts
      阿片門: *opium
      樟腦門: [林產物類, 保護林類, 製造類, 收納類, 購入類, 再製類, 調理類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
      食鹽門: *salt
      煙草門: [耕作類, 收納類, 製造類, 購入類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
      酒門: *goods
    臺灣總督府專賣局公文類纂（昭和十八年至昭和二十年）:
      庶務門: *general_affairs
      會計門: *showa_accounts
      阿片門: *opium
      樟腦門: [林產品類, 保護林類, 製造類, 收納類, 購入類, 再製類, 調理類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類, 雜類]
      食鹽門: *salt
      煙草門: *tobacco
      酒門: *goods
      度量衡門: [製造類, 購入類, 販賣類, 荷造運搬類, 取締類, 檢定類, 雜類]
      磷寸門: *goods
      石油門: [製造類, 收納類, 購入類, 販賣類, 荷造運搬類, 取締類, 試驗鑑定類]
      丁醇門: *goods
    其他:
      簿冊: [送付簿, 交付簿, 發送簿, 件名簿, 命令簿, 受拂簿, 支拂簿, 命免簿, 整理簿, 明細簿, 請求簿, 出納簿, 補助簿, 照會簿, 購入簿, 名簿, 原簿, 伺簿, 雜項]
      書類: [憑證書, 報告書, 請求書, 領收書, 通知書, 命令書, 精算書, 計算書, 引繼書, 內議書, 書綴, 書類, 雜項]
      別類: [台帳, 圖表, 目錄, 日誌, 關係, 原符, 回議, 證, 票, 券, 狀, 雜項]
      戰後類: []
  附件分類:  # appendix 2
    圖:
      自然地理:
        普通地形圖: [縣級以上地形圖, 縣級地形圖, 普通區域地形圖, 綜合]
        土壤: [土壤分布圖, 土壤構造圖, 綜合]
        地質: [普通地質圖, 山脈地質圖, 地體構造圖, 斷層圖, 地震圖, 重磁力場圖, 綜合]
        山脈: [山脈分布圖, 山脈圖, 丘陵分布圖, 丘陵圖, 綜合]
        流域湖泊: [流域分布圖, 流域圖, 湖泊分布圖, 湖泊圖, 地下水分布圖, 綜合]
        水文海象: [水位圖, 流量圖, 海洋深度圖, 海流圖, 潮汐圖, 海洋底質圖, 綜合]
        氣候: [溫度, 雨量, 風向, 颱風, 氣壓, 溼度, 綜合]
        綜合: []
      人文地理:
        行政區界: [行政區域, 區界變更, 庄界, 綜合]
        都市計畫: [市區計畫, 市區改正, 綜合]
        市街道路: [街道平面, 綜合]
        機關位置(含配置): [軍事, 學校, 警察官吏派出所, 公園, 宗教, 監獄, 衛生所, 株式會社, 綜合]
        地籍管理: [地圖謄本, 綜合]
        綜合: []
      產業地理:
        農業: [原野開墾設計, 申請成功實測, 原野賣渡, 原野面積, 申請造林, 園藝甘蔗, 蕃薯, 年期貸渡, 綜合]
        畜牧: [種類分布圖, 綜合]
        林木: [樟樹, 原野調查, 綜合]
        水產: [魚池設計, 魚網, 禁止漁業區域, 綜合]
        礦業: [石炭, 鹽業, 金礦, 石油, 銅, 鐵, 硫磺, 磷礦, 天然氣, 綜合]
        工業: [種類分佈圖, 綜合]
        交通: [運輸, 通信, 鐵道, 綜合]
        商業: [國內貿易, 國際貿易, 綜合]
        綜合: []
      建築:
        政府機關: [行政機關, 專賣局機關, 軍事機關, 警察機關, 郵局, 氣象站, 綜合]
        公共設施: [醫院, 車站, 公園, 市場, 戲院, 博物館, 綜合]
        民間會社: [辦事處, 營業所, 共濟組合, 綜合]
        一般住宅: [民房, 宿舍, 綜合]
        學校單位: [高等教育, 職業學校, 公、小學校, 國語傳習所, 綜合]
        工廠設備: [廠房, 倉庫, 機具房, 綜合]
        社寺: [神社, 寺廟, 教堂, 綜合]
        綜合: []
      土木:
        水利工程: [水文監控, 河川整治, 埤圳開發, 地下水開發, 埤塘水庫, 海岸整治, 綜合]
        上下水道: [自來水開發, 下水道, 自來水管, 綜合]
        大地工程: [海埔地開發, 山坡地開發, 隧道開挖, 田地改良, 綜合]
        交通工程: [機場工程, 港灣工程, 公路工程, 鐵路工程, 管線工程, 綜合]
        環境工程: [廢棄物處理, 疾病預防, 綜合]
        特殊工程: [大型橋樑, 軍事工程, 標示工程, 綜合]
        測量: [測量點, 綜合]
        綜合: []
      機具物品:
        初級機具: [農具, 漁具, 綜合]
        加工機具: [生產加工, 填充, 包裝, 綜合]
        測量機具: [三角尺, 水平儀, 綜合]
        載運機具: [輸送架, 三輪車, 漁船, 綜合]
        營建機具: [板模, 挖土器, 綜合]
        衣著服飾: [設計圖, 成品圖, 綜合]
        餐飲用品: [設計圖, 成品圖, 綜合]
        其他物品: [設計圖, 成品圖, 綜合]
        綜合: []
    表: []
    文: []
  # Appendix 3. The archive starts 大正 and 昭和 a few days after the official 1912-07-30 and 1926-12-25.
  年號: {明治: 1868-10-23, 大正: 1912-08-01, 昭和: 1926-12-28}
  保存年限: [永久保存, 永久追加, 永久別冊, 永久整理, 二十年保存, 十年保存, 十年別冊, 五年保存, 五年別冊, 一年保存, 其他]
  語文: {日文: Jpn, 中文: Chi, 英文: Eng, 德文: Ger, 荷蘭文: Dut, 法文: Fre, 俄文: Rus, 拉丁文: Lat, 義大利文: Ita, 西班牙文: Spa, 其他: 其他}
  儲存媒體: [VCD DISK, DVD DISK, LTO, 其他]
  檔案格式: [TIFF, JPEG, 其他]
  影像使用限制: [開放, 線上限印, 線上限閱, 館內限印, 館內限閱, 不開放]
  版本: [原件, 複製]
  取得方式: [移轉, 購置, 捐贈, 寄存, 其他]
  入藏時間: [1956-05-00, 1993-08-00, 其他]
  保存狀況: [良好, 輕度破損, 中度破損, 嚴重破損, 其他]
  裱褙狀況: [無需裱褙, 需裱褙, 裱褙中, 已裱褙, 其他]
  使用限制: [開放, 限印, 限閱, 不開放]
  紙張材質: [美濃紙, 棉紙, 宣紙, 油蠟紙, 描圖紙, 西洋紙, 方格紙, 其他]
  筆法或印刷法: [毛筆, 鉛筆, 鋼筆, 水彩, 藍曬, 蠟筆, 其他]
  視角或投影法: [配置圖, 平面圖, 立面圖, 透視圖, 剖面圖, 正面圖, 背面圖, 底面圖, 正面剖面圖, 側面剖面圖, 正方位投影法, 圓柱投影法, 圓錐投影法, 其他]
  尺寸單位: [公厘, 公分, 公寸, 公尺, 公丈, 公里, 英尺, 英吋, 英里, 海里, 海裡, 日分, 日寸, 日尺, 日間, 日尋, 日丈, 日里, 台尺, 尺, 坪, 町, 甲, 畝, 其他]

shared:
  # A Japanese date as one text. Its parts come as 06 or as 6月, or it comes whole.
  - &japanese_date
    first:
      - "{年號}{年|replace '^0+|年$' ''}年[{月|replace '^0+|月$' ''}月[{日|replace '^0+|日$' ''}日]]"
      - "{.[!*]}"
  # To be checked, a year without its era counts too, and so does an era alone.
  - &japanese_as_sent {first: [*japanese_date, "{年|replace 年$ ''}年", "{年號}"]}
  # A month or day without its year is checked in the year, or the month, of the Western date.
  - &calendars
    - {local: {each: 日曆, as: *japanese_as_sent}, western: "{西曆}"}
    - western: "{西曆}"
      local:
        first:
          - "{西曆|date earliest|match ^.....}{日曆[!年]/月|trim 月|pad 2}[-{日曆/日|trim 日|pad 2}]"
          - "{西曆|date earliest|match ^........}{日曆[!年]/日|trim 日|pad 2}"
  # A file's dates, inside 時間.
  - &western_range {each: 西曆, as: ["[{起}][ ~ {迄}]", "{.[!*]}"], then: 'replace "^(.+) ~ \1$" \1'}
  - &japanese_range {as: [{each: 日曆/起, as: *japanese_date}, {each: 日曆/迄, as: *japanese_date}, "{日曆[!*]}"], then: unique | join ' ~ '}

levels:
  全宗:
    en: Fonds
    ead: recordgrp
    id: "{全宗號}"
    form: {confirm: true}
    simple_search: [全宗號, 全宗名, 典藏機關, 檔案附屬層級]
    advanced_search: [全宗名, 檔案附屬層級/副全宗名]
    brief: [全宗號, 全宗名, 典藏機關]
    detailed: [類型, 典藏地, 機關代碼, 典藏機關, 全宗號, 全宗名, 檔案附屬層級]
    fields:
      類型: {en: Type, required: true, length: 2, default: 檔案, fixed: true, codes: [檔案], marc: 655$a, ead: did/physdesc/genreform}
      典藏地: {en: Geographic location, required: true, length: 10, default: 中華民國臺灣省南投縣, marc: 852$e, ead: did/repository/address/addressline}
      機關代碼: {en: Institution code, required: true, length: 2, default: TH, marc: 852$a}
      典藏機關: {en: Repository, required: true, length: 8, default: 國史館臺灣文獻館, marc: 852$a, ead: did/repository/corpname}
      全宗號: {en: Fonds number, required: true, digits: 3, default: "001", unique: true, marc: 852$j, ead: "did/unitid[@repositorycode={機關代碼}]"}
      全宗名: {en: Fonds name, required: true, length: 12, default: 臺灣總督府專賣局公文類纂, marc: 245$a, ead: did/unittitle}
      檔案附屬層級:
        en: Subordinate components
        fields:
          副全宗名: {en: Subgroup name, repeats: true, length: 27, codes: 系列層級, marc: 245$a}
    common:
      title: "{全宗名}"
      title.series: "{檔案附屬層級/副全宗名}"
      description: ["{典藏地}", "{機關代碼}"]
      type: "{類型}"
      identifier: "{全宗號}"
      relation.has_part: "{檔案附屬層級/副全宗名}"
      rights.repository: "{典藏機關}"

  件:  # the specification's 系列層次, which describes one file and names the series above it
    en: File
    match: 系列
    ead: file
    id: {first: ["{典藏號}", "{**/新冊號,件名,冊名|join /|digest}"]}
    parent: "001"
    dates:  # the Western date is the one that cataloguers type, so the Japanese one serves only in its place
      - each: 時間
        first:
          - {as: *western_range, then: best_date}
          - {unless: "日曆[迄][!起]", as: *japanese_range, then: best_date}
          - [*western_range, "{.[!*]}"]
    ancestors:
      - {level: 副全宗, en: Subgroup, ead: subgrp, id: "001/{副全宗名}", common: {title: "{副全宗名}"}}
      - {level: 系列, en: Series, ead: series, id: "001[/{副全宗名}]/{檔案附屬層級/系列名}", common: {title: "{檔案附屬層級/系列名}"}}
      - level: 副系列
        en: Subseries
        ead: subseries
        id: "001[/{副全宗名}]/{檔案附屬層級/系列名,副系列名|join /}"
        common: {title: "{檔案附屬層級/副系列名}"}
      - level: 宗
        en: Sub-subseries
        ead: sub-subseries
        id: "001[/{副全宗名}]/{檔案附屬層級/系列名,副系列名,宗名|join /}"
        common: {title: "{檔案附屬層級/宗名}"}
    form: {confirm: true, added_from: {全宗: {}}}
    simple_search: [副全宗名, 檔案附屬層級, 裝訂冊/冊名, 裝訂冊/冊號, 典藏號, 內容描述, 關鍵詞, 立案者, 公文字號, 時間, 內容資訊, 影像資訊/掃描號, 備註/讀者事項]
    advanced_search: [典藏號, 檔案附屬層級/件名, 內容描述, 關鍵詞, 立案者, 公文字號, 內容資訊/人名, 內容資訊/機關, 內容資訊/地名, 時間,
      副全宗名, 檔案附屬層級/系列名, 檔案附屬層級/副系列名, 檔案附屬層級/宗名, 裝訂冊/冊名, 裝訂冊/冊號, 語文]
    brief: [典藏號, 檔案附屬層級/件名, 裝訂冊/冊名, 立案者, 時間/西曆]
    detailed: [副全宗名, 檔案附屬層級, 裝訂冊, 典藏號, 頁碼, 內容描述, 關鍵詞, 立案者, 公文字號, 時間, 內容資訊, 語文, 影像資訊, 版本, 入藏資訊,
      版權, 典藏位置, 保存狀況, 裱褙狀況, 原件使用限制, 備註]
    fields:
      副全宗名: {en: Subgroup name, length: 27, codes: 系列層級, marc: 245$a}
      檔案附屬層級:
        en: Subordinate components
        fields:
          系列名: {en: Series name, length: 4, codes: 系列層級, by: ../副全宗名, marc: 245$a}
          副系列名: {en: Subseries name, length: 6, codes: 系列層級, by: [../副全宗名, 系列名], marc: 245$a}
          宗名: {en: Sub-subseries name, length: 6, codes: 系列層級, by: [../副全宗名, 系列名, 副系列名], marc: 245$a}
          件號: {en: File number, digits: 3, marc: 852$j, ead: did/unittitle}
          件名: {en: File name, marc: 245$a, ead: did/unittitle}
      裝訂冊:
        en: Volume
        required: true
        fields:
          冊名: {en: Volume name, required: true, length: 60, marc: 351$b, ead: arrangement}
          冊號:
            en: Volume number
            required: true
            fields:
              舊冊號: {en: Old volume number, required: true, note: 如 00012-00, pattern: '\d{5}-?\d{2}', marc: 351$b, ead: arrangement}
              新冊號: {en: New volume number, required: true, digits: 5, marc: 351$b, ead: arrangement}
          保存年限: {en: Retention period, length: 10, codes: 保存年限, open: true, preset: 永久保存, marc: 351$b, ead: arrangement}
      典藏號:
        en: Collection number
        note: 由全宗號（3 碼）、新冊號（5 碼）與件號（3 碼）組成
        required: true
        digits: 11
        derive: "001{裝訂冊/冊號/新冊號}{檔案附屬層級/件號}"
        agrees: true
        fixed: true
        unique: true
        marc: 852$j
        ead: did/unitid
      頁碼:
        en: Pages
        marc: 300$a
        ead: did/note
        fields:
          起: {en: First, length: 5}
          迄: {en: Last, length: 5}
      內容描述: &content {en: Content description, marc: 520$a, ead: did/abstract}
      關鍵詞: {en: Keyword, split: ；;, length: 20, marc: 650$a, ead: controlaccess/subject}
      立案者: {en: Originating body, split: ；;, length: 20, marc: 110$a, ead: did/origination/corpname}
      公文字號: {en: Document number, split: ；;, length: 20, marc: 500$a, ead: did/note}
      時間:
        en: Date
        required: true
        calendars:
          - {local: {each: 日曆/起, as: *japanese_as_sent}, western: "{西曆/起}"}
          - {local: {each: 日曆/迄, as: *japanese_as_sent}, western: "{西曆/迄}"}
          - {local: "{日曆[!*]}", western: *western_range}
          - western: "{西曆/起}"
            local:
              first:
                - "{西曆/起|date earliest|match ^.....}{日曆/起[!年]/月|trim 月|pad 2}[-{日曆/起/日|trim 日|pad 2}]"
                - "{西曆/起|date earliest|match ^........}{日曆/起[!年]/日|trim 日|pad 2}"
          - western: "{西曆/迄}"
            local:
              first:
                - "{西曆/迄|date earliest|match ^.....}{日曆/迄[!年]/月|trim 月|pad 2}[-{日曆/迄/日|trim 日|pad 2}]"
                - "{西曆/迄|date earliest|match ^........}{日曆/迄[!年]/日|trim 日|pad 2}"
        fields:
          西曆:
            en: Western calendar
            required: true
            marc: 245$f
            ead: "did/unitdate[@type=inclusive]"
            fields:
              起: {en: Start, required: true, type: date, note: 如 1900-03-12, length: 10}
              迄: {en: End, type: date, length: 10}
          日曆:
            en: Japanese calendar
            whole: true
            marc: 245$f
            ead: "did/unitdate[@type=inclusive]"
            fields:
              起:
                en: Start
                whole: true
                fields:
                  年號: {en: Era, length: 5, codes: 年號, fixed: true, derive: "{../../西曆/起|era 年號|match ^..}"}
                  年: {en: Year, length: 10, fixed: true, derive: "{../../西曆/起|era 年號|match ^..(.+)年}"}
                  月: {en: Month, length: 10, fixed: true, derive: "{../../西曆/起|era 年號|match 年(.+)月|pad 2}"}
                  日: {en: Day, length: 10, fixed: true, derive: "{../../西曆/起|era 年號|match 月(.+)日|pad 2}"}
              迄:
                en: End
                whole: true
                fields:
                  年號: {en: Era, length: 5, codes: 年號, fixed: true, derive: "{../../西曆/迄|era 年號|match ^..}"}
                  年: {en: Year, length: 10, fixed: true, derive: "{../../西曆/迄|era 年號|match ^..(.+)年}"}
                  月: {en: Month, length: 10, fixed: true, derive: "{../../西曆/迄|era 年號|match 年(.+)月|pad 2}"}
                  日: {en: Day, length: 10, fixed: true, derive: "{../../西曆/迄|era 年號|match 月(.+)日|pad 2}"}
      內容資訊: &names
        en: Names in the content
        fields:
          人名: {en: Person, split: ；;, length: 25, marc: 600$a, ead: controlaccess/persname}
          機關: {en: Organisation, split: ；;, length: 25, marc: 610$a, ead: controlaccess/corpname}
          地名: {en: Place, split: ；;, length: 25, marc: 651$a, ead: controlaccess/geogname}
      語文: &language
        en: Language
        repeats: true
        fields:
          語文別: {en: Language name, length: 4, codes: 語文, open: true, preset: 日文, ead: "did/langmaterial/language[@encodinganalog=041$a]"}
          語文代碼: {en: Language code, length: 10, codes: 語文, by: 語文別, open: true, preset: Jpn, derive: "{語文別|lookup 語文}", marc: 041$a}
      影像資訊:
        en: Images
        fields:
          掃描號:
            en: Scan numbers
            fields:
              首頁號: {en: First image, note: 只填 4 碼頁號, pattern: '\d{1,4}|\d{17}'}
              最後頁號: {en: Last image, note: 只填 4 碼頁號, pattern: '\d{1,4}|\d{17}'}
              完整首頁號:
                en: Full number of the first image
                fixed: true
                derive: {first: ["{首頁號|match '^\\d{17}$'}", "001{/裝訂冊/冊號/舊冊號|replace - ''}{/檔案附屬層級/件號}{首頁號|match '^\\d{1,4}$'|pad 4}"]}
                marc: 856$f
                ead: dao/daodesc
              完整最後頁號:
                en: Full number of the last image
                fixed: true
                derive: {first: ["{最後頁號|match '^\\d{17}$'}", "001{/裝訂冊/冊號/舊冊號|replace - ''}{/檔案附屬層級/件號}{最後頁號|match '^\\d{1,4}$'|pad 4}"]}
                marc: 856$f
                ead: dao/daodesc
          儲存資訊:
            en: Storage
            repeats: true
            fields:
              儲存媒體: {en: Storage medium, length: 20, codes: 儲存媒體, open: true, preset: VCD DISK, marc: 530$a, ead: dao/daodesc}
              檔案格式: {en: File format, length: 20, codes: 檔案格式, open: true, preset: JPEG, marc: 530$a, ead: dao/daodesc}
              媒體份數: &copies {en: Copies, length: 20, marc: 530$a, ead: dao/daodesc}
              媒體編號: &medium_number {en: Medium number, length: 40, marc: 530$a, ead: dao/daodesc}
              典藏位置: {en: Location of the images, length: 10, preset: 文獻大樓地下室, marc: 530$a, ead: dao/daodesc}
              影像使用限制: {en: Use of the images, length: 10, codes: 影像使用限制, preset: 開放, marc: 530$c, ead: dao/daodesc}
          # §3 puts it here too. The form shows this one only in a record that has it.
          影像使用限制: &image_use {en: Use of the images, shown_if: 影像使用限制, length: 10, codes: 影像使用限制, marc: 530$c, ead: dao/daodesc}
      版本: {en: Edition, required: true, length: 2, codes: 版本, default: 原件, marc: 250$a, ead: did/note}
      入藏資訊:
        en: Acquisition
        fields:
          來源: {en: Source, required: always, length: 10, default: 臺灣省菸酒公賣局, marc: 541$a, ead: acqinfo/p/corpname}
          取得方式: {en: Method, length: 4, codes: 取得方式, open: true, preset: 移轉, marc: 541$c, ead: acqinfo}
          入藏時間: {en: Date acquired, type: date, length: 10, codes: 入藏時間, open: true, preset: 1956-05-00, marc: 541$d, ead: "acqinfo/p/date[@type=accession]"}
      版權: {en: Copyright, required: true, length: 12, default: 國史館臺灣文獻館版權所有, marc: 540$b, ead: did/repository}
      典藏位置: {en: Location, required: true, length: 10, default: 文獻大樓四樓, marc: 852$b, ead: did/physloc}
      保存狀況: &condition {en: Condition, length: 5, codes: 保存狀況, open: true, preset: 良好, marc: 583$l, ead: processinfo}
      裱褙狀況: &mounting {en: Mounting, length: 5, codes: 裱褙狀況, open: true, preset: 無需裱褙, marc: 583$l, ead: processinfo}
      原件使用限制: {en: Use of the original, length: 5, codes: 使用限制, default: 不開放, marc: 540$a, ead: userestrict}
      編目資訊: &cataloguing
        en: Cataloguing history
        audience: staff
        fields:
          登錄者: {en: Cataloguer, required: always, length: 10, role: cataloguer}
          建檔日期: {en: Date catalogued, required: always, type: date, length: 10, role: created}
          修改者: {en: Modified by, length: 10, role: modifier}
          修改時間: {en: Date modified, type: date, length: 10, role: updated}
      備註: &notes
        en: Notes
        fields:
          讀者事項: {en: Notes for readers, marc: 500$a, ead: note}
          管理事項: {en: Notes for managers, audience: staff}
    images:
      file: 影像資訊/掃描號/首頁號
      last: 最後頁號
      number: {first: ["{首頁號|match '^\\d{17}$'}", "001{/裝訂冊/冊號/舊冊號|replace - ''}{/檔案附屬層級/件號}{首頁號|match '^\\d{1,4}$'|pad 4}"]}
      view_if: {"../**/影像使用限制[.]": &online [開放, 線上限印, 線上限閱]}
      download_if: {"../**/影像使用限制[.]": 開放}
    common:
      title: {first: ["{檔案附屬層級/件名}", "{裝訂冊/冊名}[ 第{檔案附屬層級/件號}件]"]}
      title.series: ["{副全宗名}", "{檔案附屬層級/系列名}", "{檔案附屬層級/副系列名}", "{檔案附屬層級/宗名}"]
      creator: "{立案者}"
      subject.keyword: "{關鍵詞}"
      subject.person: "{內容資訊/人名}"
      subject.corporate: "{內容資訊/機關}"
      subject.place: "{內容資訊/地名}"
      description.abstract: "{內容描述}"
      description: ["{公文字號}", "{典藏位置}"]
      description.edition: "{版本}"
      description.acquisition: ["{入藏資訊/來源}", "{入藏資訊/取得方式}"]
      description.condition: ["{保存狀況}", "{裱褙狀況}"]
      description.note: "{備註/讀者事項}"
      date.created: {<<: *western_range, each: 時間/西曆}
      date.acquired: "{入藏資訊/入藏時間}"
      type: 檔案
      format.extent: {each: 頁碼, as: "頁 [{起}][-{迄}]"}
      identifier: ["{典藏號}", "{檔案附屬層級/件號}"]
      language: &language_code {each: 語文, first: [["{語文代碼[.!=其他]|lower}", "{語文別[.!=其他]}"], "{.[!*]}"]}
      relation.is_part_of: ["{裝訂冊/冊名}", "{裝訂冊/冊號/舊冊號}", "{裝訂冊/冊號/新冊號}", "{裝訂冊/保存年限}"]
      relation.has_format:
        - "{影像資訊/掃描號/完整首頁號}"
        - "{影像資訊/掃描號/完整最後頁號}"
        - &storage
          each: 影像資訊/儲存資訊
          as: "[{儲存媒體}，][{檔案格式}，][{媒體份數} 份，][編號 {媒體編號}，][{典藏位置}，][影像使用限制：{影像使用限制}]"
          then: trim ，
        - "影像使用限制：{影像資訊/影像使用限制}"
      coverage.spatial: "{內容資訊/地名}"
      coverage.temporal: [{each: 時間, as: *western_range}, {each: 時間, as: *japanese_range}]
      rights: "{版權}"
      rights.access_rights: "原件使用限制：{原件使用限制}"

  附件:
    en: Attachment
    ead: item
    id: {first: ["{檔案附屬層級/附件號}", "{典藏號}-{**/附件名,起始頁碼|join /|digest}"]}
    parent: "{典藏號}"
    form: {confirm: true, added_from: {件: {典藏號: "{典藏號}"}}}
    simple_search: [典藏號, 檔案附屬層級, 內容描述, 附件分類層級, 視角或投影法, 生產資訊, 出版資訊, 內容資訊, 影像資訊/附件影像掃描號, 備註/讀者事項]
    advanced_search: [典藏號, 檔案附屬層級/附件名, 檔案附屬層級/附件號, 內容描述, 內容資訊/人名, 內容資訊/機關, 內容資訊/地名, 附件分類層級,
      紙張材質, 筆法或印刷法, 視角或投影法, 生產資訊/生產者, 生產資訊/生產時間, 出版資訊/出版者, 語文]
    brief: [檔案附屬層級/附件號, 檔案附屬層級/附件名, 附件分類層級, 尺寸]
    detailed: [典藏號, 檔案附屬層級, 起始頁碼, 內容描述, 附件分類層級, 尺寸, 紙張材質, 筆法或印刷法, 視角或投影法, 比例尺, 空間資訊, 生產資訊,
      出版資訊, 內容資訊, 語文, 影像資訊, 版本, 保存狀況, 裱褙狀況, 附件使用限制, 備註]
    fields:
      典藏號: {en: Collection number of the file, required: true, digits: 11, marc: 852$j, ead: did/unitid}
      檔案附屬層級:
        en: Subordinate components
        required: true
        fields:
          附件名: {en: Attachment name, required: true, marc: 245$a, ead: did/unittitle}
          附件號:
            en: Attachment number
            note: 全宗號（3 碼）、舊冊號（7 碼）、件號（3 碼）、頁號（4 碼）加 M；大於 A3 者，頁號改為尺寸號（4 碼）與圖號（3 碼）
            pattern: '\d{3}-?\d{7}-?[0-9A-Z]{3}-?\d{4}(-?\d{3})? ?M'
            unique: true
            marc: 852$j
            ead: did/unitid
      起始頁碼: {en: First page, length: 7, marc: 300$a, ead: did/note}
      內容描述: *content
      附件分類層級:
        en: Attachment class
        fields:
          第一層級: {en: Level 1, length: 10, codes: 附件分類, open: true, marc: 650$a, ead: controlaccess/subject}
          第二層級: {en: Level 2, length: 10, codes: 附件分類, open: true, by: 第一層級, marc: 650$a, ead: controlaccess/subject}
          第三層級: {en: Level 3, length: 10, codes: 附件分類, open: true, by: [第一層級, 第二層級], marc: 650$a, ead: controlaccess/subject}
          第四層級: {en: Level 4, length: 10, codes: 附件分類, open: true, by: [第一層級, 第二層級, 第三層級], marc: 650$a, ead: controlaccess/subject}
      尺寸:
        en: Measurements
        required: true
        fields:
          高: {en: Height, required: true, length: 5, marc: 300$c, ead: "did/physdesc/dimensions[@type=length]"}
          寬: {en: Width, length: 5, marc: 300$c, ead: "did/physdesc/dimensions[@type=width]"}
      紙張材質: {en: Paper, length: 5, codes: 紙張材質, open: true, marc: 300$b, ead: "did/physdesc/physfacet[@type=material]"}
      筆法或印刷法: {en: Drawing or printing method, split: ；;, length: 10, codes: 筆法或印刷法, open: true, marc: 500$a, ead: did/physdesc/physfacet}
      視角或投影法: {en: View or projection, split: ；;, length: 10, codes: 視角或投影法, open: true, marc: 255$b, ead: did/materialspec}
      比例尺:
        en: Scale
        fields:
          比例: {en: Ratio, length: 10, marc: 255$a, ead: did/materialspec}
          尺寸單位: {en: Unit of measurement, length: 10, codes: 尺寸單位, open: true, marc: 255$a, ead: did/materialspec}
      空間資訊:
        en: Spatial information
        fields:
          繪製空間:
            en: Area drawn
            fields:
              西邊座標: {en: West bound, length: 10, marc: 255$c, ead: did/materialspec}
              東邊座標: {en: East bound, length: 10, marc: 255$c, ead: did/materialspec}
              北邊座標: {en: North bound, length: 10, marc: 255$c, ead: did/materialspec}
              南邊座標: {en: South bound, length: 10, marc: 255$c, ead: did/materialspec}
          地表高度:
            en: Elevation
            fields:
              最高值: {en: Highest, length: 10, marc: 255$d, ead: did/materialspec}
              最低值: {en: Lowest, length: 10, marc: 255$d, ead: did/materialspec}
      生產資訊:
        en: Production
        fields:
          生產者: {en: Producer, split: ；;, length: 15, marc: 100$a, ead: did/origination/persname}
          生產時間:
            en: Date produced
            also: 生產日期
            calendars: *calendars
            fields:
              西曆: {zh: 生產時間（西曆）, en: Western calendar, type: date, length: 10, marc: 245$f, ead: "did/unitdate[@type=inclusive]"}
              日曆:
                zh: 生產時間（日曆）
                en: Japanese calendar
                whole: true
                marc: 245$f
                ead: "did/unitdate[@type=inclusive]"
                fields: &era_fields
                  年號: {en: Era, length: 10, codes: 年號, fixed: true, derive: "{../西曆|era 年號|match ^..}"}
                  年: {en: Year, length: 10, fixed: true, derive: "{../西曆|era 年號|match ^..(.+)年}"}
                  月: {en: Month, length: 10, fixed: true, derive: "{../西曆|era 年號|match 年(.+)月|pad 2}"}
                  日: {en: Day, length: 10, fixed: true, derive: "{../西曆|era 年號|match 月(.+)日|pad 2}"}
      出版資訊:
        en: Publication
        fields:
          出版者:
            en: Publisher
            length: 15
            marc: 260$b
            ead: did/origination/persname
            fields:
              團體: {en: Organisation, length: 15, marc: 260$b, ead: "did/origination[@label=出版者]/corpname"}
              個人: {en: Person, length: 15, marc: 260$b, ead: "did/origination[@label=出版者]/persname"}
          出版時間:
            en: Date published
            calendars: *calendars
            fields:
              西曆: {zh: 出版時間（西曆）, en: Western calendar, type: date, length: 10, marc: 260$c, ead: "did/unitdate[@type=inclusive]"}
              日曆: {zh: 出版時間（日曆）, en: Japanese calendar, whole: true, marc: 260$c, ead: "did/unitdate[@type=inclusive]", fields: *era_fields}
      內容資訊: *names
      語文: *language
      影像資訊:
        en: Images
        fields:
          附件影像掃描號: {en: Scan number, also: 掃描號, repeats: true, pattern: '\d{3}-?\d{7}-?[0-9A-Z]{3}-?\d{4}(-?\d{3})?( ?M)?', note: 寫法同附件號，可不加 M, marc: 856$f, ead: dao/daodesc}
          儲存資訊:
            en: Storage
            repeats: true
            fields:
              儲存媒體: {en: Storage medium, length: 20, marc: 530$a, ead: dao/daodesc}
              檔案格式: {en: File format, length: 20, marc: 530$a, ead: dao/daodesc}
              媒體份數: *copies
              媒體編號: *medium_number
              典藏位置: {en: Location of the images, length: 20, marc: 530$a, ead: dao/daodesc}
              影像使用限制: {en: Use of the images, required: always, length: 20, codes: 影像使用限制, derive: "{../影像使用限制}", marc: 530$c, ead: dao/daodesc}
          影像使用限制: *image_use
      版本: {en: Edition, shown_if: 版本, length: 2, codes: 版本, marc: 250$a, ead: did/note}
      保存狀況: *condition
      裱褙狀況: *mounting
      附件使用限制: {en: Use of the attachment, required: true, length: 5, codes: 使用限制, default: 不開放, marc: 540$a, ead: userestrict}
      編目資訊: *cataloguing
      備註: *notes
    dates:
      - each: 生產資訊/生產時間
        first: &either_date ["{西曆|best_date}", {each: 日曆, as: *japanese_date, then: best_date}, ["{西曆}", "{.[!*]}"]]
      - {each: 出版資訊/出版時間, first: *either_date}
    images:
      file: 影像資訊/附件影像掃描號
      numbered: true
      view_if: {"**/影像使用限制[.]": *online}
      download_if: {"**/影像使用限制[.]": 開放}
    common:
      title: "{檔案附屬層級/附件名}"
      creator: "{生產資訊/生產者}"
      subject.classification: ["{附件分類層級/第一層級}", "{附件分類層級/第二層級}", "{附件分類層級/第三層級}", "{附件分類層級/第四層級}"]
      subject.person: "{內容資訊/人名}"
      subject.corporate: "{內容資訊/機關}"
      subject.place: "{內容資訊/地名}"
      description: ["{內容描述}", "起始頁碼：{起始頁碼}", "{筆法或印刷法}", "{視角或投影法}"]
      description.edition: "{版本}"
      description.condition: ["{保存狀況}", "{裱褙狀況}"]
      description.note: "{備註/讀者事項}"
      publisher: ["{出版資訊/出版者[!團體,個人]}", "{出版資訊/出版者/團體}", "{出版資訊/出版者/個人}"]
      date.created: ["{生產資訊/生產時間/西曆}", {each: 生產資訊/生產時間/日曆, as: *japanese_date}]
      date.issued: ["{出版資訊/出版時間/西曆}", {each: 出版資訊/出版時間/日曆, as: *japanese_date}]
      type: {first: ["{附件分類層級/第一層級}", 檔案]}
      format.extent: {each: 尺寸, as: "[高 {高}][ 寬 {寬}]"}
      format.medium: "{紙張材質}"
      identifier: ["{檔案附屬層級/附件號}", "{典藏號}"]
      language: *language_code
      relation.has_format: ["{影像資訊/附件影像掃描號}", *storage, "影像使用限制：{影像資訊/影像使用限制}"]
      coverage.spatial: "{內容資訊/地名}"
      coverage: ["比例 {比例尺/比例}", "尺寸單位：{比例尺/尺寸單位}"]
      coverage.lat_long:
        - {each: 空間資訊/繪製空間, as: "[西 {西邊座標}][ 東 {東邊座標}][ 北 {北邊座標}][ 南 {南邊座標}]"}
        - {each: 空間資訊/地表高度, as: "[最高 {最高值}][ 最低 {最低值}]"}
      rights.access_rights: "附件使用限制：{附件使用限制}"
