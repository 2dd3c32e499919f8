"""The columns of a sheet of readings."""

from __future__ import annotations

from dataclasses import replace

from ....messages import _
from ....tables.columns import Column
from ...outputs import RECORD
from ...standard.limits import B_FIELD, E_FIELD, QUANTITIES
from ...standard.method import READINGS_AVERAGED

_ALIASES = {
    E_FIELD: ("E", "E field", "electric field strength", "e_mean", "工频电场", "电场强度", "电场"),
    B_FIELD: (
        "B",
        "B field",
        "H",
        "magnetic field",
        "b_mean",
        "工频磁场",
        "工频磁场强度",
        "磁感应强度",
        "磁场强度",
        "磁场",
    ),
}
FIELDS = tuple(
    Column(name, quantity.label, _ALIASES[name], quantity.unit, must_state_unit=True, repeats=True)
    for name, quantity in QUANTITIES.items()
)


def _repeat(column: Column, number: int) -> Column:
    symbol, unit = QUANTITIES[column.name][:2]
    stems = (*column.aliases, column.label.render("zh").split()[0])
    return replace(
        column,
        repeats=False,
        name=column.name.replace("_", f"{number}_", 1),
        label=_("{symbol}{number} ({unit})", symbol=symbol, number=number, unit=unit),
        aliases=tuple(stem + mark for stem in stems for mark in (str(number), f"第{number}次")),
    )


REPEATS = tuple(_repeat(column, number + 1) for column in FIELDS for number in range(READINGS_AVERAGED))
"""The five readings of clause 6, side by side, as the field sheet has them."""

_RECORD_ALIASES = {
    "time": ("datetime", "时间", "监测时间", "检测时间", "测试时间"),
    "place": ("地点",),
    "temperature_c": ("temperature", "温度", "环境温度", "温度℃", "气温"),
    "instrument": ("meter", "仪器", "测量仪器", "监测仪器", "检测仪器"),
    "voltage_kv": ("voltage", "电压", "电压kV", "运行电压", "operating voltage", "线路电压", "母线电压"),
    "current_a": (
        "current",
        "电流",
        "电流A",
        "运行电流",
        "负荷电流",
        "operating current",
        "线路电流",
        "母线电流",
    ),
    "conductor_height_m": ("导线高度", "线高"),
    "phase_spacing_m": ("相间距离",),
    "arrangement": ("导线排列", "排列方式", "设备布置"),
    "bundle_n": ("分裂数",),
    "weather": ("天气", "天气状况", "天气情况"),
    "calibrated_on": ("calibration_date", "检定日期"),
    "rated_voltage_kv": ("rated voltage", "nominal voltage", "额定电压", "标称电压"),
    "rated_current_a": ("rated current", "额定电流", "设计电流"),
}

POINT = Column(
    "point",
    _("Measuring point"),
    ("point_id", "name", "测点编号", "测点号", "测点名称", "点号", "点位", "点位编号"),
)
READING_COLUMNS = (
    replace(POINT, aliases=tuple(alias for alias in POINT.aliases if alias not in ("name", "测点名称"))),
    Column("number", _("Point number"), ("编号",)),
    Column(
        "description",
        _("Name of the place"),
        ("name", "名称", "测点名称", "点位名称", "监测点位", "检测点位", "监测地点", "检测地点", "敏感目标"),
    ),
    Column("span", _("Span name"), ("档", "档名", "档距名称", "杆塔区间", "塔号区间"), runs_down=True),
    Column("along_m", _("Along the span or fence (m)"), ("along", "沿线距离", "纵向距离"), "m"),
    Column(
        "offset_m",
        _("From the centre line or fence (m)"),
        ("offset", "距中心线", "距中心线距离", "距线路中心距离", "横向距离"),
        "m",
    ),
    Column(
        "edge_offset_m", _("Outside the outer phase (m)"), ("距边导线", "距边导线距离", "边导线外距离"), "m"
    ),
    Column("side", _("Side of the line"), ("侧别", "方向", "左右")),
    Column(
        "position",
        _("Position in words"),
        (
            "location",
            "位置",
            "测点位置",
            "测量位置",
            "监测位置",
            "检测位置",
            "位置描述",
            "点位描述",
            "测点描述",
        ),
    ),
    *FIELDS,
    Column("land_use", _("Land use"), ("土地利用", "用地类型", "土地类型", "场所", "场所类型", "地类")),
    Column("perturbed", _("Perturbed field"), ("distorted", "畸变", "是否畸变")),
    Column(
        "probe_height_m",
        _("Probe height (m)"),
        ("height", "测量高度", "测点高度", "监测高度", "检测高度", "离地高度", "高度"),
        "m",
    ),
    Column(
        "humidity_pct",
        _("Relative humidity (%)"),
        ("humidity", "RH", "湿度", "环境湿度", "环境相对湿度"),
        "%",
        carries=True,
    ),
    Column(
        "calibration_due",
        _("Calibration valid until"),
        (
            "calibration_expiry",
            "calibration_expires",
            "cal_due",
            "校准有效期",
            "检定有效期",
            "有效期",
            "有效期至",
        ),
        carries=True,
    ),
    Column("date", _("Date of the reading"), ("survey date", "日期", "监测日期", "检测日期", "测试日期")),
    *(Column(field.name, field.label, _RECORD_ALIASES.get(field.name, ())) for field in RECORD),
    Column("remarks", _("Remarks and surroundings"), ("remark", "note", "notes", "备注", "周围环境")),
)
