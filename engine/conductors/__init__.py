"""The physics of a line seen end on: its charges, its fields, and its radio noise (DL/T 691)."""
