"""DTDs: reading one without opening anything that it names, and making a record valid against it."""
