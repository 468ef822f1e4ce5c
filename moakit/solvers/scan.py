"""The exact solver for a table: look at every row, once."""

import numpy as np

from moakit.core.checks import Array
from moakit.core.compiling import compiled
from moakit.core.solution import Solution
from moakit.core.subproblem import ROUNDING, Subproblem
from moakit.core.tally import spend


class Scan:
    """`F` holds the minimised values of the decisions `rows`."""

    def __init__(self, F: Array, rows: Array) -> None:
        self.F, self.rows = F, rows

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        A, b = subproblem.scalarizer.pieces()
        ball, scale = subproblem.ball, np.array(subproblem.scale)
        # A ball of infinite radius holds every row.
        centre, radius, widths = (
            (scale, np.inf, scale) if ball is None else (ball.centre, ball.radius, ball.scale)
        )
        best = _best_row(
            self.F, A, b, subproblem.limits, scale, np.array(centre), radius, np.array(widths)
        )
        spend(evaluations=len(self.F) - 1)
        return subproblem.problem.solution(self.rows[best])


@compiled
def _best_row(
    F: Array,
    A: Array,
    b: Array,
    limits: Array,
    scale: Array,
    centre: Array,
    radius: float,
    widths: Array,
) -> int:
    """The row with the least violation, then the least score max(A f + b), as in `Subproblem`.

    Between rows that tie on both, the smaller sum wins, so that a dominated one never does.
    """
    count, k = F.shape
    best, best_rank = 0, (np.inf, np.inf, np.inf)
    for row in range(count):
        score = -np.inf
        for piece in range(len(A)):
            value = b[piece]
            for j in range(k):
                value += A[piece, j] * F[row, j]
            score = max(score, value)
            if best_rank[0] == 0 and score > best_rank[1]:
                break  # it is already worse than a feasible row, as nearly all soon are
        else:
            violation = squares = total = 0.0
            for j in range(k):
                f = F[row, j]
                if f - limits[j] > ROUNDING * abs(limits[j]):
                    violation += (f - limits[j]) / scale[j]
                squares += ((f - centre[j]) / widths[j]) ** 2
                total += f / scale[j]
            violation += max(np.sqrt(squares) - radius, 0.0)
            if (violation, score, total) < best_rank:
                best, best_rank = row, (violation, score, total)
    return best
