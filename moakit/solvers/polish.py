"""The polish for real variables: SLSQP on the smooth form of a subproblem.

A Tchebycheff score, max(A f + b), has a kink exactly where its minimum lies. The epigraph form
has none: add a variable t, and minimise t subject to A f(x) + b ≤ t.
"""

import contextlib
import warnings
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from moakit.core.solution import Solution
from moakit.core.spaces import Box
from moakit.core.subproblem import FAINT, Subproblem
from moakit.support.checks import Array

DIFFERENCE = 1e-7  # for slopes, as a share of each variable's unit
MARGIN = 1e-10  # SLSQP may overstep a constraint by a hair, so it aims this far inside
FELT = 1e-3  # a weight that SLSQP can feel


class _GiveUp(Exception):
    """The budget is spent, SLSQP has stalled, or the problem is undefined where it wants to go."""


def units(box: Box, x: Array) -> Array:
    """A long move in each variable: its range, unless the bounds only stand for "anything"."""
    width = np.where(box.upper > box.lower, box.upper - box.lower, 1.0)
    free = (box.lower < x) & (x < box.upper)
    return np.where(free, np.minimum(width, 100 * np.maximum(np.abs(x), 1)), width)


def nudges(box: Box, x: Array, share: float = DIFFERENCE) -> Array:
    """A small move in each variable, towards the middle of the box."""
    way = np.where(2 * x < box.lower + box.upper, 1.0, -1.0) * (box.upper > box.lower)
    return np.asarray(share * way * units(box, x))


def inside(box: Box, x: Array) -> Array:
    """x, with each variable that is at a bound moved a little way in."""
    at_bound = np.minimum(x - box.lower, box.upper - x) < 1e-6 * units(box, x)
    return np.asarray(x + at_bound * nudges(box, x, 0.05))


def polish(
    subproblem: Subproblem, start: Solution, evaluations: float, *, restarts: Iterable[Array] = ()
) -> Solution:
    """The best point that SLSQP meets on its way from `start`, so never a worse one.

    While evaluations remain, it also sets out from each of the decisions in `restarts`.
    """
    form = _Epigraph(subproblem, start, evaluations)
    box = form.box

    def set_out() -> None:
        end = form.descend(start.x)
        if (np.abs(end - form.best.x) > 1e-5 * form.unit).any():  # it ended just past a constraint
            form.descend(end, margin=100 * MARGIN)

    set_out()
    # A limit at an objective's very best, or two that pull against each other, leave no margin.
    form.tight = form.on_limits(start) & form.on_limits(form.best)
    if form.tight.any():
        set_out()
    while (units(box, form.best.x) < form.unit / 10).any():  # it has come in from far away
        form.descend(form.best.x)
    # On a face of the box some slopes can vanish, as at the poles of DTLZ2's sphere, and SLSQP
    # then sees no way down. So it also sets out from a little way inside.
    if form.blind and ((x := inside(box, form.best.x)) != form.best.x).any():
        form.descend(x)
    for x in restarts:
        form.descend(x)
    if subproblem.ties.any():  # let it feel the ties, then take that pull away again
        form.descend(form.descend(form.best.x, FELT / FAINT * subproblem.ties))
    return form.best


class _Epigraph:
    """The subproblem as SLSQP sees it: over z = (u, t), with u the move in x, in its units."""

    def __init__(self, subproblem: Subproblem, start: Solution, budget: float) -> None:
        box = subproblem.problem.space
        assert isinstance(box, Box)
        self.subproblem, self.box, self.budget = subproblem, box, budget
        self.A, self.b = subproblem.scalarizer.pieces()
        self.best, self.best_rank = start, subproblem.rank(start)
        self.blind = False  # whether some variable had no slope, when last asked
        self.tight: Array = np.zeros(len(subproblem.limited), bool)  # limits that get no margin

    def on_limits(self, solution: Solution) -> Array:
        """For each limit, whether the solution is right on it, and not a margin inside."""
        sub = self.subproblem
        room = (sub.limits - sub.problem.flip(solution.f)) / sub.scale
        return np.asarray(np.abs(room[sub.limited]) < MARGIN / 10)

    def descend(self, x: Array, pull: Array | float = 0.0, margin: float = MARGIN) -> Array:
        """Run SLSQP from x, with `pull` added to the slope of the score. Return where it ends."""
        box, pieces, A = self.box, len(self.A), self.A + pull
        self.unit = unit = units(box, x)
        trail = [x]

        def at(z: Array) -> Array:
            return np.asarray(np.clip(x + z[:-1] * unit, box.lower, box.upper))

        # SLSQP asks about the same point more than once, so the latest answers are kept.
        @lru_cache(1)
        def row(key: bytes) -> Array:
            return np.asarray(self.rows(np.frombuffer(key)[None, :], A)[0])

        @lru_cache(1)
        def slopes(key: bytes) -> Array:
            here = np.frombuffer(key)
            steps, base = nudges(box, here), row(key)
            trail.append(here)
            if len(trail) > 3 and (np.ptp(trail[-3:], axis=0) < DIFFERENCE * unit).all():
                raise _GiveUp  # the slopes are no finer than this, and SLSQP would only fidget
            changes = self.rows(here + np.diag(steps), A) - base
            sizes = np.abs(changes[:, :pieces]).max(axis=1)
            self.blind = bool(sizes.min() <= 1e-4 * sizes.max())
            return np.asarray(changes.T * unit / np.where(steps == 0, 1, steps))

        with contextlib.suppress(_GiveUp), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            # SLSQP's tolerances are absolute, so bring every row to a slope of about 1. The
            # pieces share one factor, since they are compared with each other.
            size = np.linalg.norm(slopes(x.tobytes()), axis=1)
            size[:pieces] = size[:pieces].max()
            size[size < 1e-12] = 1.0  # flat here, so its slope says nothing
            is_piece = (np.arange(len(size)) < pieces).astype(float)
            level = is_piece * row(x.tobytes())[:pieces].max()
            margins = margin * (1 - is_piece)
            margins[pieces : pieces + len(self.tight)] *= ~self.tight

            def room(z: Array) -> Array:
                rows = (row(at(z).tobytes()) - level) / size
                return np.asarray(is_piece * z[-1] - rows - margins)

            def room_slopes(z: Array) -> Array:
                return np.column_stack([-slopes(at(z).tobytes()) / size[:, None], is_piece])

            bounds = zip((box.lower - x) / unit, (box.upper - x) / unit, strict=True)
            minimize(
                lambda z: z[-1],
                np.zeros(box.n + 1),
                jac=lambda z: np.append(np.zeros(box.n), 1.0),
                bounds=[*bounds, (None, None)],
                constraints={"type": "ineq", "fun": room, "jac": room_slopes},
                method="SLSQP",
                options={"maxiter": 60, "ftol": 1e-12},
            )
        return trail[-1]

    def rows(self, X: Array, A: Array) -> Array:
        """For each row of X: the pieces of the score, then all that must be at most 0."""
        if len(X) > self.budget or not np.isfinite(X).all():
            raise _GiveUp
        self.budget -= len(X)
        sub = self.subproblem
        F, G = sub.problem.assess(X)
        self.remember(X, F, G)

        F = sub.problem.flip(F)
        if not all(np.isfinite(values).all() for values in (F, *G.values())):
            raise _GiveUp
        columns = [F @ A.T + self.b, (F - sub.limits)[:, sub.limited], *G.values()]
        if (ball := sub.ball) is not None:  # squared, to be smooth at the centre too
            squares = (((F - ball.centre) / ball.scale) ** 2).sum(axis=1)
            columns.append((squares - ball.radius**2) / (2 * ball.radius))
        if sub.wall is not None:
            columns.append(sub.wall.excess(F))
        return np.column_stack(columns)

    def remember(self, X: Array, F: Array, G: dict[str, Array]) -> None:
        violation, score = self.subproblem.grade(F, G)
        i = int(np.lexsort((score, violation))[0])
        if (violation[i], score[i]) < self.best_rank:
            self.best = self.subproblem.problem.assessed(X, F, G, i)
            self.best_rank = violation[i], score[i]
