"""The desk under /manage: the pages of partners, data managers and proofreaders."""

from fastapi import APIRouter, FastAPI

from unioncat.web.desk import accounts, entrance, mapping, registration, reports, sources

ROUTERS: list[APIRouter] = [
    accounts.router,
    entrance.router,
    mapping.router,
    registration.router,
    reports.router,
    sources.router,
]


def add_to(app: FastAPI) -> None:
    for router in ROUTERS:
        app.include_router(router, include_in_schema=False)
