"""From rows to a table: its sheets, header, notes and sub-columns, found by structure."""
