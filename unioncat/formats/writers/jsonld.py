"""Linked data as JSON-LD."""

from unioncat.formats.linked_data import rdf_format

FORMAT = rdf_format("jsonld", "JSON-LD", "application/ld+json", "jsonld")
