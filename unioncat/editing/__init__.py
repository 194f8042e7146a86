"""What cataloguers do: enter, change, delete and restore records, and keep the lists that their forms use."""
