"""The partner in the model: what it offers, as an endpoint and as a file, and the edits that it may make."""

import itertools
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from hypothesis import strategies as st

from tests.harvester.partner import Item, Partner, identifier
from tests.ingest.model.world import FILES, FONDS, first_edition
from unioncat.source import stamp

ITEMS = [*FONDS, *FILES]
LATE = FILES[-4:]  # not offered at first
ANCHOR = FONDS[0]  # never deleted, so that a file is never empty
items = st.sampled_from([*FONDS, *FONDS, *FILES[:8]])  # a few, so that one is often changed again and again
access = st.sampled_from(["open", "closed"])

edits = st.one_of(
    st.tuples(st.just("change"), items, st.sampled_from(["open", "open", "limited", "closed", ""])),
    st.tuples(st.sampled_from(["reject", "garble", "stub", "reject a part", "change a part"]), items, access),
    st.tuples(
        st.sampled_from(["hide note", "reject and hide note", "delete", "vanish", "copy"]), items, st.just("open")
    ),
    st.tuples(st.just("change"), st.sampled_from(LATE), access),
    st.tuples(st.sampled_from(["delete many", "vanish many", "stub all", "bring all back"]), items, access),
)


class Endpoint(Partner):
    def record(self, key):
        item = self.items[key]
        head = f"<header><identifier>{key}</identifier><datestamp>{item.datestamp}</datestamp></header>"
        return super().record(key) if item.deleted else f"<record>{head}<metadata>{item.raw}</metadata></record>"


class Archive:
    def __init__(self, file, from_endpoint):
        self.endpoint, self.file, self.from_endpoint = Endpoint(0, page_size=7), file, from_endpoint
        self.editions, self.ticks = itertools.count(1), itertools.count()
        self.offered = {no: first_edition(no) for no in ITEMS if no not in LATE}
        self.announced, self.copied = set(), set()  # deleted with a header; sent a second time, restricted
        self.changed = dict.fromkeys(ITEMS, self.next_time())
        file.touch()

    def next_time(self):
        """Days apart, so that no harvest has a reason to ask again for what it has had."""
        return stamp(datetime(2030, 1, 1, tzinfo=UTC) + timedelta(days=3 * next(self.ticks)))

    def edit(self, what, no, access):
        edition = next(self.editions)
        unit = replace(self.offered.get(no) or first_edition(no), edition=edition, readable=True)
        good = replace(unit, named=True, access="closed" if access == "limited" and no in FONDS else access)
        first, *others = first_edition(no).parts or [None]
        many = [each for each in ITEMS if each != ANCHOR and (each + no) % 3]
        match what:
            case "change":
                self.offer(replace(good, note_shown=True))
            case "hide note" if no in FILES:
                self.offer(replace(good, note_shown=False))
            case "reject":
                self.offer(replace(good, named=False))
            case "reject and hide note" if no in FILES:
                self.offer(replace(good, named=False, note_shown=False))
            case "garble":
                self.offer(replace(good, readable=False))
            case "stub":
                self.offer(replace(good, parts=()))
            case "stub all":
                for each in FONDS:
                    self.offer(replace(first_edition(each), edition=edition, access=access, parts=()))
            case "reject a part" | "change a part" if first:
                part = replace(first, edition=edition, access=access, named=what == "change a part")
                self.offer(replace(good, access="open", parts=(part, *others)))
            case "copy" if no in FILES and not self.from_endpoint:
                self.offer(good)
                self.copied.add(no)
            case "delete" | "vanish" | "delete many" | "vanish many":
                for each in set(many if what.endswith("many") else [no]) & self.offered.keys() - {ANCHOR}:
                    del self.offered[each]
                    self.copied.discard(each)
                    self.changed[each] = self.next_time()
                    self.announced |= {each} if what.startswith("delete") else set()
            case "bring all back":
                for each in ITEMS:
                    self.offer(replace(first_edition(each), edition=edition))

    def offer(self, unit):
        self.offered[unit.no], self.changed[unit.no] = unit, self.next_time()
        self.announced.discard(unit.no)
        self.copied.discard(unit.no)

    def publish(self):
        # Files come before their fonds, so that children arrive first.
        units = [self.offered[no] for no in sorted(self.offered, reverse=True)]
        copies = [replace(self.offered[no], access="closed") for no in sorted(self.copied)]
        self.file.write_text("<all>\n{}\n</all>".format("\n".join(unit.xml() for unit in units + copies)), "utf-8")
        live = {identifier(u.no): Item("", self.changed[u.no], raw=u.xml(' xmlns="urn:x"')) for u in units}
        self.endpoint.items = live | {identifier(no): Item("", self.changed[no], True) for no in sorted(self.announced)}
        self.endpoint.clock = self.next_time()
