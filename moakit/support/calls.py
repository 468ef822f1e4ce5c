"""One call of a method by a user. What is kept for its length is dropped at its end."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from moakit.support.doubts import warning_once


@dataclass
class Call:
    """`kept` has whatever any object keeps for this call, and `ending` what to do after it.

    `known` has solutions from earlier calls, which this call's searches are to begin with.
    """

    ending: ExitStack
    kept: dict[object, Any] = field(default_factory=dict)
    known: list[Any] = field(default_factory=list)


current: ContextVar[Call | None] = ContextVar("call", default=None)


@contextmanager
def one_call(*, alone: bool = False) -> Iterator[Call]:
    """Make a block or a decorated function one call, unless it is already part of one.

    With `alone`, it is a bare evaluation and no search, so there is nothing to warn of.
    """
    if (call := current.get()) is not None:
        yield call
        return
    with ExitStack() as ending:
        if not alone:
            ending.enter_context(warning_once())
        call = Call(ending)
        ending.callback(current.reset, current.set(call))
        yield call
