"""A line's conductors and what follows from their charges: gradients, radio noise (DL/T 691), E and B."""
