"""Searches stop when they agree, and the survey keeps the whole front."""

import numpy as np
import pytest

import moakit as mk
from moakit.support.tally import counting

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def made(evaluate, lower, upper, names="ab"):
    return mk.Problem(evaluate, mk.Box(lower, upper), list(names), vectorized=True)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("k", "n"), [(2, 2), (2, 7), (3, 7), (5, 7)])
def test_one_basin_takes_at_most_5000_evaluations_for_the_scale_and_a_solve(k, n, seed):
    centres = np.random.default_rng(seed).uniform(-1, 1, (k, n))

    def squares(X):
        return ((X[:, None] - centres) ** 2).sum(axis=2)

    problem = made(squares, [-2] * n, 2, "abcde"[:k])
    with counting() as tally:
        best = mk.solve(problem, seed=seed)
    assert tally.evaluations <= 5000
    # The front is the image of the centres' hull, and a square is largest at one of its corners.
    assert problem.scale == pytest.approx(squares(centres).max(axis=0), rel=0.03)
    mixture = np.linalg.lstsq(np.vstack([centres.T, np.ones(k)]), np.append(best.x, 1))[0]
    assert mixture @ centres == pytest.approx(best.x, abs=1e-4)


def test_a_tank_in_its_own_units_has_its_true_extent():
    def tank(X):
        radius, height, wall, lid = X.T
        steel = radius * height * wall + radius**2 * lid
        return np.c_[steel, 1 / (radius**2 * height), radius / wall + radius / lid]

    problem = made(tank, [1, 1, 0.01, 0.01], [3, 6, 0.1, 0.1], "abc")
    with counting() as tally:
        assert problem.ideal == pytest.approx([0.02, 1 / 54, 20])
    assert problem.nadir == pytest.approx([2.7, 1, 600], rel=0.02)
    assert tally.evaluations < 3000


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("seed", range(4))
def test_two_wide_valleys_get_a_full_search(seed, unit):
    def wells(X):
        first, second = (np.exp(-((X - at) ** 2).sum(axis=1) / 0.15) for at in (0.25, 0.9))
        return unit * (-first - 1.4 * second)

    assert mk.solve(made(wells, [0] * 3, 1, "a"), seed=seed).f[0] < -1.39 * unit


def silo(X):
    radius, height, wall = X.T
    cost = 50 * radius * height * wall + 30 * radius**2 * wall
    return np.c_[
        cost, np.maximum(0, 2e6 - 3 * radius**2 * height) + np.maximum(0, 0.02 * radius - wall)
    ]


def test_a_large_shortfall_beside_a_small_one_is_no_penalty():
    problem = made(silo, [5, 5, 0.1], [150, 200, 5])
    assert problem.ideal == pytest.approx([200, 0], abs=1e-3)
    # With no shortfall, the cheapest silo is as high as it may be, and costs r²h + 0.6 r³.
    cheapest = 2e6 / 3 + 0.6 * (2e6 / 600) ** 1.5
    assert problem.nadir == pytest.approx([cheapest, 2e6], rel=0.1)


@pytest.mark.parametrize("height", [1e4, 1e7])
def test_a_steep_stretch_that_is_reached_by_small_moves_is_kept(height):
    def ramp(X):
        return np.c_[X[:, 0], 1 - X[:, 0] + X[:, 1] ** 2 + height * np.maximum(0.2 - X[:, 0], 0)]

    problem = made(ramp, [0, -1], 1)
    assert problem.ideal == pytest.approx([0, 0], abs=1e-4)
    assert problem.nadir[1] == pytest.approx(0.2 * height + 1, rel=0.01)


def test_an_end_without_bound_is_left_out_of_the_scale_with_a_word():
    problem = made(lambda X: np.c_[X[:, 0] + X[:, 1] ** 2, 1 / X[:, 0]], [1e-9, -1], 1)
    with pytest.warns(RuntimeWarning, match="leaves out the far end.*a reaches.*only with b at"):
        assert problem.ideal == pytest.approx([1e-9, 1], abs=1e-10)
    assert problem.scale[1] < 1e5


def test_a_jump_to_a_penalty_trims_the_nadir_with_a_word_but_not_the_ideal():
    def cliff(X):
        return np.c_[X[:, 0], np.where(X[:, 0] < 0.3, 1e10, 1 - X[:, 0] + X[:, 1] ** 2)]

    problem = made(cliff, [0, -1], 1)
    with pytest.warns(RuntimeWarning, match="a reaches 0 only with b at 10,000,000,000"):
        assert problem.ideal == pytest.approx([0, 0], abs=1e-6)
    assert problem.nadir == pytest.approx([1, 0.7], rel=0.02)
