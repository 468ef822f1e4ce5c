"""Linear models, against `linprog`, enumeration and published fronts."""

import itertools
import pickle

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import moakit as mk
from tests.knapsack import read


def knapsack(data, name):
    weights, profits, capacity, front = read(data, name)
    aims = [mk.Objective(f"p{j}", maximize=True) for j in range(len(profits))]
    rules = {"A_ub": [weights], "b_ub": [capacity], "bounds": (0, 1), "integrality": 1}
    return mk.LinearProblem(profits, aims, **rules), front


def diet(seed, k=3):
    """Costs of ten foods, four needs to cover, and a total."""
    rng = np.random.default_rng(seed)
    rules = {"A_ub": -rng.random((4, 10)), "b_ub": [-2.0] * 4, "bounds": (0, 2)}
    return rng.random((k, 10)), rules | {"A_eq": np.ones((1, 10)), "b_eq": [5.0]}


def least_within(C, rules, j, levels):
    """By `linprog`: the least of objective j, with the others no worse than `levels`."""
    others = np.arange(len(C)) != j
    rows = {"A_ub": np.vstack([rules["A_ub"], C[others]])}
    rows["b_ub"] = np.append(rules["b_ub"], levels[others] + 1e-9)
    return linprog(C[j], **rules | rows).fun


def both_walks(problem, start, **options):
    more, less = problem.names[:2]
    yield mk.steer_objectives(problem, start, mk.trade(problem, more, less), **options)
    yield mk.steer_weights(problem, start, {more: 0.1, less: -0.1}, **options)


@pytest.mark.parametrize("seed", range(3))
def test_the_ideal_and_every_step_agree_with_linprog(seed):
    C, rules = diet(seed)
    problem = mk.LinearProblem(C, ["a", "b", "c"], **rules)
    assert problem.ideal == pytest.approx([linprog(c, **rules).fun for c in C], abs=1e-9)
    for walk in both_walks(problem, mk.solve(problem), steps=3):
        assert walk.F[-1, 0] < walk.F[0, 0] - 1e-3
        for f, j in itertools.product(walk.F, range(3)):
            assert f[j] == pytest.approx(least_within(C, rules, j, f), abs=1e-5)


@pytest.mark.parametrize(("size", "unit"), [(1e-9, 1), (1e9, 1), (1, 1e-6), (1, 1e6)])
def test_the_units_of_objectives_rows_and_variables_do_not_matter(size, unit):
    C, rules = diet(3)
    plain, sizes = mk.solve(mk.LinearProblem(C, ["a", "b", "c"], **rules)), np.array([size, 1, 1])
    other = {name: np.multiply(value, size) for name, value in rules.items()}
    other |= {name: other[name] / unit for name in ("A_ub", "A_eq")} | {"bounds": (0, 2 * unit)}
    scaled = mk.LinearProblem(sizes[:, None] * C / unit, ["a", "b", "c"], **other)
    assert mk.solve(scaled).f / sizes == pytest.approx(plain.f, rel=1e-6)


def test_the_ball_is_round():
    """On the plane a + b + c = 0, the best within a ball lies along the projected weights."""
    rules = {"A_eq": sparse.csr_array(np.ones((1, 3))), "b_eq": [0], "bounds": (-1, 1)}
    problem, weights = mk.LinearProblem(np.eye(3), ["a", "b", "c"], **rules), [0.5, 0.3, 0.2]
    options = {"weights": weights, "radius": 0.25, "scale": 1, "steps": 1}
    walk = mk.steer_weights(problem, [0, 0, 0], [0.1, -0.1, 0], **options)
    way = 1 / 3 - walk.weights[1]
    assert np.linalg.norm(walk.F[1]) <= 0.25
    assert walk.F[1] == pytest.approx(0.25 * way / np.linalg.norm(way), abs=2e-3)
    assert walk.F[1] @ way == pytest.approx(0.25 * np.linalg.norm(way), rel=1e-5)


def test_a_price_is_the_slope_of_the_edge_and_limits_and_holds_are_kept():
    C, rules = diet(4)
    problem = mk.LinearProblem(C, ["a", "b", "c"], **rules)
    start = mk.solve(problem)
    curve, nudge = mk.trade_off(problem, start, "a", "b", points=5), np.array([1e-5, 0, 0])
    assert curve.price == pytest.approx(
        (least_within(C, rules, 1, start.f - nudge) - start["b"]) / 1e-5, rel=1e-2
    )
    for a, b, _ in curve.F:
        assert b == pytest.approx(least_within(C, rules, 1, np.array([a, 0, start["c"]])), abs=1e-6)
    limits = {"b": start["b"] + 0.05}
    for walk in both_walks(problem, start, limits=limits, hold="c", steps=4):
        assert walk.F[-1, 0] < start["a"]
        assert (walk.F[:, 1:] <= [limits["b"] + 1e-9, start["c"] + 1e-9]).all()


def test_every_step_on_a_published_knapsack_is_a_point_of_its_front(data):
    problem, front = knapsack(data, "4D_50_1")
    assert problem.ideal.tolist() == front.max(axis=0).tolist()
    for walk in both_walks(problem, mk.solve(problem), steps=2):
        assert walk.F[-1, 0] > walk.F[0, 0]
        assert all(f in front.tolist() for f in walk.F.tolist())


def test_with_two_profits_the_scale_and_a_curve_are_exact(data):
    problem, front = knapsack(data, "2D_300_1")
    assert problem.scale.tolist() == np.ptp(front, axis=0).tolist()
    start = mk.solve(problem, mk.WeightedSum([1, 1]))
    curve = mk.trade_off(problem, start, "p0", "p1", points=3)
    assert len(curve.F) >= 3
    assert all(f in front.tolist() for f in curve.F.tolist())


@pytest.mark.parametrize("big", [100, 1e7])
def test_plants_that_cost_to_open_agree_with_enumeration(big):
    """x is three outputs, then whether each plant is open. A closed plant makes nothing."""
    C = np.array([[4, 2, 3, 10, 25, 18], [1, 5, 2.5, 3, 0, 2]])
    rules = {"A_ub": np.hstack([np.eye(3), -big * np.eye(3)]), "b_ub": [0] * 3}
    rules |= {"A_eq": [[1, 1, 1, 0, 0, 0]], "b_eq": [12], "bounds": [(0, 8)] * 3 + [(0, 1)] * 3}
    problem = mk.LinearProblem(C, ["cost", "smoke"], integrality=[0, 0, 0, 1, 1, 1], **rules)
    for most in (25, 35, 50):
        results = [
            linprog(C[0], [C[1]], [most], rules["A_eq"], [12], bounds)
            for on in itertools.product((0, 1), repeat=3)
            for bounds in [[(0, 8 * o) for o in on] + [(o, o) for o in on]]
        ]
        best = mk.solve(problem, mk.WeightedSum({"cost": 1}), limits={"smoke": most})
        assert best["cost"] == pytest.approx(min(r.fun for r in results if r.success))


def test_the_same_model_as_a_plain_function_gives_the_same_answer():
    """x is three counts of vehicles, and their loads. The best fleet is far from the next best."""
    C, room = np.array([[90, 190, 150, 0.05, 0.1, 0.25]]), np.array([60, 170, 220])
    A, total = np.hstack([-np.diag(room), np.eye(3)]), np.array([[0, 0, 0, 1, 1, 1]])
    rules = {"A_ub": A, "b_ub": [0] * 3, "A_eq": total, "b_eq": [1000]}
    model = mk.LinearProblem(C, ["cost"], integrality=1 - total[0], **rules)

    def product(matrix, less=0):
        return lambda V: np.column_stack([*V.values()]) @ matrix.T - less

    space = mk.Variables(dict(enumerate([mk.Integer(0, 12)] * 3 + [mk.Real(0, 1000)] * 3)))
    rules = {"constraints": product(A), "equalities": product(total, 1000), "evaluations": 3000}
    function = mk.Problem(product(C), space, ["cost"], vectorized=True, **rules)
    for seed in range(3):
        assert mk.solve(function, seed=seed).x == pytest.approx(mk.solve(model).x, abs=1e-6)


def test_an_objective_of_weight_zero_breaks_ties():
    problem = mk.LinearProblem([[1, 0, 0], [0, -1, 1]], ["a", "b"], bounds=(1, 5), integrality=1)
    assert mk.solve(problem, mk.WeightedSum({"a": 1})).x.tolist() == [1, 5, 1]
    assert mk.solve(problem, mk.Tchebycheff([-9, 9], rho=0, scale=1)).x.tolist() == [1, 5, 1]


@pytest.mark.parametrize("integrality", [0, 1])
def test_an_infeasible_or_unbounded_model_is_named(integrality):
    aims = ["cost", mk.Objective("gain", maximize=True)]
    for score in (None, mk.WeightedSum({"cost": 1})):
        with pytest.raises(mk.InputError, match="unbounded: gain can be improved without end"):
            mk.solve(mk.LinearProblem(np.eye(2), aims, integrality=integrality), score)
    rules = {"A_ub": [[1, -1], [1, 1]], "b_ub": [9, -3], "integrality": integrality}
    problem = mk.LinearProblem(np.eye(2), aims, **rules)
    with pytest.raises(mk.InfeasibleError, match=r"model is infeasible.*row 1 of A_ub \(by 3\)"):
        mk.solve(problem)
    assert "infeasible" in mk.steer_objectives(problem, [0, 0], [-1, -1]).stop_reason


def test_a_limit_that_cannot_be_met_is_named():
    problem = mk.LinearProblem(np.eye(2), ["a", "b"], A_ub=[[-1, -1]], b_ub=[-4], bounds=(0, 3))
    with pytest.raises(mk.InfeasibleError, match=r"limit of 0.5 on a \(by 0.5\)\. Relax that\.$"):
        mk.solve(problem, limits={"a": 0.5})


def market_split(**options):
    """Cornuéjols and Dawande's kind of problem: small, and far too hard to finish."""
    A = np.random.default_rng(0).integers(0, 100, (6, 50))
    rules = {"A_eq": np.hstack([A, np.eye(6), -np.eye(6)]), "b_eq": A.sum(axis=1) // 2}
    rules |= {"bounds": [(0, 1)] * 50 + [(0, None)] * 12, "integrality": [1] * 50 + [0] * 12}
    return mk.LinearProblem([[0] * 50 + [1] * 12], ["miss"], **rules, **options)


def test_a_solve_that_runs_out_of_time_says_so_with_its_gap():
    with pytest.warns(RuntimeWarning, match="time limit of 1 s.*possible miss is at most") as said:
        best = mk.solve(market_split(seconds=1))
    assert best.feasible
    assert f"at most {best['miss']:.0f}." in str(said[0].message)  # the bound stays at 0


def test_a_ga_may_search_a_bounded_model():
    C, rules = diet(5)
    problem, score = mk.LinearProblem(C, ["a", "b", "c"], **rules), mk.WeightedSum([1, 2, 3])
    ga = mk.GA(evaluations=2000, population=30, polish=0.6)
    assert mk.solve(problem, score, solver=ga, seed=0).f == pytest.approx(
        mk.solve(problem, score).f, abs=1e-5
    )
    with pytest.raises(mk.InputError, match=r"x\[0\] is unbounded"):
        mk.solve(mk.LinearProblem(C, ["a", "b", "c"]), score, solver=ga)


def test_it_serves_in_explorations_and_studies(tmp_path):
    C, rules = diet(6, 2)
    problem = mk.LinearProblem(C, ["a", "b"], variables=list("qrstuvwxyz"), **rules)
    exploration = mk.Exploration(problem, mk.solve(problem))
    exploration.steer_objectives(mk.trade(problem, "a", "b"), steps=1)
    exploration.save(tmp_path / "saved.json")
    again = mk.Exploration.load(tmp_path / "saved.json", pickle.loads(pickle.dumps(problem)))
    assert again.current.variables == exploration.current.variables
    with pytest.raises(mk.InputError):
        mk.Exploration.load(tmp_path / "saved.json", mk.LinearProblem(2 * C, ["a", "b"], **rules))

    def study(model):
        return mk.experiments.run(
            {"m": mk.solve}, {"diet": model}, [0], folder=tmp_path / "s", workers=1
        )

    assert study(problem).runs[0].F[0] == pytest.approx(mk.solve(problem).f)
    rules["A_ub"] = 1.1 * rules["A_ub"]
    with pytest.raises(mk.MoakitError, match="diet"):
        study(mk.LinearProblem(C, ["a", "b"], variables=list("qrstuvwxyz"), **rules))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"C": np.ones((3, 2))}, "looks transposed"),
        ({"C": [[1, 2, np.nan], [1, 2, 3]]}, "C"),
        ({"A_ub": [[1, 1, 1]]}, "go together"),
        ({"A_eq": [[1, 1]], "b_eq": [1]}, r"need shape \(1, 3\)"),
        ({"bounds": [(0, 1)] * 2}, "each of the 3 variables"),
        ({"bounds": (0.2, 0.8), "integrality": 1}, r"No value of x\[0\]"),
        ({"integrality": 2}, "0 or 1"),
        ({"variables": ["a", "b", "a"]}, "3 different names"),
        ({"seconds": 0}, "seconds"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(mk.InputError, match=message):
        mk.LinearProblem(**{"C": np.ones((2, 3)), "objectives": ["a", "b"]} | arguments)
