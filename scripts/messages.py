"""Bring the message catalogue up to date with the code and the templates: `make messages`."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import BinaryIO

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po

from unioncat.messages import CATALOGUE

HEADER = """# unioncat in Traditional Chinese. `make messages` adds new ids and drops unused ones.
msgid ""
msgstr ""
"Language: zh_Hant\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""
PACKAGE = CATALOGUE.parents[1]
MARKERS = ("Message", "words")  # the calls whose first argument is a message's id


def called(call: ast.Call) -> str:
    """Return the name of the function or class that is called, without what it is an attribute of."""
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def alternatives(node: ast.expr) -> list[ast.expr]:
    """Return the expressions that `a if test else b` or `a or b` may give, or else the expression itself."""
    match node:
        case ast.IfExp(body=one, orelse=other):
            return alternatives(one) + alternatives(other)
        case ast.BoolOp(values=values):
            return [each for value in values for each in alternatives(value)]
    return [node]


def marked(tree: ast.AST) -> Iterator[tuple[str, ast.Call]]:
    """Yield each literal message id in a module, with the call that it stands in."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and called(node) in MARKERS and node.args:
            for id in alternatives(node.args[0]):
                if isinstance(id, ast.Constant) and isinstance(id.value, str):
                    yield id.value, node


def _from_python(file: BinaryIO, *_: object, **__: object) -> Iterator[tuple[int, str, str, list[str]]]:
    """Extract for Babel, whose own extractor can miss a message in an f-string or in another's arguments."""
    return ((call.lineno, "gettext", id, []) for id, call in marked(ast.parse(file.read())))


def used() -> Catalog:
    """Return every message that the package uses, each with the places that use it."""
    templates = ("**.html", "web/templates/*.xml")
    methods = [("**.py", _from_python), *((pattern, "jinja2.ext:babel_extract") for pattern in templates)]
    options = {pattern: {"silent": "false", "newstyle_gettext": "true"} for pattern in templates}
    keywords = DEFAULT_KEYWORDS | dict.fromkeys(MARKERS)
    found = Catalog("zh_Hant")
    for file, line, id, _, context in extract_from_dir(PACKAGE, methods, options, keywords):
        found.add(id, locations=[(file, line)], context=context)
    return found


def translated() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(HEADER.encode())
        write_po(file, catalogue, width=0, no_location=True, omit_header=True, sort_output=True)


if __name__ == "__main__":
    current, known = used(), translated()
    for message in current:
        if earlier := known.get(message.id, message.context):
            message.string = earlier.string
        if message.id and not message.string:
            print(f"To translate ({message.locations[0][0]}): {message.id}")
    write(current)
