"""`linesite:importtable`"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRenderer, QgsVectorLayer

from ...engine.log import InputError
from ...engine.messages import _
from ...engine.radio.inputs import imported_outputs
from ...engine.radio.inputs.columns import STATION_COLUMNS
from ...engine.radio.inputs.import_columns import ANGLE_POINT_COLUMNS, TOWER_SCHEDULE_COLUMNS
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..bridge.sources import DRAWINGS, KML

_WEB_MAPS = (None, "GCJ-02", "BD-09")
_HELP = {
    "INPUT": _("A station list, a tower schedule or a list of angle points, as it is; or a drawing of them."),
    "KIND": _(
        "A route is made from the lines of a drawing, or by joining angle points in the order of their rows."
    ),
    "SHEET": _("The name of the one to read. If empty, all that hold the table or its shapes are read."),
    "PACKED_DMS": _(
        "Tick this if 114.18253 means 114°18′25.3″, as on a total station. It looks like plain degrees."
    ),
    "WEB_MAP": _(
        "Chinese web maps shift positions by some hundreds of metres. Say which, and the shift is undone."
    ),
    "HEAD_HEIGHT": _(
        "For a schedule that gives only cross-arm heights: from the lowest cross-arm to the top."
    ),
    "COLUMNS": _(
        "Only if a column is not found, or the wrong one is: the standard name, “=” and your header."
    ),
    "LONGEST_LEG": _(
        "Angle points further apart than this are not joined, since some may be missing between them."
    ),
}


class ImportTable(Algorithm):
    key = "importtable"
    title = _("Import stations, towers or a route")
    help = (
        _(
            "Makes a styled layer from an Excel, WPS or CSV sheet, or from a KML, KMZ, Ovital, GPX or DXF "
            "file. The columns that LineSite knows get their standard names and units, and your other "
            "columns are kept."
        ),
        _(
            "Headers may be Chinese or English, under title rows, and may state units. Positions may be "
            "decimal degrees; degrees, minutes and seconds; or Gauss-Krüger coordinates, with X as the "
            "northing. Without a CRS the datum is taken to be CGCS2000, and Y must carry its zone number."
        ),
        _(
            "Packed angles and positions from Chinese web maps look like any others, so they are converted "
            "only when you say so. Read the log: it names the columns taken, and every row that could not "
            "be read."
        ),
    )
    example = "INPUT=towers.xlsx KIND=1 OUTPUT=towers.gpkg"

    def declare(self) -> list[Any]:
        kinds = (_("Stations"), _("Towers"), _("Route, from angle points in order"))
        web_maps = (_("No: surveyed or GNSS positions"), _("GCJ-02 (Amap, Tencent)"), _("BD-09 (Baidu)"))
        file: Any = p.spreadsheet("INPUT", _("Spreadsheet or drawing"), help=_HELP["INPUT"])
        file.setFileFilter(f"{file.fileFilter()};;KML, KMZ, Ovital, GPX, DXF (*{' *'.join(DRAWINGS)})")
        longest = _("Longest leg of a route (m; empty: 8 times the usual)")
        return [
            file,
            p.choice("KIND", _("What it lists"), kinds, help=_HELP["KIND"]),
            p.crs("CRS", _("CRS of the coordinates (empty: CGCS2000)")),
            p.text("SHEET", _("Sheet, KML folder or CAD layer"), _HELP["SHEET"]),
            p.flag("PACKED_DMS", _("Angles are packed as ddd.mmss"), help=_HELP["PACKED_DMS"]),
            p.choice("WEB_MAP", _("Positions come from a web map"), web_maps, help=_HELP["WEB_MAP"]),
            p.number(
                "HEAD_HEIGHT",
                _("Tower head, to add to cross-arm heights (m)"),
                None,
                0,
                100,
                help=_HELP["HEAD_HEIGHT"],
            ),
            *p.advanced(
                p.text("COLUMNS", _("Columns to use, as in “name=Site; lon=East”"), _HELP["COLUMNS"]),
                p.number("LONGEST_LEG", longest, None, 1, 1e7, help=_HELP["LONGEST_LEG"]),
            ),
            p.sink("OUTPUT", imported_outputs.IMPORTED),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.inputs.import_points import import_stations, import_towers
        from ...engine.radio.inputs.import_route import import_route

        kind = job.choice("KIND")
        columns = (STATION_COLUMNS, TOWER_SCHEDULE_COLUMNS, ANGLE_POINT_COLUMNS)[kind]
        shapes = (("Point", "Polygon"), ("Point",), ("LineString",))[kind]
        options = {"packed": job.flag("PACKED_DMS"), "web_map": _WEB_MAPS[job.choice("WEB_MAP")]}
        frame = job.located_file("INPUT", columns, shapes, **options)
        if kind == 2 and not len(frame) and job.path("INPUT").suffix.lower() in (*KML, ".gpx"):
            job.log.warn(
                _("The file has no lines, so its points are joined in their order, folder by folder.")
            )
            frame = job.located_file("INPUT", columns, ("Point",), **options)
        if not len(frame):
            raise InputError(_("{file} has nothing to import.", file=job.path("INPUT").name))
        if kind == 0:
            adjust = _as_outlines if "Polygon" in set(frame.geom_type) else None
            job.write("OUTPUT", import_stations(frame, job.log), adjust, imported_outputs.STATIONS)
        elif kind == 1:
            job.write(
                "OUTPUT",
                import_towers(frame, job.number("HEAD_HEIGHT"), job.log),
                output=imported_outputs.TOWERS,
            )
        else:
            route = import_route(frame, job.path("INPUT").stem, job.log, job.number("LONGEST_LEG"))
            job.write("OUTPUT", route, output=imported_outputs.ROUTE)


def _as_outlines(layer: QgsVectorLayer) -> None:
    """The stations' markers would not show antenna fields from a drawing."""
    layer.setRenderer(QgsFeatureRenderer.defaultRenderer(layer.geometryType()))
