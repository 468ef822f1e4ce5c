"""The errors and warnings that moakit raises on purpose."""

import inspect
import warnings
from pathlib import Path
from typing import Any


class MoakitError(Exception):
    """The base of moakit's own errors."""


class InputError(MoakitError, ValueError):
    """An argument or a file is wrong. The message says where, and what to do."""


class DownloadError(MoakitError, OSError):
    """A data file is not at hand, and could not be fetched."""


class InfeasibleError(MoakitError, RuntimeError):
    """A search found nothing feasible. `closest` is the solution that came nearest."""

    def __init__(self, message: str, closest: Any = None) -> None:
        super().__init__(message)
        self.closest = closest


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """A warning that points at the user's line, however deep in moakit it arises."""
    level, frame = 1, inspect.currentframe()
    while frame is not None:
        path = Path(frame.f_code.co_filename)
        if not (path.is_relative_to(Path(__file__).parents[1]) or path.name == "contextlib.py"):
            break
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
