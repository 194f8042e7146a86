"""Who gets an uploaded image, and which record has it."""

import io
import itertools
import re

import pytest
from PIL import Image

from tests.editing.images.support import ALBUMS, TEN_LINES, colour_of, decoding_here, picture
from tests.web.desk.support import PASSWORD, open_desk
from unioncat import formats
from unioncat.account import OPERATOR, Account
from unioncat.accounts import users
from unioncat.catalogue import reading
from unioncat.editing import records, sources
from unioncat.manage import takedown_actions
from unioncat.source import MappingVersion

NUMBERS = itertools.count(1)


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with decoding_here(), open_desk(tmp_path_factory.mktemp("home"), ["manager"], image_megabytes=5) as opened:
        for name, text in {"albums": ALBUMS, "plain": TEN_LINES}.items():
            sources.create(opened.catalogue, OPERATOR, name, MappingVersion("own.yaml", text))
        for name, role in {"ann": "cataloguer", "ben": "cataloguer", "pat": "proofreader"}.items():
            users.add(opened.catalogue, OPERATOR, Account(name, role, sources=["albums", "plain"]), PASSWORD)
        save(opened, "album", no="A", state="open")
        yield opened


def upload(desk, name, content, who="ann", source="albums", status=201, **about):
    about = {"level": "leaf", "field": "print/file"} | about if source == "albums" else about
    return desk.api(who, "POST", f"/sources/{source}/images", status, files={"file": (name, content)}, data=about)


def save(desk, level="leaf", who="ann", source="albums", **values):
    values = {"no": f"L{next(NUMBERS)}", "title": "燈塔"} | ({"album": "A"} if level == "leaf" else {}) | values
    by = Account(who, "cataloguer")
    return records.add(desk.catalogue, by, desk.catalogue.source(source), level, values).id


def change(desk, id, who="ann", **values):
    asked = desk.catalogue, Account(who, "cataloguer"), desk.catalogue.source(id.partition(".")[0]), id
    now = records.get(*asked)
    return records.change(*asked, now.values | values, now.revision)


def prints(*names, **more):
    return [{"file": name, "checked": "yes"} | more for name in names]


def addresses(desk, id):
    """The address of each image that the record's manifest paints."""
    answer = desk.http.get(f"/records/{id}/manifest")
    canvases = answer.json()["items"] if answer.status_code == 200 else []
    return [canvas["items"][0]["items"][0]["body"]["id"] for canvas in canvases]


def shown(desk, id):
    return [colour_of(desk.http.get(address).content) for address in addresses(desk, id)]


def test_an_upload_fills_its_fields_and_the_original_is_kept_as_it_came(desk):
    content = picture(format="TIFF")
    sent = upload(desk, "掃描/燈塔　一.jpg", content)
    assert sent["values"] == {"print/file": "燈塔 一.jpg", "print/size": "60×40", "print/kind": "TIF"}
    assert upload(desk, "a.png", picture())["values"]["print/kind"] == "其他"
    headers = {"Authorization": f"Bearer {desk._sessions['ann']}"}
    original = desk.http.get(f"/manage/sources/albums/images/{sent['id']}/original", headers=headers)
    assert original.content == content and "attachment" in original.headers["content-disposition"]
    desk.api("ben", "GET", f"/sources/albums/images/{sent['id']}/original", 404)
    assert "cannot be read as" in upload(desk, "a.png", b"<svg/>", status=400)["detail"]
    assert "5 MB" in upload(desk, "a.png", bytes(6 << 20), status=413)["detail"]
    assert "master/file" in upload(desk, "a.png", content, status=400, field="")["detail"]


@pytest.mark.parametrize(
    ("grade", "use", "sizes"),
    [
        ("web", "copy", 2),
        ("web", "view", 1),
        ("web", "", 0),
        ("web", "on site", 0),
        ("print", "copy", 0),
        ("", "copy", 0),
    ],
)
def test_grade_and_access_decide_who_gets_the_bytes(desk, grade, use, sizes):
    sent = upload(desk, "密件.png", picture(), field="master/file")
    id = save(desk, use=use, master=[{"file": "密件.png", "grade": grade}])
    answers = [desk.http.get(f"/records/{id}/images/{sent['id']}/{size}.jpg") for size in ("large", "full", "original")]
    assert [answer.status_code == 200 for answer in answers] == [sizes > 0, sizes > 1, False]
    public = [
        desk.http.get(path).text for path in (f"/records/{id}", f"/records/{id}/manifest", f"/api/v1/records/{id}")
    ]
    assert "密件" not in "".join(public) + str([answer.headers for answer in answers])
    assert [sent["id"] in text for text in public] == [sizes > 0] * 3
    assert ("full.jpg" in public[0]) == ("full.jpg" in public[1]) == (sizes > 1)
    desk.api("pat", "GET", f"/sources/albums/images/{sent['id']}/screen", 404)  # below the field's rank


def test_a_restriction_applies_at_once_and_takes_a_sequence_number(desk):
    album = save(desk, "album", no="B", state="open")
    id = save(desk, album="B", use="view", master=[{"file": "b.png", "grade": "web"}])

    def state():
        found = desk.http.get("/api/v1/search", params={"q": "燈塔", "has_image": "yes", "size": 100}).json()["hits"]
        return {hit["id"] for hit in found} & {id, album}, *(reading.listed(desk.catalogue, i).seq for i in (id, album))

    before = state()
    upload(desk, "b.png", picture(), record=id, field="master/file")
    assert state() == before and not before[0]
    change(desk, id)  # no value changes, and the file is attached all the same
    (address,), during = addresses(desk, album), state()
    assert during[0] == {id, album} and min(during[1:]) > max(before[1:])
    headers = desk.http.get(address).headers
    assert (headers["cache-control"], headers["access-control-allow-origin"]) == ("no-cache", "*")

    def revalidated():
        return desk.http.get(address, headers={"If-None-Match": headers["etag"]}).status_code

    assert revalidated() == 304
    taken = takedown_actions.withhold_records(desk.catalogue, OPERATOR, [id], "家屬要求")
    assert revalidated() == 410 and not addresses(desk, album) and not state()[0]
    takedown_actions.undo(desk.catalogue, OPERATOR, taken)
    change(desk, album, state="closed")
    assert revalidated() == 410
    change(desk, album, state="open")
    assert revalidated() == 304 and addresses(desk, album) == [address]
    during = state()
    change(desk, id, master=[{"file": "b.png", "grade": "print"}])  # a staff-only field, so no public value changes
    assert revalidated() == 404 and not state()[0] and min(state()[1:]) > max(during[1:])


def test_a_name_shows_only_the_file_that_was_uploaded_for_the_record(desk):
    waiting = save(desk, print=prints("1.png"))
    upload(desk, "1.png", picture("red"))
    by_another = save(desk, who="ben", print=prints("1.png"))
    change(desk, waiting, title="燈塔二")
    private = save(desk, print=prints("1.png", checked="no"))
    typed = save(desk, print=prints("1.png"))
    assert [shown(desk, id) for id in (waiting, by_another, private, typed)] == [[]] * 4
    assert upload(desk, "1.PNG", picture("blue"))["name"] == "1.PNG"
    own = save(desk, print=prints("1.png"))
    change(desk, private, print=prints("1.png"))
    assert (shown(desk, private), shown(desk, own)) == (["red"], ["blue"])


def test_another_file_under_a_taken_name_leaves_earlier_revisions_as_they_were(desk):
    upload(desk, "2.png", picture("red"))
    id = save(desk, print=prints("2.png"))
    assert upload(desk, "2.png", picture("red"), record=id)["name"] == "2.png"
    again = upload(desk, "2.png", picture("blue"), record=id)
    assert again["name"] == "2-2.png" and "Another file" in again["notes"][0]
    change(desk, id, print=prints("2-2.png"))
    assert shown(desk, id) == ["blue"]
    asked = desk.catalogue, OPERATOR, desk.catalogue.source("albums"), id
    records.delete(*asked)
    assert shown(desk, id) == []
    records.restore(*asked, 1)
    assert shown(desk, id) == ["red"]


def test_order_and_priority_choose_the_thumbnail_that_every_output_has(desk):
    album = save(desk, "album", no="C", state="open", terms="https://creativecommons.org/licenses/by/4.0/deed.zh")
    for colour, place, choice in [("red", "10", "1"), ("green", "9", "2"), ("blue", "1", "0")]:
        upload(desk, "c.png", picture(colour, (800, 200)))
        save(desk, album="C", print=prints("c.png", place=place, choice=choice, note=f"<i>第{place}頁"))
    assert shown(desk, album) == ["green", "red"]
    thumbnail = desk.http.get(f"/api/v1/records/{album}").json()["thumbnail"]
    small = desk.http.get(thumbnail).content
    assert thumbnail.startswith(desk.address) and colour_of(small) == "red"
    assert Image.open(io.BytesIO(small)).size == (400, 100)
    having = {name for name in formats.names() if thumbnail in desk.http.get(f"/records/{album}?format={name}").text}
    assert having >= {"cdwalite", "dacatalog", "ead", "jsonl", "jsonld", "marc21", "turtle"}
    assert f'src="{thumbnail.removeprefix(desk.address)}"' in desk.http.get(f"/search?within={album}").text

    answer = desk.http.get(f"/records/{album}/manifest")
    manifest, canvas = answer.json(), answer.json()["items"][0]
    assert answer.headers["access-control-allow-origin"] == "*" and manifest["id"] == str(answer.url)
    assert manifest["rights"] == "http://creativecommons.org/licenses/by/4.0/"
    assert manifest["provider"][0]["label"] == {"zh-Hant": ["港務相簿"], "en": ["Harbour albums"]}
    assert (canvas["width"], canvas["height"], canvas["label"]) == (800, 200, {"none": ["\u200b<i>第9頁"]})
    assert canvas["items"][0]["items"][0]["target"] == canvas["id"]
    records.delete(desk.catalogue, OPERATOR, desk.catalogue.source("albums"), thumbnail.split("/")[4])
    assert shown(desk, album) == ["green"]


def test_numbered_scans_are_found_by_their_numbers_and_replaced_only_when_asked(desk):
    about = {"level": "ledger", "field": "first"}
    assert "save the record first" in upload(desk, "x.png", picture(), status=400, **about)["detail"]
    about["record"] = id = save(desk, "ledger", no="77", first="0009", last="10")
    assert upload(desk, "770010.png", picture("blue"), **about)["name"] == "0010"
    assert "not among" in upload(desk, "770011.png", picture(), status=400, **about)["detail"]
    assert upload(desk, "any.png", picture("red"), **about)["values"] == {}
    change(desk, id)
    assert shown(desk, id) == ["red", "blue"]
    upload(desk, "other.png", picture("green"), status=400, **about)
    upload(desk, "0009.png", picture("green"), status=409, **about)
    upload(desk, "0009.png", picture("green"), replace="true", **about)
    change(desk, id)
    assert shown(desk, id) == ["green", "blue"]


def test_a_mapping_without_images_gets_a_group_that_is_private_until_ticked(desk):
    (field,) = upload(desk, "私.png", picture(), source="plain")["values"]
    group = field.partition("/")[0]
    id = save(desk, None, source="plain", **{group: [{"file": "私.png"}]})
    assert shown(desk, id) == []
    saved = change(desk, id, **{group: [{"file": "私.png", "public": "✓"}]})
    assert shown(desk, id) == ["red"] and saved.issues == []
    assert not re.search("私|✓", desk.http.get(f"/api/v1/records/{id}").text)
