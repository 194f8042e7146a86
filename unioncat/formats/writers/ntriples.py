"""Linked data as N-Triples."""

from unioncat.formats.linked_data import rdf_format

FORMAT = rdf_format("ntriples", "N-Triples", "application/n-triples", "nt")
