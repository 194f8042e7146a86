"""What people do with a source: register, map, approve, change and remove it. Each use case writes the audit log."""
