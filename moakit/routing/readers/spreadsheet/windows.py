"""A spreadsheet's time windows, with its gaps filled and nothing invented."""

import numpy as np

from moakit.routing.readers.spreadsheet.schedule import DAY, WINDOW, Schedule
from moakit.support.checks import Array

NOON = DAY / 2


def windows_of(schedule: Schedule, endless: float) -> dict[str, Array | str]:
    """The fields of an instance. `endless` is longer than any route can take.

    An empty cell means the depot's hours, and the depot's own mean all day. Only a customer who
    states a time, or both ends of a window, prefers one.
    """
    opens, closes, preferred = (schedule.values[field].copy() for field in WINDOW)
    if schedule.clock and _is_night(opens, closes):
        opens, closes, preferred = _through_the_night(opens, closes, preferred)
    preferred = np.where(np.isnan(preferred), (opens + closes) / 2, preferred)

    departure = "opening"
    if np.isnan(opens[0]):
        opens[0], departure = 0, "late"
    if np.isnan(closes[0]):
        latest = float(np.nanmax([*opens, *closes, *preferred]))
        closes[0] = DAY * (1 + (latest > DAY)) if schedule.clock else np.ceil(latest + endless)
    opens[np.isnan(opens)], closes[np.isnan(closes)] = opens[0], closes[0]
    return {"opens": opens, "closes": closes, "preferred": preferred, "departure": departure}


def _is_night(opens: Array, closes: Array) -> bool:
    """Whether the depot's day passes midnight. If it has no hours, whether any window does."""
    passes = (opens >= NOON) & (closes <= NOON)
    if np.isnan(opens[0] + closes[0]):
        return bool(passes.any() or (opens[0] >= NOON and np.all(~(closes > NOON))))
    return bool(passes[0] or closes[0] > DAY)


def _through_the_night(opens: Array, closes: Array, preferred: Array) -> tuple[Array, Array, Array]:
    """Count on past 24:00. A window that comes round daily is taken where it meets the night."""
    closes = np.where(closes < opens, closes + DAY, closes)
    # The night is the depot's hours, or failing those, from noon to noon.
    first, last = (NOON, NOON + DAY) if np.isnan(opens[0] + closes[0]) else (opens[0], closes[0])
    midst = (first + last) / 2

    def nearest_to(times: Array, aims: Array | float) -> Array:
        return np.asarray(times + DAY * np.round((aims - times) / DAY))

    middles = np.where(np.isnan(opens + closes), np.fmax(opens, closes), (opens + closes) / 2)
    shifts = nearest_to(middles, midst) - middles
    always = closes - opens >= DAY - 1  # 00:00 to 23:59 is no window
    always[0] = False
    opens, closes = (np.where(always, np.nan, ends + shifts) for ends in (opens, closes))
    aims = np.where(np.isnan(opens + closes), midst, (opens + closes) / 2)
    return opens, closes, nearest_to(preferred, aims)
