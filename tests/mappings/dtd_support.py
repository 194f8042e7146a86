"""Records as a form writes them for a drafted DTD, and libxml2's judgement of their export."""

from io import BytesIO

from lxml import etree

from unioncat import mappings
from unioncat.ingest.dtd_files import draft_from_dtd
from unioncat.mappings.exporting.writing import NativeWriter
from unioncat.mappings.native_values import write
from unioncat.mappings.payloads import element_name
from unioncat.native import Native


class Drafted:
    def __init__(self, dtd, judge=None):
        self.text = draft_from_dtd(dtd.encode(), "test.dtd").text
        self.mapping = mappings.load("test.yaml", self.text)
        self.judge = judge or etree.DTD(BytesIO(dtd.encode()))
        self.notes = []
        self.writer = NativeWriter("test.yaml", self.text, self.notes.append)

    def fields(self, level=0):
        return {row.path: row for row in self.mapping.levels[level].level.walk()}

    def entered(self, values, level=0):
        rules = self.mapping.levels[level]
        write(element := etree.Element(element_name(self.mapping, rules.level.name)), values, rules.rows or {})
        return Native("xml", etree.tostring(element, encoding="utf-8"))

    def document(self, *natives, staff=True):
        pieces = [self.writer.piece(f"r{n}", each, None if staff else [True]) for n, each in enumerate(natives)]
        return b"".join(self.writer.document(pieces)).decode()

    def faults(self, document):
        root = etree.fromstring(document.encode(), etree.XMLParser(recover=True))
        self.judge.validate(root)
        return [each.message for each in self.judge.error_log if "determinist" not in each.message]

    def valid(self, *natives, staff=True):
        """Return the export without its declaration, having checked it."""
        document = self.document(*natives, staff=staff)
        assert not self.faults(document), (document, self.notes)
        return document.partition("\n")[2].replace("\n", "")


def filled(rows, random, density=0.5):
    """Return values as a cataloguer could enter them: required ones always, and nothing that the form hides."""
    values = {}
    for name, row in random.sample(list(rows.items()), len(rows)):
        field = row.field
        if row.control.shown_if and not row.control.shown_if(_blank_but(rows, values)):
            continue
        if field.required or random.random() < density:
            times = random.choice([1, 2, 3]) if field.repeats else 1
            if found := list(filter(None, (_value(row, random, density) for _ in range(times)))):
                values[name] = found if field.repeats else found[0]
    return {name: values[name] for name in rows if name in values}


def _blank_but(rows, values):
    group = mappings.tree.Node("")
    for name in rows:
        group.add(name, "x" if name in values else "")
    return group


def _value(row, random, density):
    field, values = row.field, filled(row.rows, random, density)
    text = f"{'內部' if field.staff else '值'}{random.randrange(10**9)}"
    if field.name[0] == "@":
        return field.preset if row.control.fixed else random.choice(list(field.codes)) if field.codes else text
    has_no_text = row.control.fixed or (row.is_group and not field.length)
    return values if has_no_text else {".": row.control.tick or text} | values
