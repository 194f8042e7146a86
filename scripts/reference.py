"""Write the generated pages of docs/ from the mappings and the commands themselves: `make docs`."""

from __future__ import annotations

import json
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import typer.main

from unioncat import cli, mappings
from unioncat.cli.serving import SAMPLES
from unioncat.common_fields import COMMON_FIELDS
from unioncat.ingest.dry_run import map_path
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.levels import LevelRules
from unioncat.profile import Codes, Field, Level
from unioncat.record import Record
from unioncat.settings import Settings
from unioncat.source import MappingVersion

DOCS = Path(__file__).parents[1] / "docs"
NOTICE = "<!-- Written by `make docs`; edit its source instead. -->"

CLI = """# The command line

From a checkout, these commands make a catalogue from sample files and search it:

```console
$ unioncat source add bureau unioncat/samples/monopoly-bureau --mapping monopoly-bureau
Added bureau. Fetch its records with: unioncat harvest bureau
$ unioncat harvest bureau
bureau ok: 84 new, 0 changed, 0 unchanged, 0 deleted, 0 withheld, 0 rejected, 0 repaired
$ unioncat search 腦灶
bureau.00100047011  林圯埔樟腦局管內腦灶增設許可  (1900-03-12 ~ 1900-05-02)
1 found.
```

Every command is listed below, and `--help` after a command prints the same information.

## The home folder

A catalogue lives in one folder. Name it with `unioncat --home DIR …` or with `UNIONCAT_HOME`; otherwise it is
`./unioncat-data`. [Settings](settings.md) come from its `unioncat.toml` and from `UNIONCAT_*` variables.

Only `source add`, `user add`, `authority import`, `restore`, `serve` and `schedule` make a new catalogue. `map`,
`date`, `publish` and `demo` need none. Every other command exits 2 where there is no catalogue, so that you notice a
mistyped folder.

## Output and exit status

Results go to standard output, and progress and messages go to standard error. The command line speaks English. If a
command meets an unexpected fault, run it again with `UNIONCAT_DEBUG=1` to see where the fault arose.

| exit status | meaning |
|---|---|
| 0 | The command succeeded, even if there were warnings or rejected records. |
| 1 | A run failed, was postponed or is held, or the work could not be done. |
| 2 | The command was used wrongly, as with an unknown source or a mistake in a mapping. |
"""

BUILT_IN = """# Built-in mappings

If your records follow one of the standards or projects below, you need not write a mapping. Choose it from the list
when you [register at the desk](../partner.md), or give its name as `--mapping`. From a checkout, this tries one on
sample records:

{example}
If one nearly fits, start your own from it with [`extends`](../mapping-language.md).

Each mapping's page shows which of your fields fill the [common fields](common-fields.md). The projects' field tables,
code tables and crosswalks are model-transcribed from their own specifications, with plain OCR errors corrected.
"""

COMMON = """# The common fields

Every source's records are mapped to these fields, so that they can be searched together. To fill one, name it under
`common` in your [mapping](../mapping-tutorial.md):

```yaml
common:
  title: "{題名}"
  date.created: "{年代}"
```

A row with 基隆港 under 題名 and 昭和5年 under 年代 then gives `{"title": ["基隆港"], "date.created": ["昭和5年"]}`.

The fields are those of Dublin Core, with the refinements of DCMI, MICI-DC and the anthropology common fields v3.2. A
name with a dot is a *refinement* of the element before the dot: `date.created` is a kind of `date`. In simple Dublin
Core it is given as that element.
"""

HOW_TO_READ = """Under "from", a name in braces is one of the partner's fields.
[The mapping language](../mapping-language.md#rules) explains the rest of the notation.
"""

_UNIMARC = """<record>
  <controlfield tag="001">T1</controlfield>
  <datafield tag="200"><subfield code="a">潮汐表</subfield></datafield>
</record>"""
# The example for each built-in mapping that has no folder of samples.
PAYLOADS = {
    "cmarc": _UNIMARC,
    "unimarc": _UNIMARC,
    "datacite": """<resource>
  <identifier identifierType="DOI">10.5072/t1</identifier><titles><title>潮汐表</title></titles>
</resource>""",
    "dcndl": '<RDF><BibResource about="https://example.org/T1#material"><title>潮汐表</title></BibResource></RDF>',
    "dim": '<dim><field mdschema="dc" element="title">潮汐表</field></dim>',
    "edm": '<RDF><ProvidedCHO about="https://example.org/T1"><title>潮汐表</title></ProvidedCHO></RDF>',
    "jpcoar": "<jpcoar><title>潮汐表</title><identifier>https://example.org/T1</identifier></jpcoar>",
    "mets": """<mets OBJID="T1">
  <dmdSec><mdWrap MDTYPE="DC"><xmlData><title>潮汐表</title></xmlData></mdWrap></dmdSec>
</mets>""",
    "xoai": """<metadata><element name="dc">
  <element name="title"><element name="none"><field name="value">潮汐表</field></element></element>
</element></metadata>""",
    "dacatalog": """<DACatalog>
  <AdminDesc><DigiArchiveID>T1</DigiArchiveID></AdminDesc>
  <MetaDesc><Title field="題名">潮汐表</Title></MetaDesc>
</DACatalog>""",
    "ead": """<ead>
  <eadheader><eadid>T1</eadid></eadheader>
  <archdesc level="fonds"><did><unittitle>潮汐表</unittitle></did></archdesc>
</ead>""",
    "lido": """<lido>
  <lidoRecID>T1</lidoRecID>
  <descriptiveMetadata><objectIdentificationWrap><titleWrap>
    <titleSet><appellationValue>潮汐表</appellationValue></titleSet>
  </titleWrap></objectIdentificationWrap></descriptiveMetadata>
</lido>""",
    "marcxml": """<record>
  <controlfield tag="001">T1</controlfield>
  <datafield tag="245"><subfield code="a">潮汐表</subfield></datafield>
</record>""",
    "mods": "<mods><identifier>T1</identifier><titleInfo><title>潮汐表</title></titleInfo></mods>",
    "oai-dc": "<dc><identifier>T1</identifier><title>潮汐表</title></dc>",
    "qualified-dc": """<qualifieddc>
  <identifier>T1</identifier><title>潮汐表</title><created>昭和5年</created>
</qualifieddc>""",
}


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
        "**staff only**" + f" from rank {field.rank}" * (field.rank != "PT"): field.staff,
        "required": field.required,
        "repeats": field.repeats,
        field.type: field.type != "text",
        f"at most {field.length} characters": field.length,
        f"{field.digits} digits": field.digits,
        f"`{field.pattern}`": field.pattern,
        f"{'open ' * field.open}codes: {codes}{' by ' * bool(field.by)}{', '.join(field.by)}": codes,
        f"default {field.default}": field.default,
        field.note or "": field.note,
    }
    return "; ".join(text for text, applies in found.items() if applies)


def on_form(row: FieldRules) -> str:
    field, control = row.field, row.control
    found = {
        f"starts as {field.preset}": field.preset,
        "filled in": control.fill or row.derive,
        "fixed": control.fixed,
        f"stamped: {field.role}": field.role,
        "tick box": control.tick,
        f"menu from {'-'.join(control.menu_from or ()).replace('/', '-')}": control.menu_from,
        f"{control.authority} authority": control.authority,
        f"fills {control.preferred_name}": control.preferred_name,
        "unique" + " under its parent" * (control.unique == "parent"): control.unique,
        "not always shown": control.shown_if,
        f"{'、'.join(control.needs)} waits for a condition": control.needs,
    }
    return "; ".join(text for text, applies in found.items() if applies)


def all_rows(rows: dict[str, FieldRules]) -> Iterator[FieldRules]:
    for row in rows.values():
        yield row
        yield from all_rows(row.rows)


def dashed(paths: Iterable[str]) -> str:
    return "、".join(path.replace("/", "-") for path in paths)


def level_uses(compiled: LevelRules) -> list[tuple[str, str]]:
    """Return what the level says of its form, its search and its display."""
    level, form = compiled.level, compiled.form
    found = {
        "side file": "yes" * level.side_file,
        "least rank": level.rank * (level.rank != "PT"),
        "confirmation page": "always" * form.confirm,
        "menus": "take typed values" * form.typed_menus,
        "added from": dashed(form.added_from),
        "linked from": dashed([form.linked_from]),
        "gathered from its members": dashed(form.gathers),
        "simple search": dashed(level.simple_search),
        "advanced search": "<br>".join(f"{point.label.zh}: {dashed(point.paths)}" for point in level.advanced_search),
        "brief display": dashed(level.brief),
        "detailed display": dashed(level.detailed),
    }
    return [(use, text) for use, text in found.items() if text]


def level_sections(level: Level, compiled: LevelRules | None) -> Iterator[str]:
    """Yield a level's tables. An implied ancestor has no `compiled` rules of its own."""
    if level.name:
        yield f"## {level.label.zh}" + (f" ({level.label.en})\n" if level.label.en != level.label.zh else "\n")
    written = ((f"`{name}`", "<br>".join(f"`{rule}`" for rule in each)) for name, each in level.crosswalk.items())
    yield table(["common field", "from"], written)
    if compiled and (uses := level_uses(compiled)):
        yield table(["[form, search and display](../mapping-forms.md)", "setting"], uses)
    if compiled and compiled.rows:
        targets = sorted({target for field in level.walk() for target in field.targets})
        rows = (
            [
                row.field.path.replace("/", "-"),
                row.field.label.en,
                rules(row.field),
                on_form(row),
                *(f"`{row.field.targets[t]}`" if t in row.field.targets else "" for t in targets),
            ]
            for row in all_rows(compiled.rows)
        )
        yield table(["field", "English", "rules", "on the form", *map(str.upper, targets)], rows)


def mapped(name: str, path: Path) -> list[Record]:
    """Return the records that `unioncat map` prints for the path."""
    with tempfile.TemporaryDirectory() as home:
        return [each.record for each, _ in map_path(Settings(Path(home)), path, MappingVersion(name))]


def sample_example(name: str) -> str:
    """Return the command that maps a project's samples, with the counts that it prints."""
    statuses = Counter(record.status for record in mapped(name, SAMPLES / name))
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    return f"```console\n$ unioncat map unioncat/samples/{name} --mapping {name} > records.jsonl\n{counts}\n```\n"


def payload_example(name: str) -> str:
    """Return a standard's short payload, with the common fields that its mapping makes of it."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "record.xml")).write_text(PAYLOADS[name], "utf-8")
        (record,) = mapped(name, path)
    if record.status != "published":
        raise ValueError(f"the example for {name} is {record.status}")
    return (
        f"To try this mapping, save this as `record.xml` and run `unioncat map record.xml --mapping {name}`:\n\n"
        f"```xml\n{PAYLOADS[name]}\n```\n\nThe record that it prints has these `fields`:\n\n"
        f"```json\n{json.dumps(record.fields, ensure_ascii=False)}\n```\n"
    )


def crosswalk(name: str) -> Iterator[str]:
    mapping = mappings.load(name)
    profile, compiled = mapping.profile, {each.level.name: each for each in mapping.levels}
    yield f"# `{name}`: {profile.title.en} ({profile.title.zh})\n"
    if profile.description:
        yield f"{profile.description.en}\n"
    if name in PAYLOADS:
        yield payload_example(name)
    else:
        yield f"To try this mapping on the made-up sample records in a checkout:\n\n{sample_example(name)}"
    yield (
        f"The mapping asks an endpoint for the metadata prefix `{profile.prefix}`. The tables below are made from\n"
        f"[its file](../../unioncat/mappings/builtin/{name}.yaml). {HOW_TO_READ}"
    )
    for level in profile.levels.values():
        yield from level_sections(level, compiled.get(level.name))
    if profile.left_out:
        yield "## Rows of the specification that are left out\n"
        yield table(["row", "reason"], profile.left_out.items())
    for title, codes in profile.codes.items():
        yield f"### Code table: {title}\n\n" + ("\n".join(code_list(codes)) if codes else "It starts empty.") + "\n"


def pages() -> dict[str, str]:
    names = mappings.builtin_names()
    listed = ((f"[`{name}`]({name}.md)", (title := mappings.load(name).profile.title).en, title.zh) for name in names)
    fields = ((f"`{name}`", label.zh, label.en) for name, label in COMMON_FIELDS.items())
    found = {f"crosswalks/{name}.md": list(crosswalk(name)) for name in names} | {
        "cli.md": [CLI, *commands(typer.main.get_command(cli.app), "unioncat")],
        "crosswalks/README.md": [
            BUILT_IN.format(example=sample_example("mici-dc")),
            table(["mapping", "for", "中文"], listed),
        ],
        "crosswalks/common-fields.md": [COMMON, table(["field", "中文", "English"], fields)],
    }
    return {path: "\n".join([f"{NOTICE}\n", *parts]) for path, parts in found.items()}


if __name__ == "__main__":
    (DOCS / "crosswalks").mkdir(exist_ok=True)
    for path, text in pages().items():
        (DOCS / path).write_text(text, "utf-8")
