"""Nightly runs: when each source is due, harvesting it then, and telling the operator what went wrong."""

from unioncat.scheduler.service import scheduling
from unioncat.scheduler.timetable import next_run

__all__ = ["next_run", "scheduling"]
