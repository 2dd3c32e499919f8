"""The panel's layers and settings. They are parameters of the radio package, and are kept in the project."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer, QgsWkbTypes

from ...engine.messages import _
from ...engine.radio.inputs.columns import ROUTE_COLUMNS, STATION_COLUMNS, TOWER_COLUMNS
from ...engine.radio.outputs import STATION_FID
from ...engine.tables.cells.headers import candidates
from ...engine.tables.columns import Column

ROUTE, STATIONS, TOWERS = "ROUTE", "STATIONS", "TOWERS"
ROLES = {ROUTE: _("Route"), STATIONS: _("Stations"), TOWERS: _("Towers")}
_ENTRY = ("linesite", "route_panel")
_SHAPE = QgsWkbTypes.GeometryType
_SHAPES = {
    ROUTE: (_SHAPE.LineGeometry,),
    STATIONS: (_SHAPE.PointGeometry, _SHAPE.PolygonGeometry, _SHAPE.NullGeometry),
    TOWERS: (_SHAPE.PointGeometry, _SHAPE.NullGeometry),
}
_COLUMNS = {ROUTE: ROUTE_COLUMNS, STATIONS: STATION_COLUMNS, TOWERS: TOWER_COLUMNS}
# A layer is picked unasked only if it has one of these. Any line is a route if there is no better.
_TELLING = {STATIONS: {"type"}, TOWERS: {"height_m", "crossarm_height_m"}}


class Choices:
    """A layer is named by its id, and a file by its path. An empty text means none, on purpose."""

    def __init__(self, project: QgsProject) -> None:
        self._project = project

    def values(self) -> dict[str, Any]:
        try:
            stored = dict(json.loads(self._project.readEntry(*_ENTRY)[0]))
        except (TypeError, ValueError):
            return {}
        return {name: self._unpacked(value) for name, value in stored.items()}

    def update(self, values: Mapping[str, Any]) -> None:
        """None restores a parameter's default."""
        merged = {**self.values(), **values}
        stored = {name: self._packed(value) for name, value in merged.items() if value is not None}
        self._project.writeEntry(*_ENTRY, json.dumps(stored, ensure_ascii=False))

    def parameters(self) -> dict[str, Any]:
        """For the algorithms: without the layers that have left the project."""
        return {name: value for name, value in self.values().items() if name not in ROLES or self.has(name)}

    def layer(self, role: str) -> Any:
        """A vector layer, or None."""
        return self._project.mapLayer(self.values().get(role, ""))

    def file(self, role: str) -> Path | None:
        value = self.values().get(role, "")
        return Path(value) if _is_path(value) else None

    def has(self, role: str) -> bool:
        return self.layer(role) is not None or self.file(role) is not None

    def eligible(self, role: str) -> list[QgsVectorLayer]:
        """The layers that could take a role. The check's own results cannot."""
        return [
            layer
            for layer in self._project.layerTreeRoot().layerOrder() + self._tables()
            if isinstance(layer, QgsVectorLayer)
            and layer.geometryType() in _SHAPES[role]
            and STATION_FID.name not in layer.fields().names()
        ]

    def guess(self, newcomers: Iterable[QgsMapLayer] = ()) -> None:
        """Fill the roles that are open. One whose layer has gone is only given to a newcomer."""
        values, new_ids = self.values(), {layer.id() for layer in newcomers}
        for role in ROLES:
            if self.has(role) or values.get(role) == "":
                continue
            free = [layer for layer in self.eligible(role) if role not in values or layer.id() in new_ids]
            likely = [
                layer for layer in free if layer.id() not in values.values() and _role_of(layer) == role
            ]
            if likely:
                values[role] = max(likely, key=lambda layer: len(_found(layer, _COLUMNS[role]))).id()
                self.update({role: values[role]})

    def _tables(self) -> list[QgsMapLayer]:
        return [layer for layer in self._project.mapLayers().values() if not layer.isSpatial()]

    def _packed(self, value: Any) -> Any:
        """Paths move with the project, as those of its layers do."""
        if isinstance(value, list):
            return list(map(self._packed, value))
        return {"path": self._project.writePath(value)} if _is_path(value) else value

    def _unpacked(self, value: Any) -> Any:
        if isinstance(value, list):
            return list(map(self._unpacked, value))
        return self._project.readPath(value.get("path", "")) if isinstance(value, dict) else value


def _is_path(value: Any) -> bool:
    return isinstance(value, str) and Path(value).is_absolute()


def _found(layer: QgsVectorLayer, columns: Sequence[Column]) -> set[str]:
    return {column.name for column in columns if candidates(layer.fields().names(), column, columns)}


def _role_of(layer: QgsVectorLayer) -> str | None:
    """Towers may have a type, and stations a height, so the role with more of its columns wins."""
    if layer.geometryType() in _SHAPES[ROUTE]:
        return ROUTE
    found = {role: _found(layer, _COLUMNS[role]) for role in (TOWERS, STATIONS)}
    possible = [role for role in found if found[role] & _TELLING[role]]
    return max(possible, key=lambda role: len(found[role]), default=None)
