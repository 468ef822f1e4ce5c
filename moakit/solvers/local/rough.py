"""The polish for a function that is rounded or noisy, where slopes mean nothing.

SciPy's COBYQA fits a quadratic to points that lie well apart, so small errors hardly move it.
It thinks for milliseconds about each evaluation, which pays only where those are scarce.
"""

import contextlib
import warnings
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import Bounds, NonlinearConstraint, minimize

from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.epigraph import Epigraph, GiveUp
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How far apart COBYQA's points lie, as shares of each variable's unit."""

    first: float = 0.25  # so far that rounding and noise hardly show
    last: float = 1e-4  # any nearer, and they would be all that shows


TUNING = Tuning()


def feel(subproblem: Subproblem, start: Solution, evaluations: float) -> Solution:
    """The best point that COBYQA meets on its way from `start`, so never a worse one."""
    form = Epigraph(subproblem, start, evaluations)
    reals = Reals(start.problem.space, start.x, wide=True)
    unit = reals.units(reals.u)
    pieces = len(form.A)
    n = reals.n

    @cache
    def row(move: tuple[float, ...]) -> Array:
        return np.asarray(form.rows(reals.decisions(reals.u + unit * move)[None, :])[0])

    with contextlib.suppress(GiveUp, np.linalg.LinAlgError), warnings.catch_warnings():
        # Bring each row to changes of about 1 in a unit, from the points that COBYQA tries first.
        base = row((0.0,) * n)
        moves = np.diag(reals.nudges(reals.u, TUNING.first) / unit)
        changes = np.nan_to_num([row(tuple(move)) - base for move in moves])
        size = np.linalg.norm(changes, axis=0) / TUNING.first
        size[:pieces] = size[:pieces].max()
        size[size == 0] = 1
        is_piece = np.arange(len(size)) < pieces
        level = is_piece * base[:pieces].max()

        def rows(z: Array) -> Array:
            return np.asarray((row(tuple(z[:n])) - level) / size)

        lower, upper = (reals.lower - reals.u) / unit, (reals.upper - reals.u) / unit
        if pieces > 1:  # add t
            lower, upper = np.append(lower, -np.inf), np.append(upper, np.inf)
            score, rules = (lambda z: z[n]), (lambda z: rows(z) - is_piece * z[n])
        else:
            score, rules = (lambda z: rows(z)[0]), (lambda z: rows(z)[1:])
        minimize(
            score,
            np.zeros(len(lower)),
            bounds=Bounds(lower, upper),
            constraints=[NonlinearConstraint(rules, -np.inf, 0)] if len(size) > 1 else [],
            method="COBYQA",
            options={"initial_tr_radius": TUNING.first, "final_tr_radius": TUNING.last},
        )
    return form.best
