"""The tables. A change here needs a migration; a test holds the two together."""

# ruff: noqa: F403
from unioncat.store.schema.authority_tables import *
from unioncat.store.schema.cataloguing_tables import *
from unioncat.store.schema.columns import *
from unioncat.store.schema.desk_tables import *
from unioncat.store.schema.record_tables import *
from unioncat.store.schema.run_tables import *
