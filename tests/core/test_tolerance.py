"""Equalities, and how far a constraint may be exceeded, at any magnitude."""

import numpy as np
import pytest

import moakit as mk

SIZES = [1e-12, 1e-5, 1, 1e6]
CENTRES = np.array([[0.9, 0.1, 0.4, 0.3], [0.2, 0.7, 0.1, 0.6]])
QUICK = mk.GA(evaluations=1500, population=30, polish=0.6)


def distances(X):
    return ((X[:, None, :] - CENTRES) ** 2).sum(axis=2)


def total(X):
    return X.sum(axis=1) - 1


def shares(**rules):
    return mk.Problem(distances, mk.Box([-1] * 4, 2), ["a", "b"], vectorized=True, **rules)


def on_the_plane(weight):
    """The optimum of a weighted sum is the weighted centre, moved onto the plane Σx = 1."""
    centre = weight * CENTRES[0] + (1 - weight) * CENTRES[1]
    return centre - (centre.sum() - 1) / 4


RULES = {
    **{f"times {s:g}": {"equalities": lambda X, s=s: s * total(X)} for s in SIZES},
    "two inequalities": {"constraints": [total, lambda X: -total(X)]},
    "given twice": {"equalities": [total, lambda X: 2 * total(X)]},
    "curved": {"equalities": lambda X: np.exp(total(X)) - 1},
}


@pytest.mark.parametrize("rules", RULES.values(), ids=RULES)
def test_a_sum_that_must_be_one_however_it_is_written(rules):
    best = mk.solve(shares(**rules), mk.WeightedSum([0.3, 0.7], scale=1), solver=QUICK, seed=0)
    assert best.x == pytest.approx(on_the_plane(0.3), abs=1e-5)
    assert best.x.sum() == pytest.approx(1, abs=1e-9)


def test_the_extent_both_methods_and_the_price_under_an_equality():
    problem, start = shares(equalities=total), on_the_plane(0.5)
    ends = distances(np.array([on_the_plane(1), on_the_plane(0)]))
    assert problem.ideal == pytest.approx(ends.min(axis=0), abs=1e-7)
    assert problem.nadir == pytest.approx(ends.max(axis=0), abs=0.01)

    walk = mk.steer_objectives(problem, start, mk.trade(problem, "a", "b"), steps=3, seed=0)
    radii = np.sqrt(walk.F - ends.min(axis=0))
    assert radii.sum(axis=1) == pytest.approx(np.linalg.norm(on_the_plane(1) - on_the_plane(0)))
    assert walk.completed

    walk = mk.steer_weights(problem, start, [0.05, -0.05], steps=2, scale=1, seed=0)
    assert walk.solutions[-1].x == pytest.approx(on_the_plane(0.6), abs=1e-3)
    curve = mk.trade_off(problem, on_the_plane(0.75), "a", "b", points=3, seed=0)
    assert curve.price == pytest.approx(3, rel=1e-2)


@pytest.mark.parametrize("size", SIZES)
def test_the_default_forgives_rounding_and_no_more(size):
    problem = shares(constraints=lambda X: size * total(X))
    assert problem.solution([0.25, 0.25, 0.25, 0.25 + 1e-14]).feasible
    assert not problem.solution([0.25, 0.25, 0.25, 0.25 + 1e-7]).feasible


@pytest.mark.parametrize("space", [mk.Binary(3), mk.Box([0] * 3, 1)], ids=repr)
def test_one_too_many_is_too_many_however_large_the_numbers(space):
    weights = np.array([4e14, 3e14, 1])
    problem = mk.Problem(sum, space, ["a"], constraints=lambda x: x @ weights - 7e14)
    assert problem.solution([1, 1, 0]).feasible
    assert not problem.solution([1, 1, 1]).feasible


def test_a_limit_on_a_huge_objective_is_kept_to_the_unit():
    problem = mk.Problem(lambda x: [1e14 + x.sum(), -x.sum()], mk.Binary(4), ["a", "b"])
    best = mk.solve(problem, mk.WeightedSum([0, 1]), limits={"a": 1e14 + 2}, solver=QUICK, seed=0)
    assert best.x.sum() == 2


def test_tenths_add_up():
    problem = mk.Problem(sum, mk.Binary(2), ["a"], equalities=lambda x: x @ [0.1, 0.2] - 0.3)
    assert mk.solve(problem, solver=QUICK, seed=0).x.tolist() == [1, 1]


def test_a_stated_tolerance_is_kept_to_on_both_sides():
    problem = shares(equalities={"total": total}, tolerance=0.01)
    verdicts = [problem.solution([x, 0, 0, 0]).feasible for x in (0.98, 0.995, 1.005, 1.02)]
    assert verdicts == [False, True, True, False]
    assert "the equality 'total' from below" in repr(problem.solution([0.5, 0, 0, 0]))
    with pytest.raises(mk.InputError, match="tolerance"):
        shares(equalities=total, tolerance=-1)


@pytest.mark.parametrize("steer", [mk.steer_objectives, mk.steer_weights])
def test_a_walk_with_nothing_feasible_ends_with_its_reason(steer):
    problem = shares(equalities={"total": lambda X: total(X) - 50}, evaluations=400)
    walk = steer(problem, [0.5] * 4, [-0.1, 0.1], seed=0)
    assert len(walk.solutions) == 1
    assert not walk.completed
    assert "the equality 'total'" in walk.stop_reason
