"""A sheet, as the planner describes it to the code that draws it. All text is in the sheet's language."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Union

import geopandas as gpd
import numpy as np
import pandas as pd

from ...messages import Message
from ...outputs import Output
from .views import View


@dataclass(eq=False)
class Theme:
    """A map layer in longitude and latitude, which sheets share. Its output's key names its style.

    One that is not `on_canvas` would clutter the project's own map, and is switched off there.
    """

    output: Output
    frame: gpd.GeoDataFrame
    on_canvas: bool = True

    def whole(self) -> Part:
        return Part(self, None)

    def where(self, chosen: Any) -> Part:
        """The rows that a mask chooses."""
        return Part(self, self.frame.index[np.asarray(chosen, dtype=bool)].tolist())

    def add(self, rows: Sequence[Mapping[str, Any]]) -> Part:
        """Append rows. Cells that the output does not declare are dropped."""
        first = len(self.frame)
        if rows:
            more = self.output.frame(rows)[[*self.output.names, "geometry"]]
            self.frame = pd.concat([self.frame, more], ignore_index=True) if first else more
        return Part(self, list(range(first, len(self.frame))))


class Part(NamedTuple):
    """The rows of a theme that one sheet draws. None stands for all of them."""

    theme: Theme
    rows: list[int] | None

    @property
    def frame(self) -> gpd.GeoDataFrame:
        return self.theme.frame if self.rows is None else self.theme.frame.loc[self.rows]


@dataclass(frozen=True)
class Raster:
    """A heat map, with what its colours are fitted to."""

    file: Path
    title: str
    unit: str
    highest: float
    limit: float | None


class Backdrop(NamedTuple):
    """A raster whose classes and colours are those of ``styles/<style>.qml``."""

    file: Path
    style: str
    title: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_heading: bool = False


@dataclass(frozen=True)
class Grid:
    """A table. `verdicts` gives the verdict key of the cells, by row and column, that are to be tinted."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    verdicts: Mapping[tuple[int, int], str] = field(default_factory=dict)


@dataclass(frozen=True)
class Plot:
    """An SVG picture, and its height over its width."""

    title: str
    svg: bytes
    aspect: float


@dataclass(frozen=True)
class Formula:
    """The `formula` cell of a row of the result `key`, to be typeset."""

    text: str
    key: str


Block = Union[Paragraph, Grid, Plot, Formula]


@dataclass
class Sheet:
    """`parts`, `rasters` and `backdrop` are drawn, the first on top. `locator` shows where the sheet lies.

    The map holds every position in `focus`. It is in `preferred_crs` if that is true to scale there. One
    that `may_turn` is turned, and given the sheet's whole width, if that makes it much larger. A strip comes
    with its `view`. `shading` is a raster of the relief, drawn under all else. `signers` are
    those of the job's report.
    """

    series: str
    title: str
    standard: str
    parts: list[Part]
    focus: np.ndarray
    blocks: list[Block]
    locator: list[Theme]
    preferred_crs: Any = None
    least_width_m: float = 100.0
    rasters: list[Raster] = field(default_factory=list)
    may_turn: bool = False
    view: View | None = None
    backdrop: Backdrop | None = None
    shading: Path | None = None
    signers: Sequence[Message] = ()
