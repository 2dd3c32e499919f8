"""The columns that an import reads, beyond those of the radio check."""

from __future__ import annotations

from dataclasses import replace

from ...messages import _
from ...tables.columns import Column
from .columns import ROUTE_COLUMNS, SPANS, STATION_COLUMNS, TOWER_COLUMNS

_LINE = next(column for column in TOWER_COLUMNS if column.name == "line")
_VOLTAGE = next(column for column in ROUTE_COLUMNS if column.name == "voltage_kv")
_POINT_NAMES = ("名称", "点号", "点名", "桩号", "转角号", "转角点号", "塔号", "杆塔号", "point", "tower")

TOWER_SCHEDULE_COLUMNS = (*TOWER_COLUMNS, _VOLTAGE)

ANGLE_POINT_COLUMNS = (
    # In a route, a blank always continues the line above.
    replace(_LINE, runs_down=False, takes_sheet_name=True),
    Column("name", _("Angle point"), _POINT_NAMES, staggered_with=SPANS),
    Column("order", _("Serial number"), ("序号", "顺序", "seq", "sequence"), ""),
    *(column for column in ROUTE_COLUMNS if column.name != "name"),
)

IMPORTED_KINDS = (STATION_COLUMNS, TOWER_SCHEDULE_COLUMNS, ANGLE_POINT_COLUMNS)
