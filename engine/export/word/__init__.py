"""Word files: the house style, tables, and an organisation's template."""
