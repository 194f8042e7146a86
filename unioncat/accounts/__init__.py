"""Who may do what: accounts, passwords, sessions and tokens, and the audit log."""
