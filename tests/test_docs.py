"""The manual keeps up with the product."""

import re
from dataclasses import fields

from scripts import reference
from unioncat import server
from unioncat.settings import Settings

ROOT = reference.DOCS.parent
PAGES = [ROOT / "README.md", *reference.DOCS.rglob("*.md")]


def test_the_generated_pages_are_current():
    stale = [path for path, text in reference.pages().items() if (reference.DOCS / path).read_text("utf-8") != text]
    assert stale == [], "run: make docs"


def test_every_link_leads_somewhere():
    for page in PAGES:
        text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in reference.DOCS.glob("*.md") if f"docs/{page.name}" not in readme] == []


def test_every_setting_is_documented():
    text = (reference.DOCS / "settings.md").read_text("utf-8")
    assert [field.name for field in fields(Settings)[1:] if f"`{field.name}`" not in text] == []


def test_every_public_api_route_is_documented(catalogue):
    text = (reference.DOCS / "api.md").read_text("utf-8")
    paths = server.create_app(catalogue).openapi()["paths"]
    assert [path for path in paths if "/manage/" not in path and f"`{path}" not in text] == []
