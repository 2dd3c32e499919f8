"""GPX and KML files, read back by GDAL."""

import pytest

from linesite.engine.waypoints import Waypoint, write_gpx, write_kml


@pytest.mark.parametrize(
    ("write", "file", "layer"), [(write_gpx, "a.gpx", "|layername=waypoints"), (write_kml, "a.kml", "")]
)
def test_names_and_positions_come_back(tmp_path, write, file, layer):
    from qgis.core import QgsVectorLayer

    write(
        tmp_path / file, [Waypoint("江畔站 <C> & P", 114.3456789, 30.5, "1 km"), Waypoint("a\x07b", -70, -33)]
    )
    features = list(QgsVectorLayer(f"{tmp_path / file}{layer}").getFeatures())
    assert [feature["name"] for feature in features] == ["江畔站 <C> & P", "a b"]
    point = features[0].geometry().asPoint()
    assert (point.x(), point.y()) == pytest.approx((114.3456789, 30.5), abs=1e-9)
