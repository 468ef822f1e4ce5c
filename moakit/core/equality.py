"""When two values of an objective count as equal. Every method asks this one rule.

Each kind of problem says how coarse the rule is for it: see `solvers/kinds`.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moakit.core.tolerance import MOST
from moakit.support.checks import Array

ROUNDING = 1e-12  # sums that are taken in another order differ by up to this share
LAST_DIGITS = 1e-7  # a solver leaves real numbers uncertain by this share
FINER = 0.01  # but two solutions of one short search agree this much better


def rounding(size: Array | float) -> Array:
    """The error to allow in sums of this size. However large they are, it is far below 1."""
    return np.asarray(np.minimum(ROUNDING * np.abs(size), MOST))


@dataclass(frozen=True, eq=False)
class Equality:
    """Two values are equal if they differ by no more than a margin.

    `change` and `move` give exactly 0 for equal values. So the code that calls them needs no
    tolerance of its own, and compares with 0.

    Attributes:
        scale: how far each objective ranges.
        rounded: whether values are computed, and so have rounding errors.
        tolerance: how far off a solver may leave a value, as a share of the scale.
        terms: the usual size of one term of each objective, if that is known. A value that is
            made of small terms is known more finely than its scale suggests.

    >>> computed = Equality(scale=np.ones(2))
    >>> computed.change(np.array([0.3, 0.5]), np.array([0.1 + 0.2, 0.75]))
    array([0.  , 0.25])
    """

    scale: Array
    rounded: bool = True
    tolerance: float = 0.0
    terms: Array | float = np.inf

    def margin(self, values: Array | float = 0.0) -> Array:
        """For each objective, the largest difference from these values that is still none."""
        size = np.abs(values)
        from_solver = self.tolerance * np.minimum(self.scale, self.terms + size)
        from_rounding = self.rounded * rounding(np.maximum(self.scale, size))
        return np.asarray(from_solver + from_rounding)

    def change(self, before: Array, after: Array) -> Array:
        """`after` − `before`, with 0 wherever they are equal. Either may have a point a row."""
        change = np.asarray(after - before)
        margin = self.margin(before)
        if margin.any():  # which spares a large table a second pass
            change[np.abs(change) <= margin] = 0.0
        return change

    def move(self, before: Array, after: Array) -> Array:
        """The change as a share of each objective's scale."""
        return np.asarray(self.change(before, after) / self.scale)

    def cleaned(self, values: Array) -> Array:
        """The values, with 0 in place of a solver's 9e-10."""
        return self.change(np.zeros(len(self.scale)), values)

    @property
    def strict(self) -> Self:
        """The rule without the solver's tolerance: for promises, such as "no worse than before"."""
        return replace(self, tolerance=0.0)

    @property
    def fine(self) -> Self:
        """The rule for the ends of a very short stride, whose slope the full margin would blur."""
        return replace(self, tolerance=self.tolerance * FINER)
