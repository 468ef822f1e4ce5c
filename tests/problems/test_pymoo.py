import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import moakit as mk

# The five pieces of ZDT3's front (Zitzler, Deb and Thiele, 2000), as ranges of f1.
ZDT3_PIECES = [(0, 0.0831), (0.1822, 0.2578), (0.4093, 0.4539), (0.6183, 0.6526), (0.8233, 0.8519)]


def off_zdt3(F):
    f1, f2 = F.T
    on_a_piece = np.any([(low <= f1) & (f1 <= high) for low, high in ZDT3_PIECES], axis=0)
    return np.where(on_a_piece, f2 - (1 - f1**0.5 - f1 * np.sin(10 * np.pi * f1)), np.inf)


# For each: pymoo's arguments, a start on the front, and how far points lie from that front.
KNOWN = {
    "zdt1": ({"n_var": 8}, [0.7] + [0] * 7, lambda F: F[:, 1] - (1 - F[:, 0] ** 0.5)),
    "zdt3": ({"n_var": 8}, [0.645] + [0] * 7, off_zdt3),
    "dtlz1": ({}, [0.8, 0.8] + [0.5] * 5, lambda F: F.sum(axis=1) - 0.5),
    "wfg4": (
        {"n_var": 8, "n_obj": 3},
        np.array([0.9, 0.8, 0.9, 0.8] + [0.35] * 4) * np.arange(2, 17, 2),
        lambda F: np.linalg.norm(F / [2, 4, 6], axis=1) - 1,
    ),
}


def both_walks(problem, start):
    direction = mk.trade(problem, "f1", "f2")
    yield mk.steer_objectives(problem, start, direction, steps=4, seed=0)
    yield mk.steer_weights(problem, start, {"f1": 1, "f2": -1}, steps=4, seed=0)


@pytest.mark.parametrize("name", KNOWN)
def test_both_methods_stay_on_a_known_front(name):
    options, start, off_front = KNOWN[name]
    problem = mk.from_pymoo(get_problem(name, **options))
    for walk in both_walks(problem, start):
        assert np.abs(off_front(walk.F)).max() < 1e-4
        assert walk.F[-1, 0] < walk.F[0, 0] - 0.005 * problem.scale[0]


@pytest.mark.parametrize("name", ["carside", "welded_beam"])
def test_both_methods_refine_a_row_of_a_constrained_result(name):
    source = get_problem(name)
    result = minimize(source, NSGA2(pop_size=40), ("n_gen", 25), seed=0)
    row = np.argsort(result.F[:, 0])[len(result.F) // 2]
    problem = mk.from_pymoo(result.problem)
    assert np.array_equal(problem.solution(result.opt[row]).x, result.X[row])
    for walk in both_walks(problem, result.X[row]):
        F, G = source.evaluate(np.array([solution.x for solution in walk.solutions]))
        assert pytest.approx(F) == walk.F
        assert G.max() <= 1e-12
        assert F[-1, 0] < F[0, 0]
        assert not any(mk.dominates(rival, f) for rival in result.F for f in F[1:])


class Line(ElementwiseProblem):
    def __init__(self, **options):
        super().__init__(**{"n_var": 2, "n_obj": 2, "n_eq_constr": 1, "xl": 0, "xu": 1} | options)

    def _evaluate(self, x, out):
        out["F"], out["H"] = [1.0 * x[0], -1.0 * x[1]], [1.0 * x[0] - x[1]]


def test_an_equality_holds_to_pymoos_tolerance_and_a_maximised_value_is_shown_unnegated():
    problem = mk.from_pymoo(Line(), ["cost", mk.Objective("gain", maximize=True)], evaluations=400)
    assert problem.solution([0.5, 0.50009]).feasible
    assert not problem.solution([0.5, 0.4998]).feasible
    walk = mk.steer_objectives(problem, [0.5, 0.5], [0.1, 0.1], steps=2, scale=1, seed=0)
    assert walk.F[-1] == pytest.approx([0.7, 0.7], abs=2e-4)


def test_the_space_follows_the_type_of_the_variables():
    assert repr(mk.from_pymoo(Line(vtype=bool)).space) == "Binary(2)"
    order = mk.from_pymoo(Line(vtype=int, xu=2), space=mk.Permutation(2))
    assert order.evaluate([1, 0]).tolist() == [1, 0]


class Gears(ElementwiseProblem):
    def _evaluate(self, x, out):
        out["F"] = [((x - 2.2) ** 2).sum(), ((x - 6.4) ** 2).sum()]


@pytest.mark.parametrize("space", [None, mk.Box([0, 0], [8.5, 9])], ids=repr)
def test_whole_numbers_stay_whole(space):
    source = Gears(n_var=2, n_obj=2, xl=0, xu=9, vtype=int)
    problem = mk.from_pymoo(source, space=space, evaluations=600)
    assert mk.solve(problem, mk.WeightedSum([1, 0]), seed=0).x.tolist() == [2, 2]
    assert mk.solve(problem, mk.WeightedSum([1, 1], scale=1), seed=0).x.tolist() == [4, 4]


class Mixed(ElementwiseProblem):
    def __init__(self):
        kinds = {"on": Binary(), "kind": Choice(options=["plain", "double"])}
        super().__init__(
            vars=kinds | {"n": Integer(bounds=(0, 5)), "x": Real(bounds=(0, 5))}, n_obj=2
        )

    def _evaluate(self, v, out):
        size = (v["x"] + v["n"]) * (2 if v["kind"] == "double" else 1)
        out["F"] = [(size - 7) ** 2 + (v["on"] is not True), v["x"] + v["n"] / 10]


def test_mixed_variables_keep_their_names_and_a_result_can_be_a_start():
    problem = mk.from_pymoo(Mixed(), evaluations=2000)
    start = np.array([{"x": 1.0, "n": np.int64(2), "on": np.False_, "kind": np.str_("plain")}])[0]
    best = mk.solve(problem, mk.WeightedSum([1, 0.4], scale=1), start=start, seed=0)
    assert best.variables == {"on": True, "kind": "double", "n": 3, "x": pytest.approx(0.45, 1e-4)}


class Transposed(PymooProblem):
    def _evaluate(self, X, out):
        out["F"] = X.T


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["zdt1"], "needs a pymoo problem"),
        ([Line(), ["a"]], "2 objectives.*1 names"),
        ([Line(n_var=3, vtype=int, xu=2)], r"Permutation\(3\)"),
        ([Line(xl=None, xu=None)], "no bounds"),
        ([Line(vars={"a": Real(), "b": Choice(options=[1])})], "variable 'a'.*finite"),
        ([Line(n_eq_constr=0)], r'out\["H"\].*n_eq_constr=0'),
        ([Line(n_ieq_constr=1)], r'out\["G"\].*n_ieq_constr=1'),
        ([Transposed(n_var=2, n_obj=2, xl=0, xu=1)], r"\(2, 1\).*\(1, 2\).*transposed"),
    ],
)
def test_what_does_not_fit_is_refused(arguments, message):
    with pytest.raises(mk.InputError, match=message):
        mk.from_pymoo(*arguments).evaluate([[0, 1], [1, 1]])
