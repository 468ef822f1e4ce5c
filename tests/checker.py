"""A plain second implementation of the routing definitions. It shares no code with moakit."""

import itertools

import numpy as np
import pytest

import moakit as mk

SLACK = 1e-6


def drive(data, route, max_delay=0, departure="opening"):
    """A route's (length, duration, total satisfaction), or None if it is infeasible."""
    if sum(data.demand[c] for c in route) > data.capacity + SLACK:
        return None
    clock, satisfaction = data.opens[0], 0
    for a, b in itertools.pairwise([0, *route]):
        clock = max(clock + data.travel_time[a][b], data.opens[b])
        if clock > data.closes[b] + max_delay + SLACK:
            return None
        opens, best, closes = data.opens[b], data.preferred[b], data.closes[b]
        if np.isnan(best):
            satisfaction += clock <= closes + SLACK
        elif clock == best:
            satisfaction += 1
        elif clock < best:
            satisfaction += (clock - opens) / (best - opens)
        elif clock < closes:
            satisfaction += (closes - clock) / (closes - best)
        clock += data.service[b]
    clock += data.travel_time[route[-1]][0]
    if clock > data.closes[0] + SLACK:
        return None
    length = sum(data.distance[a][b] for a, b in itertools.pairwise([0, *route, 0]))
    left = data.opens[0]
    if departure == "late":
        left = max(left, data.opens[route[0]] - data.travel_time[0][route[0]])
    return length, clock - left, satisfaction


def objectives(data, driven):
    lengths, durations, satisfactions = zip(*driven, strict=True)
    inefficiency = 1 - sum(satisfactions) / data.n
    return [sum(lengths), sum(durations), len(driven), inefficiency, max(lengths) - min(lengths)]


def assert_sound(solution):
    """The solution's plan is feasible, and each value that it reports is right."""
    problem = solution.problem
    data, routes = problem.instance, problem.routes(solution)
    assert sorted(c for route in routes for c in route) == list(range(1, data.n + 1))
    assert len(routes) <= data.vehicles
    driven = [drive(data, route, problem.max_delay, problem.departure) for route in routes]
    assert None not in driven
    assert solution.feasible
    names = ["distance", "time", "vehicles", "inefficiency", "balance"]
    expected = dict(zip(names, objectives(data, driven), strict=True))
    expected["punctuality"] = 100 * sum(satisfaction for *_, satisfaction in driven) / data.n
    for tariff in problem.chosen:
        if isinstance(tariff, mk.Tariff):
            expected[tariff.name] = sum(rate * expected[n] for n, rate in tariff.rates.items())
    assert solution.to_dict() == pytest.approx({n: expected[n] for n in problem.names}, abs=1e-7)


def every_plan(data, max_delay=0, departure="opening"):
    """The objective values of all feasible plans, by enumeration."""
    routes = {}
    for size in range(1, data.n + 1):
        for route in itertools.permutations(range(1, data.n + 1), size):
            if (driven := drive(data, route, max_delay, departure)) is not None:
                routes.setdefault(frozenset(route), []).append(driven)

    def plans(left):
        if not left:
            yield []
            return
        for served, ways in routes.items():
            if min(left) in served and served <= left:
                for rest in plans(left - served):
                    yield from ([way, *rest] for way in ways)

    everyone = frozenset(range(1, data.n + 1))
    return np.array([objectives(data, p) for p in plans(everyone) if len(p) <= data.vehicles])


def line_instance(**changes):
    """Three customers at 10, 20 and 30 km along a road, simple enough to work by hand."""
    x = np.array([0, 10, 20, 30])
    legs = np.abs(x[:, None] - x)
    fields = {
        "distance": legs,
        "travel_time": legs,
        "demand": [0, 1, 1, 1],
        "opens": [0, 0, 40, 0],
        "closes": [200, 40, 60, 100],
        "service": [0, 5, 5, 5],
        "capacity": 3,
        "vehicles": 3,
    }
    return mk.Instance(**fields | changes)


def random_instance(seed, n=6):
    """Asymmetric, with zero legs, and far from the triangle inequality."""
    rng = np.random.default_rng(seed)
    opens = np.append(50, rng.integers(0, 200, n))
    closes = np.append(450, np.maximum(opens[1:], 90) + rng.integers(0, 150, n))
    return mk.Instance(
        distance=rng.integers(0, 40, (n + 1, n + 1)),
        travel_time=rng.integers(0, 40, (n + 1, n + 1)),
        demand=np.append(0, rng.integers(0, 6, n)),
        opens=opens,
        closes=closes,
        preferred=opens + rng.choice([0, 0.3, 0.5, 1], n + 1) * (closes - opens),
        service=np.append(0, rng.integers(0, 12, n)),
        capacity=12,
        vehicles=n,
    )
