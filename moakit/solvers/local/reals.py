"""The real variables of a decision, as the local searches see them."""

from dataclasses import dataclass

import numpy as np

from moakit.core.spaces import Ranges, Space
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How far the local searches move a real variable."""

    wide: float = 1e4  # positive bounds with this ratio may stand for a log scale, even unasked
    longest: float = 100  # a unit is at most so many times the value: wider bounds mean "anything"

    # As shares of each variable's unit:
    difference: float = 1e-7  # for slopes: about the root of a float's precision
    at_bound: float = 1e-6  # a variable this near to a bound is on it
    inside: float = 0.05  # and this far in, its slopes no longer vanish


MOVES = Tuning()


class Reals:
    """The real variables of x as a point `u`, between `lower` and `upper`. The rest of x stays.

    u has the logarithm of each variable on a log scale, and with `wide`, of each that may be.
    """

    def __init__(self, space: Space, x: Array, wide: bool = False) -> None:
        assert isinstance(space, Ranges)
        self.space = space
        self.x = x
        self.real = ~space.whole
        self.log = (space.log | (wide & is_wide(space)))[self.real]
        self.u = self.of(x)
        self.lower = self.of(space.lower)
        self.upper = self.of(space.upper)
        self.n = len(self.u)

    def of(self, x: Array) -> Array:
        u = x[self.real].astype(float)
        return np.asarray(np.log(u, out=u, where=self.log))

    def decisions(self, U: Array) -> Array:
        """The decision for each row of U, or for U itself if it is one point."""
        X = np.empty((*U.shape[:-1], len(self.x)))
        X[:] = self.x
        X[..., self.real] = np.exp(U, out=U.copy(), where=self.log)
        return np.asarray(X.clip(self.space.lower, self.space.upper))

    def units(self, u: Array) -> Array:
        """A long move in each variable: its range, unless the bounds only stand for "anything"."""
        width = np.where(self.upper > self.lower, self.upper - self.lower, 1.0)
        free = (self.lower < u) & (u < self.upper)
        return np.where(free, np.minimum(width, MOVES.longest * np.maximum(np.abs(u), 1)), width)

    def nudges(self, u: Array, share: float = MOVES.difference) -> Array:
        """A small move in each variable, towards the middle of its range."""
        way = np.where(2 * u < self.lower + self.upper, 1.0, -1.0) * (self.upper > self.lower)
        return np.asarray(share * way * self.units(u))

    def inside(self) -> Array:
        """x, with each variable that is at a bound moved a little way in."""
        u = self.u
        at_bound = np.minimum(u - self.lower, self.upper - u) < MOVES.at_bound * self.units(u)
        return (
            self.decisions(u + at_bound * self.nudges(u, MOVES.inside))
            if at_bound.any()
            else self.x
        )


def is_wide(space: Ranges) -> Array:
    """For each variable, whether it is a real one that spans many powers of ten, but says not."""
    spans = (space.lower > 0) & (space.upper >= MOVES.wide * space.lower)
    return np.asarray(spans & ~space.whole & ~space.log)
