"""Judging the records that crews bring back."""
