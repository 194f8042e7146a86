"""The mapping form: each of the partner's fields with the choices made for it, beside a preview."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.manage import previews, versions
from unioncat.manage.trial import Preview, Trial
from unioncat.mappings.form.choices import LevelChoices, choices_of
from unioncat.mappings.form.editing import Edit, edited
from unioncat.mappings.form.field_values import field_values
from unioncat.profile import Codes, Profile
from unioncat.source import Source

_MOST_CODES = 30


@dataclass(frozen=True, slots=True)
class UnknownCode:
    level: str
    path: str
    code: str
    known: list[str]
    can_add: bool  # not to a table that depends on another field, where it would need a place
    takes_meaning: bool  # its table pairs each code with a text


@dataclass(frozen=True, slots=True)
class MappingForm:
    text: str
    profile: Profile
    levels: list[LevelChoices]
    unknown_codes: list[UnknownCode]
    preview: Preview


def with_edits(catalogue: Catalogue, by: Account, text: str, edits: Sequence[Edit]) -> str:
    """Return the mapping's text with the changes that were made on the form."""
    return previews.run(catalogue, by, _edited, text, edits) if edits else text


def _edited(_: Catalogue, text: str, edits: Sequence[Edit]) -> str:
    return edited(text, edits)


def form_of(
    catalogue: Catalogue,
    by: Account,
    source: Source,
    text: str,
    edits: Sequence[Edit] = (),
    asked_code: tuple[str, str] | None = None,
) -> MappingForm:
    """Return the form for the mapping with the edits made. `asked_code` is a field and a value that a report names."""
    versions.version_of(text, by)
    return previews.run(catalogue, by, _form_of, source, by, text, edits, asked_code)


def _form_of(
    catalogue: Catalogue, source: Source, by: Account, text: str, edits: Sequence[Edit], asked: tuple[str, str] | None
) -> MappingForm:
    version = versions.version_of(text := edited(text, edits), by)
    trial = Trial.of(catalogue, source, version)
    mapping = trial.mapping
    levels = choices_of(version.name, version.text, field_values(mapping, trial.payloads))
    issues = (issue for mapped, _ in trial.records for issue in mapped.issues if issue.rule == "vocabulary")
    unknown = dict.fromkeys([*filter(None, [asked]), *((issue.field or "", issue.value or "") for issue in issues)])
    codes = _unknown_codes(mapping.profile, list(unknown)[:_MOST_CODES], {each.name for each in levels})
    return MappingForm(text, mapping.profile, levels, codes, trial.preview())


def _unknown_codes(profile: Profile, unknown: list[tuple[str, str]], levels: set[str]) -> list[UnknownCode]:
    coded = [
        (name, row) for name, level in profile.levels.items() if name in levels for row in level.walk() if row.codes
    ]
    return [
        UnknownCode(
            level,
            row.path,
            code,
            list(dict.fromkeys(_codes_at(row.codes, len(row.by)))),
            not row.by,
            any(isinstance(under, str) for under in (row.codes or {}).values()),
        )
        for name, code in unknown
        for level, row in coded
        if code and row.path.replace("/", "-") == name
    ]


def _codes_at(codes: Codes | str | None, depth: int) -> list[str]:
    if not isinstance(codes, dict):
        return [codes] if codes and not depth else []
    return [code for under in codes.values() for code in _codes_at(under, depth - 1)] if depth else list(codes)
