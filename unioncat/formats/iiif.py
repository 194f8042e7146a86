"""A record's public images as a manifest of the IIIF Presentation API 3.0."""

from __future__ import annotations

import re
from typing import Any

from unioncat.common_fields import COMMON_FIELDS
from unioncat.formats.format import Context
from unioncat.formats.inheritance import inherited
from unioncat.image import PublicImage, Size, cover, image_path, manifest_path, scaled
from unioncat.messages import Message
from unioncat.profile import Label
from unioncat.record import Record

CONTEXT = "http://iiif.io/api/presentation/3/context.json"
MEDIA_TYPE = f'application/ld+json;profile="{CONTEXT}"'

Json = dict[str, Any]

# `rights` takes only these two families of address, and only with http.
_LICENCE = re.compile(
    r"https?://(?:www\.)?(creativecommons\.org/(?:licenses|publicdomain)/[a-z+-]+/\d\.\d(?:/[a-z]{2,3}(?![\w.]))?"
    r"|rightsstatements\.org/(?:vocab|page)/[A-Za-z-]+/\d\.\d)"
)


def manifest(record: Record, context: Context, collection: Label) -> Json:
    """Return the manifest of a record that has images. `collection` is the title of its source."""
    base, page = context.base_url, context.record_url(record.id)
    fields = record.fields | {name: each.values for name, each in inherited(record, context.ancestors(record)).items()}
    rights = [value for name, values in fields.items() if name.partition(".")[0] == "rights" for value in values]
    holder = _values(held[:1]) if (held := fields.get("rights.repository")) else _both(collection)
    title, home = _values([record.title]), f"{base}/collections/{record.source}"
    licences = {found[1].replace("/page/", "/vocab/") for text in rights for found in _LICENCE.finditer(text)}
    data = {
        "@context": CONTEXT,
        "id": base + manifest_path(record.id),
        "type": "Manifest",
        "label": title,
        "summary": _values(record.element("description")[:1]),
        "metadata": [
            {"label": _both(Label(COMMON_FIELDS[name].zh, COMMON_FIELDS[name].en)), "value": _values(values)}
            for name, values in fields.items()
            if name in COMMON_FIELDS and values
        ],
        "rights": f"http://{licences.pop()}/" if len(licences) == 1 else None,
        "requiredStatement": {
            "label": _said(Message("Rights and access")),
            "value": _values(list(dict.fromkeys(rights)))
            or _said(Message("The record states no rights. Ask the holder before you reuse the item.")),
        },
        "provider": [
            {"id": f"{home}#holder", "type": "Agent", "label": holder, "homepage": _page(home, _both(collection))}
        ],
        "homepage": _page(page, title),
        "thumbnail": [_image(cover(record.images), "thumbnail", base)],
        "items": [_canvas(image, number, base, record) for number, image in enumerate(record.images, 1)],
    }
    return {key: value for key, value in data.items() if value}


def _canvas(image: PublicImage, number: int, base: str, record: Record) -> Json:
    id = f"{base}{manifest_path(record.id)}/canvas/{image.id}"
    painting = {
        "id": f"{id}/painting",
        "type": "Annotation",
        "motivation": "painting",
        "body": _image(image, "large", base),
        "target": id,
    }
    canvas = {
        "id": id,
        "type": "Canvas",
        "label": _values([image.caption]) if image.caption else _said(Message("Image {number}", number=number)),
        "width": image.width,
        "height": image.height,
        "thumbnail": [_image(image, "thumbnail", base)],
        "items": [{"id": f"{id}/page", "type": "AnnotationPage", "items": [painting]}],
    }
    if image.download:
        label = _said(Message("Download at full size"))
        canvas["rendering"] = [
            {"id": base + image_path(image, "full"), "type": "Image", "format": "image/jpeg", "label": label}
        ]
    return canvas


def _image(image: PublicImage, size: Size, base: str) -> Json:
    width, height = scaled(image.width, image.height, size)
    address = base + image_path(image, size)
    return {"id": address, "type": "Image", "format": "image/jpeg", "width": width, "height": height}


def _page(address: str, label: Json) -> list[Json]:
    return [{"id": address, "type": "Text", "format": "text/html", "label": label}]


def _values(texts: list[str]) -> Json:
    """Return a partner's texts, whose language is not known. A viewer takes one that is within < and > for HTML."""
    return {"none": [f"\u200b{text}" if text.startswith("<") else text for text in texts]} if texts else {}


def _both(label: Label) -> Json:
    return {"zh-Hant": [label.zh], "en": [label.en]}


def _said(message: Message) -> Json:
    return _both(Label(message.in_language("zh-Hant"), message.in_language("en")))
