"""All the sheets of a package, in order, and the themes that they share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...log import DEFAULT_LOG, Log, NothingToDo
from ...messages import Language, _, listing, render_notes
from ...radio.outputs import REVISED_TOWERS, ZONES
from ...verdicts import FAIL
from ..report.particulars import Particulars
from ..report.report import VOLUMES
from ..results.layers import JOBS, RADIO, STANDARDS, Results
from ..results.reservations import Reservations
from . import blocks, map_layers
from .emf import emf_sheets
from .grounding import grounding_sheets
from .model import Block, Grid, Part, Sheet, Theme
from .radio import radio_sheets
from .radio_studies import study_sheets
from .strips import StripOrder
from .themes import Stock, crs_of, named_theme, outline_of

SHEETS_COLUMN = "sheets"
_MOST_REMARKS = 3
_UNDER_OTHER_POINTS = (map_layers.TOWERS, REVISED_TOWERS)


def plan_sheets(
    results: Results, language: Language, log: Log = DEFAULT_LOG, strips: StripOrder | None = None
) -> list[Sheet]:
    """A layer that no sheet can show is named in a warning."""
    stock = Stock(results, language, log)
    sheets = [
        *radio_sheets(stock, strips),
        *study_sheets(stock),
        *grounding_sheets(stock),
        *emf_sheets(stock),
    ]
    sheets += _other_sheets(stock)
    if unplaced := [sheet.title for sheet in sheets if not len(sheet.focus)]:
        log.warn(_("Without positions there is no sheet for: {sheets}", sheets=listing(unplaced)))
    for sheet in sheets:
        sheet.parts = [part for part in sheet.parts if part.frame.geometry.notna().any()]
    sheets = [sheet for sheet in sheets if len(sheet.focus)]
    if not sheets:
        raise NothingToDo(
            _(
                "There is nothing to draw in {layers}. "
                "Give a result of a LineSite algorithm that has positions.",
                layers=listing(result.name for result in results),
            )
        )
    _add_reservations(stock, sheets)
    _add_signers(results, sheets)
    if unused := [result.name for result in results if result not in stock.used]:
        log.warn(_("No sheet shows {layers}. Give a background layer as BASEMAP.", layers=listing(unused)))
    return sheets


def _add_reservations(stock: Stock, sheets: Sequence[Sheet]) -> None:
    """On every sheet of the job, since a sheet may be handed on alone. The first has the whole account."""
    for job in stock.results.by_job():
        reservations = Reservations.on(job, stock.results)
        warning = [[render_notes(reservations.warnings, stock.language)]] * bool(reservations.warnings)
        remarks = list(map(stock.say, reservations.remarks))
        for message in reservations.changes:
            stock.log.warn(message)
        for number, sheet in enumerate(sheet for sheet in sheets if sheet.standard == STANDARDS[job]):
            if number == 1 and len(remarks) > _MOST_REMARKS + 1:
                more = _("{count} more are on the first of these sheets.", count=len(remarks) - _MOST_REMARKS)
                remarks = [*remarks[:_MOST_REMARKS], stock.say(more)]
            sheet.blocks = [
                *([Grid(stock.say(_("Out of date")), (), warning, {(0, 0): FAIL})] if warning else []),
                *blocks.section(_("Left out or assumed in the input"), remarks, stock.language),
                *sheet.blocks,
            ]


def _add_signers(results: Results, sheets: Sequence[Sheet]) -> None:
    signers = {STANDARDS[job]: VOLUMES[job](results, Particulars()).signers for job in results.by_job()}
    for sheet in sheets:
        sheet.signers = signers.get(sheet.standard, ())


def _other_sheets(stock: Stock) -> Iterator[Sheet]:
    """One sheet a job, for results with positions that have no place on the job's own sheets."""
    for job, results in stock.results.by_job().items():
        left = [
            r
            for r in results
            if r not in stock.used and r.output and crs_of(r) and r.frame.geometry.notna().any()
        ]
        if not left:
            continue
        themes = sorted(map(stock.theme, left), key=_stacking)
        drawn = [theme.whole() for theme in themes]
        panel: list[Block] = [b for t in themes for b in blocks.table(t.frame, t.output, stock.language)]
        focus = outline_of(drawn)
        yield Sheet(
            stock.say(JOBS[job]),
            " / ".join(dict.fromkeys(stock.say(theme.output.title) for theme in themes)),
            STANDARDS[job],
            sorted([*drawn, *_named_places(stock, themes)], key=lambda part: _stacking(part.theme)),
            focus,
            panel,
            stock.locator([focus.mean(axis=0)]),
            crs_of(left[0]),
            may_turn=job == RADIO,
        )


def _named_places(stock: Stock, themes: Sequence[Theme]) -> list[Part]:
    """The surroundings, and a named point in each station's zones, which carry no label."""
    zones = [theme.frame.dropna(subset=["geometry"]) for theme in themes if theme.output == ZONES]
    stations = [
        row for frame in zones for row in frame.drop_duplicates(["station", "station_fid"]).itertuples()
    ]
    named = named_theme(map_layers.STATIONS, [(row.station, row.geometry.centroid) for row in stations])
    return [named.whole(), *stock.surroundings(named.frame["name"])]


def _stacking(theme: Theme) -> int:
    if theme.output == map_layers.TERRAIN:
        return 3
    return {"Point": 0, "MultiPolygon": 2}.get(theme.output.geometry or "", 1)


def shared_themes(sheets: Sequence[Sheet]) -> dict[Theme, list[str] | None]:
    """Every theme, the topmost first, with the maps that draw each row, as in ",1,4,", or None for all."""
    uses: dict[Theme, list[tuple[int, Part]]] = {}
    for number, sheet in enumerate(sheets, 1):
        for part in sheet.parts:
            uses.setdefault(part.theme, []).append((number, part))
    themes: dict[Theme, list[str] | None] = {}
    for theme in sorted(uses, key=lambda theme: (_stacking(theme), theme.output in _UNDER_OTHER_POINTS)):
        maps: dict[int, str] = dict.fromkeys(theme.frame.index, ",")
        for number, part in uses[theme]:
            maps.update({row: f"{maps[row]}{number}," for row in (maps if part.rows is None else part.rows)})
        themes[theme] = (
            None if all(part.rows is None for _number, part in uses[theme]) else list(maps.values())
        )
    return themes
