"""A spreadsheet of customers, the depot first."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from moakit.files.grid import Grid
from moakit.files.sheet import Sheet, best_grid, key, read_sheet
from moakit.routing.readers.draft import (
    MOST_CUSTOMERS,
    TOO_MANY,
    Draft,
    endless_day,
    straight_lines,
)
from moakit.routing.readers.headers import Headers, name_and_unit
from moakit.routing.readers.matrices import read_matrix
from moakit.routing.readers.schedule import DAY, Schedule, read_schedule
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError, warn
from moakit.support.text import joined, number

DEPOT_WORDS = {"depot", "warehouse", "hq", "yard", "lager", "almacen", "deposito", "entrepot"}
EARTH = 6371.0088  # its mean radius in km


@dataclass(frozen=True)
class Options:
    """The arguments of `read_instance` that a spreadsheet needs."""

    capacity: float | None
    speed: float | None
    distance: Any
    travel_time: Any
    columns: Any
    decimal: str | None
    encoding: str | None


def read_customers(path: Path, grids: list[Grid], options: Options) -> Draft:
    headers = Headers(options.columns)
    found = best_grid(grids, headers.score)
    if found is None:
        raise InputError(
            f"{path.name} is not a Solomon, Tenerife or VRPLIB file, and has no header such as "
            "name, x, y, demand, opens, closes, service. Name other headers, as in "
            "columns={'latitude': 'Nord', 'longitude': 'Ost', 'demand': 'Kisten'}."
        )
    sheet = headers.with_windows_split(read_sheet(*found, MOST_CUSTOMERS + 1, TOO_MANY))
    return _Customers(sheet, headers.places(sheet), options).draft(path.stem)


class _Customers:
    """Each part that it works out adds a sentence to `understood`."""

    def __init__(self, sheet: Sheet, places: dict[str, int], options: Options) -> None:
        self.sheet, self.places, self.options = sheet, places, options
        self.size = len(sheet.row_numbers)
        cells = sheet.columns[places["name"]] if "name" in places else [""] * self.size
        self.names = [" ".join(str(cell).split()) or str(i) for i, cell in enumerate(cells)]
        self.schedule: Schedule = read_schedule(sheet, places, options.decimal)
        self.geographic = "latitude" in places or "longitude" in places
        self.axes = ("longitude", "latitude") if self.geographic else ("x", "y")
        self.understood: list[str] = []

    def draft(self, name: str) -> Draft:
        self._check_depot()
        demand, service = self._amounts("demand"), self._amounts("service")
        coordinates = self._coordinates()
        unit = "km" if self.geographic else self._unit("x")
        distance, travel_time = self._legs(coordinates, unit)
        if self.options.capacity is None and demand.any():
            raise InputError(
                f"{self.sheet.name} does not say how much a vehicle carries. Give capacity=, in "
                f"the unit of the demands, which add up to {number(demand.sum())}."
            )
        fields = {
            "name": name,
            "labels": self.names,
            "demand": demand,
            "service": service,
            **self._windows(travel_time, service),
            "distance": distance,
            "travel_time": travel_time,
            "coordinates": coordinates,
            "geographic": self.geographic,
            "capacity": 1,  # enough where nothing is carried; otherwise the user's replaces it
            "vehicles": max(self.size - 1, 1),
            "distance_unit": unit,
            "time_unit": self.schedule.unit,
            "clock": self.schedule.clock,
            "source": "\n".join([self._columns_read(), *self.understood]),
        }
        return Draft(self.sheet.name, fields, self.where)

    def where(self, site: int, field: str) -> str:
        row = f"{self.sheet.name}, row {self.sheet.row_numbers[site]}"
        if self.names[site] != str(site):
            row += f' ("{self.names[site][:40]}")'
        column = self.places.get(field)
        return row if column is None else f'{row}, column "{self.sheet.header[column]}"'

    def _check_depot(self) -> None:
        """A later row with a depot's name and nothing to deliver is likely the real one."""
        demand = np.nan_to_num(self.schedule.values.get("demand", np.zeros(self.size)))
        named = [bool(DEPOT_WORDS & set(map(key, name.split()))) for name in self.names]
        for i in range(1, self.size):
            suspect = named[i] and not named[0] and demand[i] == 0
            where = self.where(i, "name")
            if key(self.names[i]) == "depot" or (suspect and demand[0] > 0):
                raise InputError(f"{where}: there is one depot, and it comes first.")
            if suspect:
                warn(f"{where}: this was read as a customer. If it is the depot, put it first.")
        if key(self.names[0]) not in ("depot", "0"):
            self.understood.append(f'The depot is the first row, "{self.names[0][:40]}".')

    def _unit(self, field: str) -> str:
        return (
            name_and_unit(self.sheet.header[self.places[field]])[1] if field in self.places else ""
        )

    def _amounts(self, field: str) -> Array:
        """Demands or service times. Only the depot's may be left empty."""
        values = self.schedule.values.get(field, np.zeros(self.size))
        for i in np.flatnonzero(np.isnan(values[1:])).tolist():
            raise InputError(f"{self.where(i + 1, field)}: it has no value. For none, write 0.")
        return np.nan_to_num(values)

    def _coordinates(self) -> Array | None:
        missing = [axis for axis in self.axes if axis not in self.places]
        if len(missing) == 2 and self.options.distance is not None:
            return None
        if missing:
            raise InputError(
                f"{self.sheet.name} has no column for {joined(missing)}. It needs x and y, or "
                "latitude and longitude (columns= can name them), or a matrix as distance=."
            )
        for axis, most in zip(self.axes, (180, 90), strict=True):
            values = self.schedule.values[axis]
            for i in np.flatnonzero(np.isnan(values)).tolist():
                raise InputError(f"{self.where(i, axis)}: it has no value.")
            for i in np.flatnonzero(self.geographic & (np.abs(values) > most)).tolist():
                cause = f"a {axis} lies between −{most} and {most}, unlike {values[i]:g}"
                raise InputError(f"{self.where(i, axis)}: {cause}.")
        if not self.geographic and len({self._unit("x"), self._unit("y")} - {""}) > 1:
            raise InputError(f"{self.sheet.name}: x and y are in different units.")
        return np.column_stack([self.schedule.values[axis] for axis in self.axes])

    def _legs(self, coordinates: Array | None, unit: str) -> tuple[Array, Array]:
        options, schedule = self.options, self.schedule
        shared = self.names, options.decimal, options.encoding
        if options.distance is not None:
            distance, ways = read_matrix(options.distance, "distance", *shared), "from your matrix"
        elif self.geographic:
            distance, ways = _great_circles(np.asarray(coordinates)), "as the crow flies"
        else:
            distance, ways = straight_lines(np.asarray(coordinates)), "straight lines"
        self.understood.append(f"Distances are {ways}{f', in {unit}' if unit else ''}.")

        if options.travel_time is not None:
            if options.speed is not None:
                raise InputError("Give either speed= or travel_time=, not both.")
            self.understood[-1] += " Travel times are from your matrix."
            return distance, read_matrix(options.travel_time, "travel_time", *shared)
        per = f"{unit or 'units of distance'} per {'hour' if schedule.minutes else 'unit of time'}"
        if options.speed is None and (schedule.minutes or self.geographic):
            raise InputError(
                f"{self.sheet.name} does not say how long a trip takes. Give speed=, in {per}, "
                "or a matrix as travel_time=."
            )
        speed = checks.positive(1 if options.speed is None else options.speed, "speed")
        self.understood[-1] += f" The speed is {speed:g} {per}."
        return distance, distance / speed * (60 / schedule.minutes if schedule.minutes else 1)

    def _windows(self, travel_time: Array, service: Array) -> dict[str, Array]:
        """An empty cell means the depot's hours, and the depot's own mean all day."""
        schedule = self.schedule
        opens, closes, preferred = (
            schedule.values[f].copy() for f in ("opens", "closes", "preferred")
        )
        if np.isnan(opens[0]):
            opens[0] = 0
        if np.isnan(closes[0]):
            latest = float(np.nanmax([*opens, *closes, *preferred]))
            closes[0] = DAY if schedule.clock else endless_day(travel_time, service, latest)
        opens[np.isnan(opens)], closes[np.isnan(closes)] = opens[0], closes[0]
        preferred = np.where(np.isnan(preferred), (opens + closes) / 2, preferred)

        if schedule.clock:
            self.understood.append("Windows are clock times. Service and travel are in minutes.")
        else:
            self.understood.append(f"Times are plain numbers, in {schedule.unit or 'one unit'}.")
        return {"opens": opens, "closes": closes, "preferred": preferred}

    def _columns_read(self) -> str:
        header = self.sheet.header
        read = {f: j for f, j in self.places.items() if f not in ("x", "y") or f in self.axes}
        used = [
            header[j] if name_and_unit(header[j])[0] == f else f'{f} from "{header[j]}"'
            for f, j in read.items()
        ]
        unused = [f'"{title}"' for j, title in enumerate(header) if j not in read.values()]
        rest = f" Not used: {joined(unused)}." if unused else ""
        return f"Read from {self.sheet.name}, {self.sheet.format}.\nColumns: {joined(used)}.{rest}"


def _great_circles(degrees: Array) -> Array:
    """The haversine formula, in km."""
    longitude, latitude = np.radians(degrees).T
    north = np.sin((latitude[:, None] - latitude) / 2) ** 2
    east = np.sin((longitude[:, None] - longitude) / 2) ** 2
    half_chord = np.sqrt(north + np.outer(np.cos(latitude), np.cos(latitude)) * east)
    return np.asarray(2 * EARTH * np.arcsin(np.minimum(half_chord, 1)))
