"""Covering a front by single searches: first for its ends, then always in its widest gap.

A Tchebycheff search with equal weights follows the diagonal through its reference point until it
meets the front, in a dent too. So gaps are measured in the front's *shadow* along that diagonal,
and each search aims at the middle of one.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.solvers.covering.cover import Attempt, Cover
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How gaps are kept, and how corners are sought."""

    most_gaps: int = 5000  # only the widest are kept, since every pair of points has one
    narrowest: float = 1e-4  # of the front's range: a narrower gap is not worth a search
    corner_rho: float = 0.01  # a search must feel it, or a corner may be only weakly optimal


TUNING = Tuning()


def search_ends(cover: Cover, attempt: Attempt) -> None:
    """One search for each of the `end_goals`, unless the first shows that all would be in vain."""
    for goal in end_goals(cover):
        cover.note(found := attempt(goal, cover.work.archive.best(goal, cover.closest)))
        if cover.is_sure and not goal.admits(found):
            return


def search_gaps(cover: Cover, attempt: Attempt, searches: int) -> None:
    """Search for the ends, and then in so many gaps."""
    search_ends(cover, attempt)
    for goal in itertools.islice(gap_goals(cover), searches):
        attempt(goal, cover.work.archive.best(goal, None))
        cover.bar.advance(1 / searches)


def end_goals(cover: Cover) -> Iterator[Subproblem]:
    yield from extreme_goals(cover)
    yield from corner_goals(cover)


def extreme_goals(cover: Cover) -> Iterator[Subproblem]:
    """Each objective alone."""
    for weights in np.eye(len(cover.scale)):
        yield cover.goal(WeightedSum(weights, scale=cover.scale))


def corner_goals(cover: Cover) -> Iterator[Subproblem]:
    """For each of three or more objectives, all the others. That is where it tends to be worst."""
    k = len(cover.scale)
    F = cover.work.archive.F[cover.known()]
    if k > 2 and len(F):
        outline = cover.outline(F)
        span = np.maximum(outline.span, np.minimum(cover.scale, cover.limits - outline.ideal))
        for others in 1 - np.eye(k):
            aim = Tchebycheff(outline.ideal, weights=others, rho=TUNING.corner_rho, scale=span)
            yield cover.goal(aim)


def count_of_ends(cover: Cover) -> int:
    k = len(cover.scale)
    return 2 * k if k > 2 else k


def gap_goals(cover: Cover) -> Iterator[Subproblem]:
    """Goals for the widest gap between a few known points and the results of earlier goals."""
    known = np.array([solution.minimised for solution in cover.sample(count_of_ends(cover))])
    if len(known) == 0:
        return
    outline = cover.outline(known)
    gaps = Gaps(len(cover.scale))
    for f in known:
        gaps.add_point(outline.shares(f))
    while (middle := gaps.take_widest()) is not None:
        goal = cover.goal(Tchebycheff(outline.ideal + middle * outline.span, scale=outline.span))
        yield goal
        if found := cover.work.archive.best(goal, None):
            gaps.add_point(outline.shares(found.minimised))


class Gaps:
    """The middles between pairs of points, each with the room to the nearest mark.

    A mark is a point, or a middle that has been tried. So a gap in the front is tried only once.

    >>> gaps = Gaps(2)
    >>> for point in [0, 1], [0.2, 0.8], [1, 0]:
    ...     gaps.add_point(np.array(point))
    >>> gaps.take_widest()
    array([0.6, 0.4])
    """

    def __init__(self, k: int) -> None:
        self.points = np.empty((0, k))
        self.marks = np.empty((0, k))
        self.middles = np.empty((0, k))
        self.room = np.empty(0)

    def add_point(self, point: Array) -> None:
        self._mark(point)
        middles = (self.points + point) / 2
        room = cdist(_shadow(middles), self.marks).min(axis=1)
        self.points = np.vstack([self.points, point])

        room = np.append(self.room, room)
        widest = np.argsort(-room, kind="stable")[: TUNING.most_gaps]
        self.middles = np.vstack([self.middles, middles])[widest]
        self.room = room[widest]

    def take_widest(self) -> Array | None:
        if self.room.max(initial=0) < TUNING.narrowest:
            return None
        middle: Array = self.middles[self.room.argmax()]
        self._mark(middle)
        return middle

    def _mark(self, point: Array) -> None:
        mark = _shadow(point[None, :])
        self.marks = np.vstack([self.marks, mark])
        self.room = np.minimum(self.room, cdist(_shadow(self.middles), mark)[:, 0])


def _shadow(S: Array) -> Array:
    return np.asarray(S - S.mean(axis=1, keepdims=True))
