"""The pages of a source that is catalogued here."""
