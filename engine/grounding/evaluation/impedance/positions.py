"""The distances and the angle of an impedance test, from where its electrodes really went (B.2)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ....geodesy.ellipsoid import inverse
from ....messages import _
from ....tables.cells import angles
from ...bearings import turn
from ...records.readings import Readings, fill_within, groups
from ...standard.methods import FALL, STRAIGHT, TOWER, runs_from_edge
from ...verdicts import CAUTION, MEASURED, PLANNED, RECORDED
from .reading import Reading

_AXES: dict[angles.Axis, float] = {"lon": 180, "lat": 90}
_FARTHEST_M = 200_000.0
_MISTYPED = 2.0
"""An electrode that is this many times as far as planned, or as near, may have a wrong digit."""
_AS_PLANNED_DEG = 1.0


def position_columns(readings: Readings) -> dict[str, np.ndarray]:
    """G, C and P in each row, and the bearings that were planned."""
    columns = {
        f"{role}_{axis}": np.array(
            readings.parse(f"{role}_{axis}", partial(_coordinate, axis=axis, most=most)), dtype=float
        )
        for role in "gcp"
        for axis, most in _AXES.items()
    }
    centres = np.column_stack([columns["g_lon"], columns["g_lat"]])
    readings.lonlat = np.where(np.isnan(centres).any(axis=1, keepdims=True), readings.lonlat, centres)
    readings.lonlat = np.column_stack([readings.shared(axis) for axis in readings.lonlat.T])
    columns["g_lon"], columns["g_lat"] = readings.lonlat.T
    return columns | {
        f"{role}_azimuth_deg": readings.within(f"{role}_azimuth_deg", -360, 360) for role in "cp"
    }


def shared_positions(
    sites: Sequence[str], methods: Sequence[str], columns: Mapping[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """A position holds for the repeats that have the same typed distances."""
    d_cg_m, d_pg_m, theta_deg = (np.nan_to_num(columns[n], nan=-1) for n in ("d_cg_m", "d_pg_m", "theta_deg"))
    same_c = groups(zip(sites, methods, d_cg_m)).values()
    same_p = [
        positions
        for (_site, method, stop_m, _theta), positions in groups(
            zip(sites, methods, d_pg_m, theta_deg)
        ).items()
        if stop_m >= 0 or method not in (STRAIGHT, FALL)
    ]
    return {
        f"{role}_{axis}": fill_within(same, columns[f"{role}_{axis}"])
        for role, same in (("c", same_c), ("p", same_p))
        for axis in _AXES
    }


def _coordinate(cell: object, axis: angles.Axis, most: float) -> float:
    if abs(value := angles.degrees(cell, axis)) > most:
        raise ValueError(cell)
    return value


def apply_positions(row: Reading) -> bool:
    """Override the distances and the angle that were typed. False if a position is unusable."""
    azimuths = {}
    for role, from_edge in zip("cp", runs_from_edge(row.kind, row.method)):
        if not (row.has(f"{role}_lon") or row.has(f"{role}_lat")):
            continue
        azimuth, length_m = inverse([row["g_lon"], row["g_lat"]], [row[f"{role}_lon"], row[f"{role}_lat"]])
        if not 0 < length_m < _FARTHEST_M:
            row.findings.unusable(
                _(
                    "The positions of G and {role} are incomplete, the same, or over 200 km apart.",
                    role=role.upper(),
                )
            )
            return False
        azimuths[role] = float(azimuth)
        _set_distance(row, role, max(float(length_m) - (edge_m(row) if from_edge else 0), 0.0))
    if azimuths:
        _set_angle(row, azimuths)
    return True


def edge_m(row: Reading) -> float:
    """How far the edge is from G."""
    return row["edge_m"] if row.has("edge_m") else 0.0 if row.kind == TOWER else row["diagonal_m"] / 2


def bearings_deg(row: Reading) -> tuple[float, float]:
    """Of C and P: as measured, or as planned, or else with C to the north and P clockwise of it."""
    c_deg, p_deg = (
        float(inverse([row["g_lon"], row["g_lat"]], [row[f"{role}_lon"], row[f"{role}_lat"]])[0])
        if row.has(f"{role}_lon")
        else row[f"{role}_azimuth_deg"]
        for role in "cp"
    )
    side = -1 if turn(c_deg, p_deg) < 0 else 1
    c_deg, theta_deg = np.nan_to_num([c_deg, row["theta_deg"]]).tolist()
    return c_deg, c_deg + side * theta_deg


def source_of_positions(row: Reading) -> str | None:
    """A field sheet comes with the planned bearings, and with distances that are planned too."""
    if row.has("c_lon", "p_lon"):
        return MEASURED
    if row.has("c_azimuth_deg"):
        return PLANNED
    return RECORDED if row.has("d_cg_m") or row.has("d_pg_m") else None


def _set_distance(row: Reading, role: str, found_m: float) -> None:
    typed_m, row.values[f"d_{role}g_m"] = row[f"d_{role}g_m"], found_m
    row.findings.note(_("The distance to {role} comes from its GPS position.", role=role.upper()))
    if typed_m > 0 and not 1 / _MISTYPED < found_m / typed_m < _MISTYPED:
        message = _(
            "GPS puts {role} {found:.0f} m out, against {typed:.0f} m as typed. Check the positions.",
            role=role.upper(),
            found=found_m,
            typed=typed_m,
        )
        row.findings.add(CAUTION, "B.2", message)


def _set_angle(row: Reading, azimuths: dict[str, float]) -> None:
    """An electrode without a position is where it was planned, unless θ was typed over since."""
    planned = {role: row[f"{role}_azimuth_deg"] for role in "cp"}
    if abs(abs(turn(*planned.values())) - row["theta_deg"]) <= _AS_PLANNED_DEG:
        azimuths = planned | azimuths
    if len(azimuths) == 2:
        row.values["theta_deg"] = abs(float(turn(*azimuths.values())))
    elif row.method not in (STRAIGHT, FALL):
        message = _("Only one of C and P has a GPS position, so θ is not confirmed. Give the other as well.")
        row.findings.add(CAUTION, "B.2", message)
