"""The predicted field along a line, as a raster."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...conductors.settings import DEFAULT_TRANSECT, Transect
from ...conductors.transect import ends_m
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _, pack_notes, render_notes
from ...raster_tags import NOTE_DATA_TAG, NOTE_TAG, PREDICTION_TAG
from ..maps.grid import FieldMap, Grid
from ..spans import Span
from ..standard.limits import B_FIELD, QUANTITIES
from . import exposure
from .strung_line import StrungLine, swept_offset_m


def map_field(
    line: StrungLine,
    field: str,
    transect: Transect = DEFAULT_TRANSECT,
    pixel_m: float | None = None,
    log: Log = DEFAULT_LOG,
) -> FieldMap:
    """`e_kv_m` or `b_ut` at the probe's height, on a strip as wide as the transect.

    Where the strips of two spans overlap, the higher value counts. The wedge outside a bend is filled last.
    """
    if field == B_FIELD and np.isnan(line.section.current_a).any():
        raise InputError(_("A map of B needs current_a for every live conductor."))
    strip = ends_m(line.section, transect)
    reach_m = max(map(abs, strip))
    grid = Grid.covering([[span.start, span.end] for span in line.spans], pixel_m, reach_m)
    values = grid.empty()

    def paint(span: Span, stretch: tuple[float, float], only_gaps: bool) -> None:
        for window, along, offset in grid.span_blocks(span, stretch, (-reach_m, reach_m)):
            block, swept = values[window], swept_offset_m(span, along, offset)
            inside = (stretch[0] <= along) & (along <= stretch[1]) & (strip[0] <= swept) & (swept <= strip[1])
            if only_gaps:
                inside &= np.isnan(block)
            found = line.fields(span, along[inside], offset[inside], line.settings.probe_height_m)
            block[inside] = np.fmax(block[inside], getattr(found, field))

    for done, span in enumerate(line.spans):
        log.progress(done / len(line.spans))
        paint(span, (0, span.length_m), only_gaps=False)
    for span, free in zip(line.spans, line.free_ends):
        for stretch, is_free in zip([(-reach_m, 0), (span.length_m, span.length_m + reach_m)], free):
            if not is_free:
                paint(span, stretch, only_gaps=True)

    if grid.pixel_m > line.section.lowest_m / 4:
        log.warn(
            _(
                "Pixels of {size:g} m can miss the peak of the field. Map fewer spans, or use smaller "
                "pixels.",
                size=grid.pixel_m,
            )
        )
    limit = None if line.section.is_dc else line.settings.limits.of(field)
    return FieldMap(grid, values, field, QUANTITIES[field].unit, limit)


def write_map(field_map: FieldMap, line: StrungLine, path: Path) -> None:
    """The GeoTIFF's tags say that it is a prediction, and carry its notes."""
    notes = (*line.notes, *exposure.cautions(line.section))
    field_map.write(
        path, **{PREDICTION_TAG: "1", NOTE_TAG: render_notes(notes), NOTE_DATA_TAG: pack_notes(notes)}
    )
