"""The radio sheets, read back from the PDF and the project."""

import re
import shutil
import zipfile
from itertools import combinations

import numpy as np
import pytest
from paper import Paper, coloured, squeezed
from qgis.core import QgsLayoutExporter, QgsProject, QgsVectorLayer
from scenes import line, saved, station, tower_row
from support import run

MAP, LEGEND, LOCATOR, PANEL = (34, 22, 270, 242), (33, 260, 271, 289), (291, 13, 407, 58), (276, 64, 415, 246)
WIDE_MAP, BELOW = (34, 22, 410, 152), (30, 168, 415, 259)
RESULTS = ("OUTPUT", "CONNECTORS", "CONFLICTS", "TOWER_ERRORS", "ZONES")


def checked(folder, stations, **towers):
    """The inputs and results of a radio check, by parameter."""
    inputs = saved(folder, ROUTE=[line(name="高压直流线")], STATIONS=stations, **towers)
    results = {name: folder / f"result-{name.lower()}.gpkg" for name in RESULTS}
    run("radiocheck", **inputs, **results)
    return inputs | results


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    stations = [
        station("sw_df", 2000.01, name="Finder"),
        station("radar", -900, 9000, name="Radar", freq_mhz=150),
        station("ndb", 1500, -9000, name="Beacon"),
    ]
    return checked(tmp_path_factory.mktemp("check"), stations, TOWERS=tower_row(45, 450))


@pytest.fixture(scope="module")
def package(layers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    (folder / "png").mkdir()
    (folder / "png/sheet-009.png").touch()
    fields = {"TITLE": "Title T", "PROJECT_NAME": "Project P", "ORGANISATION": "Institute I"}
    fields |= {"DRAWING_NUMBER": "S-01", "DATE": "2025-03-04"}
    outputs = {"OUTPUT": folder / "maps.pdf", "PROJECT": folder / "maps.qgz", "PAGES": folder / "png"}
    assert (
        run("exportmaps", LAYERS=[*layers.values()], LANGUAGE=1, DPI=50, **fields, **outputs)["SHEET_COUNT"]
        == 3
    )
    return folder


@pytest.fixture(scope="module")
def paper(package):
    return Paper(package / "maps.pdf")


def test_there_is_an_overview_and_a_sheet_for_each_station_that_does_not_pass(paper, package):
    assert (len(paper.pages), paper.size_mm) == (3, (420, 297))
    assert all(
        name in paper.text_in(1, box) for name in ("Finder", "Radar", "Beacon") for box in (WIDE_MAP, BELOW)
    )
    paper.says(paper.page_of("Finder"), "2.247", "of 43 counted", "R = 2000 m")
    paper.says(paper.page_of("Radar"), "900.0", "-700.0", "m < 1600 m", "R = 1600 m")
    assert sorted(file.name for file in (package / "png").iterdir()) == [
        f"sheet-00{n}.png" for n in (1, 2, 3)
    ]


@pytest.mark.parametrize("page", [1, 2, 3])
def test_each_sheet_is_complete(paper, page):
    paper.says(page, "Title T", "Project P", "Institute I", "S-01", "2025-03-04", f"Sheet {page} of 3")
    paper.says(page, "DL/T 5536", "Designed", "Checked", "Approved", "EPSG:4547")
    assert paper.text_in(page, (297, 264, 321, 285)) == ""
    left, _top, right, bottom = frame = WIDE_MAP if page == 1 else MAP
    assert coloured(paper.picture(page, frame)).mean() > 0.005
    assert re.fullmatch(r"(\d{6}){2,}", paper.text_in(page, (left - 9, bottom + 1, right + 5, bottom + 6)))
    assert (paper.picture(page, (right - 15, 24, right - 2, 42)) < 50).mean() > 0.015, "no north arrow"


def test_only_a_sheet_that_shows_part_of_the_route_has_a_locator(paper):
    assert ["Location" in text for text in paper.pages.values()] == [False, True, True]
    assert coloured(paper.picture(2, LOCATOR)).any()


def test_a_ruler_on_the_paper_agrees_with_the_scale_and_the_bar(paper):
    page = paper.page_of("Radar")
    scale = int(paper.text_in(page, (391, 278, 415, 285)).removeprefix("1:"))
    zone_mm = coloured(paper.picture(page, MAP)).any(axis=0).sum() / 4
    assert zone_mm * scale / 1000 == pytest.approx(2 * 1600, rel=0.01)
    bar_mm = (paper.picture(page, (26, 254.5, 110, 258)).max(axis=-1) < 200).any(axis=0).sum() / 4
    *_ticks, length, unit = (text for text, _at in paper.words(page, (26, 248, 110, 256)))
    assert bar_mm * scale / 1000 == pytest.approx(float(length) * {"m": 1, "km": 1000}[unit], rel=0.02)


def test_the_legend_has_only_what_is_drawn(paper):
    finder, radar = (paper.text_in(paper.page_of(name), LEGEND) for name in ("Finder", "Radar"))
    assert ("Tower:1to5%" in finder, "Routeinconflict" in finder) == (True, True)
    assert ("Tower:1to5%" in radar, "Routeinconflict" in radar) == (False, True)
    assert "Pass" not in radar


def test_no_words_collide(paper):
    for page in paper.pages:
        level = [(text, at) for text, at in paper.words(page) if at[3] - at[1] < 5]
        for (first, a), (second, b) in combinations(level, 2):
            overlap = np.minimum(a[2:], b[2:]) - np.maximum(a[:2], b[:2])
            assert (overlap < (0.5, 1.5)).any(), (page, first, second)


def test_the_pdf_is_vector_with_embedded_fonts(paper):
    fonts = paper.tool("pdffonts", paper.file).decode().splitlines()[2:]
    assert {(font.split()[0].split("-")[0], font.split()[-5]) for font in fonts} == {("NotoSansCJKsc", "yes")}
    assert paper.tool("pdfimages", "-list", paper.file).decode().splitlines()[2:] == []


def test_the_package_opens_and_prints_after_it_is_moved(package, paper, tmp_path):
    moved = shutil.copytree(package, tmp_path / "寄出 copy")
    with zipfile.ZipFile(moved / "maps.qgz") as archive:
        xml = archive.read("maps.qgs").decode()
    assert str(package.parent) not in xml
    project = QgsProject()
    assert project.read(str(moved / "maps.qgz"))
    assert all(layer.isValid() and str(moved) in layer.source() for layer in project.mapLayers().values())
    layouts = project.layoutManager().printLayouts()
    assert [layout.name()[:3] for layout in layouts] == ["001", "002", "003"]
    QgsLayoutExporter(layouts[2]).exportToPdf(
        str(tmp_path / "again.pdf"), QgsLayoutExporter.PdfExportSettings()
    )
    for box in (MAP, LEGEND, LOCATOR, PANEL):
        before, after = paper.picture(3, box), Paper(tmp_path / "again.pdf").picture(1, box)
        assert coloured(after).sum() == pytest.approx(coloured(before).sum(), rel=0.1)
    project.clear()


def test_findings_alone_give_zones_and_an_english_run_gives_chinese_sheets(layers, tmp_path):
    run("exportmaps", LAYERS=[layers["OUTPUT"]], OUTPUT=tmp_path / "maps.pdf", PAPER=1)
    paper = Paper(tmp_path / "maps.pdf")
    assert paper.size_mm == (297, 210)
    page = paper.page_of("Radar")
    paper.says(page, "R = 1600 m", "高压直流线", "不满足", "设计", "校核", "批准", "图例", f"第 {page} 张")
    assert coloured(paper.picture(page, (34, 22, 147, 155))).mean() > 0.2
    english = {
        word
        for page in paper.pages
        for word, _at in paper.words(page)
        if re.fullmatch("[A-Z]?[a-z]{4,}", word)
    }
    assert english <= {"Finder", "Radar", "Beacon"}


def test_users_text_prints_as_it_was_written(tmp_path):
    names = ["=1+1", "<b>", "[% 1+1 %]", "$CURRENT_DATE", 'it\'s "x" \\n %', "长名称" * 25]
    stations = [station("ndb", 200, 5000 * n - 15_000, name=name) for n, name in enumerate(names)]
    layers = checked(tmp_path, stations)
    outputs = {"OUTPUT": tmp_path / "maps.pdf", "PROJECT": tmp_path / "maps.qgz"}
    run("exportmaps", LAYERS=[*layers.values()], TITLE="[% 2+2 %]", ORGANISATION="<i>A&B", **outputs)
    paper = Paper(tmp_path / "maps.pdf")
    paper.says(1, *names, "[% 2+2 %]", "<i>A&B")
    assert len(paper.pages) == 1 + len(names)
    for name in names:
        page = paper.page_of(name)
        assert squeezed(name) in paper.text_in(page, (25, 5, 275, 22))
        assert squeezed(name)[:10] in paper.text_in(page, MAP)
        assert len(paper.words(page)) == len(paper.words(page, (25, 5, 415, 292)))


def test_a_long_table_continues_and_a_station_without_a_position_is_listed(tmp_path):
    stations = [station("ndb", 1500, 300 * n - 18_000, name=f"Beacon{n:03}") for n in range(120)]
    layers = checked(tmp_path, [*stations, {"name": "Nowhere", "type": "ndb", "geometry": None}])
    run("exportmaps", LAYERS=[layers["OUTPUT"]], OUTPUT=tmp_path / "maps.pdf", LANGUAGE=1)
    paper = Paper(tmp_path / "maps.pdf")
    last = len(paper.pages)
    assert last > 1
    paper.says(last, f"Sheet {last} of {last}", "(continued)", "Margin", "Not on the map", "Nowhere")
    tables = paper.text_in(1, BELOW) + "".join(paper.pages[page] for page in range(2, last + 1))
    assert sorted(re.findall(r"Beacon\d{3}", tables)) == [row["name"] for row in stations]


def test_stations_of_one_name_get_a_sheet_each(tmp_path):
    layers = checked(tmp_path, [station("ndb", 100.2, -5000), station("ndb", 300.2, 5000)])
    run("exportmaps", LAYERS=[layers["OUTPUT"], layers["ROUTE"]], OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    assert {re.search(r"(\d00)m<", paper.pages[page])[1] for page in (2, 3)} == {"100", "300"}


def test_a_filtered_layer_of_findings_says_so_on_the_sheet(layers, tmp_path):
    passes = QgsVectorLayer(str(layers["OUTPUT"]), "passes")
    passes.setSubsetString("verdict = 'pass'")
    run("exportmaps", LAYERS=[passes], OUTPUT=tmp_path / "maps.pdf", LANGUAGE=1)
    Paper(tmp_path / "maps.pdf").says(1, "Sheet 1 of 1", "rows were changed or left out")


def test_a_detour_is_drawn_and_listed_with_its_station(tmp_path):
    layers = checked(tmp_path, [station("ndb", 200, name="Beacon")])
    given = {name: layers[name] for name in ("ROUTE", "STATIONS")}
    run("radioreroute", **given, CHANGES=tmp_path / "changes.gpkg", FINDINGS=tmp_path / "after.gpkg")
    results = [tmp_path / "after.gpkg", tmp_path / "changes.gpkg", *layers.values()]
    run("exportmaps", LAYERS=results, OUTPUT=tmp_path / "maps.pdf", PROJECT=tmp_path / "maps.qgz", LANGUAGE=1)
    project = QgsProject()
    project.read(str(tmp_path / "maps.qgz"))
    switched_on = {node.name(): node.isVisible() for node in project.layerTreeRoot().findLayers()}
    assert (switched_on["Radio check"], switched_on["Radio check of the revised route"]) == (True, False)
    project.clear()
    paper = Paper(tmp_path / "maps.pdf")
    assert len(paper.pages) == 3
    assert all("Proposeddetour" in paper.text_in(2, box) for box in (LEGEND, PANEL))
    assert (np.abs(paper.picture(2, MAP) - (0, 158, 115)).max(axis=-1) < 30).sum() > 500
    assert int(paper.text_in(2, (391, 278, 415, 285)).removeprefix("1:")) <= 20_000
    paper.says(3, "revised route", "Pass: 1")


def test_a_pass_does_not_cover_a_failure_at_the_same_place(tmp_path):
    layers = checked(tmp_path, [station("radar", 900, name="Radar"), station("ndb", 900, name="Beacon")])
    run("exportmaps", LAYERS=[layers["OUTPUT"]], OUTPUT=tmp_path / "maps.pdf")
    overview = Paper(tmp_path / "maps.pdf").picture(1, MAP)
    blue, red = ((np.abs(overview - rgb).max(axis=-1) < 30).sum() for rgb in ((0, 114, 178), (213, 94, 0)))
    assert blue < red / 4
