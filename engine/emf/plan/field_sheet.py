"""What a crew takes along: a sheet to fill in, and waypoints."""

from __future__ import annotations

from pathlib import Path

import pandas as pd
from openpyxl import load_workbook
from openpyxl.styles import Font
from openpyxl.worksheet.page import PageMargins

from ...messages import _
from ...tables.positions.locating import POSITION_COLUMNS
from ...tables.writer import write_sheet
from ...waypoints import Waypoint
from ..outputs import RECORD
from ..survey.sheet.columns import READING_COLUMNS, REPEATS
from ..verdicts import LINE

_COLUMNS = {column.name: column for column in (*READING_COLUMNS, *POSITION_COLUMNS)}
_CONDITIONS = ("land_use", "perturbed", "probe_height_m", "humidity_pct", "calibration_due")
_OF_LINES = ("span", "conductor_height_m", "phase_spacing_m", "conductor_type", "bundle_n")
_NOT_ASKED = ("weather", "calibrated_on", "rated_voltage_kv", "rated_current_a")
_INSTRUCTIONS = (
    _(
        "Write one reading if the meter is steady; otherwise five, a minute "
        "apart. Mind the units in the headers."
    ),
    _(
        "Probe 1.5 m high, 1 m from objects and 2.5 m from people; cable off "
        "the ground; humidity at most 80 %."
    ),
    _(
        "Write the land use on every row. From the humidity on, write an "
        "item once, and again when it changes."
    ),
)
_READING_WIDTH, _USUAL_WIDTH = 8, 10.5
_WIDTHS = {"span": 13, "time": 13, "place": 13, "bundle_n": 13, "remarks": 16, "lon": 13, "lat": 13}
_CHOICES = {
    "land_use": (
        "公众",
        "居民区",
        "耕地",
        "园地",
        "牧草地",
        "养殖水面",
        "道路",
        "public",
        "farmland",
        "road",
    ),
    "perturbed": ("是", "否", "yes", "no"),
}


def write_field_sheet(path: Path, plan: pd.DataFrame) -> None:
    """A row for each planned point, with a column for all that clause 6 says to record."""
    unwanted = (*_NOT_ASKED, *(("equipment",) if (plan["kind"] == LINE).any() else _OF_LINES))
    before = ("point", "span", "along_m", "offset_m")
    after = (*_CONDITIONS, *(item.name for item in RECORD), "remarks", "lon", "lat")
    columns = [*map(_COLUMNS.__getitem__, before), *REPEATS, *map(_COLUMNS.__getitem__, after)]
    rows = pd.DataFrame(plan[[*before, "lon", "lat"]]).round(8).assign(place=plan["site"])
    title = _("Field sheet: power-frequency fields (DL/T 988)")
    columns = [column for column in columns if column.name not in unwanted]
    write_sheet(path, columns, rows, title, _INSTRUCTIONS, _CHOICES)
    if path.suffix.lower() == ".xlsx":
        _lay_out_for_paper(path, [column.name for column in columns])


def _lay_out_for_paper(path: Path, names: list[str]) -> None:
    """Two A4 pages across, with room for handwriting: the readings, and then the record of clause 6."""
    book = load_workbook(path)
    sheet, header_row = book.active, len(_INSTRUCTIONS) + 2
    widths = dict.fromkeys((column.name for column in REPEATS), _READING_WIDTH) | _WIDTHS
    for name, header in zip(names, sheet[header_row]):
        sheet.column_dimensions[header.column_letter].width = widths.get(name, _USUAL_WIDTH)
        header.font = Font(header.font.name, 9, bold=True)
    sheet.row_dimensions[header_row].height = 90
    for row in range(header_row + 1, sheet.max_row + 1):
        sheet.row_dimensions[row].height = 26
    sheet.freeze_panes = f"B{header_row + 1}"
    sheet.print_title_rows, sheet.print_title_cols = f"${header_row}:${header_row}", "$A:$A"
    sheet.page_setup.fitToWidth = 2
    sheet.page_margins = PageMargins(0.3, 0.3, 0.5, 0.5)
    book.save(path)


def waypoints(plan: pd.DataFrame) -> list[Waypoint]:
    return [
        Waypoint(
            row.point,
            row.lon,
            row.lat,
            row.site if pd.isna(row.offset_m) else f"{row.site}, {row.offset_m:+g} m",
        )
        for row in plan.itertuples()
    ]
