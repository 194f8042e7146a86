"""The one way that a run starts, with its limits, its turn and its alerts."""
