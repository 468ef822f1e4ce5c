"""A population, and the two ways to choose from one: tournaments and survival."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Subproblem
from moakit.support.checks import Array
from moakit.support.compiling import compiled


@dataclass(slots=True, eq=False, repr=False)
class Population:
    """Individuals, one a row: genes `X`, objective values `F`, `violation` and `score`.

    One that was just evaluated also has `G`, the value of each constraint by name.
    """

    X: Array
    F: Array
    violation: Array
    score: Array
    G: dict[str, Array] | None = None

    @classmethod
    def evaluated(cls, X: Array, subproblem: Subproblem) -> Population:
        F, G = subproblem.problem.assess(X)
        return cls(X, F, *subproblem.grade(F, G), G)

    def best(self, problem: BaseProblem) -> Solution:
        """The best individual as a solution, if possible without evaluating it again."""
        row = int(np.lexsort((self.score, self.violation))[0])
        if self.G is None and self.violation[row] > 0:  # only G can name what it breaks
            return problem.solution(self.X[row])
        return problem.assessed(self.X, self.F, self.G or {}, row)

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, rows: Array) -> Population:
        """The individuals with these row numbers."""
        return Population(
            self.X.take(rows, 0), self.F.take(rows, 0), self.violation[rows], self.score[rows]
        )

    def __add__(self, other: Population) -> Population:
        return Population(
            np.concatenate((self.X, other.X)),
            np.concatenate((self.F, other.F)),
            np.concatenate((self.violation, other.violation)),
            np.concatenate((self.score, other.score)),
        )

    def __repr__(self) -> str:
        return f"<Population of {len(self)}, {np.sum(self.violation == 0)} feasible>"


def tournament(ranked: Population, count: int, rng: np.random.Generator) -> Array:
    """The rows of `count` winners of binary tournaments, in a population sorted best first."""
    return _winners(len(ranked), rng.random((count, 2)))


def survive(candidates: Population, size: int) -> Population:
    """The `size` best distinct individuals, best first. Feasibility comes before score."""
    ranking = np.lexsort((candidates.score, candidates.violation))
    return candidates[_first_distinct(candidates.X.view(np.uint32), ranking, size)]


@compiled
def _winners(size: int, u: Array) -> Array:
    # Entrants are dealt like cards, so that each individual competes equally often.
    deck, left = np.arange(size), 0
    winners = np.full(len(u), size)
    for match in range(len(u)):
        for entrant in range(2):
            left = left or size
            card = int(u[match, entrant] * left)
            left -= 1
            deck[card], deck[left] = deck[left], deck[card]
            winners[match] = min(winners[match], deck[left])
    return winners


@compiled
def _first_distinct(X: Array, ranking: Array, size: int) -> Array:
    """The first `size` rows in `ranking` that repeat no earlier one."""
    kept = np.empty(size, np.int64)
    checksums = np.empty(size, np.uint32)  # whole rows are compared only where these agree
    count = 0
    for row in ranking:
        checksum = np.uint32(0)
        for i in range(X.shape[1]):
            checksum = np.uint32(checksum + X[row, i] * np.uint32(i * i + 1))
        suspects = 0
        for other in range(count):
            suspects += checksums[other] == checksum
        if suspects == 0 or not _repeats(X, row, kept[:count]):
            kept[count], checksums[count] = row, checksum
            count += 1
            if count == size:
                break
    return kept[:count]


@compiled
def _repeats(X: Array, row: int, others: Array) -> bool:
    # Backwards, because a twin has the same score, and so stands just before.
    for k in range(len(others) - 1, -1, -1):
        i = 0
        while i < X.shape[1] and X[row, i] == X[others[k], i]:
            i += 1
        if i == X.shape[1]:
            return True
    return False
