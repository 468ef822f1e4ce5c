"""The feasible solutions that a search has seen, and the questions that they can answer."""

from functools import reduce

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import ROUNDING, Subproblem
from moakit.support.checks import Array

MOST_WAITING = 1_000_000  # numbers in X that may wait to be sifted
FEW = 5  # with up to so many objectives, sorting is quick


class Archive:
    """It holds every non-dominated solution seen so far. `F` has all objectives minimised.

    It may hold dominated ones too, since sorting out all of those would take longer than the
    search. Each question looks past them.
    """

    def __init__(self, problem: BaseProblem) -> None:
        self.problem = problem
        self._X, self._F = np.empty((0, problem.space.n)), np.empty((0, len(problem.names)))
        self._waiting: list[tuple[Array, Array]] = []
        self._size = 0

    @property
    def X(self) -> Array:
        self._sift()
        return self._X

    @property
    def F(self) -> Array:
        self._sift()
        return self._F

    def include(self, X: Array, F: Array) -> None:
        """Take in rows of another archive. They are shared, as no archive changes its arrays."""
        if len(X) and len(self._X):
            self._X, self._F = np.vstack([self._X, X]), np.vstack([self._F, F])
        elif len(X):
            self._X, self._F = X, F

    def add(self, X: Array, F: Array, G: dict[str, Array]) -> None:
        """Take in what `problem.assess` returned."""
        F = self.problem.flip(F)
        if G:
            broken = reduce(np.maximum, self.problem.excess(G).values()) != 0
            F[broken] = np.nan  # so they are sifted out
        self._waiting.append((X.copy(), F))
        self._size += X.size
        if self._size > MOST_WAITING:
            self._sift()

    def solution(self, row: int) -> Solution:
        rows = slice(row, row + 1)
        return self.problem.assessed(self.X[rows], self.problem.flip(self.F[rows]), {}, 0)

    def grade(self, subproblem: Subproblem) -> tuple[Array, Array]:
        """The violation and the score of each row."""
        return subproblem.grade(self.problem.flip(self.F), {})

    def best(self, subproblem: Subproblem, start: Solution | None) -> Solution | None:
        """The best solution for a subproblem, or `start` if none is better."""
        if len(self.F) == 0:
            return start
        violation, score = self.grade(subproblem)
        rows = np.flatnonzero(violation == violation.min())
        best = self.solution(rows[score[rows].argmin()])
        return best if start is None else min(start, best, key=subproblem.rank)

    def dominating(self, f: Array, scale: Array) -> Array:
        """The rows that dominate f by more than rounding."""
        F = self.F
        rows = at_most(F, f + ROUNDING * scale)
        return np.asarray(rows[((f - F[rows]) / scale).sum(axis=1) > len(f) * ROUNDING])

    def _sift(self) -> None:
        if not self._waiting:
            return
        (Xs, Fs), self._waiting, self._size = zip(*self._waiting, strict=True), [], 0
        F = np.vstack(Fs)
        kept = np.isfinite(F).all(axis=1)
        if not kept.any():
            return
        rows = np.flatnonzero(kept)
        for champion in [rows[-1], *rows[F[rows].argmin(axis=0)]]:  # these beat most others
            if kept[champion]:
                kept[at_most(-F, -F[champion])] = False
                kept[champion] = True
        if F.shape[1] <= FEW:
            kept[kept] = nondominated(F[kept])
        masks = np.split(kept, np.cumsum([len(X) for X in Xs[:-1]], dtype=int))
        self.include(np.vstack([X[mask] for X, mask in zip(Xs, masks, strict=True)]), F[kept])


def at_most(F: Array, f: Array) -> Array:
    """The rows of F that are nowhere above f. Each column rules out most of those left."""
    rows = np.flatnonzero(F[:, 0] <= f[0])
    for j in range(1, len(f)):
        rows = rows[F[rows, j] <= f[j]]
    return rows


def spared_by(f: Array, F: Array) -> Array:
    """For each row of F, whether f does not dominate it."""
    return np.asarray((f > F).any(axis=1) | (f == F).all(axis=1))


def first_on_front(F: Array, preference: Array) -> int | None:
    """The non-dominated row of F with the lowest `preference`, leaving out infinite ones.

    It sorts out only as much of the front as it must, so a million rows are no trouble.
    """
    rows = np.arange(len(F))
    while np.isfinite(preference.min(initial=np.inf)):
        first = preference.argmin()
        rivals = F[at_most(F, F[first])]
        if (rivals == F[first]).all():
            return int(rows[first])
        spans = np.ptp(rivals, axis=0)
        best = rivals[((rivals - F[first]) / np.where(spans > 0, spans, 1)).sum(axis=1).argmin()]
        kept = spared_by(best, F)
        rows, F, preference = rows[kept], F[kept], preference[kept]
    return None
