"""Electrical continuity: the DC resistance from each piece of equipment to a reference point (5.5)."""

from __future__ import annotations

import math
import re
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ...tables import cells
from ...verdicts import FAIL, PASS
from .. import outputs
from ..columns import CONTINUITY_COLUMNS
from ..records.readings import Readings, Result, groups
from ..standard.thresholds import (
    CONTINUITY_RETEST_YEARS,
    DISCONNECTED_MOHM,
    FAIR_MOHM,
    INDEPENDENT_MOHM,
    POOR_MOHM,
)
from ..verdicts import CAUTION, DISCONNECTED, FAIR, GOOD, INDEPENDENT, NOT_INDEPENDENT, POOR, Findings

OF_RODS = (INDEPENDENT, NOT_INDEPENDENT)
CLASSES_MOHM = {GOOD: 0.0, FAIR: FAIR_MOHM, POOR: POOR_MOHM, DISCONNECTED: DISCONNECTED_MOHM}
_RULINGS = {
    GOOD: (PASS, "5.5 a)"),
    FAIR: (CAUTION, "5.5 b)"),
    POOR: (FAIL, "5.5 c)"),
    DISCONNECTED: (FAIL, "5.5 d)"),
    INDEPENDENT: (PASS, "5.5 e)"),
    NOT_INDEPENDENT: (FAIL, "5.5 e)"),
}

# 5.5 f) says "clearly higher than the others". These figures are LineSite's.
_OUTLIER_RATIO, _OUTLIER_MARGIN_MOHM, _FEWEST_PEERS = 3.0, 10.0, 5
_LOOKS_LIKE_OHMS = 0.5  # A median under half of the meter's resolution (5.4).

_OVER_RANGE = re.compile(r"o\.?l\.?|∞|open|超量程|开路|无穷大?", re.IGNORECASE)
_ROD = re.compile(r"避雷针|独立针|(?<![a-z])rods?(?![a-z])|lightning.?mast", re.IGNORECASE)
_AFTER_A_ROD = re.compile(
    r"\(.*?\)|\bno\b|(?<![a-z])[a-z](?![a-z])|[\W\d_号东南西北侧一二三四五六七八九十]|接地|引下线",
    re.IGNORECASE,
)
"""What may follow the word in the name of the rod itself, as against that of something beside it."""
_INDEPENDENT = re.compile("独立|independent|free.?standing", re.IGNORECASE)
_NOT_INDEPENDENT = re.compile("[非不]独立|(non|not).?independent|bonded|(ground|earth).?rod", re.IGNORECASE)
_MOUNTED = re.compile(r"构架|架构|屋顶|gantry|\broof", re.IGNORECASE)
_YES = {"1", "y", "yes", "true", "是", "重要", "√", "✓"}


def classify(r_mohm: float, is_rod: bool = False) -> str:
    """A reading on a boundary takes the worse class.

    >>> classify(49.9), classify(50), classify(499, is_rod=True)
    ('good', 'fair', 'not_independent')
    """
    r_mohm = round(r_mohm, 6)
    if is_rod:
        return INDEPENDENT if r_mohm >= INDEPENDENT_MOHM else NOT_INDEPENDENT
    return [condition for condition, start in CLASSES_MOHM.items() if r_mohm >= start][-1]


def evaluate_continuity(frame: pd.DataFrame, crs: Any = None, log: Log = DEFAULT_LOG) -> pd.DataFrame:
    """Class each connection to the grid by its DC resistance, and check independent lightning rods (5.5)."""
    readings = Readings(frame, CONTINUITY_COLUMNS, crs, log)
    names, references = readings.text("name"), readings.text("reference")
    rods = list(map(_is_rod, (name or "" for name in names), (t or "" for t in readings.text("type"))))
    for at, page in enumerate(readings.pages):
        titles = [text for line in page.heading for text in line if "Ω" not in cells.plain(text)]
        is_hinted = any(
            _is_rod(words, "") is not False for words in (*readings.own_remarks[at], *titles, page.name)
        )
        rods[at] = None if rods[at] is False and is_hinted else rods[at]
    r_mohm, phases = _resistances(readings, rods), readings.text("part")
    readings.question_the_rest("mΩ", expected=[*CLASSES_MOHM.values(), INDEPENDENT_MOHM])
    important = [(text or "").lower() in _YES for text in readings.text("important")]
    results = []
    for positions in groups(zip(readings.sites, references)).values():
        peers = [r_mohm[at] for at in positions if not rods[at] and not math.isnan(r_mohm[at])]
        typical_mohm = median(peers) if len(peers) >= _FEWEST_PEERS else math.nan
        for at in positions:
            findings = readings.findings(at, "5.5", r_mohm=r_mohm[at])
            row = {"name": names[at], "row": readings.row_numbers[at], "reference": references[at]}
            row |= {"phase": phases[at], "next_test": readings.next_test(at, CONTINUITY_RETEST_YEARS)}
            if not findings.is_unchecked:
                row["condition"] = _judge(r_mohm[at], rods[at], important[at], typical_mohm, findings)
                row["r_mohm"] = r_mohm[at] if math.isfinite(r_mohm[at]) else None
                if objection := readings.against_other_limits(at, r_mohm[at], FAIR_MOHM, "mΩ"):
                    findings.add(CAUTION, "", objection)
            results.append(Result(at, row, findings))
    results.sort(key=lambda result: result.at)
    readings.warn(results)
    return readings.layer(outputs.CONTINUITY, results)


def _resistances(readings: Readings, rods: list[bool | None]) -> list[float]:
    """A meter that is over its range shows OL or >2 Ω, which is a result and not a missing reading."""
    unit = readings.unit("r_mohm")
    over = np.array(
        [_is_over_range(text or "", unit, rod) for text, rod in zip(readings.text("r_mohm"), rods)]
    )
    others = {at: list(readings.problems[at]) for at in np.flatnonzero(over).tolist()}
    values = readings.positive("r_mohm", zero_too=True)
    readings.problems.update(others)
    return np.where(over, math.inf, values).tolist()


def _is_over_range(text: str, unit: str | None, is_rod: bool | None) -> bool:
    if not text.startswith((">", "＞", "≥")):
        return bool(_OVER_RANGE.fullmatch(text))
    try:
        return cells.number(text[1:], "mΩ", unit) >= (
            INDEPENDENT_MOHM if is_rod else CLASSES_MOHM[DISCONNECTED]
        )
    except ValueError:
        return False


def _is_rod(name: str, type_: str) -> bool | None:
    """Whether this is an independent lightning rod; None where the row leaves that open.

    >>> _is_rod("Beside the gantry", "rod"), _is_rod("Gantry rod", ""), _is_rod("独立避雷针旁端子箱", "")
    (True, False, None)
    """
    both = f"{name} {type_}"
    if cells.fold(type_) == "rod" or (_INDEPENDENT.search(type_) and not _NOT_INDEPENDENT.search(type_)):
        return True if _ROD.search(both) or _INDEPENDENT.fullmatch(type_) else None
    if _NOT_INDEPENDENT.search(both) or not _ROD.search(both):
        return False
    if not _INDEPENDENT.search(name):
        return False if _MOUNTED.search(both) else None
    after = _ROD.split(cells.plain(name))[-1] if _ROD.search(name) else ""
    return None if _AFTER_A_ROD.sub("", after) else True


def _judge(
    r_mohm: float, is_rod: bool | None, important: bool, typical_mohm: float, findings: Findings
) -> str:
    condition = classify(r_mohm, bool(is_rod))
    verdict, findings.clause = _RULINGS[condition]
    if math.isinf(r_mohm):
        findings.note(_("The meter was over its range."))
    if 0 < typical_mohm < _LOOKS_LIKE_OHMS:
        findings.add(CAUTION, "5.4", _("Most readings are under 0.5 mΩ. Check that they are not in ohms."))
    if is_rod is None:
        findings.add(
            CAUTION, "5.5 e)", _("This rod is judged as bonded. If it is independent, say so as its type.")
        )
    if condition == GOOD and r_mohm > max(_OUTLIER_RATIO * typical_mohm, typical_mohm + _OUTLIER_MARGIN_MOHM):
        message = _(
            "Clearly higher than the other equipment, whose median is {median:g} mΩ.", median=typical_mohm
        )
        findings.add(CAUTION, "5.5 f)", message)
        return FAIR
    if verdict != PASS:
        findings.add(verdict, findings.clause, _action(condition, important))
        if not is_rod:
            findings.note(_("Repeat the reading to rule out contact resistance (5.3)."))
        if not is_rod and typical_mohm >= CLASSES_MOHM[FAIR]:
            findings.note(_("Most readings from this reference point are high: try another one (5.1)."))
    return condition


def _action(condition: str, important: bool) -> Message:
    if condition == NOT_INDEPENDENT:
        return _("Under 500 mΩ to the grid: the lightning rod is not independent.")
    if condition == DISCONNECTED:
        return _("Not connected to the main grid. Inspect and repair as soon as possible.")
    if condition == POOR and important:
        return _("Poor connection of important equipment. Inspect and repair as soon as possible.")
    if condition == POOR:
        return _(
            "Poor connection. Repair at a suitable time, or as soon as possible if the "
            "equipment is important."
        )
    if important:
        return _("Fair connection of important equipment. Inspect it at a suitable time.")
    return _("Fair connection. Watch it in later routine tests.")
