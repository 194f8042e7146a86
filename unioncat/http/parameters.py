"""Query parameters that the desk's pages and the signed-in API both take."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query

LARGEST_ID = 2**31 - 1

Before = Annotated[int | None, Query(ge=1, le=LARGEST_ID, description="An entry's id, for the next page.")]
Start = Annotated[int, Query(ge=0, le=10**9, description="The `next` of the page before.")]
Columns = Annotated[list[str] | None, Query(max_length=200, description="A field to show; repeat it for more.")]
Text = Annotated[str, Query(max_length=1000)]
