"""The columns that the grounding algorithms read. Any table of readings may also give positions."""

from __future__ import annotations

from dataclasses import replace

from ..messages import _
from ..outputs import VERDICT
from ..tables.columns import PART, Column
from . import outputs as o


def _with(symbols: str, *names: str) -> tuple[str, ...]:
    """Headers as they stand, and followed by a symbol: 接地阻抗, 接地阻抗Z."""
    return tuple(name + symbol for name in names for symbol in ("", *symbols.split()))


_SITE_NAMES = (
    *_with("名称", "站点", "变电站", "厂站", "杆塔"),
    *("站名", "杆塔号", "杆塔编号", "塔号", "杆号", "塔位号", "风机号", "风机编号"),
    *(
        "station",
        "substation",
        "tower",
        "tower_no",
        "tower_number",
        "structure_no",
        "structure_number",
        "site_name",
    ),
)
_NAMES = (
    "名称",
    "设备",
    "设备名称",
    "被测设备",
    "被试设备",
    "测试设备",
    "测试点",
    "测量点",
    "被测点",
    "测试部位",
    "测点位置",
    "测点",
    "测点名称",
    "测试位置",
    "位置",
    "equipment",
    "point",
    "location",
)

_LIMITS = ("限值", "允许值", "标准值", "规定值", "要求值")

SITE = Column("site", o.SITE.label, _SITE_NAMES, runs_down=True, takes_sheet_name=True)
NAME = Column("name", o.NAME.label, _NAMES)
DIAGONAL = Column(
    "diagonal_m",
    o.DIAGONAL.label,
    ("D", *_with("D L DJ", "对角线", "对角线长度", "最大对角线", "最大对角线长度", "射线长度", "外径")),
    "m",
)
D_PG = Column(
    "d_pg_m",
    o.D_PG.label,
    ("x_m", *_with("dPG x", "电位极距离", "电压极距离", "电位线长度", "电压线长度")),
    "m",
)
VOLTAGE = Column(
    "u_v", _("Voltage U (V)"), ("voltage", *_with("U", "电压", "测试电压", "电位差")), "V", defining=True
)
CURRENT = Column(
    "i_a", _("Current I (A)"), ("current", *_with("I", "电流", "测试电流", "试验电流", "注入电流")), "A"
)
TEST_CURRENT = Column(
    "test_current_a", o.TEST_CURRENT.label, ("Im", *_with("I Im", "测试电流", "试验电流", "注入电流")), "A"
)
FAULT_CURRENT = Column(
    "fault_current_a",
    o.FAULT_CURRENT.label,
    ("Is", *_with("Is", "短路电流", "故障电流", "单相接地短路电流", "入地电流", "最大入地电流")),
    "A",
)
SMALL_VOLTAGE = Column(
    "u_mv",
    o.MEASURED_MV.label,
    ("v", "voltage", "potential", *_with("U", "电压", "电位", "电位差", "测试值", "实测值", "测量值")),
    "mV",
    required=True,
    must_state_unit=True,
    repeats=True,
)
NOISE = Column(
    "noise_v", _("Interference voltage (V)"), ("noise", "干扰电压", "工频干扰"), "V", must_state_unit=True
)
MIN_SNR = Column("min_snr", _("Instrument's least signal-to-noise ratio"), ("最小信噪比",))
QUANTITY = Column(
    "quantity", o.QUANTITY.label, ("type", "kind", "类型", "类别", "项目", "测试项目"), runs_down=True
)
RESISTANCE = Column(
    "r_ohm",
    _("Measured resistance (Ω)"),
    ("resistance", *_with("R", "电阻", "电阻值", "接地电阻", "实测电阻")),
    "Ω",
    defining=True,
)
CIRCUMSTANCES = (
    Column(
        "date", o.DATE.label, ("日期", "测量日期", "试验日期", "检测日期", "测试时间", "试验时间", "测量时间")
    ),
    Column("weather", o.WEATHER.label, ("天气情况", "天气状况", "气象条件", "气候")),
    Column(
        "instrument",
        o.INSTRUMENT.label,
        ("meter", *_with("型号 名称", "仪器", "仪表", "试验仪器", "测量仪器", "使用仪器", "测试仪器")),
    ),
    Column("temperature", _("Air temperature"), ("温度", "气温", "环境温度", "temp")),
    Column("humidity", _("Relative humidity"), ("湿度", "环境湿度", "rh")),
    PART,
)
"""What any record may say of its test, in a column or in a line above or below the table."""

SITE_COLUMNS = (
    Column("name", o.NAME.label, ("site", "名称", *_SITE_NAMES)),
    DIAGONAL,
    Column("foundation_radius_m", _("Foundation radius (m)"), (), "m"),
)
_LINE_NAME = Column(
    "line_name", _("Name of the line"), ("line", "线路", "线路名称", "所属线路"), carries=True
)
TOWER_COLUMNS = (
    Column(
        "site",
        _("Tower number"),
        (*_SITE_NAMES, "name", "名称", "运行塔号", "塔位编号", "桩号"),
        required=True,
    ),
    replace(_LINE_NAME, carries=False),
)
IMPEDANCE_COLUMNS = (
    _LINE_NAME,
    Column("site", o.SITE.label, (*_SITE_NAMES, "name", "名称"), runs_down=True, takes_sheet_name=True),
    Column("kind", o.KIND.label, ("接地装置类型",)),
    Column("method", o.METHOD.label, ("方法", "测量方法", "试验方法", "布线方式"), runs_down=True),
    Column(
        "leg", o.LEG.label, ("塔腿", "腿号", "腿别", "接地腿", "塔腿号", "塔腿编号", "引下线", "引下线编号")
    ),
    Column("role", o.ROLE.label),
    DIAGONAL,
    Column("d_cg_m", o.D_CG.label, _with("dCG", "电流极距离", "电流线长度"), "m"),
    D_PG,
    Column("theta_deg", o.THETA.label, ("θ", *_with("θ", "夹角")), "°"),
    Column(
        "z_ohm",
        _("Measured impedance (Ω)"),
        (
            "r_ohm",
            "impedance",
            *_with("Z R 值", "阻抗", "接地阻抗", "接地电阻", "测试值", "实测值", "测量值"),
            *_with("值", "实测电阻", "实测接地电阻", "工频接地电阻", "工频电阻", "电阻"),
            *_with("实测值 测量值 测试值", "接地电阻", "接地阻抗"),
            *(
                "实测",
                "阻值",
                "实测阻值",
                "实测工频接地电阻",
                "measured",
                "resistance",
                "measured_resistance",
            ),
        ),
        "Ω",
        repeats=True,
    ),
    Column("season_factor", o.SEASON.label, ("ψ", "psi", *_with("ψ φ", "季节系数", "季节修正系数")), ""),
    Column(
        "converted_ohm",
        _("Converted value (Ω)"),
        (
            "converted",
            *_with("值", "换算", "折算", "换算后", "换算电阻", "换算后电阻", "修正后电阻"),
            "修正值",
        ),
        "Ω",
        repeats=True,
    ),
    VOLTAGE,
    CURRENT,
    Column("freq_hz", _("Test frequency (Hz)"), ("frequency", *_with("f", "频率", "测试频率")), "Hz"),
    NOISE,
    Column("k_percent", o.K.label, ("K值", "split_factor", *_with("K", "分流系数", "地网分流系数")), "%"),
    Column("c_lon", _("Longitude of C (°)"), ("电流极经度",), "°"),
    Column("c_lat", _("Latitude of C (°)"), ("电流极纬度",), "°"),
    Column("p_lon", _("Longitude of P (°)"), ("电位极经度",), "°"),
    Column("p_lat", _("Latitude of P (°)"), ("电位极纬度",), "°"),
    Column("g_lon", _("Longitude of G (°)"), ("地网中心经度",), "°"),
    Column("g_lat", _("Latitude of G (°)"), ("地网中心纬度",), "°"),
    Column("c_azimuth_deg", _("Planned bearing of C (°)"), (), "°"),
    Column("p_azimuth_deg", _("Planned bearing of P (°)"), (), "°"),
    Column("edge_m", _("From G to the edge (m)"), (), "m"),
    Column("u0_v", _("U0, without test current (V)"), (), "V"),
    Column("u1_v", _("U1, before reversal or with the increment (V)"), (), "V", defining=True),
    Column("u2_v", _("U2, after reversal (V)"), (), "V"),
    Column("ua_v", _("UA, fed from phase A (V)"), (), "V", defining=True),
    Column("ub_v", _("UB, fed from phase B (V)"), (), "V"),
    Column("uc_v", _("UC, fed from phase C (V)"), (), "V"),
    MIN_SNR,
    Column("voltage_kv", _("Substation voltage (kV)"), ("电压等级",), "kV"),
    Column(
        "limit_ohm",
        _("Impedance limit (Ω)"),
        (
            *_LIMITS,
            "设计",
            "设计值",
            "设计要求",
            "设计要求值",
            *_with("值", "设计电阻", "设计接地电阻", "设计工频电阻", "允许电阻", "标准要求"),
            *("设计阻值", "接地电阻设计值", "规程值", "design", "design_value"),
        ),
        "Ω",
    ),
    Column(
        "previous_ohm",
        _("Previous impedance (Ω)"),
        ("上次测试值", "上次测量值", "上次实测值", "上次值", "经验值"),
        "Ω",
    ),
    Column(
        "c_insulation_kohm",
        _("Insulation of the current lead (kΩ)"),
        ("电流线绝缘电阻", "电流线绝缘", "测试线绝缘电阻", "绝缘电阻"),
        "kΩ",
        must_state_unit=True,
    ),
    Column(
        "p_insulation_kohm",
        _("Insulation of the potential lead (kΩ)"),
        ("电位线绝缘电阻", "电压线绝缘电阻", "电位线绝缘"),
        "kΩ",
        must_state_unit=True,
    ),
    Column("c_loop_ohm", _("Impedance of the current loop (Ω)"), ("电流回路阻抗", "电流回路电阻"), "Ω"),
    Column(
        "p_loop_ohm",
        _("Impedance of the potential loop (Ω)"),
        ("电压回路阻抗", "电压回路电阻", "电位回路阻抗"),
        "Ω",
        must_state_unit=True,
    ),
    *CIRCUMSTANCES,
)
SPLIT_FACTOR_COLUMNS = (
    SITE,
    Column("k_percent", o.K.label, _with("K", "分流系数", "地网分流系数"), "%", required=True),
    Column("verdict", VERDICT.label),
)
SPLIT_COLUMNS = (
    SITE,
    Column("name", o.NAME.label, (*_NAMES, "branch", "构架", "支路")),
    Column("no", _("Serial number"), ("序号", "编号")),
    Column(
        "current_ma",
        _("Shunt current (mA)"),
        ("current", "magnitude", "phasor", "分流", "分流相量", "幅值", "分流幅值", "电流"),
        "mA",
        defining=True,
    ),
    Column("angle_deg", _("Phase angle (°)"), ("phase", "相角", "相位", "角度"), "°", defining=True),
    TEST_CURRENT,
    Column("noise_ma", _("Interference current (mA)"), ("干扰电流",), "mA", must_state_unit=True),
    MIN_SNR,
    *CIRCUMSTANCES,
)
CONTINUITY_COLUMNS = (
    SITE,
    NAME,
    Column("reference", _("Reference point"), ("参考点", "基准点"), runs_down=True),
    Column(
        "r_mohm",
        _("DC resistance (mΩ)"),
        ("resistance", *_with("R 值", "电阻", "导通电阻", "直流电阻", "测试值", "实测值", "测量值")),
        "mΩ",
        required=True,
        must_state_unit=True,
        repeats=True,
    ),
    Column("type", _("Kind of equipment"), ("kind", "类型", "设备类型")),
    Column("important", _("Important equipment"), ("重要设备", "是否重要")),
    *CIRCUMSTANCES,
)
GRADIENT_COLUMNS = (
    SITE,
    Column("line", o.TEST_LINE.label, ("测线", "曲线", "线号"), runs_down=True),
    Column("x_m", o.X.label, ("distance_m", *_with("x", "距离", "位置")), "m", required=True),
    SMALL_VOLTAGE,
    TEST_CURRENT,
    FAULT_CURRENT,
    NOISE,
    MIN_SNR,
    *CIRCUMSTANCES,
)
STEP_TOUCH_COLUMNS = (
    SITE,
    Column("name", o.NAME.label, _NAMES, runs_down=True),
    QUANTITY,
    SMALL_VOLTAGE,
    TEST_CURRENT,
    FAULT_CURRENT,
    NOISE,
    MIN_SNR,
    Column("limit_v", _("Voltage limit (V)"), (*_LIMITS, "安全限值"), "V"),
    *CIRCUMSTANCES,
)
DC_COLUMNS = (
    SITE,
    Column("name", o.NAME.label, (*_NAMES, "cable", "电缆", "电缆编号")),
    QUANTITY,
    VOLTAGE,
    replace(CURRENT, defining=True),
    replace(TEST_CURRENT, aliases=("Im",), label=_("Injected current (A)")),
    FAULT_CURRENT,
    RESISTANCE,
    Column("design", _("Design value"), ("设计值",), ""),
    Column("previous", _("Previous value"), ("上次测试值", "上次值"), ""),
    DIAGONAL,
    D_PG,
    *CIRCUMSTANCES,
)
