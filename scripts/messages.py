"""Bring the message catalogue up to date with the code and the templates: `make messages`."""

from __future__ import annotations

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
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
OPTIONS = {"**.html": {"silent": "false", "newstyle_gettext": "true"}}
KEYWORDS = DEFAULT_KEYWORDS | {"Message": None, "words": None}


def used() -> Catalog:
    """Return every message that the package uses, each with the places that use it."""
    found = Catalog("zh_Hant")
    for file, line, id, _, context in extract_from_dir(CATALOGUE.parents[1], METHODS, OPTIONS, KEYWORDS):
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
