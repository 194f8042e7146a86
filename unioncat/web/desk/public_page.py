"""A previewed record as the public would see it, drawn by the public page's own template."""

from __future__ import annotations

from fastapi import Request

from unioncat.catalogue.labels import labels_of
from unioncat.catalogue.reading import as_collection
from unioncat.profile import Profile
from unioncat.record import Record
from unioncat.web import description
from unioncat.web.language import language_of
from unioncat.web.pages import render


def public_page(request: Request, record: Record, profile: Profile, title: str) -> str:
    """Return the page as a whole HTML document, without the parts that need the record to be in the catalogue."""
    rows = description.page_rows(record, profile, language_of(request), {})
    collection = as_collection(record.source, title, labels_of(profile))
    shown = render(request, "desk/public-page.html", record=record, collection=collection, names=[], **rows)
    return bytes(shown.body).decode()
