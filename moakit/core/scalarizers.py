"""Scalarizers: functions that turn many objective values into one score to minimise.

Called on an array, a scalarizer minimises every column and scales nothing unless told to.
Given to `solve`, it takes the names, senses and scale of the problem's objectives.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from copy import deepcopy
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.problem import BaseProblem
from moakit.support import checks
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError

# Enough to break ties between weakly optimal points, and too small to move the optimum on a
# smooth front except within a hair of its edge.
RHO = 1e-4


class Scalarizer(ABC):
    """What the two scalarizers share."""

    weights: Vector | None
    scale: Vector | None

    def __call__(self, F: ArrayLike) -> Array:
        """The score of each row of F, or of F itself if it is one point."""
        values = np.atleast_1d(checks.finite(F, "F"))
        if any(checks.by_name(argument) is not None for argument in vars(self).values()):
            raise InputError(
                "A scalarizer given by name needs the problem to know its columns. "
                "Pass it to solve, or give its vectors as sequences."
            )
        names = [f"f{j + 1}" for j in range(values.shape[-1])]
        return self._checked(names).score(values)

    def for_problem(self, problem: BaseProblem) -> Self:
        """A copy whose vectors are checked arrays, for objectives that are all minimised."""
        return self.scaled(problem.names, lambda: problem.scale)

    def scaled(self, names: Sequence[str], default: Callable[[], Array]) -> Self:
        """A checked copy. It asks for the default scale only if it needs one, as that is work."""
        bound = self._checked(names)
        if self.scale is None and self._needs_scale(np.asarray(bound.weights)):
            bound.scale = default()
        return bound

    def _needs_scale(self, weights: Array) -> bool:
        return True

    def _slopes(self) -> Array:
        return np.asarray(np.asarray(self.weights) / np.asarray(self.scale))

    def _checked_weights(self, names: Sequence[str]) -> Array:
        weights = np.ones(len(names)) if self.weights is None else self.weights
        return checks.weight_vector(weights, names)

    def _checked_scale(self, names: Sequence[str]) -> Array:
        return checks.scale_vector(1 if self.scale is None else self.scale, names)

    @abstractmethod
    def _checked(self, names: Sequence[str]) -> Self:
        """A copy whose vectors are checked arrays."""

    @abstractmethod
    def score(self, F: Array) -> Array:
        """The formula itself, for a scalarizer from `for_problem`."""

    @abstractmethod
    def pieces(self) -> tuple[Array, Array]:
        """A and b such that score(f) = max(A @ f + b): the form that local searches use."""

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({arguments})"


class WeightedSum(Scalarizer):
    """The score Σⱼ αⱼ fⱼ / scaleⱼ, for weights α ≥ 0.

    Its minima lie on the convex hull of the front, so no weights reach a point in a dent.
    In a search, an objective with weight 0 still breaks ties.

    >>> WeightedSum([0.5, 0.5])([[1, 3], [2, 1]])
    array([2. , 1.5])
    """

    def __init__(self, weights: Vector, *, scale: Vector | None = None) -> None:
        self.weights = deepcopy(weights)
        self.scale = deepcopy(scale)

    def _checked(self, names: Sequence[str]) -> Self:
        return type(self)(self._checked_weights(names), scale=self._checked_scale(names))

    def _needs_scale(self, weights: Array) -> bool:
        # One objective alone has the same optimum at any scale, so spare the estimate.
        return bool(np.count_nonzero(weights) > 1)

    def score(self, F: Array) -> Array:
        return np.asarray(F @ self._slopes())

    def pieces(self) -> tuple[Array, Array]:
        return self._slopes()[None, :], np.zeros(1)


class Tchebycheff(Scalarizer):
    """The score maxⱼ gⱼ + ρ Σⱼ gⱼ, where gⱼ = λⱼ (fⱼ − Zⱼ) / scaleⱼ.

    This signed form is Wierzbicki's achievement function. Its minimum is Pareto optimal
    whether or not the reference point Z can be reached.

    Args:
        reference: the point Z, in the objectives' own units.
        weights: λ, by default 1 each. An objective with weight 0 only breaks ties in a search.
        rho: ρ, which prefers the better of two points that tie on the maximum.
        absolute: take maxⱼ |gⱼ|, as equation (9) of Pérez et al. (2016) prints it.
            That form tracks Z even through dominated points.
        scale: by default the problem's scale. 1 gives raw units.

    >>> Tchebycheff([2, 2], rho=0)([[1, 3], [1, 0]])
    array([ 1., -1.])
    >>> Tchebycheff([2, 2], rho=0, absolute=True)([[1, 3], [1, 0]])
    array([1., 2.])
    """

    def __init__(
        self,
        reference: Vector,
        *,
        weights: Vector | None = None,
        rho: float = RHO,
        absolute: bool = False,
        scale: Vector | None = None,
    ) -> None:
        self.reference = deepcopy(reference)
        self.weights = deepcopy(weights)
        self.rho = checks.positive(rho, "rho", or_zero=True)
        self.absolute = bool(absolute)
        self.scale = deepcopy(scale)

    def _checked(self, names: Sequence[str]) -> Self:
        return type(self)(
            checks.vector(self.reference, names, "reference"),
            weights=self._checked_weights(names),
            rho=self.rho,
            absolute=self.absolute,
            scale=self._checked_scale(names),
        )

    def for_problem(self, problem: BaseProblem) -> Self:
        bound = super().for_problem(problem)
        bound.reference = problem.flip(np.asarray(bound.reference))
        return bound

    def score(self, F: Array) -> Array:
        slopes = self._slopes()
        g = (slopes * (F - np.asarray(self.reference)))[..., slopes > 0]
        worst = (np.abs(g) if self.absolute else g).max(axis=-1)
        return np.asarray(worst + self.rho * g.sum(axis=-1))

    def pieces(self) -> tuple[Array, Array]:
        slopes = self._slopes()
        A = np.diag(slopes)[slopes > 0]
        if self.absolute:
            A = np.vstack([A, -A])  # |g| = max(g, −g)
        A = A + self.rho * slopes
        return A, -A @ np.asarray(self.reference)
