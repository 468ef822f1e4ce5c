"""The data that the compiled annealing loop works on, as NumPy records."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.routing.evaluation import Network
from moakit.routing.instance import Instance
from moakit.support.checks import Array, frozen


class Tuning(NamedTuple):
    """Which customers count as near each other."""

    neighbours: int = 100  # of each customer, so that the lists stay small on a large instance
    timely: float = 0.2  # a gap between preferred times counts for this much travel time


TUNING = Tuning()


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


_FIVE = (float, 5)  # a value for each measure of a plan

# A route's stops are its customers, with the depot at both ends.
STOP = _record(
    customer=np.uint32,
    leave=float,
    latest=float,  # the latest start that keeps the rest of the route on time
    leg=float,  # the distance from the stop before
    start=float,
    wait=float,
    wait_after=float,  # at all later stops together
    unhappiness=float,
    early=float,  # the unhappiness, from this stop on, of those who are served too early
)
ROUTE = _record(
    size=np.int64,
    load=float,
    distance=float,
    time=float,
    unhappiness=float,
    gap=float,  # the most time that could be found between two of its stops
    on_time=bool,
    stale=bool,  # its customers have changed, and its times and totals not yet
    touched=bool,  # in this iteration
    ruined=bool,  # in this iteration
)
CUSTOMER = _record(route=np.int64, absent=bool, absences=np.int64)  # absent: it did not fit
POOLED = _record(customer=np.int64, key=float)

# Something to push down: a piece of the score, a limit or the wall, or the ball.
TERM = _record(
    kind=np.int64,
    slope=_FIVE,
    offset=float,
    on_curve=bool,  # a limit on one of a curve's two objectives, which a passed plan may break
    per_unit=float,  # brings it to the size of a typical move
    attention=float,  # its weight in the soft maximum: a Lagrange multiplier, learnt on the way
    share=float,  # its part in the soft maximum of the plan that was last weighed
)

STATE = _record(
    random=np.uint64,
    # The plan.
    slots=np.int64,  # the rows of `routes` that have been in use
    pooled=np.int64,
    absent=np.int64,
    fresh=bool,  # just loaded
    f=_FIVE,
    longest=float,
    energy=float,
    # The trial plan.
    trial=_FIVE,
    trial_longest=float,
    violation=float,
    score=float,
    off_curve=float,  # the violation of the terms that every point of a curve must keep
    # The goal.
    fewest=np.int64,  # routes
    most=np.int64,
    centre=_FIVE,
    ball_shape=(float, (5, 5)),  # the squared length of a move m is m @ ball_shape @ m
    radius=float,
    ties=_FIVE,  # what the objectives of weight zero add to the score
    level=float,  # the score to beat
    next_level=float,
    best_violation=float,
    best_score=float,
    # The curve, if one is being traced. A plan's place on it is to_place @ f + first_place.
    to_place=_FIVE,
    first_place=float,
    to_cost=_FIVE,
    # The schedule.
    units=_FIVE,  # the size of a typical move in each objective
    temperature=float,  # in such units
    heat=float,  # the temperature as an energy
    softness=float,
    thrift=_FIVE,  # a small price on every objective, so that none is wasted
    recklessness=float,
    mean_removed=float,  # customers in one ruin
    swap_share=float,  # of the moves, those that begin by trying a swap
    timely_share=float,  # of the moves, those among customers who are near in time as well
    # Recreating.
    prices=_FIVE,
    opening_price=float,
    closing_gain=float,
    offer=_FIVE,
    blink=float,
    low=float,
    high=float,
)


class Records(NamedTuple):
    """One chain. The second half of `routes` and `stops` holds the copies that undo a change."""

    states: Array
    routes: Array
    stops: Array
    customers: Array
    pool: Array
    terms: Array
    best: Array
    passed: Array  # for each short piece of the curve, the cheapest plan that was passed there
    passed_costs: Array


class Roads(NamedTuple):
    """An instance as the loop reads it. The transposes keep the ways *to* a site side by side."""

    distance: Array
    travel_time: Array
    distance_to: Array
    time_to: Array
    sites: Array
    near: Array  # near[kind, c]: c itself, then the customers nearest to it
    capacity: float
    leaves_late: bool


_roads: WeakKeyDictionary[BaseProblem, Roads] = WeakKeyDictionary()


def roads_of(problem: BaseProblem, data: Instance, net: Network) -> Roads:
    """The problem's roads, made once."""
    if problem not in _roads:
        apart = np.abs(data.due[:, None] - data.due)
        near = [_nearest(data.distance), _nearest(data.travel_time + TUNING.timely * apart)]
        _roads[problem] = Roads(
            distance=data.distance,
            travel_time=data.travel_time,
            distance_to=frozen(data.distance.T),
            time_to=frozen(data.travel_time.T),
            sites=net.sites,
            near=frozen(near),
            capacity=net.capacity,
            leaves_late=net.leaves_late,
        )
    return _roads[problem]


def _nearest(gaps: Array) -> Array:
    both_ways = gaps + gaps.T
    np.fill_diagonal(both_ways, -1)
    return np.argsort(both_ways[:, 1:], axis=1, kind="stable")[:, : TUNING.neighbours] + 1


def new_records(roads: Roads, vehicles: int, terms: Array, places: int) -> Records:
    sites = roads.sites
    n = len(sites) - 1
    # No route has more customers than fit into a vehicle, or into the day.
    day = sites["deadline"][0] - sites["opens"][0]
    most = min(
        np.sum(np.cumsum(np.sort(sites["demand"][1:])) <= roads.capacity),
        np.sum(np.cumsum(np.sort(sites["service"][1:])) <= day),
    )
    return Records(
        states=np.zeros(1, STATE),
        routes=np.zeros(2 * vehicles, ROUTE),
        stops=np.zeros((2 * vehicles, most + 3), STOP),
        customers=np.zeros(n + 1, CUSTOMER),
        pool=np.zeros(n, POOLED),
        terms=terms.copy(),
        best=np.zeros(n, np.int64),
        passed=np.zeros((places, n), np.int64),
        passed_costs=np.full(places, np.inf),
    )
