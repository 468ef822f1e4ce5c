"""The records that an exploration is made of."""

from dataclasses import asdict, dataclass, is_dataclass
from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver
from moakit.support.checks import Array


@dataclass(frozen=True, eq=False)
class Request:
    """One call of a method: all that it takes to repeat it, and how it ended."""

    method: str  # the name of the function, such as "steer_objectives"
    start: int  # a node
    arguments: dict[str, Any]  # as plain JSON data
    stop_reason: str
    notes: tuple[str, ...]
    surveyed: bool = False  # whether its scale, and the solutions it began with, were the survey's
    scatter: list[float] | None = None  # as in a `Walk`
    point: int | None = None  # if the call makes no walk: which of its solutions was taken,
    move: list[float] | None = None  # and the wish that this stands for
    helped: bool = False  # whether it began with solutions that the exploration had seen before

    @property
    def scale(self) -> Array:
        return np.array(self.arguments["scale"])

    def wish(self, problem: BaseProblem) -> Array:
        """The move that was asked for, in the objectives' own sense and units."""
        if self.method == "steer_weights":  # more weight asks for a better value
            return np.asarray(-problem.flip(np.array(self.arguments["change"])) * self.scale)
        if self.move is not None:
            return np.array(self.move)
        return np.array(self.arguments["direction"])


@dataclass(frozen=True, eq=False)
class Node:
    """A visited solution. Node 0 is the start, and has no parent, request or aim."""

    number: int
    solution: Solution
    parent: int | None = None
    request: int | None = None
    aim: Array | None = None  # the reference point or the weights of the step that led here


def describe_solver(solver: Solver | None) -> dict[str, Any] | None:
    """moakit's solvers by name and settings; a user's own by name alone."""
    if solver is None:
        return None
    own = type(solver).__module__.startswith("moakit.") and is_dataclass(solver)
    return {"name": type(solver).__name__, "settings": asdict(solver) if own else None}  # type: ignore[call-overload]
