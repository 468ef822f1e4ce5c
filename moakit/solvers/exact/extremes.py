"""The survey of a linear model, from solves that HiGHS proves."""

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.core.survey import Survey
from moakit.solvers.exact.highs import TUNING, HiGHS
from moakit.solvers.exact.program import usual_sizes
from moakit.solvers.search.extent import REMEDY
from moakit.support.calls import one_call
from moakit.support.checks import Array, frozen
from moakit.support.progress import progress


@one_call()
def survey_linear(problem: BaseProblem, solver: HiGHS) -> Survey:
    """The ideal is exact, and with two objectives so is the nadir.

    With more, an objective is at its worst somewhere on the front of the others. The survey
    tries the corners of that front, and two places between them.
    """
    k = len(problem.names)
    rng = np.random.default_rng(0)
    found: list[Solution] = []

    def extent(aims: list[Scalarizer], scale: Array) -> tuple[Array, Array, Array]:
        """The ideal, the nadir and the scale, once these aims have been solved too."""
        for aim in aims:
            found.append(Subproblem(problem, aim, spread=scale).solve(solver, None, rng))
            bar.advance()
        F = np.array([solution.minimised for solution in found])
        ideal = F.min(axis=0)
        nadir = F[nondominated(F)].max(axis=0)
        varies = nadir - ideal > TUNING.roundings * rounding(nadir) + TUNING.tie * scale
        return ideal, nadir, np.where(varies, nadir - ideal, scale)

    with progress(k if k < 3 else 3 * k, "Finding the scale") as bar:
        scale = usual_sizes(solver.model.C)
        ideal, nadir, scale = extent([WeightedSum(row, scale=scale) for row in np.eye(k)], scale)
        if k > 2:
            others = 1 - np.eye(k)
            aims: list[Scalarizer] = [WeightedSum(row, scale=scale) for row in others]
            aims += [Tchebycheff(ideal, weights=row, scale=scale) for row in others]
            ideal, nadir, scale = extent(aims, scale)

    doubt = ""
    if not solver.proven:
        doubt = "HiGHS did not prove its extremes optimal"
    elif k > 1 and (scale != nadir - ideal).all():
        doubt = "the objectives do not conflict"
    doubt = doubt and f"The scale may be far off, since {doubt}. {REMEDY}"
    X = frozen([solution.x for solution in found])
    F = frozen([solution.minimised for solution in found])
    return Survey(frozen(ideal), frozen(nadir), frozen(scale), X, F, doubt)
