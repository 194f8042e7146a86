"""The causes that the system and our libraries give in English, as messages that can be translated."""

from __future__ import annotations

import re

from unioncat.messages import Message

_ENGLISH_WORD = re.compile(r"[A-Za-z][a-z]{2}")
_UNKNOWN = Message("a technical cause, which the English version of this text gives")

# The first pattern that is found decides. Its group, if it has one, is the message's `name`.
_KNOWN = [
    (re.compile(pattern, re.IGNORECASE), message)
    for pattern, message in (
        ("no such file|not a directory", Message("it does not exist")),
        ("permission denied|operation not permitted|read-?only", Message("there is no permission")),
        ("no space left|disk is full|quota exceeded|file too large", Message("the disk is full")),
        ("database is locked", Message("the database is busy")),
        ("connection refused", Message("the server refuses connections")),
        ("name or service|name resolution|nodename|no address assoc", Message("its name is not known")),
        ("timed? ?out", Message("it took too long")),
        ("unreachable|no route to host", Message("the network cannot reach it")),
        ("certificate has expired", Message("its certificate has expired")),
        ("certificate|hostname mismatch", Message("its certificate cannot be trusted")),
        (r"\bssl\b|\btls", Message("no secure connection could be agreed")),
        ("reset by peer|disconnected|peer closed|broken pipe|incomplete", Message("the connection was cut")),
        (r"tag mismatch: (\S+)", Message("the tag {name} is not closed where it should be", name="")),
        (r"premature end of data in tag (\S+)", Message("it ends inside the tag {name}", name="")),
        (r"entity '(\S+)' not defined", Message("the entity {name} is not defined", name="")),
        (r"namespace prefix (\S+)", Message("the prefix {name} is not declared", name="")),
        (r"attribute (\S+) redefined", Message("the attribute {name} is given twice", name="")),
        ("entityref", Message("an & is not written as an entity")),
        ("attvalue|attribute", Message("an attribute is written wrongly")),
        ("extra (content|data)", Message("something follows its end")),
        ("start ?tag|end tag|expected '>'|invalid element name", Message("a tag is written wrongly")),
        ("invalid char|invalid xmlchar|control character|unacceptable char", Message("it has a forbidden character")),
        ("codec|encoding|utf-8", Message("its encoding is wrong")),
        ("document is empty", Message("it is empty")),
        ("unterminated|unexpected end|ended before|end of stream|truncated|eof", Message("it ends too soon")),
        ("not a zip|bad crc|crc check|bad magic|decompress|not a gzip", Message("its content is damaged")),
        (
            "expect|not allowed here|cannot start any token|missing|unbalanced",
            Message("a mark is missing or misplaced"),
        ),
    )
]


def as_message(cause: str) -> str:
    """Return the message that says what the library's words mean. A text with no English in it is left as it is."""
    if not _ENGLISH_WORD.search(cause):
        return cause
    for pattern, message in _KNOWN:
        if found := pattern.search(cause):
            return Message(message.id, name=found[1]) if "name" in message.arguments else message
    return _UNKNOWN
