"""New Zealand's transmission lines and navigation aids, both as they are published."""

import pytest
from support import run


def test_four_stations_fail_and_few_rows_are_left_open(outside_data):
    files = {"ROUTE": outside_data / "transpower-lines.topojson", "STATIONS": outside_data / "navaids-nz.csv"}
    findings = run("radiocheck", **files, VOLTAGE=500).frame()
    nearest = findings[findings.verdict == "fail"].groupby("station").distance_m.min()
    assert nearest.to_dict() == pytest.approx(
        {"Woodbourne": 489.90, "Newlands": 221.95, "Palmerston North": 135.40, "Westport": 24.53}, abs=0.05
    )
    assert findings.distance_m[findings.verdict == "unchecked"].max() <= 5000
