"""The coordinates of a result's points, where it was stored without columns for them."""

from __future__ import annotations

from typing import Any

from ...geodesy.frames import lonlat_shapes
from ...messages import _
from .layers import Result


def with_lon_lat(result: Result) -> Any:
    frame = result.frame
    if "lon" not in frame or frame["lon"].notna().any() or getattr(frame, "crs", None) is None:
        return frame
    shapes = lonlat_shapes(frame, _("{file}", file=result.name))
    points = [shape.coords[0] if shape and shape.geom_type == "Point" else (None, None) for shape in shapes]
    return frame.assign(lon=[point[0] for point in points], lat=[point[1] for point in points])
