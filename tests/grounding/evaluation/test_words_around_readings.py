"""Covers, conclusions and remarks: those that would fail a reading are heeded, and ordinary ones are not."""

import pytest
from ground_records import continuity, dc_electrode, impedance, step_touch, towers, workbook

HEADER, ROW = "杆号,测量方法,设计值(Ω),实测值(Ω)", "G7,钳表法,15,12"
GRID = "站名,限值,接地阻抗,D,电流极距离,电位极距离,夹角", "甲,0.5,0.36,100,500,500,45"


@pytest.fixture
def covered(tmp_path):
    return lambda cover, *rows: workbook(tmp_path / "record.xlsx", 说明=["测试报告", *cover], 记录=rows)


@pytest.mark.parametrize(
    ("cover", "verdict"),
    [
        (["设计要求：≤10Ω"], "caution"),
        (["允许值(Ω),10"], "caution"),
        (["各塔不应超过10欧"], "caution"),
        (["季节系数,1.4"], "caution"),
        (["读数尚未计入季节系数1.4"], "caution"),
        (["旱季折算取1.6"], "caution"),
        (["枯水期,1.3"], "caution"),
        (["考虑1.5的裕度"], "caution"),
        (["1.5倍折算"], "caution"),
        (["修正(K),1.1~1.6"], "caution"),
        (["Multiply by 1.6 in winter"], "caution"),
        (["旱季", "1.4"], "caution"),
        (["3. 冻土按1.5倍计"], "caution"),
        (["进线段控制在10Ω"], "caution"),
        (["目标,7 Ω"], "caution"),
        (["Owner wants 10 ohm near the station"], "caution"),
        (["天气,雪"], "caution"),
        (["本次于雨后测量"], "caution"),
        (["设计要求：≤13Ω", "季节系数：1.2", "天气：晴"], "pass"),
        (["进线段控制在10Ω", "其余15Ω"], "pass"),
        (["平均值：7.5Ω", "最小：3Ω", "本塔12Ω", "引线0.3Ω", "土壤电阻率：8Ω·m"], "pass"),
        (["1.2 依据 DL/T 475-2017", "页数：2", "准确度等级：1.5", "软件 V2.1", "全长2.6km"], "pass"),
        (["线路长度(km),2.6", "气温(℃),2.5", "见附表2.1", "实测范围 3.2Ω~12Ω"], "pass"),
        (["平地不大于10Ω", "山地不大于15Ω"], "pass"),
        (["仪器分辨率0.01Ω", "导通电阻不大于0.2Ω", "版本：3.0", "记录：李小雨", "雨后不得测量"], "pass"),
    ],
)
def test_a_cover_counts_only_where_it_would_fail_the_tower(covered, cover, verdict):
    (tower,) = towers(covered(cover, HEADER, ROW)).itertuples()
    assert (tower.corrected_ohm, tower.limit_ohm, tower.verdict) == (12, 15, verdict)


def test_a_rows_own_season_counts_before_the_covers(covered):
    assert towers(covered(["湿土季节系数：1.8"], f"{HEADER},ψ", f"{ROW},1.2")).verdict[0] == "pass"


@pytest.mark.parametrize(("k", "verdict"), [(70, "caution"), (90, "pass")])
def test_a_split_factor_on_the_cover(covered, k, verdict):
    assert impedance(covered([f"分流系数：{k}%"], *GRID)).summary.verdict[0] == verdict


@pytest.mark.parametrize("factor", ["一点六", "两点零", "壹点陆"])
def test_a_factor_in_chinese_numerals_counts_as_one_in_digits(covered, factor):
    assert towers(covered([f"季节系数取{factor}"], HEADER, ROW)).verdict[0] == "caution"
    assert towers(covered([], f"{HEADER},备注", f"{ROW},旱季取{factor}")).verdict[0] == "caution"
    assert towers(covered([], f"{HEADER},备注", f"{ROW},下午三点二十测")).verdict[0] == "pass"


@pytest.mark.parametrize(
    ("cover", "verdict"),
    [
        (["短路电流：31.5kA"], "caution"),  # 50 mV × 31,500 / 10 is 157.5 V.
        (["Ig,31500 A"], "caution"),
        (["注入：6A"], "caution"),  # 167 V
        (["注入：8A", "短路电流：25kA"], "caution"),  # Each alone gives 125 V, and both 156 V.
        (["短路电流：25kA"], "pass"),
        (["短路电流：40kA", "其中入地：20kA"], "pass"),
        (["测试电流：10A", "仪器量程：2A", "分辨率 1mA"], "pass"),
    ],
)
def test_a_current_on_the_cover_counts_only_where_it_would_fail_the_voltage(covered, cover, verdict):
    record = covered(cover, "位置,类型,电压(mV)", "构架,接触,50")
    assert step_touch(record, touch_v=150).verdict.tolist() == [verdict]


@pytest.mark.parametrize(
    ("cover", "verdicts"),
    [
        (["跨步电压设计值：4.5V"], ["caution", "pass"]),
        (["跨步电压控制在4.5V"], ["caution", "pass"]),
        (["跨步电压设计值：5.5V", "接触电压设计值：3V"], ["pass", "pass"]),
        (["接地电阻设计值：0.2Ω"], ["pass", "caution"]),
        (["最大运行电流：5000A"], ["caution", "pass"]),  # 6.25 V, a quarter above the previous test.
    ],
)
def test_a_dc_electrodes_cover(covered, cover, verdicts):
    head = "name,quantity,u_v,previous,diagonal_m,d_pg_m"
    record = covered(cover, head, "p,step,0.05,5,,", "r,resistance,12,0.3,500,6000")
    assert dc_electrode(record).verdict.tolist() == verdicts


def test_the_covers_limits_for_the_other_tests(covered):
    bonds = covered(["要求不大于30mΩ"], "设备,电阻(mΩ)", "断路器,28", "避雷器,33")
    assert continuity(bonds).verdict.tolist() == ["pass", "caution"]
    places = covered(["接触电压限值：90V"], "位置,类型,电压(mV)", "大门,跨步,50", "构架,接触,50")
    assert step_touch(places, step_v=300, touch_v=300).verdict.tolist() == ["pass", "caution"]


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("是否合格", "否", "caution"),
        ("是否合格", "是", "pass"),
        ("是否超标", "是", "caution"),
        ("是否超标", "否", "pass"),
        ("结论", "待复查", "caution"),
        ("结论", "符合设计要求", "pass"),
        ("Pass/Fail", "NG", "caution"),
        ("Pass/Fail", "Yes", "pass"),
        ("备注", "未见锈断", "pass"),
        ("备注", "无超标但引下线锈断", "caution"),
        ("备注", "C腿17.5", "caution"),
        ("备注", "C腿11.5", "pass"),
        ("备注", "应小于10", "caution"),
        ("备注", "呼高27.5", "pass"),
        ("呼称高", "27", "pass"),
        ("埋深", "0.6", "pass"),
        ("调高", "1.4", "caution"),
        ("接地体", "25×4扁钢", "pass"),
        ("记录人", "李小雨", "pass"),
    ],
)
def test_a_column_that_is_not_read(csv, header, cell, verdict):
    assert towers(csv(f"{HEADER},{header}", f"{ROW},{cell}")).verdict[0] == verdict


@pytest.mark.parametrize(
    ("title", "verdict"),
    [
        ("R≤10", "caution"),
        ("R≤13", "pass"),
        ("误差≤2", "pass"),
        ("量程0.1~200Ω", "pass"),
        ("允许范围0~10Ω", "caution"),
        ("雷雨季前检测 合格率98%", "pass"),
        ("宜在雨后三天测量", "pass"),
    ],
)
def test_a_title(csv, title, verdict):
    assert towers(csv(title, HEADER, ROW)).verdict[0] == verdict


@pytest.mark.parametrize(("hertz", "verdict"), [("47/53", "pass"), ("45/65", "caution")])
def test_a_meter_with_two_frequencies(csv, hertz, verdict):
    path = csv("短路电流：31.5kA", f"{GRID[0]},频率", f"{GRID[1]},{hertz}")
    assert impedance(path).summary.verdict[0] == verdict


@pytest.mark.parametrize("limit", ["R≤10", "10Ω以下"])
def test_a_limit_in_words(csv, limit):
    (tower,) = towers(csv("杆号,方法,接地电阻设计值,接地电阻实测值", f"G7,钳形表,{limit},12")).itertuples()
    assert (tower.limit_ohm, tower.verdict) == (10, "fail")
