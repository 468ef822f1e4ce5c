"""The data of a routing problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.pickling import StaysFrozen
from moakit.support.text import clock_time, number, table_html

DEPARTURES = ("opening", "late")
POINTS_IN_TIME = ("opens", "closes", "preferred", "arrival", "start", "departure")


class SiteError(InputError):
    """A wrong value of one site. A reader adds the row and the column where it stands."""

    def __init__(self, message: str, site: int = 0, field: str = "", cause: str = "") -> None:
        super().__init__(message)
        self.site, self.field, self.cause = site, field, cause


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Instance(StaysFrozen):
    """A depot, its customers and a fleet. In every array, 0 is the depot and 1…n the customers.

    Args:
        distance: `distance[i, j]` is the way from i to j. It need not be symmetric.
        travel_time: likewise, in the unit of `opens`, `closes` and `service`.
        demand: the load that each customer takes.
        opens: service starts no earlier. No vehicle leaves before the depot opens.
        closes: service starts no later. Vehicles are back when the depot closes.
        service: how long a visit lasts.
        capacity: the load that one vehicle carries.
        vehicles: the size of the fleet.
        preferred: when each customer would like service to start; by default mid-window. NaN
            is a customer who prefers no time, and is content anywhere in the window.
        coordinates: (east, north) of each site, for maps only.
        geographic: the coordinates are (longitude, latitude) in degrees.
        labels: what the source calls each site.
        clock: times are minutes since midnight, and are shown as times of day.
        departure: when vehicles leave, unless `VRPTW` is told otherwise: "opening" or "late".
        source: where the data come from, and how they were read.
    """

    distance: Array
    travel_time: Array
    demand: Array
    opens: Array
    closes: Array
    service: Array
    capacity: float
    vehicles: int
    preferred: Array = None  # type: ignore[assignment]  # filled in below
    coordinates: Array | None = None
    geographic: bool = False
    labels: Sequence[str] = ()
    name: str = "unnamed"
    distance_unit: str = ""
    time_unit: str = ""
    clock: bool = False
    departure: str = "opening"
    source: str = ""

    def __post_init__(self) -> None:
        size = np.size(self.demand)
        if size < 2:
            raise InputError("An instance needs a depot and at least one customer.")
        labels = tuple(map(str, self.labels if len(self.labels) else range(size)))
        if len(labels) != size:
            raise InputError(f"labels needs {size} entries, as demand has, but has {len(labels)}.")
        self._set("labels", labels)
        self._set("capacity", checks.positive(self.capacity, "capacity"))
        self._set("vehicles", checks.whole(self.vehicles, "vehicles"))
        checks.position(self.departure, DEPARTURES, "departure")

        for field in ("demand", "opens", "closes", "service"):
            self._set_array(field, (size,))
        for field in ("distance", "travel_time"):
            self._set_array(field, (size, size))
        if self.preferred is None:
            self._set("preferred", (self.opens + self.closes) / 2)
        self._set_array("preferred", (size,))
        if self.coordinates is not None:
            self._set_array("coordinates", (size, 2))
        self._check_values()

    @property
    def n(self) -> int:
        """The number of customers."""
        return len(self.demand) - 1

    @property
    def due(self) -> Array:
        """About when each site is best visited: at its preferred time, or else mid-window."""
        return np.where(np.isnan(self.preferred), (self.opens + self.closes) / 2, self.preferred)

    def site(self, i: int) -> str:
        """How messages refer to site i."""
        if i == 0:
            return "the depot"
        return f"customer {i}" + ("" if self.labels[i] == str(i) else f' ("{self.labels[i]}")')

    def when(self, time: float) -> str:
        """A point in time, for a person."""
        return clock_time(time) if self.clock else number(time, 6)

    def with_clock_times(self, frame: pd.DataFrame) -> pd.DataFrame:
        """`to_frame()` or a timetable, with times of day if the instance has them."""
        times = [name for name in POINTS_IN_TIME if self.clock and name in frame]
        return frame.assign(**{name: frame[name].map(self._or_blank) for name in times})

    def to_frame(self) -> pd.DataFrame:
        """The depot and the customers, one a row."""
        fields = ("demand", "opens", "closes", "preferred", "service")
        frame = pd.DataFrame({"label": self.labels} | {f: getattr(self, f) for f in fields})
        if self.coordinates is not None:
            frame[["longitude", "latitude"] if self.geographic else ["x", "y"]] = self.coordinates
        return frame.rename_axis("customer")

    def __repr__(self) -> str:
        return f"<Instance {self._describe()}>"

    def __str__(self) -> str:
        return f"{self._describe()}.\n{self.source}".rstrip()

    def _repr_html_(self) -> str:
        sentences = [f"{self._describe()}. Above: the first rows of to_frame().", self.source]
        rows = self.with_clock_times(self.to_frame().head(4)).astype(str)
        return table_html(rows, *"\n".join(filter(None, sentences)).splitlines())

    def _or_blank(self, time: float) -> str:
        return "" if np.isnan(time) else self.when(time)

    def _describe(self) -> str:
        day = f"{number(self.closes[0] - self.opens[0])} {self.time_unit}".rstrip()
        if self.clock:
            day = f"{self.when(self.opens[0])} to {self.when(self.closes[0])}"
        return (
            f"{self.name}: {self.n} customers, up to {self.vehicles} vehicles of capacity "
            f"{number(self.capacity)}, a day of {day}"
        )

    def _set(self, field: str, value: object) -> None:
        object.__setattr__(self, field, value)

    def _set_array(self, field: str, shape: tuple[int, ...]) -> None:
        array = checks.numeric(getattr(self, field), field)
        checks.finite(array[~np.isnan(array)] if field == "preferred" else array, field)
        if array.shape != shape:
            raise InputError(
                f"For a depot and {shape[0] - 1} customers, {field} needs shape {shape}, "
                f"but has {array.shape}."
            )
        array = np.ascontiguousarray(array)  # it is a copy already, and a matrix can be large
        array.flags.writeable = False
        self._set(field, array)

    def _check_values(self) -> None:
        for field in ("demand", "service"):
            values = getattr(self, field)
            for i in np.flatnonzero(values < 0).tolist():
                raise self._fault(i, field, field, f"is negative: {values[i]:g}")
            if values[0] != 0:
                first = f"depot comes first and has no {field}, but the first has {values[0]:g}."
                raise SiteError(f"The {first}", 0, field, f"the {first}")
        for field in ("distance", "travel_time"):
            for i, j in np.argwhere(getattr(self, field) < 0)[:1].tolist():
                raise InputError(f"The {field} from {self.site(i)} to {self.site(j)} is negative.")
        for i in np.flatnonzero(self.closes < self.opens).tolist():
            closes, opens = self.when(self.closes[i]), self.when(self.opens[i])
            raise self._fault(
                i, "closes", "window", f"closes at {closes}, before it opens at {opens}"
            )
        outside = (self.preferred < self.opens) | (self.preferred > self.closes)
        for i in np.flatnonzero(outside).tolist():
            time, opens, closes = (
                self.when(t[i]) for t in (self.preferred, self.opens, self.closes)
            )
            wrong = f"is {time}, outside its window, {opens} to {closes}"
            raise self._fault(i, "preferred", "preferred time", wrong)

    def _fault(self, i: int, field: str, subject: str, wrong: str) -> SiteError:
        message = f"The {subject} of {self.site(i)} {wrong}."
        return SiteError(message, i, field, f"the {subject} {wrong}.")
