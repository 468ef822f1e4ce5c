"""A problem: a space of decisions, the objectives that judge them, and its front's extent."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.objective import Objective, as_objectives
from moakit.core.solution import Solution
from moakit.core.spaces import Ranges, Space
from moakit.support.checks import Array, Vector, frozen, scale_vector
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen

if TYPE_CHECKING:
    from moakit.core.subproblem import Solver


@dataclass(frozen=True, eq=False)
class Survey(StaysFrozen):
    """What is known of a front before any walk. Every objective is minimised here.

    `X` and `F` hold feasible solutions, one a row. `doubt` says why the extent may be wrong.
    """

    ideal: Array
    nadir: Array
    scale: Array
    X: Array
    F: Array
    doubt: str = ""


class BaseProblem(StaysFrozen, ABC):
    """What solvers and methods know of a problem. `moakit.Problem` is the one to make."""

    exact = False  # whether the default solver finds the true optimum
    listed = False  # whether the decisions are the rows of a table
    connected = False  # whether the front is known to be in one piece
    evaluations: int | None = None  # the most that one solve or one step may take
    _probes = 0  # evaluations that it may make once, unasked, to find its tolerances

    def __init__(self, space: Space, objectives: Iterable[Objective | str]) -> None:
        if not isinstance(space, Space):
            raise InputError(
                f"space must be a Box, Variables, a Permutation or a Binary, not {space!r}."
            )
        self.space = space
        self.objectives = as_objectives(objectives)
        self.names = tuple(objective.name for objective in self.objectives)
        self._signs = np.array([-1.0 if o.maximize else 1.0 for o in self.objectives])
        self._scale: Array | None = None

    def evaluate(self, X: ArrayLike) -> Array:
        """The objective values of each row of X, or of X itself if it is one decision."""
        F, _ = self.assess(self.check(X))
        return np.asarray(F[0]) if self.space.is_one(X) else F

    def solution(self, x: ArrayLike) -> Solution:
        """The decision x, evaluated."""
        X = self.check(x)
        if len(X) != 1:
            raise InputError(f"A solution is one decision, but x has {len(X)} rows.")
        return self.assessed(X, *self.assess(X), 0)

    @property
    def ideal(self) -> Array:
        """The best value of each objective on its own."""
        return frozen(self.flip(self.survey().ideal) + 0.0)

    @property
    def nadir(self) -> Array:
        """The worst value of each objective on the front."""
        return frozen(self.flip(self.survey().nadir) + 0.0)

    @property
    def scale(self) -> Array:
        """How far each objective ranges over the front: from ideal to nadir, and never zero.

        It makes objectives in different units comparable. Unless you set it, it comes from the
        `survey`, as the ideal and the nadir do.
        """
        return frozen(self.survey().scale) if self._scale is None else self._scale

    @scale.setter
    def scale(self, scale: Vector) -> None:
        self._scale = frozen(scale_vector(scale, self.names))

    # The rest is for solvers, and for subclasses to override.

    @property
    def known_survey(self) -> Survey | None:
        """The survey, or None if asking for it would start a search that may be slow."""
        return None

    @abstractmethod
    def survey(self, evaluations: int | None = None) -> Survey:
        """The front's extent: known, or estimated once, with at most `evaluations`."""

    @abstractmethod
    def choose_solver(self, named: Solver | None, *, warm: bool = True) -> Solver:
        """The solver that the user named, or the default. `warm` says that it will get a start."""

    @abstractmethod
    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        """The objective values and the named constraint values of rows known to be valid."""

    def excess(self, G: dict[str, Array]) -> dict[str, Array]:
        """By how much each of these constraint values breaks its rule: 0 within the tolerance."""
        return {name: np.where(g <= self.tolerance_of(name, g), 0.0, g) for name, g in G.items()}

    def tolerance_of(self, name: str, g: Array) -> float:
        """The tolerance by which to judge these values of a constraint."""
        return 0.0

    def flip(self, values: Array) -> Array:
        """Negate the maximised objectives: from the user's sense to all-minimised, or back."""
        return np.asarray(values * self._signs)

    def check(self, X: ArrayLike) -> Array:
        """X as valid decisions, one a row."""
        return self.space.check(X)

    def assessed(self, X: Array, F: Array, G: dict[str, Array], row: int) -> Solution:
        """One row of what `assess` returned as a solution, at no further evaluation."""
        over = self.excess({name: g[row : row + 1] for name, g in G.items() if not g[row] <= 0})
        violations = {name: float(g[0]) for name, g in over.items() if g[0] != 0}
        if not np.isfinite(F[row]).all():
            violations["the need for finite objective values"] = np.inf
        return Solution(self, X[row], F[row], violations)

    def labels(self, x: Array) -> dict[str, Any]:
        """What a person calls the decision x, where the problem knows."""
        return {}

    def genes(self, solution: Solution) -> Array:
        """The member of `space` that stands for `solution` in a GA."""
        return solution.x

    def __repr__(self) -> str:
        labels = ", ".join(objective.label for objective in self.objectives)
        return f"<{type(self).__name__} with {self.space.n} variables: {labels}>"


def has_gaps(problem: BaseProblem) -> bool:
    """Whether the solutions are known to lie apart: as a table's rows, or as whole numbers."""
    return problem.listed or (
        isinstance(problem.space, Ranges) and problem.space.whole.any().item()
    )


def check_problem(problem: object) -> None:
    if not isinstance(problem, BaseProblem):
        raise InputError(
            f"problem must be a Problem, such as VRPTW(instance), not {type(problem).__name__}."
        )


def as_solution(problem: BaseProblem, start: Solution | ArrayLike, what: str = "start") -> Solution:
    """`start`, a solution or a bare decision, as a solution of `problem`."""
    if not isinstance(start, Solution):
        if start is None or hasattr(start, "solutions"):
            raise InputError(
                f"The {what} must be one solution, such as solve(problem) or walk.solutions[-1]."
            )
        return problem.solution(start)
    if start.problem is problem:
        return start
    # Running a notebook cell again makes a new but equal problem, and that is no mistake.
    try:
        again = problem.solution(start.x)
    except InputError:
        again = None
    if (
        again is None
        or start.problem.objectives != problem.objectives
        or not np.allclose(again.f, start.f, rtol=1e-12, atol=0)
    ):
        raise InputError(
            f"The {what} belongs to another problem, {start.problem!r}. Get one with "
            f"solve(problem), or evaluate its decision here with problem.solution({what}.x)."
        )
    return again
