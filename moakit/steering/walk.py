"""A walk: the solutions that steering visited, and why it stopped."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.problem import BaseProblem, Solution
from moakit.steering.move import Move
from moakit.steering.remarks import merged
from moakit.steering.summary import Summary, summarize
from moakit.steering.tables import cells_of, frame_of
from moakit.support.checks import Array, frozen
from moakit.support.pickling import StaysFrozen
from moakit.support.report import Report, Row, Speaks
from moakit.support.text import counted


@dataclass(frozen=True)
class Tuning:
    """How much of a walk is shown."""

    steps: int = 12  # a longer table cannot be taken in at a glance


TUNING = Tuning()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Walk(Speaks, StaysFrozen):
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
        return summarize(start, end, self._minimised_wish(), self.scale, self.scatter)

    def _minimised_wish(self) -> Array:
        return self.problem.flip(self.wish)

    def _report(self) -> Report:
        steps = len(self.solutions) - 1
        every = max(1, math.ceil(steps / TUNING.steps))
        shown = [*range(0, steps, every), steps]
        header, cells = cells_of([self.solutions[i] for i in shown], self.scale)
        rows = [
            Row(str(i), row, "" if i else "the start") for i, row in zip(shown, cells, strict=True)
        ]

        notes = [] if self.completed else [self.stop_reason]
        notes += merged(self.notes)
        if every > 1:
            notes.append(f"Not every step is shown. to_frame() lists all {steps:,}.")
        return Report(self._line(steps), ["step", *header], rows, notes)

    def _line(self, steps: int) -> str:
        if steps == 0:
            return "The walk took no step."
        start, end = self.solutions[0], self.solutions[-1]
        move = Move.between(start, end, self._minimised_wish(), self.scale)
        return move.line(f"In {counted(steps, 'step')}")
