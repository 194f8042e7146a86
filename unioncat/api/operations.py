"""Health and metrics, for the operator's monitoring."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from unioncat.catalogue import Catalogue, indexing, runs
from unioncat.errors import UnavailableError
from unioncat.http.dependencies import TheCatalogue

router = APIRouter(tags=["operations"])


class Metrics(Collector):
    """Prometheus metrics. They are read from the store on each scrape, so all web processes report the same."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.registry = CollectorRegistry()
        self.requests = Histogram(
            "unioncat_request_seconds", "Time to answer, in this process.", ["route", "status"], registry=self.registry
        )
        self.registry.register(self)

    def collect(self) -> Iterator[Metric]:
        held = GaugeMetricFamily("unioncat_records", "Published records after the last run.", labels=["source"])
        fine = GaugeMetricFamily("unioncat_run_ok", "1 if the last run ended well.", labels=["source"])
        ended = GaugeMetricFamily("unioncat_run_finished_seconds", "When the last run ended.", labels=["source"])
        for source in self.catalogue.sources():
            run = next((run for run in runs.history(self.catalogue, source.name, 2) if run.finished), None)
            if run and run.finished:
                held.add_metric([source.name], run.totals.get("published", 0))
                fine.add_metric([source.name], run.outcome == "ok")
                ended.add_metric([source.name], datetime.fromisoformat(run.finished).timestamp())
        yield from (held, fine, ended)
        with suppress(UnavailableError):
            yield GaugeMetricFamily("unioncat_index_lag", "Changes not yet searchable.", indexing.lag(self.catalogue))


@router.get("/metrics", response_class=Response)
def metrics(request: Request) -> Response:
    """Prometheus metrics."""
    return Response(generate_latest(request.app.state.metrics.registry), media_type=CONTENT_TYPE_LATEST)


@router.get("/healthz")
def health(catalogue: TheCatalogue) -> JSONResponse:
    """Answer 503 if the database is unavailable. If only the index is, the status is `degraded`."""
    catalogue.database.clock()
    try:
        return JSONResponse({"status": "ok", "index_lag": indexing.lag(catalogue)})
    except UnavailableError:
        return JSONResponse({"status": "degraded", "index_lag": None})
