"""The three kinds of decision: real numbers in a box, an order, and yes-or-no choices."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from moakit.support.checks import Array, finite, frozen, whole
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen


class Space(ABC):
    """The values that a decision vector x of `n` variables may take."""

    n: int

    @abstractmethod
    def sample(self, count: int, rng: np.random.Generator) -> Array:
        """`count` random members, one a row."""

    @abstractmethod
    def check(self, X: ArrayLike) -> Array:
        """A copy of X with one member a row, or an error that says why a row is no member."""

    def rows(self, X: ArrayLike) -> Array:
        """X as rows of `n` finite numbers."""
        rows = np.atleast_2d(finite(X, "x"))
        if rows.ndim != 2 or rows.shape[1] != self.n:
            raise InputError(
                f"Each x needs {self.n} variables, but the input has shape {np.shape(X)}."
            )
        return np.ascontiguousarray(rows)


class Box(Space, StaysFrozen):
    """Real variables, each between a lower and an upper bound.

    >>> Box([0, 0], [1, 5]).n
    2
    """

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        low, high = finite(lower, "lower"), finite(upper, "upper")
        if low.ndim > 1 or high.ndim > 1 or (low.ndim == high.ndim == 1 and low.size != high.size):
            raise InputError(
                f"lower and upper need one bound per variable, but have shapes {low.shape} "
                f"and {high.shape}."
            )
        low, high = np.broadcast_arrays(np.atleast_1d(low), np.atleast_1d(high))
        for i in np.flatnonzero(low > high):
            raise InputError(f"x[{i}] has lower bound {low[i]:g}, above its upper {high[i]:g}.")
        self.lower, self.upper = frozen(low), frozen(high)
        self.n = whole(low.size, "The number of variables")

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        return rng.uniform(self.lower, self.upper, (count, self.n))

    def check(self, X: ArrayLike) -> Array:
        rows = self.rows(X)
        for row, i in np.argwhere((rows < self.lower) | (rows > self.upper)):
            raise InputError(
                f"x[{i}] is {rows[row, i]}, outside its bounds {self.lower[i]:g} "
                f"to {self.upper[i]:g}."
            )
        return rows

    def __repr__(self) -> str:
        return f"Box({self.lower.tolist()}, {self.upper.tolist()})"


class Permutation(Space):
    """The orders of the numbers 0…n−1, or with `first=1` of 1…n."""

    def __init__(self, n: int, *, first: int = 0) -> None:
        self.n = whole(n, "The length of a permutation")
        self.first = whole(first, "first", 0)

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        items = np.arange(self.first, self.first + self.n, dtype=np.int32)  # quicker to breed
        return rng.permuted(np.tile(items, (count, 1)), axis=1)

    def check(self, X: ArrayLike) -> Array:
        rows = self.rows(X)
        items = np.arange(self.first, self.first + self.n)
        for row in rows[(np.sort(rows, axis=1) != items).any(axis=1)]:
            raise InputError(
                f"x must hold each of {items[0]}…{items[-1]} once, but "
                f"{np.setdiff1d(items, row)[0]} is missing."
            )
        return rows.astype(np.int64)

    def __repr__(self) -> str:
        return f"Permutation({self.n}{f', first={self.first}' if self.first else ''})"


class Binary(Space):
    """Strings of `n` bits, held as the integers 0 and 1."""

    def __init__(self, n: int) -> None:
        self.n = whole(n, "The number of bits")

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        return rng.integers(0, 2, (count, self.n))

    def check(self, X: ArrayLike) -> Array:
        rows = self.rows(X)
        for row, i in np.argwhere((rows != 0) & (rows != 1)):
            raise InputError(f"x[{i}] is {rows[row, i]:g}, but a bit is 0 or 1.")
        return rows.astype(np.int64)

    def __repr__(self) -> str:
        return f"Binary({self.n})"
