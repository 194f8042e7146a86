"""Files sent with a form."""

from __future__ import annotations

from fastapi import UploadFile

from unioncat.manage.uploads import Upload


def uploaded(files: list[UploadFile]) -> list[Upload]:
    """A browser sends a nameless file for a chooser that was left empty."""
    return [(file.filename, file.file) for file in files if file.filename]
