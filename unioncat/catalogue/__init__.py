"""The use cases: harvest, remap, report, search, authorities and accounts."""

from unioncat.catalogue.catalogue import Catalogue

__all__ = ["Catalogue"]
