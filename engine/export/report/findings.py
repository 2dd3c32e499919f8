"""How each result is set out: as a table with its workings, row by row, or by its plot alone."""

from __future__ import annotations

from collections.abc import Sequence

from ...emf.maps.tags import NOTE_DATA_TAG, NOTE_TAG
from ...messages import Message, _, current_language, render_notes, stored_note
from ...outputs import CLAUSE, NOTE
from ..plots import plots_of
from ..results.layers import HEAT_MAP, Result, Results
from ..word.document import Document
from ..wording.tables import short_columns
from .rows import Listing, Row, is_rechecked, labelled, row_table

_RECHECK = "the findings on a revised route"

# The order of the sections. Any other result only draws something, and is left to the sheets and workbook.
ORDER = (
    *("radio_findings", "radio_changes", _RECHECK, "radio_height_changes", "radio_comparison", "radio_zones"),
    *("ground_layouts", "ground_electrodes", "ground_alternatives"),
    *("ground_impedance_sites", "ground_impedance", "ground_split", "ground_shunts", "ground_continuity"),
    *("ground_gradient_curves", "ground_gradient", "ground_step_touch", "ground_dc"),
    *("ground_soil", "ground_resistivity", "ground_soundings", "ground_sounding_electrodes"),
    "ground_gradient_lines",
    *("emf_transects", HEAT_MAP, "emf_exceedance", "emf_survey", "emf_calibration_ranges", "emf_calibration"),
    *("emf_plan", "emf_areas"),
    *("noise_summary", "noise_gradients", "noise_profile", "noise_spectrum"),
    *("predicted_limits", "predicted_profile", "predicted_buildings"),
)
_SUPERSEDED_BY = {"radio_zones": "radio_findings", "emf_plan": "emf_survey"}

# These have too many columns for a table, and seldom many rows.
_ROW_BY_ROW = (
    *("radio_changes", "ground_layouts", "ground_impedance_sites", "ground_split", "ground_soil"),
    *("emf_transects", "noise_summary", "predicted_limits"),
)
_MOST_ROW_BY_ROW = 40

# The samples of a curve are read from its plot. What is judged of them is in the table named here.
CURVES = {
    "ground_gradient": "ground_gradient_curves",
    "noise_profile": "noise_summary",
    "noise_spectrum": "noise_summary",
    "predicted_profile": "predicted_limits",
}
_MOST_CLEAR_ROWS = 2000

_PLOT_CAPTIONS = {
    "emf_transects": _("Profiles of the transects"),
    "ground_shunts": _("Phasors of the currents"),
}
_SAID_ONCE = ("site", "span", "station", "line", "option", "clause")
_NO_FACTS = ("formula", "note", "note_data", "station_fid", "station_fids")


def place_of(result: Result) -> int:
    key = _RECHECK if is_rechecked(result) else result.key
    return ORDER.index(key) if key in ORDER else len(ORDER)


def has_section(result: Result, results: Results) -> bool:
    is_empty_proposal = result.key in ("radio_changes", "radio_height_changes") and result.frame.empty
    return (
        result.key in ORDER and not is_empty_proposal and not results.of(_SUPERSEDED_BY.get(result.key, ""))
    )


def write_listing(document: Document, listing: Listing, results: Results) -> None:
    key, rows = listing.output.key, listing.rows
    document.heading(listing.title, 2)
    if key == "radio_height_changes":
        document.paragraph(
            _("A fix leaves the route alone. Its verdict holds only if all its towers are changed.")
        )
    if not rows:
        document.paragraph(_("This table has no rows."))
    elif key in CURVES:
        document.paragraph(
            _("The {count} values of this curve are in the workbook.", count=len(rows)), leads_in=True
        )
        doubtful = [row for row in rows if not row.is_clear]
        if doubtful and not results.beside(listing.result, CURVES[key]):
            write_table(document, doubtful, _("Items that need attention"))
        else:
            _write_shared(document, rows)
    elif key in _ROW_BY_ROW and len(rows) <= _MOST_ROW_BY_ROW:
        if len(rows) > 2:
            document.table(row_table(rows), listing.title)
        for row in rows:
            if len(rows) > 1:
                document.heading(row.name, 3)
            write_row(document, row)
    else:
        write_table(document, rows, listing.title)
    for figure in plots_of(listing.result, results, current_language()):
        document.figure(figure, _PLOT_CAPTIONS.get(key, listing.title))


def write_row(document: Document, row: Row, formulas: Sequence[str] = ()) -> None:
    """All of a row's cells, then its formulas and any others given, then its note."""
    document.facts(row.facts(name for name in row.output.names if name not in _NO_FACTS))
    document.formulas([*row.formulas(), *formulas])
    if "note" in row.texts:
        document.paragraph(labelled(NOTE.label, row.texts["note"]))


def write_table(document: Document, rows: Sequence[Row], caption: object) -> None:
    """Each row with its clause, formula and note under it. A row that needs attention is never left out."""
    clear = [row for row in rows if row.is_clear]
    left_out = set(clear[_MOST_CLEAR_ROWS:])
    shown = [row for row in rows if row not in left_out]
    columns = short_columns(rows[0].output)
    if CLAUSE in rows[0].output.fields and not any(row.formulas() for row in shown):
        columns = list(dict.fromkeys([*columns, CLAUSE.name]))
    shared, common_notes = _write_shared(document, rows)
    workings = [_working(row, CLAUSE.name not in (*shared, *columns), common_notes) for row in shown]
    document.table(row_table(shown, columns, without=shared), caption, workings)
    if left_out:
        document.paragraph(
            _("{count} more rows, none of which needs attention, are in the workbook.", count=len(left_out))
        )


def write_field_map(document: Document, result: Result, results: Results) -> None:
    title = _("{what} ({which})", what=_("Map of the field"), which=result.name)
    document.heading(title, 2)
    if NOTE_TAG in result.tags:
        document.paragraph(
            stored_note(result.tags[NOTE_TAG], result.tags.get(NOTE_DATA_TAG), current_language()),
            leads_in=True,
        )
    else:
        document.paragraph(
            _("The map is interpolated between the readings, and is blank where there are none."),
            leads_in=True,
        )
    if (percent := result.tags.get("LINESITE_CV_PERCENT")) is not None:
        document.paragraph(
            _("Its cross-validation error is {percent:.2g} % of the peak (RMS).", percent=float(percent)),
            leads_in=True,
        )
    for figure in plots_of(result, results, current_language()):
        document.figure(figure, title)


def _write_shared(document: Document, rows: Sequence[Row]) -> tuple[list[str], list[Message]]:
    """State once the cells and the sentences that all rows have, and return them."""
    if len(rows) == 1:
        return [], []
    shared = [name for name in _SAID_ONCE if len({row.texts.get(name) for row in rows}) == 1]
    notes = [note for note in rows[0].notes if all(note in row.notes for row in rows)]
    facts = [*rows[0].facts(shared), *([(NOTE.label, render_notes(notes))] if notes else [])]
    if facts:
        document.paragraph("\n".join(labelled(*fact) for fact in facts), leads_in=True)
    return shared, notes


def _working(row: Row, with_clause: bool, common_notes: Sequence[Message]) -> list[str]:
    lines = row.formulas()
    if with_clause and (clause := row.texts.get(CLAUSE.name)):
        lines[:1] = [labelled(clause, lines[0]) if lines else labelled(CLAUSE.label, clause)]
    if notes := [note for note in row.notes if note not in common_notes]:
        lines.append(labelled(NOTE.label, render_notes(notes)))
    return lines
