"""Files sent with a form."""

from __future__ import annotations

from fastapi import UploadFile

from unioncat.manage.uploads import Upload


def uploaded(files: list[UploadFile]) -> list[Upload]:
    """Return each file's name and stream, without the nameless file that a browser sends for an empty chooser."""
    return [(file.filename, file.file) for file in files if file.filename]
