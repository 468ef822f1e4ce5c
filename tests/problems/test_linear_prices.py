"""Prices, jumps and nadirs of linear models, against closed forms and enumeration."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

import moakit as mk
from tests import linear_models as models
from tests.problems.test_linear import knapsack

pytestmark = pytest.mark.filterwarnings("error")

AIMS = ["cost", mk.Objective("output", maximize=True)]
LINES = np.array([[300, 700.25, 701], [1, 1, 1]])  # three lines of up to 100 t each


def beside_a_constant(total):
    return mk.LinearProblem(LINES, AIMS, bounds=(0, 100), offsets=[total, total]), []


def beside_a_cheap_giant(total):
    bounds = [(0, total), *[(0, 100)] * 3]
    return mk.LinearProblem(np.c_[[2, 1], LINES], AIMS, bounds=bounds), [total]


def beside_a_contract(total):
    rules = {"A_ub": [[-1, 0, 0, 0]], "b_ub": [-total], "bounds": [(0, 2 * total), *[(0, 100)] * 3]}
    return mk.LinearProblem(np.c_[[900, 1], LINES], AIMS, **rules), [total]


@pytest.mark.parametrize("total", [1, 1e10])
@pytest.mark.parametrize("made", [beside_a_constant, beside_a_cheap_giant, beside_a_contract])
@pytest.mark.parametrize(
    ("x", "behind", "ahead"),
    [([50, 0, 0], 300, 300), ([100, 0, 0], 300, 700.25), ([100, 100, 0], 700.25, 701)],
)
def test_a_price_and_its_range_are_exact_beside_any_total(made, total, x, behind, ahead):
    problem, first = made(total)
    curve = mk.trade_off(problem, [*first, *x], "output", "cost", points=3)
    assert (curve.price, *curve.price_range) == pytest.approx((ahead, behind, ahead), rel=1e-9)
    assert curve.jump == 0
    cost, gain = np.diff([point.f for point in curve.price_between], axis=0)[0]
    assert cost / gain == pytest.approx(ahead, rel=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_a_price_is_linprogs_dual(seed):
    C, rules = models.blending(seed)
    problem = mk.LinearProblem(C, ["cost", "co2", "water"], **rules)
    start = mk.solve(problem)
    limits = start.f - [0, 1e-6 * problem.scale[1], 0]
    rows, sides = np.vstack([rules["A_ub"], C[1:]]), np.append(rules["b_ub"], limits[1:])
    sizes = np.abs(rows).max(axis=1)
    plain = linprog(C[0], **rules | {"A_ub": rows / sizes[:, None], "b_ub": sides / sizes})
    dual = -plain.ineqlin.marginals[-2] / sizes[-2] if plain.success else np.inf
    assert mk.trade_off(problem, start, "co2", "cost").price == pytest.approx(dual, rel=1e-6)


@pytest.mark.parametrize("big", [500, 1e9])
@pytest.mark.parametrize("charge", [2, 80_000, 3e9])
def test_a_charge_for_opening_is_a_jump_with_the_slope_beyond_it(charge, big):
    rules = {"A_ub": [[0, 1, -big]], "b_ub": [0], "bounds": [(0, 40), (0, 500), (0, 1)]}
    shop = mk.LinearProblem([[12, 55, charge], [1, 1, 0]], AIMS, integrality=[0, 0, 1], **rules)
    curve = mk.trade_off(shop, [40, 0, 0], "output", "cost")
    assert (curve.jump, curve.price) == pytest.approx((charge, 55))
    jump = {2: "2", 80_000: "80,000", 3e9: "3 bn"}[charge]
    assert f"starts with a jump of {jump} in cost, and then costs 55 per unit." in str(curve)
    for x, price in [([30, 0, 0], 12), ([40, 100, 1], 55)]:
        curve = mk.trade_off(shop, x, "output", "cost")
        assert (curve.jump, curve.price) == pytest.approx((0, price))
        assert "jump" not in str(curve)


def test_across_a_gap_the_price_is_the_slope_to_the_next_point():
    """The second line makes at least 60 t, if it runs at all."""
    rules = {"A_ub": [[0, 1, -500], [0, -1, 60]], "b_ub": [0, 0], "integrality": [0, 0, 1]}
    bounds = [(0, 40), (0, 500), (0, 1)]
    shop = mk.LinearProblem([[0, 55, 900], [1, 1, 0]], AIMS, bounds=bounds, **rules)
    curve = mk.trade_off(shop, [40, 0, 0], "output", "cost")
    assert (curve.jump, curve.price) == pytest.approx((0, (900 + 55 * 60) / 60))


def test_the_weights_of_a_point_on_a_face_are_its_normal():
    rules = {"A_ub": [[-1, -2, -5]], "b_ub": [-10], "bounds": (0, 10)}
    problem = mk.LinearProblem(np.eye(3), ["a", "b", "c"], **rules)
    assert mk.infer_weights(problem, [3, 1, 1], scale=1) == pytest.approx([1 / 8, 2 / 8, 5 / 8])


@pytest.mark.parametrize(("k", "seed"), [(3, 10), (4, 11), (4, 12), (5, 13)])
def test_the_nadir_of_a_small_knapsack_is_that_of_its_whole_front(k, seed):
    rng = np.random.default_rng(seed)
    C, sizes = rng.integers(1, 100, (k, 13)), rng.integers(1, 100, 13)
    X = np.array(list(itertools.product([0, 1], repeat=13)))
    F = -X[X @ sizes <= sizes.sum() // 2] @ C.T
    rules = {"A_ub": [sizes], "b_ub": [sizes.sum() // 2], "bounds": (0, 1), "integrality": 1}
    problem = mk.LinearProblem(-C, list("abcde")[:k], **rules)
    assert problem.nadir.tolist() == F[mk.nondominated(F)].max(axis=0).tolist()


def test_so_is_that_of_an_assignment_whose_rules_are_equalities():
    C = np.random.default_rng(0).integers(1, 100, (3, 6, 6))
    F = np.array([C[:, range(6), jobs].sum(axis=1) for jobs in itertools.permutations(range(6))])
    once = np.vstack([np.kron(np.eye(6), np.ones(6)), np.tile(np.eye(6), 6)])
    rules = {"A_eq": once, "b_eq": np.ones(12), "bounds": (0, 1), "integrality": 1}
    problem = mk.LinearProblem(C.reshape(3, 36), ["a", "b", "c"], **rules)
    assert problem.scale == pytest.approx(np.ptp(F[mk.nondominated(F)], axis=0), rel=0.1)


@pytest.mark.parametrize(
    "name",
    ["4D_50_1", *(pytest.param(n, marks=pytest.mark.thorough) for n in ("3D_100_1", "5D_50_2"))],
)
def test_the_scale_of_a_published_knapsack_is_within_a_tenth(data, name):
    problem, front = knapsack(data, name)
    assert problem.scale == pytest.approx(np.ptp(front, axis=0), rel=0.1)
    assert (problem.nadir >= front.min(axis=0)).all()  # only points of the front count


def test_a_nadir_is_shown_as_an_estimate_only_if_it_is_one():
    C, rules = models.blending(0)
    for k, is_estimate in [(2, False), (3, True)]:
        problem = mk.LinearProblem(C[:k], ["a", "b", "c"][:k], **rules)
        assert problem.survey().estimated == is_estimate
        assert ("estimate" in repr(mk.interactive.Nautilus(problem, steps=2))) == is_estimate
