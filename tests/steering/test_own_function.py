"""A user's function may be slow, undefined in places, or broken."""

import traceback

import numpy as np
import pandas as pd
import pytest

import moakit as mk
from tests.widgets.user import User

SPACES = [mk.Box([0] * 4, 1), mk.Binary(8), mk.Permutation(6)]


class Counted:
    """Squared distances to three points. It counts its own calls, as a user would."""

    def __init__(self, space, **options):
        self.calls, self.centres = 0, np.random.default_rng(0).random((3, space.n))
        self.problem = mk.Problem(self, space, ["a", "b", "c"], **options)

    def __call__(self, x):
        self.calls += 1
        return ((x - self.centres) ** 2).sum(axis=1)


def first_step(problem, x, **options):
    return mk.steer_objectives(problem, x, [-1e-4, 1e-4, 0], steps=1, seed=0, **options)


def step_past_the_edge(problem, x, **options):
    return mk.steer_objectives(problem, x, [-50, 50, 50], steps=1, seed=0, **options)


def weight_step(problem, x, **options):
    return mk.steer_weights(problem, x, [0.1, -0.1, 0], steps=1, seed=0, **options)


def solve(problem, x, **options):
    return mk.solve(problem, seed=0, **options)


@pytest.mark.parametrize("space", SPACES, ids=repr)
@pytest.mark.parametrize("budget", [20, 150, 1500])
@pytest.mark.parametrize("job", [solve, first_step, step_past_the_edge, weight_step])
def test_a_problems_budget_covers_the_scale_the_weights_and_the_polish(space, budget, job):
    function = Counted(space, evaluations=budget)
    job(function.problem, space.sample(1, np.random.default_rng(1))[0])
    assert 0 < function.calls <= budget


@pytest.mark.parametrize("space", SPACES, ids=repr)
def test_a_budget_holds_when_nothing_is_feasible(space):
    function = Counted(space, evaluations=40, constraints=lambda x: 1)
    with pytest.raises(mk.InfeasibleError):
        mk.solve(function.problem, seed=0)
    assert function.calls <= 40


@pytest.mark.parametrize("space", SPACES, ids=repr)
@pytest.mark.parametrize(
    ("job", "parts"), [(solve, 2), (first_step, 2), (step_past_the_edge, 2), (weight_step, 3)]
)
def test_a_named_ga_bounds_the_scale_the_weights_and_the_step(space, job, parts):
    function = Counted(space)
    start = function.problem.solution(space.sample(1, np.random.default_rng(1))[0])
    ga = mk.GA(population=10, evaluations=200, polish=isinstance(space, mk.Box))
    for most in (200 * parts, 200 * (parts - 1)):  # the scale is estimated only once
        function.calls = 0
        job(function.problem, start, solver=ga)
        assert function.calls <= most


def test_the_budget_reaches_the_explorer():
    function = Counted(SPACES[0], evaluations=200)
    user = User(mk.Explorer(function.problem, seed=0))
    assert function.calls <= 200
    function.calls = 0
    user.drag(user.names[0], 0.05)
    user.press("Step")
    assert len(user.exploration.nodes) == 2
    assert function.calls <= 200

    function = Counted(SPACES[0])
    mk.Explorer(function.problem, [0.5] * 4, solver=mk.GA(evaluations=300))
    assert function.calls <= 301  # the scale, and the start


def test_a_few_hundred_evaluations_keep_a_smooth_walk_on_the_front():
    sphere = mk.DTLZ2(3, 5)
    problem = mk.Problem(sphere.evaluate, sphere.space, sphere.names, evaluations=400)
    problem.scale = 1
    start = sphere.on_front([1, 2, 2]).x
    assert mk.infer_weights(problem, start) == pytest.approx([0.2, 0.4, 0.4], abs=1e-3)
    for walk in (
        mk.steer_objectives(problem, start, [0.05, -0.05, 0], steps=4, seed=0),
        mk.steer_weights(problem, start, [-0.02, 0.02, 0], steps=4, seed=0),
    ):
        assert np.linalg.norm(walk.F, axis=1) == pytest.approx([1] * 5, abs=1e-3)
        assert (np.diff(walk.F[:, 1]) < -0.02).all()


def test_weights_from_slopes_take_a_constraint_into_account():
    def disc(x):
        return ((x - 1) ** 2).sum() - 1

    problem = mk.Problem(abs, mk.Box([0, 0], 1), ["a", "b"], constraints=disc, evaluations=40)
    weights = mk.infer_weights(problem, [0.4, 0.2], scale=1)
    assert weights == pytest.approx([3 / 7, 4 / 7], abs=1e-3)  # the circle's normal


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("in_constraint", [False, True])
def test_undefined_values_are_infeasible_and_counted_in_one_warning(bad, in_constraint):
    undefined = []

    def value(x):
        undefined.append(x[0] < 0.3)
        return bad if undefined[-1] else -x[0]

    problem = mk.Problem(
        lambda x: [x[0], -x[0] if in_constraint else value(x)],
        mk.Box([0], [1]),
        ["a", "b"],
        constraints=value if in_constraint else None,
        evaluations=200,
    )
    with pytest.warns(RuntimeWarning) as caught:
        walk = mk.steer_objectives(problem, [0.5], [-0.15, 0.15], steps=3, seed=0)
    (warning,) = caught
    assert str(warning.message).startswith(f"{sum(undefined)} of {len(undefined)} candidates")
    assert warning.filename == __file__
    assert str(warning.message) in walk.notes
    assert 0.3 <= walk.F[:, 0].min() < 0.36


def fragile(error):
    """A line, whose function fails once a walk from 0.9 has had time for some steps."""
    calls = []

    def simulate(x):
        calls.append(x)
        if len(calls) > 150:
            raise error
        return [x[0], 1 - x[0]]

    problem = mk.Problem(simulate, mk.Box([0], [1]), ["a", "b"], evaluations=100)
    problem.scale = 1
    return problem


@pytest.mark.parametrize(
    ("method", "wish"), [("steer_objectives", [-0.01, 0.01]), ("steer_weights", [0.01, -0.01])]
)
def test_an_exception_keeps_its_traceback_and_the_steps_made(method, wish):
    with pytest.raises(ZeroDivisionError) as caught:
        getattr(mk, method)(fragile(ZeroDivisionError()), [0.9], wish, steps=40, seed=0)
    assert traceback.extract_tb(caught.tb)[-1].name == "simulate"
    assert "called evaluate with x = [" in caught.value.__notes__[0]
    assert len(caught.value.walk.solutions) > 2
    assert not caught.value.walk.completed

    exploration = mk.Exploration(fragile(ZeroDivisionError()), [0.9], seed=0)
    with pytest.raises(ZeroDivisionError) as caught:
        getattr(exploration, method)(wish, steps=40)
    assert [node.solution for node in exploration.path()] == list(caught.value.walk.solutions)
    assert exploration.current["a"] < 0.9


def test_an_interrupt_while_the_weights_are_inferred_returns_the_start():
    for steer in (mk.steer_weights, lambda p, x, c: mk.Exploration(p, x).steer_weights(c)):
        problem = fragile(KeyboardInterrupt())
        problem.evaluate(np.zeros((149, 1)))
        walk = steer(problem, [0.9], [0.1, -0.1])
        assert len(walk.solutions) == 1
        assert walk.stop_reason == "The walk was interrupted while inferring the weights."


def test_a_transposed_result_is_caught_even_when_it_is_square():
    problem = mk.Problem(lambda X: X.T, mk.Box([0, 0], 1), ["a", "b"], vectorized=True)
    with pytest.raises(mk.InputError, match=r"shape \(2, 1\).*shape \(1, 2\).*transposed"):
        problem.evaluate([[0, 1], [0, 0]])


def test_a_length_that_varies_is_named_with_its_x():
    problem = mk.Problem(lambda x: [1] * (2 + x[0]), mk.Binary(1), ["a", "b"])
    with pytest.raises(mk.InputError, match=r"shape \(3,\) for x = \[1\].*shape \(2,\)"):
        problem.evaluate([[0], [1]])


def test_values_by_name_are_put_in_order():
    one = mk.Problem(lambda x: {"b": 2, "a": x[0]}, mk.Binary(1), ["a", "b"])
    many = mk.Problem(
        lambda X: pd.DataFrame({"b": 2, "a": X[:, 0]}), mk.Binary(1), ["a", "b"], vectorized=True
    )
    for problem in (one, many):
        assert problem.evaluate([[0], [1], [1]]).tolist() == [[0, 2], [1, 2], [1, 2]]
    with pytest.raises(mk.InputError, match="none called 'c'"):
        mk.Problem(lambda x: {"a": 1}, mk.Binary(1), ["a", "c"]).solution([0])


@pytest.mark.parametrize("out", [np.empty(2), [0, 0], {}, pd.Series({"a": 0.0, "b": 0.0})])
def test_a_function_may_fill_and_return_the_same_object(out):
    a, b = "ab" if isinstance(out, dict | pd.Series) else (0, 1)

    def fill(x):
        out[a], out[b] = x[0], 1 - x[0]
        return out

    problem = mk.Problem(fill, mk.Box([0], [1]), ["a", "b"])
    assert problem.evaluate([[0], [0.25], [1]]).tolist() == [[0, 1], [0.25, 0.75], [1, 0]]


def test_a_constraint_may_read_the_result_of_the_last_simulation():
    last = {}

    def simulate(x):
        last["stress"] = 1 / x[0]
        return [x[0]]

    problem = mk.Problem(
        simulate,
        mk.Box([0.1], [1]),
        ["mass"],
        constraints=lambda x: last["stress"] - 2,
        evaluations=600,
    )
    assert mk.solve(problem, seed=0)["mass"] == pytest.approx(0.5, abs=1e-6)


PREDICTIONS = {
    "a row": lambda x: np.array([[x[0], 1 - x[0]]]),
    "a list of one-value arrays": lambda x: [np.array([x[0]]), np.array([[1 - x[0]]])],
    "an array and a number": lambda x: (np.array([x[0]]), 1 - x[0]),
    "a table": lambda x: pd.DataFrame({"b": [1 - x[0]], "a": [x[0]]}),
}


@pytest.mark.parametrize("function", PREDICTIONS.values(), ids=PREDICTIONS)
def test_values_may_be_shaped_as_a_models_predict_gives_them(function):
    problem = mk.Problem(function, mk.Box(0, 1), ["a", "b"], constraints=lambda x: x[None] - 0.5)
    assert problem.evaluate([[0.25], [1]]).tolist() == [[0.25, 0.75], [1, 0]]
    assert [problem.solution([x]).feasible for x in (0.25, 1)] == [True, False]
    columns = mk.Problem(lambda X: [X, 1 - X], mk.Box(0, 1), ["a", "b"], vectorized=True)
    assert columns.evaluate([[0.25], [1]]).tolist() == [[0.25, 0.75], [1, 0]]
