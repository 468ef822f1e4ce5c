"""Decisions that a search has tried, with every objective minimised."""

from dataclasses import dataclass
from typing import Self

from moakit.core.problem import BaseProblem, Solution
from moakit.support.checks import Array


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
