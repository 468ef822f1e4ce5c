"""`requires=`: the function never runs where it is undefined, and the rim is still reached."""

import math

import numpy as np
import pytest
from pymoo.problems import get_problem

import moakit as mk

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")


def in_disc(x):
    return ((x - 1) ** 2).sum(axis=-1) - 1


def disc(vectorized=False, **options):
    """The whole front lies on the rim of the region where the function is defined."""

    def evaluate(x):
        assert np.all(in_disc(x) <= 0)
        return x

    def also_undefined(x):
        return evaluate(x)[..., 0] - 5

    rules = {"requires": in_disc, "constraints": also_undefined, "vectorized": vectorized}
    return mk.Problem(evaluate, mk.Box([-1, -1], 3), ["a", "b"], **rules, **options)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("budget", [None, 600])
def test_every_method_finds_the_closed_form_on_the_rim(budget, seed, vectorized):
    problem = disc(vectorized, evaluations=budget)
    problem.scale = 1
    start = mk.solve(problem, mk.WeightedSum([0.6, 0.8]), seed=seed)
    assert start.f == pytest.approx([0.4, 0.2], abs=1e-3)
    walk = mk.steer_objectives(problem, start, [-0.2, 0.2], steps=1, seed=seed)
    assert walk.F[1] == pytest.approx([0.2, 0.4], abs=1e-3)
    assert mk.infer_weights(problem, start, seed=seed) == pytest.approx([3 / 7, 4 / 7], abs=1e-2)
    assert mk.trade_off(problem, start, "a", "b", seed=seed).price == pytest.approx(0.75, abs=1e-2)


def test_the_scale_is_found_without_a_warning_of_undefined_values():
    assert disc().scale == pytest.approx([1, 1], rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_a_pipe_whose_formula_fails_outside_is_as_good_as_a_guarded_one(seed):
    def pipe(x):
        return [x[0] ** 2 - x[1] ** 2, 1 / math.sqrt(x[0] ** 4 - x[1] ** 4)]

    wall = {"a wall": lambda x: x[1] + 0.1 - x[0]}
    problem = mk.Problem(pipe, mk.Box([1, 1], 5), ["area", "sag"], requires=wall, evaluations=500)
    best = mk.solve(problem, mk.WeightedSum([1, 9], scale=1), seed=seed)
    R, r = np.meshgrid(np.linspace(1, 5, 801), np.linspace(1, 5, 801))
    R, r = R[r + 0.1 <= R + 1e-9], r[r + 0.1 <= R + 1e-9]
    assert best.f @ [1, 9] <= (R**2 - r**2 + 9 / np.sqrt(R**4 - r**4)).min() + 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_a_tiny_region_is_found_by_following_the_requirement(seed):
    space = mk.Variables({name: mk.Integer(0, 99) for name in "abcd"})

    def far(v):
        return sum(abs(value - 70) for value in v.values()) - 3

    problem = mk.Problem(lambda v: [v["a"] + 0 * math.sqrt(-far(v))], space, ["a"], requires=far)
    assert mk.solve(problem, seed=seed).f[0] == 67


@pytest.mark.parametrize("seed", range(3))
def test_a_small_total_is_not_wasted_on_decisions_that_are_never_run(seed):
    def values(x):
        return [-x @ np.arange(20), -x @ np.arange(20)[::-1]]

    problem = mk.Problem(
        values, mk.Binary(20), ["a", "b"], requires=lambda x: x.sum() - 3, total=200
    )
    assert mk.solve(problem, seed=seed).x.sum() == 3


def test_a_decision_outside_names_its_requirement():
    assert list(disc().solution([3, 3]).violations) == ["the requirement 'in_disc'"]
    with pytest.raises(mk.InputError, match="infeasible: the requirement 'in_disc'"):
        mk.steer_objectives(disc(), [3, 3], [-1, 1])
    nowhere = mk.Problem(lambda x: 1 / 0, mk.Box([0], [1]), ["a"], requires=lambda x: 2 - x[0])
    with pytest.raises(mk.InfeasibleError, match=r"breaks requires \(by 1\)"):
        mk.solve(nowhere, seed=0)


def test_pymoo_takes_a_requirement_on_one_decision():
    options = {"requires": lambda x: 2 - x[0], "remember": True, "evaluations": 300}
    problem = mk.from_pymoo(get_problem("bnh"), **options)
    assert mk.solve(problem, mk.WeightedSum([1, 0]), seed=0).x == pytest.approx([2, 0], abs=1e-4)
    assert problem.runs["x[0]"].min() >= 2
