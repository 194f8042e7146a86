"""The system's Chromium, for tests that import the fixtures `browser` and `new_page`."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.conftest import missing

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 360, "height": 740}

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
# No name resolves, so neither the browser nor a partner's thumbnail can reach beyond loopback.
_OFFLINE = (
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


@pytest.fixture(scope="module")  # a running Playwright holds the thread's event loop, which other tests need
def browser():
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        missing("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=_OFFLINE)
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Opens a page as a new visitor. The test fails if a page breaks the Content-Security-Policy or a script fails."""
    contexts, faults = [], []

    def opened(address, locale="en", viewport=DESKTOP, **options):
        contexts.append(browser.new_context(base_url=address, locale=locale, viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


def serious_violations(page):
    """What axe-core finds serious or critical, as rule and element."""
    # Preloading fetches the style sheets again, for rules that are not run here.
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], node["html"]) for each in serious for node in each["nodes"]]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
