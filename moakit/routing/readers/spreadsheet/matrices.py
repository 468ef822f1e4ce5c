"""A matrix of distances or times that comes with a customer spreadsheet."""

import contextlib
import io
import os
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from moakit.files.delimited import lines_of
from moakit.files.disk import as_path, read_bytes
from moakit.files.grid import Grid, Row
from moakit.files.numbers import MARKS, is_number, read_numbers, shows_mark
from moakit.files.sheet import TITLE_ROWS, Sheet, best_grid, grids_of, key
from moakit.routing.readers.spreadsheet.pairs import pairs_in, read_pairs
from moakit.support.checks import Array, numeric
from moakit.support.errors import InputError

Found: TypeAlias = tuple[Array, Sheet, list[Any] | None, list[Any] | None]
"""The numbers, a sheet to point at them, and any names down the side and across the top."""


def read_matrix(
    source: Any, what: str, names: list[str], decimal: str | None, encoding: str | None
) -> tuple[Array, str]:
    """From each row to each column, and the unit if it has one.

    If it names its sites, they may come in any order. It may also be a list of pairs.
    """
    size, sheet = len(names), None
    down: list[Any] | None = None
    across: list[Any] | None = None
    if isinstance(source, str | os.PathLike):
        path = as_path(source)
        grids = grids_of(read_bytes(path), path.name, None, encoding)
        if pairs := pairs_in(grids, names):
            return read_pairs(pairs, what, names, decimal)
        matrix, sheet, down, across = _from_grids(grids, size, decimal)
        what = sheet.name
        del grids  # and with them the file's text
    elif isinstance(source, pd.DataFrame) and (pairs := pairs_in(source, names)):
        return read_pairs(pairs, what, names, decimal)
    else:
        matrix = numeric(source, what)
        if matrix.shape != (size, size):
            raise _wrong_size(what, size, f"shape {matrix.shape}")
        if isinstance(source, pd.DataFrame):  # an edge that pandas numbered says nothing
            down, across = (None if isinstance(e, pd.RangeIndex) else list(e) for e in source.axes)

    # Names along one edge hold for the other too.
    rows, columns = _order(down or across, names, what), _order(across or down, names, what)
    if not rows == columns == list(range(size)):
        matrix = matrix[np.ix_(rows, columns)]
    np.fill_diagonal(matrix, 0)  # often left empty
    for i, j in np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))[:1].tolist():
        where = what if sheet is None else sheet.where(rows[i], columns[j])
        cause = f"{matrix[i, j]:g} is negative" if matrix[i, j] < 0 else "it has no value"
        raise InputError(f"{where}: {cause}, from {names[i]!r} to {names[j]!r}.")
    return matrix, ""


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


def _from_grids(grids: list[Grid], size: int, decimal: str | None) -> Found:
    best = best_grid(grids, lambda cells: _share_of_numbers(cells, size))
    if best is None:
        raise InputError(f"{grids[0].name} holds no matrix of numbers.")
    with contextlib.suppress(ValueError):  # then cell by cell, which can tell what is wrong
        if best[0].separator:
            return _quickly(best[0], size, decimal)
    return _cell_by_cell(best[0], size, decimal)


def _layout(name: str, top: list[Row], count: int, size: int) -> tuple[int, list[Any] | None, bool]:
    """From the top of `count` rows: where the numbers begin, the header, and if rows have names."""
    first, across = next((i for i, row in enumerate(top) if len(row[1]) > 1), count), None
    if count - first == size + 1:
        cells = top[first][1]
        is_header = not is_number(cells[0]) or (len(cells) == size and _counts_up(cells))
        if is_header and len(cells) in (size, size + 1):
            first, across = first + 1, cells[-size:]
    if count - first != size:
        found = f"{count - first} rows" if count - first < size + TITLE_ROWS else "many more rows"
        raise _wrong_size(name, size, f"{found}. A list of pairs must use the sites' names")
    cells = top[first][1]
    return first, across, len(cells) > size and (across is not None or not is_number(cells[0]))


def _cell_by_cell(grid: Grid, size: int, decimal: str | None) -> Found:
    rows = [_trimmed(row) for row in islice(grid.rows(), size + TITLE_ROWS + 2)]
    first, across, named = _layout(grid.name, rows, len(rows), size)
    rows = rows[first:]
    if len(rows[-1][1]) == size + named - 1 and not str(rows[0][1][named]).strip():
        rows[-1][1].append("")  # the end of an empty diagonal
    for number, cells in rows:
        if len(cells) != size + named:
            raise _wrong_size(f"{grid.name}, row {number},", size, f"{len(cells) - named} values")
    columns: list[Any] = list(zip(*(cells for _, cells in rows), strict=True))
    down = list(columns.pop(0)) if named else None
    sheet = _pointer(grid, [number for number, _ in rows], named, columns)
    return np.column_stack(read_numbers(sheet, range(size), decimal)), sheet, down, across


def _quickly(grid: Grid, size: int, decimal: str | None) -> Found:
    """By pandas, which makes no object for each cell. A ValueError says that it cannot."""
    separator, blank = str(grid.separator), f"{grid.separator} \n"
    numbers = [n for n, line in enumerate(lines_of(grid.text), 1) if line.strip(blank)]
    top = [_trimmed(row) for row in islice(grid.rows(), TITLE_ROWS + 2)]
    first, across, named = _layout(grid.name, top, len(numbers), size)
    sample = "\n".join(top[first][1][named:])
    shown = (mark for mark in MARKS if shows_mark(sample, mark))
    frame = pd.read_csv(
        io.BytesIO(grid.text.encode()),
        sep=r"\s+" if separator == " " else separator,
        # With no sign of a decimal mark, a cell that has either one must not pass.
        decimal=decimal or next(shown, "." if separator in ", " else "~"),
        header=None,
        skiprows=top[first][0] - 1,
        converters={0: str} if named else None,
    )
    cells, spare = frame.iloc[:, int(named) : named + size], frame.iloc[:, named + size :]
    if {dtype.kind for dtype in cells.dtypes} - {"i", "f"} or spare.notna().to_numpy().any():
        raise ValueError("Some cell is no number, or one too many.")
    matrix, down = cells.to_numpy(float, copy=True), frame[0].tolist() if named else None
    if matrix.shape != (size, size) or np.ptp(np.isnan(matrix).sum(axis=1)):
        raise ValueError("Some row is too short.")  # an empty diagonal is one gap in each
    return matrix, _pointer(grid, numbers[first:], named, []), down, across


def _pointer(grid: Grid, row_numbers: list[int], named: bool, columns: list[Any]) -> Sheet:
    header = [str(j + 1 + named) for j in range(len(row_numbers))]
    return Sheet(grid.name, header, columns, row_numbers, grid.separator)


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
    count = sum(map(is_number, sample))
    share = count / max(len(sample) - 1, count, 1)
    return share + 0.1 * (count > 1) + 0.01 * (count > 1 and len(cells) in (size, size + 1))
