"""Every distinct phase order of a cross-section, ranked by its fields or its radio noise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...conductors.fields import fields_of_each
from ...conductors.line_noise import LineNoise
from ...conductors.noise_limits import NoiseLimit, noise_limit
from ...conductors.phase_orders import circuits_of, order_text, phase_orders
from ...conductors.section import CrossSection
from ...conductors.settings import DEFAULT_NOISE, NoiseSettings
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ..standard.limits import E_FIELD
from . import exposure, outputs
from .clearance import require_clear_probe, whole_width_m
from .settings import DEFAULT_FIELDS, RANKINGS, FieldSettings

_ORDERS_AT_A_TIME = 128
_TIE_DECIMALS = 6


class Phasing(NamedTuple):
    orders: pd.DataFrame
    best: CrossSection


def compare_phase_orders(
    section: CrossSection,
    settings: FieldSettings = DEFAULT_FIELDS,
    noise: NoiseSettings = DEFAULT_NOISE,
    rank_by: str = "e_max_kv_m",
    log: Log = DEFAULT_LOG,
) -> Phasing:
    """A row for each distinct phase order, best first by a key of `RANKINGS`; the others break ties."""
    require_clear_probe(section, settings.probe_height_m)
    circuits = circuits_of(section)
    sections = list(phase_orders(section, circuits))
    rows: list[dict[str, Any]] = []
    for start in range(0, len(sections), _ORDERS_AT_A_TIME):
        log.progress(start / len(sections))
        rows += _measures(sections[start : start + _ORDERS_AT_A_TIME], settings, noise)
    keys = pd.DataFrame(rows)[list(dict.fromkeys([rank_by, *RANKINGS]))].round(_TIE_DECIMALS)
    if keys[rank_by].isna().any():
        raise InputError(
            _("This cross-section gives no value to rank by: {quantity}.", quantity=RANKINGS[rank_by])
        )
    ranked = np.lexsort(keys.fillna(0).to_numpy().T[::-1])

    limit = noise_limit(section, noise.limit_db) if section.live.any() else None
    for rank, at in enumerate(ranked, start=1):
        notes = list(_own_notes(rows[at], at == 0, limit))
        rows[at].update(rank=rank, phase_order=order_text(sections[at], circuits), note=notes)
    best, given = rows[ranked[0]], rows[0]
    best["note"] += _general_notes(section, circuits, noise)
    for note in (_summary(best, given, len(rows)), *best["note"]):
        log.info(note)
    return Phasing(outputs.PHASINGS.frame([rows[at] for at in ranked]), sections[ranked[0]])


def _measures(
    sections: Sequence[CrossSection], settings: FieldSettings, noise: NoiseSettings
) -> Iterator[dict[str, Any]]:
    offsets_m, limit = whole_width_m(sections[0]), settings.limits.of(E_FIELD)
    for section, e_kv_m, b_ut in zip(sections, *fields_of_each(sections, offsets_m, settings.probe_height_m)):
        line = LineNoise(section, noise) if section.live.any() else None
        levels = line.weathers(line.reference()[1]) if line else {}
        yield {
            "e_max_kv_m": e_kv_m.max(),
            "b_max_ut": b_ut.max(),
            "width_above_limit_m": _width_above(offsets_m, e_kv_m, limit),
            "e01_db": levels.get("level_db", np.nan),
            "e01_80_db": levels.get("level_80_db", np.nan),
            "e_limit_kv_m": limit,
            "probe_height_m": settings.probe_height_m,
        }


def _width_above(offsets_m: np.ndarray, values: np.ndarray, limit: float) -> float:
    """Between the outermost offsets at which the values cross the limit.

    >>> _width_above(np.arange(5), np.array([0, 8, 1, 6, 2]), limit=4)
    3.0
    """
    over = np.flatnonzero(values > limit)
    if not len(over):
        return 0.0
    crossings = [over[0] - 1, over[0]], [over[-1] + 1, over[-1]]
    left, right = (np.interp(limit, values[pair], offsets_m[pair]) for pair in crossings)
    return round(float(right - left), 2)


def _own_notes(row: dict[str, Any], is_as_given: bool, limit: NoiseLimit | None) -> Iterator[Message]:
    if is_as_given:
        yield _("This is the order as given.")
    if limit and row["e01_80_db"] > limit.strictest_db:
        yield _("Its radio noise is above {limit:g} dB(μV/m).", limit=limit.strictest_db)


def _general_notes(
    section: CrossSection, circuits: Sequence[np.ndarray], noise: NoiseSettings
) -> Iterator[Message]:
    """What holds for every row is said once, on the first."""
    yield _(
        "The circuits are in the order {names}. Each is read from the top down, or from left to right if it "
        "is wider than tall.",
        names=listing(section.circuit[rows[0]] or number for number, rows in enumerate(circuits, start=1)),
    )
    if len(circuits) == 1:
        yield _("A single circuit gives the same electric field in every order.")
    else:
        yield _("B holds for the directions in which the currents were given.")
    if section.live.any():
        line = LineNoise(section, noise)
        yield from (line.meaning(), *line.warnings(), noise_limit(section, noise.limit_db).note)
    yield from exposure.cautions(section)


def _summary(best: dict[str, Any], given: dict[str, Any], count: int) -> Message:
    return _(
        "The best of {count} phase orders is {best}, where E peaks at {peak:.2f} kV/m. As given, {given}, it "
        "peaks at {before:.2f} kV/m.",
        count=count,
        best=best["phase_order"],
        peak=best["e_max_kv_m"],
        given=given["phase_order"],
        before=given["e_max_kv_m"],
    )
