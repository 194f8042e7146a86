"""The mapping editor's form, which registration and a source's mapping page share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, File, Form, UploadFile

from unioncat.errors import UsageError
from unioncat.manage import versions
from unioncat.messages import Message

_LARGEST = 1 << 20


@dataclass
class EditorForm:
    text: Annotated[str, Form()] = ""
    start: Annotated[str, Form(max_length=100)] = ""  # "draft", or a built-in mapping
    file: Annotated[UploadFile | None, File()] = None

    def mapping_text(self, draft: Callable[[], str]) -> str:
        """Return the uploaded file's text, or else the mapping chosen from the list, or else the text typed."""
        if self.file and self.file.filename:
            content = self.file.file.read(_LARGEST + 1)
            if len(content) > _LARGEST:
                raise UsageError(Message("a mapping may hold up to 1 MB"))
            try:
                self.text = content.decode("utf-8-sig")
            except UnicodeError:
                raise UsageError(Message("a mapping must be saved as UTF-8")) from None
        elif self.start:
            self.text = draft() if self.start == "draft" else versions.builtin(self.start)
        return self.text.replace("\r\n", "\n")


Editor = Annotated[EditorForm, Depends()]
