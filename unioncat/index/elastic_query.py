"""The Elasticsearch mappings, and a search against them. They need no plug-in, module or script."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeAlias

from elasticsearch import Elasticsearch

from unioncat.index.document import FACET_FIELDS, NUMBER_KEYS, TEXT_FIELDS, TITLE_KEY
from unioncat.index.engine import FACET_VALUES_COUNTED, Found, Hit, Withdrawn
from unioncat.index.plan import Plan
from unioncat.query import Query

Json: TypeAlias = dict[str, Any]

_WINDOW = 10_000  # the most hits that Elasticsearch gives or skips in one request

_TEXT = {"type": "text", "analyzer": "whitespace", "norms": False}
MAPPINGS = {
    "dynamic": "strict",
    "_source": {"enabled": False},
    "properties": {
        **dict.fromkeys(TEXT_FIELDS, _TEXT),
        **{name: {"type": "keyword"} for name in FACET_FIELDS.values()},
        **{name: {"type": "long"} for name in (*NUMBER_KEYS, "starts")},
        "id": {"type": "keyword", "index": False, "doc_values": False},  # it is also the document's _id
        "typed": _TEXT | {"index_options": "docs"},
        "blocks": {"type": "keyword", "doc_values": False},
        TITLE_KEY: {"type": "keyword", "index": False},
    },
}


class _Builder:
    def phrase(self, name: str, tokens: Sequence[str]) -> Json:
        return {"match_phrase": {name: " ".join(tokens)}}

    def one_of(self, name: str, terms: Sequence[str]) -> Json:
        return {"terms": {name: terms}}

    def with_ids(self, ids: Sequence[str]) -> Json:
        return self.any([{"ids": {"values": ids[start : start + _WINDOW]}} for start in range(0, len(ids), _WINDOW)])

    def between(self, name: str, first: int, last: int) -> Json:
        return {"range": {name: {"gte": first, "lte": last}}}

    def all(self, parts: Sequence[Json], without: Sequence[Json] = ()) -> Json:
        return {"bool": {"filter": parts or [{"match_all": {}}], "must_not": without}}

    def any(self, parts: Sequence[Json]) -> Json:
        return {"bool": {"should": parts}} if parts else {"match_none": {}}


_build = _Builder()


def search(client: Elasticsearch, index: str, query: Query, withdrawn: Withdrawn) -> Found:
    plan = Plan(query, _build, withdrawn)
    # The score is the rank counted from the other end.
    best = 2 * len(plan.tiers) + (plan.typed is not None)
    order = [{plan.key: "desc" if plan.descending else "asc"}]
    request = partial(
        client.search,
        index=index,
        query={"bool": {"filter": plan.match, "should": _scores(plan), "minimum_should_match": 0}},
        post_filter=_build.all(list(plan.filters.values())) if plan.filters else None,
        sort=[{"_score": "desc"}, *order] if best else order,
        allow_partial_search_results=False,
    )
    after: list[Any] | None = None
    if plan.after:
        rank, key = plan.after
        after = [best - rank, key] if best else [key]

    skip, wanted = query.offset, query.size + 1 if query.size else 0
    while wanted and skip and (after or skip + wanted > _WINDOW):
        step = min(skip, _WINDOW)
        passed = request(size=step, search_after=after, track_total_hits=False, stored_fields="_none_")["hits"]["hits"]
        if len(passed) < step:
            skip = wanted = 0
        else:
            skip, after = skip - step, passed[-1]["sort"]

    answer = request(
        from_=skip if wanted else 0,
        size=wanted,
        search_after=after,
        track_total_hits=True,
        aggs={facet: _aggregation(plan, facet, query.facet_size) for facet in query.facets},
    )
    hits = [
        Hit(best - round(hit["sort"][0]) if best else 0, hit["sort"][-1], hit["_id"]) for hit in answer["hits"]["hits"]
    ]
    counts = {
        facet: [(bucket["key"], bucket["doc_count"]) for bucket in counted.get("values", counted)["buckets"]]
        for facet, counted in answer.get("aggregations", {}).items()
    }
    return Found(answer["hits"]["total"]["value"], hits, counts)


def _scores(plan: Plan[Json]) -> list[Json]:
    def worth(points: int, condition: Json) -> Json:
        return {"constant_score": {"filter": condition, "boost": points}}

    scores = [worth(1, plan.typed)] if plan.typed is not None else []
    if tiers := [worth(2 * (len(plan.tiers) - n), tier) for n, tier in enumerate(plan.tiers)]:
        scores.append({"dis_max": {"queries": tiers}})
    return scores


def _aggregation(plan: Plan[Json], facet: str, size: int) -> Json:
    size = FACET_VALUES_COUNTED if facet == "period" else max(size, 1)
    values = {"terms": {"field": FACET_FIELDS[facet], "size": size, "shard_size": FACET_VALUES_COUNTED}}
    others = [condition for name, condition in plan.filters.items() if name != facet]
    return {"filter": _build.all(others), "aggs": {"values": values}} if others else values
