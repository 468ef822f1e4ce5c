"""Looking along each real variable for a deeper valley, before a population settles in one.

A point in a deeper valley dominates whole stretches of a false front. One such point is enough,
since the search then spreads out from it.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.trials import Trials
from moakit.solvers.covering.cover import Cover
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How finely a variable is searched."""

    glance: int = 12  # points on its line, which show whether it has many valleys
    many: int = 2  # valleys between the bounds
    points: int = 64  # then enough for some twenty valleys
    floors: tuple[int, ...] = (24, 8, 4, 2, 1)  # in each round, so many valleys get one more point
    stride: float = (5**0.5 - 1) / 2  # of the range: such points never fall in step with a wave


TUNING = Tuning()


def seek_deeper_valleys(cover: Cover) -> None:
    """Move a solution from the middle of the front to the best place on each variable's line."""
    work = cover.work
    F = work.archive.F[cover.known()]
    if len(F) == 0:
        return
    span = cover.outline(F).span
    middle = cover.goal(Tchebycheff(F.min(axis=0), scale=span))
    best = work.archive.best(middle, None)
    assert best is not None
    for i in range(Reals(work.problem.space, best.x).n):
        if work.account.left < TUNING.points + sum(TUNING.floors):
            return
        best = _along(cover, best, i, span)


def _along(cover: Cover, start: Solution, i: int, span: Array) -> Solution:
    """The best point on one variable's line that is nowhere worse than the start."""
    reals = Reals(start.problem.space, start.x)
    no_worse = cover.goal(WeightedSum(np.ones(len(span)), scale=span), start.minimised)
    best = start
    heights: dict[float, float] = {}

    def try_at(values: Array) -> None:
        nonlocal best
        U = np.tile(reals.u, (len(values), 1))
        U[:, i] = values
        trials = Trials.of(start.problem, reals.decisions(U))
        totals = (trials.F / span).sum(axis=1)
        heights.update(zip(values[np.isfinite(totals)], totals[np.isfinite(totals)], strict=True))
        best = min(best, trials.solution(no_worse.first_of(trials)[0]), key=no_worse.rank)

    shares = (cover.work.rng.random() + TUNING.stride * np.arange(TUNING.points)) % 1
    values = np.interp(shares, [0, 1], [reals.lower[i], reals.upper[i]])
    try_at(values[: TUNING.glance])
    if len(_floors(heights)) < TUNING.many:
        return best
    try_at(values[TUNING.glance :])
    for count in TUNING.floors:
        if len(floors := _floors(heights)[:count]):
            try_at(floors)
    return best


def _floors(heights: dict[float, float]) -> Array:
    """For each valley, deepest first, the lowest place of the parabola through its three points.

    >>> _floors({0: 9, 1: 1, 3: 9, 4: 25})
    array([1.5])
    """
    u = np.array(sorted(heights))
    h = np.array([heights[place] for place in u])
    slopes = np.diff(h) / np.diff(u)  # a parabola has these halfway between the points
    halfway = (u[:-1] + u[1:]) / 2
    dips = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] > 0))
    dips = dips[np.argsort(h[dips + 1], kind="stable")]
    to_zero = slopes[dips] / (slopes[dips] - slopes[dips + 1])
    return np.asarray(halfway[dips] + to_zero * (halfway[dips + 1] - halfway[dips]))
