"""Reading an algorithm's parameters from the job's thread."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsFeatureSource,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)

from ...engine.log import InputError, Log
from ...engine.messages import _
from ...engine.origin import Origin
from ...engine.tables.account import enter
from ...engine.tables.columns import Column
from ...engine.tables.position_columns import POSITION_COLUMNS
from .layers import Reading, datum_operations
from .parameters import LINES, POINTS, POLYGONS
from .provenance import Provenance, RecordedLog
from .reading import Features, crs_text
from .sources import DRAWINGS, TABLE_KINDS, OwnFile, file_of, is_partial, name_of, own_file, read_dxf
from .styling import run_of
from .worker import Worker

if TYPE_CHECKING:
    import pandas as pd

_SHAPES = {POINTS: "Point", LINES: "LineString", POLYGONS: "Polygon"}


class Inputs:
    """Each method takes a parameter's name, and gives None for an optional one that was left empty."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        worker: Worker,
        log: Log,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.in_qgis = worker.at_home
        self.provenance = Provenance(f"linesite:{algorithm.name()}")
        self.log: Log = RecordedLog(log, self.provenance)

    def number(self, name: str) -> Any:
        value = self._value(name, self.algorithm.parameterAsDouble)
        if value is not None and not math.isfinite(value):
            raise InputError(_("{parameter} must be a number.", parameter=name))
        return value

    def numbers(self, **names: str) -> dict[str, Any]:
        """Keyword arguments for the engine, without the empty ones: ``numbers(span_m="SPAN")``."""
        return {key: value for key, name in names.items() if (value := self.number(name)) is not None}

    def choice(self, name: str) -> Any:
        return self._value(name, self.algorithm.parameterAsEnum)

    def flag(self, name: str) -> bool:
        return bool(self._value(name, self.algorithm.parameterAsBoolean))

    def text(self, name: str) -> str | None:
        return self._value(name, self.algorithm.parameterAsString)

    def crs(self, name: str) -> str | None:
        return self._value(name, lambda *arguments: crs_text(self.algorithm.parameterAsCrs(*arguments)))

    def path(self, name: str) -> Path:
        return Path(self.in_qgis(lambda: self.algorithm.parameterAsFile(self.parameters, name, self.context)))

    def features(self, name: str, columns: Sequence[Column] = ()) -> pd.DataFrame | None:
        """A feature source as a GeoDataFrame in its own CRS, or in `<name>_CRS` if it has none.

        A spreadsheet is read by the table reader, which looks for `columns`, and is placed by its columns
        of coordinates. Any other source with neither geometry nor coordinates gives a DataFrame.
        """
        if not self.is_given(name):
            return None
        types = self.in_qgis(lambda: self.algorithm.parameterDefinition(name).dataTypes())
        shapes = [shape for type_, shape in _SHAPES.items() if type_ in types] or list(_SHAPES.values())
        frame, is_own = self._source(name, columns, shapes)
        if "Point" not in shapes and not hasattr(frame, "crs"):
            raise InputError(
                _(
                    "{layer} is a table, and lines are needed. "
                    "Make them from its angle points with linesite:importtable, KIND 2.",
                    layer=frame.attrs["origin"].name,
                )
            )
        return self._located(name, frame, must=is_own or bool(columns))

    def table(self, name: str, columns: Sequence[Column]) -> pd.DataFrame | None:
        """A feature source that needs no positions: a spreadsheet, or any layer or table."""
        return self._source(name, columns, list(_SHAPES.values()))[0] if self.is_given(name) else None

    def _source(
        self, name: str, columns: Sequence[Column], shapes: Sequence[str]
    ) -> tuple[pd.DataFrame, bool]:
        """With whether it is a file that LineSite can read itself."""
        file = self.in_qgis(lambda: own_file(self.parameters.get(name), self.context))
        frame = file and self.read_file(
            name, file, columns, shapes, self._origin(name, f"{name} ({file.path.name})")
        )
        if frame is None or _has_wkt(frame):
            reading = self.in_qgis(partial(self._read_source, name))
            frame = reading.frame(self._origin(name, f"{name} ({reading.name})"), self.log, columns)
        return frame, file is not None

    def located_file(
        self, name: str, columns: Sequence[Column], shapes: Sequence[str], **options: Any
    ) -> pd.DataFrame:
        """A file parameter on the map: a spreadsheet, placed by `locate`, or the `shapes` of a drawing."""
        file = OwnFile(self.path(name), self.text("SHEET"))
        return self._located(
            name,
            self.read_file(name, file, columns, shapes, self._origin(name, file.path.name)),
            True,
            **options,
        )

    def layers(self, name: str) -> list[Any]:
        """Several layers: each vector layer as a frame in its own CRS, and each raster as its file.

        ``attrs["layer_name"]`` is a frame's name in the legend, or in its file.
        """

        if not self.is_given(name):
            return []

        def read() -> list[tuple[Reading | Path, str]]:
            layers = self.algorithm.parameterAsLayerList(self.parameters, name, self.context)
            return [
                (self.read_layer(name, each)[0] or _raster_file(name, each), each.name()) for each in layers
            ]

        def frame(reading: Reading, layer_name: str) -> pd.DataFrame:
            read = reading.frame(Origin(f"{name} ({reading.name})"), self.log)
            read.attrs["layer_name"] = (reading.file and reading.file.part) or layer_name
            return read

        return [each if isinstance(each, Path) else frame(each, title) for each, title in self.in_qgis(read)]

    def read_layer(self, name: str, layer: QgsMapLayer) -> tuple[Reading | None, dict[str, Any]]:
        """Call on QGIS's thread. A layer's content, None for a raster, and its entry in the record."""
        if isinstance(layer, QgsVectorLayer):
            return self._recorded(name, Reading.of(layer)), self.provenance.inputs[-1]
        return None, self.provenance.add_input(name, name_of(layer), file_of(layer), run=run_of(layer))

    def spreadsheet(self, name: str, columns: Sequence[Column]) -> pd.DataFrame | None:
        """A file parameter, read by the table reader. `<name>_SHEET` picks its sheet, or else `SHEET`."""
        if not self.is_given(name):
            return None
        from ...engine.tables.reader import read_table

        file = self.path(name)
        origin = self._origin(name, file.name)
        sheet = self.text(origin.sheet_parameter)
        frame = read_table(file, columns, sheet, self.log, origin, TABLE_KINDS)
        self.provenance.add_file(name, file, sheet, frame)
        return frame

    def raster_file(self, name: str) -> Path | None:
        def locate() -> Path:
            layer = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
            file = _raster_file(name, layer)
            self.provenance.add_input(name, file.name, file)
            return file

        return self.in_qgis(locate) if self.is_given(name) else None

    def project_datums(self) -> AbstractContextManager[None]:
        """While it lasts, the engine applies the project's datum transformations, which are recorded."""
        operations = self.in_qgis(lambda: datum_operations(self.context.transformContext()))
        if not operations:
            return nullcontext()
        from ...engine.geodesy import datums

        self.provenance.datum_operations = operations
        return datums.using(operations)

    def is_given(self, name: str) -> bool:
        """Whether the parameter is declared and has a value, the user's or its default."""

        def check() -> bool:
            definition = self.algorithm.parameterDefinition(name)
            candidates = (self.parameters.get(name), definition.defaultValue()) if definition else ()
            return any(not _is_empty(value) for value in candidates)

        return self.in_qgis(check)

    def _value(self, name: str, read: Callable[..., Any]) -> Any:
        if not self.is_given(name):
            return None
        value = self.in_qgis(lambda: read(self.parameters, name, self.context))
        self.provenance.parameters[name] = value
        return value

    def read_file(
        self, name: str, file: OwnFile, columns: Sequence[Column], shapes: Sequence[str], origin: Origin
    ) -> pd.DataFrame:
        from ...engine.radio.inputs import drawings
        from ...engine.radio.inputs.caveats import carried
        from ...engine.tables.reader import read_table

        if file.suffix in DRAWINGS:
            frame = drawings.select(
                self._drawing(file, origin), shapes, file.part, str(origin.name), self.log
            )
            frame.attrs["origin"] = origin
        else:
            frame = read_table(
                file.path, (*columns, *POSITION_COLUMNS), file.part, self.log, origin, TABLE_KINDS
            )
        enter(frame, self.log, *carried(frame))
        self.provenance.add_file(name, file.path, file.part, frame)
        return frame

    def _drawing(self, file: OwnFile, origin: Origin) -> pd.DataFrame:
        from ...engine.radio.inputs.gpx import read_gpx
        from ...engine.radio.inputs.kml import read_kml

        if file.suffix == ".dxf":
            return self.in_qgis(partial(read_dxf, file.path)).frame(origin)
        return read_gpx(file.path) if file.suffix == ".gpx" else read_kml(file.path)

    def _located(self, name: str, frame: pd.DataFrame, must: bool, **options: Any) -> pd.DataFrame:
        from ...engine.radio.inputs.drawings import georeferenced
        from ...engine.tables.positions.locating import has_positions, locate

        parameter = self._companion(name, "CRS")
        crs = self.crs(parameter) if parameter else None
        if hasattr(frame, "crs"):
            return georeferenced(frame, crs, parameter, self.log, options.get("web_map"))
        if must or has_positions(frame):
            return locate(
                frame, crs, self.log, crs_parameter=parameter or "CRS (linesite:importtable)", **options
            )
        return frame

    def _companion(self, name: str, setting: str) -> str | None:
        """The declared parameter with a setting of an input: `TOWERS_CRS`, or for `INPUT` just `CRS`."""
        candidates = [f"{name}_{setting}", *([setting] if name == "INPUT" else [])]
        return self.in_qgis(lambda: next(filter(self.algorithm.parameterDefinition, candidates), None))

    def _read_source(self, name: str) -> Reading:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        given = self.parameters[name]
        value = given.source if isinstance(given, QgsProcessingFeatureSourceDefinition) else given
        layer = self.algorithm.parameterAsVectorLayer({name: value}, name, self.context)
        if layer is None:
            return self._recorded(name, Reading(Features.read(source), name))
        return self._read_layer_source(name, layer, source if is_partial(given) else None)

    def _read_layer_source(self, name: str, layer: QgsVectorLayer, part: QgsFeatureSource | None) -> Reading:
        return self._recorded(name, Reading.of(layer, part))

    def _recorded(self, name: str, reading: Reading) -> Reading:
        self.provenance.add_input(name, reading.name, reading.file and reading.file.path, **reading.facts())
        return reading

    def _origin(self, name: str, label: str) -> Origin:
        parameter = self._companion(name, "COLUMNS") or f"{name}_COLUMNS"
        is_source = self.in_qgis(lambda: self.algorithm.parameterDefinition(name).type() == "source")
        sheet = f'{name}="…|layername=<sheet>"' if is_source else self._companion(name, "SHEET") or "SHEET"
        return Origin.parsed(label, self.text(parameter), parameter, sheet)


def _raster_file(parameter: str, layer: QgsMapLayer | None) -> Path:
    file = file_of(layer) if layer else None
    if file is None:
        raise InputError(_("{parameter} must be a raster file on this machine.", parameter=parameter))
    return file


def _has_wkt(frame: pd.DataFrame) -> bool:
    """A table with its geometry as text is left to QGIS."""
    return not hasattr(frame, "crs") and any(str(header).upper() == "WKT" for header in frame.columns)


def _is_empty(value: Any) -> bool:
    if isinstance(value, (str, list)):
        return not value
    return value is None or (hasattr(value, "isNull") and value.isNull())
