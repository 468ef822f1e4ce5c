"""Finding the objectives' columns in a DataFrame, an array or a file."""

import difflib
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.disk import as_path, read_bytes
from moakit.files.numbers import read_numbers
from moakit.files.sheet import Sheet, best_grid, grids_of, key, read_sheet, split_unit
from moakit.support.checks import Array, numeric
from moakit.support.errors import InputError

MOST_ROWS = 1_000_000
TOO_MANY = f"more than {MOST_ROWS:,} rows, which is moakit's limit. Filter it first."


def sheet_of(source: Any, names: Sequence[str], sheet: str | None, encoding: str | None) -> Sheet:
    if not isinstance(source, str | os.PathLike):
        return _from_frame(source, names)
    path = as_path(source)

    def score(cells: list[Any]) -> float:
        titles = [str(cell).strip().lstrip("# ") for cell in cells[:2000]]
        found = {places[0] for name in names if (places := _matches(name, titles))}
        # With no name found, the row with most words is the one to show in the message.
        words = sum(any(c.isalpha() for c in title) for title in titles)
        return len(found) + (1e-3 * min(words, 2) if not found else 0)

    best = best_grid(grids_of(read_bytes(path), path.name, sheet, encoding), score)
    if best is None:
        raise InputError(f"{path.name} has no header row that names {', '.join(names)}.")
    grid, header = best
    if score(header[1]) < 1:
        column_of(names[0], Sheet(grid.name, [str(cell).strip() for cell in header[1]], [], []))
    return read_sheet(grid, header, MOST_ROWS, TOO_MANY)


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
    if len(source) == 0:
        raise InputError("The table has no rows.")
    frame = source
    if source.index.names != [None] or not source.index.equals(pd.RangeIndex(len(source))):
        frame = source.reset_index(allow_duplicates=True)  # the index names the rows, so keep it
    columns: list[Any] = [frame.iloc[:, j].array.copy() for j in range(frame.shape[1])]
    return Sheet("The table", [str(title) for title in frame.columns], columns, source.index)


def column_of(name: str, sheet: Sheet) -> int:
    places = _matches(name, sheet.header)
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


def _matches(name: str, titles: Sequence[str]) -> list[int]:
    """The columns with just this name; else with it in another case; else with a unit too."""
    for form in (str, key, lambda title: key(split_unit(title)[0])):
        wanted = name if form is str else key(name)
        if places := [j for j, title in enumerate(titles) if wanted and form(title) == wanted]:
            return places
    return []


def objective_columns(sheet: Sheet, places: list[int], decimal: str | None) -> Array:
    """The values, one row of the table a row, with NaN for each gap."""
    values, cells = {}, list(sheet.columns)
    for j in places:
        if isinstance(cells[j], pd.api.extensions.ExtensionArray):
            series = pd.Series(cells[j])
            if series.dtype.kind in "biuf":
                values[j] = series.to_numpy(float, na_value=np.nan)
            elif series.dtype.kind == "m":
                values[j] = series.dt.total_seconds().to_numpy(float, na_value=np.nan)
            else:
                cells[j] = series.astype(object).where(series.notna(), "").tolist()
    texts = [j for j in places if j not in values]
    values |= zip(texts, read_numbers(replace(sheet, columns=cells), texts, decimal), strict=True)
    F = np.column_stack([values[j] for j in places])
    return np.where(np.isfinite(F), F, np.nan)
