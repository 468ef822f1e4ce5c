"""How many evaluations a solve, a step and a survey may take. None stands for no limit.

A problem's own `evaluations` covers one solve or step together with the survey. Naming a GA
allows its `evaluations` for each of the two.
"""

from typing import Protocol, runtime_checkable

from moakit.core.problem import BaseProblem
from moakit.core.subproblem import Solver

FEWEST = 20  # with fewer, some part of a step would get nothing


@runtime_checkable
class Budgeted(Solver, Protocol):
    """A solver that counts evaluations, and can make do with fewer."""

    @property
    def evaluations(self) -> int: ...

    def within(self, evaluations: int) -> Solver: ...


@runtime_checkable
class Adjustable(Solver, Protocol):
    """A solver that can search for a multiple of its own effort."""

    def times(self, effort: float) -> Solver: ...


def adjusted(solver: Solver, effort: float) -> Solver:
    """The solver with that multiple of its effort, if it can change."""
    return solver.times(effort) if effort != 1 and isinstance(solver, Adjustable) else solver


def of_solver(solver: Solver | None) -> int | None:
    return solver.evaluations if isinstance(solver, Budgeted) else None


def for_survey(problem: BaseProblem, asked: int | None) -> int | None:
    return asked if problem.evaluations is None else problem.evaluations // 4


def for_step(problem: BaseProblem, asked: int | None) -> int | None:
    """The survey's quarter is set aside even once it is spent, so that all calls get the same."""
    most = asked
    if problem.evaluations is not None:
        left = problem.evaluations - problem.evaluations // 4 - 1  # one is for evaluating the start
        most = min(left, asked or left)
    return None if most is None else max(1, most - problem._probes)


def fitted(solver: Solver, evaluations: int | None) -> Solver:
    """The solver, cut down if it can be."""
    if evaluations is None or not isinstance(solver, Budgeted):
        return solver
    return solver.within(evaluations)
