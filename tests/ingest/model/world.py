"""A small archive, the mappings that read it, and what the public may see of it by the rules alone.

A fonds holds its parts in its own payload. A file is an item of its own, stands in an implied series, and is public
only while its fonds is. Every title begins with the unit's number, so a test can tell which unit an address names.
"""

from dataclasses import dataclass, field, replace

FONDS, FILES, PARTS_EACH = range(1, 5), range(11, 31), 4

BASE = """
levels:
  fonds:
    id: "{no}"
    public_if: {access: open}
    fields: &fields
      no: {}
      serial: {}
      name: {}
      caption: {}
      access: {}
      topic: {marc: 650$a}
      price: {audience: staff}
    common: &common {title: "{name}", subject: "{topic}"}
  part: {nested: true, id: "{no}", public_if: {access: open}, fields: *fields, common: *common}
  file:
    id: "{no}"
    parent: "{in}"
    follows_parent: true
    ancestors: [{level: series, id: "series {series}", common: {title: "{series}"}}]
    public_if: {access: [open, limited]}
    fields:
      <<: *fields
      in: {}
      in-serial: {}
      series: {}
      note: {public_if: {shown: y}, fields: {shown: {}, text: {}}}
    common: {title: "{name}", subject: ["{topic}", "{note/text}"]}
"""
MAPPINGS = {
    "base": BASE,
    "renumbered": BASE.replace('id: "{no}"', 'id: "{serial}"').replace('"{in}"', '"{in-serial}"'),
    "strict": BASE.replace("[open, limited]", "open"),
    "crosswalk": BASE.replace("650$a", "653$a"),
}
UNCAPTIONED = (11, 12)


def rejecting(text, how_many):
    """The mapping with its titles taken from a field that `few` units lack, or that `all` do."""
    if how_many == "few":
        return text.replace('title: "{name}"', 'title: {when: caption, as: "{name}"}')
    return text.replace('title: "{name}"', 'title: "{price}"')


def serial(no):
    """Another numbering over the same range, so that under it each number means another unit."""
    return 5 - no if no in FONDS else 41 - no if no in FILES else 100 * serial(no // 100) + no % 100


@dataclass(frozen=True)
class Unit:
    no: int
    edition: int = 0
    access: str = "open"
    named: bool = True  # without a name it is rejected
    note_shown: bool = True
    parts: tuple = ()
    readable: bool = True

    @property
    def title(self):
        return f"{self.no} 卷 {self.edition}"

    @property
    def fonds(self):
        return FONDS[self.no % len(FONDS)]

    @property
    def series(self):
        return f"門{self.no % 3}"

    def subjects(self):
        return [f"題{self.no}-{self.edition}", *([f"註{self.no}"] if self.no in FILES and self.note_shown else [])]

    def xml(self, namespace=""):
        level = "fonds" if self.no in FONDS else "file" if self.no in FILES else "part"
        values = {"no": self.no, "serial": serial(self.no), "name": self.title if self.named else ""}
        values |= {"caption": "" if self.no in UNCAPTIONED else "y", "access": self.access, "price": "內部價"}
        values["topic"] = self.subjects()[0] + ("" if self.readable else "<i>")
        if level == "file":
            note = f"<shown>{'y' if self.note_shown else 'n'}</shown><text>註{self.no}</text>"
            values |= {"in": self.fonds, "in-serial": serial(self.fonds), "series": self.series, "note": note}
        inner = "".join(f"<{name}>{value}</{name}>" for name, value in values.items())
        return f"<{level}{namespace}>{inner}{''.join(part.xml() for part in self.parts)}</{level}>"


def first_edition(no):
    return Unit(no, parts=tuple(Unit(100 * no + n) for n in range(1, PARTS_EACH + 1)) if no in FONDS else ())


def item_of(no):
    return no // 100 or no


@dataclass(frozen=True)
class LastGood:
    """The last good version of a unit."""

    unit: Unit
    overruled: bool = False  # a later, unusable update restricted it
    leaving: bool = False


@dataclass
class Expected:
    """What a catalogue that follows the rules holds."""

    mapping: str = "base"
    units: dict = field(default_factory=dict)
    copies: dict = field(default_factory=dict)  # of files sent twice: whether the restricted copy is leaving

    def take(self, top):
        units = {top.no: top} | {p.no: replace(p, access="closed") if top.access != "open" else p for p in top.parts}
        usable = top.readable and any(unit.named for unit in units.values())
        for no in {*units, *(no for no in self.units if item_of(no) == top.no)}:
            unit, kept = units.get(no), self.units.get(no)
            if unit and unit.named and top.readable:
                self.units[no] = LastGood(unit)
            elif kept:
                said = unit or top
                restricts = said.access in ("closed", "") or (kept.unit.note_shown and not said.note_shown)
                self.units[no] = LastGood(kept.unit, kept.overruled or restricts, usable and not unit)

    def lose(self, item):
        self.units |= {no: replace(kept, leaving=True) for no, kept in self.units.items() if item_of(no) == item}

    def leaving(self):
        return {no for no, kept in self.units.items() if kept.leaving}

    def too_many(self, going):
        """Rule 6, counted among the public records and among all of them."""
        public = self.public()
        series = len({self.units[no].unit.series for no in public if no in FILES})
        return any(
            len(going & among) > 10 and len(going & among) > (len(among) + series) / 4
            for among in (set(public), set(self.units))
        )

    def delete(self):
        self.units = {no: kept for no, kept in self.units.items() if not kept.leaving}
        self.copies = {no: leaving for no, leaving in self.copies.items() if not leaving}

    def keep(self):
        self.units = {no: replace(kept, leaving=False) for no, kept in self.units.items()}
        self.copies = dict.fromkeys(self.copies, False)

    def public(self):
        allowed = ("open",) if self.mapping == "strict" else ("open", "limited")
        own = {no: k.unit for no, k in self.units.items() if k.unit.access in allowed and not k.overruled}
        return {no: u for no, u in own.items() if no not in self.copies and (no not in FILES or u.fonds in own)}

    def view(self):
        """Each public title, with its subjects and its parent's title."""
        public, found = self.public(), {}
        for no, unit in sorted(public.items()):
            if no in FILES:
                found[unit.title], found[unit.series] = (unit.subjects(), unit.series), ([], None)
            else:
                fonds = public.get(no // 100)
                found[unit.title] = unit.subjects(), fonds and fonds.title
        return found
