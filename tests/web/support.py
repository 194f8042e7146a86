"""A small archive of known shape, and a reader without a browser."""

import csv
from contextlib import contextmanager

import httpx
import lxml.html

from tests.support import add_and_harvest, serving

MAPPING = """
title: {zh: 測試檔案, en: Trial papers}
levels:
  unit:
    id: "{no}"
    parent: "{parent}"
    public_if: {access: open}
    fields:
      "no": {en: Number}
      parent: {en: Part of}
      access: {en: Access}
      title: {en: Heading}
      date: {en: Written}
      subject: {en: Topic}
      note: {en: Remark}
      link: {en: Page}
      picture: {en: Picture}
      see: {en: See also}
      price: {en: Price, audience: staff}
    common: {title: "{title}", identifier: "{no}", date: "{date}", subject: "{subject}", description: "{note}"}
    link: "{link}"
    thumbnail: "{picture}"
    related: "{see}"
"""
COLUMNS = ("no", "parent", "access", "title", "date", "subject", "note", "link", "picture", "see", "price")


def write_units(folder, units):
    with (folder / "units.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows({"access": "open"} | unit for unit in units)


def add_units(catalogue, folder, units):
    """As the source `trial`."""
    write_units(folder, units)
    (folder / "trial.yaml").write_text(MAPPING, "utf-8")
    add_and_harvest(catalogue, "trial", folder / "units.csv", folder / "trial.yaml")


class Reader(httpx.Client):
    def open(self, address, status=200, **parameters):
        answer = self.get(address, params=parameters or None, follow_redirects=True)
        assert answer.status_code == status, answer.text
        assert answer.headers["content-type"] == "text/html; charset=utf-8"
        page = lxml.html.fromstring(answer.text)
        page.make_links_absolute(str(answer.url))
        return page

    def follow(self, page, path):
        return self.open(page.xpath(path)[0].get("href"))


@contextmanager
def reading_site(catalogue):
    with serving(catalogue) as address, Reader(base_url=address, headers={"Accept-Language": "en"}, timeout=60) as one:
        yield one


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def hits(page):
    return texts(page, "//li[@class='hit']//h3")


def total(page):
    return int(texts(page, "//h1")[0].split()[0].replace(",", ""))
