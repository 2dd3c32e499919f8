"""The measured split factor goes into eq. 1."""

import pytest
from ground_records import impedance, split
from support import AlgorithmError, run

HEADER, TRIANGLE = "site,z_ohm,k_percent,method,D,d_cg_m,d_pg_m", "triangle,100,500,500"


@pytest.fixture
def judge(csv):
    def judge(shunts, *lines, **settings):
        factors = split(csv("site,current_ma,angle_deg", *shunts)).summary
        readings = csv(HEADER, *(f"{line},{TRIANGLE}" for line in lines))
        sites = impedance(readings, {"limit_ohm": 0.5} | settings, split_factors=factors).summary
        return list(zip(sites.corrected_ohm.round(6), sites.verdict))

    return judge


def test_each_site_takes_its_own(judge):
    found = judge(["North 1,4000,180", "South,1000,180"], "South,0.36,", "north1,0.36,", "East,0.36,")
    assert found == [(0.4, "pass"), (0.6, "fail"), (0.36, "pass")]


@pytest.mark.parametrize(
    ("shunts", "line", "expected"),
    [
        ([",4000,180"], "A,0.24,", (0.4, "pass")),
        (["B,4000,180"], "A,0.24,", (0.4, "caution")),
        (["B,4000,180", "C,1000,180"], "A,0.24,", (0.24, "caution")),
        (["A,4000,180"], "A,0.36,100", (0.6, "fail")),
        (["A,1000,180"], "A,0.24,60", (0.4, "caution")),
        (["A,4000,180", "A,?,180"], "A,0.24,", (0.4, "unchecked")),
        (["A,4000,0"], "A,0.24,", (0.24, "unchecked")),
    ],
)
def test_a_factor_in_doubt_gives_no_pass(judge, shunts, line, expected):
    assert judge(shunts, line) == [expected]


def test_the_records_factor_does_not_clear_the_one_that_was_set(judge):
    assert judge(["A,1000,180"], "A,0.36,90", k_percent=60) == [(0.4, "caution")]


def test_one_run_feeds_the_next(csv, tmp_path):
    factors = tmp_path / "factors.gpkg"
    run("groundsplit", READINGS=csv("current_ma,angle_deg", "2500,180"), TEST_CURRENT=10, SUMMARY=factors)
    given = {"READINGS": csv(HEADER, f"A,0.45,,{TRIANGLE}"), "SPLIT_FACTORS": factors, "LIMIT": 0.5}
    assert run("groundimpedance", **given).frame().corrected_ohm[0] == pytest.approx(0.6)
    with pytest.raises(AlgorithmError, match="STRICT"):
        run("groundimpedance", STRICT=True, **given)
