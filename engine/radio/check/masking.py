"""The masking angle of towers at a radar or VOR station (Table 3.0.1, note 2).

The standard sets no limit, so the angle is judged only against the station's own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from ...messages import Message, _, listing
from ...verdicts import FAIL
from ..inputs.lines import Line
from ..inputs.towers import TowerList
from ..settings import FAR_SEARCH_M, RadioSettings
from . import rules
from .direction_finding import assumptions
from .findings import Finding, datum_doubt
from .skyline import EFFECTIVE_EARTH_RADIUS_M, Sights, Skyline

CLAUSE = "3.0.1"
_NO_TOWERS = _("The masking angle needs towers; give them, or a height and span to assume.")
_NO_ANTENNA = _("No antenna height given; the angle is from ground level, which is safe.")
_LEVEL = _("Ground levels are missing; the masking angle is for level ground.")
_NOT_JUDGED = _("The masking angle was not judged: the station gives no limit for it.")


class Masking:
    def __init__(self, tower_list: TowerList, order: Mapping[Line, int], settings: RadioSettings) -> None:
        self.tower_list, self.towers, self.settings = tower_list, tower_list.towers, settings
        self._order, self._skylines = order, dict[Line, Skyline]()

    def judge(self, findings: Iterable[Finding]) -> None:
        by_line = defaultdict(list)
        for finding in findings:
            finding.reach_m = max(finding.reach_m, finding.distance_m + FAR_SEARCH_M)
            by_line[finding.line].append(finding)
        for line, own in by_line.items():
            if line not in self._skylines:
                self._skylines[line] = Skyline(self.towers, self._order[line], self.settings.dem)
            within_m = np.array([finding.distance_m for finding in own]) + FAR_SEARCH_M
            sights = self._skylines[line].seen_from([finding.station for finding in own], within_m)
            for row, finding in enumerate(own):
                self._compare(finding, self._measure(finding, sights, row))

    def _compare(self, finding: Finding, gaps: list[Message]) -> None:
        limit_deg = finding.station.mask_limit_deg
        if limit_deg is None:
            finding.notes += gaps
            if finding.mask_angle_deg is not None:
                finding.notes.append(_NOT_JUDGED)
            return
        if finding.mask_angle_deg is not None and finding.mask_angle_deg > limit_deg:
            finding.governs = finding.governs if finding.verdict == FAIL else rules.MASKING
            finding.judge(FAIL, CLAUSE)
            finding.notes.insert(
                0,
                _(
                    "Tower {tower} masks up to {deg:.3f}°, above the station's limit of {limit:g}°.",
                    tower=finding.mask_tower,
                    deg=finding.mask_angle_deg,
                    limit=limit_deg,
                ),
            )
        finding.doubt([*gaps, *self.tower_list.doubts], CLAUSE)

    def _measure(self, finding: Finding, sights: Sights, row: int) -> list[Message]:
        """Set the finding's angle and tower. Returns whatever keeps the angle from being certain."""
        if not sights.has_towers[row]:
            return [_NO_TOWERS]
        station, gaps = finding.station, self._missing_ground(sights, row)
        if (top := sights.tops[row]) is None:
            return gaps
        finding.mask_angle_deg, finding.mask_index = top.angle_deg, top.tower
        finding.mask_tower = self.towers.name[top.tower]
        finding.formulas.append(
            f"α = atan(({top.rise_m:.1f} − {top.distance_m:.1f}²/(2 × {EFFECTIVE_EARTH_RADIUS_M:.0f}))"
            f"/{top.distance_m:.1f}) = {top.angle_deg:.3f}°"
        )
        finding.notes += self.tower_list.notes
        if self.towers.is_spotted[top.tower]:
            finding.notes += assumptions(self.towers, np.array([top.tower]), self.settings)
        if station.antenna_height_m is None:
            finding.notes.append(_NO_ANTENNA)
        limit_deg = station.mask_limit_deg
        bar_deg = top.angle_deg if limit_deg is None else max(top.angle_deg, limit_deg)
        if not self.towers.are_all_known and sights.unknown_deg[row] > bar_deg:
            gaps.append(_("Towers or their heights are missing where they could set the masking angle."))
        if limit_deg is not None and (datum := self.tower_list.datum_apart_from(station.datum)):
            gaps += [datum_doubt(datum)] if sights.shifted_deg[row] > limit_deg else []
        return gaps

    def _missing_ground(self, sights: Sights, row: int) -> list[Message]:
        if not sights.lacks_tower_ground[row]:
            return []
        if self.settings.dem is None:
            return [_LEVEL]
        if not sights.has_ground[row]:
            return [_("The DEM has no data at the station.")]
        names = listing(self.towers.name[sights.towers_without_ground(row)], 5)
        return [
            _("The DEM has no data at towers {names}, which were left out of the masking angle.", names=names)
        ]
