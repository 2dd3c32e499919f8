"""A made-up ±800 kV line, as the spreadsheets in which a planner would receive it."""

from __future__ import annotations

import csv
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from pyproj import Transformer

from .steps import Step

LINE = "示例线路 Example line"
ANGLE_POINTS = [(114.02, 30.90), (114.06, 30.92), (114.11, 30.915), (114.15, 30.94)]
TOWERS_A_LEG = 10

MAPS = {"tables.png": ["imported-stations.gpkg", "imported-towers.gpkg", "imported-route.gpkg"]}


def prepare(folder: Path) -> list[Step]:
    files = {
        "stations": _stations(folder / "台站.csv"),
        "towers": _towers(folder / "杆塔明细表.xlsx"),
        "route": _route(folder / "转角点.txt"),
    }
    imports = [
        Step("importtable", {"INPUT": file, "KIND": kind, "OUTPUT": folder / f"imported-{name}.gpkg"})
        for kind, (name, file) in enumerate(files.items())
    ]
    sheets = {
        "ROUTE": folder / "imported-route.gpkg",
        "STATIONS": files["stations"],
        "TOWERS": files["towers"],
    }
    return [
        *imports,
        Step("radiocheck", {**sheets, "OUTPUT": folder / "findings.gpkg"}),
        Step("templates", {"OUTPUT": folder / "templates"}),
    ]


def _stations(path: Path) -> Path:
    """GBK, with a title, and positions in degrees, minutes and seconds."""
    rows = [
        ["沿线无线电台站调查表（生成的示例数据）"],
        ["台站名称", "台站类型", "等级", "频段", "经度", "纬度", "联系单位"],
        ["甲收信台", "短波收信台", "Ⅱ级", "—", "114°03′10.5″E", "30°56′02″N", "单位一"],
        ["乙测向台", "短波测向台", "/", "—", "东经114度06分40秒", "北纬30度53分25.3秒", "单位二"],
        ["丙差转台", "电视差转台", "/", "VHF（Ⅲ）", "114 08 30", "30 54 40", "单位三"],
        ["丁导航台", "VOR-DME", "/", "—", "114.098", "30.941", "单位四"],
    ]
    with path.open("w", encoding="gbk", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def _towers(path: Path) -> Path:
    """A two-row header, a merged line name, Gauss-Krüger coordinates with their zone, and signatures."""
    legs = [np.linspace(a, b, TOWERS_A_LEG, endpoint=False) for a, b in zip(ANGLE_POINTS, ANGLE_POINTS[1:])]
    positions = np.vstack([*legs, ANGLE_POINTS[-1]])
    eastings, northings = Transformer.from_crs(4490, 4526, always_xy=True).transform(*positions.T)
    book = Workbook()
    sheet = book.active
    sheet.append(["杆塔明细表（生成的示例数据）"])
    sheet.append(["线路名称", "杆塔号", "坐标", None, "高度(m)", None, "塔型"])
    sheet.append([None, None, "X", "Y", "呼高", "全高", None])
    for number, (x, y) in enumerate(zip(northings.round(3), eastings.round(3)), start=1):
        arm_m = 48 + 3 * (number % 4)
        sheet.append([LINE, f"{number:03d}", x, y, arm_m, arm_m + 9.5, "ZC1" if number % 10 != 1 else "JC2"])
    for block in ("A1:G1", "A2:A3", "B2:B3", "C2:D2", "E2:F2", "G2:G3", f"A4:A{sheet.max_row}"):
        sheet.merge_cells(block)
    sheet.append(["合计", f"{len(positions)}基"])
    sheet.append(["制表：", None, "校核：", None, "日期："])
    book.save(path)
    return path


def _route(path: Path) -> Path:
    """UTF-16 with tabs, which is what Excel calls Unicode text."""
    rows = [["线路名称", "电压等级", "桩号", "经度", "纬度"]]
    rows += [
        [LINE, "±800千伏", f"J{n}", str(lon), str(lat)] for n, (lon, lat) in enumerate(ANGLE_POINTS, start=1)
    ]
    path.write_text("\n".join("\t".join(row) for row in rows), encoding="utf-16")
    return path
