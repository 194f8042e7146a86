"""Trying an endpoint for the faults that make a harvest go wrong, and saying what its programmer should change."""
