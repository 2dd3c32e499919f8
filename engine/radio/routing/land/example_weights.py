"""A table of weights to start from. Its figures are made up, and belong to no standard."""

from __future__ import annotations

from pathlib import Path

from ....messages import _
from ....tables.writer import write_sheet
from .inputs import WEIGHT_COLUMNS

_ROWS = (
    (1, 1, None, _("Farmland")),
    (2, 1.1, None, _("Grassland")),
    (3, 1.8, None, _("Forest")),
    (4, 8, None, _("Village")),
    (5, 5, None, _("Water")),
    ("reserve", "closed", None, _("Nature reserve")),
    ("railway", 2000, 45, _("Railway")),
    ("expressway", 1200, 45, _("Expressway")),
    ("road", 200, 30, _("Road")),
    ("river", 800, 30, _("River")),
    ("power_line", 1000, 30, _("Power line")),
)
_INFO = (
    _("The figures are made up: put in your project's own."),
    _("Land costs so much per metre, where open land is one. A crossing costs so many metres of line."),
)


def write_example(file: Path) -> None:
    rows = [(*row, str(name)) for *row, name in _ROWS]
    write_sheet(file, WEIGHT_COLUMNS, rows, _("Weights"), _INFO)
