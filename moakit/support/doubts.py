"""Collecting what casts doubt on a search, to warn of it once and not each time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any
from weakref import WeakSet

import numpy as np

from moakit.support.checks import Array
from moakit.support.errors import InfeasibleError, InputError, warn
from moakit.support.progress import in_background
from moakit.support.text import decision


@dataclass
class Doubts:
    """How many of the `total` candidates had a NaN or infinite value, and the `first` of them.

    `gap` is the size of the worst shortfall of an exact solver, and the sentence on it.
    `spent` says that a run was refused for lack of budget, until that has been `told`.
    """

    count: int = 0
    total: int = 0
    first: str = ""
    gap: tuple[float, str] = (0, "")
    spent: str = ""
    told: bool = False
    needs_scale: bool = True

    def sentences(self) -> list[str]:
        undefined = (
            f"{self.count:,} of {self.total:,} candidates had a NaN or infinite value, and were "
            f"taken as infeasible. The first was {self.first}."
        )
        spent = self.spent and not self.told and f"{self.spent} The result is the best at hand."
        return [text for text in (self.count and undefined, self.gap[1], spent) if text]


_open: ContextVar[Doubts | None] = ContextVar("doubts", default=None)
_doubted: WeakSet[object] = WeakSet()


@contextmanager
def warning_once() -> Iterator[None]:
    """Count through a block or a decorated function, and warn at the end of the outermost."""
    if _open.get() is not None:
        yield
        return
    doubts = Doubts()
    token = _open.set(doubts)
    try:
        yield
    except (InfeasibleError, InputError) as error:
        if doubts.spent:  # then that is the cause, whatever the search made of it
            raise _spent_error(doubts.spent) from error
        raise
    finally:
        _open.reset(token)
    if not in_background():  # there, the walk's notes say it
        for sentence in doubts.sentences():
            warn(sentence)


def note_undefined(
    X: Array, part: Array, F: Array, G: dict[str, Array], shown: Callable[[Array], Any]
) -> None:
    """Count those of some rows of X that are undefined. `shown` gives one as the user knows it."""
    if (doubts := _open.get()) is None:
        return
    doubts.total += len(part)
    if not all(np.isfinite(values).all() for values in (F, *G.values())):
        rows = part[~np.isfinite(np.column_stack([F, *G.values()])).all(axis=1)]
        doubts.count += len(rows)
        doubts.first = doubts.first or decision(shown(X[rows[0]]))


def note_spent(total: int) -> None:
    """A run was refused. A search goes on with what it knows, but a bare evaluation cannot."""
    sentence = f"All {total:,} runs that total= allows are spent."
    if (doubts := _open.get()) is None:
        raise _spent_error(sentence)
    doubts.spent = sentence


def spent_so_far(*, tell: bool = False) -> str:
    """The sentence on a spent total, or "". With `tell`, it replaces the warning."""
    if (doubts := _open.get()) is None:
        return ""
    doubts.told |= tell
    return doubts.spent


def _spent_error(sentence: str) -> InfeasibleError:
    return InfeasibleError(f"{sentence} To go on, make the problem again with a larger total.")


def doubt_scale(survey: object, sentence: str) -> None:
    """Warn once for each survey, in the first call that relies on its scale."""
    doubts = _open.get()
    if survey in _doubted or (doubts is not None and not doubts.needs_scale):
        return
    _doubted.add(survey)
    if not in_background():  # there, the walk's notes say it
        warn(sentence)


def do_without_scale() -> None:
    """Say that the present call gives a right result even if the scale is wrong."""
    if (doubts := _open.get()) is not None:
        doubts.needs_scale = False


def note_gap(size: float, sentence: str) -> None:
    if (doubts := _open.get()) is None:
        warn(sentence)
    else:
        doubts.gap = max(doubts.gap, (size, sentence))


def notes_so_far() -> list[str]:
    return [] if (doubts := _open.get()) is None else doubts.sentences()
