"""A solution: a decision and what it achieves."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from moakit.core.objective import Reading
from moakit.support.checks import Array, frozen, position
from moakit.support.pickling import StaysFrozen
from moakit.support.text import caption, joined, number, table_html

if TYPE_CHECKING:
    from moakit.core.problem import BaseProblem


@dataclass(frozen=True, eq=False, repr=False)
class Solution(StaysFrozen):
    """A decision `x` and its objective values `f`, in the objectives' own sense and units.

    Get one from `solve` or `problem.solution(x)`. `solution["distance"]` is one value, and
    `violations` says by how much each broken constraint is exceeded.
    """

    problem: BaseProblem
    x: Array
    f: Array
    violations: dict[str, float]

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", frozen(self.x))
        object.__setattr__(self, "f", frozen(self.f))

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def labels(self) -> dict[str, Any]:
        """For a row of a table, its other columns. Otherwise empty."""
        return self.problem.labels(self.x)

    @property
    def variables(self) -> dict[Any, Any]:
        """The decision by name. With `Variables`, it is the dict that the function gets."""
        return self.problem.space.named(self.x)

    def __getitem__(self, name: str) -> float:
        return float(self.f[position(name, self.problem.names)])

    def to_dict(self) -> dict[str, float]:
        """The objective values by name."""
        return dict(zip(self.problem.names, self.f.tolist(), strict=True))

    def to_frame(self) -> pd.DataFrame:
        """The objective values as a table of one row, with any labels."""
        return with_labels(pd.DataFrame([self.to_dict()]), [self])

    def __repr__(self) -> str:
        pairs = zip(self.problem.objectives, self.f, strict=True)
        values = ", ".join(f"{o.name}={o.amount(value)}" for o, value in pairs)
        broken = "" if self.feasible else f"; infeasible: {breaches(self.violations)}"
        named = f"; {caption(self.labels)}" if self.labels else ""
        return f"Solution({values}{named}{broken})"

    def _repr_html_(self) -> str:
        labels = [objective.label for objective in self.problem.objectives]
        notes = [] if self.feasible else [f"Infeasible: it breaks {breaches(self.violations)}."]
        frame = with_labels(pd.DataFrame([self.f], columns=labels), [self])
        return table_html(frame.set_axis([""]), *notes)


def reading_of(name: str, *solutions: Solution) -> Reading:
    """How to show one objective, given its values in these solutions."""
    problem = solutions[0].problem
    size = max(abs(solution[name]) for solution in solutions)
    return Reading.of(problem.objectives[problem.names.index(name)], size)


def with_labels(values: pd.DataFrame, solutions: Iterable[Solution]) -> pd.DataFrame:
    """A table of `solutions`, with a further column for each of their labels."""
    labels = pd.DataFrame([solution.labels for solution in solutions])
    return values if labels.empty else pd.concat([values, labels], axis=1)


def breaches(violations: dict[str, float]) -> str:
    """Broken constraints, for a sentence."""
    told = [
        f"{name} (by {number(excess)})" if math.isfinite(excess) else name
        for name, excess in violations.items()
    ]
    return joined(told if len(told) <= 8 else [*told[:6], f"{len(told) - 6:,} more"])
