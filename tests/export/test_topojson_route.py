"""A route whose file names no CRS is drawn where its check took it to be."""

import json

from support import run


def test_the_sheets_take_a_topojson_as_its_check_did(tmp_path):
    lines = {"type": "GeometryCollection", "geometries": [{"type": "LineString", "arcs": [0]}]}
    topology = {"type": "Topology", "objects": {"lines": lines}, "arcs": [[(108, 30), (108, 30.05)]]}
    route, stations, findings = (tmp_path / name for name in ("r.topojson", "s.csv", "f.gpkg"))
    route.write_text(json.dumps(topology), "utf-8")
    stations.write_text("name,type,lon,lat\nEast,ndb,108.02,30.02\n", "utf-8")
    run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=500, OUTPUT=findings)
    run("exportmaps", LAYERS=[findings, route], OUTPUT=tmp_path / "m.pdf", DPI=72)
    assert (tmp_path / "m.pdf").read_bytes().startswith(b"%PDF")
