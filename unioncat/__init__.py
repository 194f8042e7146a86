"""A union catalogue for archives, museums and libraries.

The supported interfaces are the command line, the HTTP routes, mapping files and the
`unioncat.transforms` entry point. Every Python module here is internal.
"""

__version__ = "0.1.0"
