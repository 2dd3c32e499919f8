"""A made-up substation beside a river, three towers, and generated readings for every test."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, MultiLineString, Point, Polygon, box

from ..engine.grounding.soil.layers import Soil
from ..engine.grounding.soil.misreading import Installation, positions
from .steps import Step, files_in

CRS = "EPSG:4547"  # CGCS2000, Gauss-Krüger, central meridian 114° E
ORIGIN = (512_000.0, 3_385_000.0)
SUBSTATION = "Riverside 示例变电站"
YARD_M, YARD_TURN_DEG = (160, 120), 15
SOIL = Soil((220.0, 70.0), (8.0,))
TEST_A, FAULT_A = 10, 25_000
CIRCUMSTANCES = {"date": "2025-10-13", "weather": "晴 Sunny", "instrument": "示例仪器 Example meter"}

_LOOKS = {
    "substation": ("fill", "SimpleFill", "240,236,220", 0.2, "120,120,120"),
    "water": ("fill", "SimpleFill", "185,220,240", 0.15, "120,170,210"),
    "buildings": ("fill", "SimpleFill", "190,190,190", 0.1, "130,130,130"),
    "pipeline": ("line", "SimpleLine", "204,121,167", 0.5, "204,121,167"),
}
_STYLE = """<qgis version="3.22" styleCategories="Symbology">
  <renderer-v2 type="singleSymbol"><symbols><symbol name="0" type="{0}"><layer class="{1}">
    <prop k="color" v="{2},255"/><prop k="outline_width" v="{3}"/><prop k="outline_color" v="{4},255"/>
  </layer></symbol></symbols></renderer-v2>
</qgis>
"""
_SURROUNDINGS = ["substation.gpkg", "pipeline.gpkg", "buildings.gpkg", "water.gpkg"]
MAPS = {
    "grounding.png": ["electrodes.gpkg", "leads.gpkg", *_SURROUNDINGS],
    "alternatives.png": ["electrodes.gpkg", "alternatives.gpkg", *_SURROUNDINGS],
    "towers.png": ["tower-electrodes.gpkg", "tower-leads.gpkg"],
    "tower-records-map.png": ["tower-records-summary.gpkg"],
    "sounding.png": ["sounding-electrodes.gpkg", "sounding.gpkg", "substation.gpkg"],
    "gradient-lines.png": ["gradient-points.gpkg", "gradient-lines.gpkg", "substation.gpkg"],
    "gradient-map.png": ["gradient-summary.gpkg", "gradient.gpkg", "substation.gpkg"],
    "continuity-map.png": ["continuity.gpkg", "substation.gpkg"],
}


def prepare(folder: Path) -> list[Step]:
    for name, shapes in _map().items():
        placed = [translate(shape, *ORIGIN) for shape in shapes.values()]
        gpd.GeoDataFrame({"name": list(shapes)}, geometry=placed, crs=CRS).to_file(folder / f"{name}.gpkg")
    for name, look in _LOOKS.items():
        (folder / f"{name}.qml").write_text(_STYLE.format(*look), encoding="utf-8")

    files = partial(files_in, folder)

    def evaluation(algorithm: str, name: str, rows: pd.DataFrame, summary: bool = True, **more: Any) -> Step:
        rows.to_csv(folder / f"{name}-readings.csv", index=False, encoding="utf-8-sig")
        outputs = files(READINGS=f"{name}-readings.csv", OUTPUT=name, PLOT=f"{name}.png")
        return Step(algorithm, outputs | (files(SUMMARY=f"{name}-summary") if summary else {}) | more)

    site = files(GRID="substation")
    around = {
        "OBSTACLES": [folder / "water.gpkg", folder / "buildings.gpkg"],
        "PARALLELS": [folder / "pipeline.gpkg"],
    }
    layout = files(OUTPUT="electrodes", SUMMARY="layout", LEADS="leads", ALTERNATIVES="alternatives")
    handouts = files(GPX="electrodes.gpx", KML="electrodes.kml", FIELD_SHEET="field-sheet.xlsx")
    towers = files(GRID="towers", OUTPUT="tower-electrodes", SUMMARY="tower-layouts", LEADS="tower-leads")
    soil = files(SOIL="soil-layers")
    currents = {"TEST_CURRENT": TEST_A, "FAULT_CURRENT": FAULT_A}
    return [
        Step("groundlayout", site | around | layout | handouts),
        Step("groundlayout", towers | {"KIND": 1}),
        Step("soundinglayout", site | around | files(OUTPUT="sounding-electrodes", SUMMARY="sounding")),
        Step("gradientlayout", site | files(OUTPUT="gradient-lines", POINTS="gradient-points")),
        evaluation("groundimpedance", "impedance", _impedance()),
        evaluation(
            "groundimpedance", "tower-records", _tower_records(), KIND=1, **files(TOWERS="tower-positions")
        ),
        evaluation("groundsplit", "split", _shunts(), TEST_CURRENT=TEST_A),
        evaluation("groundcontinuity", "continuity", _continuity(), summary=False),
        evaluation("groundgradient", "gradient", _gradient(), True, **currents),
        evaluation(
            "groundsteptouch", "step-touch", _step_touch(), False, STEP_LIMIT=400, TOUCH_LIMIT=280, **currents
        ),
        evaluation("grounddc", "dc-electrode", _dc_electrode(), summary=False, MAX_CURRENT=5000),
        evaluation("soilresistivity", "soil", _sounding(), **files(MODEL="soil-layers")),
        Step(
            "groundlayout",
            site | around | soil | files(OUTPUT="electrodes-in-soil", SUMMARY="layout-in-soil"),
        ),
        evaluation("groundimpedance", "impedance-in-soil", _impedance(), **site, **soil),
    ]


def _map() -> dict[str, dict[str, Any]]:
    """Each layer's named shapes, in metres from the substation."""
    random = np.random.default_rng(475)
    along = np.linspace(-1400, 1400, 57)
    river = LineString(np.column_stack([along, 330 + 130 * np.sin(along / 330) - 0.12 * along])).buffer(
        55, cap_style=2
    )
    houses = np.vstack([random.normal((-620, -260), 120, (45, 2)), random.normal((950, -150), 70, (18, 2))])
    return {
        "substation": {SUBSTATION: _yard()},
        "water": {"River 河流": river, "Pond 池塘": Point(-180, -800).buffer(130)},
        "buildings": {
            f"House {n}": rotate(box(x, y, x + 26, y + 14), 15) for n, (x, y) in enumerate(houses, 1)
        },
        "pipeline": {
            "Gas pipeline 输气管道": LineString([(-1400, -80), (-700, 60), (-420, -520), (-520, -1150)])
        },
        "towers": {f"N{n + 1}": _tower(350 * n, 40 * n, 25 + 8 * n, 20 * n) for n in range(3)},
        "tower-positions": {f"N{n + 1}": Point(350 * n, 40 * n) for n in range(4)},
    }


def _yard() -> Polygon:
    half_x, half_y = np.divide(YARD_M, 2)
    return rotate(box(-half_x, -half_y, half_x, half_y), YARD_TURN_DEG)


def _tower(x: float, y: float, radial_m: float, turn_deg: float) -> MultiLineString:
    """A 10 m ring around the foundation, with a radial from each corner."""
    corners = 5 * np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
    lines = [
        [*corners, corners[0]],
        *([corner, corner * (1 + radial_m / np.hypot(5, 5))] for corner in corners),
    ]
    return translate(rotate(MultiLineString([np.array(line) for line in lines]), turn_deg), x, y)


def _placed(rows: pd.DataFrame, along_m: Any, across_m: Any) -> pd.DataFrame:
    """Rows of the substation, with positions given along and across its yard."""
    points = gpd.GeoSeries(gpd.points_from_xy(along_m, across_m), crs=CRS)
    lonlat = points.rotate(YARD_TURN_DEG, origin=(0, 0)).translate(*ORIGIN).to_crs("EPSG:4490")
    return rows.assign(site=SUBSTATION, lon=lonlat.x.round(7), lat=lonlat.y.round(7), **CIRCUMSTANCES)


def _impedance() -> pd.DataFrame:
    """What the yard reads in the example's soil, carrying 68 % of the current."""
    grid = Installation.of_shape(_yard(), SOIL)

    def row(
        method: str, from_centre_m: float, theta_deg: float, current_a: float, d_pg_m: float
    ) -> dict[str, Any]:
        u_v = 0.68 * current_a * float(grid.reading_ohm(*positions(1000, from_centre_m, theta_deg)))
        return {
            "method": method,
            "d_pg_m": d_pg_m,
            "theta_deg": theta_deg,
            "u_v": round(u_v, 3),
            "i_a": current_a,
        }

    rows = [row("angle", 1000, 45, current_a, 1000) for current_a in (5, 10)]
    rows += [row("reverse", 1000, 180, TEST_A, 1000)]
    rows += [row("fall", 85 + x_m, 45, TEST_A, x_m) for x_m in range(50, 1101, 50)]
    readings = pd.DataFrame(rows).assign(diagonal_m=200, d_cg_m=1000, k_percent=68, limit_ohm=0.5, freq_hz=55)
    return _placed(readings, np.zeros(len(rows)), np.zeros(len(rows)))


def _tower_records() -> pd.DataFrame:
    """As a line crew keeps them. N2 fails on one leg, N3 was read after rain, and N4 has no record."""
    header = "塔号 测试方法 设计值(Ω) A腿(Ω) B腿(Ω) C腿(Ω) D腿(Ω) 季节系数 测试日期 天气"
    rows = [
        ("#1", "钳表法", 10, 4.2, 4.4, 4.1, 4.6, 1.4, "2025-10-14", "晴"),
        ("#2", "钳表法", 10, 6.1, 6.4, 7.9, 6.0, 1.4, "2025-10-14", "晴"),
        ("#3", "钳表法", 15, 8.3, 8.0, 8.8, 8.1, 1.4, "2025-10-15", "雨后"),
    ]
    return pd.DataFrame(rows, columns=header.split()).assign(仪器=CIRCUMSTANCES["instrument"])


def _shunts() -> pd.DataFrame:
    random = np.random.default_rng(622)
    magnitudes, angles = random.gamma(2, 115, 16), random.normal(-168, 28, 16)
    phasors = [f"{magnitude:.1f} / {angle:.1f}°" for magnitude, angle in zip(magnitudes, angles)]
    rows = pd.DataFrame({"name": [f"Gantry 构架 {n}" for n in range(1, 17)], "分流相量 (mA)": phasors})
    return _placed(rows, np.tile(np.linspace(-70, 70, 8), 2), np.repeat([52, -52], 8))


def _continuity() -> pd.DataFrame:
    rows = [
        ("Transformer 主变 1", 6, "", -20, 0),
        ("Transformer 主变 2", 8, "", 20, 0),
        ("Breaker 断路器 201", 11, "", -50, 35),
        ("Breaker 断路器 202", 9, "", 0, 35),
        ("Arrester 避雷器", 86, "", 50, 35),
        ("Control room 主控室", 14, "", -55, -35),
        ("Capacitor 电容器", 340, "", 10, -38),
        ("Lamp post 路灯", "OL", "", 60, -30),
        ("Rod 独立避雷针 1", 2600, "rod", -74, 8),
        ("Rod 独立避雷针 2", 120, "rod", 74, 2),
    ]
    names, resistances, types, along, across = zip(*rows)
    return _placed(pd.DataFrame({"name": names, "r_mohm": resistances, "type": types}), along, across)


def _gradient() -> pd.DataFrame:
    """Four curves that lift at their ends. The third has a bump, as over a broken conductor."""
    x_m, line = np.tile(np.arange(161.0), 4), np.repeat(np.arange(4), 161)
    u_mv = (
        40 + 8 * line + 9 * np.sin(x_m / 2.5 + line) + (70 + 12 * line) * np.exp((np.abs(x_m - 80) - 80) / 6)
    )
    u_mv += (line == 2) * 160 * np.exp(-(((x_m - 104) / 3.5) ** 2))
    rows = pd.DataFrame({"line": [f"A{n + 1}" for n in line], "x_m": x_m, "u_mv": u_mv.round(1)})
    return _placed(rows, x_m - 80, 45 - 30 * line)


def _step_touch() -> pd.DataFrame:
    places = [
        ("Gate 大门", "step", (62, 71, 55), 0, -60),
        ("Corner 东北角", "step", (118, 131, 97), 78, 58),
        ("Disconnector 隔离开关", "touch", (48, 53, 41), -30, 35),
        ("Fence 围栏", "touch", (104, 126, 117), 80, -20),
    ]
    rows = [(name, quantity, u_mv, x, y) for name, quantity, readings, x, y in places for u_mv in readings]
    names, quantities, voltages, along, across = zip(*rows)
    return _placed(pd.DataFrame({"name": names, "quantity": quantities, "u_mv": voltages}), along, across)


def _dc_electrode() -> pd.DataFrame:
    rows: list[dict[str, Any]] = [
        {"quantity": "resistance", "u_v": 11.6, "i_a": 50, "design": 0.25, "diagonal_m": 600, "d_pg_m": 8000},
        *(
            {"quantity": "feeder", "name": f"F{n}", "i_a": i_a, "design": 12.5}
            for n, i_a in enumerate((13.4, 14.1, 9.2, 13.0), 1)
        ),
        {"quantity": "step", "name": "F3", "u_v": 0.061, "previous": 5.8},
    ]
    return pd.DataFrame(rows).assign(site="Electrode 示例接地极")


def _sounding() -> pd.DataFrame:
    """Wenner readings with 1.5 % of noise."""
    a_m = np.array([2.0, 5, 10, 15, 20, 30, 40, 60, 100, 150, 200])
    rho = SOIL.apparent_ohm_m(a_m, a_m)
    r_ohm = rho / (2 * np.pi * a_m) * np.random.default_rng(10).normal(1, 0.015, len(a_m))
    return _placed(pd.DataFrame({"a_m": a_m, "r_ohm": r_ohm.round(4), "diagonal_m": 200}), 0 * a_m, 0 * a_m)
