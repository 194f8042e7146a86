"""Complete ranges in which one end is abbreviated: 昭和7.10-9.6, 1914-18, May-June 1920."""

import re
from collections.abc import Iterator

from unioncat.dates.spelling import NUMBER
from unioncat.dates.western import MONTH

_PART = re.compile(rf"(?:閏|初)?(?:{NUMBER}|[元正臘](?=[年月])|\b{MONTH}\b)(?P<unit>[年月日]|st|nd|rd|th)?")
_PLACING = re.compile(r"(?:early|mid|late)-?")


def completed_from(left: str, right: str) -> str | None:
    """Return the later date, completed with the era, year or month that only the earlier one states."""
    before, after = list(_PART.finditer(left)), list(_PART.finditer(right))
    if not before or not after or after[0].start():
        return None
    if len(before) == 1 and re.fullmatch(r"\d{4}", left[-4:]) and re.fullmatch(r"\d\d?(?:年|'?s)?", right):
        return left[: -len(after[0][0].rstrip("年"))] + right
    same_unit = [part for part in before if part["unit"] and part["unit"] == after[0]["unit"]]
    start = same_unit[0] if same_unit else before[max(len(before) - len(after), 0)]
    return left[: start.start()] + right


def completions(left: str, right: str) -> Iterator[tuple[str, str]]:
    """Yield the two ends as written, and then each way to complete one from the other."""
    yield left, right
    longer = completed_from(left, right)
    if longer:
        yield left, longer
    if left.rstrip("-").endswith(("early", "mid", "late")):
        yield f"{left} {_PLACING.sub('', right).strip()}", right
    for part in list(_PART.finditer(right))[:2]:
        # The number alone, so that 18-19世紀 and 5-6月 keep their units.
        if tail := right[part.start("unit") if (part["unit"] or "a") in "年月日" else part.end() :]:
            yield left + tail, right
            if month := re.match(rf"{MONTH}\.? ", left):
                yield left + tail, month[0] + right
    # 清早期至中期
    if re.fullmatch("[初早前中晚後末]{1,2}[期葉]", right):
        yield left, re.sub("[初早前中晚後末]{1,2}[期葉]?$", "", left) + right
