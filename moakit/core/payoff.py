"""The payoff table: optimise each objective alone, and see how far the others range."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from moakit.core.checks import Array, frozen
from moakit.core.progress import progress
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem

if TYPE_CHECKING:
    from moakit.core.problem import Problem

# A little weight on the other objectives keeps a row of the table from being dominated.
TIE_BREAK = 1e-3


def estimate_ideal_and_scale(problem: Problem) -> tuple[Array, Array]:
    """The best value in each column of the payoff table, and the column's range."""
    rng = np.random.default_rng(0)  # fixed: a problem has one scale, whatever the user's seed
    spread = random_spread(problem, rng)
    solver = problem.default_solver()
    k = len(problem.names)
    table = np.empty((k, k))
    with progress(k, "Estimating the scale") as bar:
        for j in range(k):
            weights = np.where(np.arange(k) == j, 1.0, TIE_BREAK)
            subproblem = Subproblem(problem, WeightedSum(weights, scale=spread))
            table[j] = problem.flip(subproblem.solve(solver, None, rng).f)
            bar.advance()

    # A column can be flat, when its objective happens to be at its best in every row.
    # It then borrows the share of the random spread that the widest column has.
    scale = np.ptp(table, axis=0)
    share = scale / spread
    widest = share.max() if share.max() > 1e-9 else 1.0
    scale = np.where(share < 1e-3 * widest, widest * spread, scale)
    return frozen(problem.flip(table.min(axis=0))), frozen(scale)


def random_spread(problem: Problem, rng: np.random.Generator) -> Array:
    """The range of each objective over random decisions: a first, rough scale."""
    F, _ = problem.assess(problem.space.sample(200, rng))
    F = problem.flip(F[np.isfinite(F).all(axis=1)])
    if len(F) == 0:
        return np.ones(F.shape[1])
    # Quantiles, because one decision near a pole would swamp the range.
    low, high = np.quantile(F, [0.05, 0.95], axis=0)
    size = np.maximum(np.abs(low), np.abs(high))
    return np.where(high - low > 1e-12 * size, high - low, np.where(size > 0, size, 1.0))
