"""The reference point method (Wierzbicki, 1982)."""

import numpy as np

from moakit.core.arguments import check_problem, minimised
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import Solver
from moakit.solvers.search.search import Search
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.progress import progress


@one_call()
def reference_point(
    problem: BaseProblem,
    reference: Vector,
    *,
    scale: Vector | None = None,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> list[Solution]:
    """The solution nearest to a reference point, and then one for each objective that yields.

    The first minimises the `Tchebycheff` function. If it lies δ from the reference point, in
    objectives divided by the scale, solution j + 1 is the one for a reference point that asks
    δ less of objective j. So the further off a wish is, the more of the front they show.

    Args:
        reference: the value that you would like in each objective.
        scale, limits, solver, seed: as in `steer_objectives`. Each solution counts as a step.

    >>> import moakit as mk
    >>> reference_point(mk.DTLZ2(n_obj=2, n_var=4), [0.4, 0.6], seed=1)[0]
    Solution(f1=0.6, f2=0.8)
    """
    check_problem(problem)
    search = Search(problem, solver, seed, scale, limits, warm=False)
    return projections(search, minimised(problem, reference, "reference"))


def projections(search: Search, reference: Array) -> list[Solution]:
    """The method itself, with every objective minimised."""
    scale = search.scale
    with progress(len(scale) + 1, "Projecting") as bar:
        nearest = search.solve(search.subproblem(Tchebycheff(reference)), None)
        search.next_step()
        search.look_around(nearest)
        found = [nearest]
        distance = np.linalg.norm((nearest.minimised - reference) / scale)
        for concession in distance * np.diag(scale):
            bar.advance()
            goal = search.subproblem(Tchebycheff(reference + concession))
            found.append(search.minimize(goal, nearest))
            search.next_step()
    return [search.reviewed(solution) or solution for solution in found]
