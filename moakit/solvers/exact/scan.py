"""The exact solver for a table, or any other list: look at every row, once."""

from collections.abc import Callable

import numpy as np

from moakit.core.equality import ROUNDING, rounding
from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem, Wall
from moakit.core.trials import Trials
from moakit.support.checks import Array
from moakit.support.compiling import compiled
from moakit.support.tally import spend


class Scan:
    """`listing` gives the feasible decisions, sorted, and their minimised values."""

    kind = "exact"

    def __init__(self, listing: Callable[[], tuple[Array, Array]]) -> None:
        self.listing = listing

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        X, F = self.listing()
        A, b = subproblem.scalarizer.pieces()
        wall = subproblem.wall or Wall(np.zeros(A.shape[1]), np.zeros(A.shape[1]))
        ball, scale = subproblem.ball, np.array(subproblem.scale)
        # A ball of infinite radius holds every row.
        centre, radius, widths = (
            (scale, np.inf, scale) if ball is None else (ball.centre, ball.radius, ball.scale)
        )
        # The start is mostly feasible and good, and once such a row is known the rest go quickly.
        first = 0 if start is None else int(np.searchsorted(X[:, 0], start.x[0])) % len(F)
        best = _best_row(
            F,
            first,
            A,
            b,
            subproblem.ties,
            subproblem.limits,
            subproblem.limits + rounding(subproblem.limits),
            scale,
            np.array(centre),
            radius,
            np.array(widths),
            np.array(wall.normal),
            np.array(wall.point),
        )
        if not subproblem.problem.computed:  # to read a table's row is to evaluate it
            spend(evaluations=len(F))
        return Trials(subproblem.problem, X, F, {}).solution(best)


@compiled
def _best_row(
    F: Array,
    first: int,
    A: Array,
    b: Array,
    ties: Array,
    limits: Array,
    ceilings: Array,
    scale: Array,
    centre: Array,
    radius: float,
    widths: Array,
    normal: Array,
    point: Array,
) -> int:
    """The row with the least violation, then the least score max(A f + b), as in `Subproblem`.

    Only between rows that tie on both do the objectives of weight zero count, and then the sum
    of all. A dominated row never wins, even if its flaw is too small to show in any sum.
    """
    count, k = F.shape
    inverse_widths, outside = 1 / widths, (1.001 * radius) ** 2  # clearly, despite rounding
    bounded = radius < np.inf or limits.min() < np.inf
    best = 0
    least_violation = least_score = least_tie = least_total = np.inf
    for i in range(count + 1):
        row = i - 1 if i else first
        if bounded and least_violation == 0:  # a glance rules out most rows
            broken, squares = False, 0.0
            for j in range(k):
                broken |= F[row, j] > ceilings[j]
                squares += ((F[row, j] - centre[j]) * inverse_widths[j]) ** 2
            if broken or squares > outside:
                continue
        score = -np.inf
        for piece in range(len(A)):
            value = b[piece]
            for j in range(k):
                value += A[piece, j] * F[row, j]
            score = max(score, value)
            if least_violation == 0 and score > least_score:
                break
        if least_violation == 0 and score > least_score:
            continue

        violation = squares = beyond = tie = total = 0.0
        no_worse, better = True, False
        for j in range(k):
            if F[row, j] > ceilings[j]:
                violation += (F[row, j] - limits[j]) / scale[j]
            squares += ((F[row, j] - centre[j]) / widths[j]) ** 2
            beyond += (F[row, j] - point[j]) * normal[j]
            tie += F[row, j] * ties[j]
            total += F[row, j] / scale[j]
            no_worse &= F[row, j] <= F[best, j]
            better |= F[row, j] < F[best, j]
        violation += max(np.sqrt(squares) - radius, 0.0) + max(beyond - ROUNDING, 0.0)
        rank = (violation, score, tie, total)
        least = (least_violation, least_score, least_tie, least_total)
        if rank < least or (rank == least and no_worse and better):
            best = row
            least_violation, least_score, least_tie, least_total = rank
    return best
