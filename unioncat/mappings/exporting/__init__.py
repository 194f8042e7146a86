"""A stored payload as the project's own XML: all of it, or only its public values."""
