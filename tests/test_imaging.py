"""Every kind of file that a scanner or a camera gives becomes a plain JPEG that looks right."""

import io
import struct
import zlib

import pytest
from PIL import ExifTags, Image, ImageCms, PngImagePlugin

from unioncat.errors import UsageError
from unioncat.image import scaled
from unioncat.imaging import make_copies

RED, WHITE = (200, 30, 30), (255, 255, 255)


def saved(image, format, **options):
    image.save(content := io.BytesIO(), format, **options)
    return content.getvalue()


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)  # so that it is put back

    def make(content):
        (tmp_path / "sent.jpg").write_bytes(content)
        measures = make_copies(tmp_path / "sent.jpg", ["thumbnail", "full"], tmp_path, 1)
        return measures, Image.open(io.BytesIO((tmp_path / "full").read_bytes()))

    return make


def is_about(image, colour, at=(2, 2)):
    return all(abs(a - b) < 16 for a, b in zip(image.convert("RGB").getpixel(at), colour, strict=True))


@pytest.mark.parametrize("format", ["TIFF", "JPEG", "PNG", "BMP", "GIF", "WebP", "JPEG 2000"])
def test_a_format_is_known_by_its_content(copy, format):
    content = saved(Image.new("RGB", (40, 20), RED), format.replace(" ", ""))
    measures, made = copy(content)
    assert (measures.format, measures.width, measures.height, measures.size) == (format, 40, 20, len(content))
    assert made.format == "JPEG" and is_about(made, RED)


@pytest.mark.parametrize(
    ("mode", "colour", "format", "options", "seen"),
    [
        ("CMYK", (0, 255, 255, 0), "JPEG", {}, (255, 0, 0)),
        ("CMYK", (0, 255, 255, 0), "TIFF", {"icc_profile": b"damaged"}, (255, 0, 0)),
        ("I;16", 32768, "TIFF", {}, (128, 128, 128)),
        ("I;16B", 49152, "TIFF", {}, (191, 191, 191)),
        ("I;16", 32768, "PNG", {"transparency": 0}, (128, 128, 128)),
        ("I;16", 3072, "TIFF", {}, (191, 191, 191)),  # twelve bits
        ("F", 0.5, "TIFF", {}, (128, 128, 128)),
        ("1", 1, "TIFF", {"compression": "group4"}, WHITE),
        ("RGBA", (0, 0, 0, 0), "PNG", {}, WHITE),
        ("LA", (0, 0), "PNG", {}, WHITE),
        ("P", 0, "GIF", {"transparency": 0}, WHITE),
        ("RGB", RED, "PNG", {"transparency": RED}, WHITE),
        ("LAB", (255, 128, 128), "TIFF", {}, WHITE),
    ],
)
def test_colours_are_as_a_screen_should_show_them(copy, mode, colour, format, options, seen):
    assert is_about(copy(saved(Image.new(mode, (16, 16), colour), format, **options))[1], seen)


def test_a_colour_profile_is_applied(copy):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"....").replace(b"bXYZ", b"rXYZ").replace(b"....", b"bXYZ")
    made = copy(saved(Image.new("RGB", (16, 16), RED), "TIFF", icc_profile=swapped))[1]
    assert is_about(made, RED[::-1]) and "icc_profile" not in made.info


@pytest.mark.parametrize("format", ["JPEG", "TIFF", "PNG", "WEBP"])
def test_a_copy_is_the_right_way_up_and_has_only_pixels(copy, tmp_path, format):
    image, exif, text = Image.new("RGB", (64, 32), WHITE), Image.Exif(), PngImagePlugin.PngInfo()
    image.paste(RED, (0, 0, 32, 32))
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = 6, "secret camera"
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSMapDatum] = "secret place"
    text.add_text("comment", "secret")
    content = saved(image, format, exif=exif.tobytes(), xmp=b"<secret/>", comment=b"secret", pnginfo=text)
    measures, made = copy(content)
    assert (measures.width, measures.height) == made.size == (32, 64)
    assert is_about(made, RED, (30, 2)) and is_about(made, WHITE, (2, 60))
    assert b"secret" in content and [marker for marker, _ in made.applist] == ["APP0"]
    assert not any(b"secret" in (tmp_path / size).read_bytes() for size in ("full", "thumbnail"))


def test_the_resolution_is_only_what_the_file_states(copy):
    image, exif = Image.new("L", (8, 8)), Image.Exif()
    exif[ExifTags.Base.Make] = "a camera"
    for format in ("TIFF", "JPEG", "PNG", "BMP"):
        assert copy(saved(image, format, dpi=(600, 600)))[0].dpi == 600
    for format, options in [("TIFF", {}), ("JPEG", {}), ("JPEG", {"exif": exif}), ("PNG", {}), ("GIF", {})]:
        assert copy(saved(image, format, **options))[0].dpi is None
    assert copy(saved(image, "TIFF", resolution=118.11, resolution_unit=3))[0].dpi == 300


def test_the_first_page_is_shown_and_the_pages_are_counted(copy):
    more = [Image.new("1", (9, 9)), Image.new("L", (5, 5))]
    measures, made = copy(saved(Image.new("RGB", (20, 10), RED), "TIFF", save_all=True, append_images=more))
    assert (measures.pages, made.size) == (3, (20, 10)) and is_about(made, RED)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "BMP", "GIF", "WEBP", "JPEG2000"])
def test_a_file_that_was_cut_short_is_refused(copy, format):
    content = saved(Image.effect_mandelbrot((120, 120), (-2, -1, 1, 1), 50), format)
    with pytest.raises(UsageError, match=r"damaged|cannot be read"):
        copy(content[: len(content) * 2 // 3])


def test_what_is_not_a_picture_of_pixels_is_refused(copy):
    other = [saved(Image.new("L", (8, 8)), format) for format in ("EPS", "PDF", "ICO")]
    for content in (b"", b'<svg xmlns="http://www.w3.org/2000/svg"/>', *other):
        with pytest.raises(UsageError, match="cannot be read as"):
            copy(content)


def test_too_many_pixels_are_refused_before_they_are_decoded(copy):
    small, header = saved(Image.new("1", (8, 8)), "PNG"), b"IHDR" + struct.pack(">II5B", 90_000, 80_000, 1, 0, 0, 0, 0)
    with pytest.raises(UsageError, match="90,000 × 80,000 pixels, and the limit is 1,000,000"):
        copy(small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:])


def test_a_long_scroll_keeps_its_height_and_a_small_image_is_not_enlarged():
    assert scaled(30_000, 1500, "large") == (16_000, 800)
    assert scaled(100_000, 1, "thumbnail") == (400, 1)
    assert scaled(30, 20, "screen") == (30, 20)
