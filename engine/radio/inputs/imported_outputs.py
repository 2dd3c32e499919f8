"""The layers that an import makes. Their columns are those that the radio check reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...messages import _
from ...outputs import LAT, LON, Field, Output
from ...tables.cells.unread import UNREAD
from ...tables.columns import Column
from .caveats import CAVEATS
from .columns import ROUTE_COLUMNS, STATION_COLUMNS
from .import_columns import TOWER_SCHEDULE_COLUMNS

_TRACE = (
    Field("source_row", int, _("Row in the file")),
    Field(UNREAD, str, _("Cells that could not be read")),
    Field(CAVEATS, str, _("What the import doubted or left out")),
)


def _fields(columns: Sequence[Column]) -> Iterator[Field]:
    for column in columns:
        yield Field(
            column.name,
            int if column.name == "grade" else str if column.unit is None else float,
            column.label,
        )


STATIONS = Output("stations", _("Stations"), "Unknown", (*_fields(STATION_COLUMNS), LON, LAT, *_TRACE))
TOWERS = Output("towers", _("Towers"), "Unknown", (*_fields(TOWER_SCHEDULE_COLUMNS), LON, LAT, *_TRACE))
ROUTE = Output("route", _("Route"), "Unknown", (*_fields(ROUTE_COLUMNS), *_TRACE))

IMPORTED = Output("imported", _("Imported layer"), "Unknown", _TRACE)
"""What they all have in common."""
