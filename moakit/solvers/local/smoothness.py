"""Whether a function's slopes tell the truth, and whether it has many valleys."""

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.spaces import is_all_real
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array

POINTS = 12  # on a line through the box


def is_smooth(problem: BaseProblem, near: Array) -> bool:
    """Whether all variables are real, and each has true slopes. It takes 3n + 1 evaluations."""
    return is_all_real(problem.space) and bool(_slopes_hold(problem, near, together=False))


def seems_smooth(problem: BaseProblem, near: Array) -> bool:
    """A quicker test, in 4 evaluations, which moves all the real variables at once."""
    return _slopes_hold(problem, near, together=True) is not False


def _slopes_hold(problem: BaseProblem, near: Array, together: bool) -> bool | None:
    """None if the function is undefined there.

    Noise shows as two equal small moves with unequal effects. Rounding shows as a variable that
    changes an objective in a large move, but not at all in a small one.
    """
    reals = Reals(problem.space, near)
    # Not at the decision itself: an optimum often sits on the one kink that a function has.
    uneven = np.random.default_rng(0).uniform(0.5, 1, reals.n)
    u = reals.u + reals.nudges(reals.u, 0.02) * uneven
    moves = uneven[None, :] if together else np.eye(reals.n)
    small = moves * reals.nudges(u)
    large = moves * reals.nudges(u, 0.5) / reals.units(u) * (reals.upper - reals.lower)
    F, G = problem.assess(reals.decisions(u + np.vstack([0 * u, small, 2 * small, large])))
    values: Array = np.column_stack([F, *G.values()])
    if not np.isfinite(values[: 2 * len(moves) + 1]).all():
        return None
    once, twice, far = np.split(values[1:] - values[0], 3)
    size = np.abs(values[0])
    steady = np.abs(twice - 2 * once) <= 0.01 * np.abs(once).max(axis=0) + 1e-14 * size
    stepped = (twice == 0) & (np.abs(far) > 1e-6 * size)
    return bool(steady.all() and not stepped[:, : F.shape[1]].any())


def is_gentle(problem: BaseProblem, rng: np.random.Generator) -> bool:
    """Whether a function is smooth, and turns at most twice along a line through its box."""
    if not is_all_real(problem.space):
        return False
    reals = Reals(problem.space, problem.space.sample(1, rng)[0])
    u = reals.u
    opposite = np.where(2 * u < reals.lower + reals.upper, reals.upper, reals.lower)
    F = problem.assess(reals.decisions(np.linspace(u, (u + 9 * opposite) / 10, POINTS)))[0]
    defined = np.asarray(np.isfinite(F).all(axis=1))
    rises = np.diff(F[defined], axis=0) > 0
    turns = (rises[1:] != rises[:-1]).sum(axis=0)
    near = reals.decisions(u if defined[0] else opposite)
    return bool(turns.max() <= 2) and is_smooth(problem, near)
