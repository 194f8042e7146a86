"""The desk under /manage: the pages of partners, data managers and proofreaders."""

from fastapi import APIRouter, FastAPI

from unioncat.web.desk import (
    accounts,
    authorities,
    checking,
    mapping,
    registration,
    reports,
    settings,
    sign_in,
    sources,
    takedowns,
)

ROUTERS: list[APIRouter] = [
    accounts.router,
    authorities.router,
    sign_in.router,
    checking.router,
    mapping.router,
    registration.router,
    reports.router,
    settings.router,
    sources.router,
    takedowns.router,
]


def add_to(app: FastAPI) -> None:
    for router in ROUTERS:
        app.include_router(router, include_in_schema=False)
