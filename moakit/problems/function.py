"""A problem made from a function, with the solver and the survey that suit its space."""

import contextlib
import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from moakit.core.objective import Objective
from moakit.core.problem import BaseProblem
from moakit.core.spaces import Ranges, Space, has_reals
from moakit.core.subproblem import Solver, check_solver
from moakit.core.survey import Survey
from moakit.core.tolerance import PROBES, WITH_REALS, WITHOUT_REALS, Tolerance
from moakit.problems.calling import (
    Constraints,
    Function,
    both_sides,
    call,
    constraint_values,
    named_rules,
    objective_values,
)
from moakit.solvers.genetic.ga import GA
from moakit.solvers.search import budget
from moakit.solvers.search.survey import survey_front
from moakit.support.checks import Array, positive, whole
from moakit.support.doubts import note_undefined
from moakit.support.errors import InfeasibleError, InputError, warn
from moakit.support.progress import in_background


class Problem(BaseProblem):
    """A many-objective problem made from a Python function.

    Args:
        evaluate: takes a decision x and returns one value per objective.
        space: a `Box`, a `Permutation`, a `Binary`, or `Variables`, which make x a dict by name.
        objectives: an `Objective` or a name for each value that `evaluate` returns.
        constraints: a function g of x that holds where g(x) ≤ 0. It may return several
            values. Give a list of such functions, or a dict to name them.
        equalities: the same for functions h of x that hold where h(x) = 0.
        tolerance: how far g may lie above 0, and h to either side of it. By default each rule
            gets 1e-10 of its usual size, or 1e-14 without real variables, and at most 0.001.
        vectorized: the functions take many decisions, one a row, and return a row for each.
            With `Variables` they take a dict of arrays.
        evaluations: for a slow function, the most decisions that one solve or one step may
            evaluate, with all that it needs: the scale, the weights and the polish.

    A candidate with a NaN or infinite value is infeasible. A search warns once, with their count.

    >>> from moakit import Box
    >>> problem = Problem(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], Box([-5], [5]), ["a", "b"])
    >>> problem.solution([0.5])
    Solution(a=0.25, b=2.25)
    """

    _may_be_slow = True  # as any function of a user's may be
    _stated_tolerance = 0.0
    _probes = 0

    def __init__(
        self,
        evaluate: Function,
        space: Space,
        objectives: Iterable[Objective | str],
        *,
        constraints: Constraints | None = None,
        equalities: Constraints | None = None,
        tolerance: float | None = None,
        vectorized: bool = False,
        evaluations: int | None = None,
    ) -> None:
        if not callable(evaluate):
            raise InputError(f"evaluate must be a function of x, not {evaluate!r}.")
        super().__init__(space, objectives)
        self._evaluate = evaluate
        self._constraints = named_rules(constraints, "constraint", "constraints")
        self._equalities = named_rules(equalities, "equality", "equalities")
        if tolerance is None and (self._constraints or self._equalities):
            self._probes = PROBES
        elif tolerance is not None:
            self._stated_tolerance = positive(tolerance, "tolerance", or_zero=True)
        self._vectorized = vectorized
        if evaluations is not None:
            evaluations = whole(evaluations, "evaluations", budget.SMALL.fewest)
        self.evaluations = evaluations
        self._shapes_known = False

    @property
    def tolerance_probes(self) -> int:
        return self._probes

    @property
    def known_scale(self) -> Array | None:
        """The scale, or None if asking for it would start a search."""
        known = self._scale is not None or self._survey_budget(None) in self._surveys
        return self.scale if known else None

    @property
    def known_survey(self) -> Survey | None:
        if not self._may_be_slow:
            return self._quick_survey
        budgets = sorted(self._surveys, key=lambda most: most or math.inf)
        return self._surveys[budgets[-1]] if budgets else None

    def survey(self, evaluations: int | None = None) -> Survey:
        most = self._survey_budget(evaluations)
        if most not in self._surveys:
            self._surveys[most] = made = self._make_survey(most)
            if made.doubt and self._scale is None and not in_background():
                warn(made.doubt)  # in the background, the walk's notes say it
        return self._surveys[most]

    def default_solver(self, *, warm: bool = True) -> Solver:
        """The solver to use when the user names none. `warm` says that it will get a start."""
        return GA(polish=isinstance(self.space, Ranges))

    def choose_solver(self, named: Solver | None, *, warm: bool = True) -> Solver:
        check_solver(named)
        return budget.fitted(named or self.default_solver(warm=warm), budget.for_step(self, None))

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        if self._vectorized and len(X) > 1 and not self._shapes_known:
            # A transposed result can pass for a square one, but not if it is for one row.
            (f, g), (F, G) = self._values_of(X[:1]), self._values_of(X[1:])
            F, G = np.vstack([f, F]), {name: np.append(g[name], G[name]) for name in G}
        else:
            F, G = self._values_of(X)
        self._shapes_known = True
        note_undefined(X, F, G, self.space.argument)
        return F, G

    def _values_of(self, X: Array) -> tuple[Array, dict[str, Array]]:
        functions = {"evaluate": self._evaluate, **self._constraints, **self._equalities}
        returned = call(functions, self.space, X, self._vectorized)
        F = objective_values(returned.pop("evaluate"), X, self._vectorized, self.names)
        G, H = (
            constraint_values({name: returned[name] for name in rules}, X, self._vectorized)
            for rules in (self._constraints, self._equalities)
        )
        return F, G | both_sides(H)

    def tolerance_of(self, name: str, g: Array) -> float:
        return self._default_tolerance.of(name, g) if self._probes else self._stated_tolerance

    @cached_property
    def _default_tolerance(self) -> Tolerance:
        return Tolerance(WITH_REALS if has_reals(self.space) else WITHOUT_REALS, self._probe)

    def _probe(self) -> list[dict[str, Array]]:
        """The constraints' values at a few fixed decisions. No search hears of these."""
        found = []
        for x in self.space.sample(PROBES, np.random.default_rng(0)):
            with contextlib.suppress(Exception):  # the user did not ask about this x
                found.append(self._values_of(x[None, :])[1])
        return found

    @cached_property
    def _quick_survey(self) -> Survey | None:
        try:
            return self.survey()
        except InfeasibleError:  # a figure can do without
            return None

    @cached_property
    def _surveys(self) -> dict[int | None, Survey]:
        """One for each budget, so that no call sees a scale that an earlier one chose."""
        return {}

    def _survey_budget(self, evaluations: int | None) -> int | None:
        return budget.for_survey(self, evaluations) if self._may_be_slow else None

    def _make_survey(self, evaluations: int | None) -> Survey:
        return survey_front(self, self.default_solver(), evaluations)
