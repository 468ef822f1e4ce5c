"""A step on a smooth function: go downhill from the start, then look for other valleys."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.spaces import Space
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials
from moakit.solvers.local.polish import polish
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array
from moakit.support.tally import counting

Judge: TypeAlias = Callable[[Array, dict[str, Array]], tuple[Array, Array]]
"""As `Subproblem.judge`: the violation and the score of each row."""
Rank: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class Tuning:
    """How much a descent may spend, and how widely it looks."""

    per_variable: int = 100  # evaluations, since each slope takes one for each variable
    least: int = 1500  # evaluations, since few variables do not make for fewer iterations
    points: int = 12  # on the line along each variable
    valleys: int = 2  # how many other valleys to go down
    digits: int = 9  # of a score that count, so that rounding errors make no valleys


TUNING = Tuning()


@dataclass(frozen=True)
class Descent:
    """SLSQP from the start. As a front may be in pieces, it then tries each variable's range."""

    evaluations: int
    kind = "smooth"

    @classmethod
    def for_space(cls, space: Space) -> "Descent":
        return cls(max(TUNING.least, TUNING.per_variable * space.n))

    def within(self, evaluations: int) -> "Descent":
        return Descent(min(evaluations, self.evaluations))

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        assert start is not None
        with counting() as tally:

            def left() -> int:
                return self.evaluations - tally.evaluations

            best = polish(subproblem, start, left())
            points = min(TUNING.points, left() // (2 * len(best.x)))
            if points <= 2 or not _may_have_valleys(subproblem):
                return best
            swept, valleys = sweep(subproblem.judge, best, points, rng)
            others = [other for other in (swept, *valleys) if other is not best]
            for other in others[: TUNING.valleys]:
                best = min(best, polish(subproblem, other, left() / 2), key=subproblem.rank)
        return best


def _may_have_valleys(subproblem: Subproblem) -> bool:
    # Even on a front in one piece, a weighted sum can have a valley at each corner.
    leaps = isinstance(subproblem.scalarizer, WeightedSum) and subproblem.ball is None
    return leaps or not subproblem.problem.connected


def crossed(subproblem: Subproblem, best: Solution, other: Solution) -> Solution:
    """`best`, with each of the other's variables that makes it better. It takes n evaluations.

    A solution from another valley is often rough in variables that the other has exactly right.
    """
    for i in np.flatnonzero(best.x != other.x):
        x = best.x.copy()
        x[i] = other.x[i]
        best = min(best, best.problem.solution(x), key=subproblem.rank)
    return best


def sweep(
    judge: Judge, best: Solution, points: int, rng: np.random.Generator
) -> tuple[Solution, list[Solution]]:
    """Try each real variable in turn at evenly spaced points of its range, and keep what is better.

    The lowest point of each other valley comes too, best first.
    """
    problem = best.problem

    def ranks(F: Array, G: dict[str, Array]) -> list[Rank]:
        violation, score = np.round(judge(F, G), TUNING.digits)
        return list(zip(violation.tolist(), score.tolist(), strict=True))

    broken = {name: np.array([excess]) for name, excess in best.violations.items()}
    (level,) = ranks(best.minimised[None, :], broken)
    valleys = []
    for i in range(Reals(problem.space, best.x).n):
        reals = Reals(problem.space, best.x)
        U = np.tile(reals.u, (points, 1))
        # The first and the last fall outside the range, and so stand on its ends.
        places = np.arange(points) - rng.random()
        U[:, i] = np.interp(places, [0, points - 2], [reals.lower[i], reals.upper[i]])
        trials = Trials.of(problem, reals.decisions(U))
        line = ranks(trials.F, trials.G)

        rows = _dips(line, int(np.searchsorted(U[:, i], reals.u[i])), level)
        if best.feasible:  # a valley that is worse in every way is no rival
            rows = [row for row in rows if (trials.F[row] < best.minimised).any()]
        for row in sorted(rows, key=line.__getitem__)[: TUNING.valleys]:
            if line[row] < level:
                level, best = line[row], trials.solution(row)
            else:
                valleys.append((line[row], trials.solution(row)))
    return best, [solution for _, solution in sorted(valleys, key=lambda valley: valley[0])]


def _dips(line: list[Rank], at: int, level: Rank) -> list[int]:
    """The points of a line that are lower than both their neighbours.

    The best solution so far has that `level`, and stands just before the point `at`. The points
    beside it are in its valley, unless they are lower.
    """
    left = [(np.inf, np.inf), *line[:-1]]
    right = [*line[1:], (np.inf, np.inf)]
    if at > 0:
        right[at - 1] = min(right[at - 1], level)
    if at < len(line):
        left[at] = min(left[at], level)
    return [r for r in range(len(line)) if left[r] > line[r] <= right[r] and line[r] != level]
