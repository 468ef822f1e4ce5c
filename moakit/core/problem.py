"""A problem, and a solution of it. They share a file because each is defined by the other."""

from __future__ import annotations

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.objective import Objective, Reading, as_objectives
from moakit.core.spaces import Space
from moakit.core.survey import Survey
from moakit.support.checks import Array, Vector, frozen, position, scale_vector
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen
from moakit.support.tally import Values, counted
from moakit.support.text import caption, number, some_of, table_html


class BaseProblem(StaysFrozen, ABC):
    """What solvers and methods know of a problem. `moakit.Problem` is the one to make."""

    # What a problem states about itself. `solvers/kinds` chooses its kind of search by these.
    exact = False  # whether the default solver finds the true optimum
    listed = False  # whether its survey holds every feasible decision
    computed = True  # whether its values come from formulas, and so have rounding errors
    connected = False  # whether the front is known to be in one piece

    evaluations: int | None = None  # the most that one solve or one step may take

    def __init_subclass__(cls, **options: Any) -> None:
        """Budgets and archives must hear of every evaluation, whoever wrote the `assess`."""
        super().__init_subclass__(**options)
        assess = inspect.getattr_static(cls, "assess")
        if inspect.isfunction(assess) and not hasattr(assess, "uncounted"):
            cls.assess = counted(assess)  # type: ignore[method-assign]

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
        """The worst value of each objective on the front. It is often only an estimate.

        `survey().estimated` says whether it is.
        """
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
    def stated_scale(self) -> Array | None:
        """The scale that the user has set, or None if it comes from the survey."""
        return self._scale

    @property
    def most_runs(self) -> int | None:
        """The most decisions that it may evaluate over all calls."""
        return None

    @property
    def tolerance_probes(self) -> int:
        """The evaluations that it may make once, unasked, to find its constraints' tolerances."""
        return 0

    @property
    def usual_terms(self) -> Array | float:
        """The usual size of one term of each objective. Infinite if the terms are not known."""
        return np.inf

    @property
    def known_survey(self) -> Survey | None:
        """The survey, or None if asking for it would start a search that may be slow."""
        return None

    @abstractmethod
    def survey(self, evaluations: int | None = None) -> Survey:
        """The front's extent: known, or estimated once, with at most `evaluations`."""

    @abstractmethod
    def choose_solver(self, named: Any, *, warm: bool = True) -> Any:
        """The `Solver` that the user named, or the default. `warm` says that it gets a start."""

    @abstractmethod
    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        """The objective values and the named constraint values of rows known to be valid."""

    def assess_sparingly(self, X: Array, run: Callable[[Array], Values]) -> Values:
        """Every call of `assess` passes through here, so a problem can spare itself some runs."""
        return run(X)

    def earlier_trials(
        self, *, remembered: bool = False
    ) -> tuple[Array, Array, dict[str, Array]] | None:
        """The known decisions, or the `remembered` too, with what `assess` gives for them."""
        return None

    def requirement_values(self, X: Array) -> dict[str, Array]:
        """The rules on x alone, as constraints. Where one is above 0, nothing else is evaluated."""
        return {}

    def is_requirement(self, name: str) -> bool:
        return False

    def excess(self, G: dict[str, Array]) -> dict[str, Array]:
        """By how much each of these constraint values breaks its rule: 0 within the tolerance."""
        return {name: np.where(g <= self.tolerance_of(name, g), 0.0, g) for name, g in G.items()}

    def tolerance_of(self, name: str, g: Array) -> float:
        """The tolerance by which to judge these values of a constraint."""
        return 0.0

    def flip(self, values: Array) -> Array:
        """Negate the maximised objectives: from the user's sense to all-minimised, or back.

        Inside the package every objective is minimised. So this is called only on what comes in
        from a user or a user's function, and on what goes out to them.
        """
        return np.asarray(values * self._signs)

    def check(self, X: ArrayLike) -> Array:
        """X as valid decisions, one a row."""
        return self.space.check(X)

    def assessed(self, X: Array, F: Array, G: dict[str, Array], row: int) -> Solution:
        """One row of what `assess` returned as a solution, at no further evaluation."""
        over = self.excess({name: g[row : row + 1] for name, g in G.items() if not g[row] <= 0})
        violations = {name: float(g[0]) for name, g in over.items() if g[0] != 0}
        if not np.isfinite(F[row]).all() and not any(map(self.is_requirement, violations)):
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
    def minimised(self) -> Array:
        """`f` as the methods see it: with each maximised objective negated."""
        return self.problem.flip(self.f)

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
    return some_of(told)
