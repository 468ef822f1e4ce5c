"""The lines and numbers of formats whose values stand between spaces."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from moakit.files.delimited import lines_of
from moakit.support.checks import Array
from moakit.support.errors import InputError

Line: TypeAlias = tuple[int, str]


def lines(text: str) -> Iterator[Line]:
    """The row number and the text of each line that has any, other than a # comment."""
    for row, line in enumerate(lines_of(text), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield row, line


def numbers(name: str, line: Line, columns: Sequence[str] | None = None) -> Array:
    """The values of a line: one for each of `columns`, or else as many as it has."""
    where, words = f"{name}, row {line[0]}", line[1].split()
    if columns is not None and len(words) != len(columns):
        raise InputError(f"{where}: expected {len(columns)} values, but found {len(words)}.")
    with contextlib.suppress(ValueError):  # the quick way, unless a word needs a message
        values = np.array(words, dtype=float)
        if np.isfinite(values).all() and "_" not in line[1]:
            return values
    pairs = zip(words, columns or range(1, len(words) + 1), strict=True)
    return np.array([number(word, f"{where}, column {column}") for word, column in pairs])


def number(word: str, where: str) -> float:
    try:
        value = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or "_" in word:
        hint = " Write decimals with a point, and thousands without a comma." * ("," in word)
        raise InputError(f"{where}: {word[:40]!r} is not a number.{hint}")
    return value


def legs(name: str, line: Line, columns: Sequence[str] | None = None) -> Array:
    """A line of a matrix of distances or times."""
    values = numbers(name, line, columns)
    for j in np.flatnonzero(values < 0):
        raise InputError(f"{name}, row {line[0]}, column {j + 1}: {values[j]:g} is negative.")
    return values
