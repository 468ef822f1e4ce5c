"""Driving a plan: its five measures, and what it breaks. These are the definitions.

A decision x lists the customers 1…n in the order of their visits, in one of two forms:

- An *order*, such as [3, 1, 2], is cut into routes by the greedy split. The GA breeds these.
- A *plan*, such as [-3, 1, -2], has a minus sign on the first customer of each route. It can
  say what no order can: that a route ends although the next customer would still fit.
"""

from typing import Any, NamedTuple

import numpy as np

from moakit.core.tolerance import MOST
from moakit.routing.instance import Instance
from moakit.support.checks import Array, frozen
from moakit.support.compiling import compiled_in_place

MEASURES = ("distance", "time", "vehicles", "inefficiency", "balance")
CONSTRAINTS = (
    "the vehicles' capacity",
    "the customers' time windows",
    "the depot's closing time",
    "the size of the fleet",
)

# Times such as 0.1 + 0.2 are not exact, so "on time" allows this share of the closing time.
TOLERANCE = 1e-11

SITE = np.dtype(
    [
        ("demand", float),
        ("service", float),
        ("opens", float),
        ("deadline", float),  # closing time, with the delay that is allowed
        ("last_start", float),  # the deadline, or sooner if the way home demands it
        ("preferred", float),
        ("early_rate", float),  # satisfaction lost for each unit of time too early
        ("late_rate", float),
    ]
)


class Network(NamedTuple):
    """An instance in the form that compiled code takes."""

    distance: Array
    travel_time: Array
    sites: Array
    capacity: float
    vehicles: int
    leaves_late: bool  # a van waits at the depot, and not at its first stop


def network(instance: Instance, max_delay: float, departure: str = "opening") -> Network:
    # Each site has its own, or a depot that never closes would loosen every window.
    sizes = np.maximum(np.abs(instance.closes), max(abs(instance.opens[0]), 1.0))
    slack = np.minimum(TOLERANCE * sizes, MOST)
    sites = np.zeros(instance.n + 1, SITE)
    for field in ("demand", "service", "opens"):
        sites[field] = getattr(instance, field)
    sites["deadline"] = instance.closes + slack
    sites["deadline"][1:] += max_delay
    last_departure = sites["deadline"][0] - instance.travel_time[:, 0]
    sites["last_start"] = np.minimum(sites["deadline"], last_departure - instance.service)
    # Whoever prefers no time is content until the window closes.
    is_easy = np.isnan(instance.preferred)
    sites["preferred"] = np.where(is_easy, instance.closes + slack, instance.preferred)
    # A preferred time at the very end of its window makes a cliff: a slope too steep to notice.
    sites["early_rate"] = ~is_easy / np.maximum(sites["preferred"] - instance.opens, slack)
    sites["late_rate"] = 1 / np.maximum(instance.closes - sites["preferred"], slack)
    capacity = instance.capacity + min(TOLERANCE * instance.capacity, MOST)
    return Network(
        instance.distance,
        instance.travel_time,
        frozen(sites),
        capacity,
        instance.vehicles,
        departure == "late",
    )


@compiled_in_place
def dissatisfaction(site: Any, start: float) -> float:
    """0 when service starts at the preferred time, rising to 1 at each end of the window."""
    late = start - site["preferred"]
    return float(min(1.0, max(late * site["late_rate"], -late * site["early_rate"])))


@compiled_in_place
def drive(net: Network, X: Array, F: Array, G: Array, plan: Array) -> None:
    """Fill a row of F (measures) and a column of G (excesses) for each row of X.

    `plan` comes as a copy of the first row, and leaves in its plan form.
    """
    distance, travel_time, sites = net.distance, net.travel_time, net.sites
    opening, closing = sites[0]["opens"], sites[0]["deadline"]
    n = np.uint64(X.shape[1])  # unsigned indices spare numba its check for negative ones
    for row in range(len(X)):
        x = X[row]
        greedy = x[0] > 0
        total_distance = total_time = vehicles = unhappiness = longest = 0.0
        overload = lateness = overtime = 0.0
        shortest = np.inf
        i = np.uint64(0)
        while i < n:  # one route
            here = np.uint32(abs(x[i]))
            if row == 0:
                plan[i] = -abs(x[i])
            length, load = distance[0, here], sites[here]["demand"]
            arrival = opening + travel_time[0, here]
            start = max(arrival, sites[here]["opens"])
            departure = opening + (start - arrival) if net.leaves_late else opening
            while True:  # serve the customer here, then see whether the route goes on
                lateness += max(start - sites[here]["deadline"], 0.0)
                unhappiness += dissatisfaction(sites[here], start)
                clock = start + sites[here]["service"]
                i += np.uint64(1)
                if i == n or x[i] < 0:
                    break
                there = np.uint32(x[i])
                site = sites[there]
                start = max(clock + travel_time[here, there], site["opens"])
                if greedy and (start > site["last_start"] or load + site["demand"] > net.capacity):
                    break
                length += distance[here, there]
                load += site["demand"]
                here = there

            length += distance[here, 0]
            clock += travel_time[here, 0]
            total_distance += length
            total_time += clock - departure
            vehicles += 1
            longest, shortest = max(longest, length), min(shortest, length)
            overload += max(load - net.capacity, 0.0)
            overtime += max(clock - closing, 0.0)

        F[row, 0], F[row, 1], F[row, 2] = total_distance, total_time, vehicles
        F[row, 3], F[row, 4] = unhappiness / n, longest - shortest
        G[0, row], G[1, row], G[2, row] = overload, lateness, overtime
        G[3, row] = vehicles - net.vehicles


def evaluate(net: Network, X: Array) -> tuple[Array, Array, Array]:
    """F, G and the plan form of the first row, as `drive` fills them."""
    # One type of array, so one compilation.
    X = X.astype(np.int32, order="C", copy=not X.flags.writeable)
    F, G, plan = np.empty((len(X), 5)), np.empty((4, len(X))), X[:1].flatten()
    drive(net, X, F, G, plan)
    return F, G, plan
