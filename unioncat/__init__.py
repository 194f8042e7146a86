"""A union catalogue for archives, museums and libraries.

The supported interfaces are the command line, the HTTP routes, settings, mapping files, the `unioncat.transforms`
entry point, and the names that a package lists in `__all__`. Everything else is internal.
"""

__version__ = "0.2.0"
