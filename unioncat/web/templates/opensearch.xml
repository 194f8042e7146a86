<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ site_name[:16] }}</ShortName>
  <Description>{{ _("Search the catalogue") }}: {{ site_name }}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Image type="image/svg+xml">{{ base_url }}/static/seal.svg</Image>
  <Url type="text/html" template="{{ base_url }}/search?q={searchTerms}"/>
  <Url type="application/json" template="{{ base_url }}/api/v1/search?q={searchTerms}"/>
  <Url type="application/opensearchdescription+xml" rel="self" template="{{ base_url }}/opensearch.xml"/>
</OpenSearchDescription>
