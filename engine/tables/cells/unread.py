"""Carrying unreadable cells through an import, so that a later check does not take them for blanks."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

UNREAD = "unread"
"""The column of an imported layer that holds them."""

_ENTRY = re.compile(r"(\w+)=“(.*?)”(?:; |$)", re.DOTALL)


def pack(cells: Mapping[str, str]) -> str | None:
    """
    >>> pack({"height_m": "tall", "grade": "4"})
    'height_m=“tall”; grade=“4”'
    """
    return "; ".join(f"{name}=“{text}”" for name, text in cells.items()) or None


def unpack(cell: Any) -> dict[str, str]:
    return dict(_ENTRY.findall(cell)) if isinstance(cell, str) else {}
