"""Replacing a source's uploaded files. The new ones are checked and tried before the old ones go."""

from __future__ import annotations

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import places, sources, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnioncatError, UsageError
from unioncat.ingest import dry_run, holds
from unioncat.jobs.job import Job, perform
from unioncat.manage import previews, uploads
from unioncat.manage.trial import Preview, Trial
from unioncat.messages import Message, joined
from unioncat.profile import Profile
from unioncat.source import Run, Source

_REHEARSAL_SECONDS = 900


@dataclass(frozen=True, slots=True)
class Rehearsal:
    """What harvesting the new files would do."""

    files: list[uploaded_files.File]
    faults: list[previews.Finding]
    profile: Profile
    preview: Preview
    run: Run
    held_deletions: int


def _with_new_files(catalogue: Catalogue, by: Account, source: Source, upload: str) -> Source:
    if not uploaded_files.is_uploaded(catalogue, source):
        raise UsageError(Message("this source is not made of uploaded files"))
    return replace(source, location=str(uploads.staged(catalogue, by, upload)))


def _checked(catalogue: Catalogue, source: Source) -> Trial:
    """Try the files under the source's mapping, and refuse them if they give no record."""
    trial = Trial.of(catalogue, source, catalogue.mapping_version(source))
    if not any(mapped.record.status in ("published", "withheld") for mapped, _ in trial.records):
        errors = (issue for mapped, _ in trial.records for issue in mapped.issues if issue.severity == "error")
        causes = joined(list(dict.fromkeys(issue.message for issue in errors))[:3])
        raise UsageError(Message("these files give no usable record, so the old ones stay. {causes}", causes=causes))
    return trial


def _check(catalogue: Catalogue, source: Source) -> None:
    _checked(catalogue, source)


def rehearse(catalogue: Catalogue, by: Account, source: Source, upload: str) -> Rehearsal:
    """Harvest the staged files into a copy of the source. Raise UsageError if they give no record."""
    new = _with_new_files(catalogue, by, source, upload)
    return previews.run(catalogue, by, _rehearse, new, seconds=_REHEARSAL_SECONDS)


def _rehearse(catalogue: Catalogue, new: Source) -> Rehearsal:
    trial = _checked(catalogue, new)
    with dry_run.copy_of(catalogue, new.name) as copy:
        sources.edit(copy, new.name, location=new.location, state="active", paused=False)
        run = perform(copy, Job(new.name))
        waiting = holds.waiting(copy, copy.source(new.name))
    files, faults = uploaded_files.files_in(Path(new.location)), previews.faults_in(new, trial.payloads)
    run.cause = places.with_own_places(run.cause, files)
    return Rehearsal(files, faults, trial.mapping.profile, trial.preview(), run, waiting.deletions)


def replace_files(catalogue: Catalogue, by: Account, source: Source, upload: str) -> list[uploaded_files.File]:
    """Put the staged files in place of the source's, and return them. The next harvest deletes what they lack."""
    new = _with_new_files(catalogue, by, source, upload)
    previews.run(catalogue, by, _check, new)
    folder = uploads.keep(catalogue, Path(new.location))
    try:
        sources.edit(catalogue, source.name, location=str(folder))
    except UnioncatError:
        shutil.move(folder, new.location)
        raise
    uploads.discard(catalogue, source)
    files = uploaded_files.files_in(folder)
    audit.log(catalogue, by, "source.files", source.name, ", ".join(file.name for file in files))
    return files
