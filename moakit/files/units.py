"""Units that a table gives apart from its header: in a row of their own, or as durations."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.numbers import is_missing
from moakit.files.sheet import Sheet, key, split_unit
from moakit.support.checks import Array
from moakit.support.errors import InputError

FIGURE = re.compile(r"[-+−$€£¥₹( ]*[.,]?\d.*|[-+]?inf(inity)?", re.IGNORECASE)
DURATION = re.compile(r"(\d{1,4} days?,? )?\d{1,6}:\d\d:\d\d(\.\d+)?")


def with_unit_row_in_header(sheet: Sheet) -> Sheet:
    """A first row that has short words over the numbers, and nothing over the text, has units."""
    units = {}
    for j, cells in enumerate(sheet.columns):
        if is_missing(cells[0]) or key(cells[0]) in ("unit", "units"):
            continue
        unit = str(cells[0]).strip()
        below = next((str(cell).strip() for cell in cells[1:1000] if not is_missing(cell)), "")
        if FIGURE.fullmatch(unit) or len(unit) > 15 or not FIGURE.fullmatch(below):
            return sheet
        units[j] = re.sub(r"[][()]", "", unit)
    dashes = not any(str(cells[0]).strip(" -–—") for cells in sheet.columns)  # "no unit" in each
    # A word in the first column alone is a name among numbers.
    if len(sheet.row_numbers) < 2 or not (dashes or set(units) - {0}):
        return sheet
    header = [
        f"{title} ({units[j]})" if j in units and not split_unit(title)[1] else title
        for j, title in enumerate(sheet.header)
    ]
    rest: list[Sequence[Any]] = [cells[1:] for cells in sheet.columns]
    return replace(sheet, header=header, columns=rest, row_numbers=sheet.row_numbers[1:])


def seconds_in(sheet: Sheet, column: int) -> Array | None:
    """A column of durations such as "0 days 00:01:54.8", in seconds. None for any other column."""
    cells = sheet.columns[column]
    if getattr(cells, "dtype", np.dtype(object)).kind != "m":
        first = next((cell for cell in cells if not is_missing(cell)), "")
        if not DURATION.fullmatch(str(first).strip()):
            return None
        cells = ["nan" if is_missing(cell) else str(cell).strip() for cell in cells]
        for i, text in enumerate(cells):
            if text != "nan" and not DURATION.fullmatch(text):
                raise InputError(f"{sheet.where(i, column)}: {text[:40]!r} is not a duration.")
    return np.asarray(pd.to_timedelta(pd.Series(cells)).dt.total_seconds(), float)
