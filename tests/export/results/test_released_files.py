"""What users stored with the first release still opens, evaluates and exports."""

import geopandas as gpd
import openpyxl
import pytest
from paper import Paper
from qgis.core import QgsProject, QgsVectorLayer
from released import unpack
from support import run
from written import Written

from linesite.engine.export.results.first_columns import FIRST_COLUMNS

# By job: the layers of its package, and what its report and its sheets must say.
PACKAGES = {
    "radio": (
        "findings connectors conflicts tower-errors conflict-zones changes height-changes revised-route "
        "revised-towers findings-after route towers stations no-go",
        ["Receiver A", "710.9", "1.235"],
    ),
    "grounding": (
        "electrodes layout leads alternatives sounding sounding-electrodes gradient-lines impedance "
        "impedance-summary split split-summary continuity gradient gradient-summary step-touch dc-electrode "
        "soil soil-summary substation",
        ["Riverside", "0.93066", "315"],
    ),
    "emf": ("survey transects contours above-limit b-meter b-ranges spans heat.tif", ["N12-N13", "T4"]),
    "conductors": (
        "dc-800kv_e01 dc-800kv_gradients dc-800kv_spectrum predicted_limits predicted_profile "
        "predicted_buildings",
        ["Example house 5"],
    ),
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("released"))


def layers_of(stored, job):
    return [stored / job / (name if "." in name else f"{name}.gpkg") for name in PACKAGES[job][0].split()]


@pytest.mark.parametrize("job", PACKAGES)
def test_stored_results_make_a_report_with_every_row(stored, job, tmp_path):
    layers = layers_of(stored, job)
    report = Written(tmp_path, layers, LANGUAGE=0)
    assert [text for text in PACKAGES[job][1] if text not in report.text] == []
    assert "no record" not in report.log
    assert "changed" not in report.log
    tables = [gpd.read_file(file, layer=file.stem) for file in layers if file.suffix == ".gpkg"]
    results = [t for t in tables if any(set(names.split()) <= set(t) for names in FIRST_COLUMNS.values())]
    sheets = openpyxl.load_workbook(report.book_path).worksheets[1:-1]
    assert sorted(sheet.max_row - 2 for sheet in sheets) == sorted(map(len, results))


@pytest.mark.parametrize("job", ["radio", "grounding", "emf"])
def test_stored_results_make_sheets(stored, job, tmp_path):
    run("exportmaps", LAYERS=layers_of(stored, job), OUTPUT=tmp_path / "maps.pdf")
    text = "".join(Paper(tmp_path / "maps.pdf").pages.values())
    assert [said for said in PACKAGES[job][1] if said.replace(" ", "") not in text] == []


def test_a_stored_result_keeps_its_style_and_a_project_its_layers_and_layouts(stored):
    findings = QgsVectorLayer(str(stored / "radio/findings.gpkg"))
    assert len(findings.renderer().legendSymbolItems()) >= 4
    project = QgsProject()
    assert project.read(str(stored / "radio/maps.qgz"))
    assert len(project.layoutManager().printLayouts()) == 7
    assert {layer.isValid() for layer in project.mapLayers().values()} == {True}
    project.clear()


def test_a_note_stored_in_chinese_prints_in_english_though_it_was_reworded_since(stored, tmp_path):
    report = Written(tmp_path, [stored / "radio/findings.gpkg"])
    assert "The masking angle was not judged: the station gives no limit for it." in report.text


def filled_in(file, cells):
    """Write a value on each row of a field sheet, under the header that has the given English."""
    book = openpyxl.load_workbook(file)
    rows = list(book.worksheets[0].iter_rows())
    header = next(n for n, row in enumerate(rows) if sum(cell.value is not None for cell in row) > 5)
    for english, value in cells.items():
        column = next(n for n, cell in enumerate(rows[header]) if english in cell.value)
        for row in (row for row in rows[header + 1 :] if row[0].value):
            row[column].value = value
    book.save(filled := file.with_name("filled-in.xlsx"))
    return filled


def test_a_stored_grounding_field_sheet_is_evaluated(stored):
    sheet = filled_in(stored / "grounding/field-sheet.xlsx", {"Measured impedance": 0.4})
    [row] = run("groundimpedance", READINGS=sheet, LIMIT=0.42).frame().to_dict("records")
    assert row["corrected_ohm"] == pytest.approx(0.4 / 0.93066, rel=1e-4)
    assert row["verdict"] == "fail"


def test_a_stored_survey_field_sheet_is_evaluated_with_its_stored_plan(stored):
    cells = {"E1 (kV/m)": 4.2, "B1 (µT)": 3, "Land use": "居民区", "Relative humidity": 50}
    sheet, plan = filled_in(stored / "emf/field-sheet.xlsx", cells), stored / "emf/plan.gpkg"
    points = run("emfsurvey", READINGS=sheet, PLAN=plan).frame()
    assert set(points["point"]) == set(gpd.read_file(plan, layer="plan")["point"])
    assert set(points["verdict"]) == {"fail"}
    assert points.geometry.notna().all()


def test_a_stored_survey_makes_a_heat_map_and_stored_findings_are_compared(stored, tmp_path):
    emf, radio = stored / "emf", stored / "radio"
    drawn = run("emfheatmap", POINTS=emf / "survey.gpkg", PIXEL_SIZE=4, OUTPUT=tmp_path / "heat.tif")
    assert 0 < drawn["CV_PERCENT"] < 50
    table = run("radiocompare", LAYERS=[radio / "findings.gpkg", radio / "findings-after.gpkg"]).frame()
    assert list(table["conflicts"]) == [0, 3]
