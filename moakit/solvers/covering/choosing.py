"""Which of many non-dominated points to keep. Every objective is minimised."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from moakit.core.dominance import nondominated
from moakit.solvers.covering import hypervolume
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """What counts as part of the front, and how finely a choice is made."""

    dear: float = 1e-3  # a gain is not worth a thousand times its size in another objective
    boundless: float = 100  # ranges: an end that lies further out must not squeeze the rest
    passes: int = 2  # what is dear depends on the ranges, and they depend on what is dear
    hair: float = 1e-5  # of a range
    near_end: float = 1e-4  # among ties for an end, the total counts so much
    settled: float = 0.7  # unless no range has changed by this logarithm more than another
    suspect: float = 0.5  # if a smaller share is proper, another first guess is tried

    rays: int = 4000  # for the last choice. 50 points then get about 80 each
    rays_to_swap: int = 10  # for each point. With fewer, a swap would only follow chance
    targets: int = 600  # points of the front, to which the chosen should also lie near
    hole: float = 1.5  # times the furthest that an even choice leaves any of them
    most_points: int = 100_000  # of a longer list, only so many contend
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
        proper, span = _proper(F - ideal, scale, tie)
        if len(proper) < TUNING.suspect * len(F):  # under a wrong scale, only a knee looks proper
            own = np.where(np.ptp(F, axis=0) > tie, np.ptp(F, axis=0), scale)
            proper, span = max(
                (proper, span), _proper(F - ideal, own, tie), key=lambda p: len(p[0])
            )

        # An end that has gained only a hair may be an unfinished search, and sets no range.
        beyond = (F[ends_of(F, span, np.maximum(tie, TUNING.hair * span))] - ideal) / span
        span = span * beyond[beyond.max(axis=1) < TUNING.boundless].max(axis=0, initial=1)
        return cls(ideal, span, proper, ends_of(F, span, tie))

    def shares(self, F: Array) -> Array:
        """0 at the ideal, and 1 at about the worst value on the front."""
        return np.asarray((F - self.ideal) / self.span)


def _proper(above: Array, span: Array, tie: Array) -> tuple[Array, Array]:
    """The proper ones among points that lie so far `above` the ideal, and their ranges."""
    for _ in range(TUNING.passes):
        proper = np.flatnonzero(nondominated(priced(above / span)))
        ranges = above[proper].max(axis=0)
        before, span = span, np.where(ranges > tie, ranges, span)
        if np.ptp(np.log(span / before)) < TUNING.settled:
            break
    return proper, span


def priced(S: Array) -> Array:
    """Shares under which a point also dominates those that pay dearly for a tiny gain."""
    return np.asarray(S + TUNING.dear * S.sum(axis=1, keepdims=True))


def contenders(S: Array, *, roughly: bool) -> Array:
    """The rows of the shares S that add anything to the hypervolume, as its rays measure it."""
    rows = np.arange(0, len(S), len(S) // TUNING.most_points + 1)
    return np.asarray(rows[hypervolume.winners(S[rows], _rays(S.shape[1], roughly))])


def _rays(k: int, roughly: bool) -> Array:
    return hypervolume.rays(k, TUNING.rough_rays if roughly else TUNING.rays)


def by_hypervolume(S: Array, count: int, ends: Array, *, roughly: bool) -> Array:
    """At most `count` rows of the shares S: the ends, and those that add most to the volume."""
    if count <= len(ends):
        return ends[:count]
    k = S.shape[1]
    rays = _rays(k, roughly)
    rows = np.union1d(contenders(S, roughly=roughly), ends)
    if len(rows) <= count:
        return rows
    shuffled = np.random.default_rng(0).permutation(len(S))  # or ties would favour one end
    targets = far_apart(S, 0 if roughly else TUNING.targets, [shuffled], np.zeros(1))
    rows = np.union1d(rows, np.array(targets[:count], int))
    reach = hypervolume.reaches(S[rows], rays)
    kept = np.flatnonzero(np.isin(rows, ends))
    best = hypervolume.thinned(reach, k, count, kept)
    if not roughly and len(rays) >= TUNING.rays_to_swap * count:
        volumes = (reach / hypervolume.TUNING.reference) ** k / len(rays)
        best = hypervolume.swapped(
            np.vstack([volumes, _nearness(S[targets], S[rows], count)]), best, kept
        )
    return np.asarray(rows[best])


def _nearness(targets: Array, S: Array, count: int) -> Array:
    """For targets from all over the front, how well each row of S stands in for them.

    By volume alone, the rim of a front would be thin, and a flat tail bare. So a row loses by what
    it falls short of a target, as in IGD+, and by lying far beyond the spacing of an even choice.
    """
    shortfall = np.array([np.linalg.norm(np.maximum(S - z, 0), axis=1) for z in targets])
    spacing = cdist(targets, targets[:count]).min(axis=1).max()
    too_far = np.maximum(cdist(targets, S) - TUNING.hole * spacing, 0)
    return np.asarray(np.maximum(1 - shortfall - too_far, 0) / len(targets), np.float32)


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
    """For each objective that no earlier end is best in, the best in it. The total breaks a tie."""
    above = F - F.min(axis=0)
    totals = (above / span).sum(axis=1)
    ends: list[int] = []
    for is_best, shares in zip((above <= tie).T, (above / span).T, strict=True):
        if not is_best[ends].any():
            ends.append(int(np.where(is_best, shares + TUNING.near_end * totals, np.inf).argmin()))
    return np.array(ends)
