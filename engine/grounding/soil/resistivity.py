"""The soil that each sounding shows (10.2.2): its layers, how well they fit, and what stays undetermined."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _
from ...tables.account import unchecked_rows
from ..layout_checks import check_sounding_reach
from ..records.readings import Evaluation, Result, groups
from ..verdicts import CAUTION, Findings
from . import outputs
from .fitting import GOOD_FIT_PERCENT, UNIFORM_PERCENT, Curve, Fit, Range, misfit_percent
from .settings import MOST_LAYERS
from .sounding_sheet import read_soundings
from .two_layer import TwoLayers, fit_two_layers

_CLAUSE = "10.2.2"
_FEWEST_SPACINGS = 3
_FALLS_LIKE_A_RESISTANCE = -0.7


class SoilEvaluation(Evaluation):
    """A row a reading and a row a sounding, and in `model` a row a layer."""

    model: pd.DataFrame


def evaluate_soil(
    frame: pd.DataFrame, crs: Any = None, log: Log = DEFAULT_LOG, layers: int | None = None
) -> SoilEvaluation:
    """Give each sounding's apparent resistivities (eq. 10 and 11), and the layers that fit them.

    `layers` fixes their number; otherwise it is the fewest that the readings justify.
    """
    if layers is not None and layers not in range(1, MOST_LAYERS + 1):
        raise InputError(_("LAYERS must be a whole number from 1 to {most}.", most=MOST_LAYERS))
    readings, points, diagonals_m = read_soundings(frame, crs, log)
    sites, model = [], []
    for site, positions in groups(readings.sites).items():
        findings, first = Findings(_CLAUSE), positions[0]
        if math.isnan(diagonals_m[first]):
            findings.note(
                _("Without the diagonal D, the largest spacing is not checked against the site's size.")
            )
        findings.include(points[at].findings for at in positions)
        usable = [points[at] for at in positions if "rho_ohm_m" in points[at].columns]
        if usable:
            check_sounding_reach(findings, max(p.columns["a_m"] for p in usable), diagonals_m[first])
        summary, own_layers = _fit(usable, layers and int(layers), findings)
        sites.append(Result(first, {"readings": len(usable)} | summary, findings))
        model += [{"site": site or None, **layer, **findings.columns()} for layer in own_layers or [{}]]
        log.progress(0.8 * first / len(points))
    readings.warn(sites)
    result = SoilEvaluation(readings.layer(outputs.RESISTIVITY, points), readings.layer(outputs.SOIL, sites))
    result.model = outputs.SOIL_LAYERS.frame(model + unchecked_rows(readings.account, "site"))
    return result


def _fit(
    points: list[Result], layers: int | None, findings: Findings
) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The sounding's summary and layers. Each point also gets the values that the fits give there."""
    rows = [point.columns for point in points]
    spacings = len({(row["a_m"], row["b_m"]) for row in rows})
    if spacings <= _FEWEST_SPACINGS:
        findings.unusable(_("A two-layer fit needs at least four spacings to be tested."))
    if spacings < _FEWEST_SPACINGS:
        return {}, []
    a_m, b_m, measured = (np.array([row[name] for row in rows]) for name in ("a_m", "b_m", "rho_ohm_m"))
    mean = math.exp(np.log(measured).mean())
    is_uniform = misfit_percent(measured, np.array(mean)) <= UNIFORM_PERCENT
    two = TwoLayers(mean, mean, math.nan) if is_uniform else fit_two_layers(a_m, b_m, measured)
    curve = Curve(a_m, b_m, measured)
    fit = curve.fit(layers)
    ranges = curve.ranges(fit)
    by_two = two.apparent_ohm_m(a_m, b_m)
    for row, *fitted in zip(rows, by_two, fit.soil.apparent_ohm_m(a_m, b_m)):
        row["fitted_ohm_m"], row["model_ohm_m"] = fitted
    if is_uniform:
        findings.note(_("The soil is uniform to the depth that these spacings reach."))
    _check_fit(fit, spacings, points, findings)
    _check_resolution(fit, ranges, findings)
    _check_for_resistances(rows, findings)
    summary = two._asdict() | {
        "misfit_percent": misfit_percent(measured, by_two),
        "layers": len(fit.soil.rho_ohm_m),
        "soil": str(fit.soil),
        "model_misfit_percent": fit.misfit_percent,
    }
    return summary, _layer_rows(fit, ranges)


def _check_fit(fit: Fit, spacings: int, points: list[Result], findings: Findings) -> None:
    if fit.misfit_percent > GOOD_FIT_PERCENT:
        message = _(
            "Horizontal layers do not explain the readings well: the misfit is {misfit:.1f} %. "
            "There may be buried metal, soil that changes sideways, or a wrong reading.",
            misfit=fit.misfit_percent,
        )
        for each in (findings, *(point.findings for point in points)):
            each.add(CAUTION, _CLAUSE, message)
        if (layers := len(fit.soil.rho_ohm_m)) < MOST_LAYERS and fit.unknowns + 2 >= spacings:
            message = _(
                "More than {layers} layers might fit better, but {spacings} spacings could not test them.",
                layers=layers,
                spacings=spacings,
            )
            findings.note(message)
    if fit.unknowns >= spacings > _FEWEST_SPACINGS:
        message = _(
            "{spacings} spacings cannot test {layers} layers. Add spacings, or ask for fewer layers.",
            spacings=spacings,
            layers=len(fit.soil.rho_ohm_m),
        )
        findings.add(CAUTION, _CLAUSE, message)


def _check_resolution(fit: Fit, ranges: list[Range], findings: Findings) -> None:
    """More spacings would fix the top and the bottom layer. A thin one between them, no sounding can."""
    count = len(fit.soil.rho_ohm_m)
    if count > 1 and not ranges[0].is_determined:
        message = _("The upper layer is too thin for these spacings to fix ρ1. Add smaller ones.")
        findings.add(CAUTION, _CLAUSE, message)
    if count > 1 and not ranges[count - 1].is_determined:
        message = _("These spacings do not reach deep enough to fix ρ{layer}. Add larger ones.", layer=count)
        findings.add(CAUTION, _CLAUSE, message)
    names = [*(f"ρ{at + 1}" for at in range(count)), *(f"h{at + 1}" for at in range(count - 1))]
    if loose := [name for name, each in zip(names, ranges) if not each.is_determined]:
        message = _(
            "The curve does not determine {names}: values more than four times apart fit it equally well.",
            names=", ".join(loose),
        )
        findings.note(message)


def _check_for_resistances(rows: list[dict[str, Any]], findings: Findings) -> None:
    """A resistance falls with the geometric factor all along the curve, as hardly any resistivity does."""
    if any(math.isfinite(row["r_ohm"]) for row in rows):
        return
    factors = [row["a_m"] * (row["a_m"] + row["b_m"]) / row["b_m"] for row in rows]
    if (
        np.polyfit(np.log(factors), np.log([row["rho_ohm_m"] for row in rows]), 1)[0]
        < _FALLS_LIKE_A_RESISTANCE
    ):
        message = _(
            "The values fall with the spacing as resistances do. If they are, head their column R (Ω)."
        )
        findings.add(CAUTION, _CLAUSE, message)


def _layer_rows(fit: Fit, ranges: list[Range]) -> list[dict[str, Any]]:
    soil, count = fit.soil, len(fit.soil.rho_ohm_m)
    rows = [
        {
            "layer": at + 1,
            "rho_ohm_m": rho,
            "top_m": top_m,
            "rho_low_ohm_m": each.low,
            "rho_high_ohm_m": each.high,
            "model_misfit_percent": fit.misfit_percent,
        }
        for at, (rho, top_m, each) in enumerate(zip(soil.rho_ohm_m, [0, *soil.interfaces_m], ranges))
    ]
    for row, thickness_m, each in zip(rows, soil.thickness_m, ranges[count:]):
        row |= {"thickness_m": thickness_m, "thickness_low_m": each.low, "thickness_high_m": each.high}
    return rows
