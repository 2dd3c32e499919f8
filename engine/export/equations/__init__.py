"""Typesetting the formulas that results store as lines of text."""
