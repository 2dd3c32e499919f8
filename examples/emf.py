"""A made-up 500 kV span, substation and houses, with readings that are computed and given noise."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely.affinity import rotate
from shapely.geometry import LineString, Polygon, box

from ..engine.conductors.columns import CROSS_SECTION_COLUMNS
from ..engine.conductors.cross_section import read_cross_section
from ..engine.conductors.fields import fields_at
from ..engine.emf.plan.points import plan_spans
from ..engine.emf.plan.substations import plan_substations
from ..engine.emf.settings import SpanPlan
from ..engine.emf.spans import read_spans
from ..engine.tables.reader import read_table
from .steps import Step

CRS = "EPSG:4547"  # CGCS2000, Gauss-Krüger, central meridian 114° E
ORIGIN = (520_000.0, 3_380_000.0)
CROSS_SECTION = Path(__file__).with_name("cross_sections") / "ac-500kv.csv"
EDGE_OFFSET_M = 12
EXTRA_TRANSECTS = 2
CONDITIONS = {
    "相对湿度(%)": 55,
    "测量时间": "2025-05-14 10:00",
    "校准有效期至": "2025-12-31",
    "仪器型号": "Generated example 生成的示例",
    "天气": "晴 fine",
    "温度(℃)": 24,
    "测量高度(m)": 1.5,
    "运行电压(kV)": 525,
    "运行电流(A)": 2000,
}

OF_THE_LINE = {
    "导线排列": "水平",
    "导线高度(m)": 14,
    "相间距离(m)": EDGE_OFFSET_M,
    "导线型号": "LGJ-400/35",
    "分裂数": 4,
    "额定电流(A)": 2400,
}

MAPS = {
    "emf-span.png": ["survey.gpkg", "contours.gpkg", "above-limit.gpkg", "heat.tif"],
    "emf-substation.png": ["fence-survey.gpkg", "fence.gpkg", "exits.gpkg", "fence-heat.tif"],
    "emf-buildings.png": ["building-plan.gpkg", "clear-areas.gpkg", "houses.gpkg"],
}


def prepare(folder: Path) -> list[Step]:
    return [*_span(folder), *_substation(folder), _buildings(folder), *_calibrations(folder)]


def _layer(path: Path, shapes: list, **columns: list) -> gpd.GeoDataFrame:
    layer = gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(shapes, crs=CRS).translate(*ORIGIN))
    layer.to_file(path)
    return layer


def _in(folder: Path, **names: str) -> dict[str, Path]:
    return {parameter: folder / name for parameter, name in names.items()}


def _sheet(plan: pd.DataFrame, e_kv_m: np.ndarray, b_ut: np.ndarray) -> pd.DataFrame:
    """As a crew would hand it in: five readings of E in V/m, one of B, and the conditions."""
    noise = np.random.default_rng(988).normal(1, 0.01, (6, len(plan)))
    repeats = {f"工频电场强度{n}(V/m)": (1000 * e_kv_m * noise[n]).round() for n in range(1, 6)}
    return pd.DataFrame(
        {"测点": plan["point"], **repeats, "工频磁感应强度(μT)": (b_ut * noise[0]).round(2), **CONDITIONS}
    )


def _span(folder: Path) -> list[Step]:
    heights = {"start_height_m": [24], "end_height_m": [28], "sag_m": [12]}
    line = LineString([(0, 0), (390, 90)])
    (span,) = read_spans(
        _layer(folder / "spans.gpkg", [line], name=["N12-N13"], edge_offset_m=[EDGE_OFFSET_M], **heights)
    )
    plan = plan_spans([span], SpanPlan(extra_transects=EXTRA_TRANSECTS))
    lift_m = np.maximum(span.height_m(plan["along_m"]) - span.height_m(span.lowest_along_m), 0)
    section = read_cross_section(read_table(CROSS_SECTION, CROSS_SECTION_COLUMNS))
    sheet = _sheet(plan, *fields_at(section, plan["offset_m"], 1.5, lift_m))
    sheet["土地用途"] = np.where((plan["transect"] == "T4") & (plan["offset_m"] > 17), "居民区", "耕地")
    sheet = sheet.assign(**OF_THE_LINE)
    sheet["畸变场"] = np.where((plan["transect"] == "T3") & (plan["offset_m"] == -37), "是", "否")
    sheet.loc[sheet["畸变场"] == "是", sheet.columns[1:6]] *= 0.4  # Beside a tree.
    sheet.to_excel(folder / "readings.xlsx", index=False)
    village = rotate(box(210, -80, 260, -17.5), np.arctan2(90, 390), (0, 0), use_radians=True)
    _layer(
        folder / "land-use.gpkg", [line.buffer(80).difference(village), village], land_use=["耕地", "居民区"]
    )
    spans = _in(folder, SPANS="spans.gpkg", LAND_USE="land-use.gpkg")
    planned = _in(folder, OUTPUT="plan.gpkg", FIELD_SHEET="field-sheet.xlsx", GPX="plan.gpx", KML="plan.kml")
    judged = _in(folder, OUTPUT="survey.gpkg", TRANSECTS="transects.gpkg", PLOT="profiles.png")
    drawn = _in(folder, OUTPUT="heat.tif", CONTOURS="contours.gpkg", EXCEEDANCE="above-limit.gpkg")
    read = _in(folder, READINGS="readings.xlsx", PLAN="plan.gpkg") | {"CROSS_SECTION": CROSS_SECTION}
    return [
        Step("emfplan", {"SPANS": spans["SPANS"], "EXTRA_TRANSECTS": EXTRA_TRANSECTS, **planned}),
        Step("emfsurvey", read | spans | judged),
        Step("emfheatmap", _in(folder, POINTS="survey.gpkg") | spans | drawn),
    ]


def _substation(folder: Path) -> list[Step]:
    yard = Polygon([(390, 20), (570, 20), (570, 110), (510, 110), (510, 160), (390, 160)])
    fence = _layer(folder / "fence.gpkg", [LineString(yard.exterior)], name=["Example substation 示例变电站"])
    lines = [LineString([(320, 74), (390, 90)]), LineString([(520, 20), (520, -40)])]
    exits = _layer(folder / "exits.gpkg", lines, edge_offset_m=[EDGE_OFFSET_M, 7])
    plan = plan_substations(fence, exits)
    from_busbar_m = np.hypot(plan.geometry.x - ORIGIN[0] - 450, plan.geometry.y - ORIGIN[1] - 120).to_numpy()
    sheet = _sheet(plan, 1.6 * (45 / from_busbar_m) ** 2, 4 * (45 / from_busbar_m) ** 1.5)
    sheet.to_csv(folder / "fence-readings.csv", index=False, encoding="gb18030")
    planned = _in(folder, OUTPUT="fence-plan.gpkg", FIELD_SHEET="fence-sheet.xlsx")
    judged = _in(folder, OUTPUT="fence-survey.gpkg", TRANSECTS="fence-maxima.gpkg", PLOT="attenuation.png")
    return [
        Step("emfplansubstation", _in(folder, FENCE="fence.gpkg", LINES="exits.gpkg") | planned),
        Step("emfsurvey", _in(folder, READINGS="fence-readings.csv", PLAN="fence-plan.gpkg") | judged),
        Step("emfheatmap", _in(folder, POINTS="fence-survey.gpkg", OUTPUT="fence-heat.tif")),
    ]


def _buildings(folder: Path) -> Step:
    house = Polygon([(230, 8), (244, 8), (244, 14), (237, 14), (237, 20), (230, 20)])
    walls = [LineString(outline.exterior) for outline in (house, box(248, 9, 252, 11.4))]
    _layer(folder / "houses.gpkg", walls, name=["House 民房", "Shed 工具房"])
    return Step(
        "emfplanbuildings",
        _in(folder, BUILDINGS="houses.gpkg", OUTPUT="building-plan.gpkg", AREAS="clear-areas.gpkg"),
    )


def _calibrations(folder: Path) -> list[Step]:
    tables = {
        "e-meter.csv": "full_scale_kv_m,voltage_kv,reading_kv_m\n10,3.5,3.56\n10,6.5,6.58\n10,10,10.1\n",
        "b-meter.csv": "full_scale_ut,current_a,reading_ut\n"
        "100,0.1,10.3\n100,0.35,35.9\n100,0.6,61.8\n100,0.88,90.2\n",
        "coils.csv": "turns,side_m,z_m\n69,1.25,0\n31,1.25,-0.475\n30,1.25,-0.795\n71,1.25,-1.27\n",
    }
    for name, text in tables.items():
        (folder / name).write_text(text, encoding="utf-8")
    plates = _in(folder, READINGS="e-meter.csv", OUTPUT="e-meter.gpkg", RANGES="e-ranges.gpkg")
    coils = _in(
        folder, READINGS="b-meter.csv", COILS="coils.csv", OUTPUT="b-meter.gpkg", RANGES="b-ranges.gpkg"
    )
    return [
        Step("emfcalibration", {"APPARATUS": 0, "PLATE_SPACING": 1, "PLATE_SIDE": 3, **plates}),
        Step("emfcalibration", {"APPARATUS": 1, **coils}),
    ]
