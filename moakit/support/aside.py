"""Calling a library's function in another process, so that the call can be interrupted.

Compiled code does not notice Ctrl-C, and a thread cannot be stopped, but a process can. What the
library prints stays there too. A process is kept for the next call, since starting one is slow.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent import futures
from typing import Any

from moakit.support.errors import MoakitError
from moakit.support.progress import Bar

# The process's whole program. It ends when its input does, so it cannot outlive its caller's work.
SERVE = """
import os, pickle, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
answers = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
sys.path[:] = pickle.load(sys.stdin.buffer)
while True:
    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        answer = function(**arguments)
    except Exception as error:
        answer = error
    pickle.dump(answer, answers)
    answers.flush()
"""


class _Helper:
    def __init__(self) -> None:
        pipe, command = subprocess.PIPE, [sys.executable, "-P", "-c", SERVE]
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self._send(sys.path)

    def ask(self, function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
        assert self.process.stdout is not None
        self._send((function, arguments))
        return pickle.load(self.process.stdout)

    def _send(self, message: object) -> None:
        assert self.process.stdin is not None
        pickle.dump(message, self.process.stdin)
        self.process.stdin.flush()

    def end(self) -> None:
        self.process.kill()
        with contextlib.suppress(OSError), self.process:  # this closes the pipes
            pass


_idle: dict[int, list[_Helper]] = {}  # by their caller's process, as a fork must not share them


def call(function: Callable[..., Any], **arguments: Any) -> Any:
    """`function(**arguments)`. The function must be one that another process can import.

    >>> call(dict, a=1)
    {'a': 1}
    """
    idle = _idle.setdefault(os.getpid(), [])
    try:
        helper = idle.pop()
    except IndexError:
        helper = _Helper()
    with futures.ThreadPoolExecutor(1) as thread:
        try:
            asked = thread.submit(helper.ask, function, arguments)
            while not futures.wait([asked], timeout=0.1).done:
                Bar().advance()  # which raises if the explorer's Stop was pressed
            answer = asked.result()
        except BaseException as error:
            helper.end()
            if isinstance(error, EOFError | BrokenPipeError | pickle.UnpicklingError):
                cause = f"The process that ran {function.__name__} died. Is the memory full?"
                raise MoakitError(cause) from error
            raise
    idle.append(helper)
    if isinstance(answer, Exception):
        raise answer
    return answer


@atexit.register
def _end_all() -> None:
    for helper in _idle.pop(os.getpid(), []):
        helper.end()
