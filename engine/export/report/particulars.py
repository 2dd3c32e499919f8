"""What the user tells a report, and no result can."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Particulars:
    """`circumstances` stand in for what the readings' records lack, by the name of the column."""

    title: str = ""
    project: str = ""
    organisation: str = ""
    number: str = ""
    date: str = ""
    summary: str = ""
    circumstances: Mapping[str, str] = field(default_factory=dict)
    template: Path | None = None
