"""The one entry point for finding a single solution."""

from numpy.typing import ArrayLike

from moakit.core.arguments import as_solution, check_problem
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.search.search import Search
from moakit.support.calls import one_call
from moakit.support.checks import Seed, Vector
from moakit.support.errors import InputError


@one_call()
def solve(
    problem: BaseProblem,
    scalarizer: Scalarizer | None = None,
    *,
    start: Solution | ArrayLike | None = None,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Solution:
    """Minimise a scalarizer, and return the best feasible solution found.

    Args:
        scalarizer: by default a balanced compromise, Tchebycheff from the ideal point.
        start: a solution to search from. The result is never worse.
        limits: the worst value that an objective may take, such as `{"vehicles": 12}`.
        solver: by default the problem's own choice.
        seed: the same seed gives the same result.

    Raises:
        InfeasibleError: nothing feasible was found. The message names the constraint.

    >>> import moakit as mk
    >>> mk.solve(mk.DTLZ2(n_obj=2, n_var=4), seed=1)
    Solution(f1=0.7071, f2=0.7071)
    """
    search, subproblem, start = pose(problem, scalarizer, start, limits, solver, seed)
    return search.solve(subproblem, start)


def pose(
    problem: BaseProblem,
    scalarizer: Scalarizer | None,
    start: Solution | ArrayLike | None,
    limits: Vector | None,
    solver: Solver | None,
    seed: Seed,
) -> tuple[Search, Subproblem, Solution | None]:
    """Check a user's arguments, and make of them what a solver takes."""
    check_problem(problem)
    warm = start is not None
    search = Search(problem, solver, seed, None, limits, warm=warm, informed=solver is None)
    start = None if start is None else as_solution(problem, start)
    return search, search.subproblem(_score(search, scalarizer)), start


def _score(search: Search, scalarizer: Scalarizer | None) -> Scalarizer:
    """The user's scalarizer or the default, for objectives that are all minimised."""
    problem = search.problem
    if isinstance(scalarizer, Scalarizer):
        return scalarizer.scaled(problem.names, lambda: search.scale).for_problem(problem)
    if scalarizer is not None:
        raise InputError(f"scalarizer must be a Tchebycheff or a WeightedSum, not {scalarizer!r}.")
    if len(problem.names) == 1:
        return WeightedSum([1])
    return Tchebycheff(search.work.consult().ideal)
