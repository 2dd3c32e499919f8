"""Working the route panel as a planner does. This runs inside the window."""

import geopandas as gpd
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QToolButton
from shapely.geometry import LineString, Point
from support import run

from linesite.engine.radio.outputs import CONFLICTS, CONNECTORS, FINDINGS, ZONES
from linesite.plugin.panel.session import State

CRS = "EPSG:4547"
EAST, NORTH = 500_000, 3_400_000
"""On the central meridian, where metres on the grid are metres on the ground."""


def at(east_m, north_m):
    return EAST + east_m, NORTH + north_m


def write_scene(folder):
    """A line that runs east for 20 km. A grade I receiver is 400 m from its middle angle point."""
    corners = [at(east_m, 0) for east_m in range(-10_000, 10_001, 5000)]
    tables = {
        "route": [{"线路": "East", "电压": 800, "geometry": LineString(corners)}],
        "stations": [
            {"name": "<b>Near</b>", "type": "sw_receiver", "grade": 1, "geometry": Point(at(0, 400))},
            {"name": "Finder", "type": "sw_df", "geometry": Point(at(3000, 8000))},
            {"name": "Relay", "type": "tv_relay", "band": "vhf3", "geometry": Point(at(-7000, 3000))},
        ],
        "towers": [
            {"name": f"N{east_m}", "type": "ZC1", "height_m": 45, "geometry": Point(at(east_m, 0))}
            for east_m in range(-10_000, 10_001, 500)
        ],
        "roads": [{"name": "Road", "geometry": LineString([at(-9000, -900), at(9000, -2900)])}],
    }
    for name, rows in tables.items():
        gpd.GeoDataFrame(rows, crs=CRS).to_file(folder / f"{name}.gpkg")
    return list(tables)


class Panel:
    def __init__(self, desktop):
        self.desktop = desktop
        self.layers = {}

    @classmethod
    def with_scene(cls, desktop, folder):
        panel = cls(desktop)
        for name in write_scene(folder):
            layer = QgsVectorLayer(str(folder / f"{name}.gpkg"), f"layer {len(panel.layers)}")
            panel.layers[name] = desktop.project.addMapLayer(layer)
        desktop.settle()
        panel.open().ready()
        desktop.canvas.setExtent(panel.layers["route"].extent().buffered(3000))
        return panel

    @property
    def dock(self):
        return self.desktop.window.findChild(QDockWidget, "linesite_route_panel")

    @property
    def view(self):
        return self.dock.view

    @property
    def session(self):
        return self.view.session

    def open(self):
        if self.dock.isHidden():
            self.click(self.desktop.window.findChild(QAction, "linesite_panel_action"))
        return self

    def click(self, action):
        self.desktop.settle()
        buttons = self.desktop.window.findChildren(QToolButton)
        (button,) = (button for button in buttons if button.defaultAction() is action)
        assert button.isVisible()
        self.desktop.mouse("Click", button)

    def settled(self):
        self.desktop.settle(0)
        self.desktop.wait_until(lambda: self.session.state is not State.CHECKING and not self.session.task)
        return self.session.state

    def ready(self):
        assert self.settled() is State.READY, self.session.problem
        return self

    def table(self):
        """The cells as they are shown."""
        model = self.view.table.model()
        return [
            [model.index(row, column).data() for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]

    def row(self, station):
        (row,) = (row for row in self.session.findings.rows.values() if row["station"] == station)
        return row

    def pick(self, station):
        table = self.view.table
        index = table.model().index([row[1] for row in self.table()].index(station), 1)
        self.desktop.mouse("Click", table.viewport(), table.visualRect(index).center())

    def drag(self, start, *through, release=True):
        self.desktop.mouse_on_map("Press", *start)
        for point in through:
            self.desktop.mouse_on_map("Move", *point)
        if release:
            self.desktop.mouse_on_map("Release", *through[-1])

    def corners(self):
        (feature,) = features_of(self.layers["route"])
        return [(vertex.x(), vertex.y()) for vertex in feature.geometry().vertices()]

    def assert_equals_a_fresh_check(self):
        outputs = {"OUTPUT": FINDINGS, "CONNECTORS": CONNECTORS, "CONFLICTS": CONFLICTS, "ZONES": ZONES}
        context = QgsProcessingContext()
        context.setProject(self.desktop.project)
        sinks = dict.fromkeys(outputs, "TEMPORARY_OUTPUT")
        fresh = run("radiocheck", context=context, **self.session.choices.parameters(), **sinks)
        shown = self.session.results.layers()
        for name, output in outputs.items():
            ours, theirs = cells(shown[output.key]), cells(fresh.layer(name))
            assert ours == [pytest.approx(row, abs=1e-3) for row in theirs], f"{ours}\n{theirs}"
        listed = [(row["station"] or "", row["verdict"]) for row in self.session.findings.rows.values()]
        assert sorted(listed) == sorted(
            (f["station"] or "", f["verdict"]) for f in fresh.layer().getFeatures()
        )


def features_of(layer):
    """By id. If editing began while the map was being drawn, QGIS may find none at first."""
    features = list(layer.getFeatures())
    if not features:
        layer.clone()
        features = list(layer.getFeatures())
    return sorted(features, key=QgsFeature.id)


def cells(layer):
    """Each feature's attributes, and the box of its shape in metres."""
    to_grid = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem(CRS), QgsProject.instance())
    rows = []
    for feature in layer.getFeatures():
        shape = feature.geometry()
        shape.transform(to_grid)
        box = [] if shape.isEmpty() else shape.boundingBox().toRectF().getCoords()
        rows.append(
            [*(cell if isinstance(cell, (int, float)) else str(cell or "") for cell in feature), *box]
        )
    return sorted(
        rows, key=lambda row: [f"{cell:.0f}" if isinstance(cell, float) else str(cell) for cell in row]
    )
