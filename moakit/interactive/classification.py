"""NIMBUS (Miettinen and Mäkelä, 2006): sort the objectives of a solution into five classes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from numpy.typing import ArrayLike

from moakit.core.arguments import checked_start, limit_vector, minimised
from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import Solver
from moakit.solvers.search.search import Search
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Seed, Vector
from moakit.support.errors import InputError

Classes: TypeAlias = str | Iterable[str] | Mapping[str, float | None]
Levels: TypeAlias = dict[str, float | None]


@dataclass(frozen=True)
class Tuning:
    """How NIMBUS is put as a Tchebycheff function."""

    modest: float = 100  # scales worse than now: such a wish is never the largest miss


TUNING = Tuning()


@one_call()
def nimbus(
    problem: BaseProblem,
    solution: Solution | ArrayLike,
    *,
    improve: Classes,
    give: Classes = (),
    scale: Vector | None = None,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Solution:
    """One step of NIMBUS. No objective gets worse, except for those in `give`.

    It minimises the largest miss of the objectives to improve: from the level, or without one,
    from the ideal. If nothing can be gained on these terms, it returns the solution as it is.

    Args:
        improve: names, or a dict with the level that you would like for each. None is no level.
        give: names, or a dict with the worst value that you would accept for each.
        scale, limits, solver, seed: as in `steer_objectives`.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> nimbus(problem, problem.on_front([4, 3]), improve="f1", give={"f2": 0.8}, seed=1)
    Solution(f1=0.6, f2=0.8)
    """
    solution = checked_start(problem, solution)
    search = Search(problem, solver, seed, scale, limits)
    return classified(search, solution, *checked_classes(solution, improve, give))


def classified(search: Search, here: Solution, improve: Levels, give: Levels) -> Solution:
    """The method itself. The levels are still the user's, so their signs turn here."""
    problem = search.problem
    search.hold([name for name in problem.names if name not in give], here)
    search.limit(limit_vector(problem, _given(give)))

    reference = here.minimised + TUNING.modest * search.scale  # the others count only through ρ
    levels = minimised(problem, _given(improve), "improve")
    for name, level in improve.items():
        j = problem.names.index(name)
        reference[j] = search.work.consult().ideal[j] if level is None else levels[j]
    search.look_around(here)
    found = search.step(search.subproblem(Tchebycheff(reference)), here)
    return search.reviewed(found) or found


def _given(levels: Levels) -> dict[str, float]:
    return {name: level for name, level in levels.items() if level is not None}


def checked_classes(here: Solution, improve: Classes, give: Classes) -> tuple[Levels, Levels]:
    better, worse = _levels(here, improve, "improve"), _levels(here, give, "give")
    if not better:
        raise InputError("Name at least one objective to improve.")
    for name in better.keys() & worse.keys():
        raise InputError(f"{name!r} cannot be both improved and given up.")
    return better, worse


def _levels(here: Solution, classes: Classes, what: str) -> Levels:
    named, levels = checks.by_name(classes), Levels()
    for name, level in (dict.fromkeys(checks.listed(classes)) if named is None else named).items():
        objective = here.problem.objectives[checks.position(name, here.problem.names)]
        if level is not None:
            level = float(checks.vector([level], [name], what)[0])
            is_better = (level > here[name]) == objective.maximize
            differs = abs(level - here[name]) > rounding(here[name])
            if differs and is_better != (what == "improve"):
                raise InputError(
                    f"{name!r} is at {objective.amount(here[name])}, so {objective.amount(level)} "
                    f"is {'better' if is_better else 'worse'}, and does not belong in {what}=. "
                    "A level is a value of the objective, and not a change."
                )
        levels[name] = level
    return levels
