"""Keeping users' text from being run as a formula when a spreadsheet program opens it."""

from __future__ import annotations

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(text: str) -> str:
    """CSV has no cell types, so text that starts like a formula gets the usual leading apostrophe.

    >>> csv_text("=1+1"), csv_text("N12+1"), csv_text("+")
    ("'=1+1", 'N12+1', '+')
    """
    return f"'{text}" if len(text) > 1 and text.startswith(_FORMULA_STARTS) else text
