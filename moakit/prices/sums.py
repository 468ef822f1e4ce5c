"""Tracing a curve by weighted sums, for a solver that finds them easier than limits.

A limit makes a search end on one level, whether or not a good solution lies there. A sum lets it
end wherever it does best. So a sum is aimed at each level, and the level then moves to a good
solution near it. Limits are left for the two ends, and for the levels that have none.
"""

import math
from dataclasses import dataclass

import numpy as np

from moakit.core.dominance import nondominated
from moakit.prices.tracing import Tracer
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How sums are aimed. A weight is that of `improve` beside `give`, both in their scales."""

    # Efforts, beside a step's:
    full: float = 1.2
    probe: float = 0.12
    probes: int = 3  # short searches that only find the right size of weight

    bend: float = 1.2  # over one reach, the logarithm of a price usually grows by about this much
    boldest: float = 2  # and a guess changes it by no more than this
    on_target: float = 0.1  # an earlier sum that missed by less counts as a hit, in the same unit

    near: float = 0.25  # of the reach: the furthest that a level may move


TUNING = Tuning()


def trace_by_sums(tracer: Tracer) -> None:
    """Aim a sum at each level, from the solution outwards. Then move the levels, or search them."""
    near = min(TUNING.near * tracer.reach, (tracer.levels[0] - tracer.levels[1]) / 2)
    probes: list[float] = []
    for _ in range(TUNING.probes):
        probes.append(_weight_for(tracer, tracer.here, probes))
        tracer.search_sum(probes[-1], TUNING.probe)

    weights: list[float] = []
    for level in sorted(tracer.levels, key=lambda level: round(abs(level - tracer.here) / near)):
        if all(abs(tracer.level_for_sum(weight) - level) > near for weight in weights):
            weights.append(_weight_for(tracer, level, probes + weights))
            tracer.search_sum(weights[-1], TUNING.full)
    _move_levels(tracer, near)
    tracer.sweep([level for level in tracer.levels if level not in tracer.swept], twice=False)


def searches_by_sums(tracer: Tracer) -> int:
    """About how many searches that takes: the probes, a sum for each level, and the two ends."""
    return TUNING.probes + len(tracer.levels) + 2


def _weight_for(tracer: Tracer, level: float, tried: list[float]) -> float:
    """Each earlier weight suggests one. Later ones count for more, and so do nearer ones."""
    if not tried:
        return 1.0
    misses = np.array([tracer.level_for_sum(weight) - level for weight in tried]) / tracer.reach
    changes = np.clip(TUNING.bend * misses, -TUNING.boldest, TUNING.boldest)
    trust = np.arange(1, len(tried) + 1) / (TUNING.on_target + np.abs(changes)) ** 2
    return math.exp(np.average(np.log(tried) + changes, weights=trust))


def _move_levels(tracer: Tracer, near: float) -> None:
    """Move each level to the nearest solution that is best for some sum, if that is `near`.

    The two ends stay. The price is the slope between them, and would otherwise change by chance.
    """
    F = tracer.archive.F[tracer.rows_within(tracer.limits)]
    if len(F) == 0:
        return
    corners = lower_hull(F[:, [tracer.improve, tracer.give]])[:, 0]
    for i, level in enumerate(tracer.levels[1:-1], 1):
        corner = float(corners[np.abs(corners - level).argmin()])
        if abs(corner - level) <= near:
            tracer.levels[i] = corner
            tracer.swept.add(corner)
    if tracer.point(tracer.here) is not None and tracer.here not in tracer.levels:
        tracer.swept.add(tracer.here)


def lower_hull(points: Array) -> Array:
    """The points that some weighted sum prefers, from left to right.

    >>> lower_hull(np.array([[0, 4], [1, 3], [2, 1], [4, 0], [5, 5]])).tolist()
    [[0, 4], [2, 1], [4, 0]]
    """

    def slope(a: Array, b: Array) -> float:
        return float((b[1] - a[1]) / (b[0] - a[0]))

    hull: list[Array] = []
    for point in np.unique(points[nondominated(points)], axis=0):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) >= slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    return np.array(hull)
