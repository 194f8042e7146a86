"""Measuring an image file and making copies of it. Call this in a process with limits: the file is anyone's."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from PIL import ExifTags, Image, ImageCms, ImageOps, TiffImagePlugin, UnidentifiedImageError

from unioncat.errors import UsageError
from unioncat.image import Measures, Size, scaled
from unioncat.messages import Message

_FORMATS = ("TIFF", "JPEG", "PNG", "BMP", "GIF", "WEBP", "JPEG2000")
_NAMES = {"MPO": "JPEG", "WEBP": "WebP", "JPEG2000": "JPEG 2000"}  # a camera's MPO is a JPEG with a preview
_DEEP = ("I", "F", "I;16", "I;16L", "I;16B", "I;16N")
_MOST_PAGES = 10_000
_DOTS_AN_INCH = {2: 1, 3: 2.54}  # by TIFF's code for the unit


def make_copies(original: Path, sizes: Sequence[Size], folder: Path, megapixels: int) -> Measures:
    """Write the first page into the folder as a JPEG of each size, named after it, and return the file's measures.

    The copies have the pixels and nothing else. Raise `UsageError` unless the file is a whole image within the limit.
    """
    Image.MAX_IMAGE_PIXELS = None  # ours is checked below, before anything is decoded
    warnings.simplefilter("ignore")  # of faulty metadata, which is not used
    try:
        with original.open("rb") as file:  # given a name, Pillow would map the file into memory
            opened = Image.open(file, formats=_FORMATS)
            _check_size(opened, megapixels)
            format, dpi, pages = str(opened.format), _dpi(opened), _pages(opened)
            opened.load()
            with suppress(ValueError, TypeError, SyntaxError, OSError):
                ImageOps.exif_transpose(opened, in_place=True)
            image = _for_screens(opened)
            del opened
    except UnidentifiedImageError:
        raise UsageError(
            Message("the file cannot be read as a TIFF, JPEG, PNG, BMP, GIF, WebP or JPEG 2000 image")
        ) from None
    except (OSError, ValueError, SyntaxError, EOFError, IndexError, KeyError, TypeError, OverflowError):
        raise UsageError(Message("the image is damaged or incomplete; copy or scan it again")) from None
    measures = Measures(_NAMES.get(format, format), *image.size, dpi, pages, original.stat().st_size)
    # Each is made from the next larger one.
    for wanted, size in sorted(((scaled(*image.size, size), size) for size in sizes), reverse=True):
        if wanted != image.size:
            image = image.resize(wanted, Image.Resampling.LANCZOS, reducing_gap=3)
        image.info = {}
        image.save(folder / size, "JPEG", quality=92 if size == "full" else 85)
    return measures


def _check_size(image: Image.Image, megapixels: int) -> None:
    if image.width * image.height > megapixels * 1_000_000:
        raise UsageError(
            Message(
                "the image has {width:,} × {height:,} pixels, and the limit is {limit:,} pixels in all",
                width=image.width,
                height=image.height,
                limit=megapixels * 1_000_000,
            )
        )


def _dpi(image: Image.Image) -> int | None:
    """Return the resolution that the file states. Where it states none, Pillow makes one up for TIFF and JPEG."""
    with suppress(ValueError, TypeError, KeyError, ZeroDivisionError, SyntaxError):
        if image.format == "TIFF" or (image.format in ("JPEG", "MPO") and image.info.get("jfif_unit") not in (1, 2)):
            tags = image.getexif()
            dots = float(tags[ExifTags.Base.XResolution]) * _DOTS_AN_INCH[tags.get(ExifTags.Base.ResolutionUnit, 2)]
        else:
            dots = float(image.info["dpi"][0])
        return round(dots) if math.isfinite(dots) and 1 < dots < 100_000 else None
    return None


def _pages(image: Image.Image) -> int:
    """Count a TIFF's pages, less the reduced copies that it holds for zooming. Any other file counts as one."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile):
        return 1
    pages = 1
    with suppress(EOFError, SyntaxError, ValueError, TypeError, OSError):  # a later page may be of any kind
        for number in range(1, _MOST_PAGES):
            image.seek(number)
            pages += not image.tag_v2.get(ExifTags.Base.NewSubfileType, 0) & 1
    image.seek(0)
    return pages


def _for_screens(image: Image.Image) -> Image.Image:
    """Return the image in 8-bit grey or sRGB, with white behind whatever is transparent."""
    profile = image.info.get("icc_profile")
    if image.mode in _DEEP:
        image = _in_eight_bits(image)
    if image.has_transparency_data:
        is_grey = image.mode in ("1", "L", "LA", "La")
        if image.mode not in ("LA", "RGBA"):
            image = image.convert("LA" if is_grey else "RGBA")
        paper = Image.new(image.mode[:-1], image.size, "white")
        paper.paste(image, mask=image)
        image = paper
    if image.mode not in ("L", "RGB", "CMYK", "LAB"):
        image = image.convert("L" if image.mode == "1" else "RGB")
    if profile:
        with suppress(ImageCms.PyCMSError, OSError, ValueError, TypeError):  # it is damaged, or for other colours
            own, srgb = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
            return ImageCms.profileToProfile(image, own, srgb, outputMode="RGB", inPlace=image.mode == "RGB") or image
    return image if image.mode in ("L", "RGB") else image.convert("RGB")


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Scale deep grey down, since converting it would turn all but the darkest tones white."""
    tags: Any = getattr(image, "tag_v2", {})
    is_inverted = tags.get(ExifTags.Base.PhotometricInterpretation) == 0
    image = image if image.mode in ("I", "F") else image.convert("I")
    extremes: Any = image.getextrema()
    # Scanners keep 10, 12 or 14 bits in 16, and a fraction of white in a float.
    depths = (1, 8, 16) if image.mode == "F" else (8, 10, 12, 14, 16, 31)
    white = next((2**bits - 1 for bits in depths if extremes[1] < 2**bits), extremes[1])
    grey = image.point(lambda value: value * (255 / white)).convert("L")
    grey.info = {}
    return ImageOps.invert(grey) if is_inverted else grey
