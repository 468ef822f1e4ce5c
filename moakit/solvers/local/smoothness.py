"""What "smooth" means: a function's slopes tell the truth. `_slopes_hold` is the one test of it."""

from dataclasses import dataclass

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.spaces import is_all_real
from moakit.solvers.local.inside import brought_inside
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """Where slopes are tested, and how strictly."""

    aside: float = 0.02  # of a unit: an optimum often sits on the one kink that a function has
    large: float = 0.5  # of the range: a move that any rounding lets through
    unequal: float = 0.01  # two equal small moves may differ in effect by this share
    last_digits: float = 1e-14  # or by this share of the value itself
    changed: float = 1e-6  # a large move has an effect if it changes the value by this share

    points: int = 12  # on a line through the box, to count valleys
    most_turns: int = 2  # on that line, for a gentle function
    lines: int = 3  # that must all be gentle, before a few descents may replace a full search


TUNING = Tuning()


def can_test(problem: BaseProblem, evaluations: float) -> bool:
    """Whether `is_smooth` would take no more than a third of so many evaluations."""
    return 3 * problem.space.n + 1 <= evaluations / 3


def is_smooth(problem: BaseProblem, near: Array) -> bool:
    """Whether all variables are real, and each has true slopes. It takes 3n + 1 evaluations."""
    return is_all_real(problem.space) and bool(_slopes_hold(problem, near, together=False))


def seems_smooth(problem: BaseProblem, near: Array) -> bool:
    """The same test in 4 evaluations, by moving all the real variables at once."""
    return _slopes_hold(problem, near, together=True) is not False


def is_gentle(problem: BaseProblem, rng: np.random.Generator) -> bool:
    """Whether a function is smooth, and has few valleys along a line through its box."""
    if not is_all_real(problem.space):
        return False
    reals = Reals(problem.space, problem.space.sample(1, rng)[0])
    u = reals.u
    opposite = np.where(2 * u < reals.lower + reals.upper, reals.upper, reals.lower)
    line = np.linspace(u, (u + 9 * opposite) / 10, TUNING.points)
    F, _ = problem.assess(reals.decisions(line))
    defined = np.asarray(np.isfinite(F).all(axis=1))
    rises = np.diff(F[defined], axis=0) > 0
    turns = (rises[1:] != rises[:-1]).sum(axis=0)
    near = reals.decisions(u if defined[0] else opposite)
    return bool(turns.max() <= TUNING.most_turns) and is_smooth(problem, near)


def may_have_one_valley(problem: BaseProblem) -> bool:
    """Whether a function is gentle along several lines. They are the same lines for any seed."""
    rng = np.random.default_rng(0)
    return all(is_gentle(problem, rng) for _ in range(TUNING.lines))


def _slopes_hold(problem: BaseProblem, near: Array, together: bool) -> bool | None:
    """None if the function is undefined there.

    Noise shows as two equal small moves with unequal effects. Rounding shows as a variable that
    changes an objective in a large move, but not at all in a small one.
    """
    reals = Reals(problem.space, near)
    uneven = np.random.default_rng(0).uniform(0.5, 1, reals.n)
    u = reals.u + reals.nudges(reals.u, TUNING.aside) * uneven
    if (inside := brought_inside(problem, x := reals.decisions(u))) is not x:
        u = reals.of(inside)
    moves = uneven[None, :] if together else np.eye(reals.n)
    small = moves * reals.nudges(u)
    large = moves * reals.nudges(u, TUNING.large) / reals.units(u) * (reals.upper - reals.lower)
    F, G = problem.assess(reals.decisions(u + np.vstack([0 * u, small, 2 * small, large])))
    values: Array = np.column_stack([F, *G.values()])
    if not np.isfinite(values[: 2 * len(moves) + 1]).all():
        return None

    once, twice, far = np.split(values[1:] - values[0], 3)
    size = np.abs(values[0])
    allowed = TUNING.unequal * np.abs(once).max(axis=0) + TUNING.last_digits * size
    steady = np.abs(twice - 2 * once) <= allowed
    stepped = (twice == 0) & (np.abs(far) > TUNING.changed * size)
    return bool(steady.all() and not stepped[:, : F.shape[1]].any())
