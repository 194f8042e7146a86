"""The tantivy schema, and a search against it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import tantivy
from tantivy import FieldType, Occur, Order
from tantivy import Query as Condition

from unioncat.index.document import FACET_FIELDS, NUMBER_KEYS, TEXT_FIELDS, TITLE_KEY
from unioncat.index.engine import FACET_VALUES_COUNTED, Found, Hit, Withdrawn
from unioncat.index.plan import Plan
from unioncat.query import Query

# tantivy cuts a list of values anywhere among equal counts, so more are fetched and the caller sorts them.
_VALUES_FETCHED = 500
_SORT_KEY = "sort_key"  # a tokenizer
_MOST_BUCKETS = 60_000  # in one request; tantivy refuses more than 65,000


def _schema() -> tantivy.Schema:
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("id", stored=True, tokenizer_name="raw", index_option="basic")
    for name in TEXT_FIELDS:
        schema.add_text_field(name, tokenizer_name="whitespace")
    schema.add_text_field("typed", tokenizer_name="whitespace", index_option="basic")
    schema.add_text_field("blocks", tokenizer_name="raw", index_option="basic")
    for name in FACET_FIELDS.values():
        schema.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    schema.add_text_field(TITLE_KEY, fast=True, tokenizer_name=_SORT_KEY, index_option="basic")
    for name in (*NUMBER_KEYS, "starts"):
        schema.add_integer_field(name, fast=True)
    return schema.build()


SCHEMA = _schema()


def prepare_for_writing(index: tantivy.Index) -> None:
    """Make the index keep each sort key in its column, and give it no term.

    Only the column is read, but tantivy's binding also indexes every text field.
    """
    index.register_fast_field_tokenizer(_SORT_KEY, _one_token().build())
    index.register_tokenizer(_SORT_KEY, _one_token().filter(tantivy.Filter.remove_long(0)).build())


def _one_token() -> tantivy.TextAnalyzerBuilder:
    return tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw())


class _Builder:
    def phrase(self, name: str, tokens: Sequence[str]) -> Condition:
        if len(tokens) == 1:
            return Condition.term_query(SCHEMA, name, tokens[0], "basic")
        return Condition.phrase_query(SCHEMA, name, list(tokens))

    def one_of(self, name: str, terms: Sequence[str]) -> Condition:
        return self.any([self.phrase(name, [term]) for term in terms])

    def with_ids(self, ids: Sequence[str]) -> Condition:
        return Condition.term_set_query(SCHEMA, "id", list(ids))

    def between(self, name: str, first: int, last: int) -> Condition:
        return Condition.range_query(SCHEMA, name, FieldType.Integer, first, last)

    def all(self, parts: Sequence[Condition], without: Sequence[Condition] = ()) -> Condition:
        parts = parts or [Condition.all_query()]
        if len(parts) == 1 and not without:
            return parts[0]
        return Condition.boolean_query([(Occur.Must, p) for p in parts] + [(Occur.MustNot, p) for p in without])

    def any(self, parts: Sequence[Condition]) -> Condition:
        return parts[0] if len(parts) == 1 else Condition.boolean_query([(Occur.Should, part) for part in parts])


_build = _Builder()


def search(searcher: tantivy.Searcher, query: Query, withdrawn: Withdrawn) -> Found:
    plan = Plan(query, _build, withdrawn)
    matching = _build.all([plan.match, *plan.filters.values()])
    # Every record has one value of has_image, so its counts give the total without another pass.
    unfiltered = {"has_image", *(facet for facet in query.facets if facet not in plan.filters)}
    counts = _count(searcher, matching, unfiltered, query.facet_size)
    total = sum(count for _, count in counts["has_image"])
    for facet in plan.filters.keys() & query.facets:
        others = [condition for name, condition in plan.filters.items() if name != facet]
        counts |= _count(searcher, _build.all([plan.match, *others]), {facet}, query.facet_size)
    wanted = min(query.size + 1, total - query.offset) if query.size else 0
    return Found(total, _hits(searcher, plan, matching, query.offset, wanted), counts)


def _count(searcher: tantivy.Searcher, where: Condition, facets: set[str], size: int) -> dict[str, list[Any]]:
    counts = {}
    fetch = {facet: FACET_VALUES_COUNTED if facet == "period" else size + _VALUES_FETCHED for facet in facets}
    while fetch:
        terms = {
            facet: {"terms": {"field": FACET_FIELDS[facet], "size": limit, "segment_size": FACET_VALUES_COUNTED}}
            for (facet, limit), total in zip(fetch.items(), accumulate(fetch.values()), strict=True)
            if total <= _MOST_BUCKETS
        }
        for facet, answer in searcher.aggregate(where, terms).items():
            counts[facet] = values = [(bucket["key"], bucket["doc_count"]) for bucket in answer["buckets"]]
            if size and len(values) == fetch[facet] < FACET_VALUES_COUNTED and values[size - 1][1] == values[-1][1]:
                fetch[facet] = FACET_VALUES_COUNTED  # the tie runs past what was fetched
            else:
                del fetch[facet]
    return counts


def _hits(searcher: tantivy.Searcher, plan: Plan[Condition], matching: Condition, skip: int, wanted: int) -> list[Hit]:
    """Read rank after rank, each in the order of the sort key, until the page is full."""
    hits: list[Hit] = []
    order = Order.Desc if plan.descending else Order.Asc
    for rank, within, without in _ranks(plan):
        if len(hits) >= wanted:
            break
        if plan.after and rank <= plan.after[0]:
            if rank < plan.after[0]:
                continue
            within = [*within, _beyond(plan, plan.after[1])]
        condition = _build.all([matching, *within], without)
        result: Any = searcher.search(condition, wanted - len(hits), skip > 0, plan.key, skip, order)
        hits += [Hit(rank, key, searcher.doc(address)["id"][0]) for key, address in result.hits]
        skip = max(0, skip - result.count) if skip else 0
    return hits


def _ranks(plan: Plan[Condition]) -> Iterator[tuple[int, list[Condition], list[Condition]]]:
    """Each rank, with the conditions that its hits meet and those that they do not."""
    for tier in range(len(plan.tiers) + 1):
        within, without = plan.tiers[tier : tier + 1], plan.tiers[:tier]
        if plan.typed is None:
            yield 2 * tier, within, without
        else:
            yield 2 * tier, [*within, plan.typed], without
            yield 2 * tier + 1, within, [*without, plan.typed]


def _beyond(plan: Plan[Condition], key: Any) -> Condition:
    if plan.key != TITLE_KEY:
        return Condition.range_query(SCHEMA, plan.key, FieldType.Integer, lower_bound=key, include_lower=False)
    # Only tantivy's parser makes a range over text. The key has been checked to be hexadecimal.
    parser = tantivy.Index(SCHEMA)
    parser.register_tokenizer(_SORT_KEY, _one_token().build())
    return parser.parse_query(f"{TITLE_KEY}:{'<' if plan.descending else '>'}{key}")
