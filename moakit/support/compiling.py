"""Compiling hot loops with numba: on first use, and cached on disk for later processes.

numba's cache notices edits only to the file that holds a function. So a compiled function
calls no compiled function in another file.
"""

import signal
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from moakit.support.progress import announce

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile `function`. It releases the GIL, so that threads can use several cores."""
    return _compile(function)


def compiled_in_place(function: F) -> F:
    """Compile a function that makes no arrays, and only works on those that it is given.

    numba can then skip counting references to them, which would cost more than the work.
    """
    return _compile(function, _nrt=False)


def compiled_helper(function: F) -> F:
    """Like `compiled_in_place`, for a function that only compiled code calls.

    It is inlined there. Leaving out the wrapper for calls from Python saves compile time.
    """
    options = {
        "_nrt": False,
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "forceinline": True,
    }
    return cast(F, numba.njit(error_model="numpy", **options)(function))


def _compile(function: F, **options: Any) -> F:
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # there is no writable folder for the cache
        return cast(F, numba.njit(**options)(function))


class _Notice(event.Listener):  # type: ignore[misc]
    """Explains the pause, once, when numba has to compile rather than load."""

    given = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("moakit.") and not self.given:
            self.given = True
            announce("moakit is compiling its inner loops. This takes some seconds, once.")

    def on_end(self, compilation: Any) -> None:
        """Nothing to add."""


class _Patience(event.Listener):  # type: ignore[misc]
    """Holds back Ctrl-C while numba compiles, and lets it through between two of its passes.

    LLVM calls back into Python. An interrupt that arrives there is lost, or leaves a function
    half made.
    """

    depth, interrupted = 0, False
    handler: Any = None  # the one that was in place

    def on_start(self, happening: Any) -> None:
        if threading.current_thread() is not threading.main_thread():
            return
        if happening.kind == "numba:run_pass":
            self._deliver()
            return
        self.depth += 1
        if self.depth == 1 and callable(handler := signal.getsignal(signal.SIGINT)):
            self.handler = handler
            signal.signal(signal.SIGINT, lambda *_: setattr(self, "interrupted", True))

    def on_end(self, happening: Any) -> None:
        on_main = threading.current_thread() is threading.main_thread()
        if on_main and happening.kind == "numba:compiler_lock":
            self.depth -= 1
            if self.depth == 0 and callable(signal.getsignal(signal.SIGINT)):
                signal.signal(signal.SIGINT, self.handler)
                self._deliver()

    def _deliver(self) -> None:
        if self.interrupted:
            self.interrupted = False
            self.handler(signal.SIGINT, None)


event.register("numba:compile", _Notice())
event.register("numba:compiler_lock", _patience := _Patience())
event.register("numba:run_pass", _patience)
