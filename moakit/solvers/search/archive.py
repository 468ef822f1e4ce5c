"""The feasible solutions that a search has seen, and the questions that they can answer."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How much work the archive puts into keeping small."""

    most_waiting: int = 1_000_000  # numbers in X that may wait to be sifted, a few megabytes
    few_objectives: int = 5  # with up to so many, sorting out all that is dominated is quick


TUNING = Tuning()


class Archive:
    """It holds every non-dominated solution seen so far. `F` has all objectives minimised.

    It may hold dominated ones too, since sorting out all of those would take longer than the
    search. Each question looks past them.
    """

    def __init__(self, problem: BaseProblem) -> None:
        self.problem = problem
        self._X = np.empty((0, problem.space.n))
        self._F = np.empty((0, len(problem.names)))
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
            self._X = np.vstack([self._X, X])
            self._F = np.vstack([self._F, F])
        elif len(X):
            self._X = X
            self._F = F

    def add(self, X: Array, F: Array, G: dict[str, Array]) -> None:
        """Take in what `problem.assess` returned."""
        F = self.problem.flip(F)
        if G:
            broken = reduce(np.maximum, self.problem.excess(G).values()) != 0
            F[broken] = np.nan  # so they are sifted out
        self._waiting.append((X.copy(), F))
        self._size += X.size
        if self._size > TUNING.most_waiting:
            self._sift()

    def solution(self, row: int) -> Solution:
        return Trials(self.problem, self.X, self.F, {}).solution(row)

    def best(self, goal: Subproblem, start: Solution | None) -> Solution | None:
        """The best solution for a goal, or `start` if none is better."""
        if len(self.F) == 0:
            return start
        violation, score = goal.judge(self.F, {})
        rows = np.flatnonzero(violation == violation.min())
        best = self.solution(rows[score[rows].argmin()])
        return best if start is None else min(start, best, key=goal.rank)

    def moves(self, f: Array, rules: Subproblem, equality: Equality) -> Array:
        """The move from f to each row, in shares of the scale. Infinite if it breaks the rules."""
        moves = equality.move(f, self.F)
        if len(moves):
            violation, _ = rules.judge(self.F, {})
            moves[violation > 0] = np.inf
        return moves

    def dominates(self, f: Array, equality: Equality) -> bool:
        """Whether some row is nowhere worse than f, and better in total, beyond rounding."""
        margin = equality.strict.margin()
        no_worse = self.F[at_most(self.F, f + margin)]
        gains = ((f - no_worse) / equality.scale).sum(axis=1)
        return bool((gains > (margin / equality.scale).sum()).any())

    def _sift(self) -> None:
        """Move the waiting rows in, without the infeasible ones and the plainly dominated."""
        if not self._waiting:
            return
        Xs, Fs = zip(*self._waiting, strict=True)
        self._waiting = []
        self._size = 0
        F = np.vstack(Fs)
        kept = np.isfinite(F).all(axis=1)
        if not kept.any():
            return
        rows = np.flatnonzero(kept)
        champions = [rows[-1], *rows[F[rows].argmin(axis=0)]]  # these beat most others
        for champion in champions:
            if kept[champion]:
                kept[at_most(-F, -F[champion])] = False
                kept[champion] = True
        if F.shape[1] <= TUNING.few_objectives:
            kept[kept] = nondominated(F[kept])
        # X can be large, so each batch is thinned before they are put together.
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
        # It is dominated. The best of its rivals rules it out, and many others with it.
        spans = np.ptp(rivals, axis=0)
        totals = ((rivals - F[first]) / np.where(spans > 0, spans, 1)).sum(axis=1)
        kept = spared_by(rivals[totals.argmin()], F)
        rows, F, preference = rows[kept], F[kept], preference[kept]
    return None
