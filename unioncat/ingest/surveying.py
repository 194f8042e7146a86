"""Reading a partner's files whole, to draft a mapping for them."""

from __future__ import annotations

from math import inf
from pathlib import Path
from time import monotonic

from unioncat import harvester, mappings
from unioncat.errors import UsageError
from unioncat.ingest.dtd_files import is_dtd
from unioncat.ingest.fitting import first_payloads
from unioncat.mappings import draft
from unioncat.mappings.drafting import vocabulary
from unioncat.mappings.drafting.survey import ROW, Survey
from unioncat.mappings.dtd.reading import LARGEST
from unioncat.messages import Message
from unioncat.native import Layout, column_key

_MOST_PASSES = 3


def dtd_in(path: Path) -> bytes | None:
    """Return the file's content if it is a DTD, by its name or by what it holds. Of a huge one, return the start."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        content = file.read(LARGEST + 1)
    return content if path.suffix.lower() == ".dtd" or is_dtd(content) else None


def survey_files(path: Path, seconds: float = inf) -> Survey:
    """Return a survey of all the records in a file or folder, or of as many as can be read in that time.

    What a reader finds depends on the mapping: it takes a further sheet, or a second header, only if the mapping knows
    some of its columns. So the files are read as the draft itself will read them, until no new column turns up.
    """
    if not path.exists():
        raise UsageError(Message("there is no file or folder {path}", path=path))
    deadline = monotonic() + seconds
    survey = _first_look(path)
    layout = _layout(survey)
    for number in range(_MOST_PASSES):
        began, known = monotonic(), layout
        fuller = _read(path, layout, deadline)
        if number and (fuller.extent != "whole" or not fuller.kinds):
            survey.extent = "start"  # the harvest may meet rows that no pass has read
            break
        survey = fuller
        layout = _layout(survey)
        if ROW not in survey.kinds or layout.columns <= known.columns or monotonic() * 2 - began > deadline:
            break
    return survey


def _first_look(path: Path) -> Survey:
    """Survey the first records. If they have no title, the header may be on another line or sheet than was taken."""
    survey = Survey(first_payloads(path, None))
    if survey.kinds.keys() <= {ROW} and not _has_title(survey):
        words = (
            words for meaning, words in vocabulary.NAMES.items() if meaning.startswith(("title:", "id:", "date:e"))
        )
        usual = Layout(columns=frozenset(map(column_key, " ".join(words).split())))
        if _has_title(other := Survey(first_payloads(path, usual))):
            return other
    return survey


def _has_title(survey: Survey) -> bool:
    return bool(survey.kinds) and draft.from_survey(survey).has_title


def _layout(survey: Survey) -> Layout:
    return mappings.load("draft.yaml", draft.from_survey(survey).text).layout if survey.kinds else Layout()


def _read(path: Path, layout: Layout, deadline: float) -> Survey:
    survey = Survey()
    for native in harvester.read_path(path, layout):
        if survey.kinds and monotonic() > deadline:
            survey.extent = "start"
            break
        survey.take(native)
    return survey
