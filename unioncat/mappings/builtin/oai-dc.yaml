title: {zh: 都柏林核心集, en: Simple Dublin Core}
description:
  zh: 每個 OAI-PMH 端點都提供的十五個元素。
  en: The fifteen elements that every OAI-PMH endpoint offers.
prefix: oai_dc
id: {first: ["{identifier|first}", "{.|digest}"]}
common:
  title: "{title}"
  creator: "{creator}"
  subject: "{subject}"
  description: "{description}"
  publisher: "{publisher}"
  contributor: "{contributor}"
  date: "{date}"
  type: "{type}"
  format: "{format}"
  identifier: "{identifier}"
  source: "{source}"
  language: "{language}"
  relation: "{relation}"
  coverage: "{coverage}"
  rights: "{rights}"
link: "{identifier}"
