"""Reading an input among `LAYERS` as its run read it: a tower schedule, or a drawing that has no CRS."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...engine.export.results import layers as kinds
from ...engine.export.results.layers import Result
from ...engine.export.results.recognition import recognise
from ...engine.origin import Origin
from ...engine.radio.inputs.columns import STATION_COLUMNS, TOWER_COLUMNS
from ...engine.radio.inputs.drawings import georeferenced
from ...engine.tables.positions.locating import has_positions, locate
from ..bridge.job import Job
from ..bridge.provenance import checksums_of
from ..bridge.second_look import with_second_look
from ..bridge.sources import OwnFile

# By parameter: what it is on a sheet, the columns by which its header is found, and its shapes in a drawing.
_INPUTS = {
    "ROUTE": (kinds.ROUTE, (), ("LineString",)),
    "SPANS": (kinds.ROUTE, (), ("LineString",)),
    "TOWERS": (kinds.TOWERS, TOWER_COLUMNS, ("Point",)),
    "STATIONS": (kinds.STATIONS, STATION_COLUMNS, ("Point", "Polygon")),
    "GRID": (None, (), ("Point", "LineString", "Polygon")),
}


class Use(NamedTuple):
    """The parameter through which a run took a file, and that run's other parameters."""

    parameter: str
    settings: Mapping[str, Any]

    @property
    def crs(self) -> Any:
        return self.settings.get(f"{self.parameter}_CRS")


def use_of(file: Path | None, results: Iterable[Result]) -> Use | None:
    """How the run behind any of the results read this very file."""
    checksums = checksums_of(file) if file else None
    uses = (
        Use(given["parameter"], result.run["parameters"])
        for result in results
        if result.run
        for given in result.run["inputs"]
        if given["parameter"] in _INPUTS and given["sha256"] == checksums
    )
    return next(uses, None)


def read_input(job: Job, file: OwnFile, use: Use) -> Result | None:
    """None for a table that has no columns of coordinates. It may have a column of WKT, which QGIS reads."""
    key, columns, shapes = _INPUTS[use.parameter]
    parameter = f"{use.parameter}_COLUMNS"
    origin = Origin.parsed(file.path.name, use.settings.get(parameter), parameter)
    frame = job.read_file(use.parameter, file, columns, shapes, origin)
    if not hasattr(frame, "crs"):
        if not has_positions(frame):
            return None
        frame = locate(frame, use.crs)
    result = recognise(frame, file.path.name, file=file.path, entry=job.provenance.inputs[-1])
    return with_crs(job, replace(result, key=key or result.key), use)


def with_crs(job: Job, result: Result, use: Use) -> Result:
    if getattr(result.frame, "crs", True) is not None:
        return result
    frame = result.frame
    if result.file:  # A TopoJSON file names no CRS, and its run took it as WGS 84.
        frame = with_second_look(frame, OwnFile(result.file, None), len(frame), (), job.log)
    return replace(result, frame=georeferenced(frame, use.crs, f"{use.parameter}_CRS", job.log))
