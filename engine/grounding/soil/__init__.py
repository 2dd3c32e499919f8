"""Layered soil: fitting it to soundings (clause 10), and modelling a grid in it."""
