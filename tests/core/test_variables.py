"""Named variables of several kinds, from the function's view and against enumeration."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

import moakit as mk
from moakit.solvers.genetic import mixed

WOODS = {"oak": (11, 9), "ash": (12, 7), "pine": (8, 3)}  # stiffness and price
SPACE = mk.Variables(
    {"legs": mk.Integer(3, 8), "width": mk.Real(1e-3, 10, log=True), "wood": mk.Choice(list(WOODS))}
)
START = {"legs": 4, "width": 0.5, "wood": "pine"}
SCALE = [40, 0.2]
QUICK = mk.GA(evaluations=2000, population=40, polish=True)


def table(v):
    stiffness, price = WOODS[v["wood"]]
    return [price * v["width"] + 1.5 * v["legs"], 1 / (stiffness * v["width"] * v["legs"] ** 0.5)]


def joinery(**options):
    problem = mk.Problem(table, SPACE, ["cost", "sag"], **options)
    problem.scale = SCALE
    return problem


def least(score):
    """The least score over every leg count and wood, each with its best width."""

    def at(u, legs, wood):
        return score(table({"legs": legs, "width": np.exp(u), "wood": wood}))

    options = {"bounds": np.log([1e-3, 10]), "options": {"xatol": 1e-11}}
    wholes = itertools.product(range(3, 9), WOODS)
    return min(minimize_scalar(at, args=whole, **options).fun for whole in wholes)


def least_cost(sag):
    widths = {
        (legs, wood): 1 / (stiffness * sag * legs**0.5)
        for legs in range(3, 9)
        for wood, (stiffness, _) in WOODS.items()
    }
    return min(WOODS[wood][1] * w + 1.5 * legs for (legs, wood), w in widths.items() if w <= 10)


def test_the_function_gets_each_variable_as_its_own_type():
    seen = []
    problem = mk.Problem(lambda v: seen.append(v) or table(v), SPACE, ["cost", "sag"])
    best = mk.solve(problem, mk.WeightedSum([1, 50], scale=1), solver=QUICK, seed=0)
    assert {tuple(map(type, v.values())) for v in seen} == {(int, float, str)}
    assert {v["legs"] for v in seen} == set(range(3, 9))
    assert {v["wood"] for v in seen} == set(WOODS)
    assert all(1e-3 <= v["width"] <= 10 for v in seen)
    assert best.variables in seen
    assert best.f.tolist() == table(best.variables)


def test_a_vectorized_function_gets_a_dict_of_arrays():
    def many(V):
        return np.column_stack([V["legs"] * V["width"], V["wood"] == "oak"])

    problem = mk.Problem(many, SPACE, ["a", "b"], vectorized=True)
    rows = [START, {"wood": "oak", "width": 2, "legs": 3}]
    for decisions in (rows, pd.DataFrame(rows), pd.DataFrame(rows).to_dict("list")):
        assert problem.evaluate(decisions).tolist() == [[2, 0], [6, 1]]
    assert problem.evaluate(pd.DataFrame(rows).iloc[1]).tolist() == [6, 1]


def test_options_may_be_any_objects():
    options = [None, (1, 2), np.array([3, 4]), len, "4", 4]
    problem = mk.Problem(lambda v: [0], mk.Variables({"it": mk.Choice(options)}), ["a"])
    assert all(problem.solution({"it": option}).variables["it"] is option for option in options)


def test_a_sample_is_even_on_each_variables_own_scale():
    X = SPACE.sample(6000, np.random.default_rng(0))
    assert np.bincount(X[:, 0].astype(int))[3:] == pytest.approx([1000] * 6, rel=0.1)
    assert np.histogram(np.log10(X[:, 1]), range(-3, 2))[0] == pytest.approx([1500] * 4, rel=0.1)
    assert np.bincount(X[:, 2].astype(int)) == pytest.approx([2000] * 3, rel=0.1)


def test_options_have_no_order_for_the_operators():
    space, rng = mk.Variables({"a": mk.Choice(list("abcde"))}), np.random.default_rng(0)
    everyone = np.ones(4000, bool)
    children = mixed.crossover(np.tile([[0.0], [4.0]], (2000, 1)), everyone, rng, space)
    assert set(children.flat) == {0, 4}
    mutants = mixed.mutate(np.zeros((4000, 1)), everyone, rng, space)
    assert np.bincount(mutants.astype(int).flat) == pytest.approx([0, *[1000] * 4], rel=0.1)


@pytest.mark.parametrize("reference", [[0, 0], [30, -0.1], [5, 0.1]])
def test_a_solve_finds_the_optimum_of_an_enumeration(reference):
    score = mk.Tchebycheff(reference, scale=SCALE)
    assert score(mk.solve(joinery(), score, seed=1).f) == pytest.approx(least(score), abs=1e-7)


def test_both_methods_and_a_curve_stay_on_the_front():
    problem, options = joinery(), {"solver": QUICK, "seed": 0}
    start = mk.solve(problem, mk.Tchebycheff([0, 0]), **options)
    first = mk.steer_objectives(problem, start, [2, -0.01], steps=2, **options)
    second = mk.steer_weights(problem, start, [-0.1, 0.1], steps=2, **options)
    curve = mk.trade_off(problem, start, "sag", "cost", points=3, **options)
    for F in (first.F, second.F, curve.F):
        assert np.ptp(F[:, 1]) > 0.005
        assert F[:, 0] == pytest.approx([least_cost(sag) for sag in F[:, 1]], rel=1e-5)


def test_whole_numbers_with_a_total_agree_with_enumeration():
    sizes = np.array([[3, 1, 4, 1.5, 9], [2, 7, 1, 8, 2.8]])

    def costs(v):
        return sizes @ np.array([*v.values()]) ** 2

    space = mk.Variables({name: mk.Integer(0, 9) for name in "abcde"})
    problem = mk.Problem(costs, space, ["a", "b"], equalities=lambda v: sum(v.values()) - 17)
    X = np.array(list(itertools.product(range(10), repeat=5)))
    score = mk.Tchebycheff([0, 0], scale=1)
    best = mk.solve(problem, score, solver=QUICK, seed=0)
    assert score(best.f) == score(X[X.sum(axis=1) == 17] ** 2 @ sizes.T).min()


def test_an_exploration_is_saved_and_repeated_by_name(tmp_path):
    problem = joinery(evaluations=400)
    exploration = mk.Exploration(problem, START, seed=0)
    exploration.steer_objectives([2, -0.05], steps=1)
    exploration.save(tmp_path / "saved.json")
    again = mk.Exploration.load(tmp_path / "saved.json", joinery())
    assert again.current.variables == exploration.current.variables != START

    assert "'wood': 'pine'" in exploration.to_python()
    exec(exploration.to_python(), names := {"problem": problem})
    assert names["solution"].variables == exploration.current.variables

    other = mk.Variables({**SPACE._kinds, "wood": mk.Choice(["ash", "oak", "pine"])})
    with pytest.raises(mk.InputError, match="space"):
        mk.Exploration.load(tmp_path / "saved.json", mk.Problem(table, other, ["cost", "sag"]))


def test_a_study_stores_decisions_that_the_problem_takes_back(tmp_path):
    problem = pickle.loads(pickle.dumps(joinery(evaluations=200)))
    arguments = {"compromise": mk.solve}, {"table": problem}, range(2)
    mk.experiments.run(*arguments, folder=tmp_path / "study", workers=1)
    for run in mk.experiments.run(*arguments, folder=tmp_path / "study", workers=1).runs:
        assert table(problem.solution(run.X[0]).variables) == run.F[0].tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mk.Real(0, 1, log=True), "lower bound above 0"),
        (lambda: mk.Real(0, np.inf), "finite number"),
        (lambda: mk.Real(2, 1), "above its upper"),
        (lambda: mk.Integer(0, 2.5), "must be whole"),
        (lambda: mk.Choice("oak"), "needs a list"),
        (lambda: mk.Choice({"oak", "ash"}), "needs a list"),
        (lambda: mk.Choice([]), "at least one"),
        (lambda: mk.Choice([1, 2, 1]), "1 twice"),
        (lambda: mk.Variables({"a": (0, 1)}), "'a' must be"),
        (lambda: joinery().solution(START | {"legs": 4.5}), "legs is 4.5.*whole number from 3"),
        (lambda: joinery().solution(START | {"wood": "elm"}), "one of .'oak'"),
        (lambda: joinery().solution(START | {"width": "1"}), "width must be a number"),
        (lambda: joinery().solution({"leg": 4}), "Did you mean 'legs'"),
        (lambda: joinery().solution({"legs": 4}), "no value for 'width'"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(mk.InputError, match=message):
        call()
