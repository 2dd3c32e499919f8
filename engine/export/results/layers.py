"""One of the layers given to a package, and all of them together."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...messages import Message, _
from ...outputs import Output
from ...raster_tags import PREDICTION_TAG
from ...record import Record
from ...tables.account import Entry

RADIO, GROUNDING, EMF, PREDICTION = "radio", "grounding", "emf", "prediction"
JOBS = {
    RADIO: _("Protection of radio stations"),
    GROUNDING: _("Grounding tests"),
    EMF: _("Power-frequency field survey"),
    PREDICTION: _("Predictions from the cross-section"),
}
STANDARDS = {RADIO: "DL/T 5536", GROUNDING: "DL/T 475", EMF: "DL/T 988", PREDICTION: "DL/T 691, DL/T 988"}
_JOB_BY_PREFIX = {
    "radio": RADIO,
    "ground": GROUNDING,
    "emf": EMF,
    "noise": PREDICTION,
    "predicted": PREDICTION,
}

# The keys of layers that are no declared `Output`. Any layer of lines, spans included, is a route.
HEAT_MAP, VOLTAGE_MAP = "emf_heatmap", "ground_voltage_map"
ROUTE, TOWERS, STATIONS = "route", "towers", "stations"
POINTS, POLYGONS, TABLE, RASTER = "points", "polygons", "table", "raster"


@dataclass(frozen=True, eq=False)
class Result:
    """One of the layers given to a package.

    A recognised result has an `output`, whose key it takes; its frame has all the declared columns, under
    their full names and with their types, and then the others. A raster has `tags` and no frame. `run` is
    the record of the run that made the layer, if it kept one, and `entry` is the layer itself as such a
    record would list it, with its `account`. `changes` say why it is out of date, and `withdrawn` has the
    rows that lost their pass for that.
    """

    key: str
    name: str
    frame: Any = None
    output: Output | None = None
    file: Path | None = None
    run: Record | None = None
    entry: Record = field(default_factory=dict)
    account: tuple[Entry, ...] = ()
    tags: Mapping[str, str] = field(default_factory=dict)
    changes: tuple[Message, ...] = ()
    withdrawn: frozenset[int] = frozenset()

    @property
    def job(self) -> str | None:
        """A key of `JOBS`, or None for a layer that LineSite did not make."""
        return PREDICTION if PREDICTION_TAG in self.tags else job_of(self.key)

    @property
    def checksums(self) -> Mapping[str, str]:
        return self.entry.get("sha256", {})

    @property
    def run_identity(self) -> str:
        """Equal for the results of one run, and empty without a record."""
        return identity(self.run) if self.run else ""


class Results(list[Result]):
    """The layers of one package, in the order given."""

    def of(self, *keys: str) -> Results:
        return Results(result for result in self if result.key in keys)

    def first(self, *keys: str) -> Result | None:
        return next(iter(self.of(*keys)), None)

    def by_job(self) -> dict[str, Results]:
        """Only the jobs that have results, in the order of `JOBS`."""
        groups = {job: Results(result for result in self if result.job == job) for job in JOBS}
        return {job: group for job, group in groups.items() if group}

    def beside(self, result: Result, key: str) -> Result | None:
        """The layer of another kind that belongs with a result: from the same run, or else the only one."""
        candidates = self.of(key)
        if same_run := [
            other for other in candidates if other.run and other.run_identity == result.run_identity
        ]:
            return same_run[0]
        is_unambiguous = len(candidates) == len(self.of(result.key)) == 1
        return candidates[0] if is_unambiguous and not (result.run and candidates[0].run) else None


def identity(run: Record) -> str:
    """A run writes its results one after another, so their times may differ."""
    return json.dumps({**run, "time": None}, sort_keys=True)


def job_of(key: str) -> str | None:
    return _JOB_BY_PREFIX.get(key.partition("_")[0])
