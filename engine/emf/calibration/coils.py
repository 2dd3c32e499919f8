"""The field of rectangular calibration coils (Appendix B)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...log import InputError, Log
from ...messages import _
from ...tables.account import Effect
from ...tables.table import Table
from ..standard.calibration import coil_ut_per_a
from .columns import COIL_COLUMNS


class Coil(NamedTuple):
    """A rectangle of 2a by 2b, square to the z axis and centred on it."""

    turns: float
    side_m: float
    width_m: float
    z_m: float = 0.0

    def ut_per_a(self, x: float, y: float, z: float) -> float:
        return coil_ut_per_a(self.turns, self.side_m / 2, self.width_m / 2, x, y, z - self.z_m)


def middle_z_m(coils: Sequence[Coil]) -> float:
    return (min(coil.z_m for coil in coils) + max(coil.z_m for coil in coils)) / 2


def set_ut_per_a(coils: Sequence[Coil], x: float, y: float, z: float) -> float:
    """B_z of coils in series."""
    return sum(coil.ut_per_a(x, y, z) for coil in coils)


def unevenness(coils: Sequence[Coil], z_m: float, radius_m: float) -> float:
    """How far B_z strays over a probe, as a share of its value at the probe's centre."""
    centre = set_ut_per_a(coils, 0, 0, z_m)
    tips = radius_m * np.vstack([np.eye(3), -np.eye(3)]) + (0, 0, z_m)
    return max(abs(set_ut_per_a(coils, *tip) / centre - 1) for tip in tips.tolist())


def read_coils(frame: pd.DataFrame, log: Log) -> list[Coil]:
    """Every coil bears on every result, so one bad row stops the run."""
    table = Table(frame, COIL_COLUMNS, _("Coils"), log)
    turns, side_m = table.within("turns", 1, 1e6), table.within("side_m", 0.01, 20)
    width_m, z_m = table.within("width_m", 0.01, 20), table.within("z_m", -20, 20)
    unsettled = [entry.message for entry in table.account if entry.effect in (Effect.UNREAD, Effect.DOUBT)]
    for problem in (*(problem for own in table.problems.values() for problem in own), *unsettled):
        raise InputError(problem)
    if len(table) == 1:
        z_m = np.nan_to_num(z_m)
    if not len(table) or np.isnan(turns + side_m + z_m).any():
        raise InputError(_("{table}: every coil needs turns, side_m and z_m.", table=table.name))
    width_m = np.where(np.isnan(width_m), side_m, width_m)
    return [Coil(*row) for row in np.column_stack([turns, side_m, width_m, z_m]).tolist()]
