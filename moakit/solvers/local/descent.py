"""A step on a smooth function: go downhill from the start, then look for other valleys."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.spaces import Space
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.polish import polish
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array
from moakit.support.tally import counting

POINTS = 12  # on the line along each variable
VALLEYS = 2  # how many other valleys to go down


@dataclass(frozen=True)
class Descent:
    """SLSQP from the start. As a front may be in pieces, it then tries each variable's range."""

    evaluations: int
    kind = "smooth"

    @classmethod
    def for_space(cls, space: Space) -> "Descent":
        return cls(100 * max(15, space.n))

    def within(self, evaluations: int) -> "Descent":
        return Descent(min(evaluations, self.evaluations))

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        assert start is not None
        with counting() as tally:
            best = polish(subproblem, start, self.evaluations)
            points = min(POINTS, (self.evaluations - tally.evaluations) // (2 * len(best.x)))
            # Even on a front in one piece, a weighted sum can have a valley at each corner.
            leaps = isinstance(subproblem.scalarizer, WeightedSum) and subproblem.ball is None
            if points > 2 and (leaps or not subproblem.problem.connected):
                swept, valleys = sweep(subproblem.grade, best, points, rng)
                for other in [s for s in (swept, *valleys) if s is not best][:VALLEYS]:
                    found = polish(subproblem, other, (self.evaluations - tally.evaluations) / 2)
                    best = min(best, found, key=subproblem.rank)
        return best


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
    grade: Callable[[Array, dict[str, Array]], tuple[Array, Array]],
    best: Solution,
    points: int,
    rng: np.random.Generator,
) -> tuple[Solution, list[Solution]]:
    """Try each real variable in turn at evenly spaced points of its range, and keep what is better.

    `grade` is a subproblem's. The lowest point of each other valley comes too, best first.
    """
    problem = best.problem

    def ranks(F: Array, G: dict[str, Array]) -> list[tuple[float, float]]:
        violation, score = np.round(grade(F, G), 9)  # rounding errors make no valleys
        return list(zip(violation.tolist(), score.tolist(), strict=True))

    broken = {name: np.array([excess]) for name, excess in best.violations.items()}
    (level,), valleys = ranks(best.f[None, :], broken), []
    for i in range(Reals(problem.space, best.x).n):
        reals = Reals(problem.space, best.x)
        U = np.tile(reals.u, (points, 1))
        # The first and the last fall outside the range, and so stand on its ends.
        places = np.arange(points) - rng.random()
        U[:, i] = np.interp(places, [0, points - 2], [reals.lower[i], reals.upper[i]])
        F, G = problem.assess(X := reals.decisions(U))
        line, at = ranks(F, G), int(np.searchsorted(U[:, i], reals.u[i]))
        left, right = [(np.inf, np.inf), *line[:-1]], [*line[1:], (np.inf, np.inf)]
        # The points beside `best` are in its valley, unless they are lower.
        if at > 0:
            right[at - 1] = min(right[at - 1], level)
        if at < points:
            left[at] = min(left[at], level)
        rows = [r for r in range(points) if left[r] > line[r] <= right[r] and line[r] != level]
        if best.feasible:  # a valley that is worse in every way is no rival
            rows = [r for r in rows if (problem.flip(F[r] - best.f) < 0).any()]
        for row in sorted(rows, key=line.__getitem__)[:VALLEYS]:
            valleys.append((line[row], problem.assessed(X, F, G, row)))
            if line[row] < level:
                level, best = valleys.pop()
    return best, [solution for _, solution in sorted(valleys, key=lambda valley: valley[0])]
