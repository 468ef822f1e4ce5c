"""The data of a routing problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core import checks
from moakit.core.checks import Array
from moakit.core.errors import InputError
from moakit.core.pickling import StaysFrozen
from moakit.core.text import number, table_html


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Instance(StaysFrozen):
    """A depot, its customers and a fleet. In every array, 0 is the depot and 1…n the customers.

    Args:
        distance: `distance[i, j]` is the way from i to j. It need not be symmetric.
        travel_time: likewise, in the unit of `opens`, `closes` and `service`.
        demand: the load that each customer takes.
        opens: service starts no earlier. Vehicles leave when the depot opens.
        closes: service starts no later. Vehicles are back when the depot closes.
        service: how long a visit lasts.
        capacity: the load that one vehicle carries.
        vehicles: the size of the fleet.
        preferred: when each customer would like service to start; by default mid-window.
        coordinates: (east, north) of each site, for maps only.
        geographic: the coordinates are (longitude, latitude) in degrees.
        labels: what the source calls each site.
        source: where the data come from.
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

    def site(self, i: int) -> str:
        """How messages refer to site i."""
        if i == 0:
            return "the depot"
        return f"customer {i}" + ("" if self.labels[i] == str(i) else f' ("{self.labels[i]}")')

    def to_frame(self) -> pd.DataFrame:
        """The depot and the customers, one a row."""
        fields = ("demand", "opens", "closes", "preferred", "service")
        frame = pd.DataFrame({"label": self.labels} | {f: getattr(self, f) for f in fields})
        if self.coordinates is not None:
            frame[["longitude", "latitude"] if self.geographic else ["x", "y"]] = self.coordinates
        return frame.rename_axis("customer")

    def __repr__(self) -> str:
        return f"<Instance {self._describe()}>"

    def _repr_html_(self) -> str:
        sentences = [f"{self._describe()}. Above: the first rows of to_frame().", self.source]
        return table_html(self.to_frame().head(4).astype(str), *filter(None, sentences))

    def _describe(self) -> str:
        day = f"{number(self.closes[0] - self.opens[0])} {self.time_unit}".rstrip()
        return (
            f"{self.name}: {self.n} customers, up to {self.vehicles} vehicles of capacity "
            f"{number(self.capacity)}, a day of {day}"
        )

    def _set(self, field: str, value: object) -> None:
        object.__setattr__(self, field, value)

    def _set_array(self, field: str, shape: tuple[int, ...]) -> None:
        array = checks.finite(getattr(self, field), field)
        if array.shape != shape:
            raise InputError(
                f"For a depot and {shape[0] - 1} customers, {field} needs shape {shape}, "
                f"but has {array.shape}."
            )
        self._set(field, checks.frozen(array))

    def _check_values(self) -> None:
        for field in ("demand", "service"):
            values = getattr(self, field)
            for i in np.flatnonzero(values < 0).tolist():
                raise InputError(f"The {field} of {self.site(i)} is negative: {values[i]:g}.")
            if values[0] != 0:
                raise InputError(
                    f"The depot comes first and has no {field}, but the first has {values[0]:g}."
                )
        for field in ("distance", "travel_time"):
            for i, j in np.argwhere(getattr(self, field) < 0).tolist():
                raise InputError(f"The {field} from {self.site(i)} to {self.site(j)} is negative.")
        for i in np.flatnonzero(self.closes < self.opens).tolist():
            raise InputError(
                f"The window of {self.site(i)} closes at {self.closes[i]:g}, before it opens "
                f"at {self.opens[i]:g}."
            )
        outside = (self.preferred < self.opens) | (self.preferred > self.closes)
        for i in np.flatnonzero(outside).tolist():
            raise InputError(
                f"The preferred time of {self.site(i)}, {self.preferred[i]:g}, is outside its "
                f"window, {self.opens[i]:g} to {self.closes[i]:g}."
            )
