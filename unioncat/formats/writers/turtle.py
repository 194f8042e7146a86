"""Linked data as Turtle."""

from unioncat.formats.linked_data import rdf_format

FORMAT = rdf_format("turtle", "Turtle", "text/turtle", "ttl")
