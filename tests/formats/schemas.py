"""The official XML Schemas, loaded offline."""

from lxml import etree

OAI = {
    "http://www.openarchives.org/OAI/2.0/": "http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd",
    "http://www.openarchives.org/OAI/2.0/provenance": "http://www.openarchives.org/OAI/2.0/provenance.xsd",
    "http://www.openarchives.org/OAI/2.0/oai-identifier": "http://www.openarchives.org/OAI/2.0/oai-identifier.xsd",
}
# DCMI leaves the container's namespace to an application schema, so here is one. Its content model is DCMI's.
QDC = """<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:dcterms="http://purl.org/dc/terms/"
    targetNamespace="{namespace}">
  <import namespace="http://purl.org/dc/terms/" schemaLocation="http://dublincore.org/schemas/xmls/qdc/dcterms.xsd"/>
  <element name="qualifieddc" type="dcterms:elementOrRefinementContainer"/>
</schema>"""
RECORDS = """<element name="records"><complexType><sequence>
  <any namespace="##other" minOccurs="0" maxOccurs="unbounded"/>
</sequence></complexType></element>"""


class _Offline(etree.Resolver):
    def __init__(self, folder, form):
        self.form = form
        entries = etree.parse(folder / "catalog.xml").iter("{*}uri")
        self.files = {entry.get("name"): str(folder / entry.get("uri")) for entry in entries}

    def resolve(self, url, public_id, context):
        if self.form.name == "qdc" and url == self.form.schema:
            return self.resolve_string(QDC.format(namespace=self.form.namespace), context)
        return self.resolve_filename(self.files[url], context) if url in self.files else None


class Schemas:
    def __init__(self, folder):
        self.folder, self.loaded = folder, {}

    def check(self, form, document):
        """Hold a record, a whole export or an OAI-PMH response to the format's schema, and give its root."""
        if form.name not in self.loaded:
            parser = etree.XMLParser(no_network=True)
            parser.resolvers.add(_Offline(self.folder, form))
            imports = "".join(
                f'<import namespace="{namespace}" schemaLocation="{location}"/>'
                for namespace, location in {form.namespace: form.schema, **OAI}.items()
            )
            text = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}{RECORDS}</schema>'
            self.loaded[form.name] = etree.XMLSchema(etree.fromstring(text, parser))
        root = etree.fromstring(document)
        self.loaded[form.name].assertValid(root)
        return root
