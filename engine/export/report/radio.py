"""The radio check in the report: each station's working, its towers, and the measures of clause 5."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ...messages import Message, _
from ...outputs import CLAUSE
from ...radio import outputs
from ...radio.standard.measures import measures
from ...radio.standard.reradiation import LIMIT_DEG
from ...verdicts import FAIL, PASS
from ..results.layers import Results
from ..word.document import Document
from ..wording.rounding import figure
from ..wording.tables import short_columns
from .findings import write_row, write_table
from .rows import Listing, Row, labelled, listings, row_table, text_table

_MOST_TOWERS = 60

# By the start of a line of working: the formula in symbols, and what they mean.
_FORMULAS = {
    "(4.1.1)": (
        "(4.1.1) Dp = 10^((E01 + ΔE − N01 − 10·lg(10^(0.1·ΔN) − 1))/20 + 0.85)",
        _(
            "E01: line noise at 0.5 MHz. ΔE: its change to the station's frequency. N01: background noise. "
            "ΔN: the rise allowed in it."
        ),
    ),
    "(4.1.2)": (
        "(4.1.2) Dp = k1 × k2 × H",
        _("H: tower height. k1, k2: height and span factors."),
    ),
    "(4.2.1)": (
        "(4.2.1) Dp = 10^((E02 + 16.5·lg(1 + ((Hd − 2)/20)²) − N02 − 10·lg(10^(0.1·ΔN) − 1))/20 + 0.6)",
        _(
            "E02: line noise at 1 MHz. Hd: mean conductor height. N02: background noise. "
            "ΔN: the rise allowed in it."
        ),
    ),
    "(4.3.1)": (
        "(4.3.1) Dp = 20 × 2^((E03 − Sd + Rd + A)/Bs)",
        _(
            "E03: line noise in the band. Sd: weakest signal. Rd: protection ratio. A: interference sharing. "
            "Bs: decay for each doubling of distance."
        ),
    ),
    "(4.4.1)": (
        "(4.4.1) Dp = 10^((E04 − SL + RL + δL)/20 + 0.85)",
        _("E04: line noise at 0.1 MHz. SL: weakest signal. RL: protection ratio. δL: noise correction."),
    ),
    "(B.0.1)": (
        "(B.0.1) θ = √(Σθi²)\n(B.0.2) θi = 180/π × H/(2D), H ≤ 50 m\n"
        "(B.0.3) θi = 0.241 × 180/π × H/(2D), H > 50 m",
        _(
            "H: tower height. D: its distance from the antenna. A tower counts if its error is at least a "
            "fifth of that of its line's nearest tower (B.0.4)."
        ),
    ),
    "α": (
        "α = atan((Δh − D²/(2R))/D)",
        _("Masking angle. Δh: tower top above the antenna. D: its distance. R: 4/3 of the earth's radius."),
    ),
}

Related = dict[object, list[Row]]


def write_findings(document: Document, listing: Listing, results: Results) -> None:
    """A section for each station that is not a plain pass or has towers to sum, and a table for the rest."""
    rows = listing.rows
    document.heading(listing.title, 2)
    if not rows:
        document.paragraph(
            _("No station is near the route. If you expected one, check the CRS of both layers.")
        )
        return
    conflicts = _by_station(listing, results, outputs.CONFLICTS.key)
    towers = _by_station(listing, results, outputs.TOWER_ERRORS.key)
    in_full = [row for row in rows if row.verdict != PASS or row["df_towers"]]
    if in_full:
        document.table(row_table(rows, without=rows[0].setting), listing.title)
    if listing.result is results.first(listing.output.key) or not listing.is_proposal:
        _write_formulas(document, rows)
    for row in in_full:
        document.heading(row.name, 3)
        write_row(document, row, _comparisons(row))
        _write_conflicts(document, row, conflicts[row["station_fid"]])
        if row["df_towers"] and not listing.is_proposal:
            _write_towers(document, row, towers[row["station_fid"]])
        if row.verdict == FAIL:
            _write_measures(document, row)
    if others := [row for row in rows if row.verdict == PASS and not row["df_towers"]]:
        document.heading(_("Stations that pass"), 3)
        write_table(document, others, _("Stations that pass"))


def _by_station(listing: Listing, results: Results, key: str) -> Related:
    """The rows of another table of the same run."""
    related: Related = defaultdict(list)
    other = results.beside(listing.result, key)
    for row in listings(Results([other]))[0].rows if other else ():
        related[row["station_fid"]].append(row)
    return related


def _write_formulas(document: Document, rows: Sequence[Row]) -> None:
    used = {line.partition(" ")[0] for row in rows for line in row.formulas()}
    if explained := [formula for start, formula in _FORMULAS.items() if start in used]:
        table = text_table([_("Formula"), _("Symbols (levels in dB, lengths in m)")], explained)
        document.table(table, _("The formulas of DL/T 5536 that were used"))


def _comparisons(row: Row) -> list[str]:
    """The last step of the working: each figure against its limit."""
    lines = []
    if row["distance_m"] is not None and row["required_m"] is not None:
        sign = "≥" if row["distance_m"] >= row["required_m"] else "<"
        comparison = f"{row.texts['distance_m']} m {sign} {row.texts['required_m']} m"
        lines.append(labelled(_("Distance against the one required"), comparison))
    if row["df_error_deg"] is not None:
        sign = ">" if row["df_error_deg"] > LIMIT_DEG else "≤"
        lines.append(f"(4.1.3) θ = {row.texts['df_error_deg']}° {sign} {LIMIT_DEG:g}°")
    return lines


def _write_conflicts(document: Document, row: Row, conflicts: Sequence[Row]) -> None:
    for stretch in conflicts:
        if (
            stretch["line"] == row["line"]
            and {"from_m", "to_m", "length_m", "radius_m"} <= stretch.texts.keys()
        ):
            document.paragraph(
                _(
                    "The line is within {radius} m of the station for {length} m, from chainage {start} m to "
                    "{end} m.",
                    radius=stretch.texts["radius_m"],
                    length=stretch.texts["length_m"],
                    start=stretch.texts["from_m"],
                    end=stretch.texts["to_m"],
                )
            )


def _write_towers(document: Document, row: Row, towers: Sequence[Row]) -> None:
    if not towers:
        document.paragraph(
            _("The terms of the sum are in the check's TOWER_ERRORS, which this report was not given.")
        )
        return
    columns = short_columns(outputs.TOWER_ERRORS)
    if len({tower["line"] for tower in towers}) > 1:
        columns.insert(1, "line")
    caption = _("Towers counted at {station}", station=row.texts.get("station", ""))
    document.table(row_table(towers[:_MOST_TOWERS], columns), caption)
    if rest := towers[_MOST_TOWERS:]:
        document.paragraph(
            _(
                "The other {count} towers add {squares} to Σθi². They are in the workbook.",
                count=len(rest),
                squares=figure("", sum((tower["error_deg"] or 0.0) ** 2 for tower in rest)),
            )
        )


def _write_measures(document: Document, row: Row) -> None:
    """Where the standard has no formula for a station's distance, it does not say what disturbs it."""
    too_close = (row["margin_m"] or 0) < 0
    towers_disturb = not too_close or row["calc_m"] is None or (row["df_error_deg"] or 0) > LIMIT_DEG
    by_clause: dict[str, list[Message]] = defaultdict(list)
    for clause, measure in measures(too_close, towers_disturb):
        by_clause[clause].append(measure)
    table = text_table(
        [CLAUSE.label, _("Measures to choose from, in agreement with the station (3.0.3)")],
        [(clause, "\n".join(map(str, listed))) for clause, listed in by_clause.items()],
    )
    document.table(table, _("Measures for {station}", station=row.texts.get("station", "")))
