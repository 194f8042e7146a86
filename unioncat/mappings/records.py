"""Making one common record from one native one."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import islice

from unioncat.mappings.images import STANDARD_GROUP, named_images, standard_images
from unioncat.mappings.levels import Branch, LevelRules
from unioncat.mappings.limits import RuleError, limit_issue
from unioncat.mappings.transforms import ReadDate
from unioncat.mappings.tree import Node, detach, dismantle
from unioncat.mappings.validation import Inspection
from unioncat.mappings.value_cleanup import date_problem
from unioncat.messages import Message
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.xmltext import writable

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#]+\S*", re.IGNORECASE)
_DIGITS = re.compile("([0-9]+)")
_LENGTHS = [f"{length:02}" for length in range(101)]
DATE_FIELDS = ("date", "date.created", "date.issued")
_NO_TITLE = Message("The record has no title.")


def map_record(rules: LevelRules, native: Node, source: str, read_date: ReadDate, inspection: Inspection) -> Mapped:
    """Map one record. The caller sets its id, which depends on the payload; the mapping's `id` is the first alias."""
    record = Record("", source, "", level=rules.level.name or None)
    mapped = Mapped(record, inspection.issues, inspection.staff, follows_parent=rules.follows_parent)
    mapped.restricted_parts = inspection.restricted_parts
    public = native
    try:
        if STANDARD_GROUP in native.field_names():
            mapped.images = standard_images(native) or ()
            detach(_hide(native, {STANDARD_GROUP}, inspection))
        if rules.rows is not None:
            public = inspection.public_tree(native, rules.rows, read_date)
            public.parent = native.parent
            record.native = public.entries()
        else:
            _report_unmapped(rules, native, inspection)
        if rules.images.places or rules.images.from_members:
            _name_images(mapped, rules, native, inspection)
        _identify(mapped, rules, public, source)
        _apply_crosswalk(mapped, rules, public, read_date)
    except (RuleError, TimeoutError) as fault:
        reject(mapped, limit_issue(fault))
    if public is not native:
        dismantle([public])
    return mapped


def shelf_mark(key: str) -> str:
    """Return a sort key in which 9 comes before 10, by putting its length before each number."""
    parts = _DIGITS.split(key[:100])
    for place in range(1, len(parts), 2):
        parts[place] = _LENGTHS[len(parts[place])] + parts[place]
    return "".join(parts)


def reject(mapped: Mapped, issue: Issue) -> None:
    mapped.record.status = "rejected"
    mapped.issues.append(issue)


def _report_unmapped(rules: LevelRules, native: Node, inspection: Inspection) -> None:
    if "*" not in rules.top_names and not rules.top_names.issuperset(native.field_names()):
        for child in native.children:
            if child.name not in rules.top_names and child.name[0] != "@":
                inspection.unmapped(child, child.name, "info")


def _name_images(mapped: Mapped, rules: LevelRules, native: Node, inspection: Inspection) -> None:
    mapped.images = [*named_images(rules, native, inspection.hidden), *mapped.images] or ()
    mapped.shows_members_images = rules.images.from_members
    if rules.rows is None:  # a field that the crosswalk does not read is not published
        _hide(native, rules.image_names, inspection)


def _hide(native: Node, names: Collection[str], inspection: Inspection) -> list[Node]:
    """Keep the fields of these names for staff, and return them."""
    nodes = [child for child in native.children if child.name in names]
    for node in nodes:
        inspection.hide(node, node.name)
    return nodes


def _values(rules: LevelRules, key: str, public: Node) -> list[str]:
    return rules.rules[key].values(public) if key in rules.rules else []


def _identify(mapped: Mapped, rules: LevelRules, public: Node, source: str) -> None:
    mapped.aliases = [*(_values(rules, "id", public)[:1] or [""]), *_values(rules, "aliases", public)]
    mapped.parents = _values(rules, "parent", public)
    for above in rules.ancestors:
        follows = rules.follows_parent and (rules.nested or "parent" in rules.rules)  # the parent above the ancestors
        fields = {name: values for name, branches in above.common.items() if (values := _field(branches, public))}
        for key in _values(above, "id", public)[:1] if "title" in fields else ():
            ancestor = Record(record_id(source, key), source, key, level=above.level.name, fields=fields)
            mapped.implied.append(Mapped(ancestor, parents=mapped.parents, follows_parent=follows))
            mapped.parents = [key]


def _field(branches: list[Branch], public: Node) -> list[str]:
    return list(dict.fromkeys(value for branch in branches for value in branch.values(public)))


def _apply_crosswalk(mapped: Mapped, rules: LevelRules, public: Node, read_date: ReadDate) -> None:
    record = mapped.record
    children = public.values_by_name()
    fields, has_table = record.fields, rules.rows is not None
    for name, branches in rules.common.items():
        if (child := rules.copies.get(name)) is not None:
            if values := children.get(child):
                fields[name] = values[:] if len(values) == 1 else list(dict.fromkeys(values))
            continue
        labelled: dict[str, str] = {}
        for branch in branches:
            for value in children.get(branch.child, ()) if branch.child else branch.values(public):
                if value not in labelled:
                    labelled[value] = branch.label
        if labelled:
            fields[name] = list(labelled)
            if has_table:
                record.labels[name] = list(labelled.values())

    if rules.dates is None:
        texts = {text: name for name in DATE_FIELDS if name in fields for text in fields[name]}
    else:
        texts = {text: branch.path or "date" for branch in rules.dates for text in branch.values(public)}
    reported = {issue.value: None for issue in mapped.issues if issue.rule == "date" and issue.value}
    for text, path in texts.items():
        span = read_date(text)
        if span.earliest or span.latest:
            record.dates.append(span)
        # A date that is put together from fields is not reported again if one of them was.
        elif span.problem and text not in reported and not any(part in text for part in islice(reported, 100)):
            value = writable(text[:500])
            reported[value] = None
            mapped.issues.append(Issue("date", "warning", date_problem(text, span.problem), writable(path), value))

    record.link = next(filter(_WEB_ADDRESS.fullmatch, _values(rules, "link", public)), None)
    record.thumbnail = next(filter(_WEB_ADDRESS.fullmatch, _values(rules, "thumbnail", public)), None)
    record.related = _values(rules, "related", public)
    if "title" not in record.fields:
        reject(mapped, Issue("required", "error", _NO_TITLE, writable(rules.common["title"][0].path) or "title"))
