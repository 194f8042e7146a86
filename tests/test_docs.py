"""The manual keeps up with the product."""

import re
from collections import Counter
from dataclasses import fields

import pytest

from scripts import reference
from unioncat import server
from unioncat.settings import Settings

ROOT = reference.DOCS.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(reference.DOCS.rglob("*.md"))]
USERS_PAGES = [page for page in PAGES if page.name not in ("CONTRIBUTING.md", "architecture.md", "performance.md")]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def without_blocks(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """Return the anchors that GitHub gives the page's headings. A heading that repeats gets a number."""
    headings = re.findall(r"(?m)^#+ (.*)", without_blocks(page))
    slugs = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{slug}-{number}" if number else slug for slug, count in slugs.items() for number in range(count)}


def test_the_generated_pages_are_current():
    stale = [path for path, text in reference.pages().items() if (reference.DOCS / path).read_text("utf-8") != text]
    assert stale == [], "run: make docs"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_leads_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", without_blocks(page))
    for link in re.findall(r"\]\((?!https?:)([^)]+)", text):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", USERS_PAGES, ids=name_of)
def test_a_users_page_shows_a_command_an_example_or_a_picture_before_its_first_table(page):
    first = re.search(r"(?m)^ *(```|!\[|\|)", page.read_text("utf-8"))
    assert first and first[1] != "|"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in reference.DOCS.glob("*.md") if f"docs/{page.name}" not in readme] == []
    assert "(CONTRIBUTING.md)" in readme


@pytest.mark.parametrize("page", sorted((reference.DOCS / "zh-Hant").glob("*.md")), ids=name_of)
def test_a_chinese_page_has_the_same_parts_as_its_english_one(page):
    def parts(page):
        return re.findall(r"(?m)^ *(#+ |\||- |\d+\. |```|!\[)", page.read_text("utf-8"))

    assert parts(page) == parts(ROOT / page.name if page.name == "README.md" else reference.DOCS / page.name)


def test_every_setting_is_documented():
    text = (reference.DOCS / "settings.md").read_text("utf-8")
    assert [field.name for field in fields(Settings)[1:] if f"`{field.name}`" not in text] == []


def test_every_public_api_route_is_documented(catalogue):
    text = (reference.DOCS / "api.md").read_text("utf-8")
    paths = server.create_app(catalogue).openapi()["paths"]
    assert [path for path in paths if "/manage/" not in path and f"`{path}" not in text] == []
