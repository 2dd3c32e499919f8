"""The result tables of soundings, and of the model of a grid."""

from __future__ import annotations

from ...messages import _
from ...outputs import FORMULA, JUDGEMENT, LAT, LON, Field, Output
from ..outputs import (
    ARRAY,
    CIRCUMSTANCES,
    FAULT_CURRENT,
    LENGTH,
    LIMIT,
    NAME,
    QUANTITY,
    READINGS,
    ROW,
    SITE,
    A,
    B,
)

APPARENT = Field("rho_ohm_m", float, _("Apparent resistivity (Ω·m)"))
LAYER = Field("layer", int, _("Layer, from the top"))
RHO = Field("rho_ohm_m", float, _("Resistivity (Ω·m)"))
THICKNESS = Field("thickness_m", float, _("Thickness (m)"))
LAYERS = Field("layers", int, _("Number of layers"))
MODEL_MISFIT = Field("model_misfit_percent", float, _("Misfit of the layers, RMS (%)"))
SOIL_TEXT = Field("soil", str, _("Soil layers, from the top"))
RESISTANCE = Field("resistance_ohm", float, _("Calculated resistance (Ω)"))
RISE = Field("rise_v", float, _("Ground potential rise (V)"))
TOUCH = Field("touch_v", float, _("Highest touch voltage (V)"))
STEP = Field("step_v", float, _("Highest step voltage (V)"))
_LIMIT_V = Field("limit_v", float, _("Voltage limit (V)"))

RESISTIVITY = Output(
    "ground_resistivity",
    _("Apparent resistivity"),
    "Point",
    (
        SITE,
        ROW,
        ARRAY,
        A,
        B,
        Field("r_ohm", float, _("Measured resistance (Ω)")),
        APPARENT,
        Field("fitted_ohm_m", float, _("Resistivity of the two-layer fit (Ω·m)")),
        FORMULA,
        *JUDGEMENT,
        Field("model_ohm_m", float, _("Resistivity that the layers give (Ω·m)")),
    ),
)
SOIL = Output(
    "ground_soil",
    _("Soil at each sounding"),
    "Point",
    (
        SITE,
        READINGS,
        Field("rho1_ohm_m", float, _("Upper layer ρ1 (Ω·m)")),
        Field("rho2_ohm_m", float, _("Lower layer ρ2 (Ω·m)")),
        Field("depth_m", float, _("Depth of the upper layer (m)")),
        Field("misfit_percent", float, _("Misfit, RMS (%)")),
        *JUDGEMENT,
        *CIRCUMSTANCES,
        LAYERS,
        SOIL_TEXT,
        MODEL_MISFIT,
    ),
)
SOIL_LAYERS = Output(
    "ground_soil_layers",
    _("Soil layers"),
    None,
    (
        SITE,
        LAYER,
        RHO,
        THICKNESS,
        Field("top_m", float, _("Depth of the layer's top (m)")),
        Field("rho_low_ohm_m", float, _("Lowest resistivity that fits (Ω·m)")),
        Field("rho_high_ohm_m", float, _("Highest resistivity that fits (Ω·m)")),
        Field("thickness_low_m", float, _("Least thickness that fits (m)")),
        Field("thickness_high_m", float, _("Greatest thickness that fits (m)")),
        MODEL_MISFIT,
        *JUDGEMENT,
    ),
)

MODEL = Output(
    "ground_model",
    _("Calculated grid"),
    "MultiPolygon",
    (
        SITE,
        RESISTANCE,
        RISE,
        TOUCH,
        STEP,
        LIMIT,
        Field("touch_limit_v", float, _("Limit of the touch voltage (V)")),
        Field("step_limit_v", float, _("Limit of the step voltage (V)")),
        Field("touch_over_m2", float, _("Area over the touch limit (m²)")),
        Field("step_over_m2", float, _("Area over the step limit (m²)")),
        FAULT_CURRENT,
        SOIL_TEXT,
        Field("length_m", float, _("Length of the conductors (m)")),
        Field("rods", int, _("Number of rods")),
        FORMULA,
        *JUDGEMENT,
    ),
)
WORST_PLACES = Output(
    "ground_model_points",
    _("Places to test"),
    "Point",
    (NAME, QUANTITY, Field("voltage_v", float, _("Calculated voltage (V)")), _LIMIT_V, LON, LAT, *JUDGEMENT),
)
EXCEEDANCE = Output(
    "ground_model_areas",
    _("Areas over a voltage limit"),
    "MultiPolygon",
    (QUANTITY, _LIMIT_V, Field("area_m2", float, _("Area (m²)"))),
)
CONDUCTORS = Output(
    "ground_model_conductors",
    _("Conductors as modelled"),
    "LineString",
    (LENGTH, Field("leakage_a_m", float, _("Current into the soil (A/m)"))),
)
