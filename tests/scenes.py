"""Small radio scenes, laid out with pyproj alone: a line that runs east, and things beside it."""

import geopandas as gpd
import numpy as np
from pyproj import Geod
from shapely.geometry import LineString, Point

GEOD = Geod(ellps="GRS80")
MIDDLE = (114.0, 31.0)


def place(along_m, left_m=0.0, middle=MIDDLE):
    """So far along the geodesic that runs east through `middle`, and then so far square to its left."""
    lon, lat, back = GEOD.fwd(*middle, 90, along_m)
    return GEOD.fwd(lon, lat, back + 90, left_m)[:2]


def layer(rows, crs="EPSG:4490"):
    return gpd.GeoDataFrame(list(rows), crs=crs)


def line(half_m=20_000, left_m=0.0, middle=MIDDLE, **columns):
    ends = [place(-half_m, left_m, middle), place(half_m, left_m, middle)]
    return {"name": "L", "voltage_kv": 800, "geometry": LineString(ends)} | columns


def station(type_, left_m, along_m=0.0, middle=MIDDLE, **columns):
    return {"name": "S", "type": type_, "geometry": Point(place(along_m, left_m, middle))} | columns


def tower_row(height_m, span_m, half_m=20_000, left_m=0.0, **columns):
    """Equal towers, one of them at the middle."""
    count = int(half_m // span_m)
    return [
        {"name": f"N{i}", "height_m": height_m, "geometry": Point(place(i * span_m, left_m))} | columns
        for i in range(-count, count + 1)
    ]


def saved(folder, crs="EPSG:4490", **layers):
    """Parameters that point at GeoPackages of the given rows."""
    paths = {name: folder / f"{name.lower()}.gpkg" for name in layers}
    for name, rows in layers.items():
        layer(rows).to_crs(crs[name] if isinstance(crs, dict) else crs).to_file(paths[name])
    return paths


def metres_between(start, end):
    start, end = np.broadcast_arrays(np.atleast_2d(start), np.atleast_2d(end))
    return np.array(GEOD.inv(*start.T.tolist(), *end.T.tolist())[2])


def appendix_b(position, towers):
    """The sum and the count, tower by tower, straight from the standard, with one cut-off."""
    distances = metres_between(position, [tower["geometry"].coords[0] for tower in towers])
    heights = np.array([tower["height_m"] for tower in towers])
    errors = np.where(heights <= 50, 1, 0.241) * 180 / np.pi * heights / (2 * distances)
    counted = errors[errors >= errors[distances.argmin()] / 5]
    return np.sqrt((counted**2).sum()), len(counted)


def by_line(position, *lines):
    """The same, with each line of towers cut off by its own nearest."""
    sums, counts = zip(*(appendix_b(position, towers) for towers in lines))
    return float(np.linalg.norm(sums)), sum(counts)
