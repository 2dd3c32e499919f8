"""The table of changes: what each detour does, and why a stretch was left as it was."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from shapely.geometry import MultiLineString

from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ....messages import Message, _, listing
from ....verdicts import FAIL, PASS
from ...check.direction_finding import assumption
from ...check.findings import WORST_FIRST, Finding
from ...check.scene import Scene
from ...check.zones import cite
from ...standard.measures import measures
from ..search.plane import cross, to_complex
from .conflicts import conflicts_of
from .planner import Planner
from .revision import SLIGHTEST_TURN_DEG, Detour, new_chainage_m, on_line, tower_design

PROPOSED, ALTERNATIVE, LOCAL, BLOCKED = "proposed", "alternative", "local", "blocked"
_CROWDED_M = 30.0


def detour_row(
    planner: Planner, detour: Detour, detours: Sequence[Detour], scene: Scene, findings: Sequence[Finding]
) -> dict[str, Any]:
    """`scene` and `findings` are from the check of the route with `detours`, of which `detour` is one."""
    line = scene.lines[detour.line]
    start_m, end_m = new_chainage_m(np.array([detour.from_m, detour.to_m]), on_line(detours, detour.line))
    targets = planner.targets(detour)
    cleared = [
        finding
        for finding in planner.to_fix
        if detour.hides(finding.chainage_m) or finding.station.position in targets
    ]
    positions = {finding.station.position for finding in cleared}
    towers = scene.tower_list.towers
    is_new = (towers.line == detour.line) & (towers.chainage_m >= start_m) & (towers.chainage_m <= end_m)
    before = {finding.station.position: WORST_FIRST.index(finding.verdict) for finding in planner.findings}
    touched = [
        finding
        for finding in findings
        if finding.line is line
        and (
            start_m <= finding.chainage_m <= end_m
            or (finding.station.position in positions and not finding.distance_m < (finding.required_m or 0))
            or (finding.finder and is_new[finding.finder.terms.towers].any())
        )
    ]
    # Its verdict is about the stations that it clears, and any that fare worse for it.
    concerned = [
        finding
        for finding in touched
        if finding.station.position in positions
        or WORST_FIRST.index(finding.verdict) < before.get(finding.station.position, WORST_FIRST.index(PASS))
    ]
    finders = {finding.station.position for finding in touched if finding.finder} | positions
    clear_m = planner.around.zones.clear_m
    verdict = min((finding.verdict for finding in concerned), key=WORST_FIRST.index, default=PASS)
    notes = tower_notes(planner.scene, detour) + _crossing_notes(planner.scene, scene, detour)
    for finding in concerned:
        if finding.verdict != PASS or finding.finder:
            notes += [
                _("{name}: {remark}", name=finding.station.name, remark=n)
                for n in finding.notes
                if n not in notes
            ]
    return {
        **_stretch(
            line.name, cleared, detour.from_m, detour.to_m, detour.path.stretch(0, detour.path.length_m)
        ),
        "side": _side(planner, detour),
        "added_length_m": detour.added_m,
        "angle_points_added": _angle_points_added(planner, detour, line.path, start_m, end_m),
        "margin_before_m": min((f.distance_m - clear_m(f.station.position) for f in cleared), default=None),
        "margin_after_m": min(
            (f.station.footprint.approach(line.path)[0] - clear_m(f.station.position) for f in cleared),
            default=None,
        ),
        "df_error_before_deg": _worst_error_deg(
            [f for f in planner.findings if f.station.position in finders]
        ),
        "df_error_after_deg": _worst_error_deg(touched),
        "verdict": verdict,
        "clause": cite("5.1.1"),
        "note": notes,
    }


def blocked_rows(planner: Planner, finding: Finding, detours: Sequence[Detour]) -> list[dict[str, Any]]:
    """For a finding that still needs a fix after all detours: each stretch of the line that causes it."""
    position = finding.station.position
    clear_m = planner.around.zones.clear_m(position)
    too_close = finding.distance_m < clear_m
    over = finding.finder is not None and finding.finder.fails
    notes = [planner.blocked.get(position, _("No detour of this line cures it."))]
    if finding.verdict == FAIL:
        advice = measures(too_close, towers_disturb=over or not too_close)
        notes += [_("{clause}: {measure}", clause=clause, measure=measure) for clause, measure in advice]
    before = [old for old in planner.findings if old.station.position == position] or [finding]
    own = on_line(detours, planner.line)
    old_m = np.array(
        [0, *(end for detour in own for end in (detour.from_m, detour.to_m)), planner.path.length_m]
    )
    new_m = new_chainage_m(old_m, own)
    return [
        {
            **_stretch(
                finding.line.name,
                [finding],
                np.interp(conflict.from_m, new_m, old_m),
                np.interp(conflict.to_m, new_m, old_m),
                finding.line.path.stretch(conflict.from_m, conflict.to_m),
            ),
            "status": BLOCKED,
            "margin_before_m": before[0].distance_m - clear_m,
            "margin_after_m": finding.distance_m - clear_m,
            "df_error_before_deg": _worst_error_deg(before),
            "df_error_after_deg": _worst_error_deg([finding]),
            "verdict": finding.verdict,
            "clause": cite(*finding.clauses),
            "note": notes,
        }
        for conflict in conflicts_of(finding, clear_m if too_close else 1.2 * finding.distance_m)
    ]


def _stretch(
    line: str, findings: Sequence[Finding], from_m: float, to_m: float, drawn: list[np.ndarray]
) -> dict[str, Any]:
    return {
        "line": line,
        "stations": listing((finding.station.name for finding in findings), 1000),
        "station_fids": ",".join(str(finding.station.key) for finding in findings),
        "from_m": from_m,
        "to_m": to_m,
        "geometry": MultiLineString([part.tolist() for part in drawn]),
    }


def _angle_points_added(planner: Planner, detour: Detour, path: Path, start_m: float, end_m: float) -> int:
    """Its own turns on the revised path, less the angle towers of the stretch that it replaces."""
    new_m, old_m = (
        path.angle_points_m(SLIGHTEST_TURN_DEG),
        np.setdiff1d(planner.around.angle_points_m, planner.path.section_limits),
    )
    new = (new_m > start_m - 0.1) & (new_m < end_m + 0.1)
    return int(new.sum() - ((old_m >= detour.from_m) & (old_m <= detour.to_m)).sum())


def _worst_error_deg(findings: Sequence[Finding]) -> float | None:
    return max((finding.finder.total_deg for finding in findings if finding.finder), default=None)


def _side(planner: Planner, detour: Detour) -> str:
    """Looking along the chainage: where most of the area between the old and the new line lies."""
    old = planner.path.stretch(detour.from_m, detour.to_m)[0]
    ring = to_complex(LocalFrame(old[0]).to_xy(np.vstack([old, detour.vertices[::-1]])))
    return "left" if cross(ring[:-1], ring[1:]).sum() > 0 else "right"


def tower_notes(scene: Scene, detour: Detour) -> list[Message]:
    if scene.tower_list.listed.on_line(detour.line).any():
        height_m, span_m = tower_design(scene, detour)
        return [
            _(
                "The new legs have assumed towers, {height:g} m high and at most {span:g} m apart.",
                height=height_m,
                span=span_m,
            )
        ]
    return [assumption(scene.settings)] if scene.settings.tower_height_m and scene.settings.span_m else []


def _crossing_notes(before: Scene, after: Scene, detour: Detour) -> list[Message]:
    """Other lines are no obstacle to the search, so say where a detour meets one that the route did not."""

    def lines_met(scene: Scene, path: Path, from_m: float, to_m: float) -> list[str]:
        others = [line for index, line in enumerate(scene.lines) if index != detour.line]
        points = path.at(np.arange(from_m, to_m, _CROWDED_M))[0] if others else []
        return [
            line.name
            for line in others
            if np.isfinite(line.path.nearest(points, _CROWDED_M).distance_m).any()
        ]

    old = lines_met(before, before.lines[detour.line].path, detour.from_m, detour.to_m)
    new = [name for name in lines_met(after, detour.path, 0, detour.path.length_m) if name not in old]
    return [_("The detour crosses or comes within 30 m of: {names}.", names=listing(new))] if new else []
