"""Radio protection (DL/T 5536, DL/T 691)."""
