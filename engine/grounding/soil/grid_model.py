"""A grid at its fault current: the resistance, the touch and step voltages, and where to test them (6.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import MultiPolygon, Point
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import parts
from ...geodesy.local import mapped
from ...geodesy.rasters import Patch, write_raster
from ...geodesy.wkb import line_wkb
from ...level_areas import areas_above
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ...raster_tags import FIELD_TAG, LIMIT_TAG, UNIT_TAG
from ...verdicts import FAIL
from ..settings import VoltageLimits
from ..verdicts import CAUTION, STEP, TOUCH, VOLTAGES, Findings, warn_of
from ..voltage_limits import check_limits, limit_v
from . import outputs
from .drawn_grid import DrawnGrid
from .leakage import Leakage
from .settings import ModelSettings
from .soil_table import SiteSoil, Soils
from .surface import Place, Surface

CLOSE_PERCENT = 5.0
"""A calculated value this near its limit is left to the test."""

_CLAUSE = "6.4"
_ARMS_REACH_M = 1.0  # 3.11
_LONG_GRID_M, _LOW_OHM = 500.0, 0.2
_LETTERS = {TOUCH: "T", STEP: "S"}


@dataclass(frozen=True)
class VoltageMap:
    """One quantity in volts, on the surface's lattice. `places` are its peaks, in volts per ampere."""

    quantity: str
    values: np.ndarray
    places: list[Place]
    highest_v: float
    limit_v: float | None
    over: BaseGeometry


def model_grid(
    grid: gpd.GeoDataFrame,
    soils: Soils,
    settings: ModelSettings,
    limits: VoltageLimits | None = None,
    rods: gpd.GeoDataFrame | None = None,
    log: Log = DEFAULT_LOG,
) -> GridModel:
    """Calculate a grid that is all at one potential, in horizontal layers of soil."""
    settings.check()
    check_limits(limits := limits or VoltageLimits())
    drawn = DrawnGrid(grid, rods, settings, log)
    model = GridModel(drawn, _chosen(soils, settings.sounding, drawn.name), settings, limits, grid.crs, log)
    warn_of([(drawn.name or "", model.findings)], log)
    return model


def _chosen(soils: Soils, sounding: str | None, site: str | None) -> SiteSoil:
    if (chosen := soils.named(sounding) if sounding else soils.of(site)) is None:
        raise InputError(_("Set SOUNDING to one of the soils: {names}.", names=listing(soils, 30)))
    return chosen


class GridModel:
    def __init__(
        self,
        drawn: DrawnGrid,
        soil: SiteSoil,
        settings: ModelSettings,
        limits: VoltageLimits,
        crs: Any,
        log: Log,
    ) -> None:
        self.drawn, self.soil, self.settings, self._crs = drawn, soil.soil, settings, crs
        self.findings = Findings(_CLAUSE)
        self._of_the_input = [drawn.findings, soil.findings]
        self.findings.include(self._of_the_input)
        limits_v = {each: self._limit_v(each, limits) for each in (TOUCH, STEP)}
        self.leakage = Leakage(drawn.network(), soil.soil, log.part(0, 0.6))
        self.resistance_ohm = self.leakage.resistance_ohm
        self.area = area = drawn.area.buffer(settings.reach_m) if settings.reach_m else drawn.area
        self.surface = surface = Surface(self.leakage, drawn.outline.envelope.union(area.envelope))
        touch = self._map(TOUCH, surface.touch_ohm(area), surface.worst_touches(area), limits_v[TOUCH])
        log.progress(0.7)
        self.maps = {
            TOUCH: touch,
            STEP: self._map(STEP, surface.step_ohm, surface.worst_steps(), limits_v[STEP]),
        }
        log.progress(0.8)
        self._judge()

    def summary(self) -> gpd.GeoDataFrame:
        current_a = self.settings.fault_current_a
        rise_v = self.resistance_ohm * current_a
        row = {
            "site": self.drawn.name,
            "resistance_ohm": self.resistance_ohm,
            "rise_v": rise_v,
            "limit_ohm": self.settings.limit_ohm,
            "fault_current_a": current_a,
            "soil": str(self.soil),
            "length_m": self.leakage.network.lengths_m.sum(),
            "rods": len(self.drawn.rods),
            "formula": f"U_g = I_g × R_g = {current_a:g} × {self.resistance_ohm:.4g} = {rise_v:.0f} V",
            "geometry": self._located(self.area),
        }
        for name, each in self.maps.items():
            row |= {f"{name}_v": each.highest_v, f"{name}_limit_v": each.limit_v}
            row[f"{name}_over_m2"] = None if each.limit_v is None else each.over.area
        return outputs.MODEL.frame([row | self.findings.columns()], self._crs)

    @cached_property
    def named_places(self) -> dict[str, tuple[VoltageMap, Place]]:
        """T1, T2 and so on for touch, and S1, S2 for step, worst first."""
        return {
            f"{_LETTERS[each.quantity]}{rank}": (each, place)
            for each in self.maps.values()
            for rank, place in enumerate(each.places, start=1)
        }

    def worst_places(self) -> gpd.GeoDataFrame:
        rows = []
        for name, (each, place) in self.named_places.items():
            findings, voltage_v = Findings(_CLAUSE), place.ohm * self.settings.fault_current_a
            _compare(findings, VOLTAGES[each.quantity], voltage_v, each.limit_v, "V")
            findings.include(self._of_the_input)
            lon, lat = self.drawn.plane.to_lonlat(place.xy[None])[0]
            row = {"name": name, "quantity": each.quantity, "voltage_v": voltage_v, "limit_v": each.limit_v}
            rows.append(row | {"lon": lon, "lat": lat, "geometry": Point(lon, lat)} | findings.columns())
        return outputs.WORST_PLACES.frame(rows, self._crs)

    def exceedance(self) -> gpd.GeoDataFrame:
        rows = [
            {
                "quantity": each.quantity,
                "limit_v": each.limit_v,
                "area_m2": each.over.area,
                "geometry": self._located(each.over),
            }
            for each in self.maps.values()
            if not each.over.is_empty
        ]
        return outputs.EXCEEDANCE.frame(rows, self._crs)

    def conductors(self) -> gpd.GeoDataFrame:
        network = self.leakage.network
        ends = self.drawn.plane.to_lonlat(network.wires.reshape(-1, 2)).reshape(-1, 2, 2)
        leaving_a = self.leakage.shares[: len(ends)] * self.settings.fault_current_a
        columns = {"length_m": network.lengths_m, "leakage_a_m": leaving_a / network.lengths_m}
        return outputs.CONDUCTORS.frame(columns | {"geometry": list(map(line_wkb, ends))}, self._crs)

    def write_raster(self, quantity: str, path: Path) -> None:
        plane = self.drawn.plane
        patch = Patch(self.maps[quantity].values, plane.placed(self.surface.lattice))
        field, limit = f"{quantity}_v", self.maps[quantity].limit_v
        tags = {FIELD_TAG: field, UNIT_TAG: "V"} | ({LIMIT_TAG: f"{round(limit, 1):g}"} if limit else {})
        write_raster(path, patch, plane.crs, field, "V", tags)

    def _located(self, area: BaseGeometry) -> BaseGeometry:
        return mapped(MultiPolygon(parts(area, "Polygon")), self.drawn.plane.to_lonlat)

    def _limit_v(self, quantity: str, limits: VoltageLimits) -> float | None:
        """With no limit a model is still of use, so that is a caution here."""
        found = Findings(_CLAUSE)
        value = limit_v(quantity, math.nan, limits, found)
        self.findings.include([] if value is None else [found])
        return value

    def _map(self, quantity: str, ohms: np.ndarray, places: list[Place], limit: float | None) -> VoltageMap:
        current_a = self.settings.fault_current_a
        values = ohms * np.float32(current_a)
        over = MultiPolygon() if limit is None else areas_above(values, limit).simplify(0.1)
        highest_v = max(places[0].ohm * current_a, float(np.nanmax(values)))
        return VoltageMap(quantity, values, places, highest_v, limit, mapped(over, self.surface.xy_of))

    def _judge(self) -> None:
        findings, touch, step = self.findings, self.maps[TOUCH], self.maps[STEP]
        for each in self.maps.values():
            _compare(findings, VOLTAGES[each.quantity], each.highest_v, each.limit_v, "V")
        if self.settings.limit_ohm:
            _compare(findings, _("Resistance"), self.resistance_ohm, self.settings.limit_ohm, "Ω", "4.4")
        if touch.limit_v and touch.highest_v <= touch.limit_v and self.settings.reach_m < _ARMS_REACH_M:
            self._check_the_edge(touch.limit_v)
        rim = max(step.values[[0, -1]].max(), step.values[:, [0, -1]].max())
        if step.limit_v and rim > step.limit_v:
            findings.note(_("The area over the step limit runs on beyond the edge of the map."))
        if self.drawn.size_m > _LONG_GRID_M or self.resistance_ohm < _LOW_OHM:
            message = _(
                "In a grid this large or this low in resistance, the conductors' own impedance matters, "
                "above all with steel. The true impedance and touch voltages are higher."
            )
            findings.add(CAUTION, "", message)
        findings.note(
            _(
                "Calculated for a grid that is all at one potential, in horizontal layers of soil. "
                "The calculation shows where to test, and does not replace the test."
            )
        )

    def _check_the_edge(self, limit: float) -> None:
        """Whoever touches a fence or a frame on the outer conductor may stand outside it."""
        (worst, *_others) = self.surface.worst_touches(self.drawn.area.buffer(_ARMS_REACH_M))
        if (outside_v := worst.ohm * self.settings.fault_current_a) > limit:
            message = _(
                "1 m outside the outer conductor the touch voltage reaches {u:.0f} V, which is over the "
                "limit. No earthed metal may be within reach from there.",
                u=outside_v,
            )
            self.findings.add(CAUTION, _CLAUSE, message)


def _compare(
    findings: Findings, name: Message, value: float, limit: float | None, unit: str, clause: str = _CLAUSE
) -> None:
    figure = f"{value:.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"
    if limit is None:
        findings.add(CAUTION, clause, _("{name}: no limit was given, so it is not judged.", name=name))
    elif value > limit * (1 - CLOSE_PERCENT / 100):
        details = {"name": name, "value": figure, "limit": f"{limit:.4g} {unit}"}
        over = _("{name}: the calculated {value} is above the limit of {limit}.", **details)
        close = _("{name}: the calculated {value} is within 5 % of the limit of {limit}.", **details)
        findings.add(*((FAIL, clause, over) if value > limit else (CAUTION, clause, close)))
