"""Bringing records into the store and out of it: harvest, remap, delete and publish."""
