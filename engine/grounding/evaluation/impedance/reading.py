"""One row of an impedance record, as the steps of the evaluation hand it on."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from ....messages import Message
from ...verdicts import Findings


class Doubt(NamedTuple):
    """A higher value that the impedance may have. Above the limit, it rules out a plain pass."""

    ohm: float
    clause: str
    message: Message


@dataclass
class Reading:
    """Numbers that are not known are NaN."""

    at: int
    kind: str
    method: str
    values: dict[str, float]
    """By the name of the input column."""
    findings: Findings
    leg: str = ""
    measured_ohm: float = math.nan
    divisor: float = math.nan
    corrected_ohm: float = math.nan
    soil_corrected_ohm: float = math.nan
    expected_ohm: float = math.nan
    """What the model of the site would read in its soil."""
    formula: str = ""
    equation: int | None = None
    doubts: list[Doubt] = field(default_factory=list)

    def __getitem__(self, name: str) -> float:
        return self.values[name]

    def has(self, *names: str) -> bool:
        return not any(math.isnan(self.values[name]) for name in names)

    @property
    def geometry(self) -> tuple[float, float, float, float]:
        """D, d_CG, d_PG and θ, as eq. 2 takes them."""
        return self["diagonal_m"], self["d_cg_m"], self["d_pg_m"], self["theta_deg"]

    @property
    def is_usable(self) -> bool:
        return not math.isnan(self.corrected_ohm)
