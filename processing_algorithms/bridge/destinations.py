"""A run's outputs: where each goes, writing them, and handing them to QGIS."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsFeatureSink,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ...engine.log import InputError
from ...engine.messages import _
from .closing import temporary
from .gdal_options import gdal_options
from .geopackage import is_geopackage
from .new_geopackage import WHILE_STAGED, NewGeoPackage
from .places import Place, places_read, require_apart, require_no_other_layers
from .project_layers import OpenLayers
from .staging import Staging
from .styling import Style, StyleOnLoad
from .writing import Rows, incomplete, mark_as_utf8

_PROVIDER_PREFIX = re.compile(r"[a-z]\w+:")  # memory:, ogr:, postgres:, but not C:


class Destination(NamedTuple):
    """`source` is how QGIS opens the output afterwards. One in memory or in a database has no `place`."""

    source: str
    place: Place | None


class Destinations:
    """Use it on the thread that QGIS gave the run. Each destination is checked before any work is done."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        staging: Staging,
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._staging, self._open = staging, OpenLayers(context)
        self._read = places_read(algorithm, parameters, context)
        self._styles: dict[str, Style] = {}
        self._claimed: dict[str, Destination] = {}
        self._open_files, self._unfinished = ExitStack(), list[tuple[NewGeoPackage, str, Style]]()

    def __getitem__(self, name: str) -> Destination:
        return self._claimed[name]

    def claim(self, name: str) -> None:
        text = self._algorithm.parameterAsOutputLayer(
            {name: _bare(self._parameters.get(name))}, name, self._context
        )
        if _PROVIDER_PREFIX.match(text) and not text.startswith("ogr:"):
            self._claimed[name] = Destination(text, None)
            return
        place, kind = Place.parsed(text), self._algorithm.parameterDefinition(name).type()
        is_table = kind == "sink"
        if place.file.is_dir() and kind != "folderDestination":
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), text)
        claimed = [other.place for other in self._claimed.values() if other.place]
        require_apart(name, place, [*self._read, *claimed])
        if place.table and not (is_table and is_geopackage(place.file)):
            if not text.startswith("ogr:"):
                raise InputError(
                    _("{parameter}: only a table in a GeoPackage can be given a layer name.", parameter=name)
                )
            self._claimed[name] = Destination(text, None)
            return
        if is_table and not place.table:
            require_no_other_layers(name, place.file)
        self._open.require_saved([place])
        self._staging.path_for(place)
        is_plain = "|" not in text and not text.startswith("ogr:")
        self._claimed[name] = Destination(text if is_plain else str(place), place)

    def staged(self, name: str) -> Path:
        place = self._claimed[name].place
        if place is None:
            raise InputError(_("{parameter} must be a file on this machine.", parameter=name))
        return self._staging.path_for(place)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """What `write_table` begins in this block is finished at its end."""
        with self._open_files:
            yield
            files, self._unfinished = self._unfinished, []
            for file, title, style in files:
                file.finish(title, style)
            for file, _title, _style in files:
                file.wait()

    def write_table(self, name: str, rows: Rows, style: Style) -> None:
        source, place = self._claimed[name]
        self._styles[name] = style
        if place is None:
            source = self._fill(name, source, rows, source)
            self._claimed[name] = Destination(source, None)
            if layer := QgsProcessingUtils.mapLayerFromString(source, self._context):
                style.store(layer)
            return
        staged = self.staged(name)
        title = place.table or staged.stem
        if is_geopackage(staged) and rows.geometry != "Unknown":  # Or only the file can say what it shows.
            with gdal_options(**WHILE_STAGED):
                sink, _written = self._sink(name, str(staged), rows, place.table)
            file = self._open_files.enter_context(NewGeoPackage(staged, source, sink, rows))
            file.fill()
            self._unfinished.append((file, title, style))
            return
        written = self._fill(name, str(staged), rows, source, place.table)
        if staged.suffix.lower() == ".csv":
            mark_as_utf8(staged)
        layer = QgsVectorLayer(written, title, "ogr")
        _store(layer, style, source, lambda: rows.are_in(layer))

    def style_raster(self, name: str, style: Style) -> None:
        self._styles[name] = style
        layer = QgsRasterLayer(str(self.staged(name)))
        _store(layer, style, self._claimed[name].source, layer.isValid)

    def commit(self) -> None:
        places = []
        for name, (_source, destination) in self._claimed.items():
            for place in self._staging.files(destination) if destination else ():
                require_apart(name, place, self._read)  # Files that come with others were not known before.
                places.append(place)
        self._open.require_saved(places)
        self._staging.commit(self._open.has_file)
        self._open.refresh(places)
        for name, style in self._styles.items():
            self._queue_for_loading(name, style)

    def _fill(self, name: str, destination: str, rows: Rows, shown: str, table: str | None = None) -> str:
        sink, written = self._sink(name, destination, rows, table)
        try:
            rows.fill(sink, shown)
        finally:
            sip.delete(sink)  # Closes the file.
        return written

    def _sink(self, name: str, destination: str, rows: Rows, table: str | None) -> tuple[QgsFeatureSink, str]:
        """Files are in UTF-8 whatever the system's encoding, which may lack characters such as “−”."""
        definition = QgsProcessingOutputLayerDefinition(destination)
        given = getattr(self._parameters.get(name), "createOptions", {})
        definition.createOptions = given | {"fileEncoding": "UTF-8"} | ({"layerName": table} if table else {})
        return self._algorithm.parameterAsSink({name: definition}, name, self._context, *rows.layout())

    def _queue_for_loading(self, name: str, style: Style) -> None:
        """A result that the project already shows is not added again."""
        wish, (source, place) = self._parameters.get(name), self._claimed[name]
        project = getattr(wish, "destinationProject", None)
        if wish is None or project is None or (place and self._open.in_project([place])):
            return
        title = wish.destinationName or self._algorithm.parameterDefinition(name).description()
        self._context.addLayerToLoadOnCompletion(
            source, QgsProcessingContext.LayerDetails(title, project, name)
        )
        self._context.layerToLoadOnCompletionDetails(source).setPostProcessor(StyleOnLoad(style))


def _bare(value: Any) -> Any:
    """QGIS queues a layer definition for loading as soon as it is read, even if the run then fails."""
    return value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value


def _store(layer: QgsMapLayer, style: Style, shown: str, is_whole: Callable[[], bool]) -> None:
    """Give a staged file its style, and read both back: GDAL does not tell QGIS when a write fails."""
    with temporary(layer):
        if not (is_whole() and style.store(layer)):
            raise incomplete(shown)
