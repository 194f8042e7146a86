"""The use cases: harvest, remap, report, search, authorities and accounts."""

from unioncat.catalogue.catalogue import Catalogue
from unioncat.store import BusyError

__all__ = ["BusyError", "Catalogue"]
