"""What every reader makes: the fields of an instance, and where in the file each one stood."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from moakit.routing.instance import Instance, SiteError
from moakit.support.checks import Array
from moakit.support.errors import InputError

MOST_CUSTOMERS = 5000
TOO_MANY = f"more than {MOST_CUSTOMERS:,} customers, which is moakit's limit."

ROUNDINGS: dict[str, Callable[[Array], Array]] = {
    "exact": lambda legs: legs,
    # The nudge keeps a leg of 2.3, held as 2.2999…, from being cut to 2.2.
    "dimacs": lambda legs: np.floor(10 * legs + 1e-9) / 10,
    "round": lambda legs: np.floor(legs + 0.5),
    "trunc": lambda legs: np.floor(legs + 1e-9),
}


@dataclass
class Draft:
    """`where(site, field)` is the place of a value, and `rounding` is the file's own."""

    name: str
    fields: dict[str, Any]
    where: Callable[[int, str], str]
    rounding: Callable[[Array], Array] = ROUNDINGS["exact"]

    def finish(self, rounding: str | None) -> Instance:
        rounded = self.rounding if rounding is None else ROUNDINGS[rounding]
        for matrix in ("distance", "travel_time"):
            self.fields[matrix] = rounded(self.fields[matrix])
        try:
            return Instance(**self.fields)
        except SiteError as error:
            raise InputError(f"{self.where(error.site, error.field)}: {error.cause}") from None
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


def straight_lines(coordinates: Array) -> Array:
    x, y = coordinates.T
    return np.asarray(np.hypot(x[:, None] - x, y[:, None] - y))


def endless_day(travel_time: Array, service: Array) -> float:
    """A closing time that no route can reach, for data that state none."""
    return float(np.ceil(service.sum() + travel_time.max(axis=1).sum() + 1))
