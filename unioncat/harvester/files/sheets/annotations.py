"""How the reader knows what a report has added to a partner's workbook, so that the corrected copy can be sent back."""

from __future__ import annotations

SIGN = "※※"  # begins each added comment, and each row that could not be read


def list_heading(title: str) -> str:
    """Return the first cell of the added sheet that lists the problems."""
    return f"{SIGN} {title} {SIGN}"


def is_list_heading(text: object) -> bool:
    return isinstance(text, str) and text.startswith(f"{SIGN} ") and text.endswith(f" {SIGN}")
