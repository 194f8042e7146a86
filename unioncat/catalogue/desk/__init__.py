"""What a signed-in person does with a source. These use cases take text from the web, and write the audit log."""
