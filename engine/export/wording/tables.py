"""Result tables as text for print, in either language."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ... import outputs
from ...messages import Language, Message, _, render_notes, unpack_notes
from ...outputs import Field, Output
from ...verdicts import FAIL
from .labels import CLEAR, COUNTED_KEYS, label
from .phrases import chainage
from .plain import plain
from .rounding import figures, lined_up

EMPTY = "—"

# The columns of an output's short table, by its key.
SHORT_COLUMNS = {
    "radio_findings": "station type line distance_m required_m margin_m df_error_deg verdict",
    "radio_conflicts": "station line from_m to_m length_m radius_m",
    "radio_tower_errors": "tower height_m distance_m error_deg share_pct source",
    "radio_zones": "station type radius_m basis clause",
    "radio_changes": "detour line status stations from_m to_m added_length_m margin_after_m "
    "df_error_after_deg verdict",
    "radio_height_changes": "station option tower height_m new_height_m df_error_before_deg "
    "df_error_after_deg verdict",
    "ground_electrodes": "site role distance_m edge_distance_m azimuth_deg lon lat",
    "ground_layouts": "site method diagonal_m d_cg_m d_pg_m theta_deg divisor verdict",
    "radio_comparison": "alternative length_m conflicts unchecked least_margin_m worst_error_deg verdict",
    "radio_plan_comparison": "alternative length_m angle_points cost_m crossings least_margin_m df_error_deg "
    "verdict",
    "radio_sites": "type grade band freq_mhz antenna_radius_m area_km2 extent_pct verdict",
    "radio_moves": "station type moved_m bearing_deg lon lat distance_m df_error_deg verdict",
    "ground_alternatives": "site rank score azimuth_deg d_cg_m d_pg_m theta_deg side misread_percent verdict",
    "ground_impedance": "site row leg method measured_ohm d_pg_m theta_deg divisor k_percent corrected_ohm "
    "verdict",
    "ground_impedance_sites": "site method readings spread_percent season_factor corrected_ohm adopted_ohm "
    "soil_corrected_ohm limit_ohm verdict",
    "ground_shunts": "site name current_ma angle_deg verdict",
    "ground_continuity": "site name phase reference r_mohm condition verdict",
    "ground_gradient_curves": "site line readings fault_current_a max_gradient_v_m x_m verdict",
    "ground_step_touch": "site name quantity u_mv scaled_v limit_v verdict",
    "ground_soil": "site readings soil model_misfit_percent rho1_ohm_m rho2_ohm_m depth_m verdict",
    "ground_split": "site test_current_a sum_ma sum_deg grid_ma k_percent verdict",
    "ground_dc": "site name quantity value unit design previous change_percent verdict",
    "ground_resistivity": "site array a_m b_m r_ohm rho_ohm_m model_ohm_m fitted_ohm_m verdict",
    "ground_soil_layers": "site layer rho_ohm_m rho_low_ohm_m rho_high_ohm_m thickness_m thickness_low_m "
    "thickness_high_m verdict",
    "ground_model": "site resistance_ohm touch_v touch_limit_v step_v step_limit_v verdict",
    "ground_model_points": "name quantity voltage_v limit_v lon lat verdict",
    "predicted_phasings": "rank phase_order e_max_kv_m b_max_ut width_above_limit_m e01_80_db",
    "emf_plan": "point site along_m offset_m lon lat",
    "emf_calibration": "axis full_scale unit reference reading deviation_pct of_range_pct verdict",
    "predicted_limits": "field land_use limit peak beyond_edge_m min_height_m verdict",
    "predicted_buildings": "name centre_distance_m building_height_m e_kv_m e_limit_kv_m b_ut b_limit_ut "
    "verdict",
    "emf_survey": "point site offset_m e_kv_m e_limit_kv_m b_ut b_limit_ut verdict",
    "emf_transects": "site transect points e_max_kv_m e_max_offset_m b_max_ut b_max_offset_m verdict",
}
_NEVER_SHORT = ("formula", "clause", "note", "note_data", "station_fid", "station_fids")
_SHORT = 8
# Beside the fitted layers, a rougher fit of two would read as if it had their misfit.
_SUPERSEDED_BY = {
    **dict.fromkeys(("rho1_ohm_m", "rho2_ohm_m", "depth_m"), "soil"),
    "fitted_ohm_m": "model_ohm_m",
}
# A line that passes by calculation is inside the zone of Table 3.0.1, and yet beyond its protection distance.
_HEADINGS = {"alternative": _("Route alternative"), "radio_conflicts.radius_m": _("Radius of the zone (m)")}
_MARGINS = ("margin_m", "least_margin_m", "margin_after_m")
_CHAINAGES = ("chainage_m", "from_m", "to_m")


@dataclass(frozen=True)
class TextTable:
    """Plain text, to be escaped by whoever prints it. `verdicts` has each row's key, or None."""

    headers: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    verdicts: list[str | None]

    def with_column(self, header: str, cells: Sequence[str]) -> TextTable:
        rows = [[*row, cell] for row, cell in zip(self.rows, cells)]
        return TextTable([*self.headers, header], rows, [*self.numeric, False], self.verdicts)


def text_width(text: str) -> int:
    """The longest line, in Latin letters. A Chinese character takes the room of two."""
    lines = text.splitlines() or [""]
    return max(sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in line) for line in lines)


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as plain values, with None for an empty cell and without their geometry."""
    return outputs.records(pd.DataFrame(frame).drop(columns="geometry", errors="ignore"))


def row_texts(row: Mapping[str, Any], output: Output, language: Language) -> dict[str, str]:
    """The declared cells of a row that are not empty: figures rounded, keys and the note translated.

    A row that fails for another reason than its distance shows no margin, which would read as a pass.
    """
    given = [field for field in output.fields if row.get(field.name) is not None]
    numbers = {field.name: field.type(row[field.name]) for field in given if field.type is not str}
    if row.get("verdict") == FAIL:
        numbers = {name: value for name, value in numbers.items() if name not in _MARGINS or value < 0}
    texts = {field.name: label(field.name, row[field.name], language) for field in given if field.type is str}
    if texts.pop("note_data", None):
        texts["note"] = render_notes(notes_of(row, language), language)
    texts |= figures(numbers, passes=row.get("verdict") in CLEAR)
    texts |= {name: label(name, texts[name], language) for name in numbers.keys() & COUNTED_KEYS}
    if "alternative" in numbers:  # Of planned routes, where the first is the plan itself.
        number = numbers["alternative"]
        named = _("Alternative {number}", number=number) if number else _("The planned route")
        texts["alternative"] = named.render(language)
    return texts | {name: chainage(numbers[name]) for name in numbers if is_chainage(name, output)}


def notes_of(row: Mapping[str, Any], language: Language) -> list[Message]:
    return [plain(note, language) for note in unpack_notes(row.get("note"), row.get("note_data"))]


def is_chainage(column: str, output: Output) -> bool:
    return column in _CHAINAGES and output.key.startswith("radio")


def heading(field: Field, output: Output, language: Language) -> str:
    """A column's label. A chainage is printed as K10+979, and so has no unit."""
    said = _HEADINGS.get(field.name) or _HEADINGS.get(f"{output.key}.{field.name}") or field.label
    text = said.render(language)
    return re.sub(r" ?[(（]m[)）]$", "", text) if is_chainage(field.name, output) else text


def short_columns(output: Output) -> list[str]:
    if output.key in SHORT_COLUMNS:
        return SHORT_COLUMNS[output.key].split()
    names = [name for name in output.names if name not in _NEVER_SHORT]
    return [*[name for name in names if name != "verdict"][: _SHORT - 1], *{"verdict"}.intersection(names)]


def is_superseded(column: str, rows: Iterable[Mapping[str, Any]]) -> bool:
    return column in _SUPERSEDED_BY and all(row.get(_SUPERSEDED_BY[column]) for row in rows)


def cells_of(texts: Sequence[Mapping[str, str]], names: Sequence[str]) -> list[list[str]]:
    columns = [lined_up(name, [row.get(name, EMPTY) for row in texts]) for name in names]
    return [[column[row] for column in columns] for row in range(len(texts))]


def short_table(
    frame: pd.DataFrame, output: Output, language: Language, columns: Sequence[str] | None = None
) -> TextTable:
    """Rows of a recognised result, with the columns that a reader needs first. Empty columns are left out."""
    rows = records(frame)
    texts = [row_texts(row, output, language) for row in rows]
    declared = {field.name: field for field in output.fields}
    names = [
        name
        for name in columns or short_columns(output)
        if not rows or (any(name in row for row in texts) and not is_superseded(name, rows))
    ]
    return TextTable(
        [heading(declared[name], output, language) for name in names],
        cells_of(texts, names),
        [declared[name].type is not str for name in names],
        [row.get("verdict") for row in rows],
    )
