"""Rounding a row's figures for print, so that one that fails never reads as one that passes."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

# By the end of a column's name; the first match counts. Other columns get four significant digits.
_DECIMALS = (
    (("limit_kv_m", "limit_ut"), None),
    (("lon", "lat"), 7),
    (("kv_m", "_ut", "error_deg", "line_deg", "before_deg", "after_deg", "mask_angle_deg"), 3),
    (("kv_cm", "min_height_m", "beyond_edge_m", "exceeded_from_m", "exceeded_to_m"), 2),
    (("divisor",), 5),
    (("_ohm_m", "_v_m", "_m", "_m2", "_deg", "_db", "_pct", "_percent", "_ma"), 1),
)
_SIGNIFICANT = 4
_MOST_EXTRA_DIGITS = 14

# A figure, and a column or number that it is judged against.
_COMPARED: tuple[tuple[str, str | float], ...] = (
    *(("distance_m", limit) for limit in ("required_m", "table_m", "calc_m")),
    *((margin, 0.0) for margin in ("margin_m", "least_margin_m", "margin_before_m", "margin_after_m")),
    *((field, "e_limit_kv_m") for field in ("e_kv_m", "e_max_kv_m")),
    ("b_ut", "b_limit_ut"),
    ("peak", "limit"),
    ("height_m", "min_height_m"),
    *((impedance, "limit_ohm") for impedance in ("corrected_ohm", "adopted_ohm", "soil_corrected_ohm")),
    ("resistance_ohm", "limit_ohm"),
    *((voltage, "limit_v") for voltage in ("scaled_v", "voltage_v")),
    *((f"{kind}_v", f"{kind}_limit_v") for kind in ("touch", "step")),
    ("e01_80_db", "limit_db"),
    ("margin_db", 0.0),
    ("value", "design"),
)

# These are judged against a round limit that their row does not hold, so they never round onto one.
_AGAINST_A_ROUND_LIMIT = (
    *(
        "worst_error_deg",
        "df_error_deg",
        "df_line_deg",
        "df_error_before_deg",
        "df_error_after_deg",
        "mask_angle_deg",
    ),
    *("height_m", "new_height_m"),
    *("r_mohm", "max_gradient_v_m", "spread_percent", "change_percent", "corrected_ohm"),
    *("e_kv_m", "b_ut", "e_max_kv_m", "b_max_ut", "humidity_pct", "deviation_pct", "worst_deviation_pct"),
)


def figures(numbers: Mapping[str, float], passes: bool = False) -> dict[str, str]:
    """The numbers of one row as text, with more digits wherever rounding would hide a difference.

    >>> figures({"distance_m": 1999.98, "required_m": 2000.0, "margin_m": -0.02, "chainage_m": 12.345})
    {'distance_m': '1999.98', 'required_m': '2000.00', 'margin_m': '-0.02', 'chainage_m': '12.3'}
    >>> figures({"df_error_deg": 1.0004}), figures({"df_error_deg": 1.2883})
    ({'df_error_deg': '1.0004'}, {'df_error_deg': '1.288'})
    """
    extra = dict.fromkeys(numbers, 0)
    while True:
        texts = {name: figure(name, value, extra[name]) for name, value in numbers.items()}
        shown = {name: float(text) for name, text in texts.items()}
        blurred = _blurred_comparisons(numbers, shown) | (set() if passes else _made_round(numbers, shown))
        blurred = {name for name in blurred if extra[name] < _MOST_EXTRA_DIGITS}
        if not blurred:
            return texts
        extra.update({name: extra[name] + 1 for name in blurred})


def figure(column: str, value: float, extra_digits: int = 0) -> str:
    """One number, to the precision that suits its column.

    >>> figure("distance_m", 630.0175), figure("corrected_ohm", 0.213456), figure("voltage_kv", 800.0)
    ('630.0', '0.2135', '800')
    """
    if isinstance(value, int) or not math.isfinite(value):
        return str(value)
    decimals = next((count for endings, count in _DECIMALS if column.endswith(endings)), None)
    if decimals is not None:
        text = f"{value:.{decimals + extra_digits}f}"
    else:
        whole_digits = math.floor(math.log10(abs(value))) + 1 if value else 1
        text = f"{value:.{max(_SIGNIFICANT + extra_digits - whole_digits, 1)}f}".rstrip("0").rstrip(".")
    return text if float(text) else text.removeprefix("-")


def lined_up(column: str, texts: Sequence[str]) -> list[str]:
    """Impedances and voltages of one size get back the zeros that line up their decimal points.

    >>> lined_up("corrected_ohm", ["0.24", "0.2375", "17.1", "—"])
    ['0.2400', '0.2375', '17.1', '—']
    """
    if not column.endswith(("_ohm", "_v")) or "limit" in column:
        return list(texts)
    sizes = [
        math.floor(math.log10(float(t))) if re.fullmatch(r"[\d.]*[1-9][\d.]*", t) else None for t in texts
    ]
    decimals: dict[int | None, int] = {}
    for size, text in zip(sizes, texts):
        decimals[size] = max(decimals.get(size, 0), len(text.partition(".")[2]))
    return [
        text if size is None else f"{Decimal(text):.{decimals[size]}f}" for size, text in zip(sizes, texts)
    ]


def _blurred_comparisons(exact: Mapping[str, float], shown: Mapping[str, float]) -> set[str]:
    def order(values: Mapping[str, float], name: str, limit: str | float) -> int:
        against = values[limit] if isinstance(limit, str) else limit
        return int(values[name] > against) - int(values[name] < against)

    blurred = set()
    for name, limit in _COMPARED:
        columns = {name, limit} if isinstance(limit, str) else {name}
        if columns <= exact.keys() and order(exact, name, limit) != order(shown, name, limit):
            blurred |= columns
    return blurred


def _made_round(exact: Mapping[str, float], shown: Mapping[str, float]) -> set[str]:
    """Round is a whole number, or below 10 a whole number of hundredths."""
    return {
        name
        for name in exact.keys() & _AGAINST_A_ROUND_LIMIT
        if shown[name] == round(shown[name], 2 if abs(shown[name]) < 10 and "_p" not in name else 0)
        and abs(shown[name]) < abs(exact[name])
        and not math.isclose(shown[name], exact[name], rel_tol=1e-12)
    }
