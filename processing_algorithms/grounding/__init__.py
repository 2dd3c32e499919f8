"""Grounding tests (DL/T 475)."""
