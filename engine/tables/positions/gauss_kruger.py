"""Plane coordinates as Chinese surveyors write them: X is the northing, and Y may carry the zone number."""

from __future__ import annotations

import numpy as np
from pyproj import CRS, Proj, Transformer

from ...log import InputError, Log
from ...messages import Message, _, listing

ZONE_STEP_M = 1_000_000
_FALSE_EASTING_M = 500_000
_BEYOND_AREA_DEG = 5


def central_meridian(zone: int) -> int | None:
    """Over China the numbers of the 6° zones (13 to 23) and of the 3° zones (24 to 45) do not overlap.

    >>> central_meridian(20), central_meridian(38), central_meridian(3)
    (117, 114, None)
    """
    return 6 * zone - 3 if 13 <= zone <= 23 else 3 * zone if 24 <= zone <= 45 else None


def zones_of(eastings: np.ndarray) -> np.ndarray:
    """The zone number in front of each easting, or 0."""
    zones, rest = np.divmod(np.nan_to_num(eastings), ZONE_STEP_M)
    is_zoned = (zones >= 13) & (zones <= 45) & (abs(rest - _FALSE_EASTING_M) < 400_000)
    return np.where(is_zoned, zones, 0).astype(int)


def report_zones(
    zones: list[int], name: str | Message, datum: CRS, meridian_of_crs: float | None, log: Log
) -> None:
    """Say which zones were used; as a warning if that of the CRS is not among them."""
    meridians = [central_meridian(zone) for zone in zones]
    say = log.info if meridian_of_crs is None or meridian_of_crs in meridians else log.warn
    say(
        _(
            "{table}: Gauss-Krüger zones were taken from the eastings: {zones}, on {datum}.",
            table=name,
            zones=listing(f"{zone} ({meridian}°E)" for zone, meridian in zip(zones, meridians)),
            datum=datum.name,
        )
    )


def projection_of(crs: CRS) -> tuple[float, float] | None:
    """The central meridian and false easting of a Gauss-Krüger CRS; None for any other."""
    operation = (crs.source_crs if crs.is_bound else crs).coordinate_operation
    values = {parameter.code: parameter.value for parameter in operation.params} if operation else {}
    is_gauss_kruger = operation and operation.method_name == "Transverse Mercator" and values.get("8805") == 1
    return (values["8802"], values["8806"]) if is_gauss_kruger else None


def x_is_northing(x: np.ndarray, y: np.ndarray, crs: CRS | None) -> bool:
    """In China a northing has seven digits, and an easting six or eight. Failing that, the CRS decides."""

    def fits(northings: np.ndarray, eastings: np.ndarray) -> bool:
        six_digits = (eastings >= 1e5) & (eastings < 1e6)
        return np.mean((northings >= 1e6) & (northings < 1e7) & (six_digits | (zones_of(eastings) > 0))) > 0.5

    known = np.isfinite(x + y)
    if fits(x[known], y[known]):
        return True
    if fits(y[known], x[known]):
        # Web Mercator's x over eastern China looks like zones 13 to 15, so that order needs a CRS.
        return crs is None and zones_of(x).max() <= 15
    return crs is None or bool(projection_of(crs)) or crs.axis_info[0].direction == "north"


def unproject(eastings: np.ndarray, northings: np.ndarray, datum: CRS, crs: CRS | None) -> np.ndarray:
    """Longitudes and latitudes on `datum`: by each row's zone number, or else by `crs`, or else NaN."""
    positions = np.full((len(eastings), 2), np.nan)
    projection = projection_of(crs) if crs else None
    zones = zones_of(eastings) if projection or not crs else np.zeros(len(eastings), int)
    for zone in np.unique(zones).tolist():
        rows = (zones == zone) & np.isfinite(eastings + northings)
        east, north = eastings[rows], northings[rows]
        if zone:
            shape = {"a": datum.ellipsoid.semi_major_metre, "rf": datum.ellipsoid.inverse_flattening}
            grid = Proj(proj="tmerc", lon_0=central_meridian(zone), x_0=_FALSE_EASTING_M, **shape)
            positions[rows] = np.transpose(grid((east % ZONE_STEP_M).tolist(), north.tolist(), inverse=True))
        elif crs:
            if projection and projection[1] > 13 * ZONE_STEP_M:  # The CRS expects the zone number.
                east = np.where(abs(east) < ZONE_STEP_M, east + projection[1] - _FALSE_EASTING_M, np.nan)
            elif projection:
                east = np.where(abs(east - projection[1]) < ZONE_STEP_M, east, np.nan)
            to_datum = Transformer.from_crs(crs, datum, always_xy=True)
            positions[rows] = np.transpose(to_datum.transform(east.tolist(), north.tolist()))
    positions[(zones > 0) & ((northings < 1e6) | (northings > 7e6))] = np.nan
    return positions


def require_near_area(positions: np.ndarray, crs: CRS, name: str | Message, parameter: str | None) -> None:
    """A site grid, kilometres or swapped axes still give places on the earth, but far from the CRS's area."""
    area = crs.area_of_use
    if area is None or area.west > area.east:
        return
    low, high = np.reshape(area.bounds, (2, 2)) + np.array([[-1], [1]]) * _BEYOND_AREA_DEG
    if not ((low <= positions) & (positions <= high)).all(axis=1).any():
        raise InputError(
            _(
                "{layer} lies far outside the area of {crs}. Check {parameter}, and that the coordinates "
                "are in metres, whole, and not swapped.",
                layer=name,
                crs=crs.name,
                parameter=parameter,
            )
        )
