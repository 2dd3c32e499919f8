"""The comparison of routes, and the script of docs/batch.md as it is printed there."""

import os
import re
import subprocess

import pandas as pd
import pytest
import qgis_process
from headless import CHECKOUT
from scenes import appendix_b, layer, line, place, saved, station, tower_row
from support import AlgorithmError, run

STATIONS = [station("ndb", 400, name="=Beacon"), station("sw_df", 12_000, name="Finder")]


def findings_of(folder, name, route, **more):
    layer([route]).to_file(folder / f"{name}.gpkg")
    stations = folder / "stations.gpkg"
    if not stations.exists():
        saved(folder, STATIONS=STATIONS)
    inputs = {"ROUTE": folder / f"{name}.gpkg", "STATIONS": stations, "TOWER_HEIGHT": 60, "SPAN": 500} | more
    return run("radiocheck", **inputs, OUTPUT=folder / f"{name}-findings.gpkg")["OUTPUT"]


def test_clear_routes_come_first_and_the_shortest_leads(tmp_path):
    towers = tower_row(45, 450, left_m=10_000)
    layers = [
        findings_of(tmp_path, "near", line(5000)),
        findings_of(tmp_path, "long", line(9000, -300)),
        findings_of(tmp_path, "short", line(8000, -200)),
        findings_of(tmp_path, "north", line(left_m=10_000), **saved(tmp_path, TOWERS=towers)),
    ]
    result = run("radiocompare", LAYERS=layers)
    table = result.frame().set_index("alternative")
    assert list(table.index) == ["short", "long", "near", "north"]
    assert list(table["conflicts"]) == [0, 0, 1, 1]
    assert list(table["length_m"]) == pytest.approx([16_000, 18_000, 10_000, 40_000], abs=0.1)
    assert list(table["least_margin_m"][:3]) == pytest.approx([100, 200, -100], abs=0.1)
    assert table["worst_error_deg"]["north"] == pytest.approx(appendix_b(place(0, 12_000), towers)[0])
    assert (result["CLEAR_COUNT"], set(table["note"])) == (2, {""})


def test_an_unfair_comparison_is_noted(tmp_path):
    layers = [findings_of(tmp_path, "a", line()), findings_of(tmp_path, "b", line(), E01=40)]
    assert "same stations and settings as a.gpkg" in run("radiocompare", LAYERS=layers).frame()["note"][1]


def test_other_layers_are_refused(tmp_path):
    with pytest.raises(AlgorithmError, match=r"route\.gpkg is not the findings"):
        run("radiocompare", LAYERS=[saved(tmp_path, ROUTE=[line()])["ROUTE"]])


@pytest.mark.parametrize(
    ("left_m", "has_damaged_route", "status"), [(-200, False, 0), (0, False, 1), (-200, True, 2)]
)
def test_the_documented_script(tmp_path, left_m, has_damaged_route, status):
    page = (CHECKOUT / "docs/batch.md").read_text(encoding="utf-8")
    (tmp_path / "compare.sh").write_text(re.search(r"```sh\n(#!/bin/sh.*?)```", page, re.DOTALL)[1])
    routes = tmp_path / "my routes"
    (routes / "towers").mkdir(parents=True)
    saved(tmp_path, STATIONS=STATIONS)
    layer([line(left_m=left_m)]).to_file(routes / "南 线.gpkg")
    layer(tower_row(60, 500, left_m=left_m)).to_file(routes / "towers/南 线.gpkg")
    if has_damaged_route:
        (routes / "damaged.gpkg").write_text("not a GeoPackage")
    finished = subprocess.run(
        ["sh", "compare.sh", "stations.gpkg", "my routes", "my out", "E01=50"],
        cwd=tmp_path,
        env=os.environ | {"QGIS_PROCESS": qgis_process.command()},
    )
    assert finished.returncode == status, (tmp_path / "my out/log.txt").read_text()
    table = pd.read_excel(tmp_path / "my out/comparison.xlsx")
    assert table[["alternative", "conflicts", "least_margin_station"]].values.tolist() == [
        ["南 线", int(status == 1), "=Beacon"]
    ]
