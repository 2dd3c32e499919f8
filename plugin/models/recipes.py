"""What each model runs, and the files that it writes. `tools/models.py` saves the models as .model3 files."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...engine.messages import Message, _


@dataclass(frozen=True)
class Stage:
    """One algorithm of a model. Each of its parameters becomes one of the model's, under the same name.

    `files` names its outputs within the package's folder. `renamed` gives parameters another name in the
    model. `fed` takes them from an earlier stage's output, if that stage runs; the model has them only if
    they are also renamed. A stage runs only if the model's parameter `needs` is given, or ticked. Outputs
    that are `not_drawn` go into the report alone.
    """

    algorithm: str
    files: Mapping[str, str]
    needs: str | None = None
    renamed: Mapping[str, str] = field(default_factory=dict)
    fed: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    not_drawn: tuple[str, ...] = ()


@dataclass(frozen=True)
class Recipe:
    """`leading` are the parameters that the dialog opens with, in order; the others are under Advanced.

    `drawn` are the inputs that go on the sheets. `switches` are tick boxes that stages may need, each with
    its label and help. `unused` parameters of the stages are left out.
    """

    key: str
    title: Message
    help: Message
    example: str
    stages: tuple[Stage, ...]
    leading: tuple[str, ...]
    drawn: tuple[str, ...]
    switches: Mapping[str, tuple[Message, Message]] = field(default_factory=dict)
    unused: tuple[str, ...] = ()


def _results(**stems: str) -> dict[str, str]:
    return {name: f"results/{stem}" + ("" if "." in stem else ".gpkg") for name, stem in stems.items()}


def _evaluation(algorithm: str, name: str, *more: str, **renamed: str) -> Stage:
    """It runs if the readings `name` are given. `more` are its outputs besides the main one."""
    stem = name.lower().replace("_", "-")
    files = _results(OUTPUT=stem, **{output: f"{stem}-{output.lower()}" for output in more})
    renamed |= {"READINGS": name, "SHEET": f"{name}_SHEET", "READINGS_COLUMNS": f"{name}_COLUMNS"}
    return Stage(algorithm, files, name, renamed)


def _in_soil(stage: Stage, **fed: tuple[str, str]) -> Stage:
    """The stage takes the layers that the package's soundings give, unless the user gives others."""
    renamed = {"SOIL": "SOIL_MODEL", "SOIL_COLUMNS": "SOIL_MODEL_COLUMNS", **stage.renamed}
    return replace(stage, renamed=renamed, fed={"SOIL": ("soilresistivity", "MODEL"), **fed})


MAPS = Stage(
    "exportmaps", {"OUTPUT": "maps.pdf", "PROJECT": "maps.qgz", "DXF": "maps.dxf", "KMZ": "maps.kmz"}
)
REPORT = Stage("exportreport", {"OUTPUT": "report.docx", "WORKBOOK": "results.xlsx"})
EXPORTS = (MAPS, REPORT)
"""The last stages of every model."""
_COVER = ("PROJECT_NAME", "LANGUAGE")
MAPS_DATA, FIELD_SHEET = "maps_data", "field-sheet.xlsx"

RADIO = Recipe(
    "radiopackage",
    _("Radio package: from route and stations"),
    _("Checks the route against the stations, and proposes detours around the conflicts."),
    "ROUTE=route.gpkg STATIONS=stations.gpkg TOWERS=towers.gpkg OUTPUT=package",
    (
        Stage(
            "radiocheck",
            _results(
                OUTPUT="findings",
                CONNECTORS="connectors",
                CONFLICTS="conflicts",
                TOWER_ERRORS="tower-errors",
                ZONES="zones",
            ),
        ),
        Stage(
            "radioreroute",
            _results(
                OUTPUT="revised-route",
                CHANGES="detours",
                REVISED_TOWERS="revised-towers",
                HEIGHT_CHANGES="height-changes",
                FINDINGS="revised-findings",
            ),
            needs="DETOURS",
            not_drawn=("FINDINGS",),
        ),
    ),
    leading=("ROUTE", "STATIONS", "TOWERS", "VOLTAGE", "TOWER_HEIGHT", "SPAN", "DETOURS", *_COVER),
    unused=("MEASURED_ON", "WEATHER", "INSTRUMENT", "CALIBRATION_DUE", "OPERATION"),
    drawn=("ROUTE", "TOWERS", "NO_GO"),
    switches={
        "DETOURS": (
            _("Propose detours"),
            _("Also look for a way round each conflict. The verdict stays that of the route as given."),
        )
    },
)

GROUNDING = Recipe(
    "groundpackage",
    _("Grounding package: from sites and readings"),
    _("Lays out the electrodes at each site, and evaluates whichever tables of readings are given."),
    "GRID=substation.gpkg IMPEDANCE=impedance.xlsx OUTPUT=package",
    (
        _evaluation("soilresistivity", "SOIL", "SUMMARY", "MODEL", LAYERS="SOIL_LAYERS"),
        _in_soil(
            Stage(
                "groundlayout",
                _results(OUTPUT="electrodes", SUMMARY="layouts", LEADS="leads")
                | {"GPX": "electrodes.gpx", "KML": "electrodes.kml", "FIELD_SHEET": FIELD_SHEET},
            )
        ),
        _evaluation("groundsplit", "SPLIT", "SUMMARY"),
        _in_soil(
            _evaluation("groundimpedance", "IMPEDANCE", "SUMMARY", METHOD="IMPEDANCE_METHOD"),
            SPLIT_FACTORS=("groundsplit", "SUMMARY"),
        ),
        _evaluation("groundcontinuity", "CONTINUITY"),
        _evaluation("groundgradient", "GRADIENT", "SUMMARY"),
        _evaluation("groundsteptouch", "STEP_TOUCH"),
        _evaluation("grounddc", "DC_ELECTRODE", TEST_CURRENT="DC_TEST_CURRENT"),
        _in_soil(
            Stage(
                "groundmodel",
                _results(
                    OUTPUT="model",
                    TOUCH="model-touch.tif",
                    STEP="model-step.tif",
                    EXCEEDANCE="model-above-limit",
                    CONDUCTORS="model-conductors",
                    POINTS="model-points",
                ),
                needs="GRID_CURRENT",
                renamed={"FAULT_CURRENT": "GRID_CURRENT"},
            )
        ),
    ),
    leading=("GRID", "KIND", "IMPEDANCE", "LIMIT", "SPLIT", "CONTINUITY", "STEP_TOUCH", "SOIL", *_COVER),
    unused=("STRIPS", "STRIP_SCALE"),
    drawn=("GRID", "OBSTACLES", "PARALLELS"),
)

EMF = Recipe(
    "emfpackage",
    _("Field survey package: from readings"),
    _("Places and judges the readings of a survey, and draws their heat map."),
    "READINGS=readings.xlsx SPANS=spans.gpkg EDGE_OFFSET=12 OUTPUT=package",
    (
        Stage("emfsurvey", _results(OUTPUT="survey", TRANSECTS="transects")),
        Stage(
            "emfheatmap",
            _results(OUTPUT="heat-map.tif", CONTOURS="contours", EXCEEDANCE="above-limit"),
            needs="HEAT_MAP",
            fed={"POINTS": ("emfsurvey", "OUTPUT")},
        ),
    ),
    leading=("READINGS", "PLAN", "SPANS", "EDGE_OFFSET", "HEAT_MAP", *_COVER),
    unused=("STRIPS", "STRIP_SCALE"),
    drawn=("SPANS", "TOWERS"),
    switches={
        "HEAT_MAP": (
            _("Draw a heat map"),
            _("Interpolate the field between the valid points, and draw it on the sheets."),
        )
    },
)

RECIPES = (RADIO, GROUNDING, EMF)
