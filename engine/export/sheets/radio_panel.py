"""The tables, notes and working beside the maps of a radio check."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from ...messages import Language, _
from ...radio import outputs as radio
from ...verdicts import PASS
from ..wording.labels import CLEAR
from ..wording.tables import records, row_texts
from . import blocks
from .model import Block, Paragraph

_FACTS = (
    "verdict clause lon lat type grade band freq_mhz voltage_kv governs chainage_m distance_m required_m "
    "margin_m table_m calc_m protection_m passive_m df_error_deg df_line_deg df_towers mask_angle_deg "
    "mask_tower"
)
_OVERVIEW = "station type line chainage_m distance_m required_m margin_m df_error_deg df_line_deg verdict"
_DETOURS = "detour line status from_m to_m added_length_m margin_after_m df_error_after_deg verdict"
_TOWERS = "tower line height_m distance_m error_deg share_pct source"
_OTHER_LINES = "line chainage_m distance_m required_m margin_m df_line_deg verdict"
_TOWERS_LISTED, MOST_LINES = 5, 3


def overview(findings: pd.DataFrame, detours: Sequence[pd.DataFrame], language: Language) -> list[Block]:
    """Of the lines that a station passes, only the one with the least margin is listed."""
    if findings.empty:
        return [Paragraph(_("No station is near the route.").render(language))]
    ranked = blocks.worst_first(findings.sort_values("margin_m", kind="stable"))
    is_repeat = ranked.duplicated(["station", "station_fid"])
    further = (ranked["verdict"] == PASS) & is_repeat
    lines = ranked["line"].dropna().unique()
    summary = [_("Line: {line}", line=lines[0]).render(language)] if len(lines) == 1 else []
    summary.append(blocks.tally(ranked["verdict"][~is_repeat | ranked["station"].isna()], language))
    if further.any():
        summary.append(
            _("{count} passes on further lines are not listed.", count=int(further.sum())).render(language)
        )
    unplaced = ranked[ranked.geometry.isna()]
    unplaced = unplaced.assign(station=unplaced["station"].fillna(unplaced["line"]))
    one_line = ["line", "df_line_deg"] * (len(lines) == 1)
    proposed = [frame[frame["status"] != "alternative"] for frame in detours]
    return [
        *blocks.section(_("Summary"), summary, language, numbered=False),
        *blocks.table(ranked[~further], radio.FINDINGS, language, _OVERVIEW.split(), one_line),
        *(
            b
            for frame in proposed
            for b in blocks.table(frame, radio.CHANGES, language, _DETOURS.split(), one_line)
        ),
        *blocks.section(
            _("Not on the map"),
            blocks.remarks(unplaced, language, "station"),
            language,
        ),
    ]


def station(
    findings: pd.DataFrame,
    conflicts: pd.DataFrame,
    towers: pd.DataFrame,
    assumptions: Sequence[str],
    language: Language,
) -> list[Block]:
    """`towers` are those counted, the worst first. Of many lines, only the worst is set out in full."""
    doubtful = findings[findings["verdict"] != PASS]
    by = "line" if len(doubtful) > 1 else ""
    others = doubtful.iloc[:0]
    if len(doubtful) > MOST_LINES:
        ranked = blocks.worst_first(doubtful.sort_values("margin_m", kind="stable"))
        doubtful, others = ranked.iloc[:1], ranked.iloc[1:]
    title = _("Towers with the largest errors, of {count} counted", count=len(towers))
    return [
        *(
            blocks.facts(
                row | {"df_line_deg": None} if row["df_line_deg"] == row["df_error_deg"] else row,
                radio.FINDINGS,
                language,
                _FACTS.split(),
                _("Line: {line}", line=row["line"]).render(language),
            )
            for row in records(doubtful)
        ),
        *blocks.notes([*blocks.remarks(doubtful, language, by), *assumptions], language),
        *blocks.calculation(doubtful, radio.FINDINGS, language, by),
        *blocks.table(others, radio.FINDINGS, language, _OTHER_LINES.split(), title=_("The other lines")),
        *blocks.table(conflicts, radio.CONFLICTS, language, without=["station", *["line"] * (not by)]),
        *blocks.table(
            towers.head(_TOWERS_LISTED),
            radio.TOWER_ERRORS,
            language,
            _TOWERS.split(),
            _if_one_line(towers),
            title,
        ),
    ]


def proposals(
    detours: Sequence[pd.DataFrame], heights: Sequence[pd.DataFrame], language: Language
) -> list[Block]:
    """With the reason for each detour that is no pass."""
    panel: list[Block] = []
    for frame in detours:
        panel += blocks.table(frame, radio.CHANGES, language, _DETOURS.split())
        doubtful = frame[~frame["verdict"].isin(CLEAR)]
        panel += map(Paragraph, blocks.remarks(doubtful, language, "detour"))
    for frame in heights:
        for _option, towers in frame.groupby("option", sort=False):
            panel += _heights(towers, language)
        no_fix = blocks.remarks(frame[frame["option"].isna()], language)
        panel += blocks.section(radio.HEIGHT_CHANGES.title, no_fix, language, numbered=False)
    return panel


def _heights(towers: pd.DataFrame, language: Language) -> list[Block]:
    """As a sentence, since a table of them would fill a sheet."""
    rows = [row_texts(row, radio.HEIGHT_CHANGES, language) for row in records(towers)]
    changes = "; ".join(
        f"{row.get('tower')} {row.get('height_m')} → {row.get('new_height_m')} m" for row in rows
    )
    said = _(
        "{changes}. The total error would be {after}° ({verdict}).",
        changes=changes,
        after=rows[0].get("df_error_after_deg", ""),
        verdict=rows[0].get("verdict", "").lower(),
    )
    title = _("{what} ({which})", what=radio.HEIGHT_CHANGES.title, which=rows[0].get("option", "").lower())
    notes = blocks.remarks(towers, language)
    return blocks.section(title, [said.render(language), *notes], language, numbered=False)


def _if_one_line(frame: pd.DataFrame) -> list[str]:
    return ["line"] * (frame["line"].nunique() <= 1)
