"""The signed-in API under /api/v1/manage, which offers the same actions as the desk's pages."""

from fastapi import APIRouter, FastAPI

from unioncat.api.manage import (
    accounts,
    authorities,
    authority_entries,
    catalogued_sources,
    checking,
    exporting,
    history_list,
    images,
    records,
    registration,
    reports,
    sources,
    staff_search,
    takedowns,
)
from unioncat.http.guard import Guard
from unioncat.http.routers import add_routers

ROUTERS: list[APIRouter] = [
    accounts.router,
    authorities.router,
    catalogued_sources.router,
    authority_entries.router,
    checking.router,
    exporting.router,
    history_list.router,
    records.router,
    images.router,
    registration.router,
    reports.router,
    sources.router,
    staff_search.router,
    takedowns.router,
]


def add_to(app: FastAPI) -> None:
    add_routers(app, ROUTERS)
    app.add_middleware(Guard, settings=app.state.catalogue.settings)
