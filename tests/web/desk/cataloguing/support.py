"""Working a record's form in a real browser, in Chinese."""

import os
from pathlib import Path

from playwright.sync_api import expect

from tests.browser import DESKTOP, PHONE, scrolls_sideways, serious_violations
from tests.web.desk.support import PASSWORD
from unioncat.messages import CHINESE, in_language

PATIENCE = 60_000


def zh(text):
    return in_language(text, CHINESE)


def opened(new_page, desk, path, who=None):
    page = new_page(desk.address, locale="zh-TW")
    page.set_default_timeout(PATIENCE)
    page.goto(path)
    if who:
        page.fill("#name", who)
        page.fill("#password", PASSWORD)
        with page.expect_navigation():
            page.press("#password", "Enter")
    return page


def control(page, path):
    return page.locator(f'[data-path="{path}"]').last


def enter(page, values):
    for path, value in values.items():
        if control(page, path).evaluate("each => each.tagName") == "SELECT":
            control(page, path).select_option(value)
        else:
            control(page, path).fill(value)


def holds(page, path, value):
    expect(control(page, path)).to_have_value(value, timeout=PATIENCE)


def offered(page, path, code):
    return control(page, path).locator(f'option[value="{code}"]')


def click(page, role, name):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def shows(page, *texts):
    for text in texts:
        expect(page.locator("main")).to_contain_text(text, timeout=PATIENCE)


def shown_as(page, label):
    """Return the value under a label, on a confirmation page or a record's page for staff."""
    return page.locator(f'dt:text-is("{label}") + dd').first


def found(desk, words):
    return desk.http.get("/api/v1/search", params={"q": words}).json()["total"]


def inspect(page, name):
    assert serious_violations(page) == [], name
    for size, viewport in {"phone": PHONE, "desktop": DESKTOP}.items():
        page.set_viewport_size(viewport)
        if folder := os.environ.get("UNIONCAT_TEST_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}-{size}.png"), full_page=True)
        assert not scrolls_sideways(page), name
