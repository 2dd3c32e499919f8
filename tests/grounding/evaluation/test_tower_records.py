"""Towers' records as crews keep them: design values, seasonal factors, legs, weather, and titles."""

import pytest
from ground_records import continuity, impedance, towers, workbook

LOOP = "杆号,测量方法,设计值(Ω),实测值(Ω)"
DIVISOR = 1 - 15 * (1 / 120 + 1 / 120 - 1 / 120)  # Eq. 2 with D = 30 m, and 120 m leads at 60°


@pytest.mark.parametrize(
    ("lines", "ohm", "verdict"),
    [
        ([LOOP, "G7,钳表法,15,12"], 12, "pass"),
        ([f"{LOOP},季节系数", "G7,钳表法,15,12,1.3"], 15.6, "fail"),
        ([f"{LOOP},季节系数", "G7,钳表法,15,16,0.8"], 16, "fail"),
        ([f"{LOOP},折算值(Ω)", "G7,钳表法,15,12,16.8"], 16.8, "fail"),
        ([f"{LOOP},ψ,换算值(Ω)", "G7,钳表法,15,12,1.5,14"], 18, "fail"),
        ([f"{LOOP},ψ,换算值(Ω)", "G7,钳表法,15,11.1,1.25,13.9"], 13.875, "pass"),
        (["杆号,测量方法,设计值(Ω),ψ,换算值(Ω)", "G7,钳表法,15,1.4,14"], 14, "pass"),
        (["季节系数：1.4", LOOP, "G7,钳表法,15,12"], 16.8, "fail"),
        ([LOOP, "G7,钳表法,15,12", "注：季节系数：1.4"], 16.8, "fail"),
        (["允许值：≤10Ω", LOOP, "G7,钳表法,15,12"], 12, "fail"),
        (["各塔均不得超过10欧", LOOP, "G7,钳表法,15,12"], 12, "caution"),
        (["各塔均不得超过15欧", LOOP, "G7,钳表法,15,12"], 12, "pass"),
        (["旱季修正取1.4", LOOP, "G7,钳表法,15,12"], 12, "caution"),
        (["表 1.4 接地电阻", LOOP, "G7,钳表法,15,12"], 12, "pass"),
        ([f"{LOOP},调整", "G7,钳表法,15,12,1.4"], 12, "caution"),
        ([f"{LOOP},复测(Ω)", "G7,钳表法,15,12,19"], 12, "caution"),
        ([f"{LOOP},备注", "G7,钳表法,15,12,复测得19Ω"], 12, "caution"),
        ([f"{LOOP},量程", "G7,钳表法,15,1.2,×10"], 1.2, "caution"),
        ([f"{LOOP},接地体", "G7,钳表法,15,12,40×10扁钢"], 12, "pass"),
        ([f"{LOOP},评定", "G7,钳表法,15,12,不合格"], 12, "caution"),
        ([f"{LOOP},加成(%)", "G7,钳表法,15,12,40"], 12, "caution"),
        ([LOOP, "G7,钳表法,15,4.5", "平均值,,,4.5"], 4.5, "pass"),
        (["杆号,测量方法,设计值(Ω),接地电阻(冲击)(Ω)", "G7,钳表法,15,12"], 12, "caution"),
        (["杆号,测量方法,设计值(Ω),接地电阻(工频)(欧)", "G7,钳表法,15,12"], 12, "pass"),
        (["冬季系数为2", LOOP, "G7,钳表法,15,12"], 12, "caution"),
        (["杆号,测量方法,实测值(Ω)", "G7,钳表法,12"], 12, "caution"),
    ],
)
def test_factors_and_limits_wherever_they_stand(csv, lines, ohm, verdict):
    (tower,) = towers(csv(*lines)).itertuples()
    assert (tower.corrected_ohm, tower.verdict) == (pytest.approx(ohm), verdict)


@pytest.mark.parametrize(("limit", "verdict"), [(11, "fail"), (13, "caution"), (14, "pass")])
def test_a_converted_value_may_lack_the_correction_for_the_layout(csv, limit, verdict):
    header = "塔号,射线长度,电流极距离,电位极距离,夹角,实测值,换算值,设计值"
    (tower,) = towers(csv(header, f"G1,30,120,120,60,8,12,{limit}")).itertuples()
    assert 13 < 12 / DIVISOR < 14
    assert (tower.corrected_ohm, tower.verdict) == (12, verdict)


def test_the_geometry_says_which_three_electrode_method(csv):
    cases = {
        "a,三极法,30,120,120,60,7": ("angle", 7 / DIVISOR, "pass"),
        "b,,30,120,120,180,7": ("reverse", 7 / (1 - 15 * 1.5 / 120), "pass"),
        "c,摇表法,30,120,72,,7": ("straight", 7, "caution"),
        "d,三极法,30,120,72,,17": ("straight", 17, "fail"),
        "e,三极法,30,120,110,,7": ("three_electrode", 7, "caution"),
        "f,,,,,,7": ("three_electrode", 7, "caution"),
        "g,,,,,,17": ("three_electrode", 17, "fail"),
        "h,夹角法,,,,,17": ("angle", 17, "fail"),
    }
    found = towers(csv("塔号,方法,射线长度,电流极距离,电位极距离,夹角,接地电阻", *cases), limit_ohm=10)
    expected = [(method, pytest.approx(ohm), verdict) for method, ohm, verdict in cases.values()]
    assert list(zip(found.method, found.corrected_ohm, found.verdict)) == expected


def test_a_setting_or_a_title_supplies_the_method(csv):
    lines = "塔号,设计值,实测值", "G1,10,6"
    assert towers(csv(*lines)).verdict[0] == "caution"
    assert towers(csv(*lines), method="loop").verdict[0] == "pass"
    assert towers(csv("测试方法：钳表法", *lines)).verdict[0] == "pass"


def test_the_records_limit_does_not_clear_the_one_that_was_set(csv):
    assert towers(csv(LOOP, "G7,钳表法,15,12"), limit_ohm=10).verdict[0] == "caution"


def test_the_worst_leg_counts(tmp_path):
    rows = [
        "杆号,方法,设计值(Ω),实测值(Ω),,,",
        ",,,Ⅰ,Ⅱ,Ⅲ,Ⅳ",
        "G1,钳表法,15,9,16,8,8",
        "G2,钳表法,15,9,13,8,8",
    ]
    path = workbook(tmp_path / "legs.xlsx", ["A1:A2", "B1:B2", "C1:C2", "D1:G1"], legs=rows)
    readings, sites = impedance(path)
    assert list(zip(sites.corrected_ohm, sites.verdict)) == [(16, "fail"), (13, "pass")]
    assert readings.measured_ohm.tolist() == [9, 16, 8, 8, 9, 13, 8, 8]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("塔腿", "A", "B"), ("测试日期", "2024-03-01", "2025-03-01"), ("朝向", "东", "西")],
)
def test_readings_that_differ_are_not_averaged(csv, header, first, second):
    found = towers(csv(f"{LOOP},{header}", f"G1,钳表法,15,14.6,{first}", f"G1,钳表法,15,15.2,{second}"))
    assert (found.corrected_ohm[0], found.verdict[0]) == (15.2, "fail")


def test_each_leg_has_its_own_converted_value(tmp_path):
    rows = ["杆号,方法,设计值(Ω),实测值(Ω),,换算值(Ω),", ",,,左,右,左,右", "G1,钳表法,15,9,11,12.6,15.4"]
    path = workbook(tmp_path / "legs.xlsx", ["A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:G1"], legs=rows)
    readings, sites = impedance(path)
    assert (readings.corrected_ohm.tolist(), sites.verdict[0]) == ([12.6, 15.4], "fail")


@pytest.mark.parametrize(("header", "cell"), [("季节系数", 1.5), ("换算值(Ω)", 9)])
def test_a_season_in_the_first_row_may_be_meant_for_all(csv, header, cell):
    lines = f"{LOOP},{header}", f"G1,钳表法,15,6,{cell}", "G2,钳表法,15,9,", "G3,钳表法,15,12,"
    assert towers(csv(*lines)).verdict.tolist() == ["pass", "pass", "caution"]


def test_an_empty_leg_is_doubted_and_a_dash_is_not(csv):
    header = "杆号,方法,设计值(Ω),A腿(Ω),B腿(Ω),C腿(Ω)"
    found = towers(csv(header, "G1,钳表法,15,9,8,9", "G2,钳表法,15,9,,9", "G3,钳表法,15,9,/,9"))
    assert found.verdict.tolist() == ["pass", "caution", "pass"]


def test_a_loop_reading_does_not_pass_a_tower_that_three_electrodes_fail(csv):
    assert towers(csv(LOOP, "G1,钳表法,15,9", "G1,三极法,15,21")).verdict.tolist() == ["caution", "fail"]


def test_towers_in_two_blocks_side_by_side(csv):
    found = towers(csv(f"{LOOP},{LOOP}", "G1,钳表法,15,9,G3,钳表法,15,19", "G2,钳表法,15,9,,,,"))
    assert list(zip(found.site, found.verdict)) == [("G1", "pass"), ("G2", "pass"), ("G3", "fail")]


def test_a_row_of_limits_is_not_taken_for_a_tower(csv):
    found = towers(csv("杆号,方法,实测值", "G1,钳表法,12", "允许值,钳表法,10"), limit_ohm=30)
    assert found.verdict[0] == "caution"


def test_weather_that_is_written_once_holds_below(csv):
    assert set(towers(csv(f"{LOOP},天气", "G1,钳表法,15,9,小雪", "G2,钳表法,15,9,")).verdict) == {"caution"}


def test_steady_repeats_are_averaged(csv):
    lines = [f"{n},G1,钳表法,15,{ohm}" for n, ohm in enumerate((12.0, 12.2, 12.1, 11.9, 11.8), 1)]
    found = towers(csv(f"序号,{LOOP}", *lines))
    assert (found.corrected_ohm[0], found.verdict[0]) == (pytest.approx(12), "pass")


def test_an_ordinary_record_simply_passes(tmp_path):
    rows = [
        "220kV 雨花线杆塔接地电阻测量记录",
        "测试日期：2025年10月9日,,天气：晴,,相对湿度55%,,仪器型号：ZC-8",
        f"序号,{LOOP},塔型,埋深(m),温度,联系电话,备注",
        "1,G1,钳表法,15,8,ZM2,0.8,21,13800000000,雪峰村旁",
        "2,G2,钳表法,15,9,JT1,0.8,22,13800000000,",
        "注：雨后不得立即测量。",
    ]
    found = towers(workbook(tmp_path / "record.xlsx", 封面=["接地电阻测量报告", "运检部"], 记录=rows))
    assert found.verdict.tolist() == ["pass", "pass"]
    assert found.loc[1, ["date", "weather", "instrument"]].tolist() == ["2025-10-09", "晴", "ZC-8"]


@pytest.mark.parametrize(
    ("header", "words", "verdict"),
    [
        ("天气", "多云", "pass"),
        ("天气", "阴，无雨", "pass"),
        ("天气", "雨后转晴", "caution"),
        ("Weather", "light snow", "caution"),
        ("天气", "台风", "caution"),
        ("现场情况", "昨夜有雨", "caution"),
        ("现场情况", "雨", "caution"),
        ("气温", "9℃ 阵雨", "caution"),
    ],
)
def test_weather(csv, header, words, verdict):
    (tower,) = towers(csv(f"{LOOP},{header}", f"G7,钳表法,15,12,{words}")).itertuples()
    assert (tower.verdict, "4.2" in tower.clause) == (verdict, verdict == "caution")


@pytest.mark.parametrize(
    ("loops", "verdict"),
    [
        ("0.5,20,800", "pass"),
        ("0.008,20,800", "unchecked"),
        ("1,75,800", "caution"),
        ("1,20,2500", "caution"),
    ],
)
def test_the_test_loops_of_b_4(csv, loops, verdict):
    header = (
        "站名,限值,接地阻抗,D,电流极距离,电位极距离,夹角,电流线绝缘电阻(MΩ),电流回路阻抗(Ω),电压回路阻抗(Ω)"
    )
    (site,) = impedance(csv(header, f"甲,0.5,0.3,100,500,500,45,{loops}")).summary.itertuples()
    assert (site.verdict, "B.4" in site.clause) == (verdict, verdict != "pass")


def test_a_site_on_each_sheet(tmp_path):
    header = "限值(Ω),接地阻抗(Ω),D,电流极距离,电位极距离,夹角,试验日期"
    sheets = {
        "东郊": [header, "0.5,0.3,100,500,500,45,2024.2.29"],
        "西岭": [header, "0.5,0.7,100,500,500,45,"],
    }
    sites = impedance(workbook(tmp_path / "sites.xlsx", **sheets)).summary
    assert list(zip(sites.site, sites.verdict)) == [("东郊", "pass"), ("西岭", "fail")]
    assert sites.next_test[0] == "2029-02-28"


def test_one_value_is_adopted_for_a_site(csv):
    lines = ["G1,loop,,,,,9.9", "G1,angle,30,120,120,60,7", "G1,triangle,30,120,120,30,7.5"]
    found = towers(csv("site,method,D,d_cg_m,d_pg_m,theta_deg,z_ohm", *lines), limit_ohm=10)
    assert found.adopted_ohm.fillna(0).tolist() == pytest.approx([0, 7 / DIVISOR, 0])


def test_continuity_with_a_column_for_each_phase(tmp_path):
    rows = ["被试设备,导通电阻(mΩ),,,日期", ",U,V,W,", "避雷器,9,260,11,2025-06-30"]
    found = continuity(workbook(tmp_path / "phases.xlsx", ["A1:A2", "B1:D1", "E1:E2"], phases=rows))
    assert list(zip(found.phase, found.verdict)) == [("U", "pass"), ("V", "fail"), ("W", "pass")]
    assert set(found.next_test) == {"2026-06-30"}


def test_a_rod_that_only_a_remark_calls_independent_does_not_pass(csv):
    assert continuity(csv("设备,电阻(mΩ),说明", "3号塔,12,独立避雷针")).verdict[0] == "caution"
    assert continuity(csv("独立避雷针检查", "设备,电阻(mΩ)", "3号塔,12")).verdict[0] == "caution"


def test_the_standards_own_figures_raise_no_doubt(csv):
    lines = "要求：独立避雷针500mΩ以上", "设备,电阻(mΩ),标准(mΩ)", "断路器,12,≤50"
    assert continuity(csv(*lines)).verdict[0] == "pass"
