"""What a decision may be: real numbers in a box, an order, or yes-or-no choices."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moakit.support.checks import Array, finite, frozen, whole
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen


class Space(ABC):
    """The values that a decision vector x of `n` variables may take."""

    n: int
    has_gaps = False  # whether solutions are known to lie apart, as rows or whole numbers do
    has_genes = True  # whether parts of two members can be mixed into a third
    noun = "solution"  # what a sentence calls one member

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

    def holds(self, X: Array) -> Array:
        """For each row of X, whether it is a member."""
        try:
            self.check(X)
        except InputError:
            if len(X) == 1:
                return np.zeros(1, bool)
            return np.concatenate([self.holds(half) for half in np.array_split(X, 2)])
        return np.ones(len(X), bool)

    def is_one(self, X: ArrayLike) -> bool:
        """Whether X, which `check` accepts, is one decision and not a table of them."""
        return np.ndim(X) != 2

    def named(self, x: Array) -> dict[Any, Any]:
        """The variables of one decision by name."""
        return {f"x[{i}]": value for i, value in enumerate(x.tolist())}

    def title(self, x: Array) -> str:
        """What a person calls the member x, such as "Row 3". Empty if it has only its variables."""
        return ""

    def argument(self, X: Array) -> Any:
        """What a user's function gets: a copy, as one that writes to x must damage nothing."""
        return X.astype(np.int64 if X.dtype.kind == "i" else float)


class Ranges(Space, StaysFrozen):
    """A space in which each variable has bounds of its own.

    Attributes:
        whole, log: for each variable, whether it is a whole number, and whether on a log scale.
        options: for each variable that stands for a choice, by its position, the options.
    """

    def __init__(
        self, lower: ArrayLike, upper: ArrayLike, whole: ArrayLike = False, log: ArrayLike = False
    ) -> None:
        self.lower, self.upper = frozen(np.asarray(lower, float)), frozen(np.asarray(upper, float))
        self.n = len(self.lower)
        self.whole, self.log = (frozen(np.full(self.n, mask, bool)) for mask in (whole, log))
        self.options: dict[int, tuple[Any, ...]] = {}

    @property
    def has_gaps(self) -> bool:  # type: ignore[override]
        return bool(self.whole.any())

    def coordinates(self, X: Array) -> Array:
        """X as a search sees it: with the logarithm of each variable that is on a log scale."""
        return np.asarray(np.log(X, out=X.astype(float), where=self.log))

    def nearest(self, U: Array) -> Array:
        """The members that are nearest to these coordinates."""
        X = np.exp(U, out=U.astype(float), where=self.log)
        return np.asarray(np.clip(np.where(self.whole, X.round(), X), self.lower, self.upper) + 0.0)


def has_reals(space: Space) -> bool:
    return isinstance(space, Ranges) and not space.whole.all()


def is_all_real(space: Space) -> bool:
    return isinstance(space, Ranges) and not space.whole.any()


class Box(Ranges):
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
        whole(low.size, "The number of variables")
        super().__init__(low, high)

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


class Binary(Ranges):
    """Strings of `n` bits, held as the integers 0 and 1."""

    def __init__(self, n: int) -> None:
        n = whole(n, "The number of bits")
        super().__init__(np.zeros(n), np.ones(n), whole=True)

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        return rng.integers(0, 2, (count, self.n))

    def check(self, X: ArrayLike) -> Array:
        rows = self.rows(X)
        for row, i in np.argwhere((rows != 0) & (rows != 1)):
            raise InputError(f"x[{i}] is {rows[row, i]:g}, but a bit is 0 or 1.")
        return rows.astype(np.int64)

    def __repr__(self) -> str:
        return f"Binary({self.n})"
