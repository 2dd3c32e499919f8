"""What each transect, fence or building showed: its maxima, and whether the method was met."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from shapely.geometry import LineString

from ...geodesy.ellipsoid import distance
from ...messages import Message, _, listing
from ...verdicts import FAIL, UNCHECKED
from ..alignment import find_transects
from ..findings import Finding, conclusion, remark
from ..settings import TAPE_M
from ..standard import method
from ..standard.limits import B_FIELD, E_FIELD, QUANTITIES, Limits
from ..verdicts import ATTENUATION, AWAY_FROM_LINES, BUILDING, FENCE, INVALID, LINE, MET, NOT_MET, SET_ASIDE
from .places import Place
from .record import RATED, record_of, unrecorded

Row = dict[str, Any]
_SAME_START_M = 1.0
RESIDUALS = {E_FIELD: "e_residual_kv_m", B_FIELD: "b_residual_ut"}


class Context(NamedTuple):
    """What bears on a transect beside its own points. `findings` are of the sheet as a whole."""

    points: list[Row]
    planned_unread: list[tuple[str, Place]]
    findings: list[Finding]
    limits: Limits


def group_transects(points: list[Row]) -> list[list[Row]]:
    """The points of each transect, fence and building. Points under a line get their `transect` here."""
    on_spans, groups = defaultdict(list), defaultdict(list)
    for point in (point for point in points if point["geometry"] is not None):
        if point["kind"] == LINE and point["offset_m"] is not None:
            on_spans[point["span"]].append(point)
        elif point["kind"] in AWAY_FROM_LINES and point["site"]:
            groups[point["site"], point["kind"], point["transect"]].append(point)
    found = []
    for span, own in on_spans.items():
        along_m, offset_m = np.array([(point["along_m"] or 0, point["offset_m"]) for point in own]).T
        for members in find_transects(along_m, offset_m):
            found.append([own[index] for index in members])
            planned = next(filter(None, (point["transect"] for point in found[-1])), None)
            for point in found[-1]:
                point["transect"] = planned or f"{span} @ {np.median(along_m[members]):.0f} m"
    return [*found, *groups.values()]


def summaries(groups: list[list[Row]], context: Context) -> list[Row]:
    """A row of `TRANSECTS` for each group."""
    attenuation = [point for group in groups for point in group if point["kind"] == ATTENUATION]
    unplaced = [p for p in context.points if p["geometry"] is None and p["kind"] not in AWAY_FROM_LINES]
    return [_summary(points, attenuation, unplaced, context) for points in groups]


def _summary(points: list[Row], attenuation: list[Row], unplaced: list[Row], context: Context) -> Row:
    usable = [point for point in points if point["verdict"] not in SET_ASIDE and point["readings"]]
    limits, row = context.limits, {name: points[0][name] for name in ("transect", "kind", "site", "span")}
    row |= {"points": len(usable), "e_limit_kv_m": limits.of(E_FIELD)} | _maxima(usable)
    row |= record_of([point["source"] for point in points])
    row |= {name: row[name] or points[0][name] for name in ("rated_voltage_kv", "rated_current_a")}
    findings = [*_from_points(points, usable), *_from_unplaced(unplaced, row["span"], limits)]
    findings += (*context.findings, *_not_read(row, context.planned_unread), *_warning_signs(row, usable))
    if row["kind"] in (LINE, ATTENUATION) and all(point["offset_m"] is not None for point in points):
        ordered = sorted(points, key=lambda point: point["offset_m"])
        row["geometry"] = LineString([(point["lon"], point["lat"]) for point in (ordered[0], ordered[-1])])
        row["along_m"] = ordered[len(ordered) // 2]["along_m"]
        profiles = {name: profile for name in QUANTITIES if len(profile := _profile(usable, name))}
        for name, profile in profiles.items():
            findings += _extent(row, name, profile, limits.of(name))
        if profiles:
            findings += _method(row, profiles, points[0]["outer_phase_m"])
    if row["kind"] == FENCE:
        findings += _without_attenuation(usable, attenuation)
    findings += map(remark, unrecorded(row))
    return row | conclusion(findings, limits.clause)


def _without_attenuation(fence: list[Row], attenuation: list[Row]) -> Iterator[Finding]:
    """5.5.2 wants a transect from the maximum of each field."""
    for name, quantity in QUANTITIES.items():
        if top := _top(fence, name):
            read = np.reshape(
                [(point["lon"], point["lat"]) for point in attenuation if name in point], (-1, 2)
            )
            if not len(read) or distance((top["lon"], top["lat"]), read).min() > _SAME_START_M:
                yield remark(
                    _(
                        "No attenuation transect starts at {point}, where {symbol} is highest (5.5.2).",
                        point=top["point"],
                        symbol=quantity.symbol,
                    )
                )


def _top(points: list[Row], name: str) -> Row | None:
    return max((point for point in points if name in point), key=lambda point: point[name], default=None)


def _profile(points: list[Row], name: str) -> pd.Series:
    """A field by offset; the highest value where an offset has several readings."""
    own = [point for point in points if name in point]
    values = pd.Series([point[name] for point in own], [round(point["offset_m"], 2) for point in own], float)
    return values.groupby(level=0).max()


def _maxima(points: list[Row]) -> Row:
    row = {}
    for name in QUANTITIES:
        letter, unit = name.split("_", 1)
        if top := _top(points, name):
            row[f"{letter}_max_{unit}"] = top[name]
            row[f"{letter}_max_offset_m"], row[f"{letter}_max_point"] = top["offset_m"], top["point"]
            row.setdefault("probe_height_m", top["probe_height_m"])
            row["e_max_limit_kv_m" if name == E_FIELD else "b_limit_ut"] = top[f"{letter}_limit_{unit}"]
        if top := _top(points, RATED[name]):
            row[f"{letter}_max_rated_{unit}"] = top[RATED[name]]
        if residuals := [point[RESIDUALS[name]] for point in points if RESIDUALS[name] in point]:
            row[f"{letter}_residual_rms_{unit}"] = float(np.sqrt(np.mean(np.square(residuals))))
    return row


def _not_read(row: Row, planned: list[tuple[str, Place]]) -> Iterator[Finding]:
    """A transect's spacing shows if it can do without a point. A fence may have its maximum there."""
    own = row["site"], row["kind"], row["transect"]
    if names := [name for name, place in planned if (place.site, place.kind, place.transect) == own]:
        note = _("These points of the plan have no row: {names}.", names=listing(names))
        yield Finding(UNCHECKED, "DL/T 988 5", note) if row["kind"] in (FENCE, BUILDING) else remark(note)


def _warning_signs(row: Row, points: list[Row]) -> Iterator[Finding]:
    offsets_m = [point["offset_m"] for point in points if point["warning_sign"]]
    row["warning_sign"] = int(bool(offsets_m))
    if offsets_m:
        note = _(
            "The limit for farmland and roads requires warning signs between the offsets {first:g} m and "
            "{last:g} m (GB 8702).",
            first=round(min(offsets_m), 1),
            last=round(max(offsets_m), 1),
        )
        yield remark(note)


def _from_points(points: list[Row], usable: list[Row]) -> Iterator[Finding]:
    def named(*verdicts: str) -> str:
        return listing(point["point"] for point in points if point["verdict"] in verdicts)

    if names := named(FAIL):
        yield Finding(FAIL, "", _("Above the limit: {names}.", names=names))
    if names := named(UNCHECKED):
        yield Finding(UNCHECKED, "DL/T 988 6", _("Not checked: {names}.", names=names))
    if names := named(*SET_ASIDE):
        note = _("Left out as invalid or for reference only: {names}.", names=names)
        # An invalid point can be measured again. A perturbed one cannot, so the rest may have to do.
        is_enough = usable and not named(INVALID) and points[0]["kind"] in (LINE, ATTENUATION)
        yield remark(note) if is_enough else Finding(UNCHECKED, "DL/T 988 5", note)


def _from_unplaced(unplaced: list[Row], span: str | None, limits: Limits) -> Iterator[Finding]:
    """A reading with no place may be the maximum of the span that it names or, if it is high, of any."""
    names = [
        point["point"]
        for point in unplaced
        if (span and point["span"] == span and point["readings"])
        or any(point.get(name, 0) > limits.of(name, point["land_use"]) for name in QUANTITIES)
    ]
    if names:
        note = _("These readings have no place, and may belong here: {names}.", names=listing(names))
        yield Finding(UNCHECKED, "DL/T 988 6", note)


def _extent(row: Row, name: str, profile: pd.Series, limit: float) -> Iterator[Finding]:
    """Fill in the offsets beyond which a field stays below its limit, interpolated between two points."""
    offsets_m, values = profile.index.to_numpy(), profile.to_numpy()
    above = np.flatnonzero(values > limit)
    ends = {"left": (above[0], -1), "right": (above[-1], 1)} if len(above) else {}
    for side, (last, outwards) in ends.items():
        if 0 <= last + outwards < len(values):
            pair = [last + outwards, last]
            row[f"{name[0]}_below_{side}_m"] = round(
                float(np.interp(limit, values[pair], offsets_m[pair])), 2
            )
        elif row["kind"] == LINE or side == "right":
            symbol, unit, _label = QUANTITIES[name]
            yield remark(
                _(
                    "{symbol} is still above {limit:g} {unit} where the transect ends.",
                    symbol=symbol,
                    limit=limit,
                    unit=unit,
                )
            )


def _method(row: Row, profiles: dict[str, pd.Series], outer_phase_m: float | None) -> list[Finding]:
    """Fill in the spacing, the reach and `method`. A survey that falls short may have missed the maximum."""
    left_m = -max(profile.index[0] for profile in profiles.values())
    right_m = min(profile.index[-1] for profile in profiles.values())
    shortfalls: list[Message] = []
    if row["kind"] == LINE:
        reach_m = min(left_m, right_m) - (outer_phase_m or 0)
        spacing_m = max(map(peak_spacing_m, profiles.values()))
        row["peak_spacing_m"] = spacing_m if np.isfinite(spacing_m) else None
        if np.isinf(spacing_m):
            shortfalls.append(
                _("A maximum is at the end of the transect, so the true one may lie beyond it.")
            )
        elif spacing_m > method.PEAK_SPACING_M + TAPE_M:
            shortfalls.append(
                _("Points at a maximum are {spacing:g} m apart; the method asks for 1 m.", spacing=spacing_m)
            )
    else:
        reach_m = right_m
    if reach_m < method.REACH_M - TAPE_M:
        shortfalls.append(_("The transect does not reach 50 m beyond each outer phase, or the fence."))
    row["method"] = NOT_MET if shortfalls else MET
    if row["kind"] == LINE and outer_phase_m is None:
        row["method"] = NOT_MET if shortfalls else UNCHECKED
        shortfalls.append(
            _("The outer phase's distance from the centre is not given, so the reach beyond it is not known.")
        )
    else:
        row["reach_m"] = round(max(reach_m, 0), 2)
    clause = "DL/T 988 5.4.1" if row["kind"] == LINE else "DL/T 988 5.5.2"
    return [Finding(UNCHECKED, clause, note) for note in shortfalls]


def peak_spacing_m(profile: pd.Series) -> float:
    """The wider of the two gaps beside the maximum; inf at an end. Of equal maxima, the best measured counts.

    >>> peak_spacing_m(pd.Series([1, 5, 4, 1], [0, 5, 6, 11]))
    5.0
    """
    gaps_m = np.diff(profile.index.to_numpy(float), prepend=-np.inf, append=np.inf)
    return round(float(np.maximum(gaps_m[:-1], gaps_m[1:])[profile.to_numpy() == profile.max()].min()), 2)
