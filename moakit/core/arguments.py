"""The arguments that all methods share, checked: the problem, the start, points, limits, holds."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.equality import ROUNDING
from moakit.core.problem import BaseProblem, Solution
from moakit.support import checks
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError

Hold: TypeAlias = str | Iterable[str] | None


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
                f"The {what} must be one solution, such as solve(problem), front(problem)[0] "
                "or walk.solutions[-1]."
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
        or not np.allclose(again.f, start.f, rtol=ROUNDING, atol=0)
    ):
        raise InputError(
            f"The {what} belongs to another problem, {start.problem!r}. Get one with "
            f"solve(problem), or evaluate its decision here with problem.solution({what}.x)."
        )
    return again


def checked_start(problem: BaseProblem, start: Solution | ArrayLike) -> Solution:
    check_problem(problem)
    if len(problem.names) < 2:
        raise InputError("Steering trades between objectives, but this problem has only one.")
    start = as_solution(problem, start)
    if not np.isfinite(start.f).all():
        raise InputError(f"The start needs finite objective values, but is {start}.")
    return start


def minimised(problem: BaseProblem, values: Vector, what: str, *, blank: float = 0.0) -> Array:
    """A user's point or direction, checked, and with each maximised objective negated."""
    return problem.flip(checks.vector(values, problem.names, what, blank=blank))


def limit_vector(problem: BaseProblem, limits: Vector | None) -> Array:
    """A user's limits as an upper bound on each minimised objective. Infinity is no bound."""
    named = checks.by_name({} if limits is None else limits)
    if named is not None:
        for name in (name for name, limit in named.items() if isinstance(limit, tuple | list)):
            raise InputError(f"The limit on {name!r} is one number: the worst that you accept.")
        unlimited = [-np.inf if objective.maximize else np.inf for objective in problem.objectives]
        limits = {**dict(zip(problem.names, unlimited, strict=True)), **named}
    assert limits is not None
    bounds = minimised(problem, limits, "limits", blank=np.inf)
    for j in np.flatnonzero(bounds == -np.inf):
        raise InputError(f"Nothing can meet an infinitely strict limit on {problem.names[j]!r}.")
    return bounds


def held_names(problem: BaseProblem, hold: Hold) -> list[str]:
    """The objectives that `hold` names, in the problem's order."""
    if checks.by_name(hold) is not None:
        raise InputError("hold takes names alone. To set values, write limits={name: value}.")
    names = [] if hold is None else checks.listed(hold)
    return [problem.names[j] for j in sorted({checks.position(n, problem.names) for n in names})]
