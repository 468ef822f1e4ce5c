"""What one search has to work with: the problem, a budget, chance, and a memory."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Subproblem
from moakit.core.survey import Survey
from moakit.solvers.search.archive import Archive
from moakit.solvers.search.budget import Account
from moakit.support.checks import Array
from moakit.support.doubts import spent_so_far
from moakit.support.tally import counting


class Workspace:
    """It counts each evaluation against the `account`, and puts the result into the `archive`.

    Args:
        budget: the most evaluations for each step.
        survey_budget: the same for the survey, if the search has to start one.
        informed: whether searches may start from what others found. An experiment with a named
            solver is about that solver, so there they may not.
    """

    def __init__(
        self,
        problem: BaseProblem,
        rng: np.random.Generator,
        budget: int | None,
        survey_budget: int | None = None,
        *,
        informed: bool = True,
    ) -> None:
        self.problem = problem
        self.rng = rng
        self.account = Account(problem, budget)
        self.archive = Archive(problem)
        self.informed = informed
        self.remembers = informed  # an archive that nothing will read is not worth filling
        self.survey: Survey | None = None  # once it has been consulted
        self._survey_budget = survey_budget
        if informed and (known := problem.earlier_trials()) is not None:
            self.archive.add(*known)

    def consult(self) -> Survey:
        """The problem's survey. Only a call that needs it starts one."""
        if self.survey is None:
            self.survey = self.problem.survey(self._survey_budget)
            if self.informed:
                self.archive.include(self.survey.X, self.survey.F)
        return self.survey

    def last_resort(self, goal: Subproblem, found: Solution) -> Solution:
        """Once the total is spent, the best of all runs that are remembered, from any call.

        Until then they stay out of the archive, so that a restarted script takes the same path.
        """
        if not spent_so_far() or not self.recall():
            return found
        return self.archive.best(goal, found) or found

    def recall(self) -> bool:
        """Put the runs that the problem remembers into the archive. False if there are none."""
        if (trials := self.problem.earlier_trials(remembered=True)) is not None:
            self.archive.add(*trials)
        return trials is not None

    def keep(self, solution: Solution) -> None:
        """Put one solution into the archive."""
        if solution.feasible and self.remembers:
            self.archive.add(solution.x[None, :], solution.f[None, :], {})

    @contextmanager
    def recording(self, *, keep: bool = True) -> Iterator[None]:
        """Count what a block evaluates, and with `keep`, put it into the archive."""

        def record(problem: object, X: Array, F: Array, G: dict[str, Array]) -> None:
            if problem is self.problem:  # a user's function may call another problem
                self.account.spent += len(X)
                if keep and self.remembers:
                    self.archive.add(X, F, G)

        with counting(record):
            yield
