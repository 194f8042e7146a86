"""What a payload does to a source: pure functions from what is held and what arrived to what changes.

Nothing here reads or writes the store, or changes its arguments. `unioncat.ingest.writer` loads what these functions
need and stores what they return.
"""
