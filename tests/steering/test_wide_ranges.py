"""Values that span many powers of ten, where a small difference is still a difference."""

import re

import numpy as np
import pytest

import moakit as mk
from moakit.plot.solutions.points import Span
from moakit.steering.remarks import Kind

pytestmark = pytest.mark.filterwarnings("ignore:A row on the front has")

SMALL_GA = mk.GA(population=20, evaluations=400, mutation=1)


def outlier(size):
    return np.array([[3, 1], [2, 2], [1, 3], [size, 0]], float)


def as_table(F, objectives):
    problem = mk.from_table(F, objectives)
    return problem, problem.solution, {}


def as_function(F, objectives):
    space = mk.Variables({"row": mk.Choice(range(len(F)))})
    problem = mk.Problem(lambda v: F[v["row"]], space, objectives, vectorized=True)
    problem.scale = np.ptp(F, axis=0)
    return problem, lambda row: problem.solution([row]), {"solver": SMALL_GA, "seed": 0}


def as_linear(F, objectives, integrality=1):
    one_of = {"A_eq": np.ones((1, len(F))), "b_eq": [1], "integrality": integrality}
    problem = mk.LinearProblem(F.T, objectives, bounds=(0, 1), **one_of)
    return problem, lambda row: problem.solution(np.eye(len(F))[row]), {}


def as_mixture(F, objectives):
    return as_linear(F, objectives, integrality=0)


@pytest.mark.parametrize("sign", [1, -1], ids=["minimised", "maximised"])
@pytest.mark.parametrize("size", [1e4, 1e8, 1e10])
@pytest.mark.parametrize("made", [as_table, as_function, as_linear, as_mixture])
def test_one_far_off_solution_hides_no_step(made, size, sign):
    objectives = [mk.Objective("a", maximize=sign < 0), "b"]
    problem, row, options = made(outlier(size) * [sign, 1], objectives)
    walk = mk.steer_objectives(problem, row(0), [-sign, 1], steps=3, **options)
    assert walk.F * [sign, 1] == pytest.approx(outlier(size)[:3])
    assert walk.stop_reason.kind is Kind.RUN_OUT
    assert walk.summary().gained == pytest.approx({"a": 2})


@pytest.mark.parametrize("made", [as_table, as_function, as_linear])
def test_a_step_that_is_too_short_is_lengthened_at_the_price_that_it_offers(made):
    problem, row, options = made(outlier(1e8), ["a", "b"])
    walk = mk.steer_objectives(problem, row(0), [-0.3, 0.3], steps=3, **options)
    assert walk.F.tolist() == outlier(1e8)[:3].tolist()


@pytest.mark.parametrize("made", [as_table, as_function, as_linear, as_mixture])
def test_a_gain_that_is_small_beside_the_scale_is_quoted_and_not_denied(made):
    problem, row, options = made(outlier(1e8), ["a", "b"])
    walk = mk.steer_objectives(problem, row(0), [-1, 0], **options)
    assert walk.stop_reason.kind is Kind.TOO_DEAR
    assert re.search(r"a by ([12]) worsens b by \1\.", walk.stop_reason)  # either row


@pytest.mark.parametrize("powers", [9, 15, 30])
class TestErrorsOverManyPowersOfTen:
    """Each row has a tenth of the next one's error, and costs 1 more."""

    @pytest.fixture
    def table(self, powers):
        F = np.c_[np.logspace(-powers, 0, powers + 1), np.arange(powers + 1.0, 0, -1)]
        return mk.from_table(F, ["error", "cost"])

    def test_method_one_reaches_the_last_row_before_it_runs_out(self, table):
        walk = mk.steer_objectives(table, 2, [-table.F[1, 0], 1])
        assert [solution.x[0] for solution in walk.solutions] == [2, 1, 0]
        assert walk.stop_reason == "The gains in error have run out: nothing is better."
        assert "error improved by" in str(walk.summary())
        assert f"{table.F[0, 0]:g}" in repr(walk)

    def test_an_objective_of_weight_zero_only_breaks_ties(self, table):
        assert mk.solve(table, mk.WeightedSum({"error": 1})).x[0] == 0
        assert mk.solve(table, mk.WeightedSum({"error": 1}), start=1).x[0] == 0

    def test_a_hold_holds(self, table):
        walk = mk.steer_objectives(table, 1, {"cost": -1}, hold="error")
        assert (len(walk.solutions), walk.stop_reason.kind) == (1, Kind.RUN_OUT)
        assert mk.interactive.nimbus(table, 1, improve="cost").x[0] == 1

    def test_the_price_is_the_slope_to_the_next_row(self, table):
        curve = mk.trade_off(table, 2, "error", "cost", between=table.F[[0, 3], 0], points=1001)
        assert curve.price == pytest.approx(1 / (table.F[2, 0] - table.F[1, 0]))
        assert [solution.x[0] for solution in curve.solutions] == [3, 2, 1, 0]

    def test_a_figure_has_room_for_the_smallest_values(self, table):
        span = Span.over(table, table.F[:2])
        assert span.merit(table.F[:2]).tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize("seed", range(40))
def test_on_random_wide_tables_every_claim_agrees_with_enumeration(seed):
    rng = np.random.default_rng(seed)
    k = 2 + seed % 3
    F = 10.0 ** rng.integers(-14, 8, (30, k)) * rng.integers(1, 4, (30, k))
    names = [f"f{j}" for j in range(k)]
    table = mk.from_table(F, names)
    start, front = int(rng.integers(30)), mk.nondominated(F)
    held = [2] if k > 2 and seed % 2 else []

    direction = {"f0": -F[start, 0] / 2, "f1": F[start, 1]}
    walk = mk.steer_objectives(table, start, direction, hold=[names[j] for j in held], steps=50)
    allowed = (F[:, held] <= F[start, held]).all(axis=1)
    is_left = (F[allowed, 0] < walk.F[-1, 0]).any()
    assert walk.stop_reason.kind is (Kind.TOO_DEAR if is_left else Kind.RUN_OUT)
    assert all(allowed[step.x[0]] and front[step.x[0]] for step in walk.solutions[1:])

    change = {"f0": 0.1, "f1": -0.1}
    walk = mk.steer_weights(table, start, change, weights=np.full(k, 1 / k), steps=3)
    assert all(front[step.x[0]] for step in walk.solutions[1:])
    if not front[start]:
        assert walk.summary().gained

    for j, name in enumerate(names):
        best = mk.solve(table, mk.WeightedSum({name: 1}), start=start)
        assert (best.f[j], front[best.x[0]]) == (F[:, j].min(), True)
