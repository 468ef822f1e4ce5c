"""Which of many non-dominated points to keep. Every objective is minimised."""

from dataclasses import dataclass

import numpy as np

from moakit.core.dominance import nondominated
from moakit.solvers.covering import hypervolume
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """What counts as part of the front, and how finely a choice is made."""

    dear: float = 1e-3  # a gain is not worth a thousand times its size in another objective
    boundless: float = 100  # ranges: an end that lies further out must not squeeze the rest
    passes: int = 2  # what is dear depends on the ranges, and they depend on what is dear
    settled: float = 0.7  # unless no range has changed by this logarithm more than another

    rays: int = 4000  # for the last choice. 50 points then get about 80 each
    rays_to_swap: int = 10  # for each point. With fewer, a swap would only follow chance
    rough_rays: int = 600  # for a choice that only starts a search


TUNING = Tuning()


@dataclass(frozen=True)
class Outline:
    """The extent of some non-dominated points.

    Attributes:
        span: how far each objective ranges over the proper points and the ends.
        proper: the rows that do not pay dearly for a tiny gain.
        ends: a few rows, among which is the best of each objective.
    """

    ideal: Array
    span: Array
    proper: Array
    ends: Array

    @classmethod
    def of(cls, F: Array, scale: Array, tie: Array) -> "Outline":
        """`scale` is a first guess of the span. Values within `tie` of the best are as good."""
        ideal = F.min(axis=0)
        span = scale
        for _ in range(TUNING.passes):
            proper = np.flatnonzero(nondominated(priced((F - ideal) / span)))
            ranges = F[proper].max(axis=0) - ideal
            before, span = span, np.where(ranges > tie, ranges, span)
            if np.ptp(np.log(span / before)) < TUNING.settled:
                break

        ends = ends_of(F, span, tie)
        beyond = (F[ends] - ideal) / span
        span = span * beyond[beyond.max(axis=1) < TUNING.boundless].max(axis=0, initial=1)
        return cls(ideal, span, proper, ends)

    def shares(self, F: Array) -> Array:
        """0 at the ideal, and 1 at about the worst value on the front."""
        return np.asarray((F - self.ideal) / self.span)


def priced(S: Array) -> Array:
    """Shares under which a point also dominates those that pay dearly for a tiny gain."""
    return np.asarray(S + TUNING.dear * S.sum(axis=1, keepdims=True))


def by_hypervolume(S: Array, count: int, ends: Array, *, roughly: bool) -> Array:
    """At most `count` rows of the shares S: the ends, and those that add most to the volume."""
    if count <= len(ends):
        return ends[:count]
    k = S.shape[1]
    rays = hypervolume.rays(k, TUNING.rough_rays if roughly else TUNING.rays)
    rows = np.union1d(hypervolume.winners(S, rays), ends)
    if len(rows) <= count:
        return rows
    reach = hypervolume.reaches(S[rows], rays)
    kept = np.flatnonzero(np.isin(rows, ends))
    best = hypervolume.thinned(reach, k, count, kept)
    if not roughly and len(rays) >= TUNING.rays_to_swap * count:
        best = hypervolume.swapped(reach, k, best, kept)
    return np.asarray(rows[best])


def far_apart(S: Array, count: int, groups: list[Array], tie: Array) -> list[int]:
    """Take the row that lies furthest from those taken, from each group until it has run out.

    Points that differ by no more than `tie` in any objective count as one.
    """
    taken: list[int] = []
    distance = np.full(len(S), np.inf)
    for group in groups:
        while len(taken) < count and (distance[group] > 0).any():
            taken.append(int(group[distance[group].argmax()]))
            apart = np.maximum(np.abs(S - S[taken[-1]]) - tie, 0)
            distance = np.minimum(distance, apart.sum(axis=1))
    return taken


def ends_of(F: Array, span: Array, tie: Array) -> Array:
    """For each objective that no earlier end is best in, the best in it with the least total."""
    ideal = F.min(axis=0)
    totals = ((F - ideal) / span).sum(axis=1)
    ends: list[int] = []
    for is_best in (F - ideal <= tie).T:
        if not is_best[ends].any():
            ends.append(int(np.where(is_best, totals, np.inf).argmin()))
    return np.array(ends)
