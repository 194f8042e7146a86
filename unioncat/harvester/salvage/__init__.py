"""Best-effort readings of a record that cannot be read, so that a restriction in it still takes effect.

A reading is a guess at the record's structure. It is only searched for restrictions, and is never published.
"""
