"""How many evaluations a solve, a step and a survey may take. None stands for no limit.

A problem's own `evaluations` covers one solve or step together with the survey. Naming a GA
allows its `evaluations` for each of the two.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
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


class Account:
    """What the present step of a search may spend, and what it has `spent`.

    Attributes:
        budget: the user's limit for each step.
        quick: a lower limit of moakit's own, for a default step on a smooth function.
        effort: the multiple of the solver's own effort that a search now takes.
    """

    def __init__(self, budget: int | None, variables: int) -> None:
        self._variables, self.quick, self.effort = variables, math.inf, 1.0
        self.allow(budget)

    def allow(self, evaluations: int | None) -> None:
        """Set the budget of each step."""
        self.budget, self.spent, self._ceiling = evaluations, 0, evaluations or math.inf

    @property
    def left(self) -> float:
        """The evaluations that the present step, or the present part of it, may still take."""
        return min(self._ceiling, self.quick) - self.spent

    @property
    def is_short(self) -> bool:
        """Whether the user's budget is too small to trust that what was not found is not there."""
        return self.budget is not None and self.budget < 50 * self._variables

    @property
    def is_scarce(self) -> bool:
        """Whether the user's budget says that the function is slow."""
        return self.budget is not None and self.budget <= 500 * self._variables

    @contextmanager
    def part(self, share: float = 1.0, most: float = math.inf) -> Iterator[None]:
        """Allow a block only that share of what is left, and at `most` so many evaluations."""
        ceiling, self._ceiling = self._ceiling, self.spent + min(share * self.left, most)
        try:
            yield
        finally:
            self._ceiling = ceiling

    @contextmanager
    def working(self, effort: float) -> Iterator[None]:
        """Give each search in a block that multiple of the solver's effort."""
        before, self.effort = self.effort, effort
        try:
            yield
        finally:
            self.effort = before
