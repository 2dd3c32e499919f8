"""Comparing route alternatives by the findings of their radio checks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import pandas as pd

from ..log import InputError
from ..messages import Message, _
from ..radio.check.findings import WORST_FIRST
from ..radio.check.zones import cite
from ..radio.outputs import FINDINGS
from ..tables.account import Effect
from ..verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from .outputs import COMPARISON
from .results.layers import RADIO, Result, Results
from .results.reservations import Reservations
from .wording.labels import CLEAR

_OWN_INPUTS = ("ROUTE", "TOWERS")
_OWN_PARAMETERS = (
    *("ROUTE_CRS", "ROUTE_COLUMNS", "TOWERS_CRS", "TOWERS_COLUMNS"),
    *("TOWER_HEIGHT", "SPAN", "HEAD_HEIGHT", "STRICT"),
)


def compare_routes(checks: Sequence[Result]) -> pd.DataFrame:
    """A row for each layer of findings. The clear routes come first, the shortest of them at the top."""
    for check in checks:
        if check.output != FINDINGS:
            raise InputError(
                _(
                    "{layer} is not the findings of a radio check. Give the OUTPUT of radiocheck.",
                    layer=check.name,
                )
            )
    first = next((check for check in checks if check.run), None)
    rows = [
        {"alternative": name, **_figures(check), "note": list(_cautions(check, first))}
        for name, check in zip(_names(checks), checks)
    ]
    return COMPARISON.frame(sorted(rows, key=_rank))


def _rank(row: Mapping[str, Any]) -> tuple[float, ...]:
    return row["conflicts"], row["verdict"] not in CLEAR, row["unchecked"], row["length_m"] or math.inf


def _figures(check: Result) -> dict[str, Any]:
    findings = check.frame
    verdicts = findings["verdict"].where(findings["verdict"].isin(WORST_FIRST), UNCHECKED).tolist()
    row = {
        "length_m": (check.run or {}).get("results", {}).get("LENGTH"),
        "conflicts": verdicts.count(FAIL),
        "unchecked": verdicts.count(UNCHECKED),
        "pass_by_calc": verdicts.count(PASS_BY_CALC),
        "verdict": min(verdicts, key=WORST_FIRST.index, default=PASS),
        "clause": cite("3.0.1", "4.1.3"),
    }
    for nearest in findings.dropna(subset=["margin_m"]).nsmallest(1, "margin_m").itertuples():
        row |= {"least_margin_m": nearest.margin_m, "least_margin_station": nearest.station}
    for worst in findings.dropna(subset=["df_error_deg"]).nlargest(1, "df_error_deg").itertuples():
        row |= {"worst_error_deg": worst.df_error_deg, "worst_error_station": worst.station}
    if row["verdict"] in CLEAR and check.changes:
        row["verdict"] = UNCHECKED
    return row


def _cautions(check: Result, first: Result | None) -> Iterator[Message]:
    if check.frame.empty:
        yield _("No station is near the route. If you expected one, check the CRS of both layers.")
    reservations = Reservations.on(RADIO, Results([check]))
    yield from reservations.changes
    yield from (entry.message for entry in reservations.of(Effect.UNREAD, Effect.LEFT_OUT))
    if first is None or not check.run:
        yield _("The layer carries no record of its run, so the route's length is not known.")
    elif _conditions(check) != _conditions(first):
        yield _(
            "This route was not checked against the same stations and settings as {other}.",
            other=_route(first) or first.name,
        )


def _conditions(check: Result) -> tuple[Any, ...]:
    """What must be the same in every check for the comparison to be fair."""
    run = check.run or {}
    shared = [
        given.get("fingerprint") or [*given["sha256"].values()]
        for given in run["inputs"]
        if given["parameter"] not in _OWN_INPUTS
    ]
    return shared, {name: value for name, value in run["parameters"].items() if name not in _OWN_PARAMETERS}


def _route(check: Result) -> str:
    inputs = (check.run or {}).get("inputs", ())
    return next((given["name"] for given in inputs if given["parameter"] == "ROUTE"), "")


def _names(checks: Sequence[Result]) -> list[str]:
    """Whatever first tells the alternatives apart: their routes' files, their own, or their paths."""
    paths = [check.file.parts if check.file else (check.name,) for check in checks]
    spellings = [
        [PurePath(_route(check)).stem for check in checks],
        *(
            ["/".join(path[-depth:]) for path in paths]
            for depth in range(1, max(map(len, paths), default=0) + 1)
        ),
    ]
    numbered = [f"{number}. {check.name}" for number, check in enumerate(checks, start=1)]
    return next((names for names in spellings if all(names) and len(set(names)) == len(names)), numbered)
