"""Telling the user that long work is under way. MOAKIT_QUIET=1 silences all of it."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

DELAY = 1.0  # seconds; quicker work shows no bar

_inside_bar: ContextVar[bool] = ContextVar("inside_bar", default=False)
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


def in_background() -> bool:
    return _stop.get() is not None


def quiet() -> bool:
    return os.environ.get("MOAKIT_QUIET", "") not in ("", "0") or in_background()


def announce(message: str) -> None:
    if not quiet():
        print(message, file=sys.stderr, flush=True)


class Bar:
    """A progress bar, which may be hidden."""

    def __init__(self, shown: Any = None) -> None:
        self._shown = shown

    def advance(self, amount: float = 1) -> None:
        stop = _stop.get()
        if stop is not None and stop.is_set():
            raise KeyboardInterrupt
        if self._shown is not None:
            self._shown.update(min(amount, self._shown.total - self._shown.n))


@contextmanager
def stoppable(stop: threading.Event) -> Iterator[None]:
    """For work off the main thread, which Ctrl-C cannot reach: `stop` interrupts it instead.

    Such work prints nothing, as its output would land under whichever cell ran last.
    """
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


@contextmanager
def progress(total: float, description: str) -> Iterator[Bar]:
    """A bar that appears once the work proves long. Only the outermost one is shown."""
    if quiet() or _inside_bar.get():
        yield Bar()
        return
    from tqdm.auto import tqdm  # in a notebook this loads ipywidgets, so it waits until needed

    layout = "{l_bar}{bar}| {elapsed}, {remaining} left"
    token = _inside_bar.set(True)
    # With disable=None there is no bar in a log file, which would keep every redraw.
    shown = tqdm(
        total=total, desc=description, delay=DELAY, leave=False, bar_format=layout, disable=None
    )
    try:
        yield Bar(shown)
    finally:
        _inside_bar.reset(token)
        shown.n = total  # work may end early, and a notebook's bar would then turn red and stay
        shown.close()
