"""What holds for either method: the paper's scenarios, general properties, and bad input."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import moakit as mk
from tests.checker import assert_sound

SMALL_GA = mk.GA(population=20, evaluations=400)
seeds = st.integers(0, 10**6)


@pytest.fixture(scope="module")
def papers_start(tenerife):
    return mk.solve(tenerife, solver=mk.GA(evaluations=600_000), seed=0)


@pytest.mark.parametrize("as_printed", [True, False])
def test_the_papers_first_scenario(tenerife, papers_start, as_printed):
    origin, direction = np.array([2200, 530000, 19, 0.45, 77]), np.array([100, -7500, 0, 0, 1.65])
    form = {"absolute": True, "scale": 1} if as_printed else {"scale": tenerife.scale}
    solver = mk.GA() if as_printed else None
    walk = mk.steer_objectives(
        tenerife, papers_start, direction, origin=origin, steps=20, solver=solver, seed=0, **form
    )
    assert len(walk.solutions) == 21
    for i in range(1, 21):
        assert_sound(walk.solutions[i])
        score = mk.Tchebycheff(origin + i * direction, **form)
        assert score(walk.F[i]) <= score(walk.F[i - 1])
    assert walk.F[20, 0] > walk.F[1, 0]


@pytest.mark.parametrize("solver", [mk.GA(), None])
@pytest.mark.thorough
def test_the_papers_second_scenario(tenerife, papers_start, solver):
    change = np.array([0.3, -0.2, -0.2, -0.2, 0.3])
    options = {"weights": [0.2] * 5, "step": 1 / 21, "radius": 10_000, "steps": 25, "scale": 1}
    walk = mk.steer_weights(tenerife, papers_start, change, solver=solver, seed=0, **options)
    assert len(walk.solutions) == 21
    for i in range(1, 21):
        assert_sound(walk.solutions[i])
        weights = 0.2 + i / 21 * change
        assert walk.F[i] @ weights <= walk.F[i - 1] @ weights + 1e-9
        assert np.linalg.norm(walk.F[i] - walk.F[i - 1]) <= 10_000


@pytest.mark.parametrize("solver", [SMALL_GA, mk.RuinRecreate(iterations=1000)])
@settings(max_examples=8)
@given(seed=seeds)
def test_the_same_seed_gives_the_same_walk_and_no_input_is_changed(island, start, solver, seed):
    vectors = {
        "direction": np.array([50.0, 0, 0, -0.05, 0]),
        "change": np.array([-1.0, 0, 0, 1, 0]),
    }
    for method, name in ((mk.steer_objectives, "direction"), (mk.steer_weights, "change")):
        inputs = {name: vectors[name], "start": start.x.copy(), "weights": np.full(5, 0.2)}
        inputs |= {"scale": island.scale.copy(), "limits": {"vehicles": 9}}
        before = copy.deepcopy(inputs)
        first, second = (method(island, steps=2, solver=solver, seed=seed, **inputs) for _ in "12")
        assert [s.x.tolist() for s in first.solutions] == [s.x.tolist() for s in second.solutions]
        np.testing.assert_equal(inputs, before)


@pytest.mark.parametrize("space", [mk.Box([0] * 6, 1), mk.Binary(6), mk.Permutation(6)])
@settings(max_examples=3)
@given(seed=seeds, maximize=st.lists(st.booleans(), min_size=3, max_size=3).filter(any))
def test_maximising_minus_f_equals_minimising_f(space, seed, maximize):
    centres = np.random.default_rng(seed).random((3, 6))

    def walks(flags):
        signs = np.where(flags, -1, 1)
        objectives = [mk.Objective(name, maximize=m) for name, m in zip("abc", flags, strict=True)]
        problem = mk.Problem(
            lambda X: signs * ((X[:, None] - centres) ** 2).sum(axis=2),
            space,
            objectives,
            vectorized=True,
        )
        solver = mk.GA(population=20, evaluations=800, polish=isinstance(space, mk.Box))
        problem.default_solver = lambda **_: solver
        start = mk.solve(problem, seed=seed)
        options = {"steps": 2, "limits": {"c": start["c"] + signs[2] * 0.1}, "seed": seed}
        first = mk.steer_objectives(problem, start, mk.trade(problem, "a", "b"), **options)
        second = mk.steer_weights(problem, start, {"a": 1, "b": -1}, **options)
        summaries = [(walk.summary().gained, walk.summary().angle) for walk in (first, second)]
        signed = [signs * values for values in (first.F, first.references, second.F, problem.ideal)]
        return [*signed, second.weights, problem.scale, first.stop_reason, summaries]

    np.testing.assert_equal(walks(maximize), walks([False] * 3))


METHODS = [
    (mk.steer_objectives, {"direction": [-0.05, 0.05]}),
    (mk.steer_weights, {"change": [1, -1], "weights": [0.5, 0.5]}),
]


@pytest.mark.parametrize(("method", "wish"), METHODS)
def test_an_interrupt_returns_the_steps_finished_so_far(method, wish):
    class Impatient:
        def __init__(self, patience):
            self.patience = patience

        def minimize(self, *arguments):
            self.patience -= 1
            if self.patience == 0:
                raise KeyboardInterrupt
            return mk.GA(polish=True).minimize(*arguments)

    problem = mk.DTLZ2(2, 3)
    start = problem.on_front([1, 1])
    walk = method(problem, start, solver=Impatient(3), seed=0, **wish)
    assert np.array_equal(
        walk.F, method(problem, start, solver=Impatient(99), seed=0, **wish).F[:3]
    )
    assert walk.stop_reason.startswith("The walk was interrupted")
    assert not walk.completed


@pytest.mark.parametrize(("method", "wish"), METHODS)
def test_a_poor_solver_cannot_make_a_step_worse(method, wish):
    class Careless:
        def minimize(self, subproblem, start, rng):
            return subproblem.problem.solution([0.5, 0, 0])

    problem = mk.DTLZ2(2, 3)
    start = problem.on_front([1, 1])
    assert (start.f == method(problem, start, solver=Careless(), **wish).F).all()


@pytest.mark.parametrize(("method", "wish"), METHODS)
def test_a_limit_that_nothing_meets_is_the_stop_reason(method, wish):
    problem = mk.DTLZ2(2, 3)
    walk = method(problem, problem.on_front([1, 1]), limits={"f1": -1}, seed=0, **wish)
    assert len(walk.solutions) == 1
    assert (
        "No feasible solution was found. The closest breaks the limit of -1 on f1"
        in walk.stop_reason
    )


def test_a_start_from_an_equal_problem_is_welcome_and_from_another_is_not(tiny):
    start = tiny.solution(np.arange(8))
    options = {"direction": {"distance": -10}, "steps": 1, "scale": 1, "solver": SMALL_GA}
    again = mk.VRPTW(mk.load_instance("island8"))
    assert mk.steer_objectives(again, start, **options).problem is again
    longer = mk.VRPTW(replace(tiny.instance, distance=tiny.instance.distance * 1.1))
    with pytest.raises(mk.InputError, match="belongs to another problem"):
        mk.steer_objectives(longer, start, **options)


FIRST, SECOND = mk.steer_objectives, mk.steer_weights


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        (FIRST, {"direction": [1, -1]}, "direction needs 3 values.*cost, mass, risk.*has 2"),
        (FIRST, {"direction": {"cots": -1}}, "No objective is called 'cots'. Did you mean 'cost'"),
        (FIRST, {"direction": [1, np.nan, 0]}, "NaN for 'mass'"),
        (FIRST, {"direction": [0, 0, 0]}, "direction is zero"),
        (FIRST, {"direction": "cost"}, "direction must be a regular array of numbers"),
        (FIRST, {"weights": [0, 0, 1]}, "only objectives whose weight is zero"),
        (FIRST, {"origin": [1, 2]}, "origin needs 3 values"),
        (FIRST, {"step": 0}, "step must be a positive"),
        (FIRST, {"steps": 2.5}, "steps must be a whole number"),
        (FIRST, {"rho": np.nan}, "rho must be"),
        (FIRST, {"scale": [1, 0, 1]}, "scale of 'mass'"),
        (FIRST, {"limits": {"vans": 3}}, "No objective is called 'vans'"),
        (FIRST, {"start": None}, "must be one solution"),
        (SECOND, {"start": mk.DTLZ2(3, 3).on_front([1, 1, 1])}, "another problem"),
        (SECOND, {"change": [1, -1, 1]}, "must sum to zero.*sums to 1"),
        (SECOND, {"change": {}}, "change is zero"),
        (SECOND, {"change": [np.inf, 0, 0]}, "infinite for 'cost'"),
        (SECOND, {"weights": [0.5, 0.5, 0.5]}, "simplex.*sum to 1.5"),
        (SECOND, {"weights": [1.5, -0.5, 0]}, "cannot be negative, but 'mass' has -0.5"),
        (SECOND, {"radius": 0}, "radius must be a positive"),
        (SECOND, {"solver": "GA"}, "solver must be"),
    ],
)
def test_bad_input_is_refused_before_any_search(method, arguments, message):
    calls = []
    problem = mk.Problem(
        lambda x: calls.append(x) or x, mk.Box([0] * 3, 1), ["cost", "mass", "risk"]
    )
    good = {"start": [0.5] * 3, "direction" if method is FIRST else "change": [-1, 1, 0]}
    with pytest.raises(mk.InputError, match=message):
        method(problem, **good | arguments)
    assert len(calls) <= 1  # only the start


@pytest.mark.parametrize(
    ("improve", "give", "message"),
    [
        ("f1", "f1", "both improved and given up"),
        ([], "f1", "at least one"),
        ("f1", "g", "No objective"),
    ],
)
def test_a_bad_trade_is_refused(improve, give, message):
    with pytest.raises(mk.InputError, match=message):
        mk.trade(mk.DTLZ2(), improve, give)
