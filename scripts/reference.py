"""Write the generated pages of docs/ from the mappings and the commands themselves: `make docs`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import typer.main

from unioncat import cli, mappings
from unioncat.common_fields import COMMON_FIELDS
from unioncat.profile import Codes, Field, Level

DOCS = Path(__file__).parents[1] / "docs"
NOTICE = "<!-- Written by `make docs`; edit its source instead. -->"

CLI = """# The command line

Everything lives in one home folder: `unioncat --home DIR …`, else `UNIONCAT_HOME`, else `./unioncat-data`, which is
made on first use. [Settings](settings.md) come from its `unioncat.toml` and from `UNIONCAT_*` variables. Results go to
standard output; progress and messages go to standard error. `UNIONCAT_DEBUG=1` shows where an unexpected fault arose.

| exit status | meaning |
|---|---|
| 0 | success, warnings and rejected records included |
| 1 | a run failed, was postponed or is held, or the work could not be done |
| 2 | a usage error, such as an unknown source or a mistake in a mapping |
"""


def table(headers: list[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *([cell.replace("|", "\\|") for cell in row] for row in rows)]
    return "".join(f"| {' | '.join(' '.join(cell.split()) for cell in line)} |\n" for line in lines)


def commands(command: Any, name: str) -> Iterator[str]:
    if hasattr(command, "commands"):
        for word, below in sorted(command.commands.items()):
            yield from commands(below, f"{name} {word}")
        return
    yield f"## `{name}`\n\n{' '.join(command.help.split())}\n"
    rows = []
    for parameter in command.params:
        option = parameter.param_type_name == "option"
        spelling = ", ".join(parameter.opts + parameter.secondary_opts) if option else parameter.name.upper()
        default = "required" if parameter.required else f"`{parameter.default}`" if parameter.default else ""
        rows.append((f"`{spelling}`", parameter.help or "", default))
    if rows:
        yield table(["argument", "meaning", "default"], rows)


def code_list(codes: Codes, depth: int = 0) -> Iterator[str]:
    if not any(isinstance(under, dict) for under in codes.values()):
        yield "  " * depth + "- " + "、".join(f"{code} → {pair}" if pair else code for code, pair in codes.items())
        return
    for code, under in codes.items():
        yield "  " * depth + f"- {code}" + (f" → {under}" if isinstance(under, str) else "")
        if isinstance(under, dict) and under:
            yield from code_list(under, depth + 1)


def rules(field: Field) -> str:
    codes = field.codes_name or "、".join(field.codes or ())
    found = {
        "**staff only**": field.staff,
        "required": field.required,
        "repeats": field.repeats,
        field.type: field.type != "text",
        f"at most {field.length} characters": field.length,
        f"{field.digits} digits": field.digits,
        f"`{field.pattern}`": field.pattern,
        f"{'open ' * field.open}codes: {codes}{' by ' * bool(field.by)}{', '.join(field.by)}": field.codes,
        f"default {field.default}": field.default,
        field.note or "": field.note,
    }
    return "; ".join(text for text, applies in found.items() if applies)


def level_sections(level: Level) -> Iterator[str]:
    if level.name:
        yield f"## {level.label.zh}" + (f" ({level.label.en})\n" if level.label.en != level.label.zh else "\n")
    written = ((f"`{name}`", "<br>".join(f"`{rule}`" for rule in each)) for name, each in level.crosswalk.items())
    yield table(["common field", "from"], written)
    if fields := list(level.walk()):
        targets = sorted({target for field in fields for target in field.targets})
        rows = (
            [
                f.path.replace("/", "-"),
                f.label.en,
                rules(f),
                *(f"`{f.targets[t]}`" if t in f.targets else "" for t in targets),
            ]
            for f in fields
        )
        yield table(["field", "English", "rules", *map(str.upper, targets)], rows)


def crosswalk(name: str) -> Iterator[str]:
    profile = mappings.load(name).profile
    yield f"# `{name}`: {profile.title.en} ({profile.title.zh})\n"
    about = profile.description.en if profile.description else ""
    yield f"{about} Metadata prefix: `{profile.prefix}`. [Source](../../unioncat/mappings/builtin/{name}.yaml).\n"
    for level in profile.levels.values():
        yield from level_sections(level)
    for title, codes in profile.codes.items():
        yield f"### Code table: {title}\n\n" + "\n".join(code_list(codes)) + "\n"


def pages() -> dict[str, str]:
    names = mappings.builtin_names()
    listed = ((f"[`{name}`]({name}.md)", (title := mappings.load(name).profile.title).en, title.zh) for name in names)
    fields = ((f"`{name}`", label.zh, label.en) for name, label in COMMON_FIELDS.items())
    found = {f"crosswalks/{name}.md": list(crosswalk(name)) for name in names} | {
        "cli.md": [CLI, *commands(typer.main.get_command(cli.app), "unioncat")],
        "crosswalks/README.md": [
            "# Built-in mappings\n\nEach maps to the [common fields](common-fields.md). The field tables, "
            "code tables and crosswalks of the\n"
            "projects are model-transcribed from their own specifications, with plain OCR errors "
            "corrected.\n",
            table(["mapping", "for", "中文"], listed),
        ],
        "crosswalks/common-fields.md": [
            "# The common fields\n\nDublin Core with the refinements of DCMI, MICI-DC and the anthropology "
            "common fields v3.2. Cutting a name at its\ndot gives simple Dublin Core.\n",
            table(["field", "中文", "English"], fields),
        ],
    }
    return {path: "\n".join([f"{NOTICE}\n", *parts]) for path, parts in found.items()}


if __name__ == "__main__":
    (DOCS / "crosswalks").mkdir(exist_ok=True)
    for path, text in pages().items():
        (DOCS / path).write_text(text, "utf-8")
