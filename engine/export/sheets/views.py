"""Fitting a map frame to what it must hold: a CRS that is true there, a round scale, a grid."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS, Proj, Transformer

from ...geodesy.frames import LONLAT, has_modern_datum, metric_crs, transformed, transformer_between

ROUND_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)
ROUND_STEPS = (1, 2, 5)
SCALE_TOLERANCE = 0.001
"""A CRS may stretch lengths by this share: 0.1 mm in 100 mm on paper."""

_THIS_THREAD = threading.local()
_MARGIN_SHARE, _WIDEST_MARGIN_MM = 0.07, 14.0  # On each side: room for symbols and their labels.
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
_TURNS_DEG = sorted(range(-87, 91, 3), key=abs)
_WORTH_TURNING = 1.2  # How much larger the map must get before north may leave the top.


@dataclass(eq=False)
class View:
    """A map frame's content, turned clockwise by `rotation` degrees.

    `centre` and `size_m`, the frame's width and height on the ground, are in the CRS.
    """

    crs: CRS
    scale: int
    centre: np.ndarray
    size_m: np.ndarray
    rotation: float = 0.0

    def __post_init__(self) -> None:
        """What QGIS needs is worked out now, because pyproj must not be used on its thread."""
        code = _code(self.crs)
        self.crs_wkt, self.crs_name = self.crs.to_wkt(), self.crs.name + (f" ({code})" if code else "")
        xy = self.centre + on_paper(_CORNERS * self.size_m / 2, -self.rotation)
        self.bounds = (*xy.min(axis=0).tolist(), *xy.max(axis=0).tolist())
        """West, south, east and north of all that the frame shows."""
        self.corners = unwrapped(np.column_stack(to_crs(self.crs).transform(*xy.T, direction="INVERSE")))
        """In longitude and latitude, anticlockwise from the bottom left."""

    def holds(self, positions: np.ndarray) -> bool:
        xy = transformed(positions, to_crs(self.crs)) - self.centre
        return bool((np.abs(on_paper(xy, self.rotation)) <= self.size_m / 2).all())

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
    xy = transformed(focus, to_crs(crs))
    return _around(xy, crs, frame_mm, _fitting_scale(xy, frame_mm, least_width_m, 0))


def fullest_view(
    focus: np.ndarray, frames_mm: Sequence[tuple[float, float]], preferred_crs: Any, least_width_m: float
) -> tuple[View, int]:
    """Likewise, but in the last frame if that gives a larger map, and turned if that gives a much larger."""
    crs = fitting_crs(focus, preferred_crs)
    xy = transformed(focus, to_crs(crs))

    def cost(turn: int, frame: int) -> tuple[float, int, float]:
        scale = _fitting_scale(xy, frames_mm[frame], least_width_m, turn)
        return scale * (_WORTH_TURNING if turn else 1), frame, np.ptp(on_paper(xy, turn), axis=0).prod()

    turn, frame = min(
        [(0, 0), *((turn, len(frames_mm) - 1) for turn in _TURNS_DEG)], key=lambda option: cost(*option)
    )
    scale = _fitting_scale(xy, frames_mm[frame], least_width_m, turn)
    return _around(xy, crs, frames_mm[frame], scale, turn), frame


def view_at(
    focus: np.ndarray, ends: np.ndarray, frame_mm: tuple[float, float], scale: int, preferred_crs: Any
) -> View:
    """The view at a given scale in which the second of two `ends` lies straight to the right of the first."""
    crs = fitting_crs(focus, preferred_crs)
    east, north = np.diff(transformed(ends, to_crs(crs)), axis=0)[0]
    return _around(
        transformed(focus, to_crs(crs)), crs, frame_mm, scale, math.degrees(math.atan2(north, east))
    )


def on_paper(xy: np.ndarray, rotation: float) -> np.ndarray:
    """Turned clockwise about the origin.

    >>> on_paper(np.array([[0.0, 1.0]]), 90).round().tolist()
    [[1.0, 0.0]]
    """
    cos, sin = math.cos(math.radians(rotation)), math.sin(math.radians(rotation))
    return xy @ np.array([(cos, -sin), (sin, cos)])


def unwrapped(positions: np.ndarray) -> np.ndarray:
    """With longitudes that run on past 180°, where the positions lie on both sides of it."""
    first = positions[0, 0]
    return positions - np.outer(np.round((positions[:, 0] - first) / 360), (360, 0))


def _fitting_scale(xy: np.ndarray, frame_mm: tuple[float, float], least_width_m: float, turn: float) -> int:
    room_mm = frame_mm - 2 * np.minimum(_MARGIN_SHARE * np.array(frame_mm), _WIDEST_MARGIN_MM)
    return round_scale(
        1000 * max(*(np.ptp(on_paper(xy, turn), axis=0) / room_mm), least_width_m / frame_mm[0])
    )


def _around(xy: np.ndarray, crs: CRS, frame_mm: tuple[float, float], scale: int, rotation: float = 0) -> View:
    turned = on_paper(xy, rotation)
    centre = on_paper((turned.min(axis=0) + turned.max(axis=0)) / 2, -rotation)
    return View(crs, scale, centre, np.array(frame_mm) * scale / 1000, rotation)


def fitting_crs(positions: np.ndarray, preferred: Any = None) -> CRS:
    """The user's own Gauss-Krüger or UTM zone, the standard zone, or else a projection made to fit."""
    positions = unwrapped(positions)
    low, high = positions.min(axis=0), positions.max(axis=0)
    lon, lat = (low + high) / 2
    standard = metric_crs((lon + 180) % 360 - 180, lat)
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
