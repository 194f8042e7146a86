title: {zh: MODS 書目紀錄, en: MODS}
description:
  zh: 美國國會圖書館的 Metadata Object Description Schema 第 3 版。
  en: The Library of Congress's Metadata Object Description Schema, version 3.
prefix: mods
staff:
  - "**[@shareable=no]"
  - "**/note[@type=admin,private,internal,staff,nonpublic,price,cataloger,cataloguer]"
  - "**/recordInfo/recordOrigin,recordInfoNote"
shared:
  title: &title "[{nonSort} ]{title}[: {subTitle}][. {partNumber}][. {partName}]"
  name: &name
    first:
      - "{namePart[!@type]|join ' '|trim ' ,'}"
      - "{namePart[@type=family]}[, {namePart[@type=given]|join ' '}]"
      - "{displayForm}"
      - "{namePart[!@type=date]|join ' '}"
  creator: &creator >-
    role/roleTerm[.=cre,aut,art,pht,cmp,ctg,org,creator,Creator,author,Author,artist,Artist,photographer,Photographer,composer,Composer,cartographer,Cartographer,originator,作者,著者]
  related: &related
    first: [{each: titleInfo, as: *title}, "{identifier}", "{location/url}", "{@href}"]
  created: &created
    each: originInfo
    first:
      - "{dateCreated[@point=start]|first} ~ {dateCreated[@point=end]|first|replace 9999 ''}"
      - "{dateCreated[!@point=end]}"
  issued: &issued
    each: originInfo
    first:
      - "{dateIssued[@point=start]|first} ~ {dateIssued[@point=end]|first|replace 9999 ''}"
      - "{dateIssued[!@point=end]}"
match: mods
id: {first: ["{recordInfo/recordIdentifier|first}", "{identifier[!@invalid]|first}", "{location/url|first}", "{.|digest}"]}
common:
  title: {first: [{each: "titleInfo[!@type]", as: *title}, {each: titleInfo, as: *title}]}
  title.alternative: {each: "titleInfo[@type=alternative,abbreviated,uniform]", as: *title}
  title.translated: {each: "titleInfo[@type=translated]", as: *title}
  creator:
    - {each: "name[@usage=primary]", as: *name}
    - {each: name, when: *creator, as: *name}
    - {each: "name[!role]", as: *name}
  contributor: {each: "name[role][!@usage=primary]", unless: *creator, as: *name}
  subject: ["{subject/topic,occupation}", {each: subject/titleInfo, as: *title}]
  subject.person: {each: "subject/name[!@type=corporate,conference]", as: *name}
  subject.corporate: {each: "subject/name[@type=corporate,conference]", as: *name}
  subject.classification: "{classification}"
  description.abstract: "{abstract}"
  description.table_of_contents: "{tableOfContents}"
  description.note: ["{note[!@type=ownership,acquisition]}", "{physicalDescription/note}", "{targetAudience}"]
  description.provenance: "{note[@type=ownership]}"
  description.acquisition: "{note[@type=acquisition]}"
  description.edition: "{originInfo/edition}"
  publisher: ["{originInfo/publisher|trim ' ,;:'}", {each: originInfo/agent, as: *name}]
  publisher.place: "{originInfo/place/placeTerm[!@type=code]|trim ' ,;:'}"
  date: "{originInfo/dateOther,displayDate}"
  date.created: *created
  date.issued: *issued
  date.modified: "{originInfo/dateModified}"
  date.valid: "{originInfo/dateValid}"
  date.copyrighted: "{originInfo/copyrightDate}"
  type: "{typeOfResource}"
  type.genre: ["{genre|trim .}", "{subject/genre|trim .}"]
  format: "{physicalDescription/form}"
  format.extent: "{physicalDescription/extent}"
  format.digital: "{physicalDescription/internetMediaType}"
  identifier: "{identifier[!@invalid]}"
  identifier.inventory_number: "{location/**/shelfLocator}"
  source: {each: "relatedItem[@type=original]", as: *related}
  language: {each: language, first: ["{languageTerm[@type=code]}", "{languageTerm}"], then: "replace ^und$ ''"}
  relation: {each: "relatedItem[!@type]", as: *related}
  relation.is_part_of: {each: "relatedItem[@type=host,series]", as: *related}
  relation.has_part: {each: "relatedItem[@type=constituent]", as: *related}
  relation.references: {each: "relatedItem[@type=references,reviewOf]", as: *related}
  relation.is_referenced_by: {each: "relatedItem[@type=isReferencedBy]", as: *related}
  relation.has_version: {each: "relatedItem[@type=otherVersion]", as: *related}
  relation.has_format: {each: "relatedItem[@type=otherFormat]", as: *related}
  relation.replaces: {each: "relatedItem[@type=preceding]", as: *related}
  relation.is_replaced_by: {each: "relatedItem[@type=succeeding]", as: *related}
  coverage.spatial: ["{subject/geographic}", "{subject/hierarchicalGeographic/*}"]
  coverage.temporal: "{subject/temporal}"
  rights: "{accessCondition[!@type^=restriction]}"
  rights.access_rights: "{accessCondition[@type^=restriction]}"
  rights.repository: "{location/physicalLocation[!@type=container]}"
  rights.metadata_provider: "{recordInfo/recordContentSource}"
dates: {first: [[*created, *issued], "{originInfo/copyrightDate,dateOther}"]}
link:
  - "{location/url[@usage^=primary]}"
  - "{location/url[@access=object in context]}"
  - "{location/url[!@access=preview]}"
  - "{identifier[!@invalid]}"
thumbnail: "{location/url[@access=preview]}"
