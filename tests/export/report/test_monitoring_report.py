"""What the monitoring report, and the report of a prediction, say of their results."""

import geopandas as gpd
import pytest
from shapely.geometry import box
from support import run
from written import Written


def test_floors_and_rated_load_are_spoken_of(tmp_path):
    (tmp_path / "r.csv").write_text(
        "测点,楼层,E(V/m),B(μT),运行电流(A)\nMill,ground,600,30,250\nMill,roof,4400,20,250", encoding="utf-8"
    )
    run("emfsurvey", READINGS=tmp_path / "r.csv", RATED_CURRENT=1000, OUTPUT=tmp_path / "s.gpkg")
    conclusion = Written(tmp_path, [tmp_path / "s.gpkg"]).conclusion
    assert "The limit is exceeded at Mill (roof)." in conclusion
    assert "the highest magnetic flux density is 120" in conclusion
    assert "would then be exceeded at Mill (ground) as well" in conclusion


@pytest.mark.parametrize(
    ("use", "said"),
    [
        (None, "is above 4 kV/m. Its land use is not known"),
        ("耕地", "of farmland or road is above 4 kV/m, and within its own limit"),
        ("住宅", "exceeds its limit of 4 kV/m"),
    ],
)
def test_an_area_is_over_a_limit_only_by_its_land_use(tmp_path, use, said):
    corners = gpd.points_from_xy([500_000, 500_020] * 2, [3_400_000] * 2 + [3_400_020] * 2)
    gpd.GeoDataFrame({"e_kv_m": [6, 6, 7, 7]}, geometry=corners, crs=4547).to_file(tmp_path / "p.gpkg")
    ground = gpd.GeoDataFrame(
        {"landuse": [use]}, geometry=[box(499_900, 3_399_900, 500_100, 3_400_100)], crs=4547
    )
    ground.to_file(tmp_path / "use.gpkg")
    results = {"OUTPUT": tmp_path / "e.tif", "EXCEEDANCE": tmp_path / "areas.gpkg"}
    run("emfheatmap", POINTS=tmp_path / "p.gpkg", LAND_USE=use and tmp_path / "use.gpkg", **results)
    conclusion = Written(tmp_path, list(results.values())).conclusion
    assert said in conclusion
    assert ("exceeds" in conclusion) == (use == "住宅")


def test_a_prediction_states_its_phase_order_its_houses_and_its_noise(example, tmp_path):
    written = Written(tmp_path, sorted(example("conductors").glob("*.gpkg")), WORKBOOK=None)
    houses = gpd.read_file(example("conductors") / "predicted_setbacks.gpkg")["distance_m"]
    best = gpd.read_file(example("conductors") / "phase_orders.gpkg")["phase_order"][0]
    assert f"phase orders, {best} is the best" in written.conclusion
    assert "Houses of 1, 2, 3 storeys" in written.conclusion
    printed = [float(list(row.values())[2]) for row in written.table("Least distances")]
    assert printed == pytest.approx(houses.tolist(), abs=0.05)
    assert "with no limit to judge it by" in written.conclusion


def test_noise_with_no_limit_is_no_gap(example, tmp_path):
    written = Written(tmp_path, [example("conductors") / "dc-800kv_e01.gpkg"], WORKBOOK=None)
    assert "makes no finding of compliance" in written.conclusion
