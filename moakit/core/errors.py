"""The errors that moakit raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from moakit.core.solution import Solution


class MoakitError(Exception):
    """The base of moakit's own errors."""


class InputError(MoakitError, ValueError):
    """An argument or a file is wrong. The message says where, and what to do."""


class DownloadError(MoakitError, OSError):
    """A data file is not at hand, and could not be fetched."""


class InfeasibleError(MoakitError, RuntimeError):
    """A search found nothing feasible. `closest` is the solution that came nearest."""

    def __init__(self, message: str, closest: Solution | None = None) -> None:
        super().__init__(message)
        self.closest = closest
