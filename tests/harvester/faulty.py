"""A partner whose faults can be switched on in any combination, and whose nights can be made to pass."""

import itertools
import re
from copy import deepcopy
from datetime import UTC, datetime, timedelta

from tests.harvester.partner import Answer, Item, Partner, identifier
from unioncat.source import stamp

# Each is easy to miss, or makes a harvester give up too soon. `Faulty` says what it does.
LIST_FAULTS = (
    "ends early", "never offers a token", "shifts", "reorders", "error after records", "stops in mid-list",
    "empty without dates", "stale cache", "stale tombstone", "poison", "too large", "token needs prefix",
    "empty as wrong format", "wrong size", "no size", "lagging until", "refuses until", "no GetRecord",
    "no ListIdentifiers", "outage", "down",
)  # fmt: skip
SET_FAULTS = ("ignores set", "token forgets set", "no labels")
CLOCK_FAULTS = ("responseDate east", "responseDate west", "datestamps east", "datestamps west", "from west", "coarse")
POISONED = identifier(12)
EIGHT_HOURS = timedelta(hours=8)


class Faulty(Partner):
    """Odd records are in the set `maps`, some by way of `maps:qing`, and even ones in `staff`."""

    def __init__(self, count=23, page_size=5, faults=()):
        super().__init__(0, page_size)
        self.faults, self.editions = set(faults), itertools.count()
        self.time = datetime.now(UTC).replace(hour=1, minute=7, second=11) - timedelta(days=400)
        for number in range(1, count + 1):
            self.put(number, stamp(self.time - timedelta(days=99 - number, seconds=number)))
        self.cache, self.opened = deepcopy(self.items), {}  # the second has the names of each list's arguments

    def put(self, number, datestamp, deleted=False):
        sets = (("staff", "maps", "staff", "maps:qing")[number % 4],)
        self.items[identifier(number)] = Item(f"題本{number}之{next(self.editions)}", datestamp, deleted, sets)

    def change(self, *numbers, deleted=False):
        """Edit, add or delete these records, a few minutes apart."""
        for number in numbers:
            self.wait(minutes=4, seconds=7)
            datestamp = stamp(self.time + self.offset("datestamps"))
            self.put(number, f"{datestamp[:10]}T00:00:00Z" if "coarse" in self.faults else datestamp, deleted)

    def wait(self, **time):
        self.time += timedelta(**time)

    def offset(self, what):
        return EIGHT_HOURS * ((f"{what} east" in self.faults) - (f"{what} west" in self.faults))

    def now(self):
        return stamp(self.time + self.offset("responseDate"))

    def titles(self, *sets):
        return {key: title for key, title in super().titles().items() if not sets or self.within(key, *sets)}

    def within(self, key, *sets):
        return any(f"{own}:".startswith(f"{spec}:") for own in self.items[key].sets for spec in sets)

    def answer(self, request):
        verb = request.arguments.get("verb")
        if f"no {verb}" in self.faults:
            return self.error("badVerb")
        if "down" in self.faults:
            return Answer(b"down", 500)
        answer = super().answer(request)
        if "poison" in self.faults and verb != "ListIdentifiers" and f">{POISONED}<".encode() in answer.body:
            return Answer(b"cannot be rendered", 500)
        return answer

    def error(self, code):
        mistaken = code == "noRecordsMatch" and "empty as wrong format" in self.faults and self.is_dated
        return super().error("cannotDisseminateFormat" if mistaken else code)

    def header(self, key):
        header = super().header(key)
        return re.sub("<setSpec>.*</setSpec>", "", header) if "no labels" in self.faults else header

    def select(self, arguments):
        arguments, faults = dict(arguments), self.faults
        spec = arguments.pop("set", "")
        for name, time in (("from", "T00:00:00Z"), ("until", "T23:59:59Z")):
            if "from west" in faults and name in arguments:
                arguments[name] = stamp(datetime.fromisoformat((arguments[name] + time)[:20]) + EIGHT_HOURS)
        if "lagging until" in faults:
            arguments.setdefault("until", stamp(self.time - timedelta(hours=20)))
        if "outage" in faults or ("empty without dates" in faults and not self.is_dated):
            return []
        return [
            key for key in super().select(arguments) if not spec or "ignores set" in faults or self.within(key, spec)
        ]

    def listing(self, request):
        arguments, faults = request.arguments, self.faults
        name = arguments.get("resumptionToken", "").rpartition("/")[0]
        self.is_dated = bool(arguments.keys() & {"from", "until"})
        with_token = {"verb", "resumptionToken", *(["metadataPrefix"] if "token needs prefix" in faults else [])}
        if name and arguments.keys() - {"key"} != with_token:
            return self.error("badArgument")
        if not name:
            self.opened[f"list {len(self.requests)}+&="] = set(arguments)
        if "refuses until" in faults and arguments.get("until", "") > stamp(self.time + timedelta(days=30)):
            return self.error("badArgument")
        if not name and "too large" in faults and len(self.select(arguments)) > 2 * self.page_size - 1:
            return Answer(b"<html>Too many</html>", 413)
        present = self.items
        if "stale cache" in faults and not self.opened.get(name, arguments.keys()) & {"from", "until"}:
            self.items = self.cache
        try:
            return self.page_of(request, name)
        finally:
            self.items = present

    def page_of(self, request, name):
        faults, number, verb = self.faults, request.list_page, request.arguments["verb"]
        if keys := self.lists.get(name):
            if "shifts" in faults and number == 2:
                keys.append(keys.pop(1))
            if "reorders" in faults:
                keys.reverse()
            if "token forgets set" in faults and "set" in self.opened[name]:
                keys[:] = self.items
        if "stops in mid-list" in faults and number == 3:
            return super().error("noRecordsMatch")
        text = super().listing(request).body.decode()
        token, end = re.compile("<resumptionToken.*</resumptionToken>"), f"</{verb}>"
        if "ends early" in faults and number == 2:
            text = re.sub("[^>]*</resumptionToken>", "</resumptionToken>", text)
        if "error after records" in faults and number == 2:
            text = token.sub("", text).replace(end, f'{end}<error code="badArgument">query failed</error>')
        if "never offers a token" in faults:
            text = token.sub("", text)
        if (
            "stale tombstone" in faults
            and number > 1
            and "></resumptionToken>" in text
            and identifier(3) in (keys or ())
        ):
            old = f"<identifier>{identifier(3)}</identifier><datestamp>2001-01-01</datestamp>"
            old = f'<header status="deleted">{old}</header>'
            text = text.replace("<resu", (f"<record>{old}</record>" if verb == "ListRecords" else old) + "<resu")
        if faults & {"wrong size", "no size"}:
            text = re.sub(r' completeListSize="\d+"', ' completeListSize="999"' * ("no size" not in faults), text)
        return Answer(text.encode())
