"""A front: solutions of which none is at least as good as another in every objective."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np
import pandas as pd

from moakit.core.arguments import limit_vector
from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.solvers.kinds import equality_of
from moakit.steering.tables import cells_of, frame_of, values_of
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError
from moakit.support.report import Report, Row, Speaks
from moakit.support.text import joined

MOST_ROWS = 12  # a longer table cannot be taken in at a glance


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Front(Speaks, Sequence[Solution]):
    """What `front` returns: a sequence of solutions, from the best in the first objective on.

    Attributes:
        complete: whether it is proven that the front has no other point within the limits.
        notes: what was unusual, such as an interrupt.
        scale: how far each objective ranges, as the search knew it.
    """

    problem: BaseProblem
    solutions: tuple[Solution, ...]
    complete: bool
    notes: tuple[str, ...]
    scale: Array
    _is_limited: bool = False

    def __len__(self) -> int:
        return len(self.solutions)

    @overload
    def __getitem__(self, index: int) -> Solution: ...

    @overload
    def __getitem__(self, index: slice) -> Front: ...

    def __getitem__(self, index: int | slice) -> Solution | Front:
        if isinstance(index, str):
            raise InputError(
                f"A front is a sequence, so give a number, as in options[0][{index!r}]. "
                f"For all the values, write options.to_frame()[{index!r}]."
            )
        if not isinstance(index, slice):
            if not -len(self) <= index < len(self):
                raise IndexError(f"There is no option {index}: this front has {len(self)}.")
            return self.solutions[index]
        part = self.solutions[index]
        return replace(self, solutions=part, complete=self.complete and len(part) == len(self))

    @property
    def F(self) -> Array:
        """The objective values, one row a solution."""
        return values_of(self.problem, self.solutions)

    def to_frame(self) -> pd.DataFrame:
        """The objective values, a row a solution and a column an objective; then any labels."""
        return frame_of(self.problem, self.solutions, "option")

    def within(self, limits: Vector) -> Front:
        """Those that keep these limits, such as `{"vehicles": 12}`. Nothing is searched."""
        bounds = limit_vector(self.problem, limits)
        kept = tuple(s for s in self if (s.minimised <= bounds + rounding(bounds)).all())
        return replace(self, solutions=kept, _is_limited=True)

    def _report(self) -> Report:
        if len(self) == 0:
            return Report(self._line(), notes=self.notes)
        remarks = self._remarks()
        is_short = len(self) <= MOST_ROWS
        shown = range(len(self)) if is_short else sorted(remarks)
        header, cells = cells_of(self.solutions, self.scale)
        rows = [Row(str(i), cells[i], remarks.get(i, "")) for i in shown]
        rest = [] if is_short else [f"These stand out. to_frame() lists all {len(self):,}."]
        return Report(self._line(), ["option", *header], rows, [*rest, *self.notes])

    def _line(self) -> str:
        count = len(self)
        where = " within the limits" if self._is_limited else ""
        if count == 0 and self.complete:
            return f"The front has no option{where}."
        if count == 0:
            return f"No option here lies{where or ' in that slice'}. front(…, limits=) looks there."
        if count == 1:
            whole = "is the whole front" if self.complete else "was found"
            return f"One option {whole}{where}."
        if self.complete:
            return f"These {count:,} options are the whole front{where}."
        return f"These {count:,} options are a sample of the front{where}."

    def _remarks(self) -> dict[int, str]:
        """By position: which solution is the best in each objective, and the most balanced."""
        shares = _shares(self)
        best_in: dict[int, list[str]] = {}
        for name, column in zip(self.problem.names, shares.T, strict=True):
            if column.any():
                best_in.setdefault(int(np.lexsort((shares.sum(axis=1), column))[0]), []).append(
                    name
                )
        remarks = {i: f"best in {joined(names)}" for i, names in best_in.items()}
        if len(self) > 2:
            i = most_balanced(self)
            remarks[i] = f"most balanced, and {remarks[i]}" if i in remarks else "most balanced"
        return remarks


def most_balanced(options: Front) -> int:
    """The position of the option whose worst objective is least far behind the best."""
    if len(options) == 0:
        raise InputError("This front is empty, so it has no option to start from.")
    shares = _shares(options)
    return int(np.lexsort((shares.sum(axis=1), shares.max(axis=1)))[0])


def _shares(options: Front) -> Array:
    """Each value as a share of the way from the best of these options to the worst."""
    F = np.array([solution.minimised for solution in options])
    behind = equality_of(options.problem, options.scale).change(F.min(axis=0), F)
    return np.asarray(behind / np.where(behind.any(axis=0), behind.max(axis=0), 1))
