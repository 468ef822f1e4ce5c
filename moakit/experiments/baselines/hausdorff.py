"""Ranking the members of a set by what they contribute to Δₚ, its distance from a target set."""

import numpy as np
from scipy.spatial.distance import cdist

from moakit.support.checks import Array
from moakit.support.compiling import compiled


def by_contribution(F: Array, Z: Array, p: int) -> Array:
    """The row numbers of F, the most needed first.

    Drop the member without which Δₚ to Z is least, and repeat: the last to go ranks first.
    Where IGDₚ decides and most members make no difference, drop the furthest from Z.

    >>> by_contribution(np.array([[9.0], [0.1], [0.3], [5.2]]), np.array([[0.0], [5.0]]), 2)
    array([1, 3, 2, 0])
    """
    distances = cdist(Z, F)
    longest = distances.max(initial=0.0) or 1.0  # in this unit no power overflows
    return _eliminate((distances / longest) ** p)


@compiled
def _eliminate(cost: Array) -> Array:
    """`cost[z, i]` is the p-th power of the distance from target z to member i.

    Δₚ is never computed afresh. Dropping a member takes its own term out of GD's sum, and moves
    the targets that it served to their second nearest member in IGD's. A drop therefore costs
    about n + m operations for n members and m targets, and not n² m.
    """
    m, n = cost.shape
    own = np.full(n, np.inf)  # each member's term in GD
    for z in range(m):
        for i in range(n):
            own[i] = min(own[i], cost[z, i])
    order = np.arange(n)  # the first `left` are still in the set
    first, second = np.zeros(m, np.int64), np.zeros(m, np.int64)
    loss = np.zeros(n)  # what IGD's sum would gain without each member

    for left in range(n, 1, -1):
        gd_sum = igd_sum = 0.0
        for k in range(left):
            gd_sum += own[order[k]]
            loss[order[k]] = 0.0
        for z in range(m):
            if left == n or order[left] == first[z] or order[left] == second[z]:
                first[z], second[z] = _two_nearest(cost[z], order[:left])
            igd_sum += cost[z, first[z]]
            loss[first[z]] += cost[z, second[z]] - cost[z, first[z]]

        drop, least, furthest = 0, np.inf, 0.0
        for k in range(left):
            i = order[k]
            # Both means are multiplied by m (left − 1), which spares two divisions.
            without = max((gd_sum - own[i]) * m, (igd_sum + loss[i]) * (left - 1))
            if without < least or (without == least and own[i] >= furthest):
                drop, least, furthest = k, without, own[i]
        order[drop], order[left - 1] = order[left - 1], order[drop]
    return order


@compiled
def _two_nearest(cost: Array, members: Array) -> tuple[int, int]:
    first, second = members[0], members[1]
    if cost[second] < cost[first]:
        first, second = second, first
    for i in members[2:]:
        if cost[i] < cost[first]:
            first, second = i, first
        elif cost[i] < cost[second]:
            second = i
    return first, second
