"""More evidence never clears a failure, and the form of a record never makes it pass."""

import random

import ground_records as records
import pytest

from linesite.engine import InputError

SEEDS = range(12)
WORDS = ("栏甲", "其他", "Zorble", "item q", "丙项", "vorn")


def tower_record(chance):
    header = ["杆塔号", "测试方法", "设计值(Ω)", "实测值(Ω)", "季节系数", "换算值(Ω)", "天气"]
    rows = []
    for number in range(4):
        ohm, factor = round(chance.uniform(5, 12), 1), chance.choice([None, 1.3, 1.7])
        converted = chance.choice([None, round(ohm * (factor or 1.5), 2)])
        weather = chance.choice(["晴", "晴", "阴", "小雨"])
        rows.append([f"N{number}", "钳表法", chance.choice([10, 15]), ohm, factor, converted, weather])
    return header, rows, lambda path: records.towers(path, limit_ohm=30)


def grid_record(chance):
    header = ["站名", "D(m)", "电流极距离(m)", "电位极距离(m)", "夹角(°)", "电压(V)", "电流(A)"]
    header += ["分流系数(%)", "限值(Ω)", "干扰电压(V)", "频率(Hz)"]
    rows = [
        [
            *(f"N{number}", 120, chance.choice([230, 400, 600, 600]), 600, chance.choice([45, 180])),
            *(round(chance.uniform(1, 2.4), 2), 5, chance.choice([None, 55, 80]), 0.5),
            *(chance.choice([None, None, 60]), chance.choice([45, 55, 55, 128])),
        ]
        for number in range(4)
    ]
    return header, rows, lambda path: records.impedance(path, {"limit_ohm": 1}).summary


def continuity_record(chance):
    rows = [
        [f"N{number}", chance.choice([8, 20, 90, 400]), chance.choice([None, None, "独立避雷针"])]
        for number in range(4)
    ]
    return ["设备名称", "测试值(mΩ)", "类型"], rows, records.continuity


def voltage_record(chance):
    header = ["测点", "类别", "实测值(mV)", "试验电流(A)", "短路电流(kA)", "限值(V)"]
    rows = [
        [
            f"N{number}",
            "跨步",
            chance.randrange(40, 160),
            chance.choice([5, 10]),
            chance.choice([20, 31.5]),
            250,
        ]
        for number in range(4)
    ]
    return header, rows, lambda path: records.step_touch(path, step_v=400)


@pytest.fixture(params=[tower_record, grid_record, continuity_record, voltage_record])
def make(request):
    return request.param


def verdicts(evaluate, path, **sheets):
    """The verdicts under each name; none at all if the record is refused."""
    try:
        result = evaluate(records.workbook(path, **sheets))
    except InputError:
        return {}
    names = result["name" if "name" in result else "site"].fillna("")
    return {name: set(rows) for name, rows in result["verdict"].groupby(names)}


def passing(found):
    return {name for name, each in found.items() if each == {"pass"}}


@pytest.mark.parametrize("seed", SEEDS)
def test_more_evidence_never_clears_a_failure(make, seed, tmp_path):
    chance, path = random.Random(seed), tmp_path / "record.xlsx"
    header, rows, evaluate = make(chance)
    failing = {name for name, each in verdicts(evaluate, path, a=[header, *rows]).items() if "fail" in each}
    others, word = make(chance)[1], chance.choice(WORDS) + chance.choice(["", "(Ω)", "(V)", "(m)"])
    for sheets in (
        {"a": [header, *rows, *others]},
        {"b": [header, *others], "a": [header, *rows]},
        {"a": [[*header, word], *([*row, chance.choice([0.1, 3, "好"])] for row in rows)]},
    ):
        assert not failing & passing(verdicts(evaluate, path, **sheets)), sheets


@pytest.mark.parametrize("seed", SEEDS)
def test_form_does_not_matter(make, seed, tmp_path):
    chance, path = random.Random(seed), tmp_path / "record.xlsx"
    header, rows, evaluate = make(chance)
    before = verdicts(evaluate, path, a=[header, *rows])
    assert len(before) == len(rows)

    order = chance.sample(range(len(header)), len(header))
    top, *body = ([row[at] for at in order] for row in (header, *chance.sample(rows, len(rows))))
    assert verdicts(evaluate, path, a=[top, *body]) == before
    assert verdicts(evaluate, path, a=[header, *rows[:2]], b=[header, *rows[2:]]) == before

    for at in chance.sample(range(1, len(header)), 2):
        unit = "".join(header[at].partition("(")[1:]) if chance.random() < 0.6 else ""
        renamed = [*header[:at], chance.choice(WORDS) + unit, *header[at + 1 :]]
        untouched = {row[0] for row in rows if row[at] is None}
        assert passing(verdicts(evaluate, path, a=[renamed, *rows])) <= passing(before) | untouched, renamed
