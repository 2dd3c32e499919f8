"""The columns of calibration tables, and of a table of coils."""

from __future__ import annotations

from ...messages import _
from ...tables.columns import Column
from ..standard.limits import B_FIELD, E_FIELD, QUANTITIES


def _calibration_columns(drive: Column, field: str) -> tuple[Column, ...]:
    symbol, unit = QUANTITIES[field][:2]
    return (
        drive,
        Column(
            "reading",
            _("Meter reading"),
            ("indicated", "measured", symbol, "读数", "示值", "仪器示值"),
            unit,
            True,
            True,
            repeats=True,
        ),
        Column("full_scale", _("Full scale of the range"), ("range", "量程", "满量程"), unit, False, True),
        Column("axis", _("Probe axis"), ("轴", "轴向", "方向")),
    )


PLATE_CALIBRATION_COLUMNS = (
    *_calibration_columns(
        Column("voltage", _("Plate voltage"), ("U", "电压", "电位差"), "kV", True, True), E_FIELD
    ),
    Column("spacing_m", _("Plate spacing (m)"), ("d", "gap", "间距"), "m"),
)
COIL_CALIBRATION_COLUMNS = _calibration_columns(
    Column("current", _("Coil current"), ("I", "电流"), "A", True, True), B_FIELD
)
COIL_COLUMNS = (
    Column("turns", _("Turns of the coil"), ("N", "turns", "匝数"), "", required=True),
    Column("side_m", _("Side of the coil (m)"), ("length", "边长"), "m", required=True),
    Column("width_m", _("Other side of a rectangular coil (m)"), ("width", "宽度"), "m"),
    Column("z_m", _("Position on the axis (m)"), ("z", "位置"), "m"),
)
