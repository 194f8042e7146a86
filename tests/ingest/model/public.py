"""What a reader and a downstream harvester can see of the model's catalogue."""

import re
from dataclasses import replace

from unioncat.catalogue import listing, reading
from unioncat.provider.oai import Provider


def list_records(catalogue, since):
    asked = [("verb", "ListRecords"), ("metadataPrefix", "marc21"), *([("from", since)] if since else [])]
    page = Provider(catalogue).respond(asked, "http://ours").decode()
    undated = re.sub(r'<datestamp>.*?</datestamp>|<controlfield tag="00[58]">.*?<|<about>.*?</about>', "", page)
    found = re.findall(r"<record>(<header[^>]*><identifier>(.*?)<.*?)(?=<record><header|</ListRecords>)", undated)
    return re.search("<responseDate>(.*?)<", page)[1], {id: record for record, id in found}


def listed(catalogue):
    return listing.page(catalogue, listing.Window(), 10_000)


def records(catalogue):
    return {record.id: replace(record, datestamp=None) for record in reading.every(catalogue)}


def units_by_address(catalogue):
    return {id: int(each.title.split()[0]) for id, each in records(catalogue).items() if each.level != "series"}


def view(catalogue):
    found = records(catalogue)
    assert len({each.title for each in found.values()}) == len(found), "a record is doubled"
    assert {each.parent for each in found.values()} <= {None, *found}, "a public record names a hidden one"
    return {
        each.title: (
            each.fields.get("subject", []),
            found[each.parent].title if each.parent and each.level != "series" else None,
        )
        for each in found.values()
    }
