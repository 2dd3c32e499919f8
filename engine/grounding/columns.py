"""The columns that the grounding algorithms read. Any table of readings may also give positions."""

from __future__ import annotations

from ..messages import _
from ..tables.columns import Column
from . import outputs as o


def _with(symbols: str, *names: str) -> tuple[str, ...]:
    """Headers as they stand, and followed by a symbol: 接地阻抗, 接地阻抗Z."""
    return tuple(name + symbol for name in names for symbol in ("", *symbols.split()))


_SITE_NAMES = (
    *_with("名称", "站点", "变电站", "厂站", "杆塔"),
    *("站名", "杆塔号", "杆塔编号", "塔号", "杆号", "塔位号", "风机号", "风机编号"),
    *("station", "substation", "tower", "tower_no", "site_name"),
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

SITE = Column("site", o.SITE.label, _SITE_NAMES, runs_down=True)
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
VOLTAGE = Column("u_v", _("Voltage U (V)"), ("voltage", *_with("U", "电压", "测试电压", "电位差")), "V")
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
)

SITE_COLUMNS = (
    Column("name", o.NAME.label, ("site", "名称", *_SITE_NAMES)),
    DIAGONAL,
    Column("foundation_radius_m", _("Foundation radius (m)"), (), "m"),
)
IMPEDANCE_COLUMNS = (
    Column("site", o.SITE.label, (*_SITE_NAMES, "name", "名称"), runs_down=True),
    Column("kind", o.KIND.label, ("接地装置类型",)),
    Column("method", o.METHOD.label, ("方法", "测量方法", "布线方式"), required=True, runs_down=True),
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
        ),
        "Ω",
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
    Column("u1_v", _("U1, before reversal or with the increment (V)"), (), "V"),
    Column("u2_v", _("U2, after reversal (V)"), (), "V"),
    Column("ua_v", _("UA, fed from phase A (V)"), (), "V"),
    Column("ub_v", _("UB, fed from phase B (V)"), (), "V"),
    Column("uc_v", _("UC, fed from phase C (V)"), (), "V"),
    MIN_SNR,
    Column("voltage_kv", _("Substation voltage (kV)"), ("电压等级",), "kV"),
    Column(
        "limit_ohm", _("Impedance limit (Ω)"), (*_LIMITS, "设计值", "设计要求", "设计要求值", "设计电阻"), "Ω"
    ),
    Column("previous_ohm", _("Previous impedance (Ω)"), ("上次测试值", "上次值", "经验值"), "Ω"),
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
    ),
    Column("angle_deg", _("Phase angle (°)"), ("phase", "相角", "相位", "角度"), "°"),
    TEST_CURRENT,
    Column("noise_ma", _("Interference current (mA)"), ("干扰电流",), "mA", must_state_unit=True),
    MIN_SNR,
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
    ),
    Column("type", _("Kind of equipment"), ("kind", "类型", "设备类型")),
    Column("important", _("Important equipment"), ("重要设备", "是否重要")),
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
)
DC_COLUMNS = (
    SITE,
    Column("name", o.NAME.label, (*_NAMES, "cable", "电缆", "电缆编号")),
    QUANTITY,
    VOLTAGE,
    CURRENT,
    RESISTANCE,
    Column("design", _("Design value"), ("设计值",), ""),
    Column("previous", _("Previous value"), ("上次测试值", "上次值"), ""),
    DIAGONAL,
    D_PG,
)
SOIL_COLUMNS = (
    Column("site", o.SITE.label, (*_SITE_NAMES, "sounding", "测点", "测线"), runs_down=True),
    Column(
        "a_m",
        o.A.label,
        ("spacing", *_with("a", "间距", "极距", "极间距", "极间距离", "电极间距")),
        "m",
        required=True,
    ),
    Column("b_m", o.B.label, _with("b", "电位极间距"), "m"),
    RESISTANCE,
    VOLTAGE,
    CURRENT,
    Column("h_m", _("Electrode depth h (m)"), _with("h", "埋深", "埋设深度"), "m"),
    DIAGONAL,
)
