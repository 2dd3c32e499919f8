"""What a frame remembers of where it came from, so that messages can name it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .messages import Message

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Origin:
    """Where a frame came from. It travels in ``frame.attrs["origin"]``.

    `overrides` maps standard column names to the headers that the user chose for them, through the
    parameter called `parameter`. `sheet_parameter` is how the user would choose another sheet.
    """

    name: str | Message
    overrides: Mapping[str, str] = field(default_factory=dict)
    parameter: str = "COLUMNS"
    sheet_parameter: str = "SHEET"

    @classmethod
    def parsed(cls, name: str, overrides: str | None, parameter: str, sheet: str = "SHEET") -> Origin:
        """With overrides as users type them: “name=Site; lon=East”."""
        pairs = [pair.partition("=") for pair in re.split("[;；\n]", overrides or "") if pair.strip()]
        return cls(name, {left.strip(): right.strip() for left, _is, right in pairs}, parameter, sheet)


def origin_of(frame: pd.DataFrame, default_name: Message) -> Origin:
    return frame.attrs.get("origin") or Origin(default_name)
