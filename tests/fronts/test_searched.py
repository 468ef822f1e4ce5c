"""Fronts of functions and of routes, against closed forms and enumeration."""

import itertools

import numpy as np
import pytest
from pymoo.problems import get_problem

import moakit as mk
from moakit.routing.tiny import all_plans, quiet_day
from moakit.support.tally import counting
from tests.fronts.common import check, farthest, minimised, names, pareto_set


def zdt_front(name):
    x = np.linspace(0, 1, 2001)
    y = {"zdt2": 1 - x**2, "zdt3": 1 - x**0.5 - x * np.sin(10 * np.pi * x)}.get(name, 1 - x**0.5)
    F = np.column_stack([x, y])
    return F[mk.nondominated(F)]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["zdt1", "zdt2", "zdt3", "zdt4"])
def test_a_bulge_a_dent_five_pieces_and_many_valleys(name, seed):
    problem = mk.from_pymoo(get_problem(name, n_var=8), evaluations=6000)
    with counting() as tally:
        options = mk.front(problem, 40, seed=seed)
    check(options, 40)
    assert tally.evaluations <= 6000
    assert len(options) == 40
    assert not options.complete
    truth = zdt_front(name)
    assert farthest(truth, options.F) < 0.08
    assert np.allclose(options.F.min(axis=0), truth.min(axis=0), atol=1e-3)


def test_points_end_on_a_smooth_front_and_inside_the_limits():
    options = mk.front(mk.DTLZ2(3, 6), 30, limits={"f1": 0.3, "f3": 0.5}, seed=0)
    check(options, 30)
    assert len(options) == 30
    assert np.allclose(np.linalg.norm(options.F, axis=1), 1, atol=1e-5)
    assert np.allclose(options.F.max(axis=0), [0.3, 1, 0.5], atol=0.03)
    assert np.allclose(options.F.min(axis=0), [0, np.sqrt(1 - 0.09 - 0.25), 0], atol=1e-4)


def test_a_curved_equality_in_uneven_units():
    aims = [mk.Objective("a", "€", maximize=True), mk.Objective("b", "g", maximize=True)]
    problem = mk.Problem(
        lambda x: [1e9 + 1e6 * x[0], 1e-6 * x[1]],
        mk.Box([0, 0, -1], [1, 1, 1]),
        aims,
        equalities=lambda x: x @ x - 1,
        evaluations=5000,
    )
    options = mk.front(problem, 20, seed=0)
    check(options, 20)
    assert len(options) == 20
    angles = np.linspace(0, np.pi / 2, 200)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    assert farthest(circle, np.array([option.x[:2] for option in options])) < 0.1


def test_a_survey_that_is_far_off_does_not_shrink_the_front_to_its_knee():
    problem = mk.from_pymoo(get_problem("welded_beam"), evaluations=600)
    problem.scale = [1e-9, 1]
    assert len(mk.front(problem, 10, seed=0)) == 10


def test_objectives_that_agree_have_one_option():
    problem = mk.Problem(
        lambda x: [x @ x, 2 * x @ x + 1], mk.Box([-1, -1], [2, 2]), ["a", "b"], evaluations=1500
    )
    (only,) = mk.front(problem, seed=0)
    assert np.allclose(only.f, [0, 1], atol=1e-6)


def test_bits_and_orders_against_enumeration():
    rng = np.random.default_rng(0)
    P, D = rng.integers(1, 50, (3, 14)), rng.integers(1, 99, (2, 8, 8))

    def tours(X):
        return D[:, X, np.roll(X, 1, axis=1)].sum(axis=2).T

    cases = [
        (lambda X: -X @ P[:2].T, mk.Binary(14), {"constraints": lambda X: X @ P[2] - 150}),
        (tours, mk.Permutation(8), {}),
    ]
    everything = itertools.product([0, 1], repeat=14), itertools.permutations(range(8))
    for (evaluate, space, rules), X in zip(cases, everything, strict=True):
        X = np.array(list(X))
        X = X[X @ P[2] <= 150] if rules else X
        F = evaluate(X)
        truth = pareto_set(F[mk.nondominated(F)])
        problem = mk.Problem(evaluate, space, names(2), vectorized=True, evaluations=8000, **rules)
        options = mk.front(problem, seed=0)
        check(options, 50)
        assert len(truth & set(map(tuple, options.F))) >= 0.8 * len(truth)


def test_mixed_variables_reach_each_options_piece():
    space = mk.Variables(
        {
            "kind": mk.Choice(["a", "b"]),
            "size": mk.Real(0.01, 1, log=True),
            "count": mk.Integer(0, 9),
        }
    )

    def evaluate(x):
        waste = abs(x["count"] - 6)
        if x["kind"] == "a":
            return x["size"], 3 - x["size"] + waste
        return 2 + x["size"], 1 - x["size"] + waste

    options = mk.front(mk.Problem(evaluate, space, names(2), evaluations=3000), 20, seed=0)
    assert np.allclose(options.F.sum(axis=1), 3)
    assert 8 <= sum(option.variables["kind"] == "a" for option in options) <= 12


@pytest.mark.parametrize("evaluations", [20, 57, 300])
@pytest.mark.parametrize("limits", [None, {"a": 3}])
def test_a_budget_holds_for_all_of_it(evaluations, limits):
    runs = []

    def evaluate(x):
        runs.append(x)
        return x @ x, (x - 1) @ (x - 1)

    space = mk.Box([-1] * 3, [2] * 3)
    rule = {"constraints": lambda x: x[0] - 1.5}
    problem = mk.Problem(evaluate, space, ["a", "b"], evaluations=evaluations, **rule)
    options = mk.front(problem, limits=limits, seed=0)
    assert len(runs) <= evaluations
    check(options, 50)


def test_a_total_leaves_runs_for_steering():
    problem = mk.from_pymoo(get_problem("zdt1", n_var=3), total=400, remember=True)
    options = mk.front(problem, 10, seed=0)
    assert len(problem.runs) <= 240
    assert len(options) == 10


def test_the_result_depends_on_the_seed_and_not_on_earlier_calls():
    def fresh():
        return mk.from_pymoo(get_problem("tnk"), evaluations=1200)

    used = fresh()
    mk.front(used, seed=5)
    assert np.array_equal(mk.front(used, seed=1).F, mk.front(fresh(), seed=1).F)
    assert not np.array_equal(mk.front(used, seed=2).F, mk.front(used, seed=1).F)


def test_a_doubt_of_the_scale_waits_for_a_call_that_needs_the_scale():
    problem = mk.from_pymoo(get_problem("zdt3"), evaluations=400)
    mk.front(problem, seed=0)  # a warning would be an error here
    with pytest.warns(RuntimeWarning, match="The scale may be far off"):
        mk.solve(problem, seed=0)


def test_nothing_feasible_names_the_rule():
    rules = {"the load": lambda x: 2 - x[0]}
    problem = mk.Problem(list, mk.Box([0, 0], [1, 1]), names(2), constraints=rules, evaluations=400)
    with pytest.raises(mk.InfeasibleError, match=r"'the load' \(by 1\)"):
        mk.front(problem, seed=0)


def test_a_solver_of_ones_own_is_used():
    class Lottery:
        calls = 0

        def minimize(self, subproblem, start, rng):
            self.calls += 1
            tickets = subproblem.problem.space.sample(40, rng)
            return min(map(subproblem.problem.solution, tickets), key=subproblem.rank)

    solver = Lottery()
    check(mk.front(mk.DTLZ2(2, 2), 8, solver=solver, seed=0), 8)
    assert solver.calls >= 8


def test_routes_against_all_plans():
    problem = mk.VRPTW(quiet_day(), objectives=["distance", "punctuality"])
    truth = pareto_set(problem.flip(problem.evaluate(all_plans(problem))).round(9))
    options = mk.front(problem, solver=mk.RuinRecreate(iterations=5000), seed=0)
    assert set(map(tuple, minimised(options).round(9))) == truth
    assert not options.complete


def test_any_plan_keeps_the_limits_and_starts_a_walk(island):
    quick = mk.RuinRecreate(iterations=10_000)
    fleet = island.ideal[2] + 1
    options = mk.front(island, 12, limits={"vehicles": fleet}, solver=quick, seed=0)
    check(options, 12)
    assert len(options) == 12
    assert options.F[:, 2].max() <= fleet
    direction = mk.trade(island, "inefficiency", "distance")
    walk = mk.steer_objectives(island, options[0], direction, steps=1, solver=quick, seed=0)
    assert walk.solutions[0] is options[0]
    assert walk.F[1, 3] < walk.F[0, 3]


def test_most_of_a_small_front_of_five_objectives_is_found(tiny):
    F = tiny.evaluate(all_plans(tiny))
    truth = set(map(tuple, F[mk.nondominated(F)].round(6)))
    options = mk.front(tiny, solver=mk.RuinRecreate(iterations=20_000), seed=0)
    assert len(truth & set(map(tuple, options.F.round(6)))) >= 0.8 * len(truth)


def test_with_many_objectives_each_still_ranges_widely():
    options = mk.front(mk.DTLZ2(12, 14), solver=mk.GA(evaluations=20_000, polish=True), seed=0)
    assert options.F.max(axis=0).min() > 0.5


def test_a_long_flat_tail_is_not_left_bare_and_its_end_is_the_best():
    problem = mk.Problem(lambda x: [x[0], x[0] ** -2], mk.Box([1], [8]), ["mass", "sag"])
    options = mk.front(problem, 30, solver=mk.GA(evaluations=4000, polish=True), seed=0)
    assert options.F[-1, 0] == pytest.approx(8, rel=1e-4)
    assert np.diff(options.F[:, 0]).max() < 0.2 * 7
