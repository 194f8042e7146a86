"""The catalogue for other machines: OAI-PMH and SRU."""
