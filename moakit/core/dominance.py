"""Pareto dominance. Every column is minimised, except those marked in `maximize`."""

import moocore
import numpy as np
from numpy.typing import ArrayLike

from moakit.support.checks import Array, finite
from moakit.support.errors import InputError


def dominates(a: ArrayLike, b: ArrayLike, *, maximize: ArrayLike = False) -> bool:
    """Whether a is nowhere worse than b, and somewhere better.

    >>> dominates([1, 2], [1, 3]), dominates([1, 2], [0, 3]), dominates([1, 2], [1, 2])
    (True, False, False)
    """
    first, second = finite(a, "a"), finite(b, "b")
    if first.ndim != 1 or first.shape != second.shape:
        raise InputError(
            f"a and b must be points of one length, but have shapes {first.shape} "
            f"and {second.shape}."
        )
    first, second = _minimised([first, second], maximize)
    return bool((first <= second).all() and (first < second).any())


def nondominated(F: ArrayLike, *, maximize: ArrayLike = False) -> Array:
    """For each row of F, whether no other row dominates it. Equal rows are all kept.

    >>> nondominated([[1, 3], [2, 2], [2, 3], [2, 2]])
    array([ True,  True, False,  True])
    """
    points = _minimised(F, maximize)
    if len(points) == 0 or points.shape[1] == 1:
        return np.asarray(points[:, 0] == points.min(initial=np.inf))
    return np.asarray(moocore.is_nondominated(points, keep_weakly=True))


def pareto_ranks(F: ArrayLike, *, maximize: ArrayLike = False) -> Array:
    """0 for the non-dominated rows of F, 1 for those that only they dominate, and so on.

    >>> pareto_ranks([[1, 3], [2, 2], [2, 3], [3, 3]])
    array([0, 0, 1, 2])
    """
    points = _minimised(F, maximize)
    if len(points) == 0 or points.shape[1] == 1:
        return np.unique(points[:, 0], return_inverse=True)[1]
    ranks = np.asarray(moocore.pareto_rank(points), dtype=np.int64)
    return np.asarray(ranks - ranks.min())  # moocore's versions differ on where ranks begin


def _minimised(F: ArrayLike, maximize: ArrayLike) -> Array:
    points = finite(F, "F")  # in moocore, a row with NaN would silently knock out valid rows
    if points.ndim != 2 or points.shape[1] == 0:
        raise InputError(f"F needs one point a row, but has shape {points.shape}.")
    return np.asarray(points * signs(maximize, points.shape[1]))


def signs(maximize: ArrayLike, k: int) -> Array:
    """The factors that make all k columns minimised: −1 for each that is maximised, else 1."""
    flags = np.asarray(maximize, dtype=bool)
    if flags.shape not in ((), (k,)):
        raise InputError(f"maximize needs {k} flags, but has {flags.size}.")
    return np.where(flags, -1.0, 1.0)
