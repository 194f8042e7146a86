"""The writers. Each module is named after its format, and defines it as `FORMAT`."""
