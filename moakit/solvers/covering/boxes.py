"""Listing a front of separate points, with a proof that none is missing.

Every unknown point lies in one of the boxes that no known point dominates. An exact search in a box
either finds a new point, or proves the box empty. The largest comes first, so that stopping early
still leaves a good spread. MultiObjectiveAlgorithms.jl works in the same way.
"""

import math
from dataclasses import dataclass

import numpy as np

from moakit.core.scalarizers import Tchebycheff
from moakit.solvers.covering.cover import Attempt, Cover
from moakit.solvers.search.region import Region
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How boxes are compared and kept."""

    beyond: float = 1.1  # times the scale: about where the front ends
    most_boxes: int = 20_000  # no proof that needs more would ever be finished


TUNING = Tuning()


def search_boxes(
    cover: Cover, attempt: Attempt, ideal: Array, least_gain: Array, most: float = math.inf
) -> bool:
    """Search until the front is known, or has more points than are wanted. True if it is known.

    Args:
        ideal: nothing lies below it.
        least_gain: values that differ do so by more than this.
        most: searches, for a solver that proves nothing.
    """
    archive = cover.work.archive
    top = np.minimum(ideal + TUNING.beyond * cover.scale, cover.limits + least_gain)
    region = Region(ideal, top, least_gain, TUNING.most_boxes, corner=cover.limits + least_gain)
    F = archive.F[cover.known()]
    for f in F:
        region.exclude(f)

    searches = 0
    while len(region.corners):
        if searches >= most or (len(F) > cover.points and searches >= cover.points):
            return False
        box = int(region.gaps(F).argmax())
        low, sides = region.between(F)
        along_diagonal = Tchebycheff(low[box], scale=sides[box])
        goal = cover.goal(along_diagonal, region.corners[box] - least_gain)
        goal.wants_closest = False
        found = attempt(goal, archive.best(goal, None))
        if goal.admits(found):
            region.exclude(found.minimised)
            F = np.vstack([F, found.minimised])
        else:
            region.discard(box)
        searches += 1
        cover.bar.advance(1 / cover.points)
    return region.is_whole
