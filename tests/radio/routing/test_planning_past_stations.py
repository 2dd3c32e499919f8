"""A planned route passes a fresh check, and `linesite:routeplan` writes all that it names."""

import numpy as np
import pytest
from reroute_scenes import ASSUMED, is_planned, through
from scenes import appendix_b, layer, line, place, saved, station, tower_row
from support import AlgorithmError, RecordingLog, run

from linesite.engine.radio.routing.plan import plan_route
from linesite.examples import routing as example


@pytest.mark.parametrize("seed", range(5))
def test_random_scenes_that_have_a_solution(seed):
    assert is_planned(seed)


def test_the_towers_of_other_lines_count_and_its_own_old_ones_do_not():
    towers = tower_row(25, 400, 5000, left_m=11_000, line="AC") + tower_row(45, 450, line="L")
    found = plan_route(
        layer([line(45_000)]),
        layer([station("sw_df", 4000)]),
        layer(towers),
        settings=ASSUMED,
        log=RecordingLog(),
    )
    assert found.route.planned[0] == "pass"
    assert found.towers.groupby("line").source.unique().map(list).to_dict() == {
        "AC": ["listed"],
        "L": ["assumed"],
    }
    assert 0.8 < appendix_b(place(0, 4000), found.towers.to_dict("records"))[0] <= 1


def test_a_place_that_cannot_pass_is_kept_and_the_route_fails(tmp_path):
    sketch = line(geometry=through((-20_000, 0), (0, 0), (20_000, 0)))
    inputs = saved(tmp_path, ROUTE=[sketch], STATIONS=[station("sw_df", 2500, name="Finder")])
    result = run("routeplan", **inputs)
    route = result.frame()
    assert (route.planned[0], result["FAIL_COUNT"]) == ("fail", 1)
    assert np.isclose(np.array(route.geometry[0].coords), place(0, 0), rtol=0, atol=1e-9).all(axis=1).any()
    assert "No route was found that satisfies: Finder" in result.log
    with pytest.raises(AlgorithmError, match="STRICT"):
        run("routeplan", **inputs, STRICT=True)


def test_a_raster_with_no_crs_is_refused_by_name(tmp_path):
    (tmp_path / "bare.asc").write_text("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 1\n")
    with pytest.raises(AlgorithmError, match=r"bare\.asc has no CRS"):
        run("routeplan", **saved(tmp_path, ROUTE=[line()]), COST=tmp_path / "bare.asc")


def test_the_example_is_ready_for_the_check(tmp_path):
    (step,) = example.prepare(tmp_path)
    result = run("routeplan", **step.parameters, STRICT=True)
    table = result.frame("COMPARISON")
    assert table.alternative.tolist() == [0, *result.frame("ALTERNATIVES").alternative]
    assert (table.least_margin_m >= 20).all()
    assert table.filter(like="land_").sum(axis=1).tolist() == pytest.approx(table.length_m.tolist(), rel=1e-4)
    again = run(
        "radiocheck",
        ROUTE=result["OUTPUT"],
        STATIONS=step.parameters["STATIONS"],
        TOWERS=result["ASSUMED_TOWERS"],
        STRICT=True,
    )
    assert again["PASS_COUNT"] == result["PASS_COUNT"] > 0
    assert again["LENGTH"] == pytest.approx(table.length_m[0], abs=0.01)
