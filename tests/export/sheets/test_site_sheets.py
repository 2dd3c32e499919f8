"""The grounding and EMF sheets, base maps, templates, refusals and the example project."""

import re
import shutil

import numpy as np
import pytest
import rasterio
from paper import Paper, coloured
from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsPrintLayout,
    QgsProcessingFeedback,
    QgsProject,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF
from scenes import layer
from shapely.geometry import box
from support import AlgorithmError, run

from linesite.examples import emf

MAP, LEGEND, PANEL = (34, 22, 270, 242), (33, 260, 271, 289), (276, 64, 415, 246)
EAST, NORTH = 500_000, 3_400_000  # On the central meridian, where the grid is true.


@pytest.fixture(scope="module")
def ground(tmp_path_factory):
    """Two yards of 160 m by 120 m, so D is 200 m, with C due east."""
    folder = tmp_path_factory.mktemp("ground")
    yards = [
        {"name": name, "geometry": box(EAST - 80, y - 60, EAST + 80, y + 60)}
        for name, y in (("South yard", NORTH), ("North yard", NORTH + 9000))
    ]
    layer(yards, "EPSG:4547").to_file(folder / "yards.gpkg")
    results = {name: folder / f"{name.lower()}.gpkg" for name in ("OUTPUT", "SUMMARY", "LEADS")}
    run("groundlayout", GRID=folder / "yards.gpkg", AZIMUTH=90, **results)
    return results


def exported(folder, layers, **parameters):
    finished = run(
        "exportmaps", LAYERS=list(layers), OUTPUT=folder / "maps.pdf", **{"LANGUAGE": 1} | parameters
    )
    return Paper(folder / "maps.pdf"), finished


@pytest.mark.parametrize("given", [("OUTPUT", "SUMMARY", "LEADS"), ("OUTPUT",)])
def test_each_site_has_its_dimensions_and_coordinates(ground, tmp_path, given):
    paper, _run = exported(tmp_path, [ground[name] for name in given])
    assert len(paper.pages) == 2
    for page, (name, north) in enumerate((("South yard", NORTH), ("North yard", NORTH + 9000)), 1):
        paper.says(page, name, "dCG = 1000 m", "dPG = 1000 m", "θ = 45°", "DL/T 475")
        paper.says(page, f"G {north}.0 {EAST}.0 114.0000000", f"C {north}.0 {EAST + 1000}.0")
        assert coloured(paper.picture(page, MAP)).sum() > 1000


def test_a_span_and_a_substation_each_have_a_heat_map_points_and_a_profile(tmp_path):
    for step in emf.prepare(tmp_path):
        if step.algorithm in ("emfplan", "emfplansubstation", "emfsurvey", "emfheatmap"):
            run(step.algorithm, **{name: value for name, value in step.parameters.items() if name != "PLOT"})
    names = (
        "survey.gpkg",
        "transects.gpkg",
        "heat.tif",
        "contours.gpkg",
        "fence-survey.gpkg",
        "fence-heat.tif",
    )
    paper, _run = exported(tmp_path, [tmp_path / name for name in names])
    assert len(paper.pages) == 2
    paper.says(1, "N12-N13", "DL/T 988", "Measured points: Fail", "T4-49", "Measured by", "Reviewed by")
    assert re.search(r"undereachlimit.*T4-\d\d5\.\d{3}10[\d.]+Pass.*T4-495\.\d{3}4[\d.]+Fail", paper.pages[1])
    assert paper.text_in(1, (183, 260, 271, 289)).count("Limit4") == 1
    bar = paper.picture(1, (190, 274, 264, 275)).reshape(-1, 3)
    assert len(np.unique(bar, axis=0)) > 100, "swatches, not a colour bar"
    paper.says(2, "Example substation", "F1A")
    assert "Fail" not in paper.pages[2]
    for page in (1, 2):
        assert coloured(paper.picture(page, MAP)).mean() > 0.03
        assert coloured(paper.picture(page, (278, 20, 412, 135))).sum() > 500, "no profile"


def test_base_maps_are_drawn_and_travel_with_the_project(ground, tmp_path):
    source, package = tmp_path / "source", tmp_path / "package"
    source.mkdir()
    green = np.zeros((3, 400, 400), "uint8") + np.array([0, 200, 0], "uint8")[:, None, None]
    transform = rasterio.Affine(500, 0, EAST - 100_000, 0, -500, NORTH + 100_000)
    with rasterio.open(
        source / "photo.tif", "w", "GTiff", 400, 400, 3, "EPSG:4547", transform, "uint8"
    ) as photo:
        photo.write(green)
    lakes = [{"geometry": box(x, NORTH - 300, x + 100, NORTH - 200)} for x in (EAST, EAST + 300_000)]
    layer(lakes, "EPSG:4547").to_file(source / "lakes.shp")
    basemaps = [source / "lakes.shp", source / "photo.tif"]
    paper, _run = exported(package, [ground["OUTPUT"]], BASEMAP=basemaps, PROJECT=package / "maps.qgz")
    assert np.median(paper.picture(1, MAP), axis=(0, 1)) == pytest.approx((0, 200, 0), abs=10)
    assert ["lakes" in paper.text_in(page, LEGEND) for page in (1, 2)] == [True, False]
    shutil.rmtree(source)
    project = QgsProject()
    project.read(str(package.rename(tmp_path / "moved") / "maps.qgz"))
    (lakes,), (photo,) = project.mapLayersByName("lakes"), project.mapLayersByName("photo")
    assert lakes.featureCount() == 1
    assert 0 < photo.width() < 400
    project.clear()


def test_a_users_template_keeps_its_page_and_is_filled(ground, tmp_path):
    project = QgsProject()
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    frame, label = QgsLayoutItemMap(layout), QgsLayoutItemLabel(layout)
    label.setText("Our house style, [% @linesite_heading %], [% @linesite_sheet %]")
    for item, place in ((frame, QRectF(10, 10, 270, 160)), (label, QRectF(10, 185, 270, 15))):
        layout.addLayoutItem(item)
        item.attemptSetSceneRect(place)
    layout.saveAsTemplate(str(tmp_path / "ours.qpt"), QgsReadWriteContext())
    paper, finished = exported(tmp_path, [ground["OUTPUT"]], TEMPLATE=tmp_path / "ours.qpt")
    assert (paper.size_mm, len(paper.pages)) == ((297, 210), 4)
    paper.says(1, "Our house style, Electrode layout: South yard, Sheet 1 of 4", "dCG = 1000 m")
    paper.says(2, "Northing", f"{NORTH}.0")
    assert "no item with the id legend, scale_bar" in finished.log


def test_bad_input_is_refused_by_name_and_nothing_is_written(ground, tmp_path):
    (tmp_path / "notes.qpt").write_text("not a template")
    yards, electrodes = ground["OUTPUT"].with_name("yards.gpkg"), [ground["OUTPUT"]]
    virtual = QgsVectorLayer("?query=SELECT 1", "query", "virtual")
    for layers, parameters, complaint in [
        ([yards], {}, "nothing to draw in yards.gpkg"),
        (electrodes, {"TEMPLATE": tmp_path / "notes.qpt"}, "notes.qpt must be a QGIS layout template"),
        (electrodes, {"PROJECT": tmp_path / "out/maps.txt"}, "ends in .qgz"),
        (electrodes, {"BASEMAP": [virtual]}, "query is not a file on this machine"),
    ]:
        with pytest.raises(AlgorithmError, match=complaint):
            exported(tmp_path / "out", layers, **parameters)
        assert not list(tmp_path.glob("out/*"))


def test_a_project_does_not_overwrite_the_data_that_it_is_made_from(ground, tmp_path):
    (tmp_path / "maps_data").mkdir()
    inside = shutil.copy(ground["OUTPUT"], tmp_path / "maps_data/layers.gpkg")
    with pytest.raises(AlgorithmError, match=r"would overwrite .*layers.gpkg"):
        exported(tmp_path, [inside], PROJECT=tmp_path / "maps.qgz")


def test_cancelling_while_pages_print_keeps_the_old_file(ground, tmp_path):
    (tmp_path / "maps.pdf").write_text("old")
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 50 and feedback.cancel())
    with pytest.raises(AlgorithmError, match="Cancelled"):
        exported(tmp_path, [ground["OUTPUT"]], feedback=feedback, PROJECT=tmp_path / "maps.qgz")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"maps.pdf": "old"}
