"""Uploaded images: their files, the copies that are shown, and who may have them."""
