"""The sheets of studies: a planned route among its alternatives, and the ground for a station."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import geopandas as gpd
import numpy as np

from ...geodesy.frames import LONLAT, transformed, transformer_between
from ...geodesy.rasters import open_raster
from ...messages import Message, _
from ...outputs import Output
from ...radio.outputs import FINDINGS
from ...radio.routing import outputs as planned
from ...radio.siting import outputs as siting
from ..results import layers as kinds
from ..results.layers import JOBS, RADIO, STANDARDS, Result
from . import blocks
from .model import Backdrop, Block, Part, Sheet, Theme
from .themes import Stock, crs_of, outline_of

_LEAST_WIDTH_M = 1000


def study_sheets(stock: Stock) -> Iterator[Sheet]:
    yield from _plan(stock)
    yield from _sites(stock)
    yield from _errors(stock)


def _plan(stock: Stock) -> Iterator[Sheet]:
    lines = [
        (result, _lines(stock, result, output))
        for output in (planned.PLANNED_ROUTE, planned.ALTERNATIVES)
        for result in stock.results.of(kinds.ROUTE)
        if stock.planned_as(result) == output
    ]
    if lines:
        stations = [theme.whole() for theme in stock.themes(FINDINGS.key)]
        routes = [part for _result, part in lines]
        sheet = _sheet(stock, _("The planned route and its alternatives"), [*stations, *routes], lines[0][0])
        sheet.focus = outline_of(routes)
        sheet.blocks = _tables(stock, stock.themes(planned.PLAN_COMPARISON.key), "alternative")
        sheet.backdrop = _backdrop(
            stock, "routeplan", "planned_corridor", _("Corridor of near-optimal routes")
        )
        yield sheet


def _sites(stock: Stock) -> Iterator[Sheet]:
    if results := stock.results.of(siting.MOVES.key, siting.SITES.key):
        moves, sites = stock.themes(siting.MOVES.key), stock.themes(siting.SITES.key)
        sheet = _sheet(stock, siting.SITES.title, [theme.whole() for theme in (*moves, *sites)], results[0])
        sheet.blocks = [*_tables(stock, sites, "verdict"), *_tables(stock, moves, "station")]
        yield sheet


def _errors(stock: Stock) -> Iterator[Sheet]:
    title = _("Direction-finding error at a new station")
    if backdrop := _backdrop(stock, "radiositing", siting.ERROR_MAP, title):
        contours = [theme.whole() for theme in stock.themes(siting.ERROR_CONTOUR.key)]
        sheet = _sheet(
            stock, title, contours, stock.results.first(siting.ERROR_CONTOUR.key, siting.SITES.key)
        )
        with open_raster(backdrop.file) as raster:
            box = np.array(raster.lattice.bounds)[[0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2)
            sheet.focus = transformed(box, transformer_between(raster.crs, LONLAT))
        sheet.backdrop, sheet.blocks = backdrop, _tables(stock, stock.themes(siting.SITES.key), "verdict")
        yield sheet


def _sheet(stock: Stock, title: Message, drawn: Sequence[Part], source: Result | None) -> Sheet:
    named = (name for part in drawn if "station" in part.frame for name in part.frame["station"])
    areas = [part for part in drawn if part.theme.output.geometry == "MultiPolygon"]
    parts = [*(part for part in drawn if part not in areas), *stock.surroundings(named), *areas]
    series, crs = stock.say(JOBS[RADIO]), crs_of(source) if source else None
    focus = outline_of(drawn)
    return Sheet(
        series, stock.say(title), STANDARDS[RADIO], parts, focus, [], [], crs, _LEAST_WIDTH_M, may_turn=True
    )


def _lines(stock: Stock, result: Result, output: Output) -> Part:
    """A planned route has the columns of the user's sketch, and so is not recognised as a result."""
    stock.used.add(result)
    shapes = gpd.GeoSeries(stock.shapes(result), index=result.frame.index, crs=LONLAT)
    return Theme(output, gpd.GeoDataFrame(result.frame[output.names], geometry=shapes)).whole()


def _tables(stock: Stock, themes: Sequence[Theme], by: str) -> list[Block]:
    language = stock.language
    notes = [note for t in themes for note in blocks.remarks(t.frame, language, by)]
    return [
        *(b for t in themes for b in blocks.table(t.frame, t.output, language)),
        *blocks.notes(notes, language),
    ]


def _backdrop(stock: Stock, algorithm: str, style: str, title: Message) -> Backdrop | None:
    """The raster that the algorithm wrote, known by the record of its run."""
    for result in stock.results.of(kinds.RASTER):
        if result.file and result.run and result.run["algorithm"] == f"linesite:{algorithm}":
            stock.used.add(result)
            return Backdrop(result.file, style, stock.say(title))
    return None
