"""Finding, before any search, the reasons why an instance can have no feasible plan."""

import numpy as np

from moakit.routing.evaluation import Network
from moakit.routing.instance import Instance
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import number


def check_servable(instance: Instance, net: Network) -> None:
    """Name each customer whom no vehicle can serve, with the reason."""
    sites = net.sites
    # Matrices can break the triangle inequality, so the quickest way may pass other customers.
    start = earliest_starts(net)
    back = start + sites["service"] + quickest_returns(net)

    reasons, unit = [], instance.distance_unit or "units"
    for i in range(1, instance.n + 1):
        if sites["demand"][i] > net.capacity:
            reason = (
                f"its demand of {number(instance.demand[i])} exceeds the capacity of "
                f"{number(instance.capacity)}"
            )
        elif start[i] > sites["deadline"][i]:
            reason = (
                f"the earliest arrival is at {instance.when(start[i])}, but its window closes at "
                f"{instance.when(instance.closes[i])} (max_delay can allow lateness). It lies "
                f"{number(instance.distance[0, i])} {unit} from the depot"
            )
        elif back[i] > sites["deadline"][0]:
            reason = (
                f"the earliest return is at {instance.when(back[i])}, but the depot closes at "
                f"{instance.when(instance.closes[0])}"
            )
        else:
            continue
        reasons.append(f"No vehicle can serve {instance.site(i)}: {reason}.")
    if reasons:
        more = [f"The same goes for {len(reasons) - 5} more."] if len(reasons) > 5 else []
        raise InputError("\n".join(reasons[:5] + more))

    if instance.demand.sum() > net.vehicles * net.capacity:
        raise InputError(
            f"The fleet is too small: {instance.vehicles} vehicles of capacity "
            f"{number(instance.capacity)} cannot carry a demand of {number(instance.demand.sum())}."
        )


def earliest_starts(net: Network) -> Array:
    """The earliest that service can start at each site, by Dijkstra's algorithm."""
    sites = net.sites
    start = np.full(len(sites), np.inf)
    start[0] = sites["opens"][0]
    done = np.zeros(len(sites), bool)
    for _ in sites:
        i = np.argmin(np.where(done, np.inf, start))
        done[i] = True
        if start[i] <= sites["deadline"][i]:
            arrival = start[i] + sites["service"][i] + net.travel_time[i]
            start = np.minimum(start, np.maximum(arrival, sites["opens"]))
    return start


def quickest_returns(net: Network) -> Array:
    """The least time from each site to the depot, ignoring windows on the way."""
    time = np.full(len(net.sites), np.inf)
    time[0] = 0
    done = np.zeros(len(net.sites), bool)
    for _ in net.sites:
        i = np.argmin(np.where(done, np.inf, time))
        done[i] = True
        time = np.minimum(time, net.travel_time[:, i] + net.sites["service"][i] + time[i])
    return time
