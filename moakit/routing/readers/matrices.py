"""A matrix of distances or times that comes with a customer spreadsheet."""

import os
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.disk import as_path, read_bytes
from moakit.files.grid import Row
from moakit.files.numbers import MARKS, read_numbers, reading
from moakit.files.sheet import TITLE_ROWS, Sheet, best_grid, grids_of, key
from moakit.support.checks import Array, numeric
from moakit.support.errors import InputError


def read_matrix(
    source: Any, what: str, names: list[str], decimal: str | None, encoding: str | None
) -> Array:
    """From each row to each column. If it names its sites, they may come in any order."""
    size, sheet = len(names), None
    down: list[Any] | None = None
    across: list[Any] | None = None
    if isinstance(source, str | os.PathLike):
        sheet, down, across = _from_file(source, size, encoding)
        what, matrix = sheet.name, np.column_stack(read_numbers(sheet, range(size), decimal))
    else:
        matrix = numeric(source, what)
        if matrix.shape != (size, size):
            raise _wrong_size(what, size, f"shape {matrix.shape}")
        if isinstance(source, pd.DataFrame):  # an edge that pandas numbered says nothing
            down, across = (None if isinstance(e, pd.RangeIndex) else list(e) for e in source.axes)

    # Names along one edge hold for the other too.
    rows, columns = _order(down or across, names, what), _order(across or down, names, what)
    matrix = matrix[np.ix_(rows, columns)]
    np.fill_diagonal(matrix, 0)  # often left empty
    for i, j in np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))[:1].tolist():
        where = what if sheet is None else sheet.where(rows[i], columns[j])
        cause = f"{matrix[i, j]:g} is negative" if matrix[i, j] < 0 else "it has no value"
        raise InputError(f"{where}: {cause}, from {names[i]!r} to {names[j]!r}.")
    return matrix


def _wrong_size(what: str, size: int, found: str) -> InputError:
    return InputError(
        f"A depot and {size - 1} customers need {size} by {size} values, but {what} has {found}."
    )


def _order(edge: list[Any] | None, names: list[str], what: str) -> list[int]:
    """Where each site stands along one edge of the matrix."""
    have, want = [key(name) for name in edge or names], [key(name) for name in names]
    if sorted(have) == sorted(want) and len(set(want)) == len(want):
        places = {name: i for i, name in enumerate(have)}
        return [places[name] for name in want]
    if have == want or _counts_up(have):
        return list(range(len(want)))
    lost = next((name for name in names if key(name) not in have), None)
    cause = "two sites have the same name" if lost is None else f"none is called {lost!r}"
    raise InputError(f"{what} names its rows or columns, but {cause}.")


def _from_file(
    source: Any, size: int, encoding: str | None
) -> tuple[Sheet, list[Any] | None, list[Any] | None]:
    """The cells with numbers, and any names down the side and across the top."""
    path = as_path(source)
    grids = grids_of(read_bytes(path), path.name, None, encoding)
    best = best_grid(grids, lambda cells: _share_of_numbers(cells, size))
    if best is None:
        raise InputError(f"{path.name} holds no matrix of numbers.")
    grid, across = best[0], None
    rows = [_trimmed(row) for row in islice(grid.rows(), size + TITLE_ROWS + 2)]
    while rows and len(rows[0][1]) < 2:  # a title
        del rows[0]
    if len(rows) == size + 1:
        top = rows[0][1]
        is_header = not _is_number(top[0]) or (len(top) == size and _counts_up(top))
        if is_header and len(top) in (size, size + 1):
            across = rows.pop(0)[1][-size:]
    if len(rows) != size:
        found = f"{len(rows)} rows" if len(rows) < size + TITLE_ROWS else "many more rows"
        raise _wrong_size(grid.name, size, found)

    first = rows[0][1]
    named = len(first) > size and (across is not None or not _is_number(first[0]))
    if len(rows[-1][1]) == size + named - 1 and not str(first[named]).strip():
        rows[-1][1].append("")  # the end of an empty diagonal
    for number, cells in rows:
        if len(cells) != size + named:
            raise _wrong_size(f"{grid.name}, row {number},", size, f"{len(cells) - named} values")
    columns: list[Any] = list(zip(*(cells for _, cells in rows), strict=True))
    down = list(columns.pop(0)) if named else None
    header = [str(j + 1 + named) for j in range(size)]
    return Sheet(grid.name, header, columns, [n for n, _ in rows], grid.separator), down, across


def _trimmed(row: Row) -> Row:
    number, cells = row
    while not str(cells[-1]).strip():
        cells.pop()
    return number, cells


def _counts_up(cells: list[Any]) -> bool:
    texts = [str(cell).strip() for cell in cells]
    return any(texts == [str(i + first) for i in range(len(texts))] for first in (0, 1))


def _share_of_numbers(cells: list[Any], size: int) -> float:
    """Split at the right separator, a row is all numbers but for its name."""
    sample = [cell for cell in cells[:30] if str(cell).strip()]
    count = sum(map(_is_number, sample))
    share = count / max(len(sample) - 1, count, 1)
    return share + 0.1 * (count > 1) + 0.01 * (count > 1 and len(cells) in (size, size + 1))


def _is_number(cell: Any) -> bool:
    return any(reading(str(cell).strip(), mark) is not None for mark in MARKS)
