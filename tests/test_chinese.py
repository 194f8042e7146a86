"""A Chinese reader meets no English, and nobody at the desk is told to run a command."""

import re

import jinja2
import pytest

from scripts import messages as extraction
from unioncat import advice
from unioncat.mappings.field_table import FIELD_KEYS
from unioncat.mappings.levels import LEVEL_KEYS
from unioncat.mappings.loading import FILE_KEYS
from unioncat.messages import CHINESE, ENGLISH, Message

# Names that are the same in every language: of OAI-PMH and HTTP, of formats, and in the mapping language.
NAMES = {
    *"""Identify GetRecord ListIdentifiers ListRecords ListSets ListMetadataFormats verb from until set cursor
    resumptionToken metadataPrefix responseDate earliestDatestamp completeListSize noRecordsMatch idDoesNotExist
    cannotDisseminateFormat oai_dc Retry-After Authorization Bearer http https YYYY-MM-DDThh mm ssZ true false
    Big Windows- zip Deflate Office Excel MARC-in-JSON context cYear wYear PostgreSQL SQLite Python unioncat unAPI Ctrl
        as first keep local western level earliest latest edtf day-month month-day equals filled""".split(),  # noqa: SIM905
    *FILE_KEYS, *LEVEL_KEYS, *FIELD_KEYS,
}  # fmt: skip
# What these say reaches only the operator: on the command line, or before a server has started.
OPERATORS_ONLY = (
    "cli/", "server.py", "settings.py", "mail.py", "jobs/alerts.py", "catalogue/backup.py", "catalogue/catalogue.py",
    "catalogue/cron.py", "store/backup.py", "store/database.py", "store/migrate.py",
    "index/__init__.py",
)  # fmt: skip
COMMAND = re.compile(
    r"unioncat (source|harvest|reindex|remap|user|report|serve|withhold|draft)\b|\B--[a-z]|pip install"
)


def singular(text):
    return text if isinstance(text, str) else text[0]


def english_in(text):
    words = re.findall(r"[A-Za-z][A-Za-z_-]*", re.sub(r"\{[^}]*\}|%\(\w+\)s", "", text))
    return [word for word in words if re.search("[a-z]{2}", word) and word not in NAMES]


@pytest.fixture(scope="module")
def on_the_web():
    """The English and the Chinese of each message, as a page or a mail words it."""
    chinese = {singular(each.id): singular(each.string) for each in extraction.translated() if each.id}
    used = (each for each in extraction.used() if each.id)
    ids = [singular(each.id) for each in used if not all(file.startswith(OPERATORS_ONLY) for file, _ in each.locations)]
    assert advice.ON_THE_WEB.keys() <= set(ids)
    return {id: chinese[id] for id in (advice.ON_THE_WEB[id].id if id in advice.ON_THE_WEB else id for id in ids)}


def test_no_chinese_message_has_english_in_it(on_the_web):
    assert {text: found for text in on_the_web.values() if (found := english_in(text))} == {}


def test_no_message_on_the_web_names_a_command(on_the_web):
    assert [text for pair in on_the_web.items() for text in pair if COMMAND.search(text)] == []


def test_no_template_has_words_of_its_own():
    found = {}
    for file in extraction.PACKAGE.rglob("*.html"):
        tokens = jinja2.Environment().lex(file.read_text("utf-8"))
        markup = "".join(text if kind == "data" else " " for _, kind, text in tokens)
        spoken = re.findall(r'\b(?:aria-label|title|placeholder|alt)="([^"]*)"', markup)
        text = re.sub(r"<[^>]*>|\S*/\w+/\S*|&\w+;", " ", " ".join([markup, *spoken]))
        found |= {file.name: words} if (words := english_in(text)) else {}
    assert found == {}


@pytest.mark.parametrize(
    ("cause", "chinese"),
    [
        ("[Errno 111] Connection refused", "伺服器拒絕連線"),
        ("[Errno -2] Name or service not known", "查不到這個主機名稱"),
        ("[SSL: CERTIFICATE_VERIFY_FAILED] certificate verify failed: certificate has expired", "憑證已過期"),
        ("Opening and ending tag mismatch: 題名 and 件", "標籤 題名 沒有在正確的位置結束"),
        ("something that no library has said yet", "技術性原因"),
        ("已損毀", "已損毀"),
    ],
)
def test_a_librarys_own_words_are_said_in_chinese_and_kept_in_english(cause, chinese):
    inner = Message("no connection could be made to {host} ({cause})", host="10.0.0.1", cause=cause)
    message = Message("{verb} failed: {cause}", verb="Identify", cause=inner)
    assert chinese in advice.for_reader(message, CHINESE) and not english_in(advice.for_reader(message, CHINESE))
    assert cause in advice.for_reader(message, ENGLISH)


def test_a_held_runs_advice_names_the_desk_and_the_operator_still_gets_the_command():
    id = next(id for id in advice.ON_THE_WEB if "source release" in id)
    cause = Message(
        id,
        reason=Message("{count:,} of {among:,} records would be deleted, so none was.", count=35, among=40),
        name="p",
        seen="0",
    )
    assert COMMAND.search(cause)
    assert (
        advice.for_reader(cause, ENGLISH)
        == "35 of 40 records would be deleted, so none was. A manager decides on the source's page."
    )
