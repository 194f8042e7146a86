import io

import pymarc

from unioncat import formats
from unioncat.catalogue import reading
from unioncat.profile import Label, Profile
from unioncat.record import Record

BASE = "https://catalogue.example.org"
SCHEMA_FORMATS = ["oai_dc", "qdc", "marc21", "ead", "cdwalite"]


def export(catalogue, form, name=None):
    names = [name] if name else [source.name for source in catalogue.sources()]
    return b"".join(formats.get(form).stream(names, reading.every(catalogue, name), reading.context(catalogue, BASE)))


def written(catalogue, form, name, source_id):
    record = next(record for record in reading.every(catalogue, name) if record.source_id == source_id)
    return formats.get(form).record(record, reading.context(catalogue, BASE))


def make(key="1", fields=None, **more):
    return Record(f"s.{key}", "s", key, fields={"title": ["潮汐表"]} | (fields or {}), **more)


def context(records=(), profile=None, links=()):
    by_id = {record.id: record for record in records}

    def ancestors(record):
        return [*ancestors(by_id[record.parent]), by_id[record.parent]] if record.parent in by_id else []

    return formats.Context(
        BASE,
        profile=lambda name: profile or Profile(Label("", "")),
        title=lambda name: "港務博物館",
        ancestors=ancestors,
        children=lambda name, parent: (record for record in records if record.parent == parent),
        authorities=lambda record: list(links),
    )


def marc(document):
    return pymarc.parse_xml_to_array(io.BytesIO(document))[0]


def subfields(record, target):
    tag, code = target.split("$")
    return [text for field in record.get_fields(tag) for text in field.get_subfields(code)]


def texts(root, path):
    """XPath, with `e:` for the root's namespace."""
    found = root.xpath(path, namespaces={"e": root.nsmap[None]} if None in root.nsmap else root.nsmap)
    return [each if isinstance(each, str) else "".join(each.itertext()) for each in found]
