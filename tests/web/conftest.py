"""One site for every test that only reads: the sample partners, their authority files, and a trial archive."""

import pytest

from tests.support import SAMPLES, add_and_harvest
from tests.web.support import add_units, reading_site
from unioncat.catalogue import Catalogue, authorities
from unioncat.settings import Settings

MARKUP = '</script><b id="loose">&amp;\'{{ 7 * 7 }}%(name)s'
UNITS = [
    {"no": "F", "title": "樟腦局全宗"},
    {"no": "S", "parent": "F", "title": "樟腦運輸系列", "see": "P"},
    *(
        {
            "no": f"S-{n:03}",
            "parent": "S",
            "title": f"運腦第{n}號",
            "date": str(1900 + n % 30),
            "subject": "甲乙丙"[n % 3],
        }
        for n in range(120)
    ),
    {"no": "W", "parent": "F", "title": "內部系列", "access": "closed"},
    {"no": "C", "parent": "W", "title": "公開附件", "price": "內部價格"},
    {
        "no": "P",
        "title": "腦寮寫真",
        "date": "清嘉慶10年12月11日",
        "note": "見 https://archive.example.org/a?b=1&c=2。",
        "link": "https://archive.example.org/p",
        "picture": "https://archive.example.org/p.jpg",
    },
    {
        "no": "M",
        "title": f"標記{MARKUP}",
        "subject": MARKUP,
        "note": f"javascript:void(0) {MARKUP} {'long' * 60}",
        "link": "javascript:void(0)",
        "picture": "data:image/png;base64,AAAA",
    },
]
ENTRIES = """kind,name,variants,broader
subject,腦寮,製腦小屋,樟腦
"""


@pytest.fixture(scope="session")
def site_catalogue(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "entries.csv").write_text(ENTRIES, "utf-8")
    with Catalogue(Settings(folder / "home")) as catalogue:
        for file in (*sorted((SAMPLES / "authorities").iterdir()), folder / "entries.csv"):
            authorities.import_file(catalogue, file)
        for name in ("grand-secretariat", "mici-dc", "monopoly-bureau"):
            add_and_harvest(catalogue, name, SAMPLES / name, name)
        add_units(catalogue, folder, UNITS)
        yield catalogue


@pytest.fixture(scope="session")
def reader(site_catalogue):
    with reading_site(site_catalogue) as opened:
        yield opened
