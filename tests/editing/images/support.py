"""Mappings with images, and pictures to upload."""

import io
from contextlib import contextmanager

import pytest
from PIL import Image

from unioncat import isolation

ALBUMS = """
title: {zh: 港務相簿, en: Harbour albums}
levels:
  album:
    id: "{no}"
    public_if: {state: open}
    fields: {no: {}, title: {}, state: {}, terms: {}}
    common: {title: "{title}", rights: "{terms}"}
    images: members
  leaf:
    id: "{no}"
    parent: "{album}"
    follows_parent: true
    fields:
      no: {}
      album: {}
      title: {}
      use: {}
      master: {repeats: true, rank: N, fields: {file: {}, grade: {}}}
      print:
        repeats: true
        public_if: {checked: "yes"}
        fields: {file: {}, checked: {}, note: {}, place: {}, choice: {}, size: {}, kind: {codes: [TIF, JPG, 其他]}}
    common: {title: "{title}"}
    images:
      - {file: master/file, view_if: {grade: web, ../use: [view, copy]}, download_if: {../use: copy}}
      - {file: print/file, view_if: always, caption: note, order: place, priority: choice,
         fills: {pixels: size, format: kind}}
  ledger:
    id: "{no}"
    fields: {no: {}, title: {}, first: {}, last: {}}
    common: {title: "{title}"}
    images: {file: first, last: last, number: "{no}{first|pad 4}", view_if: always}
"""
TEN_LINES = 'id: "{no}"\ncommon: {title: "{title}", description: "{*}"}\n'


def picture(colour="red", size=(60, 40), format="PNG", **options):
    Image.new("RGB", size, colour).save(content := io.BytesIO(), format, **options)
    return content.getvalue()


def colour_of(content):
    red, green, blue = Image.open(io.BytesIO(content)).convert("RGB").getpixel((1, 1))
    return max([(red, "red"), (green, "green"), (blue, "blue")])[1]


@contextmanager
def decoding_here():
    """Spare each upload the start of a process, where that is not what is tested."""
    call = isolation.call

    def here(function, arguments, limits):
        return function(*arguments) if function.__name__ == "make_copies" else call(function, arguments, limits)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(isolation, "call", here)
        patch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)
        yield
