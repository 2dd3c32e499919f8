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
    its label and help.
    """

    key: str
    title: Message
    help: Message
    example: str
    stages: tuple[Stage, ...]
    leading: tuple[str, ...]
    drawn: tuple[str, ...]
    switches: Mapping[str, tuple[Message, Message]] = field(default_factory=dict)


def _results(**stems: str) -> dict[str, str]:
    return {name: f"results/{stem}" + ("" if "." in stem else ".gpkg") for name, stem in stems.items()}


def _evaluation(algorithm: str, name: str, has_summary: bool = True, **renamed: str) -> Stage:
    stem = name.lower().replace("_", "-")
    files = _results(OUTPUT=stem) | (_results(SUMMARY=f"{stem}-summary") if has_summary else {})
    renamed |= {"READINGS": name, "SHEET": f"{name}_SHEET", "READINGS_COLUMNS": f"{name}_COLUMNS"}
    return Stage(algorithm, files, name, renamed)


MAPS = Stage("exportmaps", {"OUTPUT": "maps.pdf", "PROJECT": "maps.qgz"})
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
        Stage(
            "groundlayout",
            _results(OUTPUT="electrodes", SUMMARY="layouts", LEADS="leads")
            | {"GPX": "electrodes.gpx", "KML": "electrodes.kml", "FIELD_SHEET": FIELD_SHEET},
        ),
        _evaluation("groundsplit", "SPLIT"),
        replace(
            _evaluation("groundimpedance", "IMPEDANCE", METHOD="IMPEDANCE_METHOD"),
            fed={"SPLIT_FACTORS": ("groundsplit", "SUMMARY")},
        ),
        _evaluation("groundcontinuity", "CONTINUITY", has_summary=False),
        _evaluation("groundgradient", "GRADIENT"),
        _evaluation("groundsteptouch", "STEP_TOUCH", has_summary=False),
        _evaluation("grounddc", "DC_ELECTRODE", has_summary=False, TEST_CURRENT="DC_TEST_CURRENT"),
        _evaluation("soilresistivity", "SOIL"),
    ),
    leading=("GRID", "KIND", "IMPEDANCE", "LIMIT", "SPLIT", "CONTINUITY", "STEP_TOUCH", "SOIL", *_COVER),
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
    drawn=("SPANS", "TOWERS"),
    switches={
        "HEAT_MAP": (
            _("Draw a heat map"),
            _("Interpolate the field between the valid points, and draw it on the sheets."),
        )
    },
)

RECIPES = (RADIO, GROUNDING, EMF)
