"""The columns of a sounding, of a table of soil layers, and of a layer of rods."""

from __future__ import annotations

from dataclasses import replace

from ...messages import _
from ...outputs import VERDICT
from ...tables.columns import Column
from ..columns import CIRCUMSTANCES, CURRENT, DIAGONAL, RESISTANCE, SITE, VOLTAGE
from ..outputs import A, B
from . import outputs as o

_SOUNDING = replace(SITE, aliases=(*SITE.aliases, "sounding", "测点", "测线"), takes_sheet_name=True)
_RESISTIVITY = ("ρ", "rho", "resistivity", "电阻率", "土壤电阻率")

SOIL_COLUMNS = (
    _SOUNDING,
    Column(
        "a_m", A.label, ("a", "spacing", "间距", "极距", "极间距", "极间距离", "电极间距"), "m", defining=True
    ),
    Column("b_m", B.label, ("b", "MN", "电位极间距"), "m"),
    Column(
        "ab2_m",
        _("Half the current spacing AB/2 (m)"),
        ("AB/2", "极距AB/2", "电极距AB/2", "供电极距AB/2", "供电半极距AB/2"),
        "m",
        defining=True,
    ),
    Column(
        "mn2_m",
        _("Half the potential spacing MN/2 (m)"),
        ("MN/2", "极距MN/2", "电极距MN/2", "测量极距MN/2"),
        "m",
    ),
    replace(RESISTANCE, aliases=(*RESISTANCE.aliases, "V/I", "U/I", "ΔV/I", "ΔU/I")),
    replace(VOLTAGE, aliases=(*VOLTAGE.aliases, "V", "ΔV", "ΔU")),
    CURRENT,
    Column(
        "rho_ohm_m",
        o.APPARENT.label,
        (*_RESISTIVITY, "ρa", "ρs", "rhoa", "App. Res.", "视电阻率", "视在电阻率", "视在土壤电阻率"),
        "Ω·m",
    ),
    Column("k_m", _("Geometric factor K (m)"), ("K", "K值", "装置系数"), "m"),
    Column("h_m", _("Electrode depth h (m)"), ("h", "埋深", "埋设深度"), "m"),
    DIAGONAL,
    *CIRCUMSTANCES,
)
LAYER_COLUMNS = (
    _SOUNDING,
    Column("layer", o.LAYER.label, ("层", "层号", "层序"), ""),
    Column("rho_ohm_m", o.RHO.label, _RESISTIVITY, "Ω·m", required=True),
    Column("thickness_m", o.THICKNESS.label, ("h", "thickness", "厚度", "层厚", "土层厚度"), "m"),
    Column("verdict", VERDICT.label),
)
ROD_COLUMNS = (Column("length_m", _("Length of the rod (m)"), ("L", "length", "长度", "极长"), "m"),)
