"""A smooth function that seems to have one valley. Searches stop when they agree.

A few descents that end level stand in for a long evolution.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.subproblem import Solver, Subproblem
from moakit.core.trials import Trials, random_decisions
from moakit.solvers.kinds.smooth import Smooth
from moakit.solvers.local.descent import sweep
from moakit.solvers.local.polish import polish
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array
from moakit.support.progress import progress
from moakit.support.tally import counting


@dataclass(frozen=True)
class Tuning:
    """How many descents must agree, and how well."""

    fewest: int = 3  # two could meet in the wrong one of two valleys too easily
    most: int = 12  # more are made while they are cheap
    patience: int = 500  # evaluations, after which the fewest are enough
    sample: int = 10  # random decisions for each variable, from which descents set out
    slopes: int = 60  # that one descent may take, at n + 1 evaluations each
    points: int = 12  # on the line along each variable, in a last look for a lower valley

    level: float = 1e-5  # of the scale and of the valley's depth: ends this near are level
    last_digits: float = 1e-9  # and so are ends that agree to this share of their score


TUNING = Tuning()


class Disagreement(Exception):
    """Descents have ended in different valleys, so only a full search will do."""


def most_evaluations(n: int) -> int:
    """What one check of agreement can take, for n variables."""
    descent = TUNING.slopes * (n + 1)
    return TUNING.patience + TUNING.fewest * descent + (TUNING.sample + TUNING.points) * n


class OneValley(Smooth):
    """Descents from several places must agree. If they do not, it raises `Disagreement`.

    Args:
        checks: for how many goals they must agree. After that, one descent is trusted.
    """

    expects_dips = False

    def __init__(self, work: Workspace, solver: Solver, *, checks: int) -> None:
        super().__init__(work, solver, quick=False)
        self._checks = checks
        self._most = TUNING.most if checks == 1 else 2  # several checks make up for few descents

    def be_wary(self) -> None:
        self._checks = max(self._checks, 1)

    def from_nothing(self, goal: Subproblem) -> Solution:
        return self.attempt(goal, None)

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        best = self.best_known(goal, start)
        most = most_evaluations(goal.problem.space.n)
        with self.recording(), progress(1, "Descending", runs=most):
            if best is None or self._checks > 0:
                self._checks -= 1
                found = self._agreed(goal, best)
            else:
                found = _descend(goal, start or best)
        return found if best is None else min(best, found, key=goal.rank)

    def _agreed(self, goal: Subproblem, start: Solution | None) -> Solution:
        """The best end of descents from the start and from other places."""
        problem, rng = goal.problem, self.work.rng
        ends: list[Solution] = []
        with counting() as tally:
            X = random_decisions(problem, TUNING.sample * problem.space.n, rng)
            sample = Trials.of(problem, X)
            for origin in _origins(goal, start, sample, rng):
                ends.append(_descend(goal, origin))
                _check_level(goal, ends[0], ends[-1], sample)
                is_dear = len(ends) >= TUNING.fewest and tally.evaluations > TUNING.patience
                if is_dear or len(ends) == self._most:
                    break
        if len(ends) < 2:  # the function is undefined nearly everywhere
            raise Disagreement
        best = min(ends, key=goal.rank)
        lowest, _ = sweep(goal.judge, best, TUNING.points, rng)
        _check_level(goal, best, lowest, sample)

        # The lowest of many ends may owe its lead to the constraints' tolerance.
        _, G = problem.assess(np.array([end.x for end in ends]))
        inside = [end for i, end in enumerate(ends) if all(g[i] <= 0 for g in G.values())]
        return min(inside or ends, key=goal.rank)


def _descend(goal: Subproblem, start: Solution) -> Solution:
    return polish(goal, start, TUNING.slopes * (len(start.x) + 1), thorough=False)


def _origins(
    goal: Subproblem, start: Solution | None, sample: Trials, rng: np.random.Generator
) -> Iterator[Solution]:
    """The start, and then in turn the best of the sample that is left, and any other."""
    if start is not None:
        yield start
    violation, score = goal.judge(sample.F, sample.G)
    rows = [row for row in np.lexsort((score, violation)) if np.isfinite(score[row])]
    while rows:
        yield sample.solution(rows.pop(0))
        if rows:
            yield sample.solution(rows.pop(rng.integers(len(rows))))


def _check_level(goal: Subproblem, a: Solution, b: Solution, sample: Trials) -> None:
    """Both must be feasible, and score alike. A score may be in any units, however small."""
    (_, first), (violation, second) = goal.rank(a), goal.rank(b)
    scores: Array = goal.judge(sample.F, sample.G)[1]
    depth = np.abs(scores[np.isfinite(scores)] - first).max(initial=0)
    size = min(np.asarray(goal.scalarizer.weights).max(), depth)
    allowed = max(TUNING.level * size, TUNING.last_digits * abs(first))
    if violation > 0 or not abs(first - second) <= allowed:
        raise Disagreement
