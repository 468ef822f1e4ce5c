"""A front's ideal, nadir and scale, from rows of objective values that are all minimised."""

from dataclasses import dataclass

import numpy as np

from moakit.core.equality import ROUNDING
from moakit.core.survey import Survey
from moakit.solvers.search.archive import first_on_front
from moakit.support.checks import Array, frozen

REMEDY = "If you know how far each objective ranges, set problem.scale = {name: range, …}."


@dataclass(frozen=True)
class Tuning:
    """How a rough range is taken from a sample, and how penalties are told from values."""

    cliff: float = 1000  # a value this many ranges beyond the rest stands for "failed"
    ordinary: int = 5  # fewer values than this, below such a gap, show no range
    even: float = 0.01  # and their middle one must lie at least this far up that range
    rows: int = 1000  # of a table, about so many are looked at

    # For a range that only has to break ties:
    glance: int = 20  # random decisions are enough
    glance_share: float = 0.1  # and they take no more of the budget than this


TUNING = Tuning()


def cliff(values: Array, height: float = TUNING.cliff) -> float:
    """A bound between the ordinary values and the penalties far above them, or infinity.

    >>> cliff(np.array([1, 2, 3, 4, 5, 1e10])), cliff(np.array([1, 2, 3, 4, 5, 50]))
    (2001.0, inf)
    """
    values = np.unique(values[np.isfinite(values)])
    rises = values - values[:1]
    for i in np.flatnonzero(rises[1:] > height * rises[:-1]):
        # Values that are spread over many powers of ten have such gaps too, but no even spread.
        if i + 1 >= TUNING.ordinary and rises[i // 2] > TUNING.even * rises[i]:
            return float(values[0] + height / 2 * rises[i])
    return np.inf


def spread(F: Array, fence: Array | None = None) -> Array:
    """The range of each column up to its fence or cliff, and never zero: a first, rough scale."""
    sizes = []
    for j, column in enumerate(F.T):
        most = cliff(column) if fence is None else fence[j]
        values = column[np.isfinite(column) & (column <= most)]
        low, high = (values.min(), values.max()) if len(values) else (0, 0)
        if high - low > ROUNDING * abs(high):
            sizes.append(high - low)
        else:
            sizes.append(abs(high) or 1.0)
    return np.array(sizes)


def never_zero(ranges: Array, spread: Array, flat: float) -> Array:
    """An objective that does not vary on the front borrows a scale from its `spread` off it.

    It counts as not varying if its share of that spread is `flat` times the widest, or less.
    """
    shares = ranges / spread
    widest = shares.max() if shares.max() > flat / 100 else 1.0
    return np.where(shares <= flat * widest, widest * spread, ranges)


def exact_survey(X: Array, F: Array, names: tuple[str, ...], noun: str, advice: str) -> Survey:
    """The survey of a problem whose solutions are all there in F.

    Args:
        noun, advice: for a warning of a far-off value: what a row is, and what to do about it.
    """
    ideal = F.min(axis=0)
    nadir = np.array([column[first_on_front(F, -column)] for column in F.T])
    sample = F[:: len(F) // TUNING.rows + 1]
    scale = np.where(nadir > ideal, nadir - ideal, spread(sample))
    doubt = ""
    for name, column, worst in zip(names, sample.T, nadir, strict=True):
        if worst > cliff(np.append(column, worst)):
            doubt = (
                f"A {noun} on the front has {name} at {abs(worst):g}, far beyond the other "
                f"{noun}s, and that sets its scale. {advice} {REMEDY}"
            )
    return Survey(frozen(ideal), frozen(nadir), frozen(scale), X, F, doubt)
