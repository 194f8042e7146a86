"""Putting a door's routes into the application."""

from __future__ import annotations

from collections.abc import Iterable

from fastapi import APIRouter, FastAPI


def add_routers(app: FastAPI, routers: Iterable[APIRouter]) -> None:
    """Add the routes as they are. `include_router` would build each of them again, for every application."""
    for router in routers:
        app.router.routes.extend(router.routes)
