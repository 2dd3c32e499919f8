"""What stands in titles, footnotes and unread columns either applies, or keeps a row from passing."""

import pytest

TABLE = "点号,日期,经度,纬度,电场强度(V/m),磁感应强度(μT){}\nK1,2024-06-03,108.9,34.2,3500,2{}\n"


def verdict(survey, head="", foot="", header="", cell=""):
    text = f"{head}\n" + TABLE.format(f",{header}" * bool(header), f",{cell}" * bool(header)) + foot
    return survey(text, spans=[]).points["verdict"][0]


SAYINGS = {
    "invalid": [
        "环境：18～23℃；77～83%RH；1.2m/s",
        "相对湿度为（71～84）%",
        "Weather: overcast; R.H. 88 %",
        "空气潮湿 湿度约9成 (90%)",
        "相对湿度64%～83%",
        "湿度：上午85% 下午60%",
        "6月3日 湿度 84%",
        "6月2日～3日 湿度 84%",
        "6月9日 湿度 84%",
        "检定证书有效期：2023.5.1～2024.4.30",
    ],
    "unchecked": [
        "水汽 88%",
        "湿度>80%",
        "湿度不大于90%",
        "K1点屋面复测得4.7kV/m",
        "另一处为 130 µT",
        "K1超过限值，达5kV/m",
        "按3kV/m控制",
        "表中电场读数×10³",
        "K1紧邻树木，属畸变场",
        "电场强度的单位为kV/m",
        "探头校准因子 1.18",
        "天气：小雨",
    ],
    "fail": ["电场强度限值：3000V/m", "Limit for B: 1 µT"],
    "pass": [
        "湿度：55%",
        "湿度不大于80%",
        "负荷率 92%",
        "探头校准因子 1.02",
        "天气：晴，无雨",
        "执行限值4000V/m、100μT；线下耕地10kV/m",
        "仪器量程：0.01V/m～100kV/m、1nT～10mT",
        "检出限 0.5V/m",
        "最大值为3500V/m",
        "校准日期：2024-01-05",
        "220kV某线工频电磁场检测 联系电话 029-85550000",
    ],
}


@pytest.mark.parametrize(("words", "right"), [(w, right) for right, each in SAYINGS.items() for w in each])
def test_a_title_or_a_footnote(survey, words, right):
    assert (verdict(survey, head=words), verdict(survey, foot=f"注：{words}")) == (right, right)


@pytest.mark.parametrize(
    ("header", "cell", "right"),
    [
        ("气象", "阴 21℃ 87%RH", "invalid"),
        ("备注", "湿度87%", "invalid"),
        ("甲(%RH)", 87, "invalid"),
        ("甲(%)", 87, "unchecked"),
        ("甲", 87, "unchecked"),
        ("湿度情况", "87左右", "unchecked"),
        ("复核(kV/m)", 4.6, "unchecked"),
        ("备注", "楼顶4600V/m", "unchecked"),
        ("复测(kV/m)", 10, "unchecked"),
        ("是否超标", "是", "unchecked"),
        ("是否超标", "否", "pass"),
        ("塔号", 87, "pass"),
        ("湿度(%),湿度(%)", "70,87", "invalid"),
        ("湿度(%),", "70,87", "invalid"),
        ("备注,周围环境", "无,平坦", "pass"),
        ("甲", 4600, "unchecked"),
        ("单位", "kV/m", "unchecked"),
        ("修正系数", 1.2, "unchecked"),
        ("水平分量(V/m)", 2150, "unchecked"),
        ("备注", "仪器超量程", "unchecked"),
        ("结论", "不合格", "unchecked"),
        ("结论", "未超标", "pass"),
        ("仪器", "场强仪（有效期至2024-02-01）", "invalid"),
        ("甲(V/m)", 3000, "unchecked"),
        ("评价标准(V/m)", 3000, "fail"),
        ("评价标准(V/m)", 4000, "pass"),
        ("背景(V/m)", 1.3, "pass"),
        ("占标率(%)", 87.5, "pass"),
        ("联系人", "村委 13900000000", "pass"),
    ],
)
def test_an_unread_column(survey, header, cell, right):
    assert verdict(survey, header=header, cell=cell) == right


def test_each_day_has_its_own_humidity(survey):
    head = "日期,天气,湿度(%)\n2024年6月3日,雨后,88\n2024年6月4日,晴,52\n\n"
    lines = "6月3日 湿度88%\n6月4日 湿度52%\n"
    table = TABLE.format("", "") + "K2,2024-06-04,108.9,34.3,900,2\nK3,2024-06-05,108.9,34.4,900,2"
    for above in (lines, head):
        assert survey(above + table).points["verdict"].tolist() == ["invalid", "pass", "invalid"]


def test_the_date_of_calibration_is_not_that_of_the_reading(survey):
    text = "校准日期：2019-03-01,有效期至：2020-02-29{}\n点号,经度,纬度,E(V/m)\nK1,108.9,34.2,900"
    assert survey(text.format("")).points["verdict"][0] == "unchecked"
    assert survey(text.format(",检测日期：2020-03-05")).points["verdict"][0] == "invalid"
    assert survey(text.format(",检测日期：2020-02-05")).points["verdict"][0] == "pass"


@pytest.mark.parametrize("label", ["标准限值", "GB 8702-2014", "Limit", "评判依据"])
def test_a_last_row_of_limits_is_no_reading(survey, label):
    points = survey(TABLE.format("", "") + f"{label},,,,4000,100").points
    assert points[["point", "verdict"]].values.tolist() == [["K1", "pass"]]


def test_a_stricter_row_of_limits_applies(survey):
    points = survey(TABLE.format("", "") + "控制限值,,,,3000,100").points
    assert points[["e_limit_kv_m", "verdict"]].values.tolist() == [[3, "fail"]]


def test_a_field_under_a_header_that_says_nothing(survey):
    assert survey("点号,经度,纬度,甲,B(μT)\nK1,108.9,34.2,5200,2").points["verdict"][0] == "unchecked"


def test_an_ordinary_workbook_simply_passes(survey):
    head = [
        "序号",
        "测点编号",
        "测点名称",
        "经度",
        "纬度",
        "工频电场强度(V/m)",
        "工频磁感应强度(μT)",
        "联系人",
        "备注",
    ]
    rows = [
        [n, f"D{n}", f"第{n}户门前", 108.9, 34.2 + n / 1000, 90 * n, n / 4, "村委", "无"] for n in range(1, 8)
    ]
    book = {
        "封面": [["某330kV线路电磁环境监测报告"], ["委托单位", "某公司"], ["2024年6月"]],
        "结果": [
            ["监测结果"],
            ["天气：晴 温度：24℃ 湿度：48% 风速：1.5m/s"],
            head,
            *rows,
            ["记录：", None, "校核："],
        ],
    }
    assert survey(book).points["verdict"].tolist() == ["pass"] * 7


def test_further_sheets_are_read_or_named(survey):
    head = ["点号", "经度", "纬度", "E(V/m)"]
    first = [head, ["K1", 108.9, 34.2, 900]]
    result = survey({"一": first, "二": [head, ["K2", 108.9, 34.3, 4900]]})
    assert result.points["verdict"].tolist() == ["pass", "fail"]
    result = survey({"一": first, "续": [["K2", 108.9, 34.3, 4900], ["K3", 108.9, 34.4, 700]]})
    assert not result.is_clear


def test_rows_with_no_date_may_be_of_either_day(survey):
    head = "检测日期：2024-06-03 湿度：88%\n检测日期：2024-06-04 湿度：52%\n"
    assert survey(head + "点号,经度,纬度,E(V/m)\nK1,108.9,34.2,900").points["verdict"][0] == "invalid"
