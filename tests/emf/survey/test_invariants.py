"""More evidence never clears a failure, and the form of a workbook never makes it laxer in silence."""

import random
from collections import defaultdict

import pytest

from linesite.engine.log import InputError

SEEDS = range(12)
NAME, E, B, HUMIDITY = "测点", "工频电场强度(V/m)", "工频磁感应强度(μT)", "相对湿度(%)"


def word(rng):
    """One that no list of headers has."""
    return "".join(rng.choices(rng.choice(["彧翀珺骉犇淼焱垚", "qwjzvk"]), k=rng.randint(2, 4)))


def generated(rng):
    """Rows as dicts, and the points that must not pass, by the limits and 5.1.3 alone."""
    rows, bad, case = [], set(), word(rng)
    for number in range(rng.randint(2, 5)):
        name, humidity = f"P{number}", rng.choice([45, 60, 72, 88])
        for _floor in range(rng.randint(1, 3)):
            e, b, label = (
                rng.choice([310, 2250, 3550, 4350, 5150]),
                rng.choice([1.2, 8.5, 8.5, 135]),
                word(rng),
            )
            for repeat in range(rng.choice([1, 1, 5])):
                place = {NAME: name, "经度": 112.5, "纬度": 28.1 + number / 100}
                rows.append(place | {case: label, E: e + 7 * repeat, B: b, HUMIDITY: humidity})
            bad |= {name} if e > 4000 or b > 100 or humidity > 80 else set()
    return rows, bad


def sheet(rows, headers=None):
    headers = headers or list(rows[0])
    return [headers, *([row.get(header) for header in headers] for row in rows)]


def cleared(survey, book):
    """The points all of whose readings pass; none, if the workbook is refused."""
    try:
        points = survey(book, spans=[]).points
    except InputError:
        return set()
    verdicts = defaultdict(set)
    for point in points.itertuples():
        verdicts[f"P{round((point.lat - 28.1) * 100)}" if point.lat > 0 else point.point].add(point.verdict)
    return {name for name, own in verdicts.items() if own == {"pass"}}


@pytest.mark.parametrize("seed", SEEDS)
def test_more_evidence_never_clears_a_failure(survey, seed):
    rng = random.Random(seed)
    rows, bad = generated(rng)
    assert cleared(survey, {"a": sheet(rows)}) == {row[NAME] for row in rows} - bad
    case, low = list(rows[0])[3], {E: 120, B: 0.4, HUMIDITY: 40}
    others = [row | low | {case: word(rng)} for row in rows]
    column = rng.choice([word(rng), f"{word(rng)}(V/m)", f"{word(rng)}(%RH)", f"电场强度{word(rng)}(V/m)"])
    for book in (
        {"a": sheet(rows + others)},
        {"a": sheet(rows), "b": sheet([row | low for row in rows])},
        {"a": sheet([row | {column: 35} for row in rows])},
        {"a": [[f"{word(rng)} 湿度40% 120V/m"], *sheet(rows)]},
    ):
        assert not cleared(survey, book) & bad


@pytest.mark.parametrize("seed", SEEDS)
def test_form_does_not_matter(survey, seed):
    rng = random.Random(seed)
    rows, bad = generated(rng)
    good, cut = {row[NAME] for row in rows} - bad, rng.randint(1, len(rows) - 1)
    headers, shuffled = rng.sample(list(rows[0]), len(rows[0])), rng.sample(rows, len(rows))
    assert cleared(survey, {"a": sheet(shuffled, headers)}) == good
    assert cleared(survey, {word(rng): sheet(rows[:cut]), "b": sheet(rows[cut:], headers)}) == good
    for old in (NAME, E, B, HUMIDITY):
        head, *body = sheet(rows)
        new = word(rng) + rng.choice(["", old[old.find("(") :] if "(" in old else ""])
        assert (
            not cleared(survey, {"a": [[new if header == old else header for header in head], *body]}) & bad
        )
