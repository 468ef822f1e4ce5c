"""A step on a smooth function: go downhill from the start, then look for other valleys."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.scalarizers import WeightedSum
from moakit.core.solution import Solution
from moakit.core.spaces import Box, Space
from moakit.core.subproblem import Subproblem
from moakit.solvers.polish import nudges, polish, units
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
    """Try each variable in turn at evenly spaced points of its range, and keep what is better.

    `grade` is a subproblem's. The lowest point of each other valley comes too, best first.
    """
    problem, box = best.problem, best.problem.space
    assert isinstance(box, Box)

    def ranks(F: Array, G: dict[str, Array]) -> list[tuple[float, float]]:
        violation, score = np.round(grade(F, G), 9)  # rounding errors make no valleys
        return list(zip(violation.tolist(), score.tolist(), strict=True))

    broken = {name: np.array([excess]) for name, excess in best.violations.items()}
    (level,), valleys = ranks(best.f[None, :], broken), []
    for i in range(box.n):
        X = np.tile(best.x, (points, 1))
        # The first and the last fall outside the range, and so stand on its ends.
        places = np.arange(points) - rng.random()
        X[:, i] = np.interp(places, [0, points - 2], [box.lower[i], box.upper[i]])
        F, G = problem.assess(X)
        line, at = ranks(F, G), int(np.searchsorted(X[:, i], best.x[i]))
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


def is_smooth(problem: BaseProblem, near: Array) -> bool:
    """Whether slopes tell the truth near a decision. It takes 3n + 1 evaluations.

    Noise shows as two equal small moves with unequal effects. Rounding shows as a variable that
    changes an objective in a large move, but not at all in a small one.
    """
    box = problem.space
    if not isinstance(box, Box):
        return False
    # Not at the decision itself: an optimum often sits on the one kink that a function has.
    x = near + nudges(box, near, 0.02) * np.random.default_rng(0).uniform(0.5, 1, box.n)
    small = np.diag(nudges(box, x))
    large = np.diag(nudges(box, x, 0.5) / units(box, x) * (box.upper - box.lower))
    X = np.clip(x + np.vstack([0 * x, small, 2 * small, large]), box.lower, box.upper)
    F, G = problem.assess(X)
    values: Array = np.column_stack([F, *G.values()])
    if not np.isfinite(values[: 2 * box.n + 1]).all():
        return False
    once, twice, far = np.split(values[1:] - values[0], 3)
    size = np.abs(values[0])
    steady = np.abs(twice - 2 * once) <= 0.01 * np.abs(once).max(axis=0) + 1e-14 * size
    stepped = (twice == 0) & (np.abs(far) > 1e-6 * size)
    return bool(steady.all() and not stepped[:, : F.shape[1]].any())


def is_gentle(problem: BaseProblem, rng: np.random.Generator) -> bool:
    """Whether a function is smooth, and turns at most twice along a line through its box."""
    box = problem.space
    if not isinstance(box, Box):
        return False
    x = box.sample(1, rng)[0]
    opposite = np.where(2 * x < box.lower + box.upper, box.upper, box.lower)
    F = problem.assess(np.linspace(x, (x + 9 * opposite) / 10, POINTS))[0]
    defined = np.asarray(np.isfinite(F).all(axis=1))
    rises = np.diff(F[defined], axis=0) > 0
    turns = (rises[1:] != rises[:-1]).sum(axis=0)
    return bool(turns.max() <= 2) and is_smooth(problem, x if defined[0] else opposite)
