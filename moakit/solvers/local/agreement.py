"""Searches stop when they agree. A few descents that end level stand in for a long evolution."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials
from moakit.solvers.local.descent import sweep
from moakit.solvers.local.inside import brought_inside
from moakit.solvers.local.polish import polish
from moakit.support.checks import Array
from moakit.support.tally import counting


@dataclass(frozen=True)
class Tuning:
    """How many descents must agree, and how well."""

    fewest: int = 3  # two could meet in the wrong one of two valleys too easily
    most: int = 12  # more are made while they are cheap
    patience: int = 500  # evaluations, after which the fewest are enough
    sample: int = 10  # random decisions for each variable. Descents set out from the best of them
    level: float = 1e-5  # of the scale: ends whose scores differ by no more are level
    slopes: int = 60  # that one descent may take, at n + 1 evaluations each
    points: int = 12  # on the line along each variable, in a last look for a lower valley


TUNING = Tuning()


def most_evaluations(n: int) -> int:
    """What `agreed` can take, for n variables."""
    descent = TUNING.slopes * (n + 1)
    return TUNING.patience + TUNING.fewest * descent + (TUNING.sample + TUNING.points) * n


def descend(goal: Subproblem, start: Solution) -> Solution:
    return polish(goal, start, TUNING.slopes * (len(start.x) + 1), thorough=False)


def agreed(
    goal: Subproblem, start: Solution | None, rng: np.random.Generator, *, briefly: bool = False
) -> Solution | None:
    """The best end of descents from `start` and from other places. None unless all end level.

    `briefly` makes just two, for a caller that puts the question several times.
    """
    ends: list[Solution] = []
    with counting() as tally:
        for origin in _origins(goal, start, rng):
            ends.append(descend(goal, origin))
            if not goal.admits(ends[-1]) or not _level(goal, ends[0], ends[-1]):
                return None
            is_dear = len(ends) >= TUNING.fewest and tally.evaluations > TUNING.patience
            if is_dear or len(ends) == (2 if briefly else TUNING.most):
                break
    best = min(ends, key=goal.rank)
    lowest, _ = sweep(goal.judge, best, TUNING.points, rng)
    if not _level(goal, best, lowest):
        return None
    # The lowest of many ends may owe its lead to the constraints' tolerance.
    _, G = goal.problem.assess(np.array([end.x for end in ends]))
    inside = [end for i, end in enumerate(ends) if all(g[i] <= 0 for g in G.values())]
    return min(inside or ends, key=goal.rank)


def _origins(
    goal: Subproblem, start: Solution | None, rng: np.random.Generator
) -> Iterator[Solution]:
    """The start, and then in turn a good random decision and any other."""
    if start is not None:
        yield start
    space = goal.problem.space
    X = space.sample(TUNING.sample * space.n, rng)
    trials = Trials.of(goal.problem, np.array([brought_inside(goal.problem, x) for x in X]))
    violation, score = goal.judge(trials.F, trials.G)
    rows = [row for row in np.lexsort((score, violation)) if np.isfinite(score[row])]
    if not rows:
        yield trials.solution(0)
    while rows:
        yield trials.solution(rows.pop(0))
        if rows:
            yield trials.solution(rows.pop(rng.integers(len(rows))))


def _level(goal: Subproblem, a: Solution, b: Solution) -> bool:
    weights: Array = np.asarray(goal.scalarizer.weights)
    return bool(abs(goal.rank(a)[1] - goal.rank(b)[1]) <= TUNING.level * weights.max())
