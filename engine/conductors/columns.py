"""The columns of a cross-section, which has a row for each bundle, earth wire or cable."""

from __future__ import annotations

from ..messages import _
from ..tables.columns import Column

CROSS_SECTION = _("Cross-section")

CROSS_SECTION_COLUMNS = (
    Column("circuit", _("Circuit"), ("回路号", "回路名称")),
    Column("phase", _("Phase or pole"), ("pole", "相", "相别", "相序", "极", "极性"), required=True),
    Column(
        "x_m", _("Offset from the centre line (m)"), ("offset", "横坐标", "水平位置", "水平距离"), "m", True
    ),
    Column("height_m", _("Height above ground (m)"), ("y", "高度", "导线高度", "离地高度"), "m", True),
    Column("voltage_kv", _("Voltage (kV)"), ("电压", "运行电压", "电压等级"), "kV", True),
    Column("current_a", _("Current (A)"), ("电流", "负荷电流"), "A"),
    Column("angle_deg", _("Phase angle (°)"), ("相角", "相位角"), "°"),
    Column("bundle_n", _("Sub-conductors in the bundle"), ("bundle", "分裂数", "分裂根数"), "", True),
    Column("diameter_mm", _("Sub-conductor diameter (mm)"), ("直径", "外径", "导线直径"), "mm", True),
    Column("spacing_mm", _("Sub-conductor spacing (mm)"), ("分裂间距", "子导线间距"), "mm"),
    Column(
        "resistance_ohm_km",
        _("Resistance of an earth wire (Ω/km)"),
        ("resistance", "电阻", "直流电阻"),
        "Ω/km",
    ),
)
