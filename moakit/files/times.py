"""Times of day, as people type them and as spreadsheets hold them."""

import contextlib
import datetime
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from moakit.files.numbers import is_missing
from moakit.support.errors import InputError

DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
CLOCK = re.compile(
    rf"(?:(?P<date>{DATE})[ t]|0 days )?"
    r"(?P<hours>\d\d?)"
    r"(?:(?:(?P<mark>[:.])| ?h ?)(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|(?P<word>h|hrs?|uhr))?"
    r"(?(date)(?: ?(?P<zone>z|utc|[-+]\d\d(?::?\d\d)?))?)"
)
_END = r"(\d\d?(?:[:h]\d\d(?::\d\d)?|\.\d\d)?)(?: ?([ap])\.?m\.?)?"
RANGE = re.compile(rf"{_END} *(?:[-–—]|to|bis|a|à) *{_END}(?: ?(?:h|uhr))?")
WORDS = {"noon": 720.0, "midday": 720.0, "midnight": 0.0}


class Clock(NamedTuple):
    """Minutes since midnight. The date and the zone, such as "+0100", are "" if not given."""

    minutes: float
    date: str = ""
    zone: str = ""


def read_clock(cell: Any, where: str) -> Clock | None:
    """None if the cell is no clock time.

    >>> read_clock("8:30 PM", "here").minutes, read_clock("8.5", "here")
    (1230.0, None)
    """
    if isinstance(cell, datetime.timedelta):
        return Clock(cell.total_seconds() / 60)
    if isinstance(cell, datetime.datetime) and cell.year <= 1900:  # how Excel holds 24:00
        return Clock(max((cell - datetime.datetime(1899, 12, 31)).days, 0) * 1440 + _minutes(cell))
    if isinstance(cell, datetime.datetime | datetime.time):
        date = str(cell.date()) if isinstance(cell, datetime.datetime) else ""
        return Clock(_minutes(cell), date, cell.strftime("%z"))

    text = " ".join(str(cell).lower().split()).removeprefix("'")
    if text in WORDS:
        return Clock(WORDS[text])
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
    zone = match["zone"] and re.sub("z|utc", "+00", match["zone"]).replace(":", "").ljust(5, "0")
    return Clock(60 * hours + minutes + seconds / 60, match["date"] or "", zone or "")


def is_next_day(first: str, second: str) -> bool:
    """Whether one date follows another, with their parts in any usual order.

    >>> is_next_day("31.12.2026", "1.1.2027"), is_next_day("2026-03-02", "2026-03-04")
    (True, False)
    """
    parts = [re.findall(r"\d+", date) for date in (first, second)]
    for order in [(0, 1, 2), (2, 1, 0), (2, 0, 1)]:  # where the year, month and day stand
        with contextlib.suppress(ValueError):
            a, b = (datetime.date(*(int(part[i]) for i in order)) for part in parts)
            if (b - a).days == 1:
                return True
    return False


def time_ranges(cells: Sequence[Any]) -> list[tuple[str, str]]:
    """The two ends of each cell, if all are empty or like 8:00-12:00. Otherwise an empty list.

    >>> time_ranges(["8:00 - 12:00", "", "1-3:30 PM"]), time_ranges(["8-12"])
    ([('8:00', '12:00'), ('', ''), ('1pm', '3:30pm')], [])
    """
    ends = [("", "") if is_missing(cell) else _ends(str(cell)) for cell in cells]
    found = [pair for pair in ends if pair is not None]
    return found if len(found) == len(ends) and any(map(any, found)) else []


def _ends(text: str) -> tuple[str, str] | None:
    """An end without AM or PM is in the other's half of the day, unless it must be across noon."""
    match = RANGE.fullmatch(" ".join(text.lower().split()).replace("noon", "12pm"))
    if match is None or not re.search("[:hm]", match[0]):
        return None
    ends, halves = [match[1], match[3]], [match[2], match[4]]
    start, end = map(_on_the_dial, ends)
    if stated := halves[0] or halves[1]:
        other = stated if start <= end else {"a": "p", "p": "a"}[stated]
        for i, text in enumerate(ends):
            if not halves[i] and not re.match("0|1[3-9]|2[0-4]", text):  # those are 24-hour times
                halves[i] = other
    first, last = (
        f"{text}{half}m" if half else f"{text}:00" if text.isdigit() else text
        for text, half in zip(ends, halves, strict=True)
    )
    return first, last


def _on_the_dial(time: str) -> int:
    """The minutes since twelve o'clock."""
    hours, minutes, *_ = [*map(int, re.findall(r"\d+", time)), 0]
    return (60 * hours + minutes) % 720


def _minutes(time: datetime.datetime | datetime.time) -> float:
    # A spreadsheet holds a fraction of a day, which can miss the second by a hair.
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6) / 60
