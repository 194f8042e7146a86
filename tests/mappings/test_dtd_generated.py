"""Records that are entered for generated DTDs are valid when exported."""

from itertools import permutations
from random import Random

import pytest

from tests.mappings.dtd_support import Drafted, filled
from unioncat.mappings.dtd.arranging import Automaton
from unioncat.mappings.dtd.reading import read_dtd

NAMES = ["creator", "subject", "description", "format", "price", "shelf", "donor", "extra", "part", "名稱", "尺寸"]
ATTRIBUTES = [
    'kind (a | b) "a"',
    "grade (x | y) #REQUIRED",
    "remark CDATA #REQUIRED",
    "key ID #REQUIRED",
    "token NMTOKEN #IMPLIED",
    'version CDATA #FIXED "1"',
    "xml:lang CDATA #IMPLIED",
]


def model(names, random, marks=("", "", "?", "*", "+")):
    """Return a content model that names each element once, and so is deterministic."""
    if len(names) == 1:
        return names[0] + random.choice(marks)
    cuts = sorted(random.sample(range(1, len(names)), random.randint(1, len(names) - 1)))
    parts = [model(names[start:end], random) for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    return f"({random.choice([', ', ', ', ' | ']).join(parts)}){random.choice(marks)}"


def generated(random):
    names = random.sample(NAMES, random.randint(3, len(NAMES)))
    lines = [f"<!ELEMENT work (title, {model(names[:5], random)})>", "<!ELEMENT title (#PCDATA)>"]
    if random.random() < 0.5:
        lines.insert(0, f"<!ELEMENT works (work{random.choice('*+')})>")
    for place, name in enumerate(names):
        later = random.sample(names[place + 1 :], min(len(names) - place - 1, random.randint(0, 3)))
        content = random.choice(["(#PCDATA)", "(#PCDATA)", "EMPTY", "ANY"])
        if later and random.random() < 0.2:
            content = f"(#PCDATA | {' | '.join([name, *later])})*"
        elif later:
            content = f"({model(later, random)}{random.choice(['', f', {name}?'])})"
        lines.append(f"<!ELEMENT {name} {content}>")
        lines += (f"<!ATTLIST {name} {each}>" for each in random.sample(ATTRIBUTES, random.choice([0, 0, 1, 2])))
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(20))
def test_entered_records_are_valid(seed):
    random = Random(seed)
    drafted = Drafted(generated(random))
    for _ in range(4):
        native = drafted.entered(filled(drafted.mapping.levels[0].rows, random))
        given, whole, public = native.payload.decode(), drafted.valid(native), drafted.valid(native, staff=False)
        assert (whole.count("值"), whole.count("內部")) == (given.count("值"), given.count("內部"))
        assert "值" in public and "內部" not in public
    assert not [note for note in drafted.notes if "is not valid" in note]


@pytest.mark.parametrize("seed", range(3))
def test_an_order_is_found_whenever_there_is_one(seed):
    random = Random(seed)
    for _ in range(60):
        content = read_dtd(f"<!ELEMENT r ({model(list('abcd'), random)})>").elements["r"].model
        automaton, names = Automaton(content), random.choices("abcd", k=random.randint(0, 5))
        found = automaton.arranged(names, ())
        assert (found is not None) == any(map(automaton.accepts, set(permutations(names)))), (content, names)
        if found is not None:
            assert sorted(found) == list(range(len(names)))
            assert automaton.accepts([names[each] for each in found])
