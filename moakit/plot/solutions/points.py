"""One form for all that can be plotted in objective space."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, cast

import numpy as np
import pandas as pd

from moakit.core.arguments import limit_vector
from moakit.core.equality import rounding
from moakit.core.objective import Reading, marked_objectives, readings
from moakit.core.problem import BaseProblem, Solution
from moakit.core.survey import Survey
from moakit.fronts.front import Front
from moakit.problems.table import Table, from_table
from moakit.solvers.kinds import equality_of
from moakit.steering.walk import Walk
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError

MOST_NAMED = 20  # points, whose names still fit into a figure

Plottable: TypeAlias = (
    Walk | Solution | Iterable[Solution] | Mapping[str, Solution] | Table | pd.DataFrame
)
"""A `Front` is an iterable of solutions."""


@dataclass(frozen=True)
class Points:
    """Objective values, one row for each label.

    `has_senses` is false for a plain frame, which does not say whether more or less is better.
    """

    problem: BaseProblem
    F: Array
    labels: Sequence[str]
    noun: str = "solution"
    has_senses: bool = True

    @property
    def readings(self) -> list[Reading]:
        return readings(self.problem.objectives, self.F)

    @property
    def ends(self) -> tuple[str, str]:
        """What to call the worse and the better end of an axis."""
        return ("worst", "best") if self.has_senses else ("highest", "lowest")

    def bounds(self, limits: Vector | None) -> Array:
        """A user's limit on each objective, in its own sense. It is infinite if there is none."""
        return self.problem.flip(limit_vector(self.problem, limits))

    def inside(self, limits: Vector | None) -> Array:
        """For each row, whether it keeps a user's limits."""
        bounds = limit_vector(self.problem, limits)
        return np.asarray((self.problem.flip(self.F) <= bounds + rounding(bounds)).all(axis=1))


def as_points(data: Plottable) -> Points:
    if isinstance(data, pd.DataFrame):
        return _of_frame(data)
    if isinstance(data, Table):
        return _of_table(data)
    if isinstance(data, Front):
        if len(data) == 0:
            raise InputError("This front is empty, so there is nothing to plot.")
        return Points(data.problem, data.F, [f"option {i}" for i in range(len(data))], "option")
    return _of_solutions(data)


def _of_table(table: Table) -> Points:
    """The rows that have values. A few go by their first label, and many by their number."""
    rows = np.flatnonzero(np.isfinite(table.F).all(axis=1))
    labels = [f"row {row}" for row in rows.tolist()]
    if len(rows) <= MOST_NAMED and table.others.shape[1]:
        labels = [str(table.others.iloc[row, 0])[:40] for row in rows.tolist()]
    return Points(table, table.F[rows], labels, "row")


def _of_frame(frame: pd.DataFrame) -> Points:
    """A frame from `to_frame()` knows its objectives. Of any other, all numbers count."""
    marked = marked_objectives(frame)
    numeric = [str(name) for name in frame.select_dtypes("number").columns]
    if frame.empty or not numeric:
        raise InputError("This table has no numbers, so there is nothing to plot.")
    points = _of_table(from_table(frame, marked or numeric))
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        F = cast(Table, points.problem).F
        names = frame.index[np.flatnonzero(np.isfinite(F).all(axis=1))]
        labels = [f"{frame.index.name or ''} {name}".strip() for name in names]
        points = replace(points, labels=labels)
    return replace(points, has_senses=bool(marked))


def _of_solutions(data: Walk | Solution | Iterable[Solution] | Mapping[str, Solution]) -> Points:
    labels: list[str] | None = None
    if isinstance(data, Walk):
        solutions = list(data.solutions)
        labels = ["start", *(f"step {i}" for i in range(1, len(solutions)))]
    elif isinstance(data, Mapping):
        solutions, labels = list(data.values()), [str(label) for label in data]
    else:
        solutions = list(data) if isinstance(data, Iterable) else [data]
    if not solutions or not all(isinstance(solution, Solution) for solution in solutions):
        raise InputError(
            "Plot a walk, a front, a table, a solution, a list of solutions, or a dict of them by "
            "name. Of an exploration, plot to_walk(). Of an array, plot from_table(F, names)."
        )
    problem = solutions[0].problem
    if any(solution.problem.objectives != problem.objectives for solution in solutions):
        raise InputError("These solutions have different objectives, so they share no axes.")
    F = np.array([solution.f for solution in solutions])
    if not np.isfinite(F).all():
        raise InputError("A solution with a NaN or infinite objective value cannot be plotted.")
    labels = labels or [f"solution {i + 1}" for i in range(len(F))]
    return Points(problem, F, labels, "step" if isinstance(data, Walk) else "solution")


@dataclass(frozen=True)
class Span:
    """The best and the worst value of each objective that a figure has room for."""

    best: Array
    worst: Array

    @classmethod
    def over(cls, problem: BaseProblem, F: Array, front: Survey | None = None) -> "Span":
        """The range of F and the `front`. One point has none, so it gets the problem's own."""
        F = problem.flip(F)
        if front is not None:
            F = np.vstack([F, front.ideal, front.nadir])
        elif len(F) == 1:
            ideal = problem.flip(problem.ideal)
            F = np.vstack([F, ideal, ideal + problem.scale])
        # Rounding errors are no range, and must not be blown up to fill the figure.
        # A figure starts no survey, so the size of the values must stand for their scale.
        size = np.abs(F).max(axis=0)
        equality = equality_of(problem, np.maximum(size, 1e-6 * size.max()) / 10)
        F = equality.cleaned(F)
        best, worst = F.min(axis=0), F.max(axis=0)
        worst = np.where(equality.change(best, worst) > 0, worst, best)
        return cls(problem.flip(best) + 0.0, problem.flip(worst) + 0.0)

    def merit(self, F: Array) -> Array:
        """0 at the worst value and 1 at the best. An objective that never changes gets 0.5."""
        width = self.best - self.worst
        return np.where(width == 0, 0.5, (F - self.worst) / np.where(width == 0, 1, width))
