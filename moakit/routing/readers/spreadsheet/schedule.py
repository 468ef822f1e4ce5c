"""The columns of a customer spreadsheet as numbers, with its times all in one unit."""

import itertools
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moakit.files.numbers import UNCALCULATED, is_missing, read_numbers
from moakit.files.sheet import Sheet
from moakit.files.times import Clock, is_next_day, read_clock
from moakit.routing.readers.spreadsheet.headers import MINUTES, minutes_in, name_and_unit
from moakit.routing.readers.spreadsheet.questions import Questions
from moakit.support.checks import Array
from moakit.support.errors import InputError

WINDOW = ("opens", "closes", "preferred")
UNIT_NAMES = {1 / 60: "s", 1.0: "min", 60.0: "h"}
DAY = 1440
# What clock times without a colon look like, by the minutes in the unit that the header states.
BARE_CLOCKS = {None: r"(0?[4-9]|1\d|2[0-4])(00|15|30|45)", 60.0: r"\d\d?([.,](00|15|30|45))?"}


@dataclass
class Schedule:
    """`values` has NaN for an empty cell. `minutes` is the length of the unit of time, if known."""

    values: dict[str, Array]
    clock: bool
    minutes: float | None

    @property
    def unit(self) -> str:
        return "" if self.minutes is None else UNIT_NAMES[self.minutes]


def read_schedule(
    sheet: Sheet, places: dict[str, int], decimal: str | None, questions: Questions
) -> Schedule:
    """Every column but the names."""
    columns, count = list(sheet.columns), len(sheet.row_numbers)
    windows = [places[field] for field in WINDOW if field in places]
    clocks = _clock_times(sheet, windows, questions)
    for j in clocks:
        columns[j] = clocks[j]
    units = {j: _unit(sheet, j) for j in windows if not clocks}
    factors = np.full(count, np.nan)  # the minutes in the unit that a service cell names itself
    if "service" in places:
        j = places["service"]
        durations = [_duration(cell, sheet.where(i, j)) for i, cell in enumerate(columns[j])]
        columns[j], factors = [cell for cell, _ in durations], np.array([f for _, f in durations])
        units[j] = _unit(sheet, j)

    fields = [field for field in places if field not in ("name", "depot")]
    read = read_numbers(replace(sheet, columns=columns), [places[f] for f in fields], decimal)
    values = {field: np.full(count, np.nan) for field in WINDOW}
    values |= zip(fields, read, strict=True)
    timeless = all(np.isnan(values[field]).all() for field in WINDOW)
    clock = bool(clocks) or (timeless and ("latitude" in places or not np.isnan(factors).all()))
    stated = [units[j] for j in windows if units.get(j)]
    minutes = 1.0 if clock else next(iter(stated), None)

    if "service" in places and minutes is not None and not units[places["service"]]:
        longest = np.nanmax([0, *values["service"][np.isnan(factors)]])
        _ask_for_unit(sheet.header[places["service"]], longest, UNIT_NAMES[minutes], questions)
    for field in (*WINDOW, "service"):
        if field in places and minutes is not None:
            size: Any = units.get(places[field]) or minutes
            size = np.where(np.isnan(factors), size, factors) if field == "service" else size
            values[field] = values[field] * size / minutes
    if minutes is None and "service" in places:
        minutes = _unit_of_service(sheet, places["service"], values, factors)
    if not clock:
        _doubt_bare_clock_times(sheet, windows, minutes if stated else None, questions)
    if clock:  # a window that closes at midnight closes at the end of the day
        values["closes"] = np.where(values["closes"] == 0, DAY, values["closes"])
    return Schedule(values, clock, minutes)


def with_unit_of_time(sheet: Sheet, places: dict[str, int], unit: str | None) -> Sheet:
    """The sheet with that unit in each header of times that has none."""
    times = [places[field] for field in (*WINDOW, "service") if field in places]
    bare = [j for j in times if unit and not _unit(sheet, j)]
    header = [f"{title} ({unit})" if j in bare else title for j, title in enumerate(sheet.header)]
    return replace(sheet, header=header)


def _ask_for_unit(title: str, longest: float, unit: str, questions: Questions) -> None:
    """People give a service in minutes, whatever the unit of their windows."""
    if longest > 0 and (stated := name_and_unit(title)[1]):
        questions.doubt(
            f'"{title}" was read in {unit}, since {stated!r} is no unit of time that moakit knows. '
            "If that is wrong, give the column in s, min or h."
        )
    elif unit != "min" and longest >= 1 and (unit == "h" or longest <= 120):
        (questions.ask if unit == "h" and longest >= 5 else questions.doubt)(
            f'The windows are in {unit}, but "{title}" has no unit. Is a service of {longest:g} in '
            f"minutes? If it is in {unit}, write ({unit}) in the call.",
            columns={"service": f"{title} (min)"},
        )


def _doubt_bare_clock_times(
    sheet: Sheet, windows: list[int], minutes: float | None, questions: Questions
) -> None:
    """Without a colon, 0830 and 8.30 are plain numbers, which may not be what was meant."""
    pattern = BARE_CLOCKS.get(minutes)
    cells = [(i, j, str(cell).strip()) for j in windows for i, cell in enumerate(sheet.columns[j])]
    cells = [(i, j, text) for i, j, text in cells if not is_missing(text)]
    if pattern and all(re.fullmatch(pattern, text) for _, _, text in cells):
        for i, j, text in cells:
            if text.endswith(("15", "30", "45")) and len(text) > 2:
                questions.doubt(
                    f"{sheet.where(i, j)}: {text!r} was read as a plain number. If the windows are "
                    "times of day, write them with a colon, as in 8:30."
                )
                return


def _unit_of_service(
    sheet: Sheet, j: int, values: dict[str, Array], factors: Array
) -> float | None:
    """With windows in plain numbers of no stated unit, service must be in that same unit."""
    remedy = "Write the windows as clock times, such as 8:30, or put their unit in the header."
    for i in np.flatnonzero(~np.isnan(factors)).tolist():
        raise InputError(
            f"{sheet.where(i, j)}: this has a unit, but the windows have none. {remedy}"
        )
    latest = np.nanmax([0, *values["closes"]])
    longest = np.nanmax([0, *values["service"]])
    # Hours of the day, or a spreadsheet's fractions of a day, beside a service in minutes.
    if 0 < latest <= 24 and (_unit(sheet, j) in (1, 1 / 60) or longest >= latest / 2):
        raise InputError(
            f"{sheet.name}: the windows end by {latest:g}, and a service lasts {longest:g}, so "
            f"they seem to be in different units. {remedy}"
        )
    return _unit(sheet, j)


def _clock_times(sheet: Sheet, windows: list[int], questions: Questions) -> dict[int, list[Any]]:
    """These columns in minutes since midnight, if they hold clock times."""
    times = {
        (i, j): read_clock(cell, sheet.where(i, j))
        for j in windows
        for i, cell in enumerate(sheet.columns[j])
        if not is_missing(cell)
    }
    if not any(times.values()):
        return {}
    columns: dict[int, list[Any]] = {j: [""] * len(sheet.row_numbers) for j in windows}
    day = _first_day([time for time in times.values() if time and time.date])
    zone, texts = "", {(i, j): str(sheet.columns[j][i]).strip()[:40] for i, j in times}
    for (i, j), time in times.items():
        where, cell = sheet.where(i, j), texts[i, j]
        if time is None:
            why = f". {UNCALCULATED}" if cell.startswith("=") else " such as 8:30, as others are"
            raise InputError(f"{where}: {cell!r} is not a clock time{why}.")
        columns[j][i], zone = time.minutes + DAY * (time.date == day[1]), zone or time.zone
        if time.zone not in ("", zone):
            raise InputError(f"{where}: {cell!r} is not in the zone {zone}. Write all in one zone.")
        if time.date not in ("", *day):
            raise InputError(f"{where}: {cell!r} is not on {day[0]}. moakit plans a single day.")
    if any(re.search(r"(?i)[ap]\.? ?m", text) for text in texts.values()):
        for i, j in [place for place in texts if re.fullmatch(r"[1-6]:\d\d", texts[place])][:1]:
            cause = "has no AM or PM, unlike other times, and was read as AM"
            questions.doubt(f"{sheet.where(i, j)}: {texts[i, j]!r} {cause}.")
    return columns


def _first_day(times: list[Clock]) -> tuple[str, str | None]:
    """The date of these times, and the next date too if they are one night."""
    dates = list(dict.fromkeys(time.date for time in times))
    for evening, morning in itertools.permutations(dates[:2], 2):
        first = min(time.minutes for time in times if time.date == evening)
        last = max(time.minutes for time in times if time.date == morning)
        if last <= DAY / 2 <= first and is_next_day(evening, morning):
            return evening, morning
    return dates[0] if dates else "", None


def _duration(cell: Any, where: str) -> tuple[Any, float]:
    """A service time such as "10 min" or "0:10": its number, and the minutes in its unit."""
    match = re.fullmatch(r"([\d.,]+) ?([a-z]+)\.?", str(cell).strip().lower())
    if match and match[2] in MINUTES:
        return match[1], MINUTES[match[2]]
    time = read_clock(cell, where)
    if time is not None and time.minutes >= 5 * 60 and str(cell).count(":") == 1:
        raise InputError(f"{where}: {cell!r} could be hours or minutes. Write it in minutes.")
    return (cell, np.nan) if time is None or time.date else (time.minutes, 1.0)


def _unit(sheet: Sheet, j: int) -> float | None:
    return minutes_in(name_and_unit(sheet.header[j])[1])
