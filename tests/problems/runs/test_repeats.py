"""Within one call no decision is run twice, and a space of few designs is listed."""

import copy
import itertools

import numpy as np
import pytest

import moakit as mk
from moakit.problems.runs.memory import Memory
from moakit.steering.remarks import Kind
from tests.problems.runs.common import AIMS, SPACE, Noted, bowls, converse

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")

CALLS = {
    "solve": lambda p, x: mk.solve(p, seed=0),
    "I": lambda p, x: mk.steer_objectives(p, x, [-0.1, 0.1, 0], steps=3, seed=0),
    "II": lambda p, x: mk.steer_weights(p, x, [0.1, -0.1, 0], steps=3, seed=0),
    "curve": lambda p, x: mk.trade_off(p, x, "a", "b", points=3, seed=0),
    "reference point": lambda p, x: mk.interactive.reference_point(p, [0, 0, 0], seed=0),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("space", [mk.Box([0] * 3, 1), mk.Binary(10), mk.Permutation(7)], ids=repr)
def test_no_call_runs_a_decision_twice(space, call):
    function = Noted(bowls)
    rule = {"constraints": lambda x: x[0] - x[1] - 0.9}
    problem = mk.Problem(function, space, list("abc"), evaluations=400, **rule)
    call(problem, np.sort(space.sample(1, np.random.default_rng(0))[0]))
    assert len(function.runs) > 20
    assert function.repeats == 0


@pytest.mark.parametrize("seed", range(5))
def test_the_memory_agrees_with_a_dict(seed):
    rng = np.random.default_rng(seed)
    n = [1, 2, 3, 9, 40][seed]
    memory, seen = Memory(n, 1), {}
    for _ in range(60):
        X = rng.integers(-1, 2 + 50 // n**2, (50, n)) * rng.choice([1, -1.0]) / (1 + seed % 2 * 9)
        rows, new = memory.look_up(X)
        keys = [tuple(x) for x in X.tolist()]
        assert [keys[i] for i in new] == [k for k in dict.fromkeys(keys) if k not in seen]
        F = rng.random((len(new), 1))
        memory.store(rows[new], (F, {}))
        seen |= {keys[i]: f for i, f in zip(new, F[:, 0], strict=True)}
        assert memory.recall(rows)[0][:, 0].tolist() == [seen[key] for key in keys]


def test_evaluating_by_hand_runs_the_function_each_time():
    function = Noted()
    problem = mk.Problem(function, SPACE, AIMS)
    problem.evaluate([[1, 4, 0], [1, 4, 0]])
    assert function.repeats == 1


def test_a_function_that_calls_moakit_itself_gets_fresh_runs():
    setting = {}
    inner = mk.Problem(lambda x: [setting["level"] + x[0]], mk.Box([0], [1]), ["inner"])

    def outer(x):
        setting["level"] = x[0]
        return [inner.evaluate([0.5])[0]]

    problem = mk.Problem(outer, mk.Box([0], [1]), ["outer"], evaluations=100)
    assert mk.solve(problem, seed=0).f == pytest.approx([0.5])


@pytest.mark.parametrize("space", [mk.Box([0], [4]), mk.Variables({"n": mk.Integer(0, 4)})])
def test_after_a_change_of_a_global_nothing_stale_is_returned(space):
    best = {"at": 1}

    def function(x):
        n = x["n"] if isinstance(x, dict) else x[0]
        return [(n - best["at"]) ** 2, (n - best["at"]) ** 2 + n]

    problem = mk.Problem(function, space, ["a", "b"])
    for best["at"] in (1, 3):
        found = mk.solve(problem, mk.WeightedSum([1, 1e-9]), seed=0)
        assert found.x == pytest.approx([best["at"]], abs=1e-4)
        assert found.f == pytest.approx(function(found.x))


class Aiming(mk.Problem):
    def __init__(self, **options):
        self._target = 1
        space = mk.Variables({"n": mk.Integer(0, 5)})
        super().__init__(sum, space, ["miss"], **options)

    def assess(self, X):
        return (X - self._target) ** 2, {}


def test_a_list_is_made_anew_after_a_change_in_a_subclass_a_copy_or_a_requirement():
    problem = Aiming()
    assert mk.solve(problem).x[0] == 1
    problem._target = 2
    assert mk.solve(problem).x[0] == 2
    twin = copy.copy(problem)
    twin._target = 4
    assert (mk.solve(twin).x[0], mk.solve(problem).x[0]) == (4, 2)

    least = {"n": 0}
    problem = Aiming(requires=lambda v: least["n"] - v["n"], remember=True)
    for least["n"] in (3, 2, 5):
        assert mk.solve(problem).x[0] == least["n"]


def queue(v):
    return [v["a"] + v["b"] + v["c"], (6 - v["a"]) ** 2 + 2 * (6 - v["b"]) + 6 / v["c"]]


CUBE = mk.Variables({name: mk.Integer(1, 5) for name in "abc"})


@pytest.mark.parametrize("budget", [{}, {"evaluations": 200}, {"total": 125}], ids=str)
def test_few_designs_are_run_once_and_give_a_tables_answers(budget):
    function = Noted(queue)
    problem = mk.Problem(function, CUBE, ["cost", "wait"], **budget)
    designs = list(itertools.product(range(1, 6), repeat=3))
    table = mk.from_table([queue(dict(zip("abc", d, strict=True))) for d in designs], problem.names)

    def answers(problem):
        walk = converse(problem)
        end = walk.solutions[-1]
        last = mk.steer_objectives(problem, end, [1, -1], steps=99)
        shifted = mk.steer_weights(problem, end, [0.1, -0.1], steps=3)
        price = mk.trade_off(problem, end, "wait", "cost").price
        cheapest = mk.solve(problem, mk.WeightedSum({"cost": 1})).f
        return [cheapest, problem.nadir, walk.F, last.F, last.stop_reason, shifted.F, price]

    np.testing.assert_equal(answers(problem), answers(table))
    assert sorted(function.runs) == designs


def test_a_space_beyond_the_budget_is_not_listed():
    function = Noted(queue)
    mk.solve(mk.Problem(function, CUBE, ["cost", "wait"], evaluations=100), seed=0)
    assert len(function.runs) <= 100


def test_a_budget_that_is_set_later_is_kept_too():
    function = Noted(queue)
    problem = mk.Problem(function, CUBE, ["cost", "wait"])
    problem.evaluations = 40
    walk = mk.steer_objectives(problem, [1, 1, 1], [-1, 1], steps=1, seed=0)
    assert len(function.runs) <= 40
    assert "nothing improves" not in walk.stop_reason
    assert "nothing is better" not in walk.stop_reason


def test_a_listed_space_keeps_its_constraints_and_says_if_nothing_does():
    def made(most):
        rule = {"long": lambda x: x[0] + x[1] - most}
        return mk.Problem(lambda x: [x[2], x[3]], mk.Permutation(4), ["a", "b"], constraints=rule)

    assert sorted(mk.solve(made(1)).f) == [2, 3]
    with pytest.raises(mk.InfeasibleError, match=r"'long' \(by 1\). Relax that\.$"):
        mk.solve(made(0))


def test_in_a_listed_space_a_rounding_error_is_no_gain():
    values = [[0.1 + 0.2, 1], [0.3, 2], [0.5, 0]]
    space = mk.Variables({"i": mk.Integer(0, 2)})
    problem = mk.Problem(lambda v: values[v["i"]], space, ["a", "b"])
    assert mk.solve(problem, mk.WeightedSum({"a": 1})).x[0] == 0
    assert mk.steer_objectives(problem, [0], [-0.1, 1]).stop_reason.kind is Kind.RUN_OUT
