"""A raster of field values from measured points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, InputError, Log, NothingToDo
from ...messages import Message, _, pack_notes, render_notes
from ...raster_tags import NOTE_DATA_TAG, NOTE_TAG
from ...tables.cells import headers, units
from ..alignment import find_transects, fitted_span, span_across_rows
from ..settings import MapSettings
from ..spans import SPAN_REACH_M, Span, nearest_spans
from ..standard.limits import DEFAULT_LIMITS, E_FIELD, FARMLAND, PUBLIC, QUANTITIES, Limits
from ..standard.method import FENCE_DISTANCE_M
from ..verdicts import ATTENUATION, AWAY_FROM_LINES, FENCE
from .grid import FieldMap, Grid
from .interpolation import ScatteredSurface, Transect, TransectSurface
from .measured import Measured, read_measured

_SHARE_ON_TRANSECTS = 0.6
"""With fewer of its points on transects, a span's survey is a scattered one."""


@dataclass(frozen=True)
class HeatMap:
    """`limits` are in ascending order. The cross-validation error is NaN if there are too few points."""

    map: FieldMap
    limits: list[float]
    cv_rms: float
    cv_percent: float
    strip_width_m: float
    notes: tuple[Message, ...] = ()
    away_from_lines: np.ndarray | None = None
    """The values around fences and buildings alone, if any were measured."""

    def write(self, path: Path) -> None:
        """The GeoTIFF's tags carry what a report should state beside the map."""
        figures = {"CV_RMS": self.cv_rms, "CV_PERCENT": self.cv_percent, "STRIP_WIDTH_M": self.strip_width_m}
        tags = {f"LINESITE_{name}": f"{x:.4g}" for name, x in figures.items() if np.isfinite(x)}
        notes = {NOTE_TAG: render_notes(self.notes), NOTE_DATA_TAG: pack_notes(self.notes)}
        self.map.write(path, **tags, **(notes if self.notes else {}))


class _Patch(NamedTuple):
    """Points that are interpolated together. Only a patch on a span has transects."""

    name: str
    members: np.ndarray
    span: Span | None = None
    transects: Sequence[np.ndarray] = ()
    joined: bool = True
    is_away: bool = False


def heat_map(
    points: gpd.GeoDataFrame,
    field: str = E_FIELD,
    spans: Sequence[Span] = (),
    settings: MapSettings | None = None,
    limits: Limits = DEFAULT_LIMITS,
    log: Log = DEFAULT_LOG,
) -> HeatMap:
    """Interpolate a column of measured points: along and across the spans if they lie on transects."""
    settings = settings or MapSettings()
    measured = read_measured(points, field, log)
    if points.geometry.isna().all():
        raise NothingToDo(_("No point has coordinates, so there is no heat map."))
    if not len(measured.values):
        raise NothingToDo(_("No point has a usable value of {name}.", name=field))
    notes = list(measured.notes)
    if measured.setting["probe_height_m"].max() - measured.setting["probe_height_m"].min() > 1:
        notes.append(_("The points were measured at heights more than 1 m apart. Map one height at a time."))
        log.warn(notes[-1])
    grid = Grid.covering(measured.positions, settings.pixel_m, settings.strip_width_m)
    painter = _Painter(measured, grid, settings, log)
    for patch in _patches(measured, list(spans)):
        painter.paint(patch)
    if np.isnan(painter.values).all():
        raise InputError(
            _("No pixel of {size:g} m falls on the survey. Use smaller pixels.", size=grid.pixel_m)
        )
    if grid.pixel_m > settings.strip_width_m / 2:
        log.warn(
            _(
                "Pixels of {size:g} m may miss peaks and strips. Use smaller "
                "ones, or map one site at a time.",
                size=grid.pixel_m,
            )
        )
    unit, marked = _unit_and_limits(field, limits)
    if not marked:
        log.warn(
            _(
                "The name “{name}” states no unit of E or B, so no limit is marked and no area above one is "
                "found. Name the column with its unit, as in e_kv_m or b_ut.",
                name=field,
            )
        )
    field_map = FieldMap(grid, painter.values, field, unit, min(marked, default=None))
    return HeatMap(
        field_map, marked, *painter.cross_validation(unit), settings.strip_width_m, tuple(notes), painter.away
    )


def _unit_and_limits(field: str, limits: Limits) -> tuple[str, list[float]]:
    """The limits in the unit that the column's name states, if that is a unit of E or B."""
    written = headers.unit_of(field) or ""
    for name, quantity in QUANTITIES.items():
        if factor := units.factor(quantity.unit, written):
            unit = quantity.unit if factor == 1 else written.replace("_", "/").replace("v/", "V/")
            return unit, sorted({factor * limits.of(name, land_use) for land_use in (PUBLIC, FARMLAND)})
    return written, []


def _patches(measured: Measured, spans: list[Span]) -> Iterator[_Patch]:
    setting, positions = measured.setting, measured.positions
    known = {span.name: span for span in spans}
    off_line = setting["kind"].isin(AWAY_FROM_LINES)
    names = setting["span"].mask(off_line, "")
    if spans:
        nearest = [span.name if span else "" for span in nearest_spans(spans, positions, SPAN_REACH_M)]
        names = names.mask(~off_line & ~names.isin(known) & (np.array(nearest) != ""), pd.Series(nearest))
    groups = pd.DataFrame(
        {"span": names, "site": setting["site"].mask(names != "", ""), "off_line": off_line}
    )
    for (name, site, is_off_line), members in groups.groupby(list(groups)).indices.items():
        stated = setting[["along_m", "offset_m"]].to_numpy()[members].T
        span = known.get(name) or (fitted_span(name, positions[members], *stated) if name else None)
        if span is None and not is_off_line:
            span = span_across_rows(name or site, positions[members])
        transects = find_transects(*span.from_lonlat(positions[members])) if span else []
        if sum(map(len, transects)) < _SHARE_ON_TRANSECTS * len(members):
            yield _Patch(name or site, members, is_away=is_off_line)
            continue
        yield _Patch(name or site, members, span, [members[transect] for transect in transects])
        if len(strays := np.delete(members, np.concatenate(transects))):
            yield _Patch(name or site, strays, joined=False)


class _Painter:
    """Fills a grid patch by patch. Where patches overlap, or points coincide, the higher value shows."""

    def __init__(self, measured: Measured, grid: Grid, settings: MapSettings, log: Log) -> None:
        self.measured, self.grid, self.settings, self.log = measured, grid, settings, log
        self.values = grid.empty()
        self.away = grid.empty() if measured.setting["kind"].isin(AWAY_FROM_LINES).any() else None
        self._floor = 1e-4 * (measured.values.max() or 1.0)  # Gives a reading of zero a logarithm.
        self._logs = np.log(measured.values + self._floor)
        self._held_out: list[np.ndarray] = []

    def paint(self, patch: _Patch) -> None:
        surface, blocks = self._along_span(patch, patch.span) if patch.span else self._scattered(patch)
        readings = self.measured.values[patch.members]
        for window, x, y in blocks:
            self.log.progress(0.8 * window[0].start / self.grid.rows)
            # The clip takes off only the rounding of the logarithm.
            values = np.clip(np.exp(surface(x, y)) - self._floor, readings.min(), readings.max())
            self.values[window] = np.fmax(self.values[window], values)
            if patch.is_away and self.away is not None:
                self.away[window] = np.fmax(self.away[window], values)
        self._held_out.append(surface.held_out())

    def _along_span(self, patch: _Patch, span: Span) -> tuple[TransectSurface, Iterator]:
        transects = []
        for members in patch.transects:
            along_m, offset_m = span.from_lonlat(self.measured.positions[members])
            highest = pd.Series(self._logs[members]).groupby(offset_m.round(2)).max()
            transects.append(
                Transect(float(np.median(along_m)), highest.index.to_numpy(), highest.to_numpy())
            )
        surface = TransectSurface(transects, self.settings.strip_width_m, self.settings.max_gap_m)
        self.log.info(
            _(
                "{name}: transects: {count}. Those up to {gap:g} m apart are joined along the line; "
                "a lone one gives a strip {width:g} m wide.",
                name=patch.name or self.measured.field,
                count=len(transects),
                gap=self.settings.max_gap_m,
                width=self.settings.strip_width_m,
            )
        )
        return surface, self.grid.span_blocks(span, surface.along_m, surface.offset_m)

    def _scattered(self, patch: _Patch) -> tuple[ScatteredSurface, Iterator]:
        xy, width_m = self.grid.to_xy(self.measured.positions[patch.members]), self.settings.strip_width_m
        origin = xy.mean(axis=0)  # Triangulation loses precision on coordinates in the millions.
        highest_first = np.argsort(-self._logs[patch.members])
        places, first = np.unique((xy - origin).round(2)[highest_first], axis=0, return_index=True)
        members = patch.members[highest_first[first]]
        setting = self.measured.setting.iloc[members]
        starts_a_transect = (setting["kind"] == ATTENUATION) & (setting["offset_m"] <= FENCE_DISTANCE_M)
        outline = ((setting["kind"] == FENCE) | starts_a_transect).to_numpy()
        surface = ScatteredSurface(places, self._logs[members], outline, width_m, patch.joined)
        self.log.info(
            _(
                "{name}: scattered points: {count}. Each stands for {width:g} m of "
                "width where no triangle joins it.",
                name=patch.name or self.measured.field,
                count=len(members),
                width=width_m,
            )
        )
        blocks = self.grid.blocks(np.vstack([xy - width_m, xy + width_m]))
        return surface, ((window, x - origin[0], y - origin[1]) for window, x, y in blocks)

    def cross_validation(self, unit: str) -> tuple[float, float]:
        """The RMS error of predicting readings that were held out; and that as a share of the peak."""
        errors = np.diff(np.exp(np.vstack(self._held_out)), axis=1).ravel()
        errors = errors[np.isfinite(errors)]
        if not len(errors):
            self.log.warn(_("There are too few points for a cross-validation."))
            return np.nan, np.nan
        rms = float(np.sqrt(np.mean(errors**2)))
        percent = 100 * rms / float(self.measured.values.max() or 1.0)
        self.log.info(
            _(
                "Cross-validation on {count} readings: RMS error {rms:.3g} "
                "{unit}, or {percent:.2g} % of the peak.",
                count=len(errors),
                rms=rms,
                unit=unit,
                percent=percent,
            )
        )
        return rms, percent
