"""`solve` with its default for real variables: the GA, then the polish."""

import numpy as np
import pytest

import moakit as mk
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.polish import polish

SQUARE = mk.Box([0, 0], [1, 1])


def plane(evaluate=lambda X: X, **options):
    return mk.Problem(evaluate, SQUARE, ["a", "b"], vectorized=True, **options)


@pytest.mark.parametrize("seed", range(8))
def test_the_compromise_on_the_sphere_is_its_centre(seed):
    assert mk.solve(mk.DTLZ2(), seed=seed).f == pytest.approx([0.1**0.5] * 10, abs=1e-8)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_the_polish_lands_on_a_constraint_and_never_past_it(unit):
    def disc(X):
        return unit * (((X - 1) ** 2).sum(axis=1) - 1)

    problem = plane(lambda X: unit * X, constraints=disc)
    best = mk.solve(problem, mk.WeightedSum([0.6, 0.8], scale=1), seed=0)
    assert best.x == pytest.approx([0.4, 0.2], abs=1e-6)
    assert disc(best.x[None, :]) <= 0


def test_a_limit_is_the_worst_value_allowed_in_either_sense():
    best = mk.solve(mk.DTLZ2(2, 4), mk.WeightedSum({"f1": 1}), limits={"f2": 0.6}, seed=0)
    assert best.f == pytest.approx([0.8, 0.6], abs=1e-7)

    objectives = [mk.Objective("cost"), mk.Objective("profit", maximize=True)]
    problem = mk.Problem(lambda X: X[:, [0, 0]], SQUARE, objectives, vectorized=True)
    for limits in ({"profit": 0.7}, [np.inf, 0.7]):
        best = mk.solve(problem, mk.WeightedSum({"cost": 1}), limits=limits, seed=0)
        assert best.f == pytest.approx([0.7, 0.7], abs=1e-7)


@pytest.mark.parametrize(
    "evaluate",
    [
        lambda X: np.floor(7 * X),
        lambda X: np.sin(1e7 * X),
        lambda X: np.where(X < 0.4, np.nan, X),
        lambda X: 0 * X,
    ],
    ids=["steps", "noise", "undefined", "flat"],
)
def test_a_failed_polish_never_worsens_a_result(evaluate):
    problem = plane(evaluate)
    subproblem = Subproblem(problem, mk.Tchebycheff([0, 0], scale=1))
    for x in np.random.default_rng(0).uniform(0.4, 1, (10, 2)):
        start = problem.solution(x)
        polished = polish(subproblem, start, 500)
        assert polished.feasible
        assert subproblem.rank(polished) <= subproblem.rank(start)


def test_what_cannot_be_evaluated_is_infeasible():
    problem = plane(lambda X: np.where(X < 0.5, np.nan, X))
    assert not problem.solution([0.1, 0.9]).feasible
    with pytest.warns(RuntimeWarning, match="NaN or infinite"):
        best = mk.solve(problem, mk.WeightedSum([1, 1], scale=1), seed=0)
    assert best.f == pytest.approx([0.5, 0.5], abs=1e-3)


def test_no_feasible_solution_names_the_constraint_and_keeps_the_closest():
    problem = plane(constraints={"easy": lambda X: -X[:, 0], "stress": lambda X: 3 - X[:, 0]})
    with pytest.raises(mk.InfeasibleError, match=r"breaks the constraint 'stress' \(by 2\)\.") as e:
        mk.solve(problem, seed=0)
    assert e.value.closest.x[0] == pytest.approx(1)


def test_an_unreachable_limit_is_named():
    with pytest.raises(mk.InfeasibleError, match="the limit of -1 on f2"):
        mk.solve(mk.DTLZ2(2, 3), limits={"f2": -1}, seed=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"scalarizer": mk.WeightedSum({"aa": 1})},
            "No objective is called 'aa'. Did you mean 'a'",
        ),
        (
            {"scalarizer": mk.Tchebycheff([1, np.nan])},
            "reference must be finite, but is NaN for 'b'",
        ),
        ({"scalarizer": [0.5, 0.5]}, "must be a Tchebycheff or a WeightedSum"),
        ({"limits": {"c": 1}}, "No objective is called 'c'"),
        ({"limits": {"a": np.nan}}, "NaN for 'a'"),
        ({"limits": {"a": -np.inf}}, "infinitely strict"),
        ({"start": mk.DTLZ2(3, 4).solution([0.5] * 4)}, "another problem"),
        ({"solver": mk.GA}, "brackets"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_input_is_refused_before_anything_is_evaluated(arguments, message):
    with pytest.raises(mk.InputError, match=message):
        mk.solve(plane(lambda X: 1 / 0), **arguments)
