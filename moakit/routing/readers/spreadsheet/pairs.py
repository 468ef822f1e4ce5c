"""A matrix as a list of pairs: a row for each way, with its two ends and its length or time."""

import contextlib
import re
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.grid import Grid
from moakit.files.numbers import is_number, read_numbers
from moakit.files.sheet import Sheet, as_cells, frame_sheet, key, read_sheet
from moakit.files.units import with_unit_row_in_header
from moakit.routing.readers.spreadsheet.headers import name_and_unit
from moakit.support.checks import Array
from moakit.support.errors import InputError

MOST_PAIRS, MOST_COLUMNS = 1_000_000, 20
ENDS = "(from|source|src|origin|start|origen|von)", "(to|dest(ination|ino)?|dst|target|end|nach)"
WORDS = {"distance": "dist|length|km|meter|metre|mile", "travel_time": "time|dur|min|sec|hour"}


def pairs_in(source: list[Grid] | pd.DataFrame, names: list[str]) -> Sheet | None:
    """The table, with the two ends as its first columns, if it is a list of pairs."""
    if isinstance(source, pd.DataFrame):
        if source.shape[1] > MOST_COLUMNS or not len(source):
            return None
        sheet = frame_sheet(source if any(source.index.names) else source.reset_index(drop=True))
        first = [cells[0] for cells in sheet.columns]
        if not _is_list(sheet.header, first, len(source), names):
            return None
        columns: list[Any] = list(map(as_cells, sheet.columns))
        return _ends_first(replace(sheet, columns=columns, row_numbers=list(source.index)))
    for grid in source:
        rows = []
        with contextlib.suppress(InputError):  # a wrong separator breaks the quoting
            rows = list(islice(grid.rows(), 12))
        for i, (number, cells) in enumerate(rows[:7]):
            bare = ["from", "to", *(f"column {j + 1}" for j in range(2, len(cells)))]
            titled = i > 0 and len(rows[i - 1][1]) == len(cells)
            if _is_list(rows[i - 1][1] if titled else [], cells, len(rows), names):
                header = rows[i - 1] if titled else (number - 1, bare)
                too_many = f"more than {MOST_PAIRS:,} pairs. Pass them as a DataFrame."
                sheet = read_sheet(grid, header, MOST_PAIRS, too_many)
                return _ends_first(with_unit_row_in_header(sheet))
    return None


def _ends(header: list[Any]) -> list[int]:
    """The two columns that the header calls from and to, if it does."""
    found = [
        [j for j, title in enumerate(header) if re.fullmatch(f"{end}(id|name|node)?", key(title))]
        for end in ENDS
    ]
    return [places[0] for places in found] if all(found) else []


def _is_list(header: list[Any], cells: list[Any], count: int, names: list[str]) -> bool:
    """Where the names are numbers, a row of a small square matrix may look like a pair too."""
    if not 2 < len(cells) <= MOST_COLUMNS:
        return False
    if _ends(header):
        return True
    if not set(map(key, cells[:2])) <= set(map(key, names)) - {""}:
        return False
    if not is_number(cells[1]):
        return is_number(cells[2])  # or it is the header of a square one
    return len(cells) == 3 and (len(names) > 3 or count > len(names) + 1)


def _ends_first(sheet: Sheet) -> Sheet:
    ends = _ends(sheet.header) or [0, 1]
    order = ends + [j for j in range(len(sheet.header)) if j not in ends]
    header, columns = [sheet.header[j] for j in order], [sheet.columns[j] for j in order]
    return replace(sheet, header=header, columns=columns)


def read_pairs(sheet: Sheet, what: str, names: list[str], decimal: str | None) -> tuple[Array, str]:
    """The matrix, and its unit. If no pair is given both ways, each holds for both."""
    others = list(range(2, len(sheet.header)))
    fitting = [j for j in others if re.search(WORDS[what], key(sheet.header[j]))] or others
    if len(fitting) > 1:
        titles = [sheet.header[j] for j in fitting]
        raise InputError(
            f"{sheet.name}: each of {titles} could hold the {what}. Pass a DataFrame with only "
            "the two ends and that column."
        )
    (column,), places = fitting, {key(name): i for i, name in enumerate(names)}
    if len(places) < len(names):
        raise InputError(f"{sheet.name} lists pairs by name, but two sites have the same name.")
    (values,) = read_numbers(sheet, fitting, decimal)
    i, j = (pd.Series(ends).map(lambda end: places.get(key(end), -1)) for ends in sheet.columns[:2])
    rows = np.flatnonzero((i >= 0) & (j >= 0) & (i != j) & ~np.isnan(values))  # others are not ours
    ways, matrix = (i.to_numpy()[rows], j.to_numpy()[rows]), np.full((len(names),) * 2, np.nan)
    matrix[ways] = values[rows]
    for row in rows[(matrix[ways] != values[rows]) | (values[rows] < 0)].tolist():
        cause = "is negative" if values[row] < 0 else "differs from a later row for the same way"
        raise InputError(f"{sheet.where(row, column)}: {values[row]:g} {cause}.")
    if np.isnan(matrix + matrix.T).all():
        matrix = np.fmax(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    for a, b in np.argwhere(np.isnan(matrix))[:1].tolist():
        raise InputError(f"{sheet.name} has no {what} from {names[a]!r} to {names[b]!r}.")
    return matrix, _unit(str(sheet.header[column]))


def _unit(title: str) -> str:
    """Routing services write it in many ways: "time (s)", "durationSeconds", or just "seconds"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", title)
    return name_and_unit(f"value {words}")[1]
