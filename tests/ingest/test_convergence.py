"""Whatever the partner does and wherever we crash, store, index and a downstream copy end equal to the partner."""

import itertools
from contextlib import suppress
from pathlib import Path

import sqlalchemy as sa
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.harvester.partner import Answer, Item, Partner, identifier, serve
from tests.support import add_and_harvest, titles
from unioncat import server
from unioncat.catalogue import indexing
from unioncat.catalogue.catalogue import scratch
from unioncat.catalogue.search import search
from unioncat.ingest.harvest import harvest
from unioncat.provider.oai import Provider
from unioncat.query import Query
from unioncat.settings import Settings

numbers = st.integers(1, 9)
steps = st.lists(
    st.one_of(
        st.tuples(st.sampled_from(["change", "delete", "crash", "crash in a full harvest"]), numbers),
        st.tuples(st.just("outage"), st.integers(1, 3)),
        st.tuples(st.sampled_from(["harvest", "tokens die", "index", "downstream"]), st.just(0)),
    ),
    min_size=4,
    max_size=14,
)


class Crash(BaseException):
    """Nothing catches it, as nothing catches a kill."""


def crash(catalogue, commit, full):
    commits = itertools.count(1)

    def strike(connection):
        if next(commits) == commit:
            raise Crash

    sa.event.listen(catalogue.database.engine, "commit", strike)
    with suppress(Crash):
        harvest(catalogue, "p", full=full)
    sa.event.remove(catalogue.database.engine, "commit", strike)


@settings(max_examples=20)
@given(steps)
def test_everything_converges(steps):
    partner = Partner(7, page_size=2)
    with (
        serve(partner) as url,
        scratch(Settings(Path(), page_size=3)) as ours,
        scratch(Settings(Path())) as downstream,
        server.in_background(server.provider_app(Provider(ours))) as address,
    ):
        add_and_harvest(ours, "p", url)
        add_and_harvest(downstream, "ours", f"{address}/oai")
        for turn, (step, number) in enumerate(steps):
            partner.clock = f"2040-01-01T{turn:02}:00:00Z"  # hours apart, so that the overlap hides nothing
            if step in ("change", "delete"):
                partner.items[identifier(number)] = Item(f"第{number}件第{turn}版", partner.clock, step == "delete")
            elif step.startswith("crash"):
                crash(ours, number, full=step != "crash")
            elif step == "outage":
                partner.spoil = lambda request, answer, page=number: (
                    Answer(b"", 403) if request.page == page else answer
                )
                harvest(ours, "p", full=True)
                partner.spoil = lambda request, answer: answer
            elif step == "tokens die":
                partner.lists.clear()
            elif step == "index":
                indexing.catch_up(ours)
            else:
                harvest(*((ours, "p") if step == "harvest" else (downstream, "ours")))

        assert harvest(ours, "p").outcome == harvest(downstream, "ours").outcome == "ok"
        indexing.catch_up(ours)
        found = search(ours, Query())
        assert titles(ours) == {hit.source_id: hit.title for hit in found.hits} == partner.titles()
        assert found.total == len(partner.titles())
        assert sorted(titles(downstream).values()) == sorted(partner.titles().values())
