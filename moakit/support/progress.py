"""Telling the user that long work is under way. MOAKIT_QUIET=1 silences all of it."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

DELAY = 1.0  # seconds; quicker work shows no bar
REDRAW = 0.1  # seconds between two drawings of a bar
LAYOUT = "{l_bar}{bar}| {elapsed}, {remaining} left"

_shown: ContextVar["Bar | None"] = ContextVar("shown", default=None)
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

    def __init__(self, shown: Any = None, most_runs: int | None = None) -> None:
        self._shown = shown
        self._most_runs = most_runs
        self._done = 0.0
        self._runs = 0
        self._began = time.monotonic()

    def advance(self, amount: float = 1) -> None:
        stop = _stop.get()
        if stop is not None and stop.is_set():
            raise KeyboardInterrupt
        if self._shown is not None:
            self._done += amount
            self._draw()

    def add_runs(self, count: int) -> None:
        self._runs += count
        self.advance(0)

    def _draw(self) -> None:
        """The work is at least as far along as its own count says, and as its runs say."""
        shown = self._shown
        share = self._done / shown.total if shown.total else 1.0
        if self._most_runs:
            share = max(share, self._runs / self._most_runs)
        share = min(share, 1.0)
        if self._runs:
            elapsed = time.monotonic() - self._began
            left = shown.format_interval(elapsed * (1 - share) / share) if share else "?"
            runs = "1 run" if self._runs == 1 else f"{self._runs:,} runs"
            shown.bar_format = "{l_bar}{bar}| {elapsed}, " + f"{runs}, about {left} left"
        shown.update(max(share * shown.total - shown.n, 0))


def note_runs(count: int) -> None:
    """A user's function has made so many more runs. This is also a chance to stop."""
    (_shown.get() or Bar()).add_runs(count)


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
def progress(total: float, description: str, runs: int | None = None) -> Iterator[Bar]:
    """A bar that appears once the work proves long. Only the outermost one is shown.

    Args:
        runs: the most runs of a user's function that the work may take, if that is known.
    """
    if quiet() or _shown.get() is not None:
        yield Bar()
        return
    from tqdm.auto import tqdm  # in a notebook this loads ipywidgets, so it waits until needed

    # With disable=None there is no bar in a log file, which would keep every redraw.
    shown = tqdm(
        total=total,
        desc=description,
        delay=DELAY,
        leave=False,
        bar_format=LAYOUT,
        miniters=0,
        mininterval=REDRAW,
        disable=None,
    )
    bar = Bar(shown, runs)
    token = _shown.set(bar)
    try:
        yield bar
    finally:
        _shown.reset(token)
        shown.n = total  # work may end early, and a notebook's bar would then turn red and stay
        shown.close()
