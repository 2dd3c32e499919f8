"""In what order a line's angle points are joined, and where they must not be."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...geodesy.ellipsoid import inverse
from ...tables.cells import plain

# A leg is not joined if it is longer than this, and so many times the length that three legs in four keep to.
_ALWAYS_JOINED_M = 2000.0
_TIMES_THE_USUAL = 8
_FEWEST_LEGS = 4
_HAIRPIN_DEG = 135.0  # Angle towers are built for up to 90°.
_SAME_POINT_M = 25.0  # Closer points are one place surveyed twice, and show no direction.
_MOSTLY = 0.9
_NUMBERED = re.compile(r"(.*?)(\d{1,9}(?:[+\-.]\d{1,9}){0,3})\D*", re.DOTALL)


class Number(NamedTuple):
    series: str
    value: tuple[int, ...]


def number_of(name: str | None) -> Number | None:
    """
    >>> [tuple(number_of(name)) for name in ("甲Ⅰ线#007", "N12+1", "10#")], number_of("构架")
    ([('甲i线', (7,)), ('n', (12, 1)), ('', (10,))], None)
    """
    match = _NUMBERED.fullmatch(plain(name or "")[:200])
    if match is None:
        return None
    return Number(re.sub(r"[\W_]", "", match[1]).casefold(), tuple(map(int, re.findall(r"\d+", match[2]))))


def follows(first: str | None, second: str | None) -> bool:
    """Whether one point's number comes straight after another's."""
    one, other = number_of(first), number_of(second)
    return bool(one and other and one.series == other.series and other.value[0] == one.value[0] + 1)


@dataclass(frozen=True)
class Joining:
    """Indices of points: all of them, in `pieces`; and those at which something is amiss.

    `new_lines` start where the numbering starts afresh and the list jumps back, as for a second circuit.
    `long_legs` are the other legs that were not joined, with their lengths.
    """

    pieces: list[list[int]]
    is_renumbered: bool
    out_of_order: list[int]
    hairpins: list[int]
    new_lines: list[int]
    long_legs: list[tuple[int, int, float]]


def join(
    positions: np.ndarray, names: Sequence[str | None], serials: np.ndarray, longest_m: float | None = None
) -> Joining:
    """Join points in the order of their rows, or of their numbers if that gives a shorter line.

    `serials` are those of a column of running numbers, or NaN. Where they rise with the rows and no other
    order is shorter, they overrule the numbers in the names. A position of NaN breaks the line.
    """
    by_name = [number_of(name) for name in names]
    by_serial = [Number("", (round(1000 * n),)) if np.isfinite(n) else None for n in serials.tolist()]
    rows = list(range(len(positions)))
    sortings = [_sorted(numbers) for numbers in (by_serial, by_name)]
    order = min([rows, *sortings], key=lambda order: round(_length_m(positions[order])))
    runs = _runs(order, positions)
    longest_m = longest_m or _longest_m(np.concatenate([[], *(_legs(positions[run])[1] for run in runs)]))
    pieces, new_lines, long_legs = [], [], []
    for run in runs:
        lengths_m, turns = _legs(positions[run])[1], _hairpins(positions[run])
        pieces.append(run[:1])
        for leg, (start, end) in enumerate(zip(run, run[1:])):
            is_long = lengths_m[leg] > longest_m
            jumps_back = {leg, leg + 1} <= turns or (is_long and bool({leg, leg + 1} & turns))
            if jumps_back and _starts_afresh(by_name, run, leg):
                new_lines.append(end)
                pieces.append([])
            elif is_long:
                long_legs.append((start, end, float(lengths_m[leg])))
                pieces.append([])
            pieces[-1].append(end)
    lines = np.split(order, [order.index(start) for start in new_lines]) if order == rows else [rows]
    is_vouched = order == rows and np.isfinite(serials).all()
    astray = [
        at
        for line in lines
        for numbers in ([by_serial] if is_vouched else [by_serial, by_name])
        for at in _against_the_run(numbers, list(line))
    ]
    hairpins = [piece[at] for piece in pieces for at in sorted(_hairpins(positions[piece]))]
    return Joining(pieces, order != rows, sorted(set(astray)), hairpins, new_lines, long_legs)


def _series(
    numbers: Sequence[Number | None], order: Sequence[int]
) -> list[list[tuple[tuple[int, ...], int]]]:
    """The values of each series of numbers, with the indices of their points."""
    members = defaultdict(list)
    for at in order:
        if number := numbers[at]:
            members[number.series].append((number.value, at))
    return list(members.values())


def _falls(series: list[tuple[tuple[int, ...], int]]) -> bool:
    steps = [(after > before) - (after < before) for (before, _a), (after, _b) in zip(series, series[1:])]
    return sum(steps) < 0


def _sorted(numbers: Sequence[Number | None]) -> list[int]:
    """Each series of numbers in order, in the rows that it takes up. One that repeats may be two lines."""
    order = list(range(len(numbers)))
    for series in _series(numbers, order):
        if len(dict(series)) > _MOSTLY * len(series):
            ranked = sorted(series, key=lambda member: member[0], reverse=_falls(series))
            for (_value, row), (_its_value, at) in zip(series, ranked):
                order[row] = at
    return order


def _against_the_run(numbers: Sequence[Number | None], order: Sequence[int]) -> list[int]:
    """The points whose numbers fall in a rising series, or rise in a falling one."""
    return [
        at
        for series in _series(numbers, order)
        for falls in [_falls(series)]
        for (before, _previous), (after, at) in zip(series, series[1:])
        if after != before and (after < before) != falls
    ]


def _starts_afresh(numbers: Sequence[Number | None], run: list[int], leg: int) -> bool:
    """Whether two points before a leg are of one series, and two after it of another, or count anew."""
    around = [number for at in run[max(leg - 1, 0) : leg + 3] if (number := numbers[at])]
    if len(around) < 4 or around[0].series != around[1].series or around[2].series != around[3].series:
        return False
    before = {numbers[at] for at in run[: leg + 1]}
    return around[1].series != around[2].series or before.issuperset(around[2:])


def _runs(order: list[int], positions: np.ndarray) -> list[list[int]]:
    runs: list[list[int]] = [[]]
    for at in order:
        if np.isfinite(positions[at]).all():
            runs[-1].append(at)
        else:
            runs.append([])
    return [run for run in runs if run]


def _legs(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return inverse(positions[:-1], positions[1:]) if len(positions) > 1 else (np.empty(0), np.empty(0))


def _length_m(positions: np.ndarray) -> float:
    return float(_legs(positions[np.isfinite(positions).all(axis=1)])[1].sum())


def _longest_m(lengths_m: np.ndarray) -> float:
    lengths_m = np.sort(lengths_m[lengths_m > _SAME_POINT_M])
    if len(lengths_m) < _FEWEST_LEGS:
        return np.inf
    return max(_ALWAYS_JOINED_M, _TIMES_THE_USUAL * lengths_m[3 * (len(lengths_m) - 1) // 4])


def _hairpins(positions: np.ndarray) -> set[int]:
    """The points at which a line turns back on itself."""
    bearings, lengths_m = _legs(positions)
    legs = np.flatnonzero(lengths_m > _SAME_POINT_M)
    turns_deg = abs((np.diff(bearings[legs]) + 180) % 360 - 180)
    return set(legs[1:][turns_deg > _HAIRPIN_DEG].tolist())
