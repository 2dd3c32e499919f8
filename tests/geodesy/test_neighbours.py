"""The searches for neighbours, against the distances between all pairs."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from linesite.engine.geodesy.ellipsoid import earth_centred
from linesite.engine.geodesy.neighbours import Runs, close_pairs, have_company

seeds, counts = st.integers(0, 2**32 - 1), st.integers(1, 400)
steps_deg = st.sampled_from([1e-6, 1e-5, 1e-3, 0.01, 0.5])


def strewn(seed, count, step_deg):
    """A random walk, with jumps and repeated points, and sometimes in no order."""
    random = np.random.default_rng(seed)
    steps = random.normal(random.normal(0, 0.1, 2), 0.1, (count, 2)) * random.choice(
        [0, 1, 1, 1, 9], (count, 1)
    )
    points = earth_centred((114, 31) + step_deg * steps.cumsum(axis=0))
    return random.permutation(points) if random.random() < 0.3 else points


@given(
    seeds, counts, counts, steps_deg, st.sampled_from([0, 30, 5e3, np.inf]), st.sampled_from([0, 500, np.inf])
)
def test_runs_find_every_pair_that_is_near_and_none_that_is_far(
    seed, members, points, step, within_m, beyond_m
):
    members, points = strewn(seed, members, step), strewn(seed + 1, points, step)
    apart_m = cdist(points, members)
    excess_m = apart_m - np.minimum(within_m, apart_m.min(axis=1, keepdims=True) + beyond_m)
    near = Runs(members).near(points, within_m, beyond_m)
    pairs = list(zip(near.points, near.members))
    assert np.allclose(np.sqrt(near.squares_m2), apart_m[near.points, near.members], rtol=0, atol=0.02)
    assert pairs == sorted(set(pairs))
    assert set(zip(*np.nonzero(excess_m <= 0))) <= set(pairs) <= set(zip(*np.nonzero(excess_m <= 0.05)))


def test_a_point_with_no_position_hides_no_other_in_a_long_list():
    members, points = strewn(1, 900, 0.01), strewn(2, 5000, 0.01)
    points[::7] = np.nan
    rows = Runs(members).near(points, np.inf, 0).points
    assert set(rows) == set(np.flatnonzero(np.isfinite(points[:, 0])))


@given(seeds, counts, steps_deg)
def test_close_pairs_are_all_found(seed, count, step):
    points = strewn(seed, count, step)
    assert close_pairs(points, 1) == list(zip(*np.nonzero(np.triu(cdist(points, points) <= 1, 1))))


@given(seeds, counts, steps_deg, st.sampled_from([1, 3]))
def test_all_have_company_within_the_distance_that_the_loneliest_needs(seed, count, step, others):
    points = strewn(seed, count + others, step)
    loneliest_m = np.sort(cdist(points, points))[:, others].max()
    assert have_company(points, others, loneliest_m + 0.05)
    assert loneliest_m < 0.1 or not have_company(points, others, loneliest_m - 0.05)
