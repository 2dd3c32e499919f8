"""Planning over small made-up rasters, and scoring a route without LineSite's help.

Places are metres east and north of a corner, on the central meridian of a Gauss-Krüger zone.
"""

import geopandas as gpd
import numpy as np
from shapely.affinity import translate
from shapely.geometry import LineString
from support import RecordingLog

from linesite.engine.geodesy.rasters import Lattice, Patch, write_raster
from linesite.engine.radio.routing.land.inputs import LandInputs
from linesite.engine.radio.routing.limits import RerouteLimits
from linesite.engine.radio.routing.plan import plan_route

CRS, CORNER = "EPSG:4547", np.array([495_000.0, 3_400_000.0])


def raster(path, values, cell_m=100):
    """`values[row, column]`, with the first row in the south."""
    lattice = Lattice.north_up(CORNER[0], CORNER[1] + cell_m * len(values), cell_m, values.shape)
    write_raster(path, Patch(values[::-1].astype(float), lattice), CRS)
    return path


def shapes(*geometries, **columns):
    return gpd.GeoDataFrame(columns, geometry=[translate(each, *CORNER) for each in geometries], crs=CRS)


def sketch(*places):
    return shapes(LineString(places), name=["L"], voltage_kv=[800])


def plan(places, stations=None, no_go=(), alternatives=0, limits=None, log=None, **land):
    return plan_route(
        sketch(*places),
        stations,
        no_go=no_go,
        limits=RerouteLimits(**limits or {}),
        land=LandInputs(**land),
        alternatives=alternatives,
        log=log or RecordingLog(),
    )


def vertices(route, row=0):
    return np.array(route.to_crs(CRS).geometry.iloc[row].coords) - CORNER


def along(xy, values, cell_m=100):
    """The cells under a line at about every metre, and the length that each stands for."""
    legs = np.diff(xy, axis=0)
    counts = np.hypot(*legs.T).astype(int) + 1
    points = np.vstack([a + leg * (np.arange(n)[:, None] + 0.5) / n for a, leg, n in zip(xy, legs, counts)])
    columns, rows = (points // cell_m).astype(int).T
    return values[rows, columns], np.repeat(np.hypot(*legs.T) / counts, counts)


def score(xy, costs, angle_cost_m, cell_m=100):
    return np.dot(*along(xy, costs, cell_m)) + angle_cost_m * (len(xy) - 2)


def lengths_and_turns(xy):
    legs = np.diff(xy, axis=0) @ [1, 1j]
    return np.abs(legs), np.abs(np.angle(legs[1:] / legs[:-1], deg=True))
