"""The common fields: Dublin Core, with the refinements of DCMI, MICI-DC and the anthropology common fields v3.2."""

from unioncat.profile import Label

_TABLE = """
title 題名 Title
title.subtitle 副題名 Subtitle
title.alternative 其他題名 Alternative title
title.series 所屬層級題名 Series title
title.translated 翻譯題名 Translated title
creator 創作者 Creator
creator.person 相關人物 People
creator.corporate 團體作者 Corporate creator
subject 主題 Subject
subject.ethnic_group 相關族群 Ethnic group
subject.person 人名 Person
subject.corporate 機關團體 Organisation
subject.place 地名 Place name
subject.keyword 關鍵詞 Keyword
subject.classification 分類 Classification
subject.situation 使用場合 Occasion of use
subject.function 功能 Function
subject.technique 技術 Technique
subject.style 風格派別 Style or movement
description 描述 Description
description.abstract 摘要 Abstract
description.table_of_contents 目次 Table of contents
description.seal 印記 Seal
description.note 附註 Note
description.provenance 典藏沿革 Provenance
description.acquisition 入藏 Acquisition
description.condition 保存狀況 Condition
description.edition 版本 Edition
description.physical 稽核項 Physical description
description.place 製作地點 Place of making
description.site 採集或遺址資訊 Collection or site information
description.inscription 銘刻題識 Inscription
description.decoration 紋飾 Decoration
description.transcription 釋文 Transcription
description.mount 裝潢 Mount
description.exhibition 展覽 Exhibition
description.grade 評等 Grade
publisher 出版者 Publisher
publisher.place 出版地 Place of publication
contributor 貢獻者 Contributor
contributor.corporate 團體貢獻者 Corporate contributor
date 日期 Date
date.created 創作日期 Date created
date.issued 出版日期 Date issued
date.chinese 中曆 Date (Chinese calendar)
date.western 西曆 Date (Western calendar)
date.acquired 入藏日期 Date acquired
date.available 公開日期 Date available
date.catalogued 編目日期 Date catalogued
date.modified 修改日期 Date modified
date.valid 有效日期 Date valid
date.accepted 接受日期 Date accepted
date.copyrighted 版權日期 Date copyrighted
date.submitted 提交日期 Date submitted
type 類型 Type
type.genre 體裁 Genre
type.aggregation_level 藏品層次 Aggregation level
type.original_surrogate 原件與否 Original or surrogate
type.cultural_natural 文化或自然 Cultural or natural
format 格式 Format
format.extent 數量 Extent
format.medium 材質 Medium
format.vessel_body 胎質 Vessel body
format.dimensions 尺寸 Dimensions
format.digital 數位檔案格式 File format
identifier 識別碼 Identifier
identifier.inventory_number 登錄號 Inventory number
identifier.entry_number 原始編號 Entry number
identifier.call_number 排架號 Call number
identifier.uri 一致性資源識別號 URI
identifier.urn 一致性資源識別碼 URN
identifier.bibliographic_citation 引用格式 Bibliographic citation
source 來源 Source
language 語文 Language
language.cataloguing 編目語文 Language of cataloguing
relation 關聯 Relation
relation.publication 相關文獻 Related publication
relation.is_part_of 所屬 Is part of
relation.has_part 包含 Has part
relation.references 參見 References
relation.citation 引用出處 Cited source
relation.is_referenced_by 著錄於 Is referenced by
relation.is_version_of 原版本 Is version of
relation.has_version 其他版本 Has version
relation.is_format_of 原形式 Is format of
relation.has_format 其他形式 Has format
relation.replaces 取代 Replaces
relation.is_replaced_by 被取代 Is replaced by
relation.requires 需要 Requires
relation.is_required_by 被需要 Is required by
relation.conforms_to 依循標準 Conforms to
coverage 範圍 Coverage
coverage.spatial 相關地點 Place
coverage.temporal 時間範圍 Period
coverage.administrative_unit 行政隸屬 Administrative unit
coverage.scope 涵蓋範圍等級 Scope of coverage
coverage.lat_long 經緯度 Latitude and longitude
rights 權利 Rights
rights.holder 著作財產權人 Copyright holder
rights.repository 典藏單位 Repository
rights.country 收藏國家 Country of the repository
rights.metadata_provider 後設資料提供單位 Metadata provider
rights.access_rights 使用限制 Access rights
rights.license 授權條款 Licence
"""

COMMON_FIELDS = {name: Label(zh, en) for name, zh, en in (row.split(" ", 2) for row in _TABLE.strip().split("\n"))}
