"""The split factors that were measured (6.2.2), for use in eq. 1."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ....log import Log
from ....messages import _, listing
from ....tables import cells
from ....tables.table import Table
from ....verdicts import PASS, UNCHECKED
from ...columns import SPLIT_FACTOR_COLUMNS
from ...records.readings import groups
from ...verdicts import CAUTION, Findings

K_RANGE_PERCENT = (1.5, 100.0)
"""K = 0.617 is a fraction in the wrong column, not a grid that carries under 1 % of the current."""

_CLAUSE = "6.2.2"


class SplitFactor(NamedTuple):
    """`percent` is NaN where the measurement gave none that can be used."""

    percent: float
    findings: Findings


def measured_factors(frame: pd.DataFrame | None, sites: Sequence[str], log: Log) -> dict[str, SplitFactor]:
    """The factor of each site, from a table like the summary of `evaluate_split`.

    One site and one factor belong together whatever they are called. Otherwise names decide, and a
    factor that finds no site may belong to any site that has none.
    """
    if frame is None:
        return {}
    table = Table(frame, SPLIT_FACTOR_COLUMNS, _("Measured split factors"), log)
    names, verdicts = table.text("site"), table.text("verdict")
    percents = table.within("k_percent", *K_RANGE_PERCENT).tolist()
    measured = {
        key: _lowest([percents[at] for at in positions], [verdicts[at] for at in positions])
        for key, positions in groups(cells.fold(name or "") for name in names).items()
    }
    keys = {site: cells.fold(site) for site in sites}
    if len(measured) == len(keys) == 1 and keys[sites[0]] not in measured:
        (site,), (factor,) = keys, measured.values()
        if site and names[0]:
            message = _("K was measured under the name “{name}”. Check that it is this site.", name=names[0])
            factor.findings.add(CAUTION, _CLAUSE, message)
        return {site: factor}
    found = {site: measured[key] for site, key in keys.items() if key in measured}
    if strays := [name or "—" for name in names if cells.fold(name or "") not in keys.values()]:
        findings = Findings(_CLAUSE)
        message = _(
            "A split factor was measured for {names}, which has no impedance readings. "
            "If that is this site, give both the same name.",
            names=listing(strays),
        )
        findings.add(CAUTION, _CLAUSE, message)
        found = dict.fromkeys(keys, SplitFactor(math.nan, findings)) | found
    return found


def _lowest(percents: list[float], verdicts: list[str | None]) -> SplitFactor:
    findings, usable = Findings(_CLAUSE), [percent for percent in percents if not math.isnan(percent)]
    if len(usable) < len(percents) or not {None, PASS, CAUTION}.issuperset(verdicts):
        findings.add(UNCHECKED, _CLAUSE, _("The measurement of the split factor K is incomplete or unsound."))
    elif CAUTION in verdicts:
        findings.add(CAUTION, _CLAUSE, _("The measurement of the split factor K needs a second look."))
    return SplitFactor(min(usable, default=math.nan), findings)
