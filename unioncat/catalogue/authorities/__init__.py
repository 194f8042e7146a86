"""Authority control: the entries, their files, the links from records, and query expansion."""

from unioncat.catalogue.authorities.entries import browse, get, named, remove
from unioncat.catalogue.authorities.imported_files import (
    ImportedFile,
    Removed,
    file_paths,
    find_file,
    list_files,
    remove_file,
)
from unioncat.catalogue.authorities.importing import Imported, import_file
from unioncat.catalogue.authorities.linking import Linker, links, undecided
from unioncat.catalogue.authorities.query_expansion import Widening, widened

__all__ = [
    "Imported",
    "ImportedFile",
    "Linker",
    "Removed",
    "Widening",
    "browse",
    "file_paths",
    "find_file",
    "get",
    "import_file",
    "links",
    "list_files",
    "named",
    "remove",
    "remove_file",
    "undecided",
    "widened",
]
