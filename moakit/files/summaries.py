"""Rows that sum up other rows. Read as alternatives, they would often be the best ones."""

import numpy as np

from moakit.files.sheet import TOTALS, Sheet, key
from moakit.support.checks import Array
from moakit.support.errors import warn
from moakit.support.text import joined

NAMES = TOTALS | {"min", "minimum", "minimo", "max", "maximum", "maximo", "median", "best", "worst"}
MOST_ROWS = 10_000  # a longer table comes from a program, which adds no such rows


def warn_of_summaries(sheet: Sheet, F: Array) -> None:
    """Only a warning, since a supplier may have such a name. `F` holds the rows' values.

    A last row called Total never gets here: `read_sheet` refuses it.
    """
    if len(F) > MOST_ROWS:
        return
    complete = np.flatnonzero(np.isfinite(F).all(axis=1)).tolist()
    rows = [i for i in complete if _name(sheet, i) in NAMES]
    *others, last = complete
    if len(others) >= 3 and last not in rows and _sums_up(F[last], F[others]):
        rows.append(last)
    if rows:
        listed = joined(f"row {sheet.row_numbers[i]}" for i in rows[:10])
        warn(
            f"{sheet.name}: {listed} may sum up other rows, but every row is taken as an "
            "alternative. Delete any total, mean or the like."
        )


def _name(sheet: Sheet, row: int) -> str:
    return next(filter(None, (key(cells[row]) for cells in sheet.columns)), "")


def _sums_up(f: Array, F: Array) -> bool:
    """Whether each of its values is the sum or the mean of a column whose values clearly differ."""
    is_sum, is_mean = (np.isclose(f, g, rtol=1e-3, atol=0) for g in (F.sum(0), F.mean(0)))
    return bool(((is_sum | is_mean) & (np.ptp(F, axis=0) > 0.1 * np.abs(F.mean(0)))).all())
