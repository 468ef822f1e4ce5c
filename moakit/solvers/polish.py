"""The polish for real variables: SLSQP on the smooth form of a subproblem.

A Tchebycheff score, max(A f + b), has a kink exactly where its minimum lies. The epigraph form
has none: add a variable t, and minimise t subject to A f(x) + b ≤ t.
"""

import contextlib
import warnings
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from moakit.core.solution import Solution
from moakit.core.spaces import Box
from moakit.core.subproblem import Subproblem
from moakit.support.checks import Array

DIFFERENCE = 1e-6  # for central differences, as a share of each variable's range
ONE_SIDED = 1e-7
MARGIN = 1e-10  # SLSQP may overstep a constraint by a hair, so it aims this far inside


class _GiveUp(Exception):
    """The budget is spent, or the problem is undefined where SLSQP wants to go."""


def polish(
    subproblem: Subproblem, start: Solution, evaluations: int, *, restarts: Iterable[Array] = ()
) -> Solution:
    """The best point that SLSQP meets on its way from `start`, so never a worse one.

    While evaluations remain, it also sets out from each of the decisions in `restarts`.
    """
    form = _Epigraph(subproblem, start, evaluations)
    # On a face of the box some slopes can vanish, as at the poles of DTLZ2's sphere, and SLSQP
    # then sees no way down. So it also sets out from a little way inside.
    inside = 0.95 * start.x + 0.05 * (form.box.lower + form.box.upper) / 2
    for x in (start.x, inside, *restarts):
        with contextlib.suppress(_GiveUp):
            form.minimize(x)
    return form.best


class _Epigraph:
    """The subproblem as SLSQP sees it: over z = (u, t), with u the box mapped to [0, 1]ⁿ."""

    def __init__(self, subproblem: Subproblem, start: Solution, budget: int) -> None:
        box = subproblem.problem.space
        assert isinstance(box, Box)
        self.subproblem, self.box, self.budget = subproblem, box, budget
        self.width = np.where(box.upper > box.lower, box.upper - box.lower, 1.0)
        self.A, self.b = subproblem.scalarizer.pieces()
        self.best, self.best_rank = start, subproblem.rank(start)
        self.frugal = budget < 100 * box.n  # one-sided differences are rougher, at half the cost
        # SLSQP asks about the same point more than once, so the latest answers are kept.
        self._row_at = lru_cache(1)(lambda key: self.rows(np.frombuffer(key)[None, :])[0])
        self._slopes_at = lru_cache(1)(lambda key: self._differences(np.frombuffer(key)))

    def minimize(self, x: Array) -> None:
        u = (x - self.box.lower) / self.width
        # SLSQP's tolerances are absolute, so bring every row to a slope of about 1. The pieces
        # share one factor, since they are compared with each other.
        pieces = len(self.A)
        size = np.linalg.norm(self.slopes(u), axis=1)
        size[:pieces] = size[:pieces].max()
        size[size < 1e-12] = 1.0  # flat here, so its slope says nothing
        is_piece = (np.arange(len(size)) < pieces).astype(float)

        def room(z: Array) -> Array:
            rows = self.row(z[:-1]) / size
            return np.asarray(is_piece * z[-1] - rows - MARGIN * (1 - is_piece))

        def room_slopes(z: Array) -> Array:
            return np.column_stack([-self.slopes(z[:-1]) / size[:, None], is_piece])

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            minimize(
                lambda z: z[-1],
                np.append(u, (self.row(u) / size)[:pieces].max()),
                jac=lambda z: np.append(np.zeros_like(u), 1.0),
                bounds=[(0, 1)] * len(u) + [(None, None)],
                constraints={"type": "ineq", "fun": room, "jac": room_slopes},
                method="SLSQP",
                options={"maxiter": 60, "ftol": 1e-14},
            )

    def rows(self, U: Array) -> Array:
        """For each row of U: the pieces of the score, then all that must be at most 0."""
        if len(U) > self.budget or not np.isfinite(U).all():
            raise _GiveUp
        self.budget -= len(U)
        sub = self.subproblem
        X = np.clip(self.box.lower + U * self.width, self.box.lower, self.box.upper)
        F, G = sub.problem.assess(X)
        self.remember(X, F, G)

        F = sub.problem.flip(F)
        if not all(np.isfinite(values).all() for values in (F, *G.values())):
            raise _GiveUp
        columns = [F @ self.A.T + self.b, (F - sub.limits)[:, sub.limited], *G.values()]
        if (ball := sub.ball) is not None:  # squared, to be smooth at the centre too
            squares = (((F - ball.centre) / ball.scale) ** 2).sum(axis=1)
            columns.append((squares - ball.radius**2) / (2 * ball.radius))
        return np.column_stack(columns)

    def row(self, u: Array) -> Array:
        return np.asarray(self._row_at(u.tobytes()))

    def slopes(self, u: Array) -> Array:
        """The Jacobian of `rows`, by differences that stay inside the box."""
        return np.asarray(self._slopes_at(u.tobytes()))

    def _differences(self, u: Array) -> Array:
        if self.frugal:
            steps = np.where(u < 0.5, ONE_SIDED, -ONE_SIDED)
            return np.asarray((self.rows(u + np.diag(steps)) - self.row(u)).T / steps)
        shifts = DIFFERENCE * np.eye(len(u))
        above, below = np.clip(u + shifts, 0, 1), np.clip(u - shifts, 0, 1)
        high, low = np.split(self.rows(np.vstack([above, below])), 2)
        return np.asarray((high - low).T / np.diag(above - below))

    def remember(self, X: Array, F: Array, G: dict[str, Array]) -> None:
        violation, score = self.subproblem.grade(F, G)
        i = int(np.lexsort((score, violation))[0])
        if (violation[i], score[i]) < self.best_rank:
            self.best = self.subproblem.problem.assessed(X, F, G, i)
            self.best_rank = violation[i], score[i]
