"""The step loop that both methods share."""

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.budget import Budgeted
from moakit.core.problem import Problem, as_solution, check_problem
from moakit.core.scalarizers import Scalarizer, WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Ball, Solver, Subproblem, limit_vector
from moakit.core.tally import Tally
from moakit.solvers.ga import GA
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.progress import progress

W = TypeVar("W")
INTERRUPTED = "Interrupted. The steps finished so far are kept."


class Step(NamedTuple):
    solution: Solution
    aim: Array  # the reference point or the weights that gave it
    note: str = ""


Steps: TypeAlias = Generator[Step, None, str | None]
"""A method: it yields steps, and if it ends early, returns the reason."""


def checked_start(problem: Problem, start: Solution | ArrayLike) -> Solution:
    check_problem(problem)
    if len(problem.names) < 2:
        raise InputError("Steering trades between objectives, but this problem has only one.")
    start = as_solution(problem, start)
    if not np.isfinite(start.f).all():
        raise InputError(f"The start needs finite objective values, but is {start}.")
    return start


class Allowance:
    """What is left of a budget, while several searches share it. None stands for no budget."""

    def __init__(self, budget: int | None, tally: Tally) -> None:
        self.budget, self.tally = budget, tally

    def share(self, part: float) -> int | None:
        """That part of what is left."""
        return None if self.budget is None else int(part * (self.budget - self.tally.evaluations))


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
        self.problem, self.start = problem, checked_start(problem, start)
        self.limits = problem.flip(limit_vector(problem, limits))
        self.solver = problem.choose_solver(solver)
        # The evaluations that one step may take, if the user has set a budget.
        self.budget: int | None = None
        if isinstance(self.solver, Budgeted) and (solver or problem.evaluations):
            self.budget = self.solver.evaluations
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

    def solve(
        self, subproblem: Subproblem, start: Solution, evaluations: int | None = None
    ) -> Solution:
        """One search from `start`, of at most `evaluations` if that is given."""
        solver = self.solver
        if evaluations is not None and isinstance(solver, Budgeted):
            if evaluations < 1 and subproblem.admits(start):
                return start
            solver = solver.within(max(evaluations, 1))
        return subproblem.solve(solver, start, self.rng)

    def allows(self, solution: Solution) -> bool:
        """Whether `solution` is feasible and within the limits."""
        any_score = WeightedSum(np.ones(len(self.problem.names)), scale=1)
        return self.subproblem(any_score).admits(solution)

    def move(self, before: Solution, after: Solution) -> Array:
        """The change in each objective as a share of its scale; negative is better."""
        return np.asarray(self.problem.flip(after.f - before.f) / self.scale)


def take_steps(method: Steps, count: int, as_walk: Callable[[list[Step], str | None], W]) -> W:
    """Run a method, and make a walk of its steps and of the reason if it stopped early."""
    steps: list[Step] = []
    try:
        with progress(count, "Steering") as bar:
            while True:
                steps.append(next(method))
                bar.advance()
    except StopIteration as end:
        return as_walk(steps, end.value)
    except InfeasibleError as error:
        return as_walk(steps, str(error))
    except KeyboardInterrupt:
        return as_walk(steps, INTERRUPTED)
    except Exception as error:  # it goes on up with its traceback, and carries the steps along
        vars(error)["walk"] = as_walk(steps, f"Stopped by {type(error).__name__}: {error}")
        if steps:
            error.add_note(
                f"The steps finished so far ({len(steps)}) are kept as this error's `walk`. "
                "In a notebook: import sys; walk = sys.last_value.walk"
            )
        raise
