"""A spreadsheet or a DataFrame of customers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from moakit.files.grid import Grid
from moakit.files.sheet import Sheet, as_cells, best_grid, frame_sheet, key, read_sheet
from moakit.files.units import with_unit_row_in_header
from moakit.routing.readers.draft import (
    MOST_CUSTOMERS,
    TOO_MANY,
    Draft,
    endless_day,
    straight_lines,
)
from moakit.routing.readers.spreadsheet.depot import check_depot, names_in, row_called, with_row_for
from moakit.routing.readers.spreadsheet.headers import (
    FLAT,
    GEOGRAPHIC,
    Headers,
    minutes_in,
    name_and_unit,
)
from moakit.routing.readers.spreadsheet.matrices import read_matrix
from moakit.routing.readers.spreadsheet.questions import BLANK, Questions
from moakit.routing.readers.spreadsheet.schedule import DAY, Schedule, read_schedule
from moakit.routing.readers.spreadsheet.suspicions import check_days, look_like_degrees
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError, warn
from moakit.support.text import joined, number

EARTH = 6371.0088  # its mean radius in km


@dataclass(frozen=True)
class Options:
    """The arguments of `read_instance` that a spreadsheet needs."""

    capacity: float | None
    speed: float | None
    depot: Any
    distance: Any
    travel_time: Any
    columns: Any
    sheet: str | None
    decimal: str | None
    encoding: str | None


def read_customers(
    source: list[Grid] | pd.DataFrame, name: str, options: Options, questions: Questions
) -> Draft:
    headers = Headers(options.columns)
    sheet = (
        _from_frame(source) if isinstance(source, pd.DataFrame) else _found(source, name, headers)
    )
    sheet = headers.with_windows_split(headers.with_given_units(sheet))
    with questions.gathering(sheet.name):
        places = headers.places(sheet, questions, located=options.distance is not None)
        check_days(sheet, headers.unused(sheet, places), questions)
        customers = _Customers(sheet, places, options, questions)
        customers.ask(questions)
    return customers.draft(Path(name).stem)


def _found(grids: list[Grid], name: str, headers: Headers) -> Sheet:
    found = best_grid(grids, headers.score)
    if found is None:
        raise InputError(
            f"{name} is not a Solomon, Tenerife or VRPLIB file, and has no header such as "
            "name, x, y, demand, opens, closes, service. Name other headers, as in "
            "columns={'latitude': 'Nord', 'longitude': 'Ost', 'demand': 'Kisten'}. For a file of "
            "another shape, read it with pandas, and pass the DataFrame."
        )
    return with_unit_row_in_header(read_sheet(*found, MOST_CUSTOMERS + 1, TOO_MANY))


def _from_frame(frame: pd.DataFrame) -> Sheet:
    if len(frame) > MOST_CUSTOMERS + 1:
        raise InputError(f"The table has {TOO_MANY}")
    index = frame.index
    if index.names == [None]:  # numbers are what is left of a filter, but words name the rows
        numbered = pd.api.types.is_numeric_dtype(index)
        frame = frame.reset_index(drop=True) if numbered else frame.rename_axis("node")
    sheet = frame_sheet(frame)
    columns: list[Any] = list(map(as_cells, sheet.columns))
    return replace(sheet, columns=columns, row_numbers=list(index))


class _Customers:
    """The rows, with the depot first. Each part that it works out adds to `understood`."""

    def __init__(
        self, sheet: Sheet, places: dict[str, int], options: Options, questions: Questions
    ) -> None:
        depot, first = options.depot, 0
        if isinstance(depot, Mapping):
            sheet, places = with_row_for(depot, sheet, places)
        self.listed = names_in(sheet, places)  # in the order of a matrix that has no names
        if not isinstance(depot, Mapping | None):
            first = row_called(depot, self.listed, sheet)
        self.size = len(self.listed)
        self.order = order = [first, *range(first), *range(first + 1, self.size)]
        self.names = [self.listed[i] for i in order]
        self.sheet = sheet = replace(
            sheet,
            columns=[[cells[i] for i in order] for cells in sheet.columns],
            row_numbers=[sheet.row_numbers[i] for i in order],
        )
        self.places, self.options = places, options
        self.schedule: Schedule = read_schedule(sheet, places, options.decimal, questions)
        self.geographic = "latitude" in places or "longitude" in places
        self.axes = GEOGRAPHIC if self.geographic else FLAT
        self.unit = "km" if self.geographic else self._unit("x")
        self.understood: list[str] = []

    def ask(self, questions: Questions) -> None:
        """For all that the arguments must still say."""
        options, values = self.options, self.schedule.values
        axes = [axis for axis in self.axes if axis in self.places]
        check_depot(self.names, values, self.where, options.depot is not None, questions)
        if options.capacity is None and (total := np.nansum(values.get("demand", 0))):
            questions.ask(
                "It does not say how much a vehicle carries. Give capacity=, in the unit of the "
                f"demands, which add up to {number(total)}.",
                capacity=BLANK,
            )
        untimed = options.speed is None and options.travel_time is None
        if untimed and (self.schedule.minutes or self.geographic):
            cause = "It does not say how long a trip takes."
            unit = self.unit if options.distance is None else "the matrix's units of distance"
            remedy = f"Give speed=, in {self._per(unit)}, or a matrix as travel_time=."
            questions.ask(f"{cause} {remedy}", speed=BLANK)
        if axes == list(FLAT) and options.distance is None and self.unit in ("", "deg", "°"):
            xy = np.column_stack([values[axis] for axis in axes])
            if self.unit or look_like_degrees(xy):
                x, y = (self.sheet.header[self.places[axis]] for axis in axes)
                east, north = (y, x) if np.abs(xy[:, 1]).max() > 90 else (x, y)
                questions.doubt(
                    f'"{x}" and "{y}" look like degrees, but were read as places on a flat map. '
                    "If they are degrees, say which is the longitude, and give the speed in km. "
                    f"If not, give them a unit, as in 'x': '{x} (km)'.",
                    columns={"longitude": east, "latitude": north},
                    **({"speed": BLANK} if untimed else {}),
                )

    def _per(self, unit: str) -> str:
        time = "hour" if self.schedule.minutes else "unit of time"
        return f"{unit or 'units of distance'} per {time}"

    def draft(self, name: str) -> Draft:
        if key(self.names[0]) not in ("depot", "0"):
            row = "the first row, " * (self.order[0] == 0 and self.options.depot is None)
            self.understood.append(f'The depot is {row}"{self.names[0][:40]}".')
        demand, service = self._amounts("demand"), self._amounts("service")
        coordinates = self._coordinates()
        distance, travel_time = self._legs(coordinates)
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
            "distance_unit": self.unit,
            "time_unit": self.schedule.unit,
            "clock": self.schedule.clock,
            "source": "\n".join([self._columns_read(), *self.understood]),
        }
        return Draft(self.sheet.name, fields, self.where)

    def where(self, site: int, field: str) -> str:
        row = f"{self.sheet.name}, row {self.sheet.row_numbers[site]}"
        if self.names[site] != str(self.order[site]):
            row += f' ("{self.names[site][:40]}")'
        column = self.places.get(field)
        return row if column is None else f'{row}, column "{self.sheet.header[column]}"'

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
        if not all(axis in self.places for axis in self.axes):
            return None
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

    def _legs(self, coordinates: Array | None) -> tuple[Array, Array]:
        options, minutes = self.options, self.schedule.minutes
        if options.distance is not None:
            (distance, unit), ways = self._matrix("distance"), "from your matrix"
            self.unit = unit or self.unit
        elif self.geographic:
            distance, ways = _great_circles(np.asarray(coordinates)), "as the crow flies"
        else:
            distance, ways = straight_lines(np.asarray(coordinates)), "straight lines"
        self.understood.append(f"Distances are {ways}{f', in {self.unit}' if self.unit else ''}.")

        if options.travel_time is not None:
            if options.speed is not None:
                raise InputError("Give either speed= or travel_time=, not both.")
            self.understood[-1] += " Travel times are from your matrix."
            times, unit = self._matrix("travel_time")
            if (size := minutes_in(unit)) is None and unit and minutes:
                warn(
                    f"The travel times were read in {self.schedule.unit}, since {unit!r} is no "
                    "unit of time that moakit knows. If that is wrong, give them in s, min or h."
                )
            return distance, times * (size / minutes) if size and minutes else times
        speed = checks.positive(1 if options.speed is None else options.speed, "speed")
        self.understood[-1] += f" The speed is {speed:g} {self._per(self.unit)}."
        times = distance / speed
        times *= 60 / minutes if minutes else 1
        return distance, times

    def _matrix(self, what: str) -> tuple[Array, str]:
        options, order = self.options, self.order
        source = getattr(options, what)
        matrix, unit = read_matrix(source, what, self.listed, options.decimal, options.encoding)
        return matrix[np.ix_(order, order)] if order[0] else matrix, unit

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
        source = f"{self.sheet.name}, {self.sheet.format}" if self.sheet.format else "a DataFrame"
        rest = f" Not used: {joined(unused)}." if unused else ""
        return f"Read from {source}.\nColumns: {joined(used)}.{rest}"


def _great_circles(degrees: Array) -> Array:
    """The haversine formula, in km."""
    longitude, latitude = np.radians(degrees).T
    north = np.sin((latitude[:, None] - latitude) / 2) ** 2
    east = np.sin((longitude[:, None] - longitude) / 2) ** 2
    half_chord = np.sqrt(north + np.outer(np.cos(latitude), np.cos(latitude)) * east)
    return np.asarray(2 * EARTH * np.arcsin(np.minimum(half_chord, 1)))
