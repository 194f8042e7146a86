import csv

from tests.support import add_and_harvest
from unioncat.catalogue import authorities


def load(catalogue, name, text, encoding="utf-8", kind=None):
    path = catalogue.settings.home.parent / name
    path.write_bytes(text.encode(encoding))
    return authorities.import_file(catalogue, path, kind)


def entry(catalogue, name):
    (found,) = authorities.named(catalogue, name)
    return found


def everything(catalogue):
    return authorities.browse(catalogue, None, None)[1]


def harvest_rows(catalogue, rows, name="c"):
    """Publish records, each given as id, title, creator and date."""
    path = catalogue.settings.home.parent / f"{name}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "title", "creator", "date"), *rows])
    mapping = path.with_suffix(".yaml")
    mapping.write_text(MAPPING, "utf-8")
    add_and_harvest(catalogue, name, path, mapping)


MAPPING = """
title: {zh: 測試, en: Test}
levels:
  item:
    id: "{id}"
    fields:
      id: {en: Id}
      title: {en: Title}
      creator: {en: Creator}
      date: {en: Date}
    common:
      identifier: "{id}"
      title: "{title}"
      creator: "{creator}"
      date.created: "{date}"
"""
