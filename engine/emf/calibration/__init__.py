"""Judging the calibration of a field meter (Appendices A and B)."""
