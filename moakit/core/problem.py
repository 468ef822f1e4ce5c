"""A problem: a space of decisions, and the objectives that judge them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.budget import FEWEST, SCALE_SHARE, Budgeted
from moakit.core.functions import (
    Constraints,
    Function,
    constraint_values,
    named_constraints,
    objective_values,
)
from moakit.core.objective import Objective, as_objectives
from moakit.core.payoff import estimate_ideal_and_scale
from moakit.core.solution import Solution
from moakit.core.spaces import Box, Space
from moakit.core.subproblem import Solver, check_solver
from moakit.core.tally import spend
from moakit.core.undefined import note_undefined
from moakit.support.checks import Array, Vector, frozen, scale_vector, whole
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen


class Problem(StaysFrozen):
    """A many-objective problem made from a Python function.

    Args:
        evaluate: takes a decision x and returns one value per objective.
        space: a `Box`, a `Permutation` or a `Binary`.
        objectives: an `Objective` or a name for each value that `evaluate` returns.
        constraints: a function g of x that holds where g(x) ≤ 0. It may return several
            values. Give a list of such functions, or a dict to name them.
        vectorized: the functions take many decisions, one a row, and return a row for each.
        evaluations: for a slow function, the most decisions that one solve or one step may
            evaluate, with all that it needs: the scale, the weights and the polish.

    A candidate with a NaN or infinite value is infeasible. A search warns once, with their count.

    >>> problem = Problem(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], Box([-5], [5]), ["a", "b"])
    >>> problem.solution([0.5])
    Solution(a=0.25, b=2.25)
    """

    exact = False  # whether the default solver tries every decision
    connected = False  # whether the front is known to be in one piece

    def __init__(
        self,
        evaluate: Function,
        space: Space,
        objectives: Iterable[Objective | str],
        *,
        constraints: Constraints | None = None,
        vectorized: bool = False,
        evaluations: int | None = None,
    ) -> None:
        if not callable(evaluate):
            raise InputError(f"evaluate must be a function of x, not {evaluate!r}.")
        if not isinstance(space, Space):
            raise InputError(f"space must be a Box, a Permutation or a Binary, not {space!r}.")
        self.space = space
        self.objectives = as_objectives(objectives)
        self.names = tuple(objective.name for objective in self.objectives)
        self._signs = np.array([-1.0 if o.maximize else 1.0 for o in self.objectives])
        self._evaluate = evaluate
        self._constraints = named_constraints(constraints)
        self._vectorized = vectorized
        self._scale: Array | None = None
        if evaluations is not None:
            evaluations = whole(evaluations, "evaluations", FEWEST)
        self.evaluations = evaluations
        self._solver_budget: int | None = None  # of the GA that was last named, if any
        self._shapes_known = False

    def evaluate(self, X: ArrayLike) -> Array:
        """The objective values of each row of X, or of X itself if it is one decision."""
        F, _ = self.assess(self.check(X))
        return F if np.ndim(X) == 2 else np.asarray(F[0])

    def solution(self, x: ArrayLike) -> Solution:
        """The decision x, evaluated."""
        X = self.check(x)
        if len(X) != 1:
            raise InputError(f"A solution is one decision, but x has {len(X)} rows.")
        return self.assessed(X, *self.assess(X), 0)

    @property
    def scale(self) -> Array:
        """How far each objective ranges over the front: nadir − ideal, and never zero.

        It makes objectives in different units comparable. Unless it is known or has been
        set, it is estimated on first use from a payoff table, with a fixed seed, and within
        the budget of the problem or of the GA that first needs it.
        """
        return self._ideal_and_scale[1] if self._scale is None else self._scale

    @scale.setter
    def scale(self, scale: Vector) -> None:
        self._scale = frozen(scale_vector(scale, self.names))

    @property
    def known_scale(self) -> Array | None:
        """The scale, or None if asking for it would start a search."""
        return self.scale if self._scale is not None or "_ideal_and_scale" in vars(self) else None

    @property
    def ideal(self) -> Array:
        """The best value of each objective on its own: known, or estimated with the scale."""
        return self._ideal_and_scale[0]

    @cached_property
    def _ideal_and_scale(self) -> tuple[Array, Array]:
        if self.evaluations is None:
            return estimate_ideal_and_scale(self, self._solver_budget)
        return estimate_ideal_and_scale(self, int(SCALE_SHARE * self.evaluations))

    # The rest is for solvers, and for subclasses to override.

    def flip(self, values: Array) -> Array:
        """Negate the maximised objectives: from the user's sense to all-minimised, or back."""
        return np.asarray(values * self._signs)

    def check(self, X: ArrayLike) -> Array:
        """X as valid decisions, one a row."""
        return self.space.check(X)

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        """The objective values and the named constraint values of rows known to be valid."""
        spend(evaluations=len(X))
        if self._vectorized and len(X) > 1 and not self._shapes_known:
            # A transposed result can pass for a square one, but not if it is for one row.
            (f, g), (F, G) = self._values_of(X[:1]), self._values_of(X[1:])
            F, G = np.vstack([f, F]), {name: np.append(g[name], G[name]) for name in G}
        else:
            F, G = self._values_of(X)
        self._shapes_known = True
        note_undefined(X, F, G)
        return F, G

    def _values_of(self, X: Array) -> tuple[Array, dict[str, Array]]:
        F = objective_values(self._evaluate, X, self._vectorized, self.names)
        return F, constraint_values(self._constraints, X, self._vectorized)

    def assessed(self, X: Array, F: Array, G: dict[str, Array], row: int) -> Solution:
        """One row of what `assess` returned as a solution, at no further evaluation."""
        violations = {name: float(g[row]) for name, g in G.items() if not g[row] <= 0}
        if not np.isfinite(F[row]).all():
            violations["the need for finite objective values"] = np.inf
        return Solution(self, X[row], F[row], violations)

    def labels(self, x: Array) -> dict[str, Any]:
        """What a person calls the decision x, where the problem knows."""
        return {}

    def genes(self, solution: Solution) -> Array:
        """The member of `space` that stands for `solution` in a GA."""
        return solution.x

    def default_solver(self, *, warm: bool = True) -> Solver:
        """The solver to use when the user names none. `warm` says that it will get a start."""
        # The one import that points up the layers. It waits until a solver is needed.
        from moakit.solvers.ga import GA

        return GA(polish=isinstance(self.space, Box))

    def choose_solver(self, named: Solver | None, *, warm: bool = True) -> Solver:
        """The solver that the user named, or the default, cut down to this problem's budget."""
        check_solver(named)
        self._solver_budget = named.evaluations if isinstance(named, Budgeted) else None
        solver = named or self.default_solver(warm=warm)
        if self.evaluations is not None and isinstance(solver, Budgeted):
            # One evaluation is for a start that comes as a bare decision.
            return solver.within(int((1 - SCALE_SHARE) * self.evaluations) - 1)
        return solver

    def __repr__(self) -> str:
        labels = ", ".join(objective.label for objective in self.objectives)
        return f"<{type(self).__name__} with {self.space.n} variables: {labels}>"


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem must be a Problem, such as VRPTW(instance), not {type(problem).__name__}."
        )


def as_solution(problem: Problem, start: Solution | ArrayLike, what: str = "start") -> Solution:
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
