"""The sheets of a calculated grid: one for each map of its voltages, with the places to test."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...grounding.soil import outputs as soil
from ...messages import _
from ...raster_tags import FIELD_TAG
from ..plots import voltage_title
from ..results.layers import GROUNDING, JOBS, STANDARDS, VOLTAGE_MAP, Result
from ..wording.tables import records
from . import blocks
from .heat_maps import HeatMap
from .model import Part, Sheet
from .themes import Stock, crs_of, extent_of

_FACTS = (
    "verdict clause soil fault_current_a resistance_ohm limit_ohm touch_v touch_limit_v step_v step_limit_v "
    "touch_over_m2 step_over_m2 length_m rods"
)
_LEAST_WIDTH_M = 40


def model_sheets(stock: Stock) -> Iterator[Sheet]:
    for model in stock.results.of(soil.MODEL.key):
        rasters = [r for r in stock.results.of(VOLTAGE_MAP) if stock.results.beside(r, model.key) is model]
        yield from [_sheet(stock, model, raster) for raster in rasters] or [_sheet(stock, model, None)]


def _sheet(stock: Stock, model: Result, raster: Result | None) -> Sheet:
    language, grid = stock.language, stock.theme(model)
    quantity = raster.tags[FIELD_TAG].partition("_")[0] if raster else None
    places, areas, conductors = (
        _beside(stock, model, output.key, quantity)
        for output in (soil.WORST_PLACES, soil.EXCEEDANCE, soil.CONDUCTORS)
    )
    subject, rasters = stock.say(voltage_title(raster) if raster else soil.MODEL.title), []
    if raster:
        stock.used.add(raster)
        rasters = [replace(HeatMap.read(raster, stock).raster, title=subject)]
    site = next(iter(grid.frame["site"].dropna()), None)
    title = stock.say(soil.MODEL.title)
    panel = [
        *(blocks.facts(row, soil.MODEL, language, _FACTS.split(), title) for row in records(grid.frame)),
        *blocks.calculation(grid.frame, soil.MODEL, language),
        *(block for part in places for block in blocks.table(part.frame, soil.WORST_PLACES, language)),
        *blocks.notes(blocks.remarks(grid.frame, language), language),
    ]
    focus = extent_of([grid.whole(), *places, *areas])
    return Sheet(
        stock.say(JOBS[GROUNDING]),
        stock.say(_("{names}: {text}", names=subject, text=site)) if site else subject,
        STANDARDS[GROUNDING],
        [*places, *areas, *conductors, *([] if raster else [grid.whole()])],
        focus,
        panel,
        stock.locator([focus.mean(axis=0)] if len(focus) else []),
        crs_of(model),
        _LEAST_WIDTH_M,
        rasters,
    )


def _beside(stock: Stock, model: Result, key: str, quantity: str | None) -> list[Part]:
    """Of a table with both voltages, only the rows of the one that is mapped."""
    if (result := stock.results.beside(model, key)) is None:
        return []
    theme = stock.theme(result)
    is_split = quantity and "quantity" in theme.frame
    return [theme.where(theme.frame["quantity"] == quantity) if is_split else theme.whole()]
