"""Reports for staff: validation, proofreading, statistics, the register, duplicates, and why a record is absent."""
