"""How many evaluations a solve, a step and a survey may take. None stands for no limit.

A problem's own `evaluations` covers one solve or step together with the survey. Naming a GA
allows its `evaluations` for each of the two.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from moakit.core.problem import BaseProblem
from moakit.core.subproblem import Solver
from moakit.core.survey import Survey


@dataclass(frozen=True)
class Small:
    """What counts as a small budget, wherever that matters."""

    fewest: int = 20  # evaluations in all: with fewer, some part of a step would get nothing

    # In evaluations for each variable:
    for_slopes: int = 10  # with fewer, a descent does not settle well enough to give a price
    short: int = 50  # with fewer, what was not found may well be there
    for_valleys: int = 100  # with no more, a search for other valleys is not worth starting
    scarce: int = 500  # with no more, the function is slow, and thought is cheap beside it

    # In evaluations for each variable and objective, for a survey:
    gentle_survey: int = 20  # enough for a smooth function with one valley
    lean_survey: int = 100  # with fewer, all go to the extremes and the corners
    ample_survey: int = 1500  # enough for any function


@dataclass(frozen=True)
class OfTotal:
    """How a total is shared out. It lasts for the scale, a solve, three steps and a curve."""

    survey: float = 1 / 5
    step: float = 1 / 5  # of which a step of Method I usually takes half
    curve: float = 1 / 4
    front: float = 2 / 5  # in place of the solve and the curve


SMALL = Small()
OF_TOTAL = OfTotal()


def is_short(evaluations: float | None, problem: BaseProblem) -> bool:
    """Whether so many evaluations are too few to trust that what was not found is not there."""
    return evaluations is not None and evaluations < SMALL.short * problem.space.n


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


def fitted(solver: Solver, evaluations: int | None) -> Solver:
    """The solver, cut down if it can be."""
    if evaluations is None or not isinstance(solver, Budgeted):
        return solver
    return solver.within(evaluations)


def of_solver(solver: Solver | None) -> int | None:
    return solver.evaluations if isinstance(solver, Budgeted) else None


def for_survey(problem: BaseProblem, asked: int | None) -> int | None:
    """A quarter of the problem's own budget, or else what the named solver `asked` for."""
    if problem.evaluations is not None:
        return problem.evaluations // 4
    return _least(asked, _of_total(problem, OF_TOTAL.survey))


def for_step(problem: BaseProblem, asked: int | None) -> int | None:
    """The survey's quarter is set aside even once it is spent, so that all calls get the same."""
    own = _of_total(problem, OF_TOTAL.step)
    if problem.evaluations is not None:
        own = problem.evaluations - problem.evaluations // 4 - 1  # one is for evaluating the start
    most = _least(asked, own)
    return None if most is None else max(1, most - problem.tolerance_probes)


def for_curve(problem: BaseProblem, points: int, each_step: int | None) -> int | None:
    """Each point counts as a step, unless that would take too much of a total."""
    most = None if each_step is None else points * each_step
    return _least(most, _of_total(problem, OF_TOTAL.curve))


def for_front(problem: BaseProblem, asked: int | None, survey: Survey | None) -> int | None:
    """All of the problem's own budget that the survey has left, whether or not it is new."""
    own = _of_total(problem, OF_TOTAL.front)
    if problem.evaluations is not None:
        surveyed = problem.evaluations // 4 if survey is None else survey.evaluations
        own = problem.evaluations - surveyed
    most = _least(asked, own)
    return None if most is None else max(1, most - problem.tolerance_probes)


def _of_total(problem: BaseProblem, share: float) -> int | None:
    """That share of the problem's total, unless it has a budget for each step instead."""
    if problem.most_runs is None or problem.evaluations is not None:
        return None
    return max(SMALL.fewest, int(share * problem.most_runs))


def _least(*budgets: int | None) -> int | None:
    return min((budget for budget in budgets if budget is not None), default=None)


class Account:
    """What the present step of a search may spend, and what it has `spent`.

    Attributes:
        budget: the user's limit for each step.
        effort: the multiple of the solver's own effort that a search now takes.
    """

    def __init__(self, problem: BaseProblem, budget: int | None) -> None:
        self.budget = budget
        self.spent = 0
        self.effort = 1.0
        self._problem = problem
        self._ceiling = budget or math.inf  # of the present part of the step
        self._pace = math.inf  # a lower limit of moakit's own, for each step
        self._paced_ceiling = math.inf

    @property
    def left(self) -> float:
        """The evaluations that the present step, or the present part of it, may still take."""
        return min(self._ceiling, self._paced_ceiling) - self.spent

    @property
    def is_short(self) -> bool:
        return is_short(self.budget, self._problem)

    @property
    def is_scarce(self) -> bool:
        """Whether the user's budget says that the function is slow."""
        return self.budget is not None and self.budget <= SMALL.scarce * self._problem.space.n

    def allow(self, budget: int | None) -> None:
        """Go on with another budget, against which all that was spent counts too."""
        self.budget = budget
        self._ceiling = budget or math.inf

    def next_step(self) -> None:
        self.spent = 0
        self._paced_ceiling = self._pace

    def set_pace(self, evaluations: float) -> None:
        """Keep each step to so many evaluations, even if the user allows more."""
        self._pace = evaluations
        self._paced_ceiling = evaluations - 1  # one may have gone into the start

    @contextmanager
    def unhurried(self) -> Iterator[None]:
        """Lift the pace for a block. The step then has its full pace left once more."""
        self._paced_ceiling = math.inf
        try:
            yield
        finally:
            self._paced_ceiling = self.spent + self._pace

    @contextmanager
    def part(self, share: float = 1.0, most: float = math.inf) -> Iterator[None]:
        """Allow a block only that share of what is left, and at `most` so many evaluations."""
        before = self._ceiling
        self._ceiling = self.spent + min(share * self.left, most)
        try:
            yield
        finally:
            self._ceiling = before

    @contextmanager
    def working(self, effort: float) -> Iterator[None]:
        """Give each search in a block that multiple of the solver's effort."""
        before = self.effort
        self.effort = effort
        try:
            yield
        finally:
            self.effort = before
