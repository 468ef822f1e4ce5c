"""A walk: the solutions that steering visited, and why it stopped."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.problem import BaseProblem, Solution, with_labels
from moakit.solvers.kinds import equality_of
from moakit.steering.summary import Summary, summarize
from moakit.steering.tables import frame_of
from moakit.support.checks import Array, frozen
from moakit.support.pickling import StaysFrozen
from moakit.support.text import table_html, table_text


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Walk(StaysFrozen):
    """What a steering method returns. Row i of each array belongs to `solutions[i]`.

    Attributes:
        solutions: the start, then the result of each step.
        references: Method I's reference points. Row 0 is the origin, or the start's values.
        weights: Method II's weights. Row 0 is α₀.
        stop_reason: why the walk ended, in plain words.
        completed: whether it ended only because it had taken the steps that were asked for.
        notes: what else happened, such as a step that beat the start outright.
        wish: the move that was asked for, in the objectives' own sense and units.
        scale: the scale that the walk used.
        scatter: how far another run of the solver might have ended, in each objective's units.
            It is zero on a table or a smooth function, and None if it could not be measured.
    """

    solutions: tuple[Solution, ...]
    references: Array | None = None
    weights: Array | None = None
    stop_reason: str
    completed: bool
    notes: tuple[str, ...]
    wish: Array
    scale: Array
    scatter: Array | None = None

    def __post_init__(self) -> None:
        for name in ("references", "weights", "wish", "scale", "scatter"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, frozen(getattr(self, name)))

    @property
    def problem(self) -> BaseProblem:
        return self.solutions[0].problem

    @property
    def F(self) -> Array:
        """The objective values, one row a solution."""
        return np.array([solution.f for solution in self.solutions])

    def to_frame(self) -> pd.DataFrame:
        """The objective values, a row a step and a column an objective; then any labels."""
        return frame_of(self.problem, self.solutions, "step")

    def summary(self) -> Summary:
        """What was gained from start to end, what was paid, and how well it met the wish."""
        start, end = self.solutions[0], self.solutions[-1]
        return summarize(start, end, self.problem.flip(self.wish), self.scale, self.scatter)

    def _labelled(self) -> pd.DataFrame:
        return as_shown(self.solutions, self.scale).rename_axis(columns="step")

    def __repr__(self) -> str:
        return "\n".join([table_text(self._labelled()), self.stop_reason, *self.notes])

    def _repr_html_(self) -> str:
        return table_html(self._labelled(), self.stop_reason, *self.notes)


def as_shown(solutions: tuple[Solution, ...], scale: Array) -> pd.DataFrame:
    """A table of solutions for reading: with units, and with 0 for a solver's 9e-10."""
    problem, F = solutions[0].problem, np.array([solution.f for solution in solutions])
    F = equality_of(problem, scale).cleaned(F)
    return with_labels(pd.DataFrame(F, columns=[o.label for o in problem.objectives]), solutions)
