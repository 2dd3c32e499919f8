"""The proposal: a revised route that has been through the radio check, and the tables that explain it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np

from ...log import DEFAULT_LOG, Log
from ...messages import _, listing
from ...verdicts import FAIL, UNCHECKED
from .. import outputs
from ..check.route_check import RadioCheck, check_routes
from ..settings import DEFAULTS, RadioSettings
from .detours.changes import ALTERNATIVE, BLOCKED, LOCAL, PROPOSED, blocked_rows, detour_row
from .detours.conflicts import needs_a_fix
from .detours.heights import height_rows
from .detours.layers import revised_route, revised_towers
from .detours.planner import Planner, planners_of
from .detours.revision import Detour, on_line
from .land.inputs import OPEN_LAND, LandInputs
from .land.reading import Land
from .limits import DEFAULT_LIMITS, RerouteLimits

UNCHANGED, FIXED = "unchanged", "fixed"


class Proposal(NamedTuple):
    """`check` is that of `route` and `towers`, exactly as they are given here."""

    route: gpd.GeoDataFrame
    towers: gpd.GeoDataFrame
    changes: gpd.GeoDataFrame
    heights: gpd.GeoDataFrame
    check: RadioCheck


def propose_reroute(
    route: gpd.GeoDataFrame,
    stations: gpd.GeoDataFrame,
    towers: gpd.GeoDataFrame | None = None,
    no_go: Sequence[gpd.GeoDataFrame] = (),
    settings: RadioSettings = DEFAULTS,
    limits: RerouteLimits = DEFAULT_LIMITS,
    log: Log = DEFAULT_LOG,
    land: LandInputs = OPEN_LAND,
) -> Proposal:
    """Detours that clear the route's conflicts, and the tower heights that would do instead."""
    before = check_routes(route, stations, towers, settings, log.part(0, 0.05))
    scene, read = before.scene, Land(land, no_go, log)
    planners = planners_of(scene, before.pairs, read, limits, log.part(0.05, 0.5))
    detours = planners[0].detours
    new_route, new_towers = (
        revised_route(route, scene, detours),
        revised_towers(planners[0].revision.after(detours), route.crs),
    )
    after = check_routes(new_route, stations, new_towers, settings, log.part(0.5, 0.55, quiet=True))
    changes = _change_rows(planners, detours, after, log.part(0.55, 0.95))
    new_route["reroute"] = _states(len(route), detours, after)
    log.info(
        _(
            "Detours: {count}, adding {added:.0f} m. On the revised route {fail} rows fail and "
            "{unchecked} are unchecked.",
            count=len(detours),
            added=sum(detour.added_m for detour in detours),
            fail=after.counts[FAIL],
            unchecked=after.counts[UNCHECKED],
        )
    )
    for row in changes:
        if row["status"] == BLOCKED:
            log.warn(_("{name}: {remark}", name=row["stations"], remark=row["note"][0]))
    for line in after.scene.lines:
        if crossed := read.no_go.crossed_by(line.path):
            log.warn(
                _(
                    "{line} still crosses no-go areas where it was not moved: {names}.",
                    line=line.name,
                    names=listing(crossed),
                )
            )
    heights = outputs.HEIGHT_CHANGES.frame(height_rows(scene, before.pairs, limits), route.crs)
    return Proposal(new_route, new_towers, outputs.CHANGES.frame(changes, route.crs), heights, after)


def _change_rows(
    planners: Sequence[Planner], detours: list[Detour], after: RadioCheck, log: Log
) -> list[dict[str, Any]]:
    rows = []
    ordered = [detour for planner in planners for detour in on_line(detours, planner.line)]
    for number, detour in enumerate(ordered, start=1):
        log.progress(number / len(ordered))
        planner = planners[detour.line]
        rows.append(
            detour_row(planner, detour, detours, after.scene, after.pairs)
            | {"detour": number, "status": PROPOSED}
        )
        rest = [taken for taken in detours if taken is not detour]
        for status, offer in ((ALTERNATIVE, planner.other_side), (LOCAL, planner.local_ones)):
            rows += [
                row | {"detour": number, "status": status}
                for row in _offer_rows(planner, offer(detour), rest)
            ]
    for finding in after.pairs:
        planner = planners[after.scene.lines.index(finding.line)]
        if needs_a_fix(finding, planner.limits):
            rows += blocked_rows(planner, finding, detours)
    return rows


def _offer_rows(planner: Planner, offered: Sequence[Detour], rest: Sequence[Detour]) -> list[dict[str, Any]]:
    """For detours that could stand in for a proposed one, if the check accepts them among the rest."""
    if not offered:
        return []
    detours = [*rest, *offered]
    scene = planner.revision.after(detours)
    findings = scene.findings(among=np.concatenate([planner.concerned(detour) for detour in offered]))
    rows = [detour_row(planner, detour, detours, scene, findings) for detour in offered]
    return [] if any(row["verdict"] == FAIL for row in rows) else rows


def _states(count: int, detours: Sequence[Detour], after: RadioCheck) -> list[str]:
    """Each feature has the state of its whole line. Only a line that passes the check is `fixed`."""
    states: dict[int, list[str]] = defaultdict(list)
    names = {line.name for line in after.scene.lines} | {name for name, _reason in after.route.unusable}
    for index, line in enumerate(after.scene.lines):
        verdicts = {row["verdict"] for row in after.rows if row.get("line") not in names - {line.name}}
        clear = FIXED if on_line(detours, index) else UNCHANGED
        for position in line.positions:
            states[position].append(
                BLOCKED if FAIL in verdicts else UNCHECKED if UNCHECKED in verdicts else clear
            )
    worst_first = (BLOCKED, UNCHECKED, FIXED, UNCHANGED)
    return [min(states[position], key=worst_first.index, default=UNCHECKED) for position in range(count)]
