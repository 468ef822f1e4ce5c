"""Telling a penalty for a failed run from a value that is only large.

A penalty is reached by a jump. A stretch that is reached by small moves belongs to the front.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.spaces import Ranges
from moakit.core.trials import Trials
from moakit.solvers.search.extent import cliff
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How the way from an ordinary value to a huge one is examined."""

    halvings: int = 12  # of that way: a slope has then shrunk to a small part of the gap
    jump: float = 0.5  # of the gap: a step that is still as high is a jump
    share: float = 0.2  # of the evaluations that are left, at most


TUNING = Tuning()


def fences(sample: Trials, evaluations: float) -> Array:
    """For each objective, the value above which lie only penalties, or infinity."""
    fence = np.array([cliff(column) for column in sample.F.T])
    suspects = np.flatnonzero(fence < np.inf).tolist()
    for j in suspects:
        halvings = int(min(TUNING.halvings, TUNING.share * evaluations / len(suspects)))
        if _is_slope(sample, j, fence[j], halvings):
            fence[j] = np.inf
    return fence


def _is_slope(sample: Trials, j: int, fence: float, halvings: int) -> bool:
    """Halve the way across the gap again and again, and keep the half that rises more."""
    space, values = sample.problem.space, sample.F[:, j]
    if not isinstance(space, Ranges):  # nothing lies between two orders
        return False
    below = np.where(values <= fence, values, -np.inf).argmax()
    above = np.where(values > fence, values, np.inf).argmin()
    low, high = values[below], values[above]
    gap = high - low
    start, end = space.coordinates(sample.X[[below, above]])
    for _ in range(halvings):
        middle = (start + end) / 2
        value = Trials.of(sample.problem, space.check(space.nearest(middle))).F[0, j]
        if not np.isfinite(value):
            return False
        if value - low > high - value:
            end, high = middle, value
        else:
            start, low = middle, value
        if high - low < TUNING.jump * gap:
            return True
    return False
