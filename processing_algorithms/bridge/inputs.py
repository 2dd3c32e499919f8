"""Reading an algorithm's parameters from the job's thread."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
)

from ...engine.log import InputError, Log
from ...engine.messages import _
from ...engine.tables.columns import Column
from ...engine.tables.origin import Origin
from .provenance import Provenance
from .reading import Features, crs_text
from .styling import run_of
from .worker import Worker

if TYPE_CHECKING:
    import pandas as pd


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
        self.log = log
        self.provenance = Provenance(f"linesite:{algorithm.name()}")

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

    def features(self, name: str, columns: Sequence[Column] = ()) -> pd.DataFrame | None:
        """A feature source as a GeoDataFrame in its own CRS, or a DataFrame if it has no geometry."""
        if not self.is_given(name):
            return None
        features, label = self.in_qgis(partial(self._read_source, name))
        return features.frame(self._origin(name, label))

    def layers(self, name: str) -> list[pd.DataFrame]:
        """Several vector layers, each as `features` gives it."""

        def read() -> list[tuple[Features, str]]:
            layers = self.algorithm.parameterAsLayerList(self.parameters, name, self.context)
            return [self._recorded(name, layer, Features.read(layer)) for layer in layers]

        return [features.frame(Origin(label)) for features, label in self.in_qgis(read)]

    def spreadsheet(self, name: str, columns: Sequence[Column]) -> pd.DataFrame | None:
        """A file parameter, read by the table reader. A `SHEET` parameter, if declared, picks the sheet."""
        from ...engine.tables.reader import read_table

        if not self.is_given(name):
            return None
        file = Path(self.in_qgis(lambda: self.algorithm.parameterAsFile(self.parameters, name, self.context)))
        frame = read_table(file, columns, self.text("SHEET"), self.log)
        frame.attrs["origin"] = self._origin(name, file.name)
        self.provenance.add_input(name, file.name, file)
        return frame

    def raster_file(self, name: str) -> Path | None:
        def locate() -> Path:
            layer = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
            file = file_of(layer) if layer else None
            if file is None:
                raise InputError(_("{parameter} must be a raster file on this machine.", parameter=name))
            self.provenance.add_input(name, file.name, file)
            return file

        return self.in_qgis(locate) if self.is_given(name) else None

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

    def _read_source(self, name: str) -> tuple[Features, str]:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        value = self.parameters[name]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        layer = self.algorithm.parameterAsVectorLayer({name: value}, name, self.context)
        return self._recorded(name, layer, Features.read(source))

    def _recorded(self, name: str, layer: QgsMapLayer | None, features: Features) -> tuple[Features, str]:
        file = file_of(layer) if layer else None
        label = file.name if file else layer.name() if layer else name
        self.provenance.add_input(name, label, file, features, run_of(layer) if layer else None)
        return features, f"{name} ({label})"

    def _origin(self, name: str, label: str) -> Origin:
        parameter = f"{name}_COLUMNS"
        pairs = [pair for pair in re.split("[;；\n]", self.text(parameter) or "") if pair.strip()]
        overrides = {
            left.strip(): right.strip() for left, _is, right in (pair.partition("=") for pair in pairs)
        }
        return Origin(label, overrides, parameter)


def file_of(layer: QgsMapLayer) -> Path | None:
    """The file behind a layer, if it has one."""
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return Path(path) if path and Path(path).is_file() else None


def _is_empty(value: Any) -> bool:
    if isinstance(value, (str, list)):
        return not value
    return value is None or (hasattr(value, "isNull") and value.isNull())
