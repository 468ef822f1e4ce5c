"""A function with so few designs that all can be run. Its answers are then exact, as a table's."""

import itertools
import math
from dataclasses import replace

import numpy as np

from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem
from moakit.core.scalarizers import WeightedSum
from moakit.core.spaces import Permutation, Ranges, Space
from moakit.core.subproblem import Subproblem
from moakit.core.survey import Survey
from moakit.core.trials import Trials
from moakit.solvers.search.extent import exact_survey
from moakit.support.calls import one_call
from moakit.support.checks import Array, frozen
from moakit.support.doubts import spent_so_far
from moakit.support.progress import progress

MOST_LISTED = 1_000_000  # as for a table
FAILED = "If that stands for a failed run, return NaN instead."


def count_designs(space: Space) -> float:
    """How many members a space has. Infinite if it has real variables, or far too many."""
    if isinstance(space, Permutation):
        return math.factorial(space.n) if space.n < 20 else math.inf
    if isinstance(space, Ranges) and space.whole.all():
        return math.prod((space.upper - space.lower + 1).tolist())
    return math.inf


def all_designs(space: Space) -> Array:
    if isinstance(space, Permutation):
        items = range(space.first, space.first + space.n)
        return space.check(list(itertools.permutations(items)))
    assert isinstance(space, Ranges)
    values = [np.arange(low, high + 1) for low, high in zip(space.lower, space.upper, strict=True)]
    return space.check(np.array(list(itertools.product(*values))))


@one_call()
def survey_listed(problem: BaseProblem) -> Survey:
    """Run every design. The survey holds all that are feasible."""
    X = all_designs(problem.space)
    with progress(1, "Running every design", runs=len(X)):
        trials = Trials.of(problem, X)
    rules = Subproblem(problem, WeightedSum(np.ones(len(problem.names)), scale=1))
    violation, _ = rules.judge(trials.F, trials.G)
    feasible = violation == 0
    if not feasible.any():
        raise rules.failure(trials.solution(int(violation.argmin())))
    F = np.column_stack([_merged(column) for column in trials.F[feasible].T])
    survey = exact_survey(frozen(X[feasible]), frozen(F), problem.names, "design", FAILED)
    if spent_so_far():
        doubt = "The total was spent before every design had been run, so no answer is proven."
        return replace(survey, doubt=doubt, partial=True)
    return survey


def _merged(values: Array) -> Array:
    """Values that differ only by rounding, made the same. A scan would take 0.1 + 0.2 for worse."""
    distinct, places = np.unique(values, return_inverse=True)
    is_new = np.append(True, np.diff(distinct) > rounding(distinct[1:]) / 100)
    return np.asarray(distinct[is_new][is_new.cumsum() - 1][places])
