"""A line's radio noise (DL/T 691) as result tables and plots."""
