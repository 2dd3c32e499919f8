"""Curing a direction-finding error by tower heights alone, with the route left as it is (5.1.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import Point

from ....messages import Message, _, listing
from ....verdicts import FAIL
from ...check.direction_finding import step_warning
from ...check.findings import WORST_FIRST, Finding
from ...check.scene import Scene
from ...check.zones import cite
from ...inputs.stations import Station
from ...inputs.tower_field import NO_ROW, ErrorSum
from ...inputs.towers import NO_LINE
from ...settings import FAR_SEARCH_M, STEP_BAND_M
from ...standard.reradiation import CUT_OFF, LIMIT_DEG, STEP_HEIGHT_M, tower_error_deg
from ..limits import RerouteLimits

LOWER, STEP = "lower", "step"
_RANKED = 10  # Where heights cannot cure it, so many of the worst towers are still listed.


def fewest_changes(
    heights_m: np.ndarray, offered_m: np.ndarray, distances_m: np.ndarray, rows: np.ndarray | None = None
) -> np.ndarray | None:
    """The fewest towers that, at their offered heights, bring the sum to 1°; None if all of them do not.

    `rows` numbers their lines. With the cut-offs fixed, the greatest savings come first. Only a line's
    nearest tower moves its cut-off, so those are tried at both heights.
    """
    labels, row = np.unique(np.zeros(len(heights_m)) if rows is None else rows, return_inverse=True)
    by_distance = np.lexsort([distances_m, row])
    nearest = by_distance[np.searchsorted(row[by_distance], np.arange(len(labels)))]
    fixed = nearest[labels != NO_ROW]
    movable = sorted(fixed[offered_m[fixed] != heights_m[fixed]], key=distances_m.__getitem__)
    plans = []
    for moved in (movable[:count] for count in range(len(movable) + 1)):
        now_m, new_m = heights_m.copy(), offered_m.copy()
        now_m[moved] = offered_m[moved]
        new_m[fixed] = now_m[fixed]
        now, new = tower_error_deg(now_m, distances_m), tower_error_deg(new_m, distances_m)
        cut_offs = np.where(labels == NO_ROW, 0, CUT_OFF * now[nearest])[row]
        now, new = (np.where(errors >= cut_offs, errors**2, 0) for errors in (now, new))
        order = np.argsort(new - now, kind="stable")
        sums = now.sum() - np.concatenate([[0], np.cumsum((now - new)[order])])
        if (enough := np.flatnonzero(sums <= LIMIT_DEG**2)).size:
            plans.append(np.append(order[: enough[0]], moved))
    return min(plans, key=len).astype(int) if plans else None


def offered_heights_m(heights_m: np.ndarray, option: str, limits: RerouteLimits) -> np.ndarray:
    """`lower` keeps each tower well on its side of the 50 m step; `step` puts all just above it."""
    if option == STEP:
        offered_m = np.full(len(heights_m), limits.raised_tower_m)
    else:
        lowest_tall_m = max(limits.lowest_tower_m, STEP_HEIGHT_M + STEP_BAND_M + 1)
        offered_m = np.where(heights_m <= STEP_HEIGHT_M, limits.lowest_tower_m, lowest_tall_m)
    return np.where(tower_error_deg(offered_m, 1) < tower_error_deg(heights_m, 1), offered_m, heights_m)


def height_rows(scene: Scene, findings: Sequence[Finding], limits: RerouteLimits) -> list[dict[str, Any]]:
    """For each direction finder above 1°, each option that cures it. Each is a fix on its own."""
    failing = {f.station: f.finder.terms for f in findings if f.finder and f.finder.fails}
    failed = {finding.station.position for finding in findings if finding.verdict == FAIL}
    rows = []
    for station, before in failing.items():
        plans = [_plan_rows(scene, station, before, option, limits, failed) for option in (LOWER, STEP)]
        if not any(plans):
            worst = before.towers[np.argsort(-before.errors_deg)]
            worst = worst[scene.tower_list.towers.line[worst] != NO_LINE][:_RANKED]
            outcome = {"verdict": FAIL, "note": [_("No change of this route's tower heights reaches 1°.")]}
            plans = [[_row(scene, station, before, tower) | outcome for tower in worst]]
        rows += [row for plan in sorted(plans, key=len) for row in plan]
    return rows


def _plan_rows(
    scene: Scene, station: Station, before: ErrorSum, option: str, limits: RerouteLimits, failed: set[int]
) -> list[dict[str, Any]]:
    towers = scene.tower_list.towers
    known = np.flatnonzero(towers.is_known)
    heights_m = towers.height_m[known]
    offered_m = np.where(
        towers.line[known] == NO_LINE, heights_m, offered_heights_m(heights_m, option, limits)
    )
    distances_m = station.footprint.distances(towers.position[known])
    chosen = fewest_changes(heights_m, offered_m, distances_m, towers.rows[known])
    if chosen is None:
        return []
    new_m = towers.height_m.copy()
    new_m[known[chosen]] = offered_m[chosen]
    changed = replace(scene, tower_list=replace(scene.tower_list, towers=replace(towers, height_m=new_m)))
    outcome = _checked(changed, station, failed)
    if outcome["df_error_after_deg"] > LIMIT_DEG:
        return []
    if (crossed := (heights_m[chosen] <= STEP_HEIGHT_M) & (offered_m[chosen] > STEP_HEIGHT_M)).any():
        outcome["note"].append(
            _("{count} towers are raised past the 50 m step of Appendix B.", count=int(crossed.sum()))
        )
    if (offered_m[chosen] < heights_m[chosen]).any():
        outcome["note"].append(_("Check the ground clearance of the towers that are lowered."))
    rows = [
        _row(scene, station, before, tower) | {"option": option, "new_height_m": new_m[tower]}
        for tower in known[chosen]
    ]
    return [row | outcome for row in sorted(rows, key=lambda row: -row["share_pct"])]


def _checked(scene: Scene, station: Station, failed: set[int]) -> dict[str, Any]:
    """What the check says of the station, and of any other that the new heights would disturb."""
    stations = scene.stations
    findings = scene.findings(among=stations.sensitive_to_towers_near(station.footprint.centre, FAR_SEARCH_M))
    own = [finding for finding in findings if finding.station.position == station.position]
    after = scene.tower_list.towers.known_field.sum_at(station.footprint)
    notes: list[Message] = step_warning(scene.tower_list.towers.field_below_step.sum_at(station.footprint))
    verdict = min((finding.verdict for finding in own), key=WORST_FIRST.index, default=WORST_FIRST[-1])
    if verdict != WORST_FIRST[-1]:
        notes += own[0].notes
    if verdict == FAIL:
        notes.append(_("The line is also too close to the station, which heights cannot cure."))
    if newly := {f.station.position for f in findings if f.verdict == FAIL} - failed:
        verdict = FAIL
        notes.append(
            _("These stations would then fail: {names}.", names=listing(stations[p].name for p in newly))
        )
    return {"df_error_after_deg": after.total_deg, "verdict": verdict, "note": notes}


def _row(scene: Scene, station: Station, before: ErrorSum, tower: int) -> dict[str, Any]:
    towers = scene.tower_list.towers
    error_deg = before.errors_deg[before.towers == tower].sum()
    return {
        "station": station.name,
        "station_fid": station.key,
        "tower": towers.name[tower],
        "line": towers.line_name[tower],
        "rank": 1 + int((before.errors_deg > error_deg).sum()),
        "share_pct": 100 * error_deg**2 / before.total_deg**2,
        "height_m": towers.height_m[tower],
        "df_error_before_deg": before.total_deg,
        "clause": cite("5.1.1"),
        "geometry": Point(*towers.position[tower]),
    }
