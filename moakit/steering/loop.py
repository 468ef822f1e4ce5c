"""What both methods share: the loop that takes their steps, and the walk's notes."""

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeAlias

from moakit.core.problem import Solution
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark, dominance_notes, dominated_note, took_all
from moakit.steering.walk import Walk
from moakit.support.checks import Array
from moakit.support.doubts import spent_so_far
from moakit.support.errors import InfeasibleError
from moakit.support.progress import progress

INTERRUPTED = Remark(
    Kind.INTERRUPTED, "The walk was interrupted. The steps finished so far are kept."
)
NO_WAY = Remark(
    Kind.NO_WAY,
    "The last solution is dominated, but every way to the front that was found goes against the "
    "wish. To get onto the front, call solve(problem, Tchebycheff(solution.f), start=solution).",
)


class Step(NamedTuple):
    solution: Solution
    aim: Array  # the reference point or the weights that gave it
    note: Remark | None = None


Steps: TypeAlias = Generator[Step, None, Remark]
"""A method: it yields steps for as long as it is asked, or returns the reason why it cannot."""


def take_steps(
    search: Search,
    start: Solution,
    method: Steps,
    count: int,
    aims: Callable[[list[Array]], dict[str, Array]],
    *,
    as_printed: bool,
) -> Walk:
    """Take up to `count` steps of a method, and make a walk of them.

    Args:
        aims: from the steps' aims, it makes the walk's `wish`, and `references` or `weights`.
            Those are for the user, so they are in the objectives' own sense.
        as_printed: the user asked for the paper's form, so a dominated step stays as it is.
    """
    steps: list[Step] = []

    def as_walk(ending: Remark) -> Walk:
        kept, notes = _as_printed(search, steps) if as_printed else _reviewed(search, steps)
        solutions = [start, *(step.solution for step in kept)]
        notes += dominance_notes(solutions, search.equality)
        notes += [Remark(Kind.WARNING, text) for text in search.warnings]
        ending = ending if len(kept) == len(steps) else NO_WAY
        return Walk(
            solutions=tuple(solutions),
            stop_reason=ending,
            completed=ending.kind is Kind.COMPLETED,
            notes=tuple(notes),
            scale=search.scale,
            scatter=search.scatter,
            **aims([step.aim for step in kept]),
        )

    _ = search.scale  # an interrupt during the survey leaves nothing to make a walk of
    try:
        each = search.work.account.budget
        with progress(count, "Steering", runs=each and count * each) as bar:
            while len(steps) < count and not spent_so_far():
                steps.append(next(method))
                search.next_step()
                bar.advance()
        ending = took_all(count)
    except StopIteration as end:
        ending = end.value
    except InfeasibleError as error:
        ending = Remark(Kind.INFEASIBLE, str(error))
    except KeyboardInterrupt:
        ending = INTERRUPTED
    except Exception as error:  # it goes on up with its traceback, and carries the steps along
        cause = f"The walk was stopped by {type(error).__name__}: {error}"
        vars(error)["walk"] = as_walk(Remark(Kind.INTERRUPTED, cause))
        if steps:
            error.add_note(
                f"The steps finished so far ({len(steps)}) are kept as this error's `walk`. "
                "In a notebook: import sys; walk = sys.last_value.walk"
            )
        raise
    if spent := spent_so_far(tell=True):  # then nothing else that the last step found out is sure
        ending = Remark(Kind.SPENT, f"{spent} The steps made so far are kept.")
    return as_walk(ending)


def _reviewed(search: Search, steps: list[Step]) -> tuple[list[Step], list[Remark]]:
    """The steps and their notes, with each that a later search has beaten replaced."""
    kept, notes = [], []
    for i, step in enumerate(steps, 1):
        better = search.reviewed(step.solution)
        if better is None:
            break
        if search.move(step.solution, better).any():
            rest = "gave way to something better that a later search found."
            notes.append(Remark(Kind.REPLACED, rest, i))
        if step.note:
            notes.append(step.note)
        kept.append(step._replace(solution=better))
    return kept, notes


def _as_printed(search: Search, steps: list[Step]) -> tuple[list[Step], list[Remark]]:
    """The steps as they are, and their notes, with one more that names the dominated."""
    notes = [step.note for step in steps if step.note]
    dominated = []
    for i, step in enumerate(steps, 1):
        better = search.undominated(step.solution)
        if better is None or search.move(step.solution, better).any():
            dominated.append(i)
    if dominated:
        notes.append(dominated_note(dominated))
    return steps, notes
