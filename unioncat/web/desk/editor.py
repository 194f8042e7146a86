"""The mapping form and its YAML editor, which registration and a source's mapping page share.

The form carries a note of what each control showed. Only a control that differs from that is written into the text,
so the form leaves alone what it cannot show, and what an expert has changed in the YAML at the same time.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import orjson
from fastapi import Depends, File, Form, Request, UploadFile
from pydantic import TypeAdapter, ValidationError

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError, UsageError
from unioncat.manage import mapping_form, versions
from unioncat.manage.mapping_form import MappingForm
from unioncat.mappings import builtin_names
from unioncat.mappings.form.editing import Edit, Setting
from unioncat.messages import Message
from unioncat.source import Source

_LARGEST = 1 << 20
_CONTROLS = TypeAdapter(dict[str, tuple[Setting, str, str, list[str], str]])


class Controls:
    """Names the form's controls while a template draws them, and notes what each shows."""

    def __init__(self, typed: dict[str, list[str]]) -> None:
        self._typed = typed if "controls" in typed else None
        self._shown: dict[str, tuple[str, str, str, list[str], str]] = {}

    def add(self, setting: str, level: str, path: str, values: Sequence[str], code: str = "") -> tuple[str, list[str]]:
        """Return the control's name, and its values: those that were sent if the form was refused, or else these."""
        name = f"{setting}-{hashlib.sha256(repr((level, path, code)).encode(errors='replace')).hexdigest()[:12]}"
        self._shown[name] = setting, level, path, list(filter(None, values)), code
        was_sent = self._typed is not None and f'"{name}"' in self._typed["controls"][0]
        return name, self._typed.get(name, []) if self._typed and was_sent else list(values)

    def encoded(self) -> str:
        return orjson.dumps(self._shown).decode()


@dataclass
class EditorForm:
    request: Request
    text: Annotated[str, Form()] = ""
    start: Annotated[str, Form(max_length=100)] = ""  # "draft", or a built-in mapping
    file: Annotated[UploadFile | None, File()] = None
    controls: Annotated[str, Form()] = ""

    def read(self, draft: Callable[[], str]) -> None:
        """Make `text` the uploaded file's, or else the mapping chosen from the list. Either replaces all edits."""
        if self.file and self.file.filename:
            content = self.file.file.read(_LARGEST + 1)
            if len(content) > _LARGEST:
                raise UsageError(Message("a mapping may hold up to 1 MB"))
            try:
                self.replace(content.decode("utf-8-sig"))
            except UnicodeError:
                raise UsageError(Message("a mapping must be saved as UTF-8")) from None
        elif self.start:
            self.replace(draft() if self.start == "draft" else versions.builtin(self.start))
        self.text = self.text.replace("\r\n", "\n")

    def replace(self, text: str) -> None:
        self.text, self.controls = text, ""
        self.request.state.sent.typed.pop("controls", None)

    def edits(self) -> list[Edit]:
        try:
            shown = _CONTROLS.validate_json(self.controls or "{}")
        except ValidationError:
            raise UsageError(Message("this form is out of date; load the page again and send it once more")) from None
        found = []
        for name, (setting, level, path, before, code) in shown.items():
            after = list(filter(None, self.request.state.sent.typed.get(name, [])))
            if sorted(after) != sorted(before):
                found.append(Edit(setting, level, path, before, after, code))
        return found

    def form(self, catalogue: Catalogue, me: Account, source: Source) -> MappingForm:
        """Return the form with the edits made, whose text then becomes this one's."""
        made = mapping_form.form_of(catalogue, me, source, self.text, self.edits())
        self.replace(made.text)
        return made

    def as_it_was(self, catalogue: Catalogue, me: Account, source: Source) -> MappingForm | None:
        """Return the form without the edits, to show them on after a refusal; None if the text itself is at fault."""
        try:
            return mapping_form.form_of(catalogue, me, source, self.text)
        except UnioncatError:
            return None


Editor = Annotated[EditorForm, Depends()]


def editor_values(text: str, made: MappingForm | None) -> dict[str, Any]:
    """Return what the template of the form needs."""
    return {"text": text, "made": made, "builtins": builtin_names(), "new_controls": Controls}
