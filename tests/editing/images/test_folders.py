"""Many images at once, for any source; and images in backups, harvests and removals."""

import shutil
import zipfile

import pytest

from tests.editing.images.support import ALBUMS, colour_of, decoding_here, picture
from tests.support import cli, harvest, remap
from unioncat import mappings
from unioncat.account import OPERATOR
from unioncat.catalogue import Catalogue, backup, reading, sources
from unioncat.catalogue.images import copies
from unioncat.catalogue.images.reading import for_public
from unioncat.editing.image_export import export_folder
from unioncat.editing.image_folders import attach_folder
from unioncat.errors import UnioncatError
from unioncat.ingest import dry_run
from unioncat.manage import source_actions
from unioncat.native import Native
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source

CARDS = 'id: "{no}"\ncommon: {title: "{title}"}\nimages: {file: scan, view_if: {use: open}}\n'
ROWS = "no,title,scan,use\n1,甲,正面.PNG,open\n2,乙,b,open\n3,丙,c.png,open\n4,丁,c.png,\n5,戊,d,open\n6,己,e,open\n"


@pytest.fixture(autouse=True)
def _quickly():
    with decoding_here():
        yield


def cards(catalogue, tmp_path):
    (tmp_path / "cards.csv").write_text(ROWS, "utf-8")
    source = sources.add(catalogue, Source("cards", str(tmp_path / "cards.csv")), MappingVersion("own.yaml", CARDS))
    harvest(catalogue, "cards")
    (folder := tmp_path / "scans" / "box").mkdir(parents=True)
    colours = {"正面.png": "red", "b.png": "blue", "c.png": "red", "d.png": "red", "d.jpg": "red", "z.png": "red"}
    for name, colour in colours.items():
        (folder / name).write_bytes(picture(colour))
    (folder / "e.png").write_bytes(picture()[:60])
    return catalogue.source(source.name), folder.parent


def shown(catalogue):
    found = {}
    for record in reading.every(catalogue):
        for image in record.images:
            with copies.open_copy(catalogue, for_public(catalogue, record.id, image.id, "large"), "large") as copy:
                found[record.source_id] = colour_of(copy.read())
    return found


def test_a_folder_goes_to_the_records_that_name_it_and_stays_through_harvests(either_catalogue, tmp_path):
    catalogue = either_catalogue
    source, folder = cards(catalogue, tmp_path)
    result = attach_folder(catalogue, OPERATOR, source, folder)
    assert shown(catalogue) == {"1": "red", "2": "blue"}
    assert (result.new, result.lacking, [file.name for file in result.unnamed]) == (3, 3, ["z.png"])
    reasons = {file.name: reason for file, reason in result.refused}
    assert "private in cards.4" in reasons["c.png"] and "2 files" in reasons["d.jpg"] and "damaged" in reasons["e.png"]

    seq = catalogue.database.clock().seq
    (folder / "box" / "b.png").write_bytes(picture("green"))
    again = attach_folder(catalogue, OPERATOR, source, folder, replace=True)
    assert (again.new, again.unchanged) == (0, 2) and "keeps it" in dict(again.refused)[folder / "box" / "b.png"]
    with dry_run.copy_of(catalogue, "cards") as copy:
        remap(copy, "cards")
        assert copy.database.clock().seq == seq
    remap(catalogue, "cards")
    assert catalogue.database.clock().seq == seq

    # The second update is unusable, and still restricts.
    changed = ROWS.replace("1,甲,", "1,甲甲,").replace("2,乙,b,open", "2,,b,closed")
    (tmp_path / "cards.csv").write_text(changed, "utf-8")
    harvest(catalogue, "cards")
    assert shown(catalogue) == {"1": "red"}
    remap(catalogue, "cards", MappingVersion("own.yaml", CARDS.replace("open", "free")))
    assert shown(catalogue) == {}


def test_a_backup_has_the_originals_and_removing_the_source_leaves_none(catalogue, tmp_path):
    source, folder = cards(catalogue, tmp_path)
    home, saved = catalogue.settings.home, tmp_path / "saved.zip"
    attach_folder(catalogue, OPERATOR, source, folder)
    backup.save(catalogue, saved)
    with zipfile.ZipFile(saved) as archive:
        kept = {archive.read(name) for name in archive.namelist() if name.startswith("images/")}
    assert kept == {picture("red"), picture("blue")}
    with Catalogue(Settings(tmp_path / "new")) as restored:
        backup.restore(restored, saved)
        assert shown(restored) == {"1": "red", "2": "blue"}
        source_actions.remove(restored, OPERATOR, restored.source("cards"))
        assert not [*(tmp_path / "new" / "images").iterdir()]
        assert shown(restored) == {}
    shutil.rmtree(home / "images")
    with pytest.raises(UnioncatError, match="images of cards that are missing"):
        backup.save(catalogue, saved)
    assert "1 attached" in cli(home, "source", "images", "cards", folder / "box" / "b.png").stderr


def test_exported_originals_go_back_to_the_same_records(catalogue, tmp_path):
    (tmp_path / "cards.csv").write_text(
        "no,title,scan,use\n1,甲,x,open\n2,乙,x,open\n3,丙,x,open\n4,丁,../y.png,open\n"
    )
    for path, colour in {"@1/x.png": "red", "@2/x.png": "blue", "y.png": "green"}.items():
        (tmp_path / "first" / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "first" / path).write_bytes(picture(colour))
    sources.add(catalogue, Source("cards", str(tmp_path / "cards.csv")), MappingVersion("own.yaml", CARDS))
    harvest(catalogue, "cards")
    attach_folder(catalogue, OPERATOR, source := catalogue.source("cards"), tmp_path / "first")
    assert shown(catalogue) == {"1": "red", "2": "blue", "4": "green"}
    assert export_folder(catalogue, source, tmp_path / "second") == 3
    first, second = (
        {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.png")}
        for folder in (tmp_path / "first", tmp_path / "second")
    )
    assert first == second
    with pytest.raises(UnioncatError, match="not empty"):
        export_folder(catalogue, source, tmp_path / "second")


def test_a_file_name_that_the_crosswalk_does_not_read_is_not_published():
    mapping = mappings.load("own.yaml", CARDS)
    native = Native("xml", b"<r><no>1</no><title>t</title><scan>secret.png</scan><use>open</use></r>")
    (mapped,) = mapping.apply(native, "cards")
    assert [image.name for image in mapped.images] == ["secret.png"] and mapped.issues == []
    assert b"secret" not in mapping.as_xml(native, [True])


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("file: master/file,", "", "needs `file`"),
        ("file: master/file,", "file: master/files,", "did you mean “file”"),
        ("file: master/file,", "file: '**/file',", "plain path"),
        ("file: master/file,", "file: master/file, caption: grade,", "caption is public"),
        ("pixels: size", "pixel: size", "did you mean “pixels”"),
        ("images: members", "images: member", "did you mean “members”"),
    ],
)
def test_a_mistake_in_the_key_is_named(right, wrong, said):
    with pytest.raises(mappings.MappingError, match=said):
        mappings.load("own.yaml", ALBUMS.replace(right, wrong))
