"""Strip sheets, which follow a long route at one scale, and the key sheet that shows where they lie."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from shapely.geometry import LineString, MultiPolygon, Polygon

from ...geodesy.ellipsoid import step
from ...geodesy.local import LocalFrame
from ...geodesy.path import Path
from ...log import InputError
from ...messages import _, listing
from ...radio import outputs as radio
from ..wording.phrases import chainage
from . import blocks, map_layers
from .alignment import Alignment
from .model import Grid, Sheet, Theme
from .themes import RouteLine, Stock, outline_of, positions_of
from .views import View, on_paper, round_down, view_at

LONG_M = 50_000.0
"""A line longer than this gets strips without being asked."""
SCALES = (50_000, 100_000, 200_000, 250_000, 500_000)
_MOST_UNASKED, _MOST_ASKED = 20, 200
_FEW_LINES = 4  # More are a network, whose strips would lie on top of one another.
_ROOM_MM = np.array([16.0, 25.0])  # Beyond the match lines, and above and below the line.
_STATION_ROOM_MM = 8.0
_SAMPLE_MM, _MATCH_LINE_MM = 2.0, 42.0
_STATION_COLUMNS = ("station", "chainage_m", "distance_m", "required_m", "df_error_deg", "verdict")


class StripOrder(NamedTuple):
    """The frame that strips are drawn in, and their scale. With 0, it is chosen, for long lines only."""

    frame_mm: tuple[float, float]
    scale: int = 0


@dataclass(frozen=True)
class Strip:
    line: RouteLine
    from_m: float
    to_m: float


def cut(path: Path, frame_mm: tuple[float, float], scale: int) -> list[float]:
    """The chainages at which strips begin and end: round ones, as evenly spaced as the bends allow."""
    room_m = (np.array(frame_mm) - np.minimum(2 * _ROOM_MM, np.divide(frame_mm, 2))) * scale / 1000
    unit_m = round_down(room_m[0] / 12)

    def cuts(longest_m: float) -> list[float]:
        found = [0.0]
        while (start := found[-1]) < path.length_m:
            ends = np.minimum(start + unit_m * np.arange(longest_m // unit_m, 0, -1), path.length_m)
            fitting = (end for end in ends if (_size(_samples(path, start, end, scale)) <= room_m).all())
            found.append(float(next(fitting, ends[-1])))
        return found

    fewest = cuts(room_m[0])
    even = cuts(unit_m * math.ceil(path.length_m / (len(fewest) - 1) / unit_m))
    return even if len(even) <= len(fewest) else fewest


def strip_sheets(stock: Stock, findings: Theme, overview: Sheet, order: StripOrder) -> list[Sheet]:
    """The key sheet and the strips, or nothing for a short route. They draw what the overview does."""
    strips, scale = _strips(stock, order)
    if not strips:
        return []
    series = _Series(stock, findings, overview, strips, order._replace(scale=scale))
    return [series.key_sheet(), *map(series.sheet, range(len(strips)))]


def _strips(stock: Stock, order: StripOrder) -> tuple[list[Strip], int]:
    lines = [line for line in stock.route_lines if order.scale or line.path.length_m > LONG_M]
    if not order.scale and len(lines) > _FEW_LINES:
        return [], 0
    most = _MOST_ASKED if order.scale else _MOST_UNASKED
    for scale in [order.scale] if order.scale else SCALES:
        if sum(line.path.length_m for line in lines) <= most * order.frame_mm[0] * scale / 1000:
            limits = [(line, cut(line.path, order.frame_mm, scale)) for line in lines]
            strips = [Strip(line, *ends) for line, at in limits for ends in zip(at, at[1:])]
            if len(strips) <= most:
                return strips, scale
    message = _("The route would take over {count} strip sheets. Choose another STRIP_SCALE.", count=most)
    if order.scale:
        raise InputError(message)
    stock.log.warn(message)
    return [], 0


class _Series:
    def __init__(
        self, stock: Stock, findings: Theme, overview: Sheet, strips: list[Strip], order: StripOrder
    ) -> None:
        self.stock, self.findings, self.overview, self.strips = stock, findings, overview, strips
        self.frame_mm, self.scale = order
        self.lines = list(dict.fromkeys(strip.line for strip in strips))
        self.alignment = Alignment(stock, self.lines, self.scale)
        self.match_lines = Theme(map_layers.MATCH_LINES, map_layers.MATCH_LINES.frame([]), on_canvas=False)
        self.views = [self._view(strip) for strip in strips]

    def key_sheet(self) -> Sheet:
        rows = [
            {"name": str(number), "geometry": MultiPolygon([Polygon(view.corners)])}
            for number, view in enumerate(self.views, 1)
        ]
        frames = Theme(map_layers.STRIP_FRAMES, map_layers.STRIP_FRAMES.frame(rows), on_canvas=False).whole()
        several = len(self.lines) > 1
        header = [
            _("Strip"),
            *[radio.LINE.label] * several,
            _("From chainage"),
            _("To chainage"),
            _("Stations"),
        ]
        table = [
            [
                str(number),
                *[strip.line.name] * several,
                chainage(strip.from_m),
                chainage(strip.to_m),
                listing(self._stations(strip)["station"].dropna(), 6) or "—",
            ]
            for number, strip in enumerate(self.strips, 1)
        ]
        say = self.stock.say
        grid = Grid(say(_("Strips at 1:{scale}", scale=_spaced(self.scale))), list(map(say, header)), table)
        drawn = [self.overview.parts[0], self.stock.route.whole(), frames]
        title = say(_("Key to the strip sheets"))
        return replace(self.overview, title=title, parts=drawn, focus=outline_of([frames]), blocks=[grid])

    def sheet(self, index: int) -> Sheet:
        strip, view, language = self.strips[index], self.views[index], self.stock.language
        stretch = (strip.line, strip.from_m, strip.to_m)
        matches = self.match_lines.add(
            [
                self._match_line(index, other)
                for other in (index - 1, index + 1)
                if self._adjoins(index, other)
            ]
        )
        panel = [
            *blocks.table(self._stations(strip), radio.FINDINGS, language, _STATION_COLUMNS),
            *self.alignment.table(*stretch, view),
        ]
        title = _(
            "Strip {number} of {count}: {line}, {start} to {end}",
            number=index + 1,
            count=len(self.strips),
            line=strip.line.name,
            start=chainage(strip.from_m),
            end=chainage(strip.to_m),
        )
        stations, *below = self.overview.parts
        drawn = [stations, matches, *self.alignment.marks(*stretch), *below]
        return replace(
            self.overview, title=self.stock.say(title), parts=drawn, blocks=panel, may_turn=False, view=view
        )

    def _view(self, strip: Strip) -> View:
        """Chainage runs from left to right. The frame shifts to hold stations, the worst first."""
        held = _samples(strip.line.path, strip.from_m, strip.to_m, self.scale)
        ends = held[[0, -1]]
        room_m = (self.frame_mm[1] - 2 * _STATION_ROOM_MM - _ROOM_MM[1] / 2) * self.scale / 1000
        for place in positions_of(blocks.worst_first(self._stations(strip))):
            more = np.vstack([held[:-1], place, held[-1]])
            if (_size(more) <= (_size(held)[0] + 1, room_m)).all():
                held = more
        return view_at(held, ends, self.frame_mm, self.scale, self.overview.preferred_crs)

    def _stations(self, strip: Strip) -> pd.DataFrame:
        frame = self.findings.frame
        at_m = frame["chainage_m"].clip(upper=strip.line.path.length_m - 0.01)
        own = (frame["line"] == strip.line.name) & (at_m >= strip.from_m) & (at_m < strip.to_m)
        return frame[own].sort_values("chainage_m")

    def _adjoins(self, index: int, other: int) -> bool:
        return 0 <= other < len(self.strips) and self.strips[other].line is self.strips[index].line

    def _match_line(self, index: int, other: int) -> dict[str, object]:
        """The same line on the ground for both sheets: square to the route."""
        strip = self.strips[max(index, other)]
        place, heading = strip.line.path.at(strip.from_m)
        reach_m = min(_MATCH_LINE_MM, self.frame_mm[1] / 3) * self.scale / 1000
        ends = [step(place, heading + turn, reach_m) for turn in (90, -90)]
        name = _("{chainage}, joins strip {number}", chainage=chainage(strip.from_m), number=other + 1)
        return {"name": self.stock.say(name), "geometry": LineString(ends)}


def _samples(path: Path, from_m: float, to_m: float, scale: int) -> np.ndarray:
    count = max(math.ceil((to_m - from_m) / (_SAMPLE_MM * scale / 1000)), 1)
    return path.at(np.linspace(from_m, to_m, count + 1))[0]


def _size(positions: np.ndarray) -> np.ndarray:
    """Metres along and across the chord from the first position to the last."""
    xy = LocalFrame(positions[len(positions) // 2]).to_xy(positions)
    east, north = xy[-1] - xy[0]
    return np.ptp(on_paper(xy, math.degrees(math.atan2(north, east))), axis=0)


def _spaced(number: int) -> str:
    return f"{number:,}".replace(",", " ")
