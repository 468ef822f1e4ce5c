"""Slopes at the rim of the region that a problem's requirements allow.

An optimum often lies on that rim, and a local search steps a little beyond it. The function may
not be run there. So its values there are continued in a straight line from two decisions inside.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.trials import Trials
from moakit.solvers.local.reals import MOVES, Reals
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How a decision is brought inside. Only the requirements are run for it, which is cheap."""

    overshoot: float = 1.5  # times Newton's step, which alone would stay outside a curved rim
    least: float = 1e-13  # of a unit: a shorter step could be lost in rounding
    most_steps: int = 20


TUNING = Tuning()


def brought_inside(problem: BaseProblem, x: Array) -> Array:
    """A decision near x that meets the requirements, or x itself if none was found."""
    moved = x
    for _ in range(TUNING.most_steps):
        if _is_inside(problem, moved):
            return moved
        reals = Reals(problem.space, moved)
        nudges = reals.nudges(reals.u)
        U = reals.u + np.vstack([0 * nudges, np.diag(nudges)])
        needs = np.column_stack(list(problem.requirement_values(reals.decisions(U)).values()))
        worst = needs[:, needs[0].argmax()]
        slopes = (worst[1:] - worst[0]) * np.sign(nudges) / MOVES.difference
        blocked = np.where(slopes > 0, reals.u <= reals.lower, reals.u >= reals.upper)
        slopes[blocked] = 0
        steepness = np.linalg.norm(slopes)
        if not 0 < steepness < np.inf:
            break
        distance = TUNING.overshoot * worst[0] / steepness + TUNING.least
        moved = reals.decisions(reals.u - distance * slopes / steepness * reals.units(reals.u))
    return x


def places_to_run(problem: BaseProblem, X: Array) -> tuple[Array, Array]:
    """The decisions to run in place of X, and which rows of X lie outside.

    Such a row gives way to a decision inside. A second one, twice as far in, is added at the end.
    """
    needs = problem.requirement_values(X)
    if not needs:
        return X, np.empty(0, int)
    outside = np.flatnonzero(np.any([g > 0 for g in needs.values()], axis=0))
    near = X.copy()
    further = X[outside]
    for i, row in enumerate(outside):
        near[row] = brought_inside(problem, X[row])
        reals = Reals(problem.space, near[row])
        further[i] = reals.decisions(2 * reals.u - reals.of(X[row]))
        if not _is_inside(problem, further[i]):  # the line is then flat
            further[i] = near[row]
    return np.vstack([near, further]), outside


def continued(trials: Trials, X: Array, outside: Array) -> tuple[Array, dict[str, Array]]:
    """The values and the constraints at X, from the trials of its `places_to_run`."""
    if len(outside) == 0:
        return trials.F, trials.G

    def at_x(values: Array) -> Array:
        line = values[: len(X)].copy()
        line[outside] = 2 * line[outside] - values[len(X) :]
        return line

    G = {name: at_x(g) for name, g in trials.G.items()}
    return at_x(trials.F), G | trials.problem.requirement_values(X)


def _is_inside(problem: BaseProblem, x: Array) -> bool:
    return all(g[0] <= 0 for g in problem.requirement_values(x[None, :]).values())
