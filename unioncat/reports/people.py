"""The people behind the stamps, as the reports name them and are asked for them."""

from __future__ import annotations

from collections import defaultdict

from unioncat import han
from unioncat.account import OPERATOR, Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.reports.tables import Term
from unioncat.reports.wording import Wording
from unioncat.store import accounts


def _key(text: str) -> str:
    return "".join(han.fold(text).split())


class People:
    def __init__(self, catalogue: Catalogue) -> None:
        with catalogue.database.read() as connection:
            self._accounts = {each.name: each for each in (*accounts.every(connection), OPERATOR)}
        self._bearers: dict[str, list[Account]] = defaultdict(list)
        for each in self._accounts.values():
            if each.full_name:
                self._bearers[_key(each.full_name)].append(each)
        # An account's name and its code stand for it alone, even if another person is called so.
        for each in self._accounts.values():
            self._bearers |= {_key(text): [each] for text in (each.name, each.name_code) if text}

    def account(self, name: str) -> Account:
        return self._accounts.get(name) or Account(name, "proofreader")

    def called(self, text: str) -> list[Account]:
        """Return the account that has this name or name code, or else all those with this full name."""
        return self._bearers.get(_key(text), [])

    def in_group(self, text: str) -> list[Account]:
        """Return the accounts whose work group has this name or code."""
        key = _key(text)
        return [each for each in self._accounts.values() if key in (_key(each.group_name), _key(each.group_code))]


def name_of(signature: str, words: Wording) -> str:
    """Return a stamped name as it is printed. Only the operator's is translated."""
    return Term(words(Message("The operator")), signature) if signature == OPERATOR.name else signature
