"""A spreadsheet or a DataFrame of customers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice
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
from moakit.routing.readers.spreadsheet import legs
from moakit.routing.readers.spreadsheet.depot import (
    check_depot,
    marked_row,
    names_in,
    row_called,
    with_row_for,
)
from moakit.routing.readers.spreadsheet.headers import (
    FLAT,
    GEOGRAPHIC,
    Headers,
    minutes_in,
    name_and_unit,
)
from moakit.routing.readers.spreadsheet.legs import Matrix
from moakit.routing.readers.spreadsheet.matrices import read_matrix
from moakit.routing.readers.spreadsheet.questions import BLANK, Questions
from moakit.routing.readers.spreadsheet.schedule import (
    DAY,
    Schedule,
    read_schedule,
    with_unit_of_time,
)
from moakit.routing.readers.spreadsheet.suspicions import check_days, look_like_degrees
from moakit.routing.readers.spreadsheet.windows import windows_of
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import joined, number


@dataclass(frozen=True)
class Options:
    """The arguments of `read_instance` that a spreadsheet needs."""

    capacity: float | None
    speed: float | None
    depot: Any
    distance: Any
    travel_time: Any
    columns: Any
    units: Any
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
        customers.ask()
        if not questions.open:
            draft = customers.draft(Path(name).stem)
    return draft


def _found(grids: list[Grid], name: str, headers: Headers) -> Sheet:
    # In a workbook, a sheet with a header and one row is the depot's, or a note.
    tables = [grid for grid in grids if grid.separator or len(list(islice(grid.rows(), 3))) == 3]
    found = best_grid(tables, headers.score) or best_grid(grids, headers.score)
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
        self.units = legs.checked_units(options.units)
        sheet = with_unit_of_time(sheet, places, self.units.get("time"))
        if isinstance(depot, Mapping):
            sheet, places = with_row_for(depot, sheet, places)
        self.listed = names_in(sheet, places)  # in the order of a matrix that has no names
        if not isinstance(depot, Mapping | None):
            first = row_called(depot, self.listed, sheet)
        elif depot is None and "depot" in places:
            first = marked_row(sheet, places["depot"])
        self.is_depot_known = depot is not None or "depot" in places
        self.size = len(self.listed)
        self.order = order = [first, *range(first), *range(first + 1, self.size)]
        self.names = [self.listed[i] for i in order]
        self.sheet = sheet = replace(
            sheet,
            columns=[[cells[i] for i in order] for cells in sheet.columns],
            row_numbers=[sheet.row_numbers[i] for i in order],
        )
        self.places, self.options, self.questions = places, options, questions
        self.schedule: Schedule = read_schedule(sheet, places, options.decimal, questions)
        self.geographic = "latitude" in places or "longitude" in places
        self.axes = GEOGRAPHIC if self.geographic else FLAT
        self.unit = "km" if self.geographic else self._unit("x")
        self.understood: list[str] = []

    def ask(self) -> None:
        """For all that the arguments must still say."""
        options, values, questions = self.options, self.schedule.values, self.questions
        axes = [axis for axis in self.axes if axis in self.places]
        check_depot(self.names, values, self.where, self.is_depot_known, questions)
        if options.capacity is None and (total := np.nansum(values.get("demand", 0))):
            questions.ask(
                "It does not say how much a vehicle carries. Give capacity=, in the unit of the "
                f"demands, which add up to {number(total)}.",
                capacity=BLANK,
            )
        untimed = options.speed is None and options.travel_time is None
        if options.travel_time is None and self.geographic and not self.schedule.minutes:
            self._ask_for_unit_of_time()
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

    def _ask_for_unit_of_time(self) -> None:
        """On a map of the Earth, people give a speed in km/h. So plain times need their unit."""
        values, speed = self.schedule.values, self.options.speed
        latest = np.nanmax([0, *values["opens"], *values["closes"], *values["preferred"]])
        is_per_hour = speed is None or checks.positive(speed, "speed") >= legs.SLOWEST
        if is_per_hour and latest > 48:  # so they are no hours
            unit = "min" if latest <= 2 * DAY else "s"
            self.questions.ask(
                f"Its times run up to {number(latest)}, but have no unit. Are they "
                f"{legs.WORDS[unit]}? The speed is then in km per hour.",
                units={"time": unit},
            )

    def _per(self, unit: str) -> str:
        is_timed = self.schedule.minutes or "time" in self.questions.arguments.get("units", ())
        time = "hour" if is_timed else "unit of time"
        return f"{unit or 'units of distance'} per {time}"

    def draft(self, name: str) -> Draft:
        if key(self.names[0]) not in ("depot", "0"):
            row = "the first row, " * (not self.is_depot_known)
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
        distance = self._distance(coordinates)
        if self.options.travel_time is None:
            return distance.values, self._at_speed(distance)
        if self.options.speed is not None:
            raise InputError("Give either speed= or travel_time=, not both.")
        self.understood[-1] += " Travel times are from your matrix."
        times, minutes = self._matrix("travel_time", coordinates), self.schedule.minutes
        times = replace(times, unit=self.units.get("travel_time", times.unit)).in_time_of(minutes)
        if minutes and times.unit and minutes_in(times.unit) is None:
            self.questions.doubt(
                f"The travel times were read in {self.schedule.unit}, since {times.unit!r} is no "
                "unit of time that moakit knows. If that is wrong, give them in s, min or h."
            )
        elif minutes:
            legs.check_speed(distance, times, minutes, self.questions)
        return distance.values, times.values

    def _distance(self, coordinates: Array | None) -> Matrix:
        """The distances, with the unit that they seem to have."""
        if self.options.distance is not None:
            distance, ways = self._matrix("distance", coordinates), "from your matrix"
        elif self.geographic:
            distance = Matrix(legs.great_circles(np.asarray(coordinates)), "km")
            ways = "as the crow flies"
        else:
            distance = Matrix(straight_lines(np.asarray(coordinates)), self.unit)
            ways = "straight lines"
        if "distance" in self.units and (self.options.distance is not None or not self.geographic):
            distance = distance.in_km(self.units["distance"])
        self.unit = distance.unit or self.unit
        self.understood.append(f"Distances are {ways}{f', in {self.unit}' if self.unit else ''}.")
        if self.geographic and coordinates is not None and not distance.unit:
            return replace(
                distance, unit=legs.check_lengths(distance.values, coordinates, self.questions)
            )
        return replace(distance, unit=self.unit)

    def _at_speed(self, distance: Matrix) -> Array:
        speed = checks.positive(1 if self.options.speed is None else self.options.speed, "speed")
        self.understood[-1] += f" The speed is {speed:g} {self._per(self.unit)}."
        if not self.schedule.minutes:
            return distance.values / speed
        legs.check_given_speed(speed, self.unit, self.questions)
        times = distance.values / speed
        times *= 60 / self.schedule.minutes
        return times

    def _matrix(self, what: str, coordinates: Array | None) -> Matrix:
        """Rows with one name and one place are orders at one site, which a matrix lists once."""
        options = self.options
        source = getattr(options, what)
        sites = list({key(name): name for name in self.listed}.values())
        index = {key(name): i for i, name in enumerate(sites)}
        rows = [index[key(name)] for name in self.names]
        is_shared = len(sites) < self.size
        if coordinates is not None:
            is_shared &= len(np.unique(np.c_[rows, coordinates], axis=0)) == len(sites)

        errors = []
        for names, order in [(sites, rows)] * is_shared + [(self.listed, self.order)]:
            try:
                matrix, unit = read_matrix(source, what, names, options.decimal, options.encoding)
            except InputError as error:
                errors.append(error)
                continue
            is_in_order = order == list(range(self.size))  # a large one is not copied for nothing
            return Matrix(matrix if is_in_order else matrix[np.ix_(order, order)], unit)
        raise errors[0]

    def _windows(self, travel_time: Array, service: Array) -> dict[str, Any]:
        schedule = self.schedule
        windows = windows_of(schedule, endless_day(travel_time, service))
        if not any(field in self.places for field in ("opens", "closes", "preferred")):
            unit = f" Times are in {schedule.unit}." if schedule.unit else ""
            self.understood.append(f"There are no windows, so nobody prefers a time.{unit}")
        elif schedule.clock:
            self.understood.append("Windows are clock times. Service and travel are in minutes.")
        else:
            self.understood.append(f"Times are plain numbers, in {schedule.unit or 'one unit'}.")
        if windows["departure"] == "late" and np.any(windows["opens"]):
            self.understood.append(
                "The depot has no opening time, so each vehicle leaves in time for its first stop."
            )
        return windows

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
