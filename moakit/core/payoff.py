"""The payoff table: optimise each objective alone, and see how far the others range."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from moakit.core.budget import Budgeted
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.core.undefined import warning_once
from moakit.support.checks import Array, frozen
from moakit.support.progress import progress

if TYPE_CHECKING:
    from moakit.core.problem import Problem

# A little weight on the other objectives keeps a row of the table from being dominated.
TIE_BREAK = 1e-3
SAMPLE = 200


@warning_once()
def estimate_ideal_and_scale(problem: Problem, budget: int | None = None) -> tuple[Array, Array]:
    """The best value in each column of the payoff table, and the column's range.

    With a `budget`, all of it takes at most that many evaluations.
    """
    rng = np.random.default_rng(0)  # fixed: a problem has one scale, whatever the user's seed
    X = problem.space.sample(SAMPLE if budget is None else min(SAMPLE, budget // 4 + 1), rng)
    F, G = problem.assess(X)
    spread = random_spread(problem.flip(F))
    solver = problem.default_solver()
    k = len(problem.names)
    rows = []
    with progress(k, "Estimating the scale") as bar:
        for weights in np.where(np.eye(k), 1.0, TIE_BREAK):
            subproblem = Subproblem(problem, WeightedSum(weights, scale=spread))
            if budget is None or not isinstance(solver, Budgeted):
                rows.append(subproblem.solve(solver, None, rng))
            else:  # a short search needs a head start, and even an infeasible row tells the size
                violation, score = subproblem.grade(F, G)
                sampled = problem.assessed(X, F, G, int(np.lexsort((score, violation))[0]))
                best = min([sampled, *rows], key=subproblem.rank)
                if share := (budget - len(X)) // k:
                    found = solver.within(share).minimize(subproblem, best, rng)
                    best = min(best, found, key=subproblem.rank)
                rows.append(best)
            bar.advance()
    table = np.array([problem.flip(row.f) for row in rows])
    table = table[np.isfinite(table).all(axis=1)]
    if len(table) == 0:
        raise subproblem.failure(rows[-1])

    # A column can be flat, when its objective happens to be at its best in every row.
    # It then borrows the share of the random spread that the widest column has.
    scale = np.ptp(table, axis=0)
    shares = scale / spread
    widest = shares.max() if shares.max() > 1e-9 else 1.0
    scale = np.where(shares < 1e-3 * widest, widest * spread, scale)
    return frozen(problem.flip(table.min(axis=0))), frozen(scale)


def random_spread(F: Array) -> Array:
    """The range of each objective over random decisions: a first, rough scale."""
    F = F[np.isfinite(F).all(axis=1)]
    if len(F) == 0:
        return np.ones(F.shape[1])
    # Quantiles, because one decision near a pole would swamp the range.
    low, high = np.quantile(F, [0.05, 0.95], axis=0)
    size = np.maximum(np.abs(low), np.abs(high))
    return np.where(high - low > 1e-12 * size, high - low, np.where(size > 0, size, 1.0))
