"""Ray casting against shapely, which does one ray and one shape at a time."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union

from linesite.engine.geodesy.local import LocalFrame
from linesite.engine.grounding.bearings import direction
from linesite.engine.grounding.layout.obstacles import POLYGON, Nearby
from linesite.engine.grounding.layout.ray_casting import FAN, segments_of
from linesite.engine.grounding.layout.sites import Site

SEEDS = st.integers(0, 10**6)


def star(random, centre, size):
    angles = np.sort(random.uniform(0, 360, 7))
    return Polygon(centre + direction(angles) * random.uniform(size / 3, size, (7, 1)))


@given(SEEDS, st.sampled_from([0, 0.5, 0.123]), st.floats(0, 30))
def test_a_fan_meets_what_shapely_meets(seed, offset_deg, clearance_m):
    random = np.random.default_rng(seed)
    polygons = [star(random, random.uniform(-300, 300, 2), 250) for _ in range(3)]
    assume(all(polygon.is_valid for polygon in polygons))
    polygons[0] = Polygon(polygons[0].buffer(60, 2).exterior, [polygons[0].exterior])
    rings = [
        (n, ring) for n, polygon in enumerate(polygons) for ring in (polygon.exterior, *polygon.interiors)
    ]
    segments = [segments_of(np.array(ring.coords)) for _n, ring in rings]
    owners = np.repeat([n for n, _ring in rings], [len(own) for own in segments])
    view = Nearby(np.concatenate(segments), owners, np.full(3, POLYGON)).view(clearance_m, offset_deg)

    start, end = np.full(FAN, 20.0), np.full(FAN, 350.0)
    inside, covered = view.inside.between(start, end), view.near.joined(view.inside).cover(end)
    everything = unary_union(polygons)
    for ray in range(0, FAN, 13):
        lead = LineString(np.outer([20, 350], direction(ray + offset_deg)))
        assert inside.lengths()[ray] == pytest.approx(lead.intersection(everything).length, abs=1e-6)
        assert inside.shape_counts()[ray] == sum(lead.intersects(polygon) for polygon in polygons)
        assert covered[ray] == (everything.distance(Point(lead.coords[1])) <= clearance_m)


@given(SEEDS, st.floats(0, 360), st.floats(1, 2000))
def test_a_point_beyond_the_edge_is_that_far_from_it(seed, azimuth_deg, gap_m):
    polygon = star(np.random.default_rng(seed), np.zeros(2), 150)
    assume(polygon.is_valid and polygon.contains(Point(0, 0)))
    site = Site("", LocalFrame([0, 0]), 300, rings=[np.array(polygon.exterior.coords)])
    point = Point(direction(azimuth_deg) * site.beyond_edge(azimuth_deg, gap_m))
    assert polygon.distance(point) == pytest.approx(gap_m, abs=1e-6)
