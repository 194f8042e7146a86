"""How much text a rule may give, and how long a regular expression may run.

The limits grow with the record, so that they stop a rule that multiplies its text, and never a large record.
"""

from __future__ import annotations

from unioncat.mappings.tree import Node
from unioncat.messages import Message, text_of
from unioncat.record import Issue

MAX_CHARACTERS = 1_000_000  # whatever the rule reads
GROWTH = 4  # further characters for each one that it reads
PATTERN_SECONDS = 1

_TOO_MUCH = Message(
    "a rule gives more than the limit of {limit:,} characters plus {growth} times what it reads",
    limit=MAX_CHARACTERS,
    growth=GROWTH,
)
_TOO_SLOW = Message(
    "a regular expression runs longer than the limit of {seconds} second, plus one for each million characters",
    seconds=PATTERN_SECONDS,
)


class RuleError(Exception):
    """A rule went past its limits on one record."""


def size_of(values: list[str]) -> int:
    """Return the number of characters, plus one for each value."""
    return sum(map(len, values)) + len(values)


def room_for(read: list[str] | Node) -> int:
    """Return the size that a rule may give when it reads these values, or the record that this node is in."""
    return MAX_CHARACTERS + GROWTH * (size_of(read) if isinstance(read, list) else _record_size(read))


def check_size(size: int, room: int) -> None:
    if size > room:
        raise RuleError(_TOO_MUCH)


def seconds_for(value: str) -> float:
    """Return the time that one regular expression may take on the value."""
    return PATTERN_SECONDS + len(value) / 1_000_000


def limit_issue(fault: RuleError | TimeoutError) -> Issue:
    """Return the issue for a rule that went past one of its limits."""
    reason = text_of(fault) if isinstance(fault, RuleError) else _TOO_SLOW
    return Issue("limit", "error", Message("The mapping cannot be applied: {reason}.", reason=reason))


def _record_size(start: Node) -> int:
    """Return the size of all that a path can reach from a node, upwards too."""
    size, pending, reached = 0, [start], {start}
    while pending:
        node = pending.pop()
        size += len(node.name) + len(node.text) + len(node.tail) + 1
        for other in (node.parent, *node.children):
            if other and other not in reached:
                reached.add(other)
                pending.append(other)
    return size
