"""Fitting a map frame to what it must hold: a CRS that is true there, a round scale, a grid."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS, Proj, Transformer

from ...geodesy.frames import LONLAT, has_modern_datum, metric_crs, transformed, transformer_between

ROUND_SCALES = (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)
ROUND_STEPS = (1, 2, 5)
SCALE_TOLERANCE = 0.001
"""A CRS may stretch lengths by this share: 0.1 mm in 100 mm on paper."""

_THIS_THREAD = threading.local()
_MARGIN_SHARE = 0.07  # Of the frame, on each side: room for symbols and their labels.


@dataclass(frozen=True)
class View:
    """A map frame's content. `bounds` are in the CRS, and `corners` in longitude and latitude."""

    crs_wkt: str
    crs_name: str
    scale: int
    bounds: tuple[float, float, float, float]
    corners: np.ndarray

    def step_m(self, most_mm: float) -> float:
        """The longest round length that takes no more than this on paper."""
        return round_down(most_mm * self.scale / 1000)

    def step_deg(self, lines: int) -> tuple[float, float]:
        """Round steps of longitude and latitude: about so many meridians, and at least one parallel."""
        width, height = np.ptp(self.corners, axis=0)
        return round_down(width / lines), round_down(height / 1.5)


def _round_numbers(near: float, leading: tuple[float, ...]) -> Iterator[float]:
    power = math.floor(math.log10(near))
    return (float(f"{digits}e{exponent}") for exponent in (power - 1, power, power + 1) for digits in leading)


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten.

    >>> round_down(730), round_down(0.2)
    (500.0, 0.2)
    """
    return max(number for number in _round_numbers(value, ROUND_STEPS) if number <= value)


def round_scale(least: float) -> int:
    """The denominator of the largest round scale that is no larger than 1:`least`, or 1:100.

    >>> round_scale(21_300), round_scale(50_000)
    (25000, 50000)
    """
    least = max(least, 100)
    return int(min(number for number in _round_numbers(least, ROUND_SCALES) if number >= least))


def fit_view(
    focus: np.ndarray, frame_mm: tuple[float, float], preferred_crs: Any = None, least_width_m: float = 0.0
) -> View:
    """The view at the largest round scale in which all positions lie well inside the frame."""
    crs = fitting_crs(focus, preferred_crs)
    forward = to_crs(crs)
    xy = transformed(focus, forward)
    low, high = xy.min(axis=0), xy.max(axis=0)
    frame_m = np.array(frame_mm) / 1000
    scale = round_scale(max(*((high - low) / frame_m / (1 - 2 * _MARGIN_SHARE)), least_width_m / frame_m[0]))
    (west, south), (east, north) = (low + high + np.outer((-1, 1), frame_m * scale)) / 2
    corners = forward.transform([west, east, east, west], [south, south, north, north], direction="INVERSE")
    name = crs.name + (f" ({code})" if (code := _code(crs)) else "")
    return View(crs.to_wkt(), name, scale, (west, south, east, north), np.column_stack(corners))


def fitting_crs(positions: np.ndarray, preferred: Any = None) -> CRS:
    """The user's own Gauss-Krüger or UTM zone, the standard zone, or else a projection made to fit."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    standard = metric_crs(*(low + high) / 2)
    sample = np.vstack([positions[positions.argmin(axis=0)], positions[positions.argmax(axis=0)]])
    sample = np.vstack([sample, (low + high) / 2])
    for crs in (preferred, standard):
        if crs is not None and _is_modern_zone(crs) and scale_error(crs, sample) <= SCALE_TOLERANCE:
            return crs
    return min(_made_to_fit(low, high), key=lambda crs: scale_error(crs, sample))


def scale_error(crs: CRS, positions: np.ndarray) -> float:
    """The largest share by which a conformal CRS stretches or shrinks lengths at these positions."""
    factors = np.asarray(_kept(Proj, crs).get_factors(*positions.T).meridional_scale)
    return float(np.nan_to_num(np.abs(factors - 1), nan=np.inf).max())


def to_crs(crs: CRS) -> Transformer:
    """From longitude and latitude."""
    return _kept(_from_lonlat, crs)


def _from_lonlat(crs: CRS) -> Transformer:
    return transformer_between(LONLAT, crs)


def _kept(make: Callable[[CRS], Any], crs: CRS) -> Any:
    """pyproj's objects are slow to make, and belong to the thread that made them."""
    kept, key = vars(_THIS_THREAD), f"{make.__name__} {crs.srs}"
    if key not in kept:
        kept[key] = make(crs)
    return kept[key]


def _code(crs: CRS) -> str:
    identifier = crs.to_json_dict().get("id")
    return f"{identifier['authority']}:{identifier['code']}" if identifier else ""


def _is_modern_zone(crs: CRS) -> bool:
    """Older datums are left out because QGIS and pyproj may shift them differently."""
    return bool(
        crs.is_projected
        and crs.coordinate_operation
        and crs.coordinate_operation.method_name == "Transverse Mercator"
        and crs.axis_info[0].unit_conversion_factor == 1
        and has_modern_datum(crs)
    )


def _made_to_fit(low: np.ndarray, high: np.ndarray) -> Iterator[CRS]:
    """A transverse Mercator suits a tall region, and a conic a wide one."""
    lon = round(float(low[0] + high[0]) / 2, 1)
    first, second = (round(float(low[1] + share * (high[1] - low[1])), 1) for share in (1 / 6, 5 / 6))
    definitions = {f"Transverse Mercator, {lon:g}°": "+proj=tmerc +x_0=500000"}
    if abs(first + second) > 1:
        definitions[f"Lambert conformal conic, {lon:g}°, {first:g}°/{second:g}°"] = (
            f"+proj=lcc +lat_1={first} +lat_2={second} +x_0=5000000"
        )
    for name, definition in definitions.items():
        description = CRS(f"{definition} +lon_0={lon} +datum=WGS84 +units=m").to_json_dict()
        yield CRS.from_json_dict(description | {"name": f"WGS 84 / {name}"})
