"""The files and GeoPackage tables that a run reads and writes, and the rule that keeps them apart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
)

from ...engine.log import InputError
from ...engine.messages import _, listing
from .geopackage import is_geopackage, layers_in

_READING = ("source", "vector", "raster", "layer", "multilayer", "file")
_CONTAINERS = (".gpkg", ".sqlite", ".xlsx", ".ods")


class Place(NamedTuple):
    """A whole file or folder, or one `table` in a file."""

    file: Path
    table: str | None = None

    @classmethod
    def parsed(cls, text: str) -> Place:
        """From a path, `path|layername=table` or `ogr:dbname='path' table="table"`."""
        if text.startswith("ogr:"):
            uri = QgsDataSourceUri(text.removeprefix("ogr:"))
            path, table = uri.database() or text.removeprefix("ogr:"), uri.table()
        else:
            path, *options = text.split("|")
            table = dict(option.partition("=")[::2] for option in options).get("layername", "")
        return cls(Path(path).resolve(), table or None)

    @classmethod
    def of(cls, layer: QgsMapLayer) -> Place | None:
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        path = parts.get("path")
        return cls(Path(path).resolve(), parts.get("layerName") or None) if path else None

    def overlaps(self, other: Place) -> bool:
        if self.file != other.file and not _is_same_file(self.file, other.file):
            return False
        return not (self.table and other.table) or self.table.lower() == other.table.lower()

    def __str__(self) -> str:
        return f"{self.file}|layername={self.table}" if self.table else str(self.file)


def places_read(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> list[Place]:
    """Call on QGIS's thread."""
    return [
        place
        for definition in algorithm.parameterDefinitions()
        if definition.type() in _READING
        for place in _behind(parameters.get(definition.name()), context)
    ]


def require_apart(name: str, place: Place, others: Iterable[Place]) -> None:
    """Refuse to let the output `name` replace what the run also reads or writes."""
    if any(place.overlaps(_first_table(other) if place.table else other) for other in others):
        raise InputError(
            _(
                "{parameter} would overwrite {file}, which this run also reads or writes. "
                "Choose another name.",
                parameter=name,
                file=str(place),
            )
        )


def require_no_other_layers(name: str, file: Path) -> None:
    """Refuse to let one result replace a file of several layers or sheets."""
    layers = layers_in(file) if file.suffix.lower() in _CONTAINERS else []
    if len(layers) > 1:
        raise InputError(
            _(
                "{parameter} would delete the layers of {file}: {layers}. Choose another name. To add a "
                "layer to a GeoPackage, use “Save to GeoPackage…”, or write “{example}”.",
                parameter=name,
                file=str(file),
                layers=listing(layers),
                example=f"{file.stem}.gpkg|layername=result",
            )
        )


def _behind(value: Any, context: QgsProcessingContext) -> Iterator[Place]:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    if isinstance(value, str) and value:
        value = QgsProcessingUtils.mapLayerFromString(value, context, False) or value
    if isinstance(value, list):
        for member in value:
            yield from _behind(member, context)
    elif isinstance(value, QgsMapLayer):
        yield from filter(None, [Place.of(value)])
    elif isinstance(value, str) and value:
        yield Place.parsed(value)


def _first_table(place: Place) -> Place:
    """What QGIS reads when it is given a GeoPackage and no table."""
    tables = layers_in(place.file) if is_geopackage(place.file) and not place.table else []
    return Place(place.file, tables[0]) if tables else place


def _is_same_file(one: Path, other: Path) -> bool:
    """Also under another spelling, on a disk that ignores letter case."""
    try:
        return one.samefile(other)
    except OSError:
        return False
