"""Changing the route layer: taking hold of an angle point, and making an edit that one undo takes back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from qgis.core import (
    QgsDistanceArea,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPoint,
    QgsPointXY,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...engine.log import InputError
from ...engine.messages import Message, _

Shapes = Mapping[int, QgsGeometry]
"""Geometries by feature id."""


@dataclass(frozen=True)
class Grip:
    """One angle point, with its vertex numbers in each of the sections that meet there."""

    shapes: Shapes
    vertices: Mapping[int, list[int]]

    @classmethod
    def near(cls, layer: QgsVectorLayer, point: QgsPointXY, reach: float) -> Grip | None:
        """The nearest angle point within reach, or else a new one on the nearest leg. In the layer's CRS."""
        box = QgsRectangle(point, point).buffered(reach)
        features = layer.getFeatures(QgsFeatureRequest(box).setNoAttributes())
        shapes = {feature.id(): feature.geometry() for feature in features}
        if not shapes:
            return None
        corner = min((shape.closestVertex(point)[0] for shape in shapes.values()), key=point.sqrDist)
        if point.distance(corner) > reach:
            legs = {id_: shape.closestSegmentWithContext(point) for id_, shape in shapes.items()}
            id_ = min(legs, key=lambda id_: legs[id_][0])
            squared, corner, next_vertex, _side = legs[id_]
            if squared > reach**2:
                return None
            new = shapes[id_].vertexAt(next_vertex)
            shapes[id_].insertVertex(_at(new, corner), next_vertex)
        vertices = {
            id_: [number for number, vertex in enumerate(shape.vertices()) if _xy(vertex) == _xy(corner)]
            for id_, shape in shapes.items()
        }
        return cls(shapes, {id_: numbers for id_, numbers in vertices.items() if numbers})

    def moved_to(self, point: QgsPointXY) -> Shapes:
        moved = {id_: QgsGeometry(self.shapes[id_]) for id_ in self.vertices}
        for id_, numbers in self.vertices.items():
            for number in numbers:
                moved[id_].moveVertex(_at(moved[id_].vertexAt(number), point), number)
        return moved

    def legs_to(self, point: QgsPointXY) -> list[QgsGeometry]:
        return [
            QgsGeometry.fromPolylineXY([QgsPointXY(self.shapes[id_].vertexAt(neighbour)), point])
            for id_, numbers in self.vertices.items()
            for number in numbers
            for neighbour in self.shapes[id_].adjacentVertices(number)
            if neighbour >= 0
        ]


def change_route(layer: QgsVectorLayer, shapes: Shapes, title: Message) -> None:
    """Editing is switched on if need be. Saving is left to the user."""
    refusal = _("{layer} cannot be edited. Save it as a GeoPackage, and choose that.", layer=layer.name())
    if not (layer.isEditable() or layer.startEditing()):
        raise InputError(refusal)
    layer.beginEditCommand(str(title))
    if not all(layer.changeGeometry(id_, shape) for id_, shape in shapes.items()):
        layer.destroyEditCommand()
        raise InputError(refusal)
    layer.endEditCommand()
    layer.triggerRepaint()


def added_m(layer: QgsVectorLayer, shapes: Shapes) -> float:
    """How much longer the route would be, on the ellipsoid."""
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(layer.crs(), layer.transformContext())
    ruler.setEllipsoid("EPSG:7019")
    return sum(
        ruler.measureLength(new) - ruler.measureLength(layer.getGeometry(id_)) for id_, new in shapes.items()
    )


def geometry_from(wkb: bytes | None) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb or b"")
    return geometry


def like(flat: QgsGeometry, old: QgsGeometry) -> QgsGeometry:
    """A flat geometry in the form of the one that it replaces. Vertices that stay keep their Z and M."""
    shape = QgsGeometry(flat)
    if old.isMultipart():
        shape.convertToMultiType()
    if QgsWkbTypes.hasZ(old.wkbType()):
        shape.get().addZValue(0)
    if QgsWkbTypes.hasM(old.wkbType()):
        shape.get().addMValue(0)
    kept = {_xy(vertex): vertex for vertex in old.vertices()}
    for number, vertex in enumerate(flat.vertices()):
        if _xy(vertex) in kept:
            shape.moveVertex(kept[_xy(vertex)], number)
    return shape


def _xy(point: QgsPoint | QgsPointXY) -> tuple[float, float]:
    return point.x(), point.y()


def _at(vertex: QgsPoint, place: QgsPointXY) -> QgsPoint:
    return QgsPoint(place.x(), place.y(), vertex.z(), vertex.m(), vertex.wkbType())
