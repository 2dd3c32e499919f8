"""Grounding tests (DL/T 475-2017): where the electrodes go, and what the readings mean."""
