"""One form for all that can be plotted in objective space."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from moakit.core.objective import Reading, readings
from moakit.core.problem import BaseProblem, Solution
from moakit.core.survey import Survey
from moakit.solvers.kinds import equality_of
from moakit.steering.walk import Walk
from moakit.support.checks import Array
from moakit.support.errors import InputError

Plottable: TypeAlias = Walk | Solution | Iterable[Solution] | Mapping[str, Solution]


@dataclass(frozen=True)
class Points:
    """Objective values, one row for each label."""

    problem: BaseProblem
    F: Array
    labels: list[str]

    @property
    def readings(self) -> list[Reading]:
        return readings(self.problem.objectives, self.F)


def as_points(data: Plottable) -> Points:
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
            "Plot a walk, a solution, a list of solutions, or a dict of them by name. "
            "Of an exploration, plot to_walk()."
        )
    problem = solutions[0].problem
    if any(solution.problem.objectives != problem.objectives for solution in solutions):
        raise InputError("These solutions have different objectives, so they share no axes.")
    F = np.array([solution.f for solution in solutions])
    if not np.isfinite(F).all():
        raise InputError("A solution with a NaN or infinite objective value cannot be plotted.")
    return Points(problem, F, labels or [f"solution {i + 1}" for i in range(len(F))])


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
