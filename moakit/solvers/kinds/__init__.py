"""The four kinds of search, and the one place that tells which of them a problem gets.

| file           | for                                   | minimises by               |
|----------------|---------------------------------------|----------------------------|
| `listed.py`    | a table, or a function of few designs | a scan of every row        |
| `linear.py`    | a linear model                        | HiGHS                      |
| `smooth.py`    | a function whose slopes tell the way  | a descent                  |
| `heuristic.py` | any other                             | a GA, or ruin and recreate |

`questions.py` has the questions that each of them answers. `exact.py` has the answers that the
first two share. `valley.py` is a short cut for the smooth kind, where descents agree.
"""

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.spaces import is_all_real
from moakit.core.subproblem import Solver, stated_kind
from moakit.solvers.kinds.heuristic import Heuristic
from moakit.solvers.kinds.linear import Linear
from moakit.solvers.kinds.listed import Listed
from moakit.solvers.kinds.questions import SearchKind
from moakit.solvers.kinds.smooth import Smooth
from moakit.solvers.kinds.valley import OneValley, most_evaluations
from moakit.solvers.local import smoothness
from moakit.solvers.search.budget import SMALL
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array


def kind_of(problem: BaseProblem) -> type[SearchKind]:
    """A problem's own kind. Only a test of its slopes can show that a function is smooth."""
    if not problem.exact:
        return Heuristic
    return Listed if problem.listed else Linear


def equality_of(problem: BaseProblem, scale: Array) -> Equality:
    """When two of a problem's values are equal, whichever solver found them."""
    return kind_of(problem).equality(problem, scale)


def at_first(work: Workspace, solver: Solver) -> SearchKind:
    """The kind that a search begins as. Any problem is a heuristic's, if one is named for it."""
    kind = kind_of(work.problem) if stated_kind(solver) == "exact" else Heuristic
    return kind(work, solver)


def near(start: Solution, kind: SearchKind, *, quick: bool) -> SearchKind:
    """The kind for steps from a start: smooth, if the slopes there tell the truth."""
    work = kind.work
    if isinstance(kind, Smooth) or stated_kind(kind.solver) != "smooth":
        return kind
    if not smoothness.can_test(work.problem, work.account.left):
        return kind
    with work.recording():
        is_smooth = smoothness.is_smooth(work.problem, start.x)
    return Smooth(work, kind.solver, quick=quick) if is_smooth else kind


def for_front(kind: SearchKind, known: Solution | None) -> SearchKind:
    """The kind for a whole front: smooth, if the slopes at a known solution tell the truth."""
    work = kind.work
    if stated_kind(kind.solver) != "smooth" or not is_all_real(work.problem.space):
        return kind
    if not smoothness.can_test(work.problem, work.account.left):
        return kind
    (x,) = work.problem.space.sample(1, np.random.default_rng(0)) if known is None else [known.x]
    with work.recording():
        is_smooth = smoothness.seems_smooth(work.problem, x)
    return Smooth(work, kind.solver, quick=False) if is_smooth else kind


def short_cut(work: Workspace, solver: Solver, goals: int, checks: int) -> OneValley | None:
    """The kind that tries a few descents first, for so many goals, if the function invites that.

    Where evaluations are scarce, the full search is hardly more than a descent anyway.
    """
    problem = work.problem
    if stated_kind(solver) != "smooth" or not is_all_real(problem.space):
        return None
    if work.account.left < 2 * goals * most_evaluations(problem.space.n):
        return None
    with work.recording(keep=False):
        if not smoothness.may_have_one_valley(problem):
            return None
    return OneValley(work, solver, checks=checks)


def for_survey(work: Workspace, solver: Solver) -> SearchKind:
    """The kind for a survey. With evaluations to spare, slopes are worth a try in any case."""
    problem = work.problem
    if stated_kind(solver) != "smooth" or not is_all_real(problem.space):
        return at_first(work, solver)
    if work.account.is_scarce and work.account.left >= SMALL.fewest:
        (x,) = problem.space.sample(1, np.random.default_rng(0))
        with work.recording():
            seems_smooth = smoothness.seems_smooth(problem, x)
        if not seems_smooth:
            return Heuristic(work, solver, rough=True)
    return Smooth(work, solver, quick=False)
