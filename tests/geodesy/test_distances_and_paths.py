import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenes import GEOD, metres_between, place
from scipy.optimize import minimize_scalar
from shapely.geometry import Polygon

from linesite.engine.geodesy.ellipsoid import earth_centred
from linesite.engine.geodesy.footprint import Footprint, corridor
from linesite.engine.geodesy.path import Path
from linesite.engine.geodesy.places import Places
from linesite.engine.geodesy.sections import chain

places = st.tuples(st.floats(74, 135), st.floats(5, 53))
legs = st.lists(st.tuples(st.floats(0, 360), st.floats(5, 900_000)), min_size=1, max_size=5)


def walk(start, steps):
    vertices = [start]
    for azimuth, length in steps:
        vertices.append(GEOD.fwd(*vertices[-1], azimuth, length)[:2])
    return vertices


def least_distance(position, vertices):
    """By minimising along each geodesic in turn."""
    best = metres_between(position, vertices).min()
    for start, end in zip(vertices, vertices[1:]):
        azimuth, _, length = GEOD.inv(*start, *end)

        def away(along, start=start, azimuth=azimuth):
            return GEOD.inv(*position, *GEOD.fwd(*start, azimuth, along)[:2])[2] ** 2

        best = min(best, minimize_scalar(away, bounds=(0, length), method="bounded").fun ** 0.5)
    return best


@given(places, legs, st.floats(0, 1), st.floats(0, 360), st.floats(0, 60_000))
def test_nearest_point_agrees_with_a_search_along_the_geodesics(start, steps, share, azimuth, away_m):
    vertices = walk(start, steps)
    path = Path([vertices])
    position = GEOD.fwd(*path.at(share * path.length_m)[0], azimuth, away_m)[:2]
    nearest = path.nearest(position)
    assert nearest.distance_m[0] == pytest.approx(least_distance(position, vertices), abs=0.01)
    assert metres_between(path.at(nearest.chainage_m[0])[0], nearest.foot[0]) < 0.001


@given(st.permutations(range(5)), st.lists(st.booleans(), min_size=5, max_size=5))
def test_sections_chain_whatever_their_order_and_direction(order, reversals):
    vertices = np.array([place(3000 * i, 800 * (i % 2)) for i in range(6)])
    sections = [vertices[i : i + 2][:: -1 if reverse else 1] for i, reverse in zip(order, reversals)]
    (joined,) = chain(sections)
    assert joined.tolist() == vertices[:: -1 if reversals[0] else 1].tolist()


@given(places, st.floats(0, 360), st.floats(1, 1e6))
def test_the_quick_arc_agrees_with_the_geodesic(start, azimuth, length_m):
    end = GEOD.fwd(*start, azimuth, length_m)[:2]
    tolerance_m = 0.02 if length_m <= 1e5 else 2e-5 * length_m
    arc_m = np.sqrt(Places.at(end).squared_arcs(earth_centred(start))[0])
    assert arc_m == pytest.approx(length_m, abs=tolerance_m)


def test_chainage_skips_a_gap():
    path = Path(chain([np.array([place(0), place(1000)]), np.array([place(9000), place(5000)])]))
    assert path.nearest(place(6000, 50)).chainage_m[0] == pytest.approx(2000, abs=0.01)
    assert [Path([part]).length_m for part in path.stretch(500, 2000)] == pytest.approx([500, 1000])


@given(st.floats(0, 1900), st.floats(0, 300))
def test_a_disc_cuts_the_chord_that_pythagoras_gives(left_m, radius_m):
    path = Path([[place(-9000), place(9000)]])
    half_m = np.sqrt((2000 + radius_m) ** 2 - left_m**2)
    (stretch,) = Footprint(place(0, left_m), radius_m).stretches_within(path, 2000)
    assert stretch == pytest.approx((9000 - half_m, 9000 + half_m), abs=0.05)


def test_a_polygon_is_measured_from_its_nearest_corner():
    field = Footprint.of(Polygon([place(0, 600), place(900, 2000), place(-700, 2500)]))
    path = Path([[place(-9000), place(9000)]])
    assert field.approach(path)[:2] == pytest.approx((600, 9000), abs=0.05)
    assert field.stretches_within(path, 1000) == [pytest.approx((8200, 9800), abs=0.05)]


def test_a_polygon_is_measured_to_a_bend_that_points_at_its_side():
    field = Footprint.of(Polygon([place(-500, 600), place(500, 600), place(0, 900)]))
    assert field.approach(Path([[place(-3000, -3000), place(0, 0), place(3000, -3000)]]))[0] == pytest.approx(
        600, abs=0.05
    )
    assert field.approach(Path([[place(0, -3000), place(0, 3000)]]))[0] < 1e-5


@pytest.mark.parametrize("radius_m", [250, 2000, 10_000])
def test_a_zone_is_drawn_to_half_a_metre(radius_m):
    ring = np.array(Footprint((125, 50), 30).zone(radius_m).exterior.coords)
    outline = np.vstack([ring, (ring[1:] + ring[:-1]) / 2])
    assert np.abs(metres_between((125, 50), outline) - radius_m - 30).max() < 0.5


def test_a_corridor_across_china_is_drawn_to_half_a_metre():
    vertices = [(76.0, 39.0), (105.0, 42.0), (133.0, 47.0)]
    ring = np.array(corridor(Path([vertices]), 2000).exterior.coords)
    middles = ((ring[1:] + ring[:-1]) / 2)[::41]
    assert max(abs(least_distance(tuple(middle), vertices) - 2000) for middle in middles) < 0.5
