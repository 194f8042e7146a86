"""Putting back the comments that were lost when parts of a YAML text were written anew."""

from __future__ import annotations

import difflib
import re
from collections import Counter

import yaml

_LINE_END = re.compile("\r\n|[\n\r\x85\u2028\u2029]")


def with_comments_of(earlier: str, text: str) -> str:
    """Return the text with each comment of the earlier one that it lacks.

    A comment goes back to the end of its line. If it had a line to itself, or its line has gone, it gets a line at
    the same place.
    """
    old, new = _split(earlier), _split(text)
    lost = Counter(comment.strip() for _, comment in old) - Counter(comment.strip() for _, comment in new)
    if not any(lost):
        return text
    old_keys, new_keys = ([_key(code) or comment.strip() for code, comment in lines] for lines in (old, new))
    lines, above = [code + comment for code, comment in new], [""] * (len(new) + 1)
    for kind, first, last, start, _ in difflib.SequenceMatcher(None, old_keys, new_keys, autojunk=False).get_opcodes():
        for place in range(first, last):
            code, comment = old[place]
            at = start + place - first if kind == "equal" else start
            if not comment or not lost[comment.strip()] or (kind == "equal" and new[at][1]):
                continue
            lost[comment.strip()] -= 1
            moved = [n for n, key in enumerate(new_keys) if key == old_keys[place]] if kind != "equal" else [at]
            if code.strip() and len(moved) == 1 and lines[moved[0]] == new[moved[0]][0]:
                lines[moved[0]] += f"  {comment}"
            else:
                above[at] += " " * (len(code) - len(code.lstrip())) + comment + "\n"
    return "\n".join(before + line for before, line in zip(above, lines, strict=False)) + above[-1]


def _key(code: str) -> str:
    """Return what a line is known by when its value changes."""
    return code.rstrip().partition(": ")[0].removesuffix(":")


def _split(text: str) -> list[tuple[str, str]]:
    """Return each line as what stands before its comment, and the comment."""
    lines = _LINE_END.split(text)
    free_from = [0] * (len(lines) + 1)  # the column after the last text, in which a # would be no comment
    for token in yaml.scan(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        if isinstance(token, yaml.ScalarToken):
            for number in range(token.start_mark.line, token.end_mark.line):
                free_from[number] = len(lines[number])
            free_from[token.end_mark.line] = token.end_mark.column
    starts = (line.find("#", column) for line, column in zip(lines, free_from, strict=False))
    return [(line, "") if at < 0 else (line[:at], line[at:]) for line, at in zip(lines, starts, strict=True)]
