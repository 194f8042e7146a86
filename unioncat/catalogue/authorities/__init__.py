"""Authority control: the entries, their files, the links from records, and query expansion."""

from unioncat.catalogue.authorities.entries import browse, get, named, remove
from unioncat.catalogue.authorities.importing import Imported, import_file
from unioncat.catalogue.authorities.linking import Linker, links, undecided
from unioncat.catalogue.authorities.query_expansion import Widening, widened

__all__ = [
    "Imported",
    "Linker",
    "Widening",
    "browse",
    "get",
    "import_file",
    "links",
    "named",
    "remove",
    "undecided",
    "widened",
]
