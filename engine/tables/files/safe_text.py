"""Keeping users' text from being run as a formula when a spreadsheet program opens it."""

from __future__ import annotations

import re

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Text without the control characters that an office file cannot hold."""
    return _CONTROL_CHARACTERS.sub("", text)


def csv_text(text: str) -> str:
    """CSV has no cell types, so text that starts like a formula gets the usual leading apostrophe.

    >>> csv_text("=1+1"), csv_text("N12+1"), csv_text("+")
    ("'=1+1", 'N12+1', '+')
    """
    return f"'{text}" if len(text) > 1 and text.startswith(_FORMULA_STARTS) else text


def from_csv_text(text: str) -> str:
    """Undo `csv_text`, and the ="007" by which exports keep leading zeros.

    >>> from_csv_text("'=1+1"), from_csv_text('="007"'), from_csv_text("'s-Hertogenbosch")
    ('=1+1', '007', "'s-Hertogenbosch")
    """
    if text.startswith("'") and text.startswith(_FORMULA_STARTS, 1):
        return text[1:]
    is_quoted = text.startswith('="') and text.endswith('"') and text.count('"') == 2
    return text[2:-1] if is_quoted else text
