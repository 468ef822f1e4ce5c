"""What is held gets no worse than at the start, in both methods."""

import numpy as np
import pytest

import moakit as mk


def by_direction(problem, start, a, b, **options):
    return mk.steer_objectives(problem, start, mk.trade(problem, a, b) * 2, seed=0, **options)


def by_weights(problem, start, a, b, **options):
    return mk.steer_weights(problem, start, {a: 0.05, b: -0.05}, seed=0, **options)


@pytest.mark.parametrize("steer", [by_direction, by_weights])
@pytest.mark.parametrize("towards", [[2, 1, 2, 1], [2, 1, 0, 1], [2, 1, 1, 0], [2, 1, 0, 0]])
def test_a_smooth_walk_goes_on_even_if_a_held_objective_is_at_its_ideal(steer, towards):
    problem = mk.DTLZ2(4, 7)
    start = problem.on_front(towards)
    walk = steer(problem, start, "f1", "f2", hold=["f3", "f4"], steps=3)
    assert (walk.F[:, 2:] <= start.f[2:] + 1e-11).all()
    assert (np.diff(walk.F[:, 0]) < -0.01).all()
    assert (np.diff(walk.F[:, 0]) > -0.2).all()  # it does not slide into a corner
    assert np.linalg.norm(walk.F, axis=1) == pytest.approx(1)


def test_a_zero_in_the_direction_lets_an_objective_slip_and_a_hold_does_not():
    problem = mk.DTLZ2(3, 5)
    start, wish = problem.on_front([2, 1, 2]), {"f1": -0.1, "f2": 0.1}
    loose = mk.steer_objectives(problem, start, wish, steps=1, seed=0).F[-1]
    held = mk.steer_objectives(problem, start, wish, steps=1, hold="f3", seed=0).F[-1]
    assert loose[2] > start.f[2] + 0.01
    # Both others miss the reference point by the same amount, on the circle where f3 stays.
    miss = (np.sqrt(2 * 5 / 9 - (1 / 3 - 0.2) ** 2) - 1) / 2
    assert held == pytest.approx(start.f + np.array([miss - 0.1, miss + 0.1, 0]), abs=1e-6)


def test_two_holds_that_leave_no_room_between_them():
    def function(x):
        mix = x[1] + 0.3 * x[0]
        return [x[0] ** 2 + x[1], (x[0] - 1) ** 2 + x[1], mix, -mix]

    problem = mk.Problem(function, mk.Box([0, 0], 1), list("abcd"))
    problem.scale = 1
    walk = mk.steer_objectives(problem, [0.5, 0.4], {"a": -0.05}, hold=["c", "d"], steps=4, seed=0)
    # b − a = 1 − 2 x₀, and each step raises that by 0.05.
    assert walk.solutions[-1].x == pytest.approx([0.4, 0.43], abs=1e-6)


@pytest.mark.parametrize("steer", [by_direction, by_weights])
def test_on_a_table_a_hold_is_a_limit_at_the_start_in_the_objectives_own_sense(steer):
    F = np.abs(np.random.default_rng(0).normal(size=(400, 3)))
    F = F / np.linalg.norm(F, axis=1, keepdims=True) * [-1, -1, 1]
    table = mk.from_table(F, ["a", "b", mk.Objective("c", maximize=True)])
    start = mk.solve(table)
    held = steer(table, start, "a", "b", hold="c")
    assert np.array_equal(held.F, steer(table, start, "a", "b", limits={"c": start["c"]}).F)
    assert held.F[:, 2].min() == start["c"] > steer(table, start, "a", "b").F[:, 2].min()


def test_the_stricter_of_a_hold_and_a_limit_counts_and_the_ending_names_both():
    table = mk.from_table(np.array([[3, 1, 5], [2, 2, 5], [1, 3, 6], [0, 9, 4.0]]), list("abc"))
    walk = mk.steer_objectives(table, 0, [-1, 1, 0], hold="c", limits={"b": 5, "c": 7})
    assert walk.F[-1].tolist() == [2, 2, 5]
    assert "gains in a have run out within the limits, with c held" in walk.stop_reason


def test_routing_hires_no_van(island, start):
    direction = mk.trade(island, "inefficiency", ["distance", "time", "vehicles"], size=1)
    options = {"steps": 2, "solver": mk.RuinRecreate(iterations=20_000), "seed": 0}
    loose = mk.steer_objectives(island, start, direction, **options)
    held = mk.steer_objectives(island, start, direction, hold=["vehicles"], **options)
    assert held.F[:, 2].max() == start["vehicles"] < loose.F[:, 2].max()
    assert held.F[-1, 3] < start["inefficiency"]


@pytest.mark.parametrize("steer", [by_direction, by_weights])
def test_a_misspelt_name_is_refused(island, start, steer):
    with pytest.raises(mk.InputError, match="Did you mean 'vehicles'"):
        steer(island, start, "distance", "time", hold=["vehicle"])
