"""Nightly runs: when each source is due, and asking for its harvest then."""

from unioncat.scheduler.service import scheduling
from unioncat.scheduler.timetable import next_run

__all__ = ["next_run", "scheduling"]
