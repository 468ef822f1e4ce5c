"""The one entry point for finding a single solution."""

from numpy.typing import ArrayLike

from moakit.core.problem import Problem, as_solution, check_problem
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Solver, Subproblem, limit_vector
from moakit.core.undefined import warning_once
from moakit.support.checks import Seed, Vector, generator


@warning_once()
def solve(
    problem: Problem,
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
    check_problem(problem)
    solver = problem.choose_solver(solver, warm=start is not None)
    rng = generator(seed)
    subproblem, start = pose(problem, scalarizer, start, limits)
    return subproblem.solve(solver, start, rng)


def pose(
    problem: Problem,
    scalarizer: Scalarizer | None,
    start: Solution | ArrayLike | None,
    limits: Vector | None,
) -> tuple[Subproblem, Solution | None]:
    """Check a user's arguments, and make of them what a solver takes."""
    start = None if start is None else as_solution(problem, start)
    limit_vector(problem, limits)  # a mistake here should not wait for the ideal's estimate
    if scalarizer is None:
        scalarizer = Tchebycheff(problem.ideal) if len(problem.names) > 1 else WeightedSum([1])
    return Subproblem(problem, scalarizer, limits), start
