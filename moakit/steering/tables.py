"""Solutions as tables: one of numbers for programs, and one of rounded words for people."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.equality import Equality
from moakit.core.objective import mark_objectives, readings
from moakit.core.problem import BaseProblem, Solution, with_labels
from moakit.solvers.kinds import equality_of
from moakit.support.checks import Array
from moakit.support.text import caption


@dataclass(frozen=True)
class Tuning:
    """How much a table for people shows."""

    labels: int = 3  # more would push the objectives off the page


TUNING = Tuning()


def values_of(problem: BaseProblem, solutions: Sequence[Solution]) -> Array:
    """The objective values, one row a solution, even if there is none."""
    return np.array([solution.f for solution in solutions]).reshape(-1, len(problem.names))


def frame_of(problem: BaseProblem, solutions: Sequence[Solution], noun: str) -> pd.DataFrame:
    """A row for each solution, which is called `noun`: its objective values, then any labels."""
    values = pd.DataFrame(values_of(problem, solutions), columns=list(problem.names))
    return mark_objectives(with_labels(values, solutions).rename_axis(noun), problem.objectives)


def cells_of(
    solutions: Sequence[Solution], scale: Array, names: Sequence[str] | None = None
) -> tuple[list[str], list[list[str]]]:
    """A header, and the cells of each solution: the objectives with these `names`, then labels."""
    problem = solutions[0].problem
    F = _without_noise(values_of(problem, solutions), equality_of(problem, scale))
    shown = readings(problem.objectives, F)
    header = list(problem.names if names is None else names)
    columns = [shown[j].column(F[:, j]) for j in map(problem.names.index, header)]

    labels = [solution.labels for solution in solutions]
    for name in list(labels[0])[: TUNING.labels]:
        header.append(name)
        columns.append([caption({"": row[name]}).removeprefix(": ") for row in labels])
    return header, [list(cells) for cells in zip(*columns, strict=True)]


def _without_noise(F: Array, equality: Equality) -> Array:
    """With 0 for a solver's 9e-10, and one value in a column whose values are all equal."""
    F = equality.cleaned(F)
    return np.where(equality.change(F[0], F).any(axis=0), F, F[0])
