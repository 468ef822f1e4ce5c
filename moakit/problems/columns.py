"""Finding the objectives' columns in a DataFrame, an array or a file."""

import contextlib
import difflib
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.disk import as_path, read_bytes
from moakit.files.grid import Grid, Row
from moakit.files.numbers import is_number, read_numbers
from moakit.files.sheet import (
    TITLE_ROWS,
    Sheet,
    as_cells,
    best_grid,
    frame_sheet,
    grids_of,
    is_comment,
    key,
    read_sheet,
    split_unit,
)
from moakit.files.units import seconds_in, with_unit_row_in_header
from moakit.support.checks import Array, numeric
from moakit.support.errors import InputError, warn

MOST_ROWS = 1_000_000
GROUP = re.compile(r"^(params|values|user_attrs|system_attrs)_")
TOO_MANY = f"more than {MOST_ROWS:,} rows, which is moakit's limit. Filter it first."


def sheet_of(source: Any, names: Sequence[str], sheet: str | None, encoding: str | None) -> Sheet:
    if not isinstance(source, str | os.PathLike):
        return _from_frame(source, names)
    path = as_path(source)

    def score(cells: list[Any]) -> float:
        titles = [str(cell).strip().lstrip("# ") for cell in cells[:2000]]
        found = {places[0] for name in names if (places := columns_called(name, titles))}
        # With no name found, the row with most words is the one to show in the message.
        words = sum(any(c.isalpha() for c in title) for title in titles)
        return len(found) + (1e-3 * min(words, 2) if not found else 0)

    grids = grids_of(read_bytes(path), path.name, sheet, encoding)
    for grid in grids:
        _refuse_criteria_in_rows(grid, names)
    best, bare = best_grid(grids, score), _without_header(grids, len(names))
    named = best is not None and score(best[1][1]) >= 1
    if bare and best and named and is_comment(best[1][1]):  # which may only mention a name
        named = len(_values(best[1])) == len(_values(bare[1]))
    if bare and not named:
        return _read_bare(*bare, names)
    if best is None:
        raise InputError(f"{path.name} has no header row that names {', '.join(names)}.")
    grid, header = best
    if not named:
        column_of(names[0], Sheet(grid.name, [str(cell).strip() for cell in header[1]], [], []))
    return with_unit_row_in_header(read_sheet(grid, header, MOST_ROWS, TOO_MANY))


def _refuse_criteria_in_rows(grid: Grid, names: Sequence[str]) -> None:
    """Brochures give each criterion a row. Its first would pass for a header of numbers."""
    top: list[Row] = []
    with contextlib.suppress(InputError):  # a wrong separator breaks the quoting
        top = list(islice(grid.rows(), TITLE_ROWS))
    rows = [cells for row in top if len(cells := _values(row)) > 1]
    with_numbers = [str(cells[0]).strip() for cells in rows if any(map(is_number, cells[1:]))]
    titles = [str(cell).strip() for cells in rows for cell in cells[1:2000]]
    if all(columns_called(n, with_numbers) and not columns_called(n, titles) for n in names):
        raise InputError(_in_rows(grid.name, "Read it with pandas, with index_col=0, and pass .T."))


def _in_rows(name: str, remedy: str) -> str:
    return f"{name} has its criteria in rows, but moakit needs a column for each. {remedy}"


def _values(row: Row) -> list[Any]:
    return [cell for cell in row[1] if str(cell).strip() not in ("", "#")]


def _without_header(grids: list[Grid], count: int) -> tuple[Grid, Row] | None:
    """The grid whose first row, apart from comments, is all numbers. `count` are expected."""
    found = []
    for grid in grids:
        with contextlib.suppress(InputError):  # a wrong separator breaks the quoting
            top = list(islice((row for row in grid.rows() if not is_comment(row[1])), 20))
            if top and is_number(top[0][1][0]) and all(map(is_number, _values(top[0]))):
                fits = sum(len(_values(row)) == count for row in top), len(top[0][1])
                found.append((fits, grid, top[0]))
    if len(found) > 1 and found[0][1].separator is None:
        raise InputError(f"{found[0][1].name} is one of several tables. Choose one with sheet=.")
    return max(found, key=lambda way: way[0])[1:] if found else None


def _read_bare(grid: Grid, first: Row, names: Sequence[str]) -> Sheet:
    """A front as optimisers write it: only numbers, with a column for each objective."""
    values = [str(value).strip() for value in _values(first)]
    if len(values) != len(names):
        raise InputError(
            f"{grid.name} has no header, so it needs an objective for each of its {len(values)} "
            f"columns, but got {len(names)}. To use only some, read it with numpy.loadtxt or "
            "pandas.read_csv(…, header=None), and pass those columns."
        )
    if grid.separator in (",", None) and values == list(map(str, range(len(values)))):
        warn(
            f"{grid.name}: the first row, {', '.join(values)}, was read as a solution. If it is a "
            "header that pandas wrote, pass pandas.read_csv(path).to_numpy() instead."
        )
    sheet = read_sheet(grid, (first[0] - 1, list(names)), MOST_ROWS, TOO_MANY)
    return replace(sheet, format=f"{grid.format}, without a header")


def _from_frame(source: Any, names: Sequence[str]) -> Sheet:
    if hasattr(source, "__len__") and len(source) > MOST_ROWS:
        raise InputError(f"The table has {TOO_MANY}")
    if isinstance(source, dict):
        try:
            source = pd.DataFrame(source)
        except ValueError as error:
            raise InputError(f"The dict is not a table: {error}.") from None
    if not isinstance(source, pd.DataFrame):
        values = numeric(source, "A table that is not a DataFrame or a file")
        if values.shape[1:] != (len(names),):
            raise InputError(
                f"The array has shape {values.shape}, but {len(names)} objectives need shape "
                f"(rows, {len(names)})."
            )
        source = pd.DataFrame(values, columns=list(names))
    if all(name in source.index and name not in source.columns for name in names):
        raise InputError(_in_rows("The table", "Pass its .T instead."))
    if isinstance(source.columns, pd.MultiIndex):
        source = source.set_axis(_flat_titles(source.columns, names), axis=1)
    return frame_sheet(source)


def _flat_titles(columns: pd.MultiIndex, names: Sequence[str]) -> list[str]:
    """One title for each column of several levels: its last level, if that tells it apart."""
    levels = [
        [str(level) for level in column if str(level) and not str(level).startswith("Unnamed: ")]
        or [""]
        for column in columns
    ]
    lasts = [words[-1] for words in levels]
    asked = {key(name) for name in names}
    titles = []
    for words in levels:
        whole, last = "_".join(words), words[-1]
        is_enough = lasts.count(last) == 1 and not last.isdigit() and key(whole) not in asked
        titles.append(last if is_enough else whole)
    return titles


def column_of(name: str, sheet: Sheet) -> int:
    places = columns_called(name, sheet.header)
    if len(places) == 1:
        return places[0]
    if places:
        same = " and ".join(f'"{sheet.header[j]}"' for j in places)
        raise InputError(f"{sheet.name}: {name!r} could be each of the columns {same}.")
    titles = {key(split_unit(title)[0]): title for title in sheet.header}
    close = [titles[near] for near in difflib.get_close_matches(key(name), titles, n=1)]
    listed = ", ".join(repr(title[:40]) for title in sheet.header[:20])
    hint = f"Did you mean {close[0]!r}?" if close else f"Its columns are {listed}."
    raise InputError(f"{sheet.name} has no column called {name!r}. {hint}")


def columns_called(name: str, titles: Sequence[str]) -> list[int]:
    """The columns with just this name; else with it in another case; else with a unit too.

    Last come those that have it after a group, as in Optuna's "params_width".
    """
    for form in (str, key, lambda title: key(split_unit(title)[0]), _without_group):
        wanted = name if form is str else key(name)
        if places := [j for j, title in enumerate(titles) if wanted and form(title) == wanted]:
            return places
    return []


def _without_group(title: str) -> str:
    return key(split_unit(GROUP.sub("", title))[0])


def objective_columns(
    sheet: Sheet, places: list[int], decimal: str | None
) -> tuple[Array, list[int]]:
    """The values, with NaN for each gap; and the columns that are durations, in seconds."""
    values, cells, durations = {}, list(sheet.columns), list[int]()
    for j in places:
        kind = getattr(cells[j], "dtype", np.dtype(object)).kind
        if kind in "biuf":
            values[j] = pd.Series(cells[j]).to_numpy(float, na_value=np.nan)
            continue
        if isinstance(cells[j], pd.api.extensions.ExtensionArray) and kind != "m":
            cells[j] = as_cells(cells[j])
        if (seconds := seconds_in(replace(sheet, columns=cells), j)) is not None:
            values[j], durations = seconds, [*durations, j]
    texts = [j for j in places if j not in values]
    values |= zip(texts, read_numbers(replace(sheet, columns=cells), texts, decimal), strict=True)
    F = np.column_stack([values[j] for j in places])
    return np.where(np.isfinite(F), F, np.nan), durations
