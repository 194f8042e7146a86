"""The desk under /manage: the pages of partners, data managers and proofreaders."""

from fastapi import APIRouter, FastAPI

ROUTERS: list[APIRouter] = []


def add_to(app: FastAPI) -> None:
    for router in ROUTERS:
        app.include_router(router, include_in_schema=False)
