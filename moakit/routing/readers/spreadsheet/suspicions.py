"""Signs that a customer spreadsheet which can be read means something else."""

import datetime
import re
from typing import Any

import numpy as np

from moakit.files.numbers import is_missing
from moakit.files.sheet import Sheet
from moakit.files.times import DATE
from moakit.routing.readers.spreadsheet.headers import name_and_unit
from moakit.routing.readers.spreadsheet.questions import Questions
from moakit.support.checks import Array

DAY = "(date|day|weekday|dayofweek|fecha|dia|datum|tag|wochentag|jour)"
# Such a header says when to go. Other dates may only say when an order was placed.
WHEN = re.compile(rf"((deliver|visit|service|due|plan|schedul|ship|route|liefer)\w*)?{DAY}")


def check_days(sheet: Sheet, unused: list[int], questions: Questions) -> None:
    """Orders for several days would be planned as one day."""
    for j in unused:
        title, cells = sheet.header[j], [c for c in sheet.columns[j] if not is_missing(c)]
        says_when = WHEN.fullmatch(name_and_unit(title)[0])
        days = list(dict.fromkeys(_day(c) or (says_when and str(c).strip()) for c in cells))
        if len(days) > 1 and all(days):
            (questions.ask if says_when else questions.doubt)(
                f'"{title}" has {len(days)} days, such as {days[0]} and {days[1]}, and moakit '
                "plans a single day. Pass a DataFrame with one day's rows at a time. If all rows "
                f"belong in one plan, add {title!r}: None to columns=."
            )


def _day(cell: Any) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    match = re.match(rf"({DATE})(?:[ T]|$)", str(cell).strip())
    return match[1] if match else ""


def look_like_degrees(xy: Array) -> bool:
    """Whether these are fractions, within the Earth's range, and huddled far from the origin."""
    sizes = np.sort(np.abs(xy).max(axis=0))
    huddled = np.ptp(xy, axis=0).max() < 0.6 * np.linalg.norm(xy.mean(axis=0))
    return bool((sizes <= [90, 180]).all() and sizes[1] > 2 and huddled and (2 * xy % 1).any())
