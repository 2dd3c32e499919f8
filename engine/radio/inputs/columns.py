"""The columns that the radio check reads."""

from __future__ import annotations

from ...messages import _
from ...tables.columns import Column

# The height under “Foundation” is not the tower's, nor the name under “Contact” the station's.
_OTHER_THINGS = "基础|跨越|绝缘子|[导地]线|树木|联系|foundation|crossing|insulator|contact"
SPANS = r"档\s*距|耐张段|\bspan\b"
"""A schedule may put these on rows of their own, between the towers."""

TOWERS_APART_M = 5_000.0
STATIONS_APART_M = 100_000.0
"""Further than this from all others, a position may be mistyped."""

_GROUND = Column(
    "ground_m",
    _("Ground level"),
    (
        "elevation",
        "ground_elevation",
        "centerline_z_elevation",
        "海拔",
        "海拔高度",
        "地面高程",
        "高程",
        "地面标高",
    ),
    "m",
    not_under=_OTHER_THINGS,
    implied_by=r"\b(a?m|a)sl\b|sea level|海拔|黄海",
)

ROUTE_COLUMNS = (
    Column("name", _("Line name"), ("line", "名称", "线路")),
    Column("voltage_kv", _("Voltage"), ("kv", "电压"), "kV"),
    Column("e01_db", _("E01"), (), "dB"),
    Column("e02_db", _("E02"), (), "dB"),
    Column("e04_db", _("E04"), (), "dB"),
    Column("conductor_height_m", _("Mean conductor height"), ("hd", "导线高度", "导线平均高度"), "m"),
)

STATION_COLUMNS = (
    Column("name", _("Station name"), ("station", "名称", "台名", "站名", "台站"), not_under=_OTHER_THINGS),
    Column(
        "type",
        _("Station type"),
        ("kind", "类型", "类别", "台站类别"),
        required=True,
        not_under=_OTHER_THINGS,
    ),
    Column("grade", _("Grade"), ("class", "级别", "台站等级"), not_under=_OTHER_THINGS),
    Column("band", _("Band"), ("波段", "工作频段")),
    Column("freq_mhz", _("Frequency"), ("频率", "最低工作频率"), "MHz"),
    Column("noise_db", _("Background noise"), ("噪声",), "dB"),
    Column("antenna_radius_m", _("Antenna radius"), ("天线场半径",), "m"),
    Column(
        "protection_m",
        _("Agreed protection distance"),
        ("protection_distance", "防护间距", "防护距离", "保护间距", "保护距离", "协议距离", "协商间距"),
        "m",
    ),
    Column("sharing_db", _("Interference sharing"), ("shared", "other_sources", "其他干扰源"), "dB"),
    Column("antenna_height_m", _("Antenna height"), ("天线挂高",), "m"),
    Column("mask_limit_deg", _("Masking angle limit"), ("允许遮蔽角",), "°"),
    _GROUND,
)

TOWER_COLUMNS = (
    Column(
        "name",
        _("Tower number"),
        (
            "tower",
            "tower_no",
            "structure",
            "structure_number",
            "structure_no",
            "杆塔号",
            "杆塔编号",
            "杆号",
            "塔位号",
            "塔位编号",
            "杆塔名称",
            "运行塔号",
            "名称",
        ),
        not_under=_OTHER_THINGS,
        staggered_with=SPANS,
    ),
    Column(
        "line",
        _("Line name"),
        ("线路", "所属线路", "线路名", "line_name"),
        runs_down=True,
        takes_sheet_name=True,
    ),
    Column(
        "height_m",
        _("Full height"),
        (
            "tower_height",
            "structure_height",
            "struct_height",
            "塔高",
            "杆塔高度",
            "杆塔全高",
            "塔全高",
            "铁塔全高",
            "总高",
            "高度",
        ),
        "m",
        defining=True,
        not_under=_OTHER_THINGS,
    ),
    Column(
        "crossarm_height_m",
        _("Cross-arm height"),
        ("nominal_height", "呼称高", "呼称高度", "标准呼高"),
        "m",
        defining=True,
        implied_by="不(含|包[括含])(塔头|地线支架)|[至到].{0,2}横担|to .{0,12}cross.?arm",
    ),
    _GROUND,
    Column("source", _("Listed or assumed")),
)
