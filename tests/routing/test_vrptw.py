import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk
from tests.checker import assert_sound, drive, line_instance, random_instance


def test_the_three_reference_plans(tenerife, data):
    plans = json.loads((data / "expected" / "plans.json").read_text())["plans"]
    assert len(plans) == 3
    for plan in plans:
        solution = tenerife.from_routes(plan["routes"])
        assert solution.f == pytest.approx(plan["objectives"], abs=1e-8)
        assert tenerife.routes(solution) == plan["routes"]
        assert_sound(solution)
    assert tenerife.routes(tenerife.solution(np.arange(1, 101))) == plans[0]["routes"]


def test_a_plan_worked_by_hand():
    problem = mk.VRPTW(line_instance())
    solution = problem.from_routes([[1, 2], [], [3]])
    # Service starts at 10, 40 and 30, in windows centred on 20, 50 and 50.
    assert solution.f == pytest.approx([40 + 60, 65 + 65, 2, 1 - (0.5 + 0 + 0.6) / 3, 20])
    table = problem.timetable(solution)
    columns = ["route", "stop", "customer", "arrival", "wait", "start", "departure", "distance"]
    assert table[columns].to_numpy().tolist() == [
        [1, 1, 1, 10, 0, 10, 15, 10],
        [1, 2, 2, 25, 15, 40, 45, 20],
        [2, 1, 3, 30, 0, 30, 35, 30],
    ]
    assert table["satisfaction"].tolist() == pytest.approx([0.5, 0, 0.6])
    assert table["load"].tolist() == [1, 2, 1]


@given(st.integers(0, 10**6), st.permutations(range(1, 7)), st.sampled_from([0, 25]))
def test_the_split_is_greedy_and_the_values_are_right(seed, order, max_delay):
    problem = mk.VRPTW(random_instance(seed), max_delay=max_delay)
    solution = problem.solution(order)
    expected = [[]]
    for customer in order:
        if drive(problem.instance, [*expected[-1], customer], max_delay) is None:
            expected.append([])
        expected[-1].append(customer)
    assert problem.routes(solution) == expected
    assert_sound(solution)
    assert np.array_equal(problem.evaluate(solution.x), solution.f)
    assert np.array_equal(problem.evaluate(np.array(order) - 1), solution.f)
    mean_satisfaction = problem.timetable(solution)["satisfaction"].mean()
    assert 1 - mean_satisfaction == pytest.approx(solution["inefficiency"])


@pytest.mark.parametrize(
    ("changes", "routes", "name", "excess"),
    [
        ({"capacity": 2}, [[1, 2, 3]], "the vehicles' capacity", 1),
        ({}, [[2, 1], [3]], "the customers' time windows", 15),
        ({"closes": [80, 40, 60, 100]}, [[1, 2, 3]], "the depot's closing time", 10),
        ({"vehicles": 2}, [[1], [2], [3]], "the size of the fleet", 1),
    ],
)
def test_an_infeasible_plan_stays_as_given_and_names_what_it_breaks(changes, routes, name, excess):
    problem = mk.VRPTW(line_instance(**changes))
    solution = problem.from_routes(routes)
    assert problem.routes(solution) == routes
    assert solution.violations == {name: pytest.approx(excess)}
    assert name in repr(solution)


def test_max_delay_allows_lateness_at_no_satisfaction():
    problem = mk.VRPTW(line_instance(), max_delay=15)
    late = problem.from_routes([[2, 1], [3]])
    assert late.feasible
    assert problem.timetable(late).loc[1, ["late", "satisfaction"]].tolist() == [15, 0]


def test_objectives_can_be_chosen_and_ordered(tiny):
    two = mk.VRPTW(tiny.instance, objectives=["balance", "distance"])
    x = np.arange(1, 9)
    assert two.evaluate(x).tolist() == tiny.evaluate(x)[[4, 0]].tolist()
    assert [objective.label for objective in two.objectives] == ["balance (km)", "distance (km)"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": [0, 1, 4, 1]}, "customer 2 .*Bar Sol.*demand of 4 exceeds the capacity of 3"),
        ({"closes": [200, 40, 60, 20]}, "customer 3.*earliest arrival is at 30.*closes at 20"),
        ({"service": [0, 5, 150, 5]}, "customer 2.*earliest return is at 210.*depot closes at 200"),
        ({"capacity": 1, "vehicles": 2}, "fleet is too small"),
    ],
)
def test_a_customer_whom_no_vehicle_can_serve_is_named(changes, message):
    instance = line_instance(labels=["Depot", "Kiosk", "Bar Sol", "Hotel"], **changes)
    with pytest.raises(mk.InputError, match=message):
        mk.VRPTW(instance)


@pytest.mark.parametrize("solver", [mk.GA(evaluations=500), mk.RuinRecreate(iterations=500)])
def test_a_customer_reached_in_time_only_by_way_of_another_is_served(solver):
    times = line_instance().travel_time.copy()
    times[0, 3] = 150
    problem = mk.VRPTW(line_instance(travel_time=times))
    assert_sound(mk.solve(problem, mk.WeightedSum({"time": 1}), solver=solver, seed=0))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: p.from_routes([[1, 2]]), "customer 3 has 0"),
        (lambda p: p.from_routes([[1, 2], [2, 3]]), "customer 2 has 2"),
        (lambda p: p.from_routes([[0, 1, 2, 3, 0]]), "no customer 0"),
        (lambda p: p.from_routes([1, 2, 3]), "list of lists"),
        (lambda p: p.solution([1, -2, 3]), "the first needs one too"),
        (lambda p: p.solution([1, 2, 2]), "3 is missing"),
        (lambda p: p.routes(mk.DTLZ2(2, 3).solution([0, 0, 0])), "another problem"),
        (lambda p: mk.VRPTW("island100"), "load_instance"),
        (lambda p: mk.VRPTW(p.instance, objectives=["distnace"]), "Did you mean 'distance'"),
        (lambda p: mk.VRPTW(p.instance, max_delay=-1), "max_delay"),
        (lambda p: line_instance(opens=[0, 50, 0, 0]), "customer 1 closes at 40, before it opens"),
        (lambda p: line_instance(demand=[0, 1, -1, 1]), "demand of customer 2 is negative"),
        (lambda p: line_instance(demand=[1, 1, 1, 0]), "depot comes first"),
        (lambda p: line_instance(distance=np.ones((3, 3))), r"needs shape \(4, 4\)"),
        (lambda p: line_instance(preferred=[0, 0, 0, 0]), "preferred time of customer 2"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(mk.InputError, match=message):
        call(mk.VRPTW(line_instance()))


def test_a_solution_survives_pickling_as_worker_processes_need(start):
    copy = pickle.loads(pickle.dumps(start))
    assert np.array_equal(copy.problem.evaluate(copy.x), start.f)


@pytest.mark.parametrize("end", [1000, 1e12, 2**63 - 1])
def test_a_depot_that_never_closes_loosens_no_window(end):
    legs = [[0, 10, 10], [10, 0, 5], [10, 5, 0]]
    sites = {"demand": [0, 1, 1], "opens": [0, 0, 0], "closes": [end, 11, 11], "service": [0, 1, 1]}
    problem = mk.VRPTW(
        mk.Instance(distance=legs, travel_time=legs, capacity=9, vehicles=2, **sites)
    )
    assert problem.from_routes([[1, 2]]).violations == {
        "the customers' time windows": pytest.approx(5)
    }
    assert mk.solve(problem, solver=mk.RuinRecreate(iterations=2000), seed=0)["distance"] == 40
