"""A small collection of deeds with two side files, one of which needs rank N, and the people who catalogue it."""

import sqlalchemy as sa

from unioncat.account import OPERATOR, Account
from unioncat.accounts import users
from unioncat.editing import records, sources
from unioncat.source import MappingVersion
from unioncat.store import schema

MAPPING = """
title: {zh: 古契書, en: Deeds}
register_title: {zh: 古契書登錄簿, en: Register of deeds}
levels:
  件:
    en: Item
    id: "{編號}"
    fields:
      編號: {en: Number}
      題名: {en: Title}
      語文: {en: Language, codes: [漢文, 滿文]}
      建檔者: {audience: staff, role: cataloguer}
      建檔日: {audience: staff, role: created}
      修改者: {audience: staff, role: modifier}
      修改日: {audience: staff, role: updated}
    common: {title: "{題名}", identifier: "{編號}"}
  出版檔:
    en: Publication
    side_file: true
    id: "publication-{刊載件號}"
    parent: "{刊載件號}"
    fields: {刊載件號: {}, 品名: {}}
    common: {title: "{品名}"}
  契約檔:
    en: Contract
    side_file: true
    rank: N
    id: "contract-{所屬件號}"
    parent: "{所屬件號}"
    fields:
      所屬件號: {en: Item's number, required: true}
      立契者: {en: Party}
      方式: {en: Acquisition, codes: [購買, 捐贈], length: 4}
    common: {title: "{立契者}"}
"""
PEOPLE = [
    Account("yimay", "cataloguer", full_name="林怡美", name_code="YM01", group_name="甲組", group_code="A"),
    Account("chen", "proofreader", full_name="陳志明", name_code="CM02", group_name="乙組", group_code="B"),
    Account("lead", "manager"),
    Account("head", "supervisor"),
]


def create(catalogue, name, mapping=MAPPING):
    """Gives the source, which is assigned to those of the people who are there."""
    source = sources.create(catalogue, OPERATOR, name, MappingVersion("deeds.yaml", mapping))
    assign(catalogue, name)
    return source


def assign(catalogue, name):
    for each in users.every(catalogue):
        users.change(catalogue, OPERATOR, each.name, sources=[*each.sources, name])


def change(catalogue, who, source, number, **values):
    by = users.get(catalogue, who)
    held = records.get(catalogue, by, source, f"{source.name}.{number}")
    return records.change(catalogue, by, source, held.id, held.values | values, held.revision)


def backdate(catalogue, id, *times):
    """Gives a record's first revisions these times."""
    with catalogue.database.atomic() as connection:
        for number, at in enumerate(times, 1):
            one = schema.revisions.c.record == id, schema.revisions.c.number == number
            connection.execute(sa.update(schema.revisions).where(*one).values(at=at))
