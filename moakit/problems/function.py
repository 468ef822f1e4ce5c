"""A problem made from a function, with the solver and the survey that suit its space."""

import contextlib
import copy
import math
import os
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from moakit.core.objective import Objective
from moakit.core.problem import BaseProblem
from moakit.core.spaces import Ranges, Space, has_reals
from moakit.core.subproblem import Solver, check_solver
from moakit.core.survey import Survey
from moakit.core.tolerance import PROBES, WITH_REALS, WITHOUT_REALS, Tolerance
from moakit.files.disk import PathLike, as_path
from moakit.problems.calling import (
    Constraints,
    Function,
    both_sides,
    call,
    call_elsewhere,
    constraint_values,
    named_rules,
    objective_values,
)
from moakit.problems.listing import MOST_LISTED, count_designs, survey_listed
from moakit.problems.runs.known import read_known
from moakit.problems.runs.runner import PLAIN, Job, Runner, Settings
from moakit.solvers.exact.scan import Scan
from moakit.solvers.genetic.ga import GA
from moakit.solvers.search import budget
from moakit.solvers.search.survey import survey_front
from moakit.support.checks import Array, positive, whole
from moakit.support.doubts import doubt_scale
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.tally import Values, unheard


class _Overridable:
    """A property that gives way to an attribute, since a subclass may have its own `runs`."""

    def __init__(self, getter: Callable[[Any], pd.DataFrame]) -> None:
        self._getter = getter
        self.__doc__ = getter.__doc__

    def __get__(self, problem: object, cls: type) -> Any:
        return self if problem is None else self._getter(problem)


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
        total: the most runs of the function over all calls.
        remember: keep every run, so that none is made twice. True keeps them in this object. A
            path keeps them in a CSV file, from which a later process goes on.
        known: earlier trials, as a DataFrame or a file with a column for each variable, objective
            and constraint. Optuna's `trials_dataframe()` will do.
        workers: how many runs to make side by side, through joblib.
        requires: rules on x alone, given as `constraints` are. Where one is broken, neither
            `evaluate` nor the constraints are called.

    Within one call no decision is run twice. A space that is small enough is listed in full.
    A candidate with a NaN or infinite value is infeasible. A search warns once, with their count.

    >>> from moakit import Box
    >>> problem = Problem(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], Box([-5], [5]), ["a", "b"])
    >>> problem.solution([0.5])
    Solution(a=0.25, b=2.25)
    """

    _may_be_slow = True  # as any function of a user's may be
    _stated_tolerance = 0.0
    _probes = 0
    _settings = PLAIN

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
        remember: bool | PathLike | None = None,
        known: pd.DataFrame | PathLike | None = None,
        total: int | None = None,
        workers: int = 1,
        requires: Constraints | None = None,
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

        settings = Settings(
            remember=_checked_remember(remember),
            known=None if known is None else read_known(known, space, self.names, *self._rules()),
            total=None if total is None else whole(total, "total"),
            workers=whole(workers, "workers"),
            requires=named_rules(requires, "requirement", "requires"),
        )
        if settings != PLAIN:
            self._settings = settings
            _ = self._runner  # it opens the file, so that a wrong one is refused at once
        if self._can_be_listed():
            self.exact = self.listed = True

    def __copy__(self) -> Self:
        """A copy may be edited, so it watches itself. But a total and a memory are shared."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        if self._may_be_slow and self._settings is PLAIN:
            vars(twin).pop("_runner", None)
        return twin

    @_Overridable
    def runs(self) -> pd.DataFrame:
        """The known trials and the remembered runs: their variables, values and seconds."""
        return self._runner.remembered.to_frame(self.space, self.names)

    @property
    def most_runs(self) -> int | None:
        return self._settings.total

    def earlier_trials(
        self, *, remembered: bool = False
    ) -> tuple[Array, Array, dict[str, Array]] | None:
        runs = self._runner.remembered if remembered else self._settings.known
        if runs is None or len(runs.X) == 0:
            return None
        inside = self.space.holds(runs.X)  # a file may be from wider bounds
        if not inside.any():
            return None
        X = self.space.check(runs.X[inside])
        G = {name: g[inside] for name, g in runs.G.items()}
        return X, runs.F[inside], G | self.requirement_values(X)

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
        if self._may_be_slow:
            self._runner.look_for_edits()
        most = self._survey_budget(evaluations)
        if most not in self._surveys:
            self._surveys[most] = self._make_survey(most)
        survey = self._surveys[most]
        if survey.doubt and self._scale is None:
            doubt_scale(survey, survey.doubt)
        return survey

    def default_solver(self, *, warm: bool = True) -> Solver:
        """The solver to use when the user names none. `warm` says that it will get a start."""
        return GA(polish=isinstance(self.space, Ranges))

    def choose_solver(self, named: Solver | None, *, warm: bool = True) -> Solver:
        check_solver(named)
        if named is None and self.listed and self._can_be_listed():
            return Scan(self._listing)
        return budget.fitted(named or self.default_solver(warm=warm), budget.for_step(self, None))

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        if self._vectorized and len(X) > 1 and not self._shapes_known:
            # A transposed result can pass for a square one, but not if it is for one row.
            (f, g), (F, G) = self._values_of(X[:1]), self._values_of(X[1:])
            F, G = np.vstack([f, F]), {name: np.append(g[name], G[name]) for name in G}
        else:
            F, G = self._values_of(X)
        self._shapes_known = True
        return F, G

    def assess_sparingly(self, X: Array, run: Callable[[Array], Values]) -> Values:
        if not self._may_be_slow:
            return run(X)
        return self._runner.values(np.asarray(X), run, self._job)

    def requirement_values(self, X: Array) -> dict[str, Array]:
        return self._runner.requirements(X) if self._settings.requires else {}

    def is_requirement(self, name: str) -> bool:
        rules = self._settings.requires
        return name in rules or name.rpartition("[")[0] in rules

    def _values_of(self, X: Array) -> Values:
        return self._understood(call(self._functions(), self.space, X, self._vectorized), X)

    def _understood(self, returned: dict[str, list[Any]], X: Array) -> Values:
        """The values and the constraints, from what each function returned."""
        F = objective_values(returned.pop("evaluate"), X, self._vectorized, self.names)
        G, H = (
            constraint_values({name: returned[name] for name in rules}, X, self._vectorized)
            for rules in (self._constraints, self._equalities)
        )
        return F, G | both_sides(H)

    def tolerance_of(self, name: str, g: Array) -> float:
        if self.is_requirement(name):
            return 0.0
        return self._default_tolerance.of(name, g) if self._probes else self._stated_tolerance

    @cached_property
    def _default_tolerance(self) -> Tolerance:
        return Tolerance(WITH_REALS if has_reals(self.space) else WITHOUT_REALS, self._probe)

    def _probe(self) -> list[dict[str, Array]]:
        """The constraints' values at a few fixed decisions. No search hears of these."""
        found = []
        for x in self.space.sample(PROBES, np.random.default_rng(0)):
            with contextlib.suppress(Exception), unheard():  # the user did not ask about this x
                found.append(self.assess(x[None, :])[1])
        return found

    @cached_property
    def _quick_survey(self) -> Survey | None:
        try:
            return self.survey()
        except InfeasibleError:  # a figure can do without
            return None

    @property
    def _surveys(self) -> dict[int | None, Survey]:
        """One for each budget, so that no call sees a scale that an earlier one chose."""
        return self._runner.until_edited

    def _survey_budget(self, evaluations: int | None) -> int | None:
        if not self._may_be_slow:
            return None
        most = budget.for_survey(self, evaluations)
        allowed = self.evaluations or evaluations or math.inf
        return None if self.listed and count_designs(self.space) <= allowed else most

    def _make_survey(self, evaluations: int | None) -> Survey:
        if self.listed and evaluations is None:
            return survey_listed(self)
        return survey_front(self, self.default_solver(), evaluations)

    # ---- Listing

    def _can_be_listed(self) -> bool:
        """Whether running every design costs no more than the budget, or than one search."""
        budgets = [most for most in (self.evaluations, self.most_runs) if most is not None]
        most = min(*budgets, MOST_LISTED) if budgets else GA().evaluations
        has_own_way = self._overrides("default_solver") or type(self).survey is not Problem.survey
        return self._may_be_slow and not has_own_way and count_designs(self.space) <= most

    def _overrides(self, method: str) -> bool:
        return method in vars(self) or getattr(type(self), method) is not getattr(Problem, method)

    def _listing(self) -> tuple[Array, Array]:
        survey = self.survey()
        return survey.X, survey.F

    # ---- Running

    @cached_property
    def _runner(self) -> Runner:
        watched = self._watched() | {"problem": self}
        options = {"vectorized": self._requires_many(), "singly": self._runs_singly()}
        return Runner(self._settings, self.space, self.names, watched, **options)

    def _functions(self) -> dict[str, Function]:
        return {"evaluate": self._evaluate, **self._constraints, **self._equalities}

    def _watched(self) -> dict[str, Any]:
        """All that the values of a run depend on."""
        return self._functions()

    def _rules(self) -> tuple[Iterable[str], Iterable[str]]:
        """The names of the constraints, and of the equalities."""
        return self._constraints, self._equalities

    def _requires_many(self) -> bool:
        """Whether a requirement takes many decisions at once."""
        return self._vectorized

    def _runs_singly(self) -> bool:
        """An `assess` of the user's own may be quicker with many, so it is split only if asked."""
        asked = self._settings.remember or self._settings.workers > 1
        return not self._vectorized and (bool(asked) or not self._overrides("assess"))

    def _job(self, X: Array) -> Job:
        """The work of running X in another process."""
        if self._overrides("assess") or self._overrides("_values_of"):
            bare = copy.copy(self)
            for name in ("_settings", "_runner", "_default_tolerance"):
                vars(bare).pop(name, None)
            return partial(bare.assess, X), lambda values: values
        elsewhere, received = call_elsewhere(self._functions(), self.space, X, self._vectorized)
        return elsewhere, lambda results: self._understood(received(results), X)


def _checked_remember(remember: object) -> bool | Path:
    if remember is None or isinstance(remember, bool):
        return bool(remember)
    if not isinstance(remember, str | os.PathLike):
        raise InputError(f"remember must be True or the path of a CSV file, not {remember!r}.")
    return as_path(remember).resolve()  # so that a change of folder does not start another file
