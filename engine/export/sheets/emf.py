"""The EMF sheets: one for each span, substation or group of buildings, and for each heat map of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...emf import outputs as emf
from ...emf.prediction.outputs import BUILDINGS
from ...emf.verdicts import BUILDING, SET_ASIDE, SPOT
from ...geodesy.ellipsoid import earth_centred
from ...messages import Message, _, listing
from ...verdicts import FAIL, PASS
from ..results.layers import EMF, HEAT_MAP, JOBS, PREDICTION, STANDARDS, Result
from . import blocks, profiles
from .heat_maps import HeatMap
from .model import Block, Part, Sheet, Theme
from .themes import Stock, crs_of, extent_of, positions_of

_NEIGHBOURS_M = 200  # Buildings and spot readings this close to one another share a sheet.
_LEAST_SHARE_COVERED = 0.3
_LEAST_WIDTH_M = 40
_POINTS_LISTED = 4
_PLAN_COLUMNS = ("point", "kind", "offset_m", "lon", "lat")
_POINT_COLUMNS = ("point", "e_kv_m", "e_limit_kv_m", "b_ut", "b_limit_ut", "verdict")


@dataclass
class _Site:
    """The planned or measured points of one sheet."""

    name: str
    result: Result
    points: Part

    @property
    def is_measured(self) -> bool:
        return self.result.key == emf.SURVEY.key

    @cached_property
    def positions(self) -> np.ndarray:
        return positions_of(self.points.frame)

    def rows_in(self, theme: Theme) -> Part:
        return theme.where(theme.frame["site"].fillna("").isin(self.points.frame["site"].fillna("")))


def emf_sheets(stock: Stock) -> Iterator[Sheet]:
    """A plan gives way to the survey of the same site."""
    sites = [site for result in stock.results.of(emf.SURVEY.key) for site in _sites(stock, result)]
    measured = {site.name for site in sites}
    sites += [
        site for r in stock.results.of(emf.PLAN.key) for site in _sites(stock, r) if site.name not in measured
    ]
    heat_maps = [HeatMap.read(result, stock) for result in stock.results.of(HEAT_MAP)]
    centres = [site.positions.mean(axis=0) for site in sites if len(site.positions)]
    locator = (
        stock.locator(centres or [heat_map.corners.mean(axis=0) for heat_map in heat_maps])
        if sites or heat_maps
        else []
    )
    for site in sites:
        positions = site.positions
        candidates = (
            [m for m in heat_maps if not m.is_predicted] if site.is_measured and len(positions) else []
        )
        own: list[HeatMap | None] = [
            m for m in candidates if m.share_covered(positions) >= _LEAST_SHARE_COVERED
        ]
        panel, notes, transects = _survey_panel(stock, site) if site.is_measured else _plan_panel(stock, site)
        for heat_map in own or [None]:
            yield _site_sheet(stock, site, heat_map, transects, (panel, notes), locator)
    for heat_map in heat_maps:
        if heat_map.result not in stock.used:
            yield _heat_map_sheet(stock, heat_map, locator)


def _sites(stock: Stock, result: Result) -> Iterator[_Site]:
    theme = stock.theme(result)
    frame = theme.frame
    names = frame["site"].fillna("")
    scattered = (frame["kind"].isin((BUILDING, SPOT)) | (names == "")) & frame.geometry.notna()
    scattered &= ~names.isin(names[~scattered & (names != "") & frame.geometry.notna()])
    for name in names[~scattered].unique():
        yield _Site(name, result, theme.where((names == name) & ~scattered))
    if scattered.any():
        tree = cKDTree(earth_centred(positions_of(frame[scattered])))
        near = tree.sparse_distance_matrix(tree, _NEIGHBOURS_M, output_type="coo_matrix")
        near.data[:] = 1
        count, groups = connected_components(near, directed=False)
        for group in range(count):
            rows = frame.index[scattered][groups == group].tolist()
            yield _Site(listing(filter(None, names[rows].unique()), most=4), result, Part(theme, rows))


def _site_sheet(
    stock: Stock,
    site: _Site,
    heat_map: HeatMap | None,
    transects: Sequence[Part],
    texts: tuple[list[Block], list[str]],
    locator: list[Theme],
) -> Sheet:
    panel, notes = texts
    subject: Message | str = emf.SURVEY.title if site.is_measured else emf.PLAN.title
    if heat_map:
        stock.used.add(heat_map.result)
        subject, overlays = heat_map.raster.title, heat_map.overlays(stock)
        notes = [*notes, *map(stock.say, heat_map.notes())]
    else:
        loose = [] if stock.results.of(HEAT_MAP) else stock.themes(emf.CONTOURS.key, emf.EXCEEDANCE.key)
        overlays = [theme.whole() for theme in loose]
    areas = [site.rows_in(theme) for theme in stock.themes(emf.AREAS.key)]
    return Sheet(
        stock.say(JOBS[EMF]),
        stock.say(
            _("{names}: {text}", names=site.name, text=subject) if site.name else _("{file}", file=subject)
        ),
        STANDARDS[EMF],
        [site.points, *transects, *overlays, *areas, *stock.surroundings()],
        extent_of([site.points, *areas]),
        [*panel, *blocks.notes(notes, stock.language)],
        locator,
        crs_of(site.result),
        _LEAST_WIDTH_M,
        [heat_map.raster] if heat_map else [],
    )


def _heat_map_sheet(stock: Stock, heat_map: HeatMap, locator: list[Theme]) -> Sheet:
    """Of a prediction, with its buildings, or of a survey whose points were not given."""
    stock.used.add(heat_map.result)
    job = PREDICTION if heat_map.is_predicted else EMF
    found = stock.results.beside(heat_map.result, BUILDINGS.key) if heat_map.is_predicted else None
    buildings = [stock.theme(found).whole()] if found else []
    panel = [
        b
        for part in buildings
        for b in blocks.table(blocks.worst_first(part.frame), BUILDINGS, stock.language)
    ]
    return Sheet(
        stock.say(JOBS[job]),
        heat_map.raster.title,
        STANDARDS[job],
        [*buildings, *heat_map.overlays(stock), *stock.surroundings()],
        heat_map.corners,
        [*blocks.notes(map(stock.say, heat_map.notes()), stock.language), *panel],
        locator,
        rasters=[heat_map.raster],
    )


def _plan_panel(stock: Stock, site: _Site) -> tuple[list[Block], list[str], list[Part]]:
    """Of a transect, only the two ends are listed: a tape is laid between them."""
    frame, language = site.points.frame, stock.language
    order = frame.groupby("transect")["offset_m"]
    is_listed = (
        frame["transect"].isna()
        | frame["offset_m"].eq(order.transform("min"))
        | frame["offset_m"].eq(order.transform("max"))
    )
    title = _("Coordinates") if is_listed.all() else _("Coordinates (of transects, the two ends)")
    table = blocks.table(frame[is_listed], emf.PLAN, language, _PLAN_COLUMNS, title=title)
    return table, blocks.remarks(frame, language, "point"), []


def _survey_panel(stock: Stock, site: _Site) -> tuple[list[Block], list[str], list[Part]]:
    """Transects are summed up by their maxima. Of the others, all that do not pass are listed."""
    points, language = site.points.frame, stock.language
    given = stock.results.beside(site.result, emf.TRANSECTS.key)
    drawn = [site.rows_in(stock.theme(given))] if given else []
    transects = drawn[0].frame if drawn else profiles.maxima(points)
    apart = points[points["transect"].isna() | points.geometry.isna()]
    listed = blocks.worst_first(apart.sort_values(["e_kv_m", "b_ut"], ascending=False))
    listed = listed.head(max(_POINTS_LISTED, int((listed["verdict"] != PASS).sum())))
    title = _("The worst of the {count} points off the transects", count=len(apart))
    panel = [
        *blocks.section(_("Summary"), _summary(stock, points), language, numbered=False),
        *profiles.highest_profile(pd.DataFrame(points), transects, language),
        *blocks.table(
            transects.assign(transect=transects["transect"].fillna(transects["site"])),
            emf.TRANSECTS,
            language,
            without=["site"],
        ),
        *blocks.table(
            _highest_by_limit(points.drop(apart.index)),
            emf.SURVEY,
            language,
            _POINT_COLUMNS,
            title=_("Each transect's highest E under each limit"),
        ),
        *blocks.table(
            listed, emf.SURVEY, language, _POINT_COLUMNS, title=title if len(listed) < len(apart) else None
        ),
    ]
    doubtful = points[~points["verdict"].isin((PASS, FAIL))]
    notes = blocks.remarks(transects, language, "transect")
    return panel, notes + blocks.remarks(doubtful, language, "point"), drawn


def _highest_by_limit(points: pd.DataFrame) -> pd.DataFrame:
    """A transect's highest point may be on farmland and pass, where a lower one by a house fails."""
    valid = points[~points["verdict"].isin(SET_ASIDE)].dropna(subset=["e_kv_m", "e_limit_kv_m"])
    highest = valid.sort_values("e_kv_m").drop_duplicates(["transect", "e_limit_kv_m"], keep="last")
    return highest.sort_index()


def _summary(stock: Stock, points: pd.DataFrame) -> Iterator[str]:
    yield stock.say(
        _("{count} points. {tally}", count=len(points), tally=blocks.tally(points["verdict"], stock.language))
    )
    if len(failed := points["point"][points["verdict"] == FAIL].fillna("?")):
        yield stock.say(_("Above the limit: {points}", points=listing(failed)))
