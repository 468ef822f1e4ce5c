"""NAUTILUS (Miettinen, Eskelinen, Ruiz and Luque, 2010): start at the worst, and only gain."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from moakit.core.arguments import check_problem, minimised
from moakit.core.objective import readings
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.kinds import equality_of
from moakit.solvers.search.search import Search
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector, frozen
from moakit.support.errors import InputError
from moakit.support.progress import progress
from moakit.support.report import Report, Row, Speaks
from moakit.support.text import counted


class Stage(NamedTuple):
    """Where NAUTILUS stood after a step, in the objectives' own sense and units."""

    point: Array
    reachable: Array
    solution: Solution | None


class _Achievement(Tchebycheff):
    """Its ρ term leaves out the weights. With very uneven ranks it would outweigh the maximum."""

    def pieces(self) -> tuple[Array, Array]:
        A = np.diag(self._slopes()) + self.rho / np.asarray(self.scale)
        return A, -A @ np.asarray(self.reference)

    def score(self, F: Array) -> Array:
        A, b = self.pieces()
        return np.asarray((F @ A.T + b).max(axis=-1))


class Nautilus(Speaks):
    """Go from the nadir to the front in a set number of steps, without giving anything up.

    Args:
        ideal, nadir: by default the problem's. The first point is the nadir.
        solver, seed: as in `solve`. A step makes one search, and one more for each objective.

    Attributes:
        point: the values that you are now sure to get, or to beat.
        reachable: for each objective, the best value that you can still get.
        solution: the one on the front that the last step headed for. None before the first.
        stages: those three, at the start and after each step.

    >>> import moakit as mk
    >>> journey = Nautilus(mk.DTLZ2(n_obj=2, n_var=4), steps=2, seed=1)
    >>> journey.step([2, 1]).round(3), journey.solution
    (array([0.8, 0.9]), Solution(f1=0.6, f2=0.8))
    """

    def __init__(
        self,
        problem: BaseProblem,
        *,
        steps: int,
        ideal: Vector | None = None,
        nadir: Vector | None = None,
        solver: Solver | None = None,
        seed: Seed = None,
    ) -> None:
        check_problem(problem)
        self.problem = problem
        self.steps = checks.whole(steps, "steps")
        self._search = search = Search(problem, solver, seed, warm=False)
        best = search.work.consult().ideal if ideal is None else minimised(problem, ideal, "ideal")
        worst = search.work.consult().nadir if nadir is None else minimised(problem, nadir, "nadir")
        ranges = worst - best
        for j in np.flatnonzero(ranges < 0):
            raise InputError(f"For {problem.names[j]!r}, the ideal is worse than the nadir.")
        self._scale = ranges if ranges.all() else np.where(ranges > 0, ranges, search.scale)
        self._from_estimate = nadir is None and search.work.consult().estimated
        self.stages: list[Stage] = []
        self._arrive(worst, best, None)

    @property
    def point(self) -> Array:
        return self.stages[-1].point

    @property
    def reachable(self) -> Array:
        return self.stages[-1].reachable

    @property
    def solution(self) -> Solution | None:
        return self.stages[-1].solution

    @property
    def steps_left(self) -> int:
        return self.steps + 1 - len(self.stages)

    @one_call()
    def step(self, ranks: Vector) -> Array:
        """Take one step, and return the new point.

        Args:
            ranks: a positive number for each objective. One with twice the rank gains twice as
                much, as a share of its range. Those that a dict leaves out get 1.
        """
        problem, left = self.problem, self.steps_left
        ranks = checks.vector(ranks, problem.names, "ranks", blank=1)
        for name, rank in zip(problem.names, ranks.tolist(), strict=True):
            checks.positive(rank, f"The rank of {name!r}")
        if left == 0:
            raise InputError("The last step has been taken. See .solution, or go .back().")

        before = problem.flip(self.point)
        with progress(len(ranks) + 1, "Taking a step") as bar:
            aim = _Achievement(before, weights=ranks.max() / ranks, scale=self._scale)
            target = self._minimize(aim, before, self.solution)
            point = target.minimised + (before - target.minimised) * (left - 1) / left
            reachable = point.copy()
            for j, alone in enumerate(np.eye(len(ranks)) if left > 1 else []):
                bar.advance()
                only_j = WeightedSum(alone, scale=self._scale)
                reachable[j] = self._minimize(only_j, point, target).minimised[j]
        self._arrive(point, reachable, target)
        return self.point

    def back(self) -> Array:
        """Take back the last step, and return the point that it set out from."""
        if len(self.stages) == 1:
            raise InputError("This is the start, so there is nothing to go back to.")
        self.stages.pop()
        return self.point

    def _arrive(self, point: Array, reachable: Array, solution: Solution | None) -> None:
        """Add a stage, in the objectives' own sense."""
        point, reachable = self.problem.flip(np.array([point, reachable])) + 0.0  # never -0
        self.stages.append(Stage(frozen(point), frozen(reachable), solution))

    def _minimize(
        self, aim: Tchebycheff | WeightedSum, point: Array, start: Solution | None
    ) -> Solution:
        """The best solution that is nowhere worse than the point."""
        search = self._search
        search.next_step()
        goal = Subproblem(self.problem, aim, point)
        if start is not None:
            return search.minimize(goal, start)
        found = search.solve(goal, None)
        search.look_around(found)
        return found

    def to_frame(self) -> pd.DataFrame:
        """For each objective, the range that is still open."""
        labels = [objective.label for objective in self.problem.objectives]
        return pd.DataFrame({"point": self.point, "reachable": self.reachable}, index=labels).T

    def _report(self) -> Report:
        F = np.array([self.point, self.reachable])
        F = equality_of(self.problem, self._scale).cleaned(F)  # 0 for a solver's 3e-17
        shown = readings(self.problem.objectives, F)
        columns = [reading.column(values) for reading, values in zip(shown, F.T, strict=True)]
        point, reachable = zip(*columns, strict=True)
        rows = [Row("point", point, "you get this or better")]
        if self.steps_left:
            rows.append(Row("reachable", reachable, "the best still open, one at a time"))
        return Report(self._line(), ["", *self.problem.names], rows)

    def _line(self) -> str:
        to_go = f"{counted(self.steps_left, 'step')} to go"
        if self.steps_left == 0:
            return "The last step has been taken, and .solution has the result."
        if len(self.stages) > 1:
            return f"With {to_go}, each objective will end between these two values."
        nadir = "an estimate of the nadir" if self._from_estimate else "the nadir"
        return f"You start at {nadir}, with {to_go}."
