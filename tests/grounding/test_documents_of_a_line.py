"""The report and the sheet of a whole line's tower records."""

import pytest
from paper import Paper
from scenes import layer
from shapely.geometry import Point
from support import run
from written import Written


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Thirty towers. N7 fails on one leg, and N30 has no record."""
    folder = tmp_path_factory.mktemp("line")
    towers = [{"name": f"N{n}", "geometry": Point(500_000 + 400 * n, 3_400_000)} for n in range(1, 31)]
    layer(towers, "EPSG:4547").to_file(folder / "towers.gpkg")
    rows = [f"N{n},钳表法,10,5,{12 if n == 7 else 6},5" for n in range(1, 30)]
    record = folder / "record.csv"
    record.write_text("\n".join(["塔号,方法,设计值,A腿(Ω),B腿(Ω),C腿(Ω)", *rows]), encoding="utf-8")
    outputs = {name: folder / f"{name}.gpkg" for name in ("OUTPUT", "SUMMARY")}
    run("groundimpedance", READINGS=record, TOWERS=folder / "towers.gpkg", **outputs)
    return list(outputs.values())


def test_the_report_tables_each_tower_and_only_the_readings_that_need_attention(results, tmp_path):
    written = Written(tmp_path, results)
    assert "29 sites are 6" in written.conclusion
    assert "exceeded at 1 of them" in written.conclusion
    assert "Supply the records of N30" in written.recommendations
    assert len(written.table("Ground impedance by site")) == 30
    assert [row["Tower leg"] for row in written.table("Items that need attention")] == ["A腿", "B腿", "C腿"]
    assert "All 87 readings" in written.text
    assert "large grounding system" not in written.text


def test_the_line_has_one_sheet(results, tmp_path):
    run("exportmaps", LAYERS=results, LANGUAGE=1, OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    assert len(paper.pages) == 1
    paper.says(1, "The other 28 results pass", "N30: There is no record")
