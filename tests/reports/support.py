"""A small archive whose every fault is known."""

import csv
import io

import openpyxl
import orjson

from tests.support import add_and_harvest
from unioncat.account import OPERATOR
from unioncat.manage import uploads
from unioncat.reports import making
from unioncat.reports.tables import render

MAPPING = """
title: {zh: 書信, en: Letters}
id: "{no}"
withheld_if: {access: closed}
fields:
  no: {en: Number, required: true}
  name: {en: Name, required: true}
  summary: {en: Summary}
  writer: {en: Writer, repeats: true, split: ";"}
  day: {en: Day}
  language: {en: Language, codes: [滿文, 漢文, 蒙古文]}
  access: {en: Access}
  price: {en: Price, audience: staff}
  maker: {en: Entered by, audience: staff, role: cataloguer}
  made: {en: Entered on, audience: staff, role: created}
  changer: {en: Changed by, audience: staff, role: cataloguer}
  changed: {en: Changed on, audience: staff, role: updated}
common:
  title: "{name}"
  creator: "{writer}"
  date: "{day}"
  description.abstract: "{summary}"
  language: "{language}"
  identifier: "{no}"
"""

LETTERS = [
    {"no": "010", "name": "=1+1", "language": "蒙文", "maker": "B", "made": "20011001", "shelf": "north"},
    {"no": "001", "name": "家書", "summary": "報平安", "writer": "張廷玉;鄂爾泰", "day": "乾隆6年", "language": "漢文"}
    | {"price": "secret-price", "maker": "A", "made": "20010901"},
    {"no": "002", "name": "<b>密函</b>", "writer": "張廷玉", "language": "蒙文", "access": "closed"}
    | {"maker": "A", "made": "20010801", "changer": "B", "changed": "20010915"},
    {"no": "003", "name": "便箋", "language": "English", "maker": "B", "made": "20010930"},
    {"no": "004", "summary": "無題"},
]


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)


def add_letters(catalogue, rows=LETTERS, name="letters", **settings):
    """Gives the table, which a test may write again."""
    folder = catalogue.settings.home.parent
    (folder / "letters.yaml").write_text(MAPPING, "utf-8")
    write_table(folder / f"{name}.csv", rows)
    add_and_harvest(catalogue, name, folder / f"{name}.csv", folder / "letters.yaml", **settings)
    return folder / f"{name}.csv"


def query_for(catalogue, kind, name, selection):
    return making.query_for(catalogue, making.ReportRequest(kind, name, selection))


def written(report, form):
    return b"".join(render(report, form))


def as_json(report):
    return orjson.loads(written(report, "json"))


def workbook(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(output := io.BytesIO())
    return output.getvalue()


DEEDS = """
id: "{編號}"
withheld_if: {限制: 不開放}
fields:
  編號: {}
  題名: {also: 品名}
  語文: {codes: [漢文, 滿文], repeats: true}
  日期: {type: date}
  限制: {}
  作者: {fields: {姓名: {}, 角色: {codes: [撰, 抄]}}}
common: {title: "{題名}", language: "{語文}", date: "{日期}", creator: "{作者/姓名}"}
"""


def add_uploads(catalogue, files, name="deeds", mapping=DEEDS):
    """Gives the folder in which the files are stored, under the catalogue's names."""
    staged = uploads.stage(catalogue, OPERATOR, [(own, io.BytesIO(content)) for own, content in files.items()])
    folder = uploads.keep(catalogue, uploads.staged(catalogue, OPERATOR, staged)).resolve()
    (path := catalogue.settings.home.parent / "deeds.yaml").write_text(mapping, "utf-8")
    add_and_harvest(catalogue, name, folder, path)
    return folder
