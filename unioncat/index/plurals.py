"""The singular of an English plural, and the plural of a singular."""

from __future__ import annotations

import re

_SHORTEST = 3
# Each pair of endings, with what must stand before them. Only the forms that the catalogue holds are searched for.
_ENDINGS = (
    ("[^sxzy]|[aeiou]y", "", "s"),
    ("[sxzo]|[cs]h", "", "es"),
    ("[^aeiou]", "y", "ies"),
    ("(?:[aeo]l|ea|oa|ie|ar)", "f", "ves"),
    ("(?:kn|w|l)i", "fe", "ves"),
    ("(?:^|wo|[a-z]{3})", "man", "men"),
    ("child", "", "ren"),
    ("(?:the|ly|cri|ba|oa|op|gno|pha)s", "is", "es"),
    ("(?:and|ul|edi|osi|teri|dat|strat|end)", "um", "a"),
    ("(?:phenomen|criteri)", "on", "a"),
    ("(?:alumn|fung|papyr|nucle|cact|radi|syllab|stimul)", "us", "i"),
    ("(?:append|matr)", "ix", "ices"),
    ("(?:ind|cod|vert)", "ex", "ices"),
    ("(?:formul|larv|alg|stel|vertebr)a", "", "e"),
    ("(?:ea|ie)u", "", "x"),
    ("^t", "ooth", "eeth"),
    ("^f", "oot", "eet"),
    ("^g", "oose", "eese"),
    ("^m", "ouse", "ice"),
)
_RULES = [
    (re.compile(f"({before}){one}$"), other)
    for before, singular, plural in _ENDINGS
    for one, other in ((singular, plural), (plural, singular))
]
# These end like plurals of other words.
_NOT_PLURALS = frozenset(("news", "does", "this", "thus", "its", "has", "was", "his", "mars", "wales", "james", "lens"))


def other_number(word: str) -> list[str]:
    """Return what may be the plural or the singular of a folded word."""
    if len(word) < _SHORTEST or not (word.isascii() and word.isalpha()) or word in _NOT_PLURALS:
        return []
    forms = (word[: found.end(1)] + ending for rule, ending in _RULES if (found := rule.search(word)))
    return [form for form in dict.fromkeys(forms) if len(form) >= _SHORTEST and form not in _NOT_PLURALS]
