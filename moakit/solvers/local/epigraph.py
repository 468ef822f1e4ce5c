"""A subproblem in the smooth form that SciPy's local searches take.

A Tchebycheff score, max(A f + b), has a kink exactly where its minimum lies. The epigraph form
has none: add a variable t, and minimise t subject to A f(x) + b ≤ t.
"""

import numpy as np

from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials
from moakit.solvers.local.inside import continued, places_to_run
from moakit.support.checks import Array


class GiveUp(Exception):
    """The budget is spent, the search has stalled, or the problem is undefined where it goes."""


class Epigraph:
    """It evaluates decisions for a search, within a budget, and remembers the `best`."""

    def __init__(self, subproblem: Subproblem, start: Solution, budget: float) -> None:
        self.subproblem = subproblem
        self.budget = budget
        self.A, self.b = subproblem.scalarizer.pieces()
        self.best = start
        self.best_rank = subproblem.rank(start)
        # The rows are the pieces, the limits, the ball and the wall, and then the constraints.
        self.first_constraint = len(self.A) + len(subproblem.limited)
        self.first_constraint += (subproblem.ball is not None) + (subproblem.wall is not None)

    def rows(self, X: Array, pull: Array | float = 0.0) -> Array:
        """For each row of X: the pieces of the score, then all that must be at most 0.

        `pull` is added to the slope of the score.
        """
        sub = self.subproblem
        if not np.isfinite(X).all():
            raise GiveUp
        places, outside = places_to_run(sub.problem, X)
        if len(places) > self.budget:
            raise GiveUp
        self.budget -= len(places)
        trials = Trials.of(sub.problem, places)
        row, rank = sub.first_of(trials)
        if rank < self.best_rank:
            self.best = trials.solution(row)
            self.best_rank = rank

        F, G = continued(trials, X, outside)
        F = np.where(np.isinf(F), np.nan, F)
        columns = [F @ (self.A + pull).T + self.b, F[:, sub.limited] - sub.limits[sub.limited]]
        if (ball := sub.ball) is not None:  # squared, to be smooth at the centre too
            squares = (((F - ball.centre) / ball.scale) ** 2).sum(axis=1)
            columns.append((squares - ball.radius**2) / (2 * ball.radius))
        if sub.wall is not None:
            columns.append(sub.wall.excess(F))
        return np.column_stack([*columns, *G.values()])
