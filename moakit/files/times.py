"""Times of day, as people type them and as spreadsheets hold them."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

from moakit.files.numbers import is_missing
from moakit.support.errors import InputError

CLOCK = re.compile(
    r"(?:(?P<date>\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ t])?"
    r"(?P<hours>\d\d?)"
    r"(?:(?:(?P<mark>[:.])| ?h ?)(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|(?P<word>h|hrs?|uhr))?"
)
_TIME = r"\d\d?(?:[:h]\d\d(?::\d\d)?(?: ?[ap]m)?| ?[ap]m)"
RANGE = re.compile(rf"({_TIME}) *(?:[-–—]|to|bis|a|à) *({_TIME})(?: ?(?:h|uhr))?", re.IGNORECASE)
WORDS = {"noon": 720.0, "midday": 720.0, "midnight": 0.0}


def read_clock(cell: Any, where: str) -> tuple[float, str] | None:
    """The minutes since midnight, and the date if there is one. None if it is no clock time.

    >>> read_clock("8:30 PM", "here"), read_clock("8.5", "here")
    ((1230.0, ''), None)
    """
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds() / 60, ""
    if isinstance(cell, datetime.datetime) and cell.year <= 1900:  # how Excel holds 24:00
        return max((cell - datetime.datetime(1899, 12, 31)).days, 0) * 1440 + _minutes(cell), ""
    if isinstance(cell, datetime.datetime | datetime.time):
        return _minutes(cell), str(cell.date()) if isinstance(cell, datetime.datetime) else ""

    text = " ".join(str(cell).lower().split()).removeprefix("'")
    if text in WORDS:
        return WORDS[text], ""
    match = CLOCK.fullmatch(text)
    if match is None or not (match["half"] or match["mark"] == ":" or "h" in text):
        return None
    if match["mark"] == "." and not match["half"]:
        return None  # 8.30 h could be 8:30 or 8:18
    hours, minutes = int(match["hours"]), int(match["minutes"] or 0)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    if minutes > 59 or seconds >= 60 or hours > (12 if match["half"] else 47):
        raise InputError(f"{where}: {str(cell).strip()!r} is not a time of day.")
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"] == "p")
    return 60 * hours + minutes + seconds / 60, match["date"] or ""


def time_ranges(cells: Sequence[Any]) -> list[tuple[str, str]]:
    """The two ends of each cell, if all are empty or like 8:00-12:00. Otherwise an empty list.

    >>> time_ranges(["8:00 - 12:00", "", "9am to 1pm"]), time_ranges(["8-12"])
    ([('8:00', '12:00'), ('', ''), ('9am', '1pm')], [])
    """
    ends = []
    for cell in cells:
        match = None if is_missing(cell) else RANGE.fullmatch(str(cell).strip())
        if match is None and not is_missing(cell):
            return []
        ends.append((match[1], match[2]) if match else ("", ""))
    return ends if any(map(any, ends)) else []


def _minutes(time: datetime.datetime | datetime.time) -> float:
    # A spreadsheet holds a fraction of a day, which can miss the second by a hair.
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6) / 60
