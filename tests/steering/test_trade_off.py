"""Curves and prices, against closed forms, linear programming and enumeration."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog, rosen

import moakit as mk
from moakit.routing.tiny import all_plans, quiet_day


def kinds(curve):
    return [note.kind.name for note in curve.notes]


def valley_curve(budget, seed):
    """The front lies at the bottom of Rosenbrock's valley, where b = (1 − a)². The price is 1.2."""
    problem = mk.Problem(
        lambda x: [x[0], (1 - x[0]) ** 2 + rosen(x[1:]) / 100],
        mk.Box([0, -2, -2, -2, -2], [1, 2, 2, 2, 2]),
        ["a", "b"],
        evaluations=budget,
    )
    problem.scale = 1
    x = [0.4, *np.random.default_rng(seed).uniform(0, 1.5, 4)]
    return mk.trade_off(problem, x, "a", "b", seed=seed)


class TestSmooth:
    @pytest.mark.parametrize(("k", "seed"), list(itertools.product([2, 3, 10], range(3))))
    def test_on_the_sphere_the_curve_is_a_circle_and_the_price_its_slope(self, k, seed):
        rng, problem = np.random.default_rng(seed), mk.DTLZ2(k, k + 3)
        point, (i, j) = problem.on_front(rng.uniform(0.1, 1, k)), rng.choice(k, 2, replace=False)
        curve = mk.trade_off(problem, point, problem.names[i], problem.names[j], seed=seed)
        assert curve.price == pytest.approx(point.f[i] / point.f[j], abs=1e-3)
        assert curve.price_range[0] <= point.f[i] / point.f[j] <= curve.price_range[1]
        assert curve.free == 0
        assert np.linalg.norm(curve.F, axis=1) == pytest.approx(1, abs=1e-6)
        assert np.abs(np.delete(curve.F - point.f, [i, j], axis=1)).max(initial=0) < 1e-6
        assert (np.diff(curve.F[:, i]) < 0).all()

    def test_levels_are_even_and_the_price_is_at_the_solution_wherever_they_lie(self):
        problem = mk.DTLZ2(3, 5)
        point = problem.on_front([1, 2, 2])
        curve = mk.trade_off(problem, point, "f1", "f2", between=(0.5, 0.7), points=3, seed=0)
        assert curve.to_frame()["f1"].tolist() == pytest.approx([0.7, 0.6, 0.5], abs=1e-6)
        assert curve.price == pytest.approx(0.5, abs=1e-4)

    @pytest.mark.parametrize("height", [2.0, 5.0, 9.5])
    def test_a_maximised_objective_in_its_own_units(self, height):
        """With the width at its bound, stiffness is area³, so a unit of it costs 1 / 3 area²."""
        objectives = [mk.Objective("area", "cm²"), mk.Objective("stiffness", maximize=True)]
        beam = mk.Problem(
            lambda x: [x[0] * x[1], x[0] * x[1] ** 3], mk.Box([1, 1], [5, 10]), objectives
        )
        beam.scale = [49, 5000]
        curve = mk.trade_off(beam, [1, height], "stiffness", "area", seed=0)
        assert curve.price == pytest.approx(1 / (3 * height**2), rel=1e-3)
        assert (np.diff(curve.F, axis=0) > 0).all()
        back = mk.trade_off(beam, [1, height], "area", "stiffness", seed=0)
        assert back.price == pytest.approx(3 * height**2, rel=1e-3)

    def test_what_is_free_is_kept_apart_from_the_price(self):
        problem = mk.DTLZ2(2, 3)
        off = problem.solution([0.5, 0.7, 0.5])
        curve = mk.trade_off(problem, off, "f1", "f2", seed=0)
        f1, f2 = off.f
        assert curve.free == pytest.approx(f1 - np.sqrt(1 - f2**2), abs=1e-6)
        assert curve.price == pytest.approx(f1 / np.sqrt(1 - f1**2), abs=1e-4)
        assert "not quite on the front" in curve.notes[0]
        assert "a free gain" in str(curve)

    def test_a_gain_that_an_unheld_objective_pays_for_is_not_called_free_of_cost(self):
        problem = mk.DTLZ2(3, 5)
        curve = mk.trade_off(problem, problem.on_front([1, 2, 2]), "f1", "f2", hold=[], seed=0)
        assert curve.price == 0
        assert "but worsen f3 by 0.333" in curve.notes[0]
        assert "a gain paid for by f3" in str(curve)
        assert "free to get worse: f3" in str(curve)

    @pytest.mark.parametrize("seed", range(4))
    def test_a_linear_model_has_the_price_that_linprog_gives_its_limit(self, seed):
        rng = np.random.default_rng(seed)
        C = rng.uniform(-1, 1, (3, 6))
        problem = mk.Problem(lambda X: X @ C.T, mk.Box([0] * 6, 1), list("abc"), vectorized=True)
        problem.scale = np.abs(C).sum(axis=1)
        limits = C[[0, 2]] @ rng.uniform(0.3, 0.7, 6)
        best = linprog(C[1], A_ub=C[[0, 2]], b_ub=limits, bounds=(0, 1))
        x = np.clip(best.x, 0, 1)
        curve = mk.trade_off(problem, x, "a", "b", seed=seed)
        ahead = linprog(C[1], A_ub=C[[0, 2]], b_ub=C[[0, 2]] @ x - [1e-5, 0], bounds=(0, 1))
        assert curve.price == pytest.approx(-ahead.ineqlin.marginals[0], abs=1e-3)

    def test_at_a_kink_the_price_is_that_of_a_gain_and_the_range_has_both_slopes(self):
        rules = [lambda x: 2 - x[0] - x[1], lambda x: 4 - 3 * x[0] - x[1]]
        problem = mk.Problem(lambda x: x, mk.Box([0, 0], 4), ["a", "b"], constraints=rules)
        problem.scale = [2, 4]
        curve = mk.trade_off(problem, [1, 1], "a", "b", seed=0)
        assert curve.price == pytest.approx(3, abs=1e-3)
        assert curve.price_range == pytest.approx((1, 3), abs=1e-3)

    @pytest.mark.parametrize("seed", range(3))
    def test_searches_that_are_too_short_for_slopes_give_a_wide_range_and_a_warning(self, seed):
        curve = valley_curve(300, seed)
        assert "too few to be sure" in str(curve)
        assert curve.price_range[1] - curve.price_range[0] > 0.1

    @pytest.mark.parametrize("seed", range(3))
    def test_searches_that_are_cut_short_invent_no_kink(self, seed):
        curve = valley_curve(600, seed)
        assert curve.price == pytest.approx(1.2, abs=0.2)
        assert curve.price_range[0] - 1e-3 <= 1.2 <= curve.price_range[1] + 1e-3

    @pytest.mark.parametrize("budget", [1200, 3000])
    @pytest.mark.parametrize("seed", range(3))
    def test_searches_that_are_long_enough_give_the_slope_without_a_warning(self, budget, seed):
        curve = valley_curve(budget, seed)
        assert (curve.price, *curve.price_range) == pytest.approx([1.2] * 3, abs=1e-3)
        assert "WARNING" not in kinds(curve)

    def test_at_the_ideal_no_price_buys_more(self):
        problem = mk.DTLZ2(3, 5)
        curve = mk.trade_off(problem, problem.on_front([0, 1, 1]), "f1", "f2", seed=0)
        assert curve.price == np.inf
        assert (kinds(curve), curve.blocked) == (["RUN_OUT"], {})

    def test_it_names_the_one_hold_in_the_way(self):
        """Output is at most what either input allows. Noise has nothing to do with it."""
        names = [mk.Objective("output", maximize=True), "fuel", "staff", "noise"]
        rules = [lambda x: x[0] - x[1], lambda x: x[0] - x[2] - 0.2]
        problem = mk.Problem(lambda x: x, mk.Box([0] * 4, 10), names, constraints=rules)
        problem.scale = 10
        curve = mk.trade_off(problem, [5, 5, 5, 0], "output", "fuel", seed=0)
        assert curve.F[-1, 0] == pytest.approx(5.2)
        assert list(curve.blocked) == ["staff"]
        assert curve.blocked["staff"].f == pytest.approx([5.6, 5.6, 5.4, 0], abs=1e-5)
        assert "Holding staff at 5 stops output at 5.2" in curve.notes[0]
        assert "the best that was found with staff held" in str(curve)


def cheapest(F, here, level, held):
    """By enumeration: the row with the least of column 1, then of column 0, at a level."""
    rows = F[(F[:, 0] <= level) & (F[:, held] <= here[held]).all(axis=1)]
    return min(map(tuple, rows[:, [1, 0]]), default=None)


class TestTable:
    @pytest.mark.parametrize("seed", range(25))
    def test_each_point_is_the_one_that_enumeration_gives(self, seed):
        rng = np.random.default_rng(seed)
        F = rng.integers(0, [12, 60][seed % 2], (150, 4)).astype(float)  # with many ties
        F[:, 1] += np.round(2 * (F[:, 0].max() - F[:, 0]) + 0.3 * (F[:, 2].max() - F[:, 2]))
        signs = rng.choice([1, -1], 4)
        objectives = [mk.Objective(n, maximize=s < 0) for n, s in zip("abcd", signs, strict=True)]
        table, row = mk.from_table(F * signs, objectives), int(rng.integers(150))
        hold, held = [(None, [2, 3]), (["c"], [2]), ([], [])][seed % 3]
        levels = np.linspace(F[:, 0].max(), F[:, 0].min(), 7)
        between = tuple(signs[0] * levels[[0, -1]])
        curve = mk.trade_off(table, row, "a", "b", hold=hold, between=between, points=7)

        allowed = F[(F[:, held] <= F[row, held]).all(axis=1)]
        end = allowed[:, 0].min()
        wanted = dict.fromkeys(cheapest(F, F[row], max(level, end), held) for level in levels)
        assert [tuple(f) for f in (curve.F * signs)[:, [1, 0]]] == list(wanted)
        assert ((curve.F * signs)[:, held] <= F[row, held]).all()
        assert curve.free == F[row, 0] - allowed[allowed[:, 1] <= F[row, 1], 0].min()
        b, a = cheapest(F, F[row], F[row, 0], held)
        ahead = cheapest(F, F[row], a - 0.5, held)
        assert curve.price == (np.inf if ahead is None else (ahead[0] - b) / (a - ahead[1]))
        assert bool(curve.blocked) == (end > F[:, 0].min())

    @pytest.fixture
    def fleet(self):
        rows = [
            (0.5, 1000, 10),
            (0.3, 1400, 10),
            (0.29, 1500, 10),
            (0.283, 1780, 11),
            (0.1, 4000, 14),
        ]
        frame = pd.DataFrame(rows, columns=["lateness", "distance", "vans"]).assign(plan=[*"ABCDE"])
        return mk.from_table(frame, ["lateness", mk.Objective("distance", "km"), "vans"])

    def test_a_blocked_gain_says_what_letting_go_would_buy(self, fleet):
        curve = mk.trade_off(fleet, "B", "lateness", "distance", between=(0.3, 0.28))
        assert curve.blocked["vans"].labels == {"plan": "D"}
        assert curve.sentences() == [
            "The next step improves lateness by 0.01 and costs 100 km (10 km per 0.001 units).",
            "Held: vans.",
            "Holding vans at 10 stops lateness at 0.29: nothing is better.",
            "Letting go of vans would improve lateness by 0.017, "
            "but worsen vans by 1 and distance by 380 km.",
        ]
        assert curve.price_range == pytest.approx((2000, 10_000))
        assert str(curve).splitlines()[2:] == [
            "point   lateness   distance   vans   plan",
            "0          0.300   1,400 km     10      B   ← you are here",
            "1          0.290   1,500 km     10      C   the next step; "
            "the best possible with vans held",
            "           0.283   1,780 km     11      D   if you let go of vans",
        ]

    def test_two_holds_that_block_only_together_are_both_named(self):
        table = mk.from_table(np.array([[5, 1, 1, 1], [4, 2, 2, 3.0]]), list("abcd"))
        curve = mk.trade_off(table, 0, "a", "b")
        assert list(curve.blocked) == ["c", "d"]
        assert (
            curve.notes[-1]
            == "Letting go of c and d would improve a by 1, but worsen b by 1, c by 1 and d by 2."
        )

    def test_by_default_it_reaches_the_next_row_on_either_side(self, fleet):
        curve = mk.trade_off(fleet, "B", "lateness", "distance")
        assert curve.to_frame()["plan"].tolist() == ["A", "B", "C"]
        curve = mk.trade_off(fleet, "D", "lateness", "distance", hold=[])
        assert curve.to_frame()["plan"].tolist()[-2:] == ["D", "E"]
        far = mk.from_table(np.array([[0, 9], [5, 2], [6, 3], [10, 0.0]]), ["a", "b"])
        assert mk.trade_off(far, 2, "a", "b").F[:, 0].tolist() == [10, 5, 0]

    def test_a_limit_ends_the_curve_and_is_not_let_go(self, fleet):
        curve = mk.trade_off(fleet, "B", "lateness", "distance", limits={"distance": 1450})
        assert (curve.price, curve.blocked) == (np.inf, {})
        assert "run out at 0.3 within the limits" in curve.notes[0]
        assert "you are here; the best possible within the limits" in str(curve)
        with pytest.raises(mk.InfeasibleError, match="limit of 900 km on distance"):
            mk.trade_off(fleet, "B", "lateness", "distance", limits={"distance": 900})

    def test_it_pickles_and_names_stay_text(self):
        table = mk.from_table(np.array([[1, 3], [2, 1.0]]), ["<b>x</b>", "y"])
        curve = pickle.loads(pickle.dumps(mk.trade_off(table, 1, "<b>x</b>", "y")))
        assert curve.price == 2
        assert "&lt;b&gt;x" in curve._repr_html_()
        assert "<b>" not in curve._repr_html_()


class TestHeuristic:
    def test_a_small_routing_curve_is_the_enumerated_front(self):
        problem = mk.VRPTW(quiet_day(), objectives=["inefficiency", "distance"])
        F = problem.evaluate(all_plans(problem))
        levels = np.linspace(problem.nadir[0], problem.ideal[0], 6)
        options = {"between": (levels[0], levels[-1]), "points": 6, "seed": 0}
        quick, start = (
            mk.RuinRecreate(iterations=20_000),
            problem.from_routes([[6, 1, 4, 5, 2], [3]]),
        )
        curve = mk.trade_off(problem, start, "inefficiency", "distance", solver=quick, **options)
        wanted = dict.fromkeys(cheapest(F, start.f, level + 1e-12, []) for level in levels)
        assert curve.F[:, ::-1] == pytest.approx(np.array(list(wanted)))

    def test_routing_keeps_its_holds_and_repeats_with_its_seed(self, island, start):
        options = {"points": 5, "solver": mk.RuinRecreate(iterations=20_000), "seed": 3}
        curve = mk.trade_off(island, start, "distance", "inefficiency", hold="vehicles", **options)
        again = mk.trade_off(island, start, "distance", "inefficiency", hold="vehicles", **options)
        assert np.array_equal(curve.F, again.F)
        assert (curve.F[:, 2] <= start["vehicles"]).all()
        assert len(curve.F) > 2
        assert mk.nondominated(curve.F[:, [0, 3]]).all()
        assert 0 <= curve.price_range[0] < curve.price < curve.price_range[1]

    @pytest.mark.parametrize("seed", range(3))
    def test_the_price_of_bits_is_near_the_known_slope(self, seed):
        """Each bit buys a unit of a for about 3 of b, so the whole front has that slope."""
        costs = 3 + np.random.default_rng(seed).uniform(-0.1, 0.1, 40)
        objectives = [mk.Objective("a", maximize=True), "b"]
        bits = mk.Problem(
            lambda X: np.column_stack([X.sum(axis=1), X @ costs]),
            mk.Binary(40),
            objectives,
            vectorized=True,
        )
        bits.scale = [40, 120]
        x = 1 * (costs < np.median(costs))
        curve = mk.trade_off(bits, x, "a", "b", solver=mk.GA(evaluations=4000), seed=seed)
        true = np.sort(costs)[16:24].mean()
        assert curve.price == pytest.approx(true, abs=0.03)
        assert curve.price_range[0] <= true <= curve.price_range[1]

    @pytest.mark.parametrize(
        "space", [mk.Box([0] * 4, 1), mk.Binary(8), mk.Permutation(6)], ids=repr
    )
    @pytest.mark.parametrize("budget", [20, 150, 1500])
    def test_each_point_keeps_to_a_slow_functions_budget(self, space, budget):
        rng, calls = np.random.default_rng(0), []
        centres = rng.random((4, space.n))

        def function(x):
            calls.append(x)
            return ((x - centres) ** 2).sum(axis=1)

        problem = mk.Problem(function, space, list("abcd"), evaluations=budget)
        problem.scale = 1
        curve = mk.trade_off(problem, space.sample(1, rng)[0], "a", "b", points=3, seed=0)
        assert len(calls) <= 3 * budget
        assert budget > 150 or "too few" in str(curve)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"improve": "f11"}, "Did you mean 'f1'"),
        ({"give": "f1"}, "both improved and given up"),
        ({"give": ["f2", "f3"]}, "give is one name"),
        ({"hold": ["f2"]}, "'f2' moves along the curve"),
        ({"hold": {"f3": 0.5}}, r"limits=\{name: value\}"),
        ({"hold": True}, "No objective is called True"),
        ({"between": (0.3, 0.3)}, "two different values of f1"),
        ({"between": 0.3}, "two different values of f1"),
        ({"between": (0, np.nan)}, "between"),
        ({"points": 1}, "points"),
    ],
)
def test_wrong_arguments_are_named(arguments, message):
    problem = mk.DTLZ2(3, 5)
    with pytest.raises(mk.InputError, match=message):
        mk.trade_off(problem, [0.5] * 5, **{"improve": "f1", "give": "f2"} | arguments)


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (
            [10] * 10 + [1] * 3 + [40] * 7,
            "cheaper than that: it improves output by 3 and worsens cost by 3.",
        ),
        (
            [1] * 10 + [50] * 3 + [1] * 7,
            "dearer than that: it improves output by 3 and worsens cost by 150",
        ),
        ([10] * 20, "The next point improves output by 3 and worsens cost by 30."),
    ],
)
def test_an_average_price_comes_with_the_next_point(links, words):
    # The curve runs from 40 to 60 in output, and `links` has the cost of each unit on the way.
    costs = np.cumsum([0] + [10] * 40 + links + [10] * 40)
    goals = [mk.Objective("output", maximize=True), "cost"]
    space = mk.Variables({"n": mk.Integer(0, 100)})
    problem = mk.Problem(lambda v: [v["n"], costs[v["n"]]], space, goals)
    options = {"scale": [100, 1000], "solver": mk.GA(population=20, evaluations=400), "seed": 1}
    curve = mk.trade_off(problem, problem.solution({"n": 50}), "output", "cost", **options)
    assert curve.price == pytest.approx(np.mean(links))
    assert str(curve).startswith("On average")
    assert words in curve.sentences()[1]
    for verdict in ("cheaper", "dearer"):
        assert (f"the next point is {verdict}: {links[10]} per unit" in str(curve)) == (
            verdict in words
        )


def test_the_next_point_says_which_way_each_value_moves():
    # "It gains 3 of water" would be read as using more water.
    goals = ["water", mk.Objective("profit", maximize=True)]
    space = mk.Variables({"n": mk.Integer(0, 100)})
    problem = mk.Problem(lambda v: [v["n"], 10 * v["n"]], space, goals)
    options = {"scale": [100, 1000], "solver": mk.GA(population=20, evaluations=400), "seed": 1}
    curve = mk.trade_off(problem, problem.solution({"n": 50}), "water", "profit", **options)
    assert "The next point improves water by 3 and worsens profit by 30." in curve.sentences()
