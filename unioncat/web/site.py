"""Adding the public website's routes and static files to the application."""

from __future__ import annotations

from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from unioncat.web import (
    advanced,
    authorities,
    browsing,
    discovery,
    exporting,
    images,
    problem_form,
    records,
    searching,
    tree,
)


def add_to(app: FastAPI) -> None:
    for module in (browsing, searching, advanced, records, problem_form, tree, exporting, authorities, discovery):
        app.include_router(module.router)
    app.include_router(images.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
