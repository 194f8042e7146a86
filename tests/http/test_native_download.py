"""Downloading a source's own XML, at the desk and from the API."""

from lxml import etree

from tests.support import add_and_harvest
from tests.web.desk.support import open_desk
from unioncat.accounts import audit, credentials

MAPPING = """
id: "{no}"
fields: {no: {}, title: {}, price: {rank: S}}
common: {title: "{title}"}
"""


def test_a_download_keeps_to_the_rank_and_is_audited(tmp_path):
    (tmp_path / "m.yaml").write_text(MAPPING)
    (tmp_path / "a--b.xml").write_text("<all><r><no>1</no><title>T</title><price>900</price></r><r><no></r></all>")
    with open_desk(tmp_path / "home", ["supervisor", "manager"]) as desk:
        add_and_harvest(desk.catalogue, "s", tmp_path / "a--b.xml", tmp_path / "m.yaml")

        def get(who, path):
            secret = credentials.open_session(desk.catalogue, who)
            return desk.http.get(path, headers={"Authorization": f"Bearer {secret}"})

        assert "/manage/sources/s/export?staff=true" in get("supervisor", "/manage/sources/s").text
        for door in ("/manage", "/api/v1/manage"):
            shown = get("manager", f"{door}/sources/s/export")
            assert "<title>T</title></r>" in shown.text and "<!--" not in shown.text
            assert get("manager", f"{door}/sources/s/export?staff=true").status_code == 403
            whole = get("supervisor", f"{door}/sources/s/export?staff=true")
            assert whole.headers["content-disposition"] == 'attachment; filename="s-staff.xml"'
            root = etree.fromstring(whole.content)
            assert root.findtext("r/price") == "900" and "b.xml" in root.getnext().text
        entries = [each.account for each in audit.entries(desk.catalogue, "s") if each.action == "source.export"]
        assert entries == ["supervisor", "manager"] * 2
