"""A partner's own spreadsheet, with the faulty cells marked and explained."""
