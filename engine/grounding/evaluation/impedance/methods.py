"""Which method a record means, by its word for it or else by where the electrodes stood."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ....geodesy.ellipsoid import inverse
from ...bearings import turn
from ...records.readings import Readings, groups
from ...standard.methods import ANGLE, FALL, LOOP, METHODS, REVERSE, STRAIGHT, THREE_ELECTRODE, TRIANGLE

IN_LINE_DEG = 15.0
"""Leads within this angle of one line count as lying on it."""

_ALIASES = {
    ANGLE: "angled 夹角 夹角法 远离夹角法 三极法夹角法 三极夹角法 夹角三极法 三极法远离夹角法",
    REVERSE: "reversed opposite 反向 反向法 三极法反向法",
    TRIANGLE: "30 triangle30 三角形法 三角法 30°夹角法 30度夹角法 等腰三角形法 三极法30°夹角法",
    STRAIGHT: "line linear 直线 直线法 三极法直线法 三极直线法 直线三极法 0.618法 补偿法",
    FALL: "fop 电位降 电位降法",
    LOOP: "towerloop clamp clampon 回路法 回路阻抗法 钳表 钳表法 钳形表法 钳形法 钳测法 "
    "钳形表 钳表测量 钳形电流表法 钳形接地电阻测试仪 回路电阻法 clampmeter clamponmeter",
    THREE_ELECTRODE: "threepole threepoint 3pole 3point 三极 三极法 三级法 三点法 电流电压表法 "
    "电流电压表三极法 电压电流法 摇表 摇表法 接地摇表法 接地电阻测试仪法 接地阻抗测试仪法 "
    "异频法 异频电流法 变频法 工频电流法",
}
_STRAIGHT_SHARES = (0.4, 0.7)  # d_PG / d_CG: no angled layout has P this near.
_MOST_CHECK_POSITIONS = 5


def named_methods(readings: Readings, default: str | None) -> list[str]:
    """A row that names no method has its site's only one, or the default. That may be the family alone."""
    named = readings.keys("method", METHODS, _ALIASES)
    methods = [method or "" for method in named]
    for positions in groups(readings.sites).values():
        own = {methods[at] for at in positions} - {""}
        usual = own.pop() if len(own) == 1 else default or THREE_ELECTRODE
        for at in positions:
            methods[at] = methods[at] or usual
    return methods


def by_geometry(
    sites: Sequence[str], methods: Sequence[str], columns: Mapping[str, np.ndarray], default: str | None
) -> list[str]:
    """三极法 is a family of methods. Where neither the layout nor the default tells which, it stays so."""
    found = list(methods)
    unknown = [at for at, method in enumerate(methods) if method == THREE_ELECTRODE]
    thetas = {at: _theta_deg(columns, at) for at in unknown}
    for members in groups((sites[at], f"{thetas[at]:.0f}") for at in unknown).values():
        positions = [unknown[member] for member in members]
        method = _method(thetas[positions[0]], columns["d_cg_m"][positions], columns["d_pg_m"][positions])
        for at in positions:
            found[at] = method or (default if default and default != LOOP else THREE_ELECTRODE)
    return found


def _theta_deg(columns: Mapping[str, np.ndarray], at: int) -> float:
    g, c, p = ([columns[f"{role}_lon"][at], columns[f"{role}_lat"][at]] for role in "gcp")
    if np.isnan([g, c, p]).any():
        return float(columns["theta_deg"][at])
    return abs(float(turn(inverse(g, c)[0], inverse(g, p)[0])))


def _method(theta_deg: float, d_cg_m: np.ndarray, d_pg_m: np.ndarray) -> str | None:
    """A triangle is taken as an angled layout, which eq. 2 leaves all but unchanged.

    >>> _method(math.nan, np.array([100.0]), np.array([62.0])), _method(178, np.ones(1), np.ones(1))
    ('straight', 'reverse')
    """
    if len(np.unique(d_pg_m[~np.isnan(d_pg_m)])) > _MOST_CHECK_POSITIONS:
        return FALL
    if math.isnan(theta_deg):
        shares = d_pg_m / d_cg_m
        return STRAIGHT if ((shares >= _STRAIGHT_SHARES[0]) & (shares <= _STRAIGHT_SHARES[1])).all() else None
    return STRAIGHT if theta_deg <= IN_LINE_DEG else REVERSE if theta_deg >= 180 - IN_LINE_DEG else ANGLE
