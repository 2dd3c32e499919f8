"""The grounding sheets: each site's electrode layout, and each of its other tests that has positions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np

from ...geodesy.frames import transformed
from ...grounding import outputs as ground
from ...grounding.evaluation.plots import gradient_plot
from ...grounding.soil import outputs as soil
from ...messages import Language, Message, _
from ...outputs import Field, Output
from ...verdicts import PASS
from ..results.layers import GROUNDING, JOBS, STANDARDS, Result, Results
from ..wording.tables import records
from . import blocks, leads
from .grid_models import model_sheets
from .model import Block, Part, Sheet, Theme
from .themes import Stock, crs_of, extent_of, positions_of
from .views import fitting_crs, to_crs


class Topic(NamedTuple):
    """`drawn` is in stacking order. `quoted` results lend a table to the sheet of a site that they name."""

    title: Message
    drawn: tuple[Output, ...]
    quoted: tuple[Output, ...] = ()


_TOPICS = (
    Topic(
        _("Electrode layout"),
        (ground.ELECTRODES, ground.LAYOUTS, ground.LEADS, ground.ALTERNATIVES),
        (
            ground.IMPEDANCE_SITES,
            ground.IMPEDANCE,
            ground.SPLIT,
            ground.SHUNTS,
            soil.SOIL,
            soil.RESISTIVITY,
        ),
    ),
    Topic(_("Soil sounding"), (ground.SOUNDING_ELECTRODES, ground.SOUNDINGS), (soil.SOIL, soil.RESISTIVITY)),
    Topic(ground.GRADIENT_LINES.title, (ground.GRADIENT_POINTS, ground.GRADIENT_LINES)),
    Topic(ground.GRADIENT.title, (ground.GRADIENT_CURVES, ground.GRADIENT)),
    Topic(ground.CONTINUITY.title, (ground.CONTINUITY,)),
    Topic(ground.STEP_TOUCH.title, (ground.STEP_TOUCH,)),
)
_FACTS = (
    *("verdict", "clause", "kind", "method", "diagonal_m", "azimuth_deg", "d_cg_m", "d_pg_m"),
    *("theta_deg", "divisor", "cable_c_m", "cable_p_m", "misread_percent", "true_d_pg_m"),
)
_ALTERNATIVE_COLUMNS = (
    "rank",
    "azimuth_deg",
    "d_cg_m",
    "d_pg_m",
    "theta_deg",
    "score",
    "misread_percent",
    "verdict",
)
_COORDINATE_COLUMNS = {
    ground.ELECTRODES.key: ("role", "north_m", "east_m", "lon", "lat", "distance_m", "azimuth_deg"),
    ground.SOUNDING_ELECTRODES.key: ("a_m", "role", "north_m", "east_m", "lon", "lat"),
}
_GRID_FIELDS = (Field("north_m", float, _("Northing X (m)")), Field("east_m", float, _("Easting Y (m)")))
_SUMMARIES = {
    ground.IMPEDANCE: ground.IMPEDANCE_SITES,
    ground.SHUNTS: ground.SPLIT,
    soil.RESISTIVITY: soil.SOIL,
}
_UNTABULATED = (ground.LEADS, ground.GRADIENT_POINTS, ground.GRADIENT)
_LEAST_WIDTH_M, _MOST_TABLED = 40, 25


def grounding_sheets(stock: Stock) -> Iterator[Sheet]:
    for topic in _TOPICS:
        for run in _by_run(stock.results.of(*(output.key for output in topic.drawn))):
            yield from _site_sheets(stock, topic, run)
    yield from _impedance_sheets(stock)
    yield from model_sheets(stock)


def _impedance_sheets(stock: Stock) -> Iterator[Sheet]:
    """The results that no site's sheet has quoted, such as those of a line's towers, on one map."""
    for result in stock.results.of(ground.IMPEDANCE_SITES.key):
        if result in stock.used or not crs_of(result) or result.frame.geometry.isna().all():
            continue
        sites, language = stock.theme(result), stock.language
        if readings := stock.results.beside(result, ground.IMPEDANCE.key):
            stock.used.add(readings)
        tabled, notes = sites.frame, []
        if len(tabled) > _MOST_TABLED:
            tabled = tabled[tabled["verdict"] != PASS]
            message = _(
                "The other {count} results pass, and are in the report.", count=len(sites.frame) - len(tabled)
            )
            notes = [stock.say(message)]
        focus = extent_of([sites.whole()])
        yield Sheet(
            stock.say(JOBS[GROUNDING]),
            stock.say(ground.IMPEDANCE_SITES.title),
            STANDARDS[GROUNDING],
            [sites.whole(), *stock.surroundings(sites.frame["site"].dropna())],
            focus,
            [
                *blocks.table(tabled, ground.IMPEDANCE_SITES, language, without=["readings", "adopted_ohm"]),
                *blocks.notes([*notes, *blocks.remarks(tabled, language, "site")], language),
            ],
            stock.locator([focus.mean(axis=0)]),
            crs_of(result),
            _LEAST_WIDTH_M,
        )


def _by_run(results: Results) -> list[Results]:
    """The layers of one run go together. Without a record, so do the first of each kind, and so on."""
    runs: dict[tuple[str, int], Results] = {}
    seen: Counter[tuple[str, str]] = Counter()
    has_records = all(result.run for result in results)
    for result in results:
        record = result.run_identity if has_records else ""
        runs.setdefault((record, seen[record, result.key]), Results()).append(result)
        seen[record, result.key] += 1
    return list(runs.values())


def _site_sheets(stock: Stock, topic: Topic, run: Results) -> Iterator[Sheet]:
    themes = {result.key: stock.theme(result) for output in topic.drawn for result in run.of(output.key)}
    sites = list(dict.fromkeys(site for theme in themes.values() for site in theme.frame["site"].fillna("")))
    parts = {
        site: {key: theme.where(theme.frame["site"].fillna("") == site) for key, theme in themes.items()}
        for site in sites
    }
    focus = {
        site: _focus(parts[site], stock.outlines.where(stock.outlines.frame["name"] == site))
        for site in sites
    }
    locator = stock.locator(positions.mean(axis=0) for positions in focus.values() if len(positions))
    made_leads = Theme(ground.LEADS, ground.LEADS.frame([]))
    quoted = stock.results.of(*(output.key for output in topic.quoted))
    stock.used.update(result for result in quoted if result.frame["site"].fillna("").isin(sites).all())
    summed_up = [readings for readings, summary in _SUMMARIES.items() if quoted.of(summary.key)]
    quoted = Results(result for result in quoted if result.output not in summed_up)
    for site, own in parts.items():
        assumed = [] if ground.LEADS.key in own else _add_leads(own, made_leads, run[0])
        crs = fitting_crs(focus[site], crs_of(run[0])) if len(focus[site]) else None
        title = _("{names}: {text}", names=topic.title, text=site) if site else topic.title
        drawn = [own[output.key] for output in topic.drawn if output.key in own]
        if any(key in own for key in _COORDINATE_COLUMNS):
            assumed.insert(
                0, _("The electrodes are drawn where they were planned, not where they were measured.")
            )
        notes = [stock.say(note) for note in assumed]
        yield Sheet(
            stock.say(JOBS[GROUNDING]),
            stock.say(title),
            STANDARDS[GROUNDING],
            [*_uncovered(drawn), *stock.surroundings([site])],
            focus[site],
            _panel(drawn, [(result, site) for result in quoted], notes, crs, stock.language) if crs else [],
            locator,
            crs,
            _LEAST_WIDTH_M,
        )


def _uncovered(parts: list[Part]) -> list[Part]:
    """The electrodes and leads would hide a layout's own point, and the chosen one of the ranked layouts."""
    if not any(part.theme.output == ground.ELECTRODES and part.rows for part in parts):
        return parts
    return [
        Part(part.theme, part.frame.index[part.frame["rank"].fillna(0) != 1].tolist())
        if "rank" in part.frame
        else part
        for part in parts
        if part.theme.output != ground.LAYOUTS
    ]


def _focus(parts: dict[str, Part], outline: Part) -> np.ndarray:
    """Layouts that were not chosen may run off the map."""
    chosen = [part for key, part in parts.items() if key != ground.ALTERNATIVES.key]
    focus = extent_of(chosen or parts.values())
    return np.vstack([focus, extent_of([outline])]) if len(focus) else focus


def _add_leads(parts: dict[str, Part], theme: Theme, result: Result) -> list[Message]:
    """Dimension a layout whose leads were not given. Returns a note on where the distances start."""
    if ground.ELECTRODES.key not in parts:
        return []
    layouts = records(parts[ground.LAYOUTS.key].frame) if ground.LAYOUTS.key in parts else []
    settings = (result.run or {}).get("parameters", {})
    rows, notes = leads.dimensions(
        parts[ground.ELECTRODES.key].frame, layouts[0] if layouts else None, settings
    )
    parts[ground.LEADS.key] = theme.add(rows)
    return notes


def _panel(
    drawn: Sequence[Part],
    quoted: Sequence[tuple[Result, str]],
    notes: list[str],
    crs: Any,
    language: Language,
) -> list[Block]:
    tables = [(part.theme.output, part.frame) for part in drawn]
    tables.sort(
        key=lambda table: (table[0] not in (ground.LAYOUTS, ground.SOUNDINGS, ground.GRADIENT_CURVES))
    )
    tables += [(r.output, r.frame[r.frame["site"].fillna("") == site]) for r, site in quoted if r.output]
    panel: list[Block] = []
    for output, frame in tables:
        if output == ground.GRADIENT and len(frame):
            panel.append(blocks.plot(output.title.render(language), gradient_plot(frame, language=language)))
        if output in _UNTABULATED and len(drawn) > 1:
            continue
        panel += _table(frame, output, crs, language)
        if output != ground.ALTERNATIVES:
            by = next((name for name in ("name", "line") if name in output.names), "")
            notes = [*notes, *blocks.remarks(frame, language, by)]
    return panel + blocks.notes(notes, language)


def _table(frame: gpd.GeoDataFrame, output: Output, crs: Any, language: Language) -> list[Block]:
    if output == ground.LAYOUTS:
        return [
            *(
                blocks.facts(row, output, language, _FACTS, output.title.render(language))
                for row in records(frame)
            ),
            *blocks.calculation(frame, output, language),
        ]
    if output.key in _COORDINATE_COLUMNS:
        placed = frame[frame.geometry.notna()]
        east, north = transformed(positions_of(placed), to_crs(crs)).T
        with_grid = Output(output.key, _("Coordinates"), None, (*output.fields, *_GRID_FIELDS))
        return blocks.table(
            placed.assign(north_m=north, east_m=east), with_grid, language, _COORDINATE_COLUMNS[output.key]
        )
    columns = _ALTERNATIVE_COLUMNS if output == ground.ALTERNATIVES else None
    return blocks.table(frame, output, language, columns, without=["site"])
