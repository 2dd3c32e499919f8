"""The three approval packages and a comparison of routes, from the other examples' generated inputs."""

from __future__ import annotations

from pathlib import Path
from types import ModuleType
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString

from ..engine.messages import Language, in_language
from . import emf, grounding, radio
from .steps import Step

COVER = {"PROJECT_NAME": "生成的示例", "ORGANISATION": "LineSite"}
CHINESE, ENGLISH = 0, 1


def prepare(folder: Path) -> list[Step]:
    return [*_radio(folder), _grounding(folder), *_emf(folder)]


def _steps(example: ModuleType, folder: Path, language: Language = "zh") -> dict[str, dict[str, Any]]:
    """Write an example's inputs, and return the parameters of its first step with each algorithm."""
    inputs = folder / "inputs" / language / example.__name__.rpartition(".")[2]
    inputs.mkdir(parents=True)
    with in_language(language):
        return dict(reversed(example.prepare(inputs)))


def _only(parameters: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: parameters[name] for name in names}


def _radio(folder: Path) -> list[Step]:
    """The package; the check alone, with its sheets and report in English; and an alternative route."""
    chinese = _only(_steps(radio, folder)["radioreroute"], "ROUTE", "STATIONS", "TOWERS", "NO_GO")
    given = _steps(radio, folder, "en")["radiocheck"]
    layers = [
        given[name]
        for name in ("OUTPUT", "CONNECTORS", "CONFLICTS", "ZONES", "TOWER_ERRORS", "ROUTE", "TOWERS")
    ]
    english = {"LAYERS": layers, "LANGUAGE": ENGLISH, **COVER, "PROJECT_NAME": "Generated example"}

    northern = given["ROUTE"].with_name("northern-route.gpkg")
    route = gpd.read_file(given["ROUTE"])
    angle_points_km = [(0, 0), (2, 2.2), (9, 5.2), (18, 8.8), (32, 16.5), (47, 20), (63, 23)]
    route.set_geometry([LineString(radio.ORIGIN + 1000 * np.array(angle_points_km))]).to_file(northern)
    other = {"ROUTE": northern, "STATIONS": given["STATIONS"], "TOWER_HEIGHT": 60, "SPAN": 450}
    findings = [layers[0], folder / "northern-findings.gpkg"]
    return [
        Step("radiopackage", chinese | COVER | {"LANGUAGE": CHINESE, "OUTPUT": folder / "radio"}),
        Step("radiocheck", given),
        Step("exportmaps", english | {"OUTPUT": folder / "radio-english.pdf"}),
        Step("exportreport", english | {"OUTPUT": folder / "radio-english.docx"}),
        Step("radiocheck", other | {"OUTPUT": findings[1]}),
        Step("radiocompare", {"LAYERS": findings, "OUTPUT": folder / "comparison.xlsx"}),
    ]


def _grounding(folder: Path) -> Step:
    steps = _steps(grounding, folder)
    tests = {
        "IMPEDANCE": "groundimpedance",
        "SPLIT": "groundsplit",
        "CONTINUITY": "groundcontinuity",
        "GRADIENT": "groundgradient",
        "STEP_TOUCH": "groundsteptouch",
        "SOIL": "soilresistivity",
    }
    given = {name: steps[algorithm]["READINGS"] for name, algorithm in tests.items()}
    given |= _only(steps["groundlayout"], "GRID", "OBSTACLES", "PARALLELS")
    given |= _only(steps["groundsteptouch"], "TEST_CURRENT", "FAULT_CURRENT", "STEP_LIMIT", "TOUCH_LIMIT")
    return Step("groundpackage", given | COVER | {"OUTPUT": folder / "grounding"})


def _emf(folder: Path) -> list[Step]:
    """The plan comes first: the crew's sheet names its points."""
    steps = _steps(emf, folder)
    given = _only(steps["emfsurvey"], "READINGS", "PLAN", "SPANS", "CROSS_SECTION", "LAND_USE")
    return [Step("emfplan", steps["emfplan"]), Step("emfpackage", given | COVER | {"OUTPUT": folder / "emf"})]
