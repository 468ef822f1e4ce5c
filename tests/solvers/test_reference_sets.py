"""The aspiration set and R-NSGA-II, and the ranking by Δₚ that they share."""

import itertools
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk
from moakit.experiments import aspiration_set, rnsga2
from moakit.experiments.baselines.hausdorff import _eliminate
from moakit.support.tally import counting

BOTH = pytest.mark.parametrize("method", [aspiration_set, rnsga2])
SMALL = {"population": 30, "evaluations": 1500, "seed": 1}
ON_FRONT = [[0.96, 0.28], [0.28, 0.96], [0.6, 0.8]]


@given(st.integers(1, 4), st.integers(0, 9), st.integers(0, 999))
def test_each_drop_is_the_one_that_recomputing_everything_would_choose(m, n, seed):
    cost = np.random.default_rng(seed).integers(0, 6, (m, n))  # small, so that ties abound

    def merit(members):
        there = Fraction(int(cost[:, members].min(axis=0).sum()), len(members))
        back = Fraction(int(cost[:, members].min(axis=1).sum()), m)
        return max(there, back), there

    order = _eliminate(cost.astype(float)).tolist()
    assert sorted(order) == list(range(n))
    for left in range(n, 1, -1):
        best = min(merit(list(rest)) for rest in itertools.combinations(order[:left], left - 1))
        assert merit(order[: left - 1]) == best


@BOTH
def test_it_reaches_points_of_the_front_in_their_order_within_its_budget(method):
    with counting() as tally:
        found = method(mk.DTLZ2(2, 3), ON_FRONT, **SMALL)
    assert pytest.approx(np.array(ON_FRONT), abs=0.03) == found.F
    assert found.references.tolist() == ON_FRONT
    assert tally.evaluations == 1500
    assert np.array_equal(found.F, method(mk.DTLZ2(2, 3), ON_FRONT, **SMALL).F)


def test_the_aspiration_set_meets_an_attainable_point_and_rnsga2_beats_it():
    problem, inside = mk.DTLZ2(2, 4), [[0.9, 0.9]]
    assert aspiration_set(problem, inside, **SMALL).F[0] == pytest.approx(inside[0], abs=0.01)
    assert np.linalg.norm(rnsga2(problem, inside, **SMALL).F) == pytest.approx(1, abs=0.03)


@BOTH
def test_constraints_senses_and_names_are_respected(method):
    objectives = ["cost", mk.Objective("gain", maximize=True)]
    problem = mk.Problem(
        lambda x: [x[0], x[0] - x[1]], mk.Box([0, 0], [1, 1]), objectives,
        constraints=lambda x: x[0] - 0.5,
    )  # fmt: skip
    wanted = [{"cost": 0.9, "gain": 0.9}, {"cost": 0.2, "gain": 0.3}]
    found = method(problem, wanted, scale=1, **SMALL)
    assert all(solution.feasible for solution in found.solutions)
    assert pytest.approx(np.array([[0.5, 0.5], [0.25, 0.25]]), abs=0.04) == found.F


@BOTH
def test_a_slow_function_keeps_its_budget_and_undefined_values_warn_once(method):
    def values(x):
        return [x[0], 1 - x[0] if x[0] < 0.7 else np.nan]

    problem = mk.Problem(values, mk.Box([0], [1]), ["a", "b"], evaluations=100)
    with counting() as tally, pytest.warns(RuntimeWarning, match="of 200 candidates") as warned:
        found = method(problem, [[0.2, 0.8], [1, 0]], scale=1, seed=1)
    assert (tally.evaluations, len(warned)) == (200, 1)
    assert found.F[:, 0] == pytest.approx([0.2, 0.7], abs=0.05)


@BOTH
def test_a_space_with_fewer_members_than_references_repeats_them(method):
    problem = mk.Problem(lambda x: [x[0], 1 - x[0]], mk.Binary(1), ["a", "b"])
    found = method(problem, [[0, 1], [1, 0], [0.1, 1]], scale=1, **SMALL | {"evaluations": 95})
    assert found.F.tolist() == [[0, 1], [1, 0], [0, 1]]


@BOTH
def test_of_a_table_it_picks_the_nearest_rows(method):
    table = mk.from_table(pd.DataFrame({"a": range(50), "b": range(50, 0, -1)}), ["a", "b"])
    assert method(table, [[40.2, 9.9], [3, 47]], **SMALL).F.tolist() == [[40, 10], [3, 47]]


def test_it_finds_given_plans_of_a_routing_problem_again(tiny):
    wanted = tiny.evaluate(tiny.space.sample(3, np.random.default_rng(0)))
    found = aspiration_set(tiny, wanted, scale=np.ptp(wanted, axis=0) + 1, seed=1)
    assert mk.indicators.total_distance(wanted, found.F, scale=wanted.max(axis=0)) < 0.3


@BOTH
def test_nothing_feasible_is_an_error_that_names_the_constraint(method):
    problem = mk.Problem(list, mk.Box(0, [1, 1]), ["a", "b"], constraints={"never": lambda x: 1})
    with pytest.raises(mk.InfeasibleError, match="'never'"):
        method(problem, [[0, 0]], scale=1, population=10, evaluations=40, seed=1)


@BOTH
@pytest.mark.parametrize(
    ("references", "options", "message"),
    [
        ([], {}, "one or more points"),
        ([0.5, 0.5], {}, "one or more points"),
        ([[0, 1], [1, np.nan]], {}, r"references\[1\] must be finite"),
        ([[1, 2, 3]], {}, "needs 2 values"),
        (ON_FRONT, {"population": 2}, "at least the number of reference points, 3"),
    ],
)
def test_bad_input_is_named(method, references, options, message):
    with pytest.raises(mk.InputError, match=message):
        method(mk.DTLZ2(2, 3), references, **options)
