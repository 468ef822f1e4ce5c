"""Punctuality, tariffs, late departures and customers without a preferred time."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import moakit as mk
from tests.checker import assert_sound, every_plan, line_instance, random_instance

COST = mk.Tariff("cost", {"distance": 0.4, "time": 0.3, "vehicles": 25}, unit="€")
FUMES = mk.Tariff("CO₂", {"distance": 0.2}, unit="kg")
QUICK = mk.RuinRecreate(iterations=20_000)


def partly_easy(seed):
    """Every third customer prefers no time."""
    data = random_instance(seed)
    return replace(data, preferred=np.where(np.arange(7) % 3 == 1, np.nan, data.preferred))


def test_each_objective_by_hand():
    aims = ["time", "punctuality", COST]
    early, late = (
        mk.VRPTW(line_instance(), objectives=aims, departure=departure)
        for departure in ("opening", "late")
    )
    # The second van needs 20 to get to a window that opens at 40. It is back at 90.
    routes, satisfaction = [[1], [2, 3]], (0.5 + 0 + 0.9) / 3
    assert early.from_routes(routes).f == pytest.approx([115, 100 * satisfaction, 32 + 34.5 + 50])
    assert late.from_routes(routes).f == pytest.approx([95, 100 * satisfaction, 32 + 28.5 + 50])
    assert [o.label for o in late.objectives] == ["time", "punctuality (%)", "cost (€)"]
    assert late.timetable(late.from_routes(routes))["wait"].tolist() == [0, 0, 0]
    assert early.timetable(early.from_routes(routes))["wait"].tolist() == [0, 20, 0]


@pytest.mark.parametrize("departure", ["opening", "late"])
@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_what_enumeration_finds(seed, departure):
    data, delay = partly_easy(seed), 15 * (seed % 2)
    distance, time, vehicles, inefficiency, _ = every_plan(data, delay, departure).T
    cost, punctuality = 0.4 * distance + 0.3 * time + 25 * vehicles, 100 * (1 - inefficiency)
    aims = [COST, "punctuality", "time"]
    problem = mk.VRPTW(data, objectives=aims, departure=departure, max_delay=delay)
    budget, promise = np.quantile(cost, 0.2), np.quantile(punctuality, 0.9)
    for name, limits, best in [
        ("time", {}, time.min()),
        ("cost", {"punctuality": promise}, cost[punctuality >= promise].min()),
        ("punctuality", {"cost": budget}, punctuality[cost <= budget].max()),
    ]:
        plan = mk.solve(problem, mk.WeightedSum({name: 1}), limits=limits, solver=QUICK, seed=0)
        assert_sound(plan)
        assert plan[name] == pytest.approx(best)


@pytest.mark.parametrize("seed", range(3))
def test_a_step_by_weights_is_the_best_within_its_ball(seed):
    data = random_instance(seed)
    distance, time, vehicles, inefficiency, _ = every_plan(data).T
    F = np.c_[0.4 * distance + 0.3 * time + 25 * vehicles, 100 * (1 - inefficiency), 0.2 * distance]
    problem = mk.VRPTW(data, objectives=[COST, "punctuality", FUMES])
    start = mk.solve(problem, mk.WeightedSum({"cost": 1}), solver=QUICK, seed=0)
    scale = np.ptp(F, axis=0)
    options = {"weights": [0.2, 0.6, 0.2], "radius": 0.4, "scale": scale, "solver": QUICK}
    walk = mk.steer_weights(problem, start, [-0.1, 0.1, 0], steps=1, seed=0, **options)
    slopes = np.array([0.1, -0.7, 0.2]) / scale
    inside = np.linalg.norm((F - start.f) / scale, axis=1) <= 0.4
    assert walk.F[1] @ slopes == pytest.approx((F[inside] @ slopes).min())


def test_a_change_of_punctuality_is_told_in_points():
    problem = mk.VRPTW(mk.load_instance("island8"), objectives=["distance", "punctuality"])
    start = mk.solve(problem, mk.WeightedSum({"distance": 1}), solver=QUICK, seed=0)
    wish = mk.trade(problem, "punctuality", "distance")
    walk = mk.steer_objectives(problem, start, wish, steps=2, solver=QUICK, seed=0)
    assert f"punctuality improved by {walk.F[-1, 1] - walk.F[0, 1]:.3g} points" in str(
        walk.summary()
    )
    curve = mk.trade_off(
        problem, walk.solutions[1], "punctuality", "distance", solver=QUICK, seed=0
    )
    assert re.search(
        r"improving punctuality by (1 point|10 points) costs about [\d.]+ km", str(curve)
    )


def test_a_limit_on_a_tariff_for_vehicles_alone_caps_the_fleet():
    drivers = mk.Tariff("wages", {"vehicles": 0.1})
    problem = mk.VRPTW(random_instance(4), objectives=["punctuality", drivers])
    plan = mk.solve(problem, mk.WeightedSum([1, 0]), limits={"wages": 0.2}, solver=QUICK, seed=0)
    _, _, vehicles, inefficiency, _ = every_plan(problem.instance).T
    assert inefficiency.min() < inefficiency[vehicles <= 2].min()
    assert plan.f == pytest.approx([100 * (1 - inefficiency[vehicles <= 2].min()), 0.2])


@pytest.mark.filterwarnings("ignore:The scale may be far off")
def test_an_objective_that_cannot_vary_does_not_move_the_compromise():
    data = replace(random_instance(1), preferred=np.full(7, np.nan))
    others = ["distance", "time", "vehicles", "balance"]
    plain = mk.solve(mk.VRPTW(data, objectives=others), seed=0)
    for name, value in [("inefficiency", 0), ("punctuality", 100)]:
        plan = mk.solve(mk.VRPTW(data, objectives=[*others, name]), seed=0)
        assert plan.f == pytest.approx([*plain.f, value])


def test_an_exploration_brings_its_tariffs_and_its_departure_along(tmp_path):
    problem = mk.VRPTW(partly_easy(0), objectives=[COST, "punctuality"], departure="late")
    exploration = mk.Exploration(problem, mk.solve(problem, solver=QUICK, seed=0))
    exploration.save(tmp_path / "day.json")
    for given in (None, problem):
        again = mk.Exploration.load(tmp_path / "day.json", given)
        assert again.current.to_dict() == exploration.current.to_dict()
        assert again.problem.chosen == (COST, "punctuality")
    dearer = replace(COST, rates={"distance": 1})
    for other, cause in [
        (mk.VRPTW(partly_easy(0), objectives=[COST, "punctuality"]), "departure"),
        (mk.VRPTW(partly_easy(0), objectives=[dearer, "punctuality"], departure="late"), "tariffs"),
    ]:
        with pytest.raises(mk.InputError, match=cause):
            mk.Exploration.load(tmp_path / "day.json", other)


def test_a_file_of_format_version_3_opens():
    exploration = mk.Exploration.load(Path(__file__).parents[1] / "saved_v3.json")
    problem = exploration.problem
    assert (problem.chosen, problem.departure) == ((COST, "punctuality"), "late")
    assert np.isnan(problem.instance.preferred).tolist() == [False, True, False, False]
    assert exploration.nodes[0].solution.f == pytest.approx([110.5, 100 * 1.9 / 3])
    assert_sound(exploration.nodes[1].solution)


def test_an_older_exploration_keeps_its_values_beside_a_sheet_that_is_read_anew(tmp_path):
    then = mk.VRPTW(line_instance())
    plan = then.from_routes([[1], [2, 3]])
    mk.Exploration(then, plan).save(path := tmp_path / "day.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    today = mk.VRPTW(line_instance(preferred=[np.nan, np.nan, 50, 50], departure="late"))
    assert today.solution(plan.x).f.tolist() != plan.f.tolist()
    assert mk.Exploration.load(path, today).current.f.tolist() == plan.f.tolist()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: mk.Tariff("cost", {"distnace": 1}), "Did you mean 'distance'"),
        (lambda: mk.Tariff("cost", {"distance": -1}), "rate of 'distance'"),
        (lambda: mk.Tariff("cost", {"punctuality": 1}), "give a rate for 'inefficiency'"),
        (lambda: mk.Tariff("cost", {}), "at least one"),
        (lambda: mk.Tariff("cost", [1, 2]), "must be a dict"),
        (lambda: mk.Tariff("time", {"time": 2}), "is taken"),
        (lambda: mk.VRPTW(line_instance(), objectives={"distance": len}), "not dict.*Tariff"),
        (lambda: mk.VRPTW(line_instance(), objectives=["time", len]), "Tariff"),
        (lambda: mk.VRPTW(line_instance(), objectives=[COST, COST]), "Two objectives"),
        (lambda: mk.VRPTW(line_instance(), departure="early"), "opening, late"),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises(mk.InputError, match=message):
        make()
