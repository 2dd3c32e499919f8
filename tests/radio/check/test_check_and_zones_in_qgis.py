"""`radiocheck` and `radiozones`, run by id in QGIS."""

import geopandas as gpd
import numpy as np
import pytest
import qgis_process
from scenes import line, metres_between, place, saved, station, tower_row
from support import AlgorithmError, run

SCENE = {
    "ROUTE": [line()],
    "STATIONS": [station("sw_df", 2000.5), station("vor", -420, 9000), station("dme", 800, -7000)],
    "TOWERS": tower_row(45, 450),
}


@pytest.mark.parametrize(
    "crs", [4490, 4326, 3857, 4547, 4527, {"ROUTE": 4526, "STATIONS": 3857, "TOWERS": 32650}]
)
def test_results_do_not_depend_on_the_crs(tmp_path, crs):
    result = run("radiocheck", **saved(tmp_path, crs, **SCENE), CONNECTORS="memory:")
    findings = result.frame().set_index("type").loc[["sw_df", "vor", "dme"]]
    assert findings.distance_m.tolist() == pytest.approx([2000.5, 420, 800], abs=0.05)
    assert findings.chainage_m.tolist() == pytest.approx([20_000, 29_000, 13_000], abs=0.05)
    assert findings.df_towers["sw_df"] == 43
    assert findings.station_fid.tolist() == [1, 2, 3]
    assert (result["FAIL_COUNT"], result["PASS_COUNT"], result["UNCHECKED_COUNT"]) == (2, 1, 0)
    expected = crs["ROUTE"] if isinstance(crs, dict) else crs
    assert result.layer().crs().authid() == result.layer("CONNECTORS").crs().authid() == f"EPSG:{expected}"


def test_outside_data_as_published(outside_data, tmp_path):
    inputs = {"ROUTE": outside_data / "hvdc-asia.geojson", "STATIONS": outside_data / "navaids-cn-in.geojson"}
    finished = qgis_process.run("radiocheck", inputs | {"OUTPUT": tmp_path / "out.gpkg"})
    assert finished.returncode == 0, finished.stderr
    assert "taken as geodesics" in finished.stdout + finished.stderr
    aligarh = gpd.read_file(tmp_path / "out.gpkg", layer="out").set_index("station").loc["Aligarh_VOR-DME_IN"]
    assert (aligarh.line, aligarh.verdict) == ("Ballia - Bhiwadi HVDC Line", "pass")
    assert aligarh.distance_m == pytest.approx(3235.26, abs=0.01)


def test_strict_fails_the_run_after_writing(tmp_path):
    parameters = saved(tmp_path, **SCENE) | {"OUTPUT": tmp_path / "out.gpkg", "STRICT": "true"}
    finished = qgis_process.run("radiocheck", parameters)
    assert finished.returncode != 0
    assert "2 rows fail" in finished.stderr
    assert "Traceback" not in finished.stdout + finished.stderr
    assert len(gpd.read_file(tmp_path / "out.gpkg", layer="out")) == 3


def test_an_empty_result_is_still_a_layer(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("ndb", 9000)])
    outputs = dict.fromkeys(["CONNECTORS", "CONFLICTS", "TOWER_ERRORS", "ZONES"], "TEMPORARY_OUTPUT")
    result = run("radiocheck", **inputs, **outputs, STRICT=True)
    assert [result.layer(name).featureCount() for name in ("OUTPUT", *outputs)] == [0] * 5


def test_columns_can_be_named(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("misleading", 300, use="ndb")])
    result = run("radiocheck", **inputs, STATIONS_COLUMNS="type=use")
    assert result.frame().verdict.tolist() == ["fail"]
    assert "type ← use" in result.log
    with pytest.raises(AlgorithmError, match="STATIONS_COLUMNS"):
        run("radiocheck", **inputs, STATIONS_COLUMNS="type=absent")


def test_a_cross_section_gives_e01(tmp_path):
    section = tmp_path / "section.csv"
    section.write_text(
        "phase,x_m,height_m,voltage_kv,bundle_n,diameter_mm,spacing_mm\n+,11,18,800,6,33.6,450\n-,-11,18,800,6,33.6,450\n"
    )
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("sw_receiver", 900)]) | {
        "CROSS_SECTION": section
    }
    expected_m = pytest.approx(1035.6 * 10 ** ((48.17 - 55) / 20), rel=0.001)
    found = run("radiocheck", **inputs).frame().iloc[0]
    assert (found.calc_m, found.verdict) == (expected_m, "pass_by_calc")
    assert "48.17" in found.note
    assert run("radiozones", **inputs, BASIS=1).frame().radius_m[0] == expected_m

    section.write_text(section.read_text().replace("800", "500"))
    assert run("radiocheck", **inputs).frame().verdict[0] == "unchecked"


def test_zones_and_buffers(tmp_path):
    stations = [
        station("sw_df", 3000),
        station("radar", 0, antenna_radius_m=50),
        station("基站", 0),
        station("?", 0),
    ]
    inputs = saved(tmp_path, 4547, ROUTE=[line()], STATIONS=stations)
    result = run("radiozones", **inputs, VOLTAGE=500, TOWER_HEIGHT=45, SPAN=450, BUFFERS="memory:")
    zones = result.frame().to_crs(4490)
    assert zones.basis.tolist() == ["table", "passive", "appendix_b", "table", "exempt", "unchecked"]
    assert zones.radius_m.tolist() == pytest.approx([1600, 4860, 10_100, 1200, 0, 2000], rel=0.01)
    ring = np.array(zones.geometry[3].geoms[0].exterior.coords)
    assert metres_between(place(0), ring) == pytest.approx(1250, abs=0.05)
    buffers = result.frame("BUFFERS")
    assert buffers.radius_m.tolist() == zones.radius_m[[2, 1, 0, 3]].tolist()
    assert buffers.area[3] == pytest.approx(2 * 1200 * 40_000 + np.pi * 1200**2, rel=1e-4)


def test_calculated_zones_fall_back_on_the_table(tmp_path):
    inputs = saved(tmp_path, STATIONS=[station("sw_receiver", 0, grade=2), station("ndb", 0)])
    zones = run("radiozones", **inputs, VOLTAGE=800, BASIS=1).frame()
    assert list(zip(zones.basis, zones.radius_m.round(1))) == [("calculated", 710.9), ("table", 500)]


def test_a_direction_finder_with_a_bad_cell_still_gets_its_rings(tmp_path):
    inputs = saved(tmp_path, STATIONS=[station("sw_df", 0, noise_db="quiet")])
    zones = run("radiozones", **inputs, TOWER_HEIGHT=45, SPAN=450).frame()
    assert zones.basis.tolist() == ["unchecked", "passive", "appendix_b"]


def test_an_absurd_zone_is_refused_with_the_cause(tmp_path):
    inputs = saved(tmp_path, STATIONS=[station("tv_relay", 0)])
    with pytest.raises(AlgorithmError, match="over 1,000 km"):
        run("radiozones", **inputs, BASIS=1, TV_DECAY=1)
