"""The table that compares planned routes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ....messages import _
from ....tables.cells import fold
from ...check.zones import cite
from ..outputs import PLAN_COMPARISON
from .candidates import Candidate


def table(candidates: Sequence[Candidate]) -> pd.DataFrame:
    """A row for each, and after the declared columns one with the length in each kind of land."""
    rows = [_row(number, candidate) for number, candidate in enumerate(candidates)]
    frame = PLAN_COMPARISON.frame(rows)
    kinds = [name for name in frame if name not in PLAN_COMPARISON.names]
    return frame.fillna(dict.fromkeys(kinds, 0.0))


def _row(number: int, candidate: Candidate) -> dict[str, Any]:
    kinds_m: Counter[str] = Counter()
    lengths_m: Counter[str] = Counter()
    for kind, length_m in (item for tally in candidate.tallies for item in tally.kinds_m.items()):
        kinds_m[_label(kind)] += length_m
        lengths_m[f"land_{_key(kind)}_m"] += length_m
    crossed: Counter[str] = sum((tally.crossed for tally in candidate.tallies), Counter())
    pairs = candidate.check.pairs if candidate.check else []
    return {
        "alternative": number,
        "length_m": candidate.length_m,
        "angle_points": candidate.angle_points,
        "cost_m": candidate.cost_m,
        "land": "; ".join(f"{kind} {m / 1000:.1f} km" for kind, m in kinds_m.most_common()) or None,
        "crossings": sum(crossed.values()),
        "crossed": "; ".join(f"{name} × {count}" for name, count in crossed.most_common()) or None,
        "least_margin_m": min((p.distance_m - p.required_m for p in pairs if p.required_m), default=None),
        "df_error_deg": max((pair.finder.total_deg for pair in pairs if pair.finder), default=None),
        "verdict": candidate.verdict,
        "clause": cite("3.0.1"),
        "note": candidate.notes,
        **dict(sorted(lengths_m.items())),
    }


def _label(kind: str | float | None) -> str:
    if isinstance(kind, float):
        return str(_("cost {value:g}:", value=kind))
    return str(_("other land")) if kind is None else kind


def _key(kind: str | float | None) -> str:
    return f"cost_{kind:g}".replace(".", "_") if isinstance(kind, float) else fold(kind or "")[:40] or "other"
