"""One module a format, named after it, with its `FORMAT`."""
