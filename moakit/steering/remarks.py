"""Why a walk ended, and what else happened: sentences for people, with a kind for programs."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Self

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import Solution
from moakit.support.text import joined, some_of


class Kind(Enum):
    # Endings.
    COMPLETED = auto()
    INTERRUPTED = auto()
    INFEASIBLE = auto()
    RUN_OUT = auto()
    TOO_DEAR = auto()
    UNSURE = auto()
    WEIGHT_SPENT = auto()
    NO_WEIGHTS = auto()
    NO_WAY = auto()
    # Notes.
    LEFT_BALL = auto()
    REPLACED = auto()
    DOMINATED = auto()
    DOMINATES = auto()
    UNMOVED = auto()
    WARNING = auto()
    # Notes on a curve, which may have RUN_OUT and WARNING too.
    FREE = auto()
    BLOCKED = auto()
    # One more ending. It comes last, so that the others keep their values.
    SPENT = auto()


class Remark(str):
    """A sentence. If it is about a `step`, it is "Step i" followed by `rest`.

    A `rest` that can recur in one walk must also read well after "Steps 1 and 4".

    >>> remark = Remark(Kind.LEFT_BALL, "left the ball.", step=2)
    >>> remark, remark.kind.name
    ('Step 2 left the ball.', 'LEFT_BALL')
    """

    kind: Kind
    rest: str
    step: int | None

    def __new__(cls, kind: Kind, rest: str, step: int | None = None) -> Self:
        remark = super().__new__(cls, rest if step is None else f"Step {step} {rest}")
        remark.kind, remark.rest, remark.step = kind, rest, step
        return remark

    def __reduce__(self) -> tuple[type[Self], tuple[Kind, str, int | None]]:
        return type(self), (self.kind, self.rest, self.step)


def kind_of(sentence: str) -> Kind | None:
    """None for a plain sentence, such as one from a saved exploration."""
    return sentence.kind if isinstance(sentence, Remark) else None


def merged(notes: Iterable[str]) -> list[str]:
    """The notes, with one sentence for all the steps of which the same is said.

    >>> merged([Remark(Kind.LEFT_BALL, "left the ball.", step) for step in (1, 4)])
    ['Steps 1 and 4 left the ball.']
    """
    steps_of: dict[str, list[str]] = {}
    for note in notes:
        if isinstance(note, Remark) and note.step is not None:
            steps_of.setdefault(note.rest, []).append(str(note.step))
        else:
            steps_of[note] = []

    def sentence(rest: str, steps: list[str]) -> str:
        return f"{'Step' if len(steps) == 1 else 'Steps'} {some_of(steps)} {rest}"

    return [sentence(rest, steps) if steps else rest for rest, steps in steps_of.items()]


def took_all(count: int) -> Remark:
    steps = "its one step" if count == 1 else f"all {count:,} steps"
    return Remark(Kind.COMPLETED, f"The walk took {steps}.")


def dominated_note(steps: list[int]) -> Remark:
    why = (
        "by what the search found elsewhere. "
        "That can happen with a fixed radius, rho=0 or absolute=True."
    )
    if len(steps) == 1:
        return Remark(Kind.DOMINATED, f"is dominated {why}", steps[0])
    return Remark(Kind.DOMINATED, f"Steps {joined(map(str, steps))} are dominated {why}")


def dominance_notes(solutions: list[Solution], equality: Equality) -> list[Remark]:
    """A sentence for each solution that dominates an earlier one, which was thus off the front."""
    F = np.array([solution.minimised for solution in solutions])
    notes, reported = [], set()
    for i in range(1, len(F)):
        # No objective may be worse by more than rounding, and one must be clearly better.
        no_worse = (equality.strict.change(F[:i], F[i]) <= 0).all(axis=1)
        beaten = no_worse & (equality.change(F[:i], F[i]) < 0).any(axis=1)
        earlier = [j for j in np.flatnonzero(beaten) if solutions[j].feasible and j not in reported]
        if earlier:
            reported.update(earlier)
            names = joined(f"step {j}" if j else "the start" for j in earlier)
            was = "was" if len(earlier) == 1 else "were"
            rest = f"dominates {names}, which {was} therefore not on the front."
            notes.append(Remark(Kind.DOMINATES, rest, i))
    return notes
