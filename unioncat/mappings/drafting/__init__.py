"""The steps of a draft: survey the records, judge each field, and find the id, the date and the restrictions."""
