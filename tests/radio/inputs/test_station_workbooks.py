"""Station lists as others lay them out: the account of what was not read, and the two invariants."""

import numpy as np
import pytest
from openpyxl import Workbook
from radio_checks import check
from reroute_scenes import ASSUMED
from scenes import layer, line, place, station, tower_row
from shapely.geometry import Point
from support import RecordingLog

from linesite import engine
from linesite.engine.log import InputError
from linesite.engine.messages import _
from linesite.engine.radio.inputs.columns import STATION_COLUMNS
from linesite.engine.radio.inputs.import_columns import IMPORTED_KINDS
from linesite.engine.tables.account import Effect, Entry, enter
from linesite.engine.tables.position_columns import POSITION_COLUMNS

HEADERS = ["台站名称", "类型", "经度", "纬度"]
RANK = {"fail": 0, "unchecked": 1, "pass_by_calc": 2, "pass": 3}


def saved(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path


def entry(name, type_, left_m, *more, along_m=0):
    return [name, type_, *place(along_m, left_m), *more]


def read(path, other_kinds=(), **sheets):
    file, log = saved(path / "stations.xlsx", **sheets), RecordingLog()
    return engine.locate(
        engine.read_table(file, (*STATION_COLUMNS, *POSITION_COLUMNS), log=log, other_kinds=other_kinds),
        log=log,
    )


def verdicts(stations, *arguments, **settings):
    worst_last = check(stations, *arguments, **settings).findings[::-1]
    return dict(zip(worst_last.station, worst_last.verdict))


def test_an_ordinary_workbook_simply_passes(tmp_path):
    rows = [
        ["沿线两侧5km范围内无线电台站调查表"],
        ["序号", *HEADERS, "联系人", "电话", "建台年份", "距线路距离(m)", "铁塔高(m)", "备注"],
        [1, *entry("甲", "ndb", 620, "值班室", "13800000000", 1998, 620, 150, "位于县城东3km")],
        [2, *entry("乙", "radar", 2500, "值班室", "13900000000", 2011, 2500, 30, "已复函同意")],
    ]
    assert verdicts(read(tmp_path, 封面=[["某工程"], ["收资报告"]], 台站=rows)) == {
        "甲": "pass",
        "乙": "pass",
    }


def test_every_sheet_is_judged_and_keeps_its_rows_apart(tmp_path):
    stations = read(tmp_path, 东=[HEADERS, entry("甲", "ndb", 900)], 西=[HEADERS, entry("乙", "ndb", 200)])
    findings = check(stations).findings
    assert list(zip(findings.station, findings.verdict)) == [("乙", "fail"), ("甲", "pass")]
    assert findings.station_fid.is_unique


def test_rows_that_were_not_read_get_an_unchecked_row_everywhere(tmp_path):
    others = [["a", "b", "c", "d"], entry("乙", "ndb", 200), entry("丙", "vor", 300)]
    stations = read(tmp_path, 东=[HEADERS, entry("甲", "ndb", 900)], 续=others)
    assert sorted(verdicts(stations).values()) == ["pass", "unchecked"]
    zones = engine.protection_zones(stations, engine.RadioSettings(voltage_kv=800)).zones
    assert zones.basis.tolist() == ["table", "unchecked"]
    assert engine.propose_reroute(layer([line()]), stations).route.reroute[0] == "unchecked"


TOWER_HEADERS = ["塔号", "塔型", "全高(m)", "经度", "纬度", "备注"]


def schedule(count):
    remarks = {3: "跨越公路", 5: "山顶"}
    return [[f"N{n}", "直线塔", 45, *place(450 * n), remarks.get(n)] for n in range(count)]


def further_sheets():
    stations = [("乙台", "无方向信标", 200, 9000), ("丙台", "无方向信标", 300, -7000)]
    yield (
        "each with its nearest tower",
        [
            ["单位", "用途", "塔号", "全高", "经度", "纬度"],
            *([name, type_, f"N{n}", 45, *place(x, y)] for n, (name, type_, y, x) in enumerate(stations)),
        ],
    )
    beacon, (first, *others) = ["乙台", "信标", *place(900, 200)], schedule(8)
    yield "above the header", [beacon, TOWER_HEADERS, first, *others]
    yield "beside a tower", [TOWER_HEADERS, [*first, None, *beacon], *others]
    for count in (8, 450):
        towers, by_the_last = [TOWER_HEADERS, *schedule(count)], place(450 * count, 200)
        yield f"shifted, after {count}", [*towers, ["乙台", "ndb", *place(900, 200)]]
        yield f"in the columns, after {count}", [*towers, ["乙台", "信标", None, *by_the_last]]
        yield f"with a mast's height, after {count}", [*towers, ["Mill Hill", "NDB", 30, *place(-5000, 200)]]


@pytest.mark.parametrize("rows", dict(further_sheets()).values(), ids=dict(further_sheets()))
def test_stations_are_not_taken_for_towers(tmp_path, rows):
    stations = read(tmp_path, IMPORTED_KINDS, 台站=[HEADERS, entry("甲", "ndb", 900)], 其他=rows)
    assert sorted(verdicts(stations).values()) == ["pass", "unchecked"]


@pytest.mark.parametrize("form", ["degrees", "one cell", "grid", "two lines", "a gantry"])
def test_a_schedule_beside_the_stations_changes_nothing(tmp_path, form):
    head, rows = list(TOWER_HEADERS), schedule(8)
    if form == "one cell":
        head[3:5] = ["经纬度"]
        rows = [[*row[:3], f"{row[3]:.6f},{row[4]:.6f}", row[5]] for row in rows]
    elif form == "grid":
        head[3:5] = ["X", "Y"]
        rows = [[*row[:3], 3_431_000.5, 500_000.5 + 450 * n, row[5]] for n, row in enumerate(rows)]
    elif form == "two lines":
        rows += [[f"G{n}", "耐张塔", 38, *place(400 * n, 9000), None] for n in range(4)]
    elif form == "a gantry":
        rows.insert(0, ["构架", None, None, *place(-80)])
    stations = read(tmp_path, IMPORTED_KINDS, 台站=[HEADERS, entry("甲", "ndb", 900)], 杆塔=[head, *rows])
    assert verdicts(stations) == {"甲": "pass"}


@pytest.mark.parametrize("effect", [Effect.DOUBT, Effect.UNREAD])
@pytest.mark.parametrize("doubtful", [0, 1, 2], ids=["route", "stations", "towers"])
def test_a_doubt_about_any_input_reaches_the_verdict_and_the_proposal(doubtful, effect):
    frames = layer([line()]), layer([station("sw_df", 5000)]), layer(tower_row(60, 500))
    assert engine.check_routes(*frames).is_clear
    enter(frames[doubtful], RecordingLog(), Entry(effect, _("Pass")))
    for result in (engine.check_routes(*frames), engine.propose_reroute(*frames, settings=ASSUMED).check):
        assert result.findings.verdict[0] == "unchecked"
        assert "Pass" in result.findings.note[0]


@pytest.mark.parametrize(
    ("type_", "left_m", "header", "cell", "verdict"),
    [
        ("ndb", 900, "地网延伸(m)", 450, "unchecked"),
        ("ndb", 900, "地网延伸(m)", 50, "pass"),
        ("ndb", 7000, "来函意见(km)", 8, "unchecked"),
        ("ndb", 900, "备注", "台方要求线路远离1.2km以上", "unchecked"),
        ("am_receiver", 1000, "载波(kHz)", 558, "unchecked"),
        ("am_receiver", 1300, "载波(kHz)", 558, "pass"),
        ("vor", 900, "磁偏角(°)", 3, "pass"),
        ("sw_receiver", 1100, "实测底噪电平(dB)", 6, "unchecked"),
    ],
)
def test_an_unread_figure_rules_out_only_the_pass_that_it_could_undo(
    tmp_path, type_, left_m, header, cell, verdict
):
    stations = read(tmp_path, 表=[[*HEADERS, header], entry("甲", type_, left_m, cell)])
    assert verdicts(stations) == {"甲": verdict}


def test_a_radius_below_the_table_is_applied(tmp_path):
    stations = read(tmp_path, 表=[HEADERS, entry("甲", "ndb", 900), [], ["注：天线场半径：450m"]])
    found = check(stations).findings.set_index("station").loc["甲"]
    assert (found.verdict, round(found.distance_m)) == ("fail", 450)


def generated(random):
    """Stations about their limits, under headers that are known and some that are not."""
    types = ["短波收信台", "短波测向台", "调幅收音台", "电视差转台", "雷达站", "中波导航台", "微波站"]
    headers = [*HEADERS, "等级", "天线场半径(m)", "防护距离(m)", "频率(MHz)", "其他干扰源", nonsense(random)]
    rows = [
        entry(
            f"台{number}",
            types[random.integers(len(types))],
            random.uniform(200, 600 + 300 * number),
            int(random.integers(1, 4)),
            [None, 150, 600][random.integers(3)],
            [None, None, 1400][random.integers(3)],
            [None, 0.6, 1.2][random.integers(3)],
            "是否"[random.integers(2)],
            nonsense(random),
            along_m=random.uniform(-4000, 4000),
        )
        for number in range(10)
    ]
    return headers, rows


def nonsense(random):
    return "".join(random.choice(list("鲸槐篆酉樱帆砚禾"), 3))


def some_towers(random):
    heights = random.choice([[66, 66], [60, 72]])
    return [tower | {"height_m": heights[i % 2]} for i, tower in enumerate(tower_row(0, 500, 6000, line="L"))]


@pytest.mark.parametrize("seed", range(8))
def test_more_evidence_never_clears_a_failure(tmp_path, seed):
    random = np.random.default_rng(seed)
    (headers, rows), route, towers = generated(random), [line(6000)], some_towers(random)
    stations = read(tmp_path, 表=[headers, *rows])
    failed = {name for name, verdict in verdicts(stations, route, towers).items() if verdict == "fail"}
    assert failed

    other_line = line(6000, random.uniform(-3000, 3000), name=random.choice(["L", "M", None]))
    poles = [
        {"line": random.choice(["AC", None]), "height_m": 9, "geometry": Point(x, y)}
        for x, y in ((row[2] + 0.004, row[3]) for row in rows)
    ]
    more_rows = [[f"又{row[0]}", *row[1:]] for row in generated(random)[1]]
    wider = [[*headers, f"{nonsense(random)}(m)"], *([*row, int(random.integers(900))] for row in rows)]
    for more in (
        (stations, [*route, other_line], towers),
        (stations, route, poles + towers),
        (read(tmp_path, 前=[headers, *more_rows], 表=[headers, *rows]), route, towers),
        (read(tmp_path, 表=wider), route, towers),
    ):
        after = verdicts(*more)
        assert {after[name] for name in failed} == {"fail"}


@pytest.mark.parametrize("seed", range(8))
def test_form_does_not_matter(tmp_path, seed):
    random = np.random.default_rng(seed)
    (headers, rows), route, towers = generated(random), [line(6000)], some_towers(random)
    before = verdicts(read(tmp_path, 表=[headers, *rows]), route, towers)

    table = np.array([headers, *rows], object)[[0, *random.permutation(len(rows)) + 1]]
    table, cut = table[:, random.permutation(len(headers))].tolist(), random.integers(3, 9)
    stations = read(tmp_path, 一=table[:cut], 二=[table[0], *table[cut:]])
    assert verdicts(stations, route, [towers[i] for i in random.permutation(len(towers))]) == before

    for renamed in random.choice(range(1, 9), 3, replace=False):
        word = nonsense(random) + "".join(headers[renamed].partition("(")[1:]) * random.integers(2)
        try:
            stations = read(tmp_path, 表=[[*headers[:renamed], word, *headers[renamed + 1 :]], *rows])
            findings = check(stations, route, towers).findings
        except InputError:
            continue
        for found in findings.itertuples():
            is_laxer = RANK[found.verdict] > RANK[before[found.station]]
            assert not is_laxer or word in found.note or "No other source" in found.note
