"""Speed, measured beside independent peers in the same run: `make bench`."""
