title: {zh: 都柏林核心集（含修飾語）, en: Qualified Dublin Core}
description:
  zh: DCMI 的元素與修飾語，如 CONTENTdm、DSpace 所提供。
  en: The DCMI elements and their refinements, as CONTENTdm and DSpace offer them.
prefix: oai_qdc
id: {first: ["{identifier[@type=dcterms:URI]|last}", "{identifier|first}", "{.|digest}"]}
common:
  title: {first: ["{title}", "{alternative|first}"]}
  title.alternative: "{alternative}"
  # Several terms often share one element, between semicolons.
  creator: "{creator|split ;；}"
  subject: "{subject|split ;；}"
  description: "{description}"
  description.abstract: "{abstract}"
  description.table_of_contents: "{tableOfContents}"
  description.provenance: "{provenance}"
  description.acquisition: "{accrualMethod,accrualPeriodicity,accrualPolicy}"
  description.note: "{audience,educationLevel,mediator,instructionalMethod}"
  publisher: "{publisher}"
  contributor: "{contributor|split ;；}"
  date: "{date[!@type=dcterms:Period]|trim '; '}"
  date.created: "{created[!@type=dcterms:Period]|trim '; '}"
  date.issued: "{issued[!@type=dcterms:Period]|trim '; '}"
  date.available: "{available}"
  date.modified: "{modified}"
  date.valid: "{valid}"
  date.accepted: "{dateAccepted}"
  date.copyrighted: "{dateCopyrighted}"
  date.submitted: "{dateSubmitted}"
  type: "{type|split ;；}"
  format: "{format}"
  format.extent: "{extent}"
  format.medium: "{medium}"
  identifier: "{identifier}"
  identifier.bibliographic_citation: "{bibliographicCitation}"
  source: "{source}"
  language: "{language|split ;；}"
  relation: "{relation}"
  relation.is_part_of: "{isPartOf}"
  relation.has_part: "{hasPart}"
  relation.references: "{references}"
  relation.is_referenced_by: "{isReferencedBy}"
  relation.is_version_of: "{isVersionOf}"
  relation.has_version: "{hasVersion}"
  relation.is_format_of: "{isFormatOf}"
  relation.has_format: "{hasFormat}"
  relation.replaces: "{replaces}"
  relation.is_replaced_by: "{isReplacedBy}"
  relation.requires: "{requires}"
  relation.is_required_by: "{isRequiredBy}"
  relation.conforms_to: "{conformsTo}"
  coverage: "{coverage}"
  coverage.spatial: "{spatial|split ;；}"
  coverage.temporal: "{temporal}"
  rights: "{rights}"
  rights.holder: "{rightsHolder}"
  rights.access_rights: "{accessRights}"
  rights.license: "{license}"
dates:
  first:
    - - each: date,created,issued[@type=dcterms:Period]
        as: "[{.|match 'start=([^;]+)'}]/[{.|match 'end=([^;]+)'}]"
        # A year before 1 is read only in ISO 8601's own interval, so that is how it is passed on.
        then: >-
          replace '^(-[^/]+)$' '\1/\1' | replace '^(\d.*)/\1$' '\1' | replace '^(\d[^/]*|)/' '\1 ~ '
      - "{date,created,issued[@type=dcterms:W3CDTF]}"
    - "{date,created,issued|split ;}"
link: "{identifier}"
