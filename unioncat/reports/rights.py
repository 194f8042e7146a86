"""The copyright notice at the foot of a register. It names only a holder that somebody has named."""

from __future__ import annotations

import re

from unioncat.record import Record
from unioncat.reports.selection import RecordQuery
from unioncat.reports.wording import Wording

_NOTICE = re.compile(r"版權所有|版权所有|著作權所有|all rights reserved|copyright|©|\(c\)", re.IGNORECASE)
_TERMS_OF_USE = re.compile(
    r"://|\bcc\b|cc0|commons|licen[cs]e|domain|access|\buse\b|\b(?:no|in|not|unknown)\b|授權|開放|公開|使用|限|公有|不詳|不明",
    re.IGNORECASE,
)
_MOST_READ = 1000


def notice(query: RecordQuery, holder: str, words: Wording) -> str:
    """Return the notice for the given holder, or else for the one that the first records all name, or else none."""
    holder = _without_notice(holder)
    if not holder:
        publisher = query.profile.ead_header.get("publisher", "")
        named = {_holder_of(each.record, publisher) for each in query.page(0, _MOST_READ)[0]}
        holder = named.pop() if len(named) == 1 else ""
    return holder and words("© {holder}. All rights reserved.", holder=holder)


def _holder_of(record: Record, publisher: str) -> str:
    """Return who reserves the record's rights. Nobody does if it is under a licence, or does not say."""
    rights = record.fields.get("rights", [])
    if "rights.license" in record.fields or any(map(_TERMS_OF_USE.search, rights)):
        return ""
    named = [text for text in rights if _NOTICE.search(text) or text == publisher]
    return next(filter(None, map(_without_notice, [*record.fields.get("rights.holder", []), *named])), "")


def _without_notice(text: str) -> str:
    """Return the name in a copyright notice, since the footer adds a notice in its own language."""
    return _NOTICE.sub("", text).strip(" .,:。，：\u3000")
