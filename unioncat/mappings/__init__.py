"""Native records to common ones: the engine, its transforms, and one YAML file a project."""

from unioncat.mappings.document import MappingError
from unioncat.mappings.loading import builtin_names, builtin_text, load
from unioncat.mappings.mapping import Mapping

__all__ = ["Mapping", "MappingError", "builtin_names", "builtin_text", "load"]
