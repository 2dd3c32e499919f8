"""E and B predicted from a cross-section: across the line, along it, and at buildings."""
