"""Reading a table of soil layers, as a sounding's evaluation writes it or as a designer types it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ...tables import cells
from ...tables.account import Effect
from ...tables.table import Table
from ...verdicts import PASS
from ..records.readings import groups
from ..verdicts import CAUTION, LABELS, Findings
from .columns import LAYER_COLUMNS
from .layers import Soil

RHO_RANGE_OHM_M = (0.01, 1e7)
_THICKNESS_RANGE_M = (0.001, 1e5)
_MOST_LAYERS = 20
_ENDLESS = ("∞", "inf", "infinite", "infinity", "无穷", "无穷大", "无限")
_PASSES = (None, PASS, LABELS[PASS].render("zh"), LABELS[PASS].render("en"))


class SiteSoil(NamedTuple):
    """`findings` has what keeps a result that rests on this soil from a plain pass."""

    soil: Soil
    findings: Findings


class Soils(dict[str, SiteSoil]):
    """By the name of the site or the sounding."""

    def named(self, name: str) -> SiteSoil | None:
        return next((soil for own, soil in self.items() if _key(own) == _key(name)), None)

    def of(self, site: str | None) -> SiteSoil | None:
        """The soil of that name, or else the only one."""
        return self.named(site or "") or (next(iter(self.values())) if len(self) == 1 else None)


def _key(name: str) -> str:
    return "".join(cells.plain(name).casefold().split())


def read_soils(frame: pd.DataFrame, log: Log = DEFAULT_LOG) -> Soils:
    """A row a layer, top first, with the last thickness empty. A cell that cannot be read is refused."""
    table = Table(frame, LAYER_COLUMNS, _("Soil"), log)
    rho_ohm_m, order = table.within("rho_ohm_m", *RHO_RANGE_OHM_M), table.numbers("layer")
    thickness_m = table.numbers("thickness_m", lambda cell: None if str(cell).lower() in _ENDLESS else cell)
    for at in np.flatnonzero((thickness_m < _THICKNESS_RANGE_M[0]) | (thickness_m > _THICKNESS_RANGE_M[1])):
        table.reject(int(at), "thickness_m", _("is not the thickness of a layer"))
    for problems in table.problems.values():
        raise InputError(problems[0])
    verdicts, soils = table.text("verdict"), Soils()
    for site, rows in groups(name or "" for name in table.text("site")).items():
        if np.isnan(rho_ohm_m[rows]).all():  # A sounding that gave no layers.
            continue
        rows = sorted(rows, key=order.__getitem__) if np.isfinite(order[rows]).all() else rows
        if fault := _fault(rho_ohm_m[rows], thickness_m[rows], order[rows]):
            numbers = listing(table.rows[at] for at in rows)
            raise InputError(_("{table}, rows {rows}: {fault}", table=table.name, rows=numbers, fault=fault))
        soil = Soil(tuple(rho_ohm_m[rows].tolist()), tuple(thickness_m[rows[:-1]].tolist()))
        soils[site] = SiteSoil(soil, _findings(table, rows, any(verdicts[at] not in _PASSES for at in rows)))
    if not soils:
        raise InputError(_("{table} has no layers.", table=table.name))
    return soils


def _fault(rho_ohm_m: np.ndarray, thickness_m: np.ndarray, order: np.ndarray) -> Message | None:
    if np.isnan(rho_ohm_m).any():
        return _("every layer needs a resistivity.")
    if np.isnan(thickness_m[:-1]).any() or not math.isnan(thickness_m[-1]):
        return _("every layer needs a thickness but the last, which has none. List them top first.")
    if np.isfinite(order).any() and order.tolist() != list(range(1, len(order) + 1)):
        return _("the layers must be numbered 1, 2, 3, with none missing.")
    return _("a soil may have up to {most} layers.", most=_MOST_LAYERS) if len(order) > _MOST_LAYERS else None


def _findings(table: Table, rows: list[int], is_in_doubt: bool) -> Findings:
    findings = Findings("10.2.2")
    if is_in_doubt:
        findings.add(CAUTION, "10.2.2", _("The soil comes from a sounding that did not plainly pass."))
    unread = [entry.message for entry in table.account if entry.effect is Effect.UNREAD]
    for doubt in dict.fromkeys([*unread, *(doubt for at in rows for doubt in table.doubts(at))]):
        findings.add(CAUTION, "", doubt)
    return findings
