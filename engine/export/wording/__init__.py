"""A result's cells as a document prints them, in either language."""
