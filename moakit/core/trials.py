"""Decisions that a search has tried, with every objective minimised."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from moakit.core.problem import BaseProblem, Solution
from moakit.support.checks import Array

MOST_DRAWS = 10_000  # of decisions that only the requirements judge, which is cheap


def random_decisions(problem: BaseProblem, count: int, rng: np.random.Generator) -> Array:
    """Random decisions that meet the requirements, or else the nearest of many."""

    def unmet(X: Array) -> Array:
        needs = problem.requirement_values(X).values()
        return np.asarray(sum((np.maximum(g, 0) for g in needs), np.zeros(len(X))))

    X = problem.space.sample(count, rng)
    misses = unmet(X) if count else np.empty(0)
    while np.count_nonzero(misses == 0) < count and len(X) < MOST_DRAWS:
        more = problem.space.sample(len(X), rng)
        X = np.vstack([X, more])
        misses = np.append(misses, unmet(more))
    return np.asarray(X[np.argsort(misses, kind="stable")[:count]])


@dataclass(frozen=True, eq=False)
class Trials:
    """The decisions `X`, one a row, their minimised values `F`, and their constraints `G`.

    This is where signs turn: on the way in from the problem, and on the way out to a solution.
    """

    problem: BaseProblem
    X: Array
    F: Array
    G: dict[str, Array]

    @classmethod
    def of(cls, problem: BaseProblem, X: Array) -> Self:
        """Evaluate the rows of X, which must be valid decisions."""
        F, G = problem.assess(X)
        return cls(problem, X, problem.flip(F), G)

    def solution(self, row: int) -> Solution:
        """One row as a solution, at no further evaluation."""
        only = slice(row, row + 1)
        G = {name: g[only] for name, g in self.G.items()}
        return self.problem.assessed(self.X[only], self.problem.flip(self.F[only]), G, 0)
