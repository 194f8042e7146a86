"""An open home: its sources, reading, search, authorities, indexing and backup."""

from unioncat.catalogue.catalogue import Catalogue
from unioncat.store import BusyError

__all__ = ["BusyError", "Catalogue"]
