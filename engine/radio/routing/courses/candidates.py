"""One planned route: its course over the land, the detours that its towers still call for, and its check."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import geopandas as gpd
import numpy as np

from ....geodesy.path import Path
from ....log import Log
from ....messages import Message, _, listing
from ....verdicts import FAIL, PASS, UNCHECKED
from ...check.findings import WORST_FIRST
from ...check.route_check import RadioCheck, check_routes
from ..detours.layers import revised_route, revised_towers
from ..detours.planner import planners_of
from ..detours.revision import SLIGHTEST_TURN_DEG, revised
from ..land.tally import Tally, tally
from .sketch import Sketch
from .stage import Field

_DIFFERENT = 0.4  # Two routes really differ if they are apart along this share of one.


@dataclass(frozen=True)
class Candidate:
    """`verdict` is the worst of the check's, and `notes` say why it is no pass."""

    route: gpd.GeoDataFrame
    towers: gpd.GeoDataFrame
    paths: list[Path]
    tallies: list[Tally]
    angle_points: int
    cost_m: float
    check: RadioCheck | None
    verdict: str
    notes: list[Message]
    fields: list[Field]

    @classmethod
    def of(cls, sketch: Sketch, shunned: Sequence[Candidate], log: Log) -> Candidate:
        """The best route that keeps away from earlier ones."""
        count = len(sketch.scene.lines)
        legs, fields = zip(
            *(
                leg
                for index in range(count)
                for leg in sketch.legs(
                    index,
                    [each.paths[index] for each in shunned],
                    log.part(0.85 * index / count, 0.85 * (index + 1) / count),
                )
            )
        )
        scene, route = revised(sketch.scene, legs), revised_route(sketch.frame, sketch.scene, legs)
        if sketch.stations is not None:
            pinned_m = [
                new.path.nearest(old.path.ends).chainage_m
                for new, old in zip(scene.lines, sketch.scene.lines)
            ]
            planners = planners_of(
                scene,
                scene.findings(),
                sketch.land,
                replace(sketch.limits, local=True),
                log.part(0.85, 0.95),
                pinned_m,
            )
            scene, route = (
                revised(scene, planners[0].detours),
                revised_route(route, scene, planners[0].detours),
            )
        towers, check = revised_towers(scene, route.crs), None
        if sketch.stations is not None:
            check = check_routes(route, sketch.stations, towers, scene.settings, log.part(0.95, 1))
        paths = [line.path for line in scene.lines]
        tallies = [tally(sketch.land, path) for path in paths]
        turns = sum(len(path.angle_points_m(SLIGHTEST_TURN_DEG)) for path in paths)
        cost_m = sum(each.cost_m for each in tallies) + turns * sketch.limits.angle_cost_m
        crossed = [name for path in paths for name in sketch.land.no_go.crossed_by(path)]
        objections = list(_objections(check, tallies, crossed))
        verdicts = [verdict for verdict, _note in objections] + [
            row["verdict"] for row in (check.rows if check else ())
        ]
        verdict = min(verdicts, key=WORST_FIRST.index, default=PASS)
        notes = [note for _verdict, note in objections]
        return cls(
            route.assign(planned=verdict),
            towers,
            paths,
            tallies,
            turns,
            cost_m,
            check,
            verdict,
            notes,
            list(fields),
        )

    @property
    def length_m(self) -> float:
        return sum(path.length_m for path in self.paths)

    def differs_from(self, other: Candidate, apart_m: float) -> bool:
        away_m = 0.0
        for own, its in zip(self.paths, other.paths):
            positions = own.at(np.linspace(0, own.length_m, 200))[0]
            away_m += own.length_m * np.isinf(its.nearest(positions, apart_m).distance_m).mean()
        return away_m >= _DIFFERENT * self.length_m


def _objections(
    check: RadioCheck | None, tallies: Sequence[Tally], crossed: list[str]
) -> Iterator[tuple[str, Message]]:
    def named(verdict: str) -> str:
        rows = [row for row in (check.rows if check else ()) if row["verdict"] == verdict]
        return listing(dict.fromkeys(row.get("station") or row.get("line") or "?" for row in rows))

    if check is None:
        yield UNCHECKED, _("No stations were given, so the route has not been through the radio check.")
    if names := named(FAIL):
        yield FAIL, _("No route was found that satisfies: {names}.", names=names)
    if names := named(UNCHECKED):
        yield UNCHECKED, _("These could not be checked: {names}.", names=names)
    if crossed:
        yield FAIL, _("The route touches these no-go areas: {names}.", names=listing(crossed))
    if closed_m := sum(each.closed_m for each in tallies):
        yield (
            FAIL,
            _("{m:.0f} m of the route cross closed land, in strips too narrow for the search.", m=closed_m),
        )
