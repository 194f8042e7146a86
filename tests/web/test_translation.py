"""Every string of the site and the desk has its Chinese."""

import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from unioncat import web

WEB = Path(web.__file__).parent
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]


def singular(message):
    return message if isinstance(message, str) else message[0]


@pytest.fixture(scope="module")
def used():
    found = extract_from_dir(WEB, METHODS, {"**.html": {"silent": "false", "newstyle_gettext": "true"}})
    return {singular(message): f"{file}:{line}" for file, line, message, *_ in found}


@pytest.fixture(scope="module")
def translated():
    found = {}
    for file in WEB.rglob("zh_Hant.po"):
        with file.open("rb") as opened:
            messages = read_po(opened, abort_invalid=True)
        found |= {singular(each.id): singular(each.string) for each in messages if each.id and not each.fuzzy}
    return found


def test_no_string_lacks_its_translation(used, translated):
    assert len(used) > 100
    assert {message: place for message, place in used.items() if not translated.get(message)} == {}


def test_no_translation_is_left_over(used, translated):
    assert translated.keys() - used.keys() == set()


def test_a_translation_keeps_its_placeholders(translated):
    for english, chinese in translated.items():
        assert set(re.findall(r"%\(\w+\)|%", english)) == set(re.findall(r"%\(\w+\)|%", chinese)), english
