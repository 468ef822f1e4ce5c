"""A subproblem on a linear model, as a program for SciPy's HiGHS.

The score max(A f + b) becomes "minimise t, with every piece at most t". Limits and the wall are
rows too. The ball is round, so tangents stand for it, and more are added where a result lies
outside.
"""

import math
import time
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from moakit.core.subproblem import Ball, Subproblem
from moakit.support import aside
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """What HiGHS is asked for. Its tolerances are absolute, so the rows are scaled to suit them."""

    gap: float = 1e-8  # by default it would stop 0.01% short of the optimum
    whole_within: float = 1e-8  # how near to a whole number is whole
    feasible_within: float = 1e-9  # by how much a row may be broken
    whole_if_need_be: float = 1e-6  # its own default, for when it fails at the tighter one

    usual: float = 10  # each row of objectives is brought to coefficients of about this size
    span: float = 1e11  # and none to more than this many times that, which HiGHS would refuse

    tangents: int = 33  # to each parabola of the ball, at first
    most_cuts: int = 60  # further tangents, each at the cost of a solve
    shell: float = 1e-7  # they belong to a ball that is this much smaller, so results get inside


TUNING = Tuning()


@dataclass(frozen=True)
class Model:
    """Minimise f = C x + offset, with low ≤ A x ≤ high and lower ≤ x ≤ upper."""

    C: Array
    offset: Array
    A: Any  # a sparse matrix
    low: Array
    high: Array
    lower: Array
    upper: Array
    whole: Array

    def fixed_at(self, x: Array) -> "Model":
        """The model that is left once the whole numbers are those of x."""
        lower, upper = (np.where(self.whole, x, bound) for bound in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper, whole=np.zeros(len(x), bool))


class Outcome(NamedTuple):
    """`x` is None if nothing was found. `gap` is how much lower the score may be."""

    x: Array | None
    gap: float = 0.0
    unbounded: bool = False


def usual_sizes(rows: Any) -> Array:
    """The median size of each row's coefficients, so that one huge penalty does not set it."""
    rows = abs(sparse.csr_array(rows))
    rows.eliminate_zeros()
    parts = np.split(rows.data, rows.indptr[1:-1]) if rows.shape[0] else []
    return np.array([max(np.median(p), p.max() / TUNING.span) if len(p) else 1.0 for p in parts])


def rules_of(goal: Subproblem) -> tuple[Array, Array]:
    """R and r such that the limits and the wall are R f ≤ r."""
    R, r = np.eye(len(goal.limits))[goal.limited], goal.limits[goal.limited]
    if goal.wall is None:
        return R, r
    return np.vstack([R, goal.wall.normal]), np.append(r, goal.wall.normal @ goal.wall.point)


class Program:
    """Solves of one model that share a deadline.

    Args:
        slack: how far from the least score a result may be.
        nodes: the most branches to explore.
    """

    def __init__(self, seconds: float = math.inf, slack: float = 0, nodes: int | None = None):
        self.deadline = time.monotonic() + seconds
        self.slack = slack
        self.nodes = nodes

    def minimize(
        self,
        model: Model,
        pieces: tuple[Array, Array],
        rules: tuple[Array, Array],
        ball: Ball | None = None,
    ) -> Outcome:
        """The x with the least max(A f + b), for pieces (A, b), within the rules and the ball."""
        if ball is None:
            return self._solve(model, pieces, rules, None, [])
        tangents = [np.full(len(model.C), at) for at in np.linspace(-1, 1, TUNING.tangents)]
        for _ in range(TUNING.most_cuts):
            outcome = self._solve(model, pieces, rules, ball, tangents)
            if outcome.x is None or ball.excess(f := model.C @ outcome.x + model.offset) <= 0:
                return outcome
            tangents.append((f - ball.centre) / ball.scale / ball.radius)
        return Outcome(None, math.inf)

    def _solve(
        self,
        model: Model,
        pieces: tuple[Array, Array],
        rules: tuple[Array, Array],
        ball: Ball | None,
        tangents: list[Array],
    ) -> Outcome:
        A, b = pieces
        R, r = rules
        k, n = model.C.shape
        # The columns are x, then t, and for a ball y and s. Each block of rows has its own.
        unit = (
            max(usual_sizes(A @ model.C).min(), np.abs(A @ model.C).max() / TUNING.span)
            / TUNING.usual
        )
        sizes = usual_sizes(R @ model.C) / TUNING.usual
        blocks = [
            [model.A, None],
            [A @ model.C / unit, -np.ones((len(A), 1))],
            [R @ model.C / sizes[:, None], None],
        ]
        high = [model.high, -(A @ model.offset + b) / unit, (r - R @ model.offset) / sizes]
        low = [model.low, np.full(len(A) + len(R), -np.inf)]
        if ball is not None:
            # With y the move in radii, Σ y² ≤ 1 is Σ s ≤ 1 and each yⱼ² ≤ sⱼ. A parabola needs
            # few tangents, where the ball itself would need thousands in ten dimensions.
            sizes, eye = usual_sizes(model.C)[:, None] / TUNING.usual, sparse.eye_array(k)
            slopes = sparse.vstack([sparse.diags_array(2 * at) for at in tangents])
            blocks = [[*block, None, None] for block in blocks] + [
                [model.C / sizes, None, np.diag(-ball.radius * ball.scale) / sizes, None],
                [None, None, 100 * slopes, -100 * sparse.vstack([eye] * len(tangents))],
                [None, None, None, np.full((1, k), 100.0)],
            ]
            centre = (ball.centre - model.offset) / sizes[:, 0]
            high += [centre, 100 * np.ravel(tangents) ** 2, np.array([100 * (1 - TUNING.shell)])]
            low += [centre, np.full(k * len(tangents) + 1, -np.inf)]
        matrix = sparse.block_array(
            [[None if b is None else sparse.coo_array(b) for b in row] for row in blocks]
        )
        free = np.full(matrix.shape[1] - n, np.inf)
        return self._ask(
            model,
            unit,
            c=1.0 * (np.arange(matrix.shape[1]) == n),
            constraints=LinearConstraint(matrix.tocsc(), np.hstack(low), np.hstack(high)),
            bounds=Bounds(np.append(model.lower, -free), np.append(model.upper, free)),
            integrality=np.append(model.whole, np.zeros(len(free))),
        )

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def _ask(self, model: Model, unit: float, **program: Any) -> Outcome:
        """Call HiGHS. One of its units of t is `unit` of the score."""
        options: dict[str, Any] = {
            "mip_rel_gap": 0,
            "mip_abs_gap": max(self.slack / unit, TUNING.gap),
            "mip_feasibility_tolerance": TUNING.whole_within,
            "primal_feasibility_tolerance": TUNING.feasible_within,
            "dual_feasibility_tolerance": TUNING.feasible_within,
        }
        if self.nodes:
            options["node_limit"] = self.nodes
        # Now and then HiGHS fails its own last check at such tolerances. Another way then succeeds.
        looser = {"mip_feasibility_tolerance": TUNING.whole_if_need_be}
        for other_way in ({}, {"presolve": False}, looser):
            limit = {"time_limit": max(self.seconds_left, 1e-3)}
            result = aside.call(milp, **program, options=options | other_way | limit)
            if not (failed := "error" in result.message):
                break
        # SciPy's status 4 stands both for "infeasible or unbounded" and for a failure.
        unbounded = "unbounded" in result.message
        settled = not failed and (result.status in (0, 2) or unbounded)
        if result.x is None:
            return Outcome(None, 0.0 if settled else math.inf, unbounded)
        x = result.x[: len(model.whole)]
        x = np.where(model.whole, x.round(), x)
        bound = -math.inf if result.mip_dual_bound is None else result.mip_dual_bound
        gap = 0.0 if settled else unit * (result.fun - bound)
        return Outcome(np.clip(x, model.lower, model.upper) + 0.0, gap)
