"""Making children for a population that spans a front, in ways that compete for their share."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from scipy.spatial.distance import cdist

from moakit.core.spaces import Ranges, Space
from moakit.solvers.genetic.operators import operators
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How parents are paired, and how quickly the ways' shares follow their success."""

    neighbours: int = 5  # on the front, whose genes usually differ only in what should differ
    overshoot: float = 0.5  # of their distance: how far beyond its parents a blend may lie
    stride: tuple[float, float] = (0.3, 1.0)  # of the difference between two others

    memory: float = 0.9  # of the counts so far, after each generation
    least_share: float = 0.25  # shared equally, since a way that fails now may be needed later


TUNING = Tuning()


@runtime_checkable
class Breeder(Protocol):
    """The settings of a `GA`."""

    @property
    def population(self) -> int: ...

    @property
    def crossover(self) -> float: ...

    @property
    def mutation(self) -> float: ...

    @property
    def evaluations(self) -> int: ...


class Mating:
    """Each child is made in one of several ways. A way whose children survive is used more."""

    def __init__(self, space: Space, ga: Breeder, rng: np.random.Generator) -> None:
        self.space = space
        self.ga = ga
        self.rng = rng
        self.cross, self.mutate = operators(space)
        self.ways = [self._with_anyone, self._with_neighbour, self._mutant]
        if isinstance(space, Ranges):
            self.ways += [self._blend, self._difference, self._one_variable]
        self._tried = np.zeros(len(self.ways))
        self._survived = np.zeros(len(self.ways))

    def children(self, X: Array, S: Array, count: int) -> Array:
        """So many children of the parents X, whose places on the front are S."""
        self._X = X
        self._nearest = cdist(S, S).argsort(axis=1)[:, min(1, len(X) - 1) : TUNING.neighbours + 1]
        success = (self._survived + 1) / (self._tried + 2)  # Laplace's rule, which is never 0
        shares = TUNING.least_share / len(success)
        shares += (1 - TUNING.least_share) * success / success.sum()
        counts = self.rng.multinomial(count, shares)
        self._made_by = np.repeat(np.arange(len(counts)), counts)

        mothers = np.split(np.resize(self.rng.permutation(len(X)), count), counts.cumsum()[:-1])
        broods = [way(some) for way, some in zip(self.ways, mothers, strict=True) if len(some)]
        children = np.vstack(broods)
        is_clone = (children == X[np.concatenate(mothers)]).all(axis=1)
        return self.mutate(children, is_clone, self.rng)

    def learn(self, survivors: Array) -> None:
        """Hear which of the last children have survived."""
        ways = len(self.ways)
        self._tried = TUNING.memory * self._tried + np.bincount(self._made_by, minlength=ways)
        survived = np.bincount(self._made_by[survivors], minlength=ways)
        self._survived = TUNING.memory * self._survived + survived

    # ---- The GA's own operators

    def _with_anyone(self, mothers: Array) -> Array:
        return self._crossed(mothers, self._anyone(mothers))

    def _with_neighbour(self, mothers: Array) -> Array:
        return self._crossed(mothers, self._neighbour(mothers))

    def _mutant(self, mothers: Array) -> Array:
        return self._X[mothers]  # every clone is mutated

    def _crossed(self, mothers: Array, fathers: Array) -> Array:
        rng = self.rng
        pairs = self._X[np.column_stack([mothers, fathers]).ravel()]
        children = self.cross(pairs, rng.random(len(pairs)) < self.ga.crossover, rng)[::2]
        return self.mutate(children.copy(), rng.random(len(mothers)) < self.ga.mutation, rng)

    # ---- For numbers. Moves of all variables together can follow a slanted valley or a constraint

    def _blend(self, mothers: Array) -> Array:
        """A point on the line through two neighbours."""
        along = self.rng.uniform(-TUNING.overshoot, 1 + TUNING.overshoot, len(mothers))
        return self._moved(mothers, along, self._neighbour(mothers), mothers)

    def _difference(self, mothers: Array) -> Array:
        """Differential evolution's move: add a part of the difference between two others."""
        along = self.rng.uniform(*TUNING.stride, len(mothers))
        return self._moved(mothers, along, self._neighbour(mothers), self._neighbour(mothers))

    def _one_variable(self, mothers: Array) -> Array:
        """One variable drawn afresh. A mutation is too timid to reach another piece of a front."""
        moved = self.space.sample(len(mothers), self.rng)
        is_moved = np.arange(self.space.n) == self.rng.integers(self.space.n, size=(len(moved), 1))
        return np.where(is_moved, moved, self._X[mothers])

    def _moved(self, mothers: Array, along: Array, plus: Array, minus: Array) -> Array:
        space = self.space
        assert isinstance(space, Ranges)
        U = space.coordinates(self._X)
        children = space.nearest(U[mothers] + along[:, None] * (U[plus] - U[minus]))
        choices = list(space.options)  # nothing lies between two options
        children[:, choices] = self._X[mothers][:, choices]
        return children.astype(self._X.dtype)

    def _anyone(self, mothers: Array) -> Array:
        return self.rng.integers(len(self._X), size=len(mothers))

    def _neighbour(self, mothers: Array) -> Array:
        which = self.rng.integers(self._nearest.shape[1], size=len(mothers))
        return np.asarray(self._nearest[mothers, which])
