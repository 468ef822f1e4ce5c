"""The step loop that both methods share."""

from collections.abc import Generator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core import checks
from moakit.core.checks import Array, Seed, Vector
from moakit.core.errors import InfeasibleError, InputError
from moakit.core.problem import Problem, as_solution, check_problem
from moakit.core.progress import progress
from moakit.core.scalarizers import Scalarizer, WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Ball, Solver, Subproblem, check_solver, limit_vector
from moakit.solvers.ga import GA


class Step(NamedTuple):
    solution: Solution
    aim: Array  # the reference point or the weights that gave it
    note: str = ""


Steps: TypeAlias = Generator[Step, None, str | None]
"""A method: it yields steps, and if it ends early, returns the reason."""


class Setting:
    """What stays the same through a walk. Making one checks the user's arguments."""

    def __init__(
        self,
        problem: Problem,
        start: Solution | ArrayLike,
        scale: Vector | None,
        limits: Vector | None,
        solver: Solver | None,
        seed: Seed,
    ) -> None:
        check_problem(problem)
        check_solver(solver)
        if len(problem.names) < 2:
            raise InputError("Steering trades between objectives, but this problem has only one.")
        self.problem = problem
        self.start = as_solution(problem, start)
        if not np.isfinite(self.start.f).all():
            raise InputError(f"The start needs finite objective values, but is {self.start}.")
        self.limits = problem.flip(limit_vector(problem, limits))
        self.solver = solver or problem.default_solver()
        self.rng = checks.generator(seed)
        self._scale = None if scale is None else checks.scale_vector(scale, problem.names)

    @property
    def scale(self) -> Array:
        """Asked for only after all checks, since the first estimate of it is a search."""
        return self.problem.scale if self._scale is None else self._scale

    @property
    def polish_budget(self) -> int:
        """The evaluations that the solver gives its polish. Without one, results are not exact."""
        return self.solver.polish_budget if isinstance(self.solver, GA) else 0

    def subproblem(self, scalarizer: Scalarizer, ball: Ball | None = None) -> Subproblem:
        return Subproblem(self.problem, scalarizer, self.limits, ball)

    def solve(self, subproblem: Subproblem, start: Solution) -> Solution:
        return subproblem.solve(self.solver, start, self.rng)

    def allows(self, solution: Solution) -> bool:
        """Whether `solution` is feasible and within the limits."""
        any_score = WeightedSum(np.ones(len(self.problem.names)), scale=1)
        return self.subproblem(any_score).admits(solution)

    def move(self, before: Solution, after: Solution) -> Array:
        """The change in each objective as a share of its scale; negative is better."""
        return np.asarray(self.problem.flip(after.f - before.f) / self.scale)


def take_steps(method: Steps, count: int) -> tuple[list[Step], str | None]:
    """Run a method. Return its steps, and the reason if it stopped early."""
    steps: list[Step] = []
    try:
        with progress(count, "Steering") as bar:
            while True:
                steps.append(next(method))
                bar.advance()
    except StopIteration as end:
        return steps, end.value
    except InfeasibleError as error:
        return steps, str(error)
    except KeyboardInterrupt:
        return steps, "Interrupted. The steps finished so far are kept."
