"""The one entry point for seeing a front."""

from dataclasses import replace

import numpy as np

from moakit.core.arguments import check_problem
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver
from moakit.fronts.front import Front
from moakit.solvers import kinds
from moakit.solvers.covering.cover import Cover
from moakit.solvers.search import budget
from moakit.solvers.search.archive import Archive, at_most
from moakit.solvers.search.extent import spread
from moakit.solvers.search.search import Search
from moakit.solvers.search.survey import survey_front
from moakit.solvers.search.workspace import Workspace
from moakit.steering.remarks import Kind, Remark
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import do_without_scale, notes_so_far, spent_so_far
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.progress import progress
from moakit.support.text import caption

INTERRUPTED = Remark(
    Kind.INTERRUPTED, "The search was interrupted, so these are the best that it had found by then."
)


@one_call()
def front(
    problem: BaseProblem,
    points: int = 50,
    *,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Front:
    """Solutions from all over the Pareto front, with the best of each objective among them.

    Any of them can start a walk. If the search is interrupted, it returns what it has found.

    Args:
        points: the most solutions to return.
        limits: the worst value that an objective may take. All the effort goes inside them.
        solver: by default the problem's own choice.
        seed: the same seed gives the same result.

    Raises:
        InfeasibleError: nothing feasible was found within the limits.

    >>> import moakit as mk
    >>> vans = mk.from_table([[20, 9], [25, 7], [30, 8], [40, 4]], ["price", "fuel"])
    >>> options = front(vans)
    >>> options.F.tolist(), options.complete
    ([[20.0, 9.0], [25.0, 7.0], [40.0, 4.0]], True)
    """
    check_problem(problem)
    if len(problem.names) < 2:
        raise InputError("A front needs two objectives, but this problem has one. Use solve.")
    points = checks.whole(points, "points")
    search = Search(problem, solver, seed, None, limits)

    asked = budget.of_solver(solver)
    do_without_scale()

    # A survey that has ended is the same for every call. This keeps the rows of one that has not.
    witness = Workspace(problem, search.work.rng, None)
    try:
        with witness.recording():
            closest = _survey(search, asked)
        witness = search.work
        return _searched(search, points, asked, closest)
    except KeyboardInterrupt:
        if not (found := _so_far(witness, points, search.limits, INTERRUPTED)):
            raise
        return found
    except Exception as error:  # it goes on up with its traceback, and carries the front along
        cause = Remark(Kind.INTERRUPTED, f"Stopped by {type(error).__name__}: {error}")
        if found := _so_far(witness, points, search.limits, cause):
            vars(error)["front"] = found
            error.add_note(
                "The best solutions found so far are kept as this error's `front`. "
                "In a notebook: import sys; options = sys.last_value.front"
            )
        raise


def _survey(search: Search, asked: int | None) -> Solution | None:
    """Consult the survey. If it finds nothing feasible, the search goes on from its closest."""
    try:
        if len(search.work.consult().X) == 0:  # a formula gives the extent, but not the ends
            ends = survey_front(search.problem, search.problem.choose_solver(None), asked)
            search.work.archive.include(ends.X, ends.F)
    except InfeasibleError as error:
        if search.kind.proves:
            raise
        closest: Solution | None = error.closest
        return closest
    return None


def _searched(search: Search, points: int, asked: int | None, closest: Solution | None) -> Front:
    work = search.work
    cover = Cover(work=work, points=points, limits=search.limits, equality=search.equality)
    cover.closest = closest
    work.account.allow(budget.for_front(work.problem, asked, work.survey))
    with progress(1, "Finding the front", runs=work.account.budget) as cover.bar:
        is_whole = search.cover(cover)
    if spent_so_far():
        work.recall()
    found = _front_of(cover, [Remark(Kind.WARNING, text) for text in notes_so_far()])
    if len(found) == 0:
        raise cover.failure()
    return replace(found, complete=is_whole and len(found) == len(cover.known()))


def _so_far(work: Workspace, points: int, limits: Array, why: Remark) -> Front | None:
    """The best of what a search had seen when it was stopped. Nothing more is evaluated."""
    work.recall()
    if len(work.archive.F) == 0:
        return None
    scale = spread(work.archive.F) if work.survey is None else work.survey.scale
    equality = kinds.equality_of(work.problem, scale)
    return _front_of(Cover(work=work, points=points, limits=limits, equality=equality), [why])


def _front_of(cover: Cover, notes: list[Remark]) -> Front:
    chosen = sorted(cover.chosen(), key=lambda solution: tuple(solution.minimised))
    return Front(
        problem=cover.work.problem,
        solutions=tuple(chosen),
        complete=False,
        notes=(*notes, *_twins(cover.work.archive, chosen)),
        scale=cover.scale,
        _is_limited=bool(np.isfinite(cover.limits).any()),
    )


def _twins(archive: Archive, chosen: list[Solution]) -> list[str]:
    """A table's rows have names, so a person will miss one that only ties with another."""
    twins = []
    for solution in chosen:
        if solution.problem.space.title(solution.x):
            rows = at_most(archive.F, solution.minimised)
            twins += [row for row in rows if (archive.X[row] != solution.x).any()]
    if not twins:
        return []
    first = archive.solution(twins[0])
    name = caption(first.labels, 1) or first.problem.space.title(first.x)
    more = f" and {len(twins) - 1:,} more" if len(twins) > 1 else ""
    return [f"Left out for having the same values as an option here: {name}{more}."]
