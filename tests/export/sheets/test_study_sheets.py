"""The sheets of a planned route and of the ground for a station."""

from paper import Paper, coloured
from scenes import line, saved, station
from support import run

MAP = (34, 22, 270, 152)


def exported(folder, layers):
    result = run("exportmaps", LAYERS=layers, LANGUAGE=1, OUTPUT=folder / "maps.pdf")
    assert "No sheet shows" not in result.log
    return Paper(folder / "maps.pdf")


def test_a_planned_route_is_drawn_with_its_alternatives_and_corridor_and_not_as_its_sketch(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line(4000)], STATIONS=[station("radar", 200, name="Radar")])
    results = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT", "ALTERNATIVES", "COMPARISON")}
    run("routeplan", **inputs, **results, CORRIDOR=tmp_path / "corridor.tif")
    paper = exported(tmp_path, [*results.values(), tmp_path / "corridor.tif", inputs["ROUTE"]])
    assert len(paper.pages) == 1
    paper.says(1, "The planned route and its alternatives", "Comparison of planned routes", "Alternative 1")
    paper.says(1, "Sketch of the route", "Up to 2 % dearer")
    assert coloured(paper.picture(1, MAP)).mean() > 0.03


def test_siting_gets_a_sheet_of_its_ground_and_one_of_its_errors(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line(3000)], STATIONS=[station("sw_df", 1500, name="Finder")])
    results = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT", "MOVES", "ERROR_CONTOUR")}
    results["ERROR_MAP"] = tmp_path / "errors.tif"
    run("radiositing", **inputs, **results, TYPE="sw_df", TOWER_HEIGHT=45, SPAN=500, PIXEL=250)
    paper = exported(tmp_path, [*results.values(), inputs["ROUTE"]])
    paper.says(1, "Ground for a station", "Nearest passing places", "Finder →")
    paper.says(2, "Direction-finding error at a new station")
    assert coloured(paper.picture(2, MAP)).mean() > 0.1
