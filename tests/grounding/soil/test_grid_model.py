"""`linesite:groundmodel`, against published benchmarks and closed forms."""

import math
from itertools import product

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, Point, Polygon, box
from soils import by_images
from support import AlgorithmError, run

from linesite.engine.geodesy.rasters import open_raster
from linesite.engine.grounding.settings import VoltageLimits
from linesite.engine.grounding.soil.grid_model import model_grid
from linesite.engine.grounding.soil.layers import Soil
from linesite.engine.grounding.soil.leakage import Leakage
from linesite.engine.grounding.soil.network import Network, cut, meshed, runs_between_junctions
from linesite.engine.grounding.soil.potentials import Potentials
from linesite.engine.grounding.soil.settings import ModelSettings
from linesite.engine.grounding.soil.soil_table import read_soils
from linesite.engine.log import InputError

CRS, ORIGIN = "EPSG:4548", (500_000, 3_500_000)  # On the central meridian, so metres are true.
SQUARE = box(0, 0, 70, 70)
RIM = [(x, y, 7.5) for x, y in product(range(0, 71, 14), repeat=2) if {x, y} & {0, 70}]
UNEVEN = [LineString(ends) for k in (0, 14, 56, 70) for ends in ([(k, 0), (k, 70)], [(0, k), (70, k)])]
UNEVEN += [LineString([(0, 0), (70, 70)]), LineString([(0, 70), (70, 0)])]
MIXED = [(*xy, 7.5) for xy in product((0, 70), repeat=2)] + [(*xy, 2.5) for xy in product((14, 56), repeat=2)]
ANNEX_H = {1: ([SQUARE], []), 2: ([SQUARE], RIM), 3: ([SQUARE], RIM), 6: (UNEVEN, [*MIXED, (35, 35, 2.5)])}


def layer(shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=[translate(shape, *ORIGIN) for shape in shapes], crs=CRS)


def soils(rhos, thicknesses=()):
    return read_soils(pd.DataFrame({"rho_ohm_m": rhos, "thickness_m": [*thicknesses, None]}))


def model(shapes, soil, rods=(), limits=None, **settings):
    given = layer([Point(rod[:2]) for rod in rods], length_m=[rod[2] for rod in rods]) if rods else None
    usual = {
        "fault_current_a": 744.8,
        "depth_m": 0.5,
        "diameter_mm": 10.5,
        "rod_diameter_mm": 15.9,
        "mesh_m": 14,
    }
    return model_grid(layer(shapes), soil, ModelSettings(**usual | settings), limits, given)


def resistance_ohm(lines, soil, rods=(), depth_m=0.5):
    network = Network(
        cut(runs_between_junctions(lines), 300), depth_m, 0.005, np.reshape(rods, (-1, 3)), 0.01
    )
    return Leakage(network, soil).resistance_ohm


@pytest.mark.parametrize(("source", "at"), [(0, 0), (0.8, 0), (0.8, 0.8), (3.5, 1)])
@pytest.mark.parametrize("rhos", [(50, 2000), (900, 30)])
def test_a_point_in_two_layers(rhos, source, at):
    r_m = np.array([0.01, 0.7, 9, 300])
    table = Potentials(Soil(rhos, (4,)), [at], [(source, source)])
    assert table.at(r_m, 0, 0) == pytest.approx([by_images(rhos, 4, r, source, at) for r in r_m], rel=1e-3)


def test_a_wire_and_a_rod_against_dwights_formulas():
    wire = 100 / (2 * math.pi * 30) * (math.log(2 * 30 / 0.005) + math.log(30 / 0.5) - 2 + 2 * 0.5 / 30)
    assert resistance_ohm([LineString([(0, 0), (30, 0)])], Soil((100,))) == pytest.approx(wire, rel=0.01)
    rod = 100 / (2 * math.pi * 20) * (math.log(4 * 20 / 0.01) - 1)
    stub = [LineString([(0, 0), (0.15, 0)])]
    assert resistance_ohm(stub, Soil((100,)), [(0, 0, 20)], 0.02) == pytest.approx(rod, rel=0.015)


def test_the_worked_grid_over_rock():
    grid = Leakage(
        Network(cut(runs_between_junctions(meshed(SQUARE, 14))), 0.5, 0.00525), Soil((100, 1000), (50,))
    )
    assert grid.resistance_ohm == pytest.approx(1.229, abs=0.002)


def test_conductors_drawn_twice_or_in_bits_count_once():
    ring = [SQUARE.exterior]
    again = [
        LineString([(10, 0.004), (95 / 2, 0.01)]),
        LineString([(70.01, 0), (70.01, 70)]),
        SQUARE.exterior,
    ]
    bits = [
        LineString(np.linspace(a, b, 300)) for a, b in zip(SQUARE.exterior.coords, SQUARE.exterior.coords[1:])
    ]
    once = resistance_ohm([LineString(ring[0].coords)], Soil((100,)))
    for lines in (ring + again, bits):
        assert resistance_ohm([LineString(each.coords) for each in lines], Soil((100,))) == pytest.approx(
            once, rel=0.002
        )


@pytest.mark.parametrize("number", ANNEX_H)
def test_the_grids_of_ieee_80_annex_h(outside_data, number):
    row = pd.read_csv(outside_data / "ieee80-annex-h.csv", index_col="grid").loc[number]
    soil = soils([row.rho1_ohm_m, row.rho2_ohm_m], [row.h_m]) if row.h_m > 0 else soils([row.rho1_ohm_m])
    shapes, rods = ANNEX_H[number]
    grid = model(shapes, soil, rods)
    assert 0.99 * row.r_min_ohm <= grid.resistance_ohm <= 1.01 * row.r_max_ohm
    assert 0.98 * row.worst_touch_min_v <= grid.maps["touch"].highest_v <= 1.02 * row.worst_touch_max_v
    if number != 6:
        cell = grid.surface.lattice.cells_at(np.array([7, 7]) - 35)[0]
        assert 0.98 * row.t1_min_v <= grid.maps["touch"].values[tuple(cell)] <= 1.02 * row.t1_max_v


def test_the_rasters_agree_with_the_direct_sum_on_a_turned_and_notched_grid():
    outline = rotate(box(0, 0, 90, 60).difference(box(45, 30, 90, 60)), 27, (0, 0))
    grid = model([outline], soils([300, 40, 900], [1.2, 6]), [(0, 0, 9)], mesh_m=15)
    cells = np.random.default_rng(1).integers(0, min(grid.surface.lattice.shape), (200, 2))
    direct = grid.leakage.surface_ohm(grid.surface.xy_of(cells))
    assert grid.surface.potential_ohm[cells[:, 1], cells[:, 0]] == pytest.approx(direct, rel=0.005)
    touch, step = grid.maps.values()
    assert np.isfinite(touch.values).sum() * grid.surface.cell_m**2 == pytest.approx(outline.area, rel=0.002)
    assert step.values.max() == pytest.approx(744.8 * step.places[0].ohm, rel=0.05)


@pytest.mark.parametrize(
    ("limits", "settings", "verdict", "words"),
    [
        ((400, 200), {}, "pass", "one potential"),
        ((None, 200), {}, "caution", "no limit"),
        ((90, 200), {}, "fail", "Touch voltage: the calculated"),
        ((400, 20), {}, "fail", "Step voltage: the calculated"),
        ((400, 200), {"limit_ohm": 0.5}, "fail", "above the limit of 0.5 Ω"),
        ((400, 200), {"limit_ohm": 0.73}, "caution", "within 5 %"),
        ((170, 200), {}, "caution", "1 m outside"),
        ((170, 200), {"reach_m": 1}, "fail", "Touch voltage"),
    ],
)
def test_verdicts(limits, settings, verdict, words):
    """In 100 Ω·m this grid has 0.714 Ω, and by Annex H about 147 V of touch and 63 V of step voltage."""
    limits = VoltageLimits(touch_v=limits[0], step_v=limits[1])
    row = model([SQUARE], soils([100]), limits=limits, **settings).summary().iloc[0]
    assert row.verdict == verdict
    assert words in row.note


def test_meshes_that_are_left_open_have_touch_voltages_and_radials_have_none():
    comb = [LineString([(0, 0), (40, 0)]), *(LineString([(x, 0), (x, 30)]) for x in range(0, 41, 10))]
    grid = model([*comb, LineString([(0, 5), (10, 5)]), LineString([(40, 0), (55, -15)])], soils([100]))
    assert grid.area.area == pytest.approx(40 * 30, rel=0.02)


def test_an_outline_that_crosses_itself_is_its_two_loops():
    grid = model([Polygon([(0, 0), (20, 20), (20, 0), (0, 20)])], soils([100]))
    assert grid.area.area == pytest.approx(200, rel=0.02)


def test_parts_that_do_not_touch_cannot_plainly_pass():
    grid = model([box(0, 0, 9, 9), box(12, 0, 21, 9)], soils([10]), limits=VoltageLimits(999, 999))
    assert (grid.findings.verdict, "2 parts" in grid.summary().note[0]) == ("caution", True)


@pytest.mark.parametrize(
    ("shapes", "settings", "complaint"),
    [
        ([box(0, 0, 1000, 1000)], {"mesh_m": 1}, "too large to model"),
        (
            [LineString(ends) for k in range(900) for ends in ([(k, 0), (k, 900)], [(0, k), (900, k)])],
            {},
            "too large to model",
        ),
        ([SQUARE, translate(SQUARE, 600)], {}, "not one grid"),
        ([SQUARE], {"mesh_m": None}, "Set MESH"),
        ([SQUARE], {"depth_m": 0}, "DEPTH must be"),
        ([Point(0, 0)], {}, "no conductors"),
    ],
)
def test_refusals(shapes, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        model(shapes, soils([100]), **settings)


def test_a_soundings_layers_feed_the_model_and_its_maps_lie_on_the_grid(csv, tmp_path):
    readings = csv("a,ρ", "2,295.4", "5,253.6", "10,158.5", "20,80.3", "40,62.8")
    soil = run("soilresistivity", READINGS=readings, MODEL=tmp_path / "soil.gpkg")["MODEL"]
    layer([box(0, 0, 30, 20)], name=["=站"]).to_crs(4490).to_file(tmp_path / "grid.gpkg")
    given = {"GRID": tmp_path / "grid.gpkg", "SOIL": soil, "MESH": 10, "FAULT_CURRENT": 1000}
    outputs = dict.fromkeys(("POINTS", "EXCEEDANCE", "CONDUCTORS"), "TEMPORARY_OUTPUT")
    files = {"TOUCH": tmp_path / "t.tif", "STEP": tmp_path / "s.tif", "PLOT": tmp_path / "p.png"}
    result = run("groundmodel", **given, TOUCH_LIMIT=500, STEP_LIMIT=2000, **outputs, **files)
    assert result.frame().soil[0] == "300 Ω·m (6 m) / 60 Ω·m"
    conductors, worst = result.frame("CONDUCTORS"), result.frame("POINTS").to_crs(CRS).iloc[0]
    assert conductors.length_m.sum() == pytest.approx(170, rel=1e-3)
    assert (conductors.length_m * conductors.leakage_a_m).sum() == pytest.approx(1000)
    assert (worst["name"], worst.verdict, worst.voltage_v) == (
        "T1",
        "fail",
        pytest.approx(result["MAX_TOUCH"], rel=0.01),
    )
    (area,) = result.frame("EXCEEDANCE").to_crs(CRS).geometry
    assert area.distance(worst.geometry) < 0.2
    with open_raster(files["TOUCH"]) as raster:
        values = raster.read().values
        assert raster.tags["LINESITE_LIMIT"] == "500"
        assert np.isfinite(raster.sample(np.add(ORIGIN, [(0.2, 0.2), (29.8, 19.8), (-0.2, 5)]))).tolist() == [
            1,
            1,
            0,
        ]
    assert (values > 500).sum() * 0.1**2 == pytest.approx(area.area, rel=0.05)
    assert "limit" in (tmp_path / "t.qml").read_text("utf-8")
    with pytest.raises(AlgorithmError, match="STRICT"):
        run("groundmodel", **given, TOUCH_LIMIT=500, STRICT=True)
