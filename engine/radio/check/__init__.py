"""Judging each station against each line near it."""
