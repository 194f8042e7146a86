"""Messages for people: the catalogue is whole, every fault can be translated, and a message survives storage."""

import ast
import copy
import pickle
import re
from dataclasses import asdict
from string import Formatter

import orjson
import pytest

from scripts import messages as extraction
from unioncat.errors import UsageError
from unioncat.messages import CHINESE, ENGLISH, Message, dumps, in_language, joined, loads, text_of
from unioncat.record import Issue

MODULES = {
    str(file.relative_to(extraction.PACKAGE)): ast.parse(file.read_bytes())
    for file in sorted(extraction.PACKAGE.rglob("*.py"))
}
CLASSES = [node for tree in MODULES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]


def singular(text):
    return text if isinstance(text, str) else text[0]


def placeholders(text):
    """Return the `{name}` and `%(name)s` placeholders, and any other percent sign."""
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None} | set(
        re.findall(r"%\(\w+\)|%", text)
    )


@pytest.fixture(scope="module")
def used():
    return {singular(each.id): each.locations[0] for each in extraction.used() if each.id}


@pytest.fixture(scope="module")
def chinese():
    return {singular(each.id): singular(each.string) for each in extraction.translated() if each.id and not each.fuzzy}


def test_every_id_has_its_chinese(used, chinese):
    assert {file.rpartition(".")[2] for file, _ in used.values()} >= {"py", "html"}
    assert {id: place for id, place in used.items() if not chinese.get(id)} == {}


def test_no_translation_is_left_over(used, chinese):
    assert chinese.keys() - used.keys() == set(), "run: make messages"


def test_a_translation_keeps_its_placeholders(chinese):
    assert [id for id, text in chinese.items() if text and placeholders(id) != placeholders(text)] == []


def test_every_message_is_given_the_arguments_that_it_names():
    wrong = []
    for file, tree in MODULES.items():
        for id, call in extraction.marked(tree):
            given = {keyword.arg for keyword in call.keywords}  # None stands for `**arguments`
            if None not in given and not {name for name in placeholders(id) if name[:1] != "%"} <= given:
                wrong.append(f"{file}:{call.lineno}")
    assert wrong == []


def message_positions():
    """Return the position of the message among the arguments of Issue and of each kind of UnioncatError."""
    positions, count = {"UnioncatError": 0}, 0
    while count < (count := len(positions)):
        for node in CLASSES:
            bases = [ast.unparse(base).rpartition(".")[2] for base in node.bases]
            if inherited := [positions[base] for base in bases if base in positions]:
                own = [each.args.args[1:] for each in node.body if getattr(each, "name", "") == "__init__"]
                names = [argument.arg for arguments in own for argument in arguments]
                positions[node.name] = names.index("message") if "message" in names else None if own else inherited[0]
    return positions | {"Issue": 2, "HTTPException": 1}


POSITIONS = message_positions()


def is_built(node):
    """Return whether the expression makes plain text out of parts, which loses any message among them."""
    match node:
        case ast.Call(func=ast.Attribute(value=value, attr="format" | "join" | "strip")):
            return is_plain(value)
        case ast.BinOp(left=left, right=right):
            return is_plain(left) or is_plain(right)
    return isinstance(node, ast.JoinedStr)


def is_plain(node):
    literal = isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value != ""
    return literal or is_built(node) or (isinstance(node, ast.Call) and extraction.called(node) == "str")


def untranslatable_lines(tree):
    """Return the lines that give a fault or an issue plain text, or that build a message's id."""
    calls = [(extraction.called(node), node) for node in ast.walk(tree) if isinstance(node, ast.Call)]
    texts = []
    for name, call in calls:
        if name in POSITIONS:
            texts += [each.value for each in call.keywords if each.arg in ("message", "detail")]
            texts += [] if POSITIONS[name] is None else call.args[POSITIONS[name] :][:1]
    for node in ast.walk(tree):
        if isinstance(node, ast.ClassDef) and node.name in POSITIONS:
            inner = (each for each in ast.walk(node) if isinstance(each, ast.Call))
            texts += [text for each in inner if extraction.called(each) == "__init__" for text in each.args[:1]]
    plain = [each for text in texts for each in extraction.alternatives(text) if is_plain(each)]
    built = [id for name, call in calls if name in extraction.MARKERS for id in call.args[:1] if is_built(id)]
    return sorted(node.lineno for node in plain + built)


def test_no_fault_or_issue_is_given_plain_text():
    found = {file: untranslatable_lines(tree) for file, tree in MODULES.items() if file != "messages.py"}
    listed = [f"{file}: lines {lines}" for file, lines in found.items() if lines]
    assert not listed, "\n".join(["Use Message(…) or text_of(…) in:", *listed])


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        ('UsageError("no")', [1]),
        ('errors.GoneError(f"no {name}")', [1]),
        ('NotFoundError(Message("no") if a else "no " + name)', [1]),
        ("UsageError(str(fault))", [1]),
        ('Issue("date", "error", "No.")', [1]),
        ('Issue("date", "error", message="No {}.".format(name))', [1]),
        ('UsageError(Message(f"no {name}"))', [1]),
        ('Issue("date", "error", Message("No {name}.", name=name), "field")', []),
        ('ValueError("for programmers")', []),
    ],
)
def test_the_search_for_plain_text_finds_it(code, lines):
    assert untranslatable_lines(ast.parse(code)) == lines


def test_ids_are_extracted_wherever_they_stand():
    code = """f'{words("a")}', Message("b" if x else "c", parts=joined([Message("d")])), words(TABLE["no"])"""
    assert {id for id, _ in extraction.marked(ast.parse(code))} == set("abcd")


def nested(text):
    cause = UsageError(Message("the name “{start}…” has over {most} characters", start=text, most=200))
    return Message("{path} was not imported: {fault}", path="a.csv", fault=cause)


def test_a_message_is_english_text_that_can_be_said_in_chinese():
    message = nested("林")
    assert message == in_language(message, ENGLISH) == "a.csv was not imported: the name “林…” has over 200 characters"
    assert orjson.loads(orjson.dumps(message)) == message
    assert in_language(text_of(UsageError(message)), CHINESE) == "未匯入 a.csv。名稱「林…」超過 200 個字。"


def test_joined_messages_are_each_translated_and_plain_arguments_are_not():
    assert in_language(joined([Message("Title"), "Title"], Message(" or ")), CHINESE) == "題名或Title"


@pytest.mark.parametrize("text", ["", "Nobody has translated {this}.", "100%"])
def test_plain_text_is_shown_as_it_is(text):
    assert in_language(text, CHINESE) == text


@pytest.mark.parametrize("text", ["林", "a\0b", "a\ud800b", "{most} {0} {", '{"id":"x"}', "a\nb"])
@pytest.mark.parametrize(
    "carry",
    [
        copy.copy,
        copy.deepcopy,
        lambda message: pickle.loads(pickle.dumps(message)),
        lambda message: text_of(pickle.loads(pickle.dumps(UsageError(message)))),
        lambda message: asdict(Issue("date", "error", message))["message"],
    ],
    ids=["copy", "deepcopy", "pickle", "pickled error", "asdict"],
)
def test_a_message_survives_copying(carry, text):
    carried = carry(nested(text))
    assert carried == nested(text)
    assert in_language(carried, CHINESE) == f"未匯入 a.csv。名稱「{text}…」超過 200 個字。"


@pytest.mark.parametrize("text", ["林", "a\0b", "a\ud800b", "{most} {0} {", '{"id":"x"}', "a\nb"])
def test_a_message_survives_storage_as_text_that_any_database_takes(text):
    storable = text.replace("\ud800", "?")
    assert b"\0" not in dumps(nested(text)).encode() + dumps(text).encode()
    assert loads(dumps(text)) == storable
    assert loads(dumps(nested(text))) == nested(storable)
    assert in_language(loads(dumps(nested(text))), CHINESE) == in_language(nested(storable), CHINESE)


def test_a_message_without_arguments_is_stored_as_its_id():
    stored = dumps(Message("the entry has no name"))
    assert stored == "the entry has no name"
    assert in_language(loads(stored), CHINESE) == "款目沒有名稱。"
