"""Blank workbooks that import without further ado."""

from __future__ import annotations

from pathlib import Path

from ...log import InputError
from ...messages import _
from ...tables.position_columns import POSITION_COLUMNS
from ...tables.reader import read_table
from ...tables.writer import write_sheet
from . import imported_outputs
from .columns import STATION_COLUMNS
from .import_columns import ANGLE_POINT_COLUMNS, TOWER_SCHEDULE_COLUMNS
from .kinds import KINDS, parse_type

_POSITIONS = _("Give CGCS2000 positions in decimal degrees, or in degrees, minutes and seconds.")
_TEMPLATES = {
    "stations-template.xlsx": (
        imported_outputs.STATIONS.title,
        STATION_COLUMNS,
        _("Only the type and the position are required."),
    ),
    "towers-template.xlsx": (
        imported_outputs.TOWERS.title,
        TOWER_SCHEDULE_COLUMNS,
        _("The full height runs from the ground to the top of the tower."),
    ),
    "route-template.xlsx": (
        imported_outputs.ROUTE.title,
        tuple(column for column in ANGLE_POINT_COLUMNS if column.name != "order"),
        _("List the angle points of each line in order."),
    ),
}


def _type_choice(key: str) -> str:
    """A Chinese name and the key, together in a form that `parse_type` reads."""
    names = (KINDS[key].label.render("zh"), *reversed(KINDS[key].spellings.split()))
    return next(choice for name in names if parse_type(choice := f"{name} / {key}")[:2] == ((key,), True))


def write_templates(folder: Path) -> None:
    choices = {
        "type": [*map(_type_choice, KINDS), "VOR-DME", "NDB-DME"],
        "grade": ["一级", "二级", "三级", "1", "2", "3"],
        "band": ["VHF(I)", "VHF(III)"],
        "voltage_kv": ["±400kV", "±500kV", "±660kV", "±800kV"],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, (title, columns, hint) in _TEMPLATES.items():
        ordered = (*columns[:2], *POSITION_COLUMNS[:2], *columns[2:])
        write_sheet(folder / name, ordered, (), title, (hint, _POSITIONS), choices, blank_rows=30)


def require_none_filled_in(folder: Path) -> None:
    """Refuse to replace a template that someone has typed into."""
    for name, (_title, columns, _hint) in _TEMPLATES.items():
        if (folder / name).is_file() and len(read_table(folder / name, columns)):
            raise InputError(
                _("{file} has been filled in. Rename it, or choose another folder.", file=folder / name)
            )
