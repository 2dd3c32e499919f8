"""Algorithms that bring in tables."""
