"""Telling the format of a routing file, and handing it to its reader."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from moakit.files.delimited import text_grids
from moakit.files.disk import PathLike, as_path, read_bytes
from moakit.files.encoding import decode
from moakit.files.sheet import grids_of
from moakit.files.workbook import is_workbook
from moakit.routing.instance import Instance
from moakit.routing.readers.draft import ROUNDINGS, Draft
from moakit.routing.readers.plans import ROUTE
from moakit.routing.readers.solomon import read_solomon
from moakit.routing.readers.spreadsheet.customers import Options, read_customers
from moakit.routing.readers.spreadsheet.questions import Questions
from moakit.routing.readers.tenerife import read_tenerife, tenerife_stem
from moakit.routing.readers.vrplib import read_vrplib
from moakit.support import checks
from moakit.support.errors import InputError

VRPLIB = re.compile(r"(?im)^[ \t]*(DIMENSION[\s:]+\d|EDGE_WEIGHT_TYPE|\w+_SECTION\b)")
SOLOMON = re.compile(r"(?im)^[^,;|\n]*(XCOORD|CUST NO\.)[^,;|\n]*$")
FLEET = re.compile(r"(?im)^\W*(VEHICLE|NUMBER\s+CAPACITY)")


def read_instance(
    path: PathLike | pd.DataFrame,
    *,
    depot: str | int | Mapping[str, Any] | None = None,
    rounding: str | None = None,
    capacity: float | None = None,
    vehicles: int | None = None,
    speed: float | None = None,
    distance: ArrayLike | PathLike | None = None,
    travel_time: ArrayLike | PathLike | None = None,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read a Solomon, Tenerife or VRPLIB instance, or customers as CSV, xlsx or a DataFrame.

    A spreadsheet has the columns name, x and y (or latitude and longitude), demand, opens,
    closes, service and optionally preferred. Print the result to see how it was understood.
    `example_file("customers.csv")` is a template.

    Args:
        depot: the name of the depot's row, by default the first, or the one that a column
            marks. If it has no row, a dict of its fields, such as
            `{"lat": 41.39, "lon": 2.15, "opens": "7:00"}`.
        rounding: what to do to each distance and travel time. "exact" keeps it, "dimacs" cuts it
            to one decimal, as the best known Solomon costs do, and "round" and "trunc" make it
            a whole number. The default is exact, unless a VRPLIB file says otherwise.
        capacity: what one vehicle carries. It replaces the file's own.
        vehicles: the size of the fleet, likewise. If neither gives it, there is no limit.
        speed: distance per hour. If the file's times have no unit, per unit of time.
        distance, travel_time: matrices that replace straight lines, as arrays or files. With
            clock times, travel times are in minutes.
        columns: the header of each field that is not recognised, such as `{"demand": "Crates"}`.
            A header may come with the unit that it lacks, as in `{"service": "stop (min)"}`.
        units: for numbers that do not state their own: "time" for the sheet's times, and
            "distance" and "travel_time" for the matrices. An example is `{"travel_time": "s"}`.
        sheet, decimal, encoding: for a file that leaves them in doubt.

    >>> import moakit as mk
    >>> read_instance(mk.example_file("customers.csv"), capacity=60, vehicles=5, speed=25)
    <Instance customers: 14 customers, up to 5 vehicles of capacity 60, a day of 07:30 to 15:00>
    """
    options = Options(
        capacity, speed, depot, distance, travel_time, columns, units, sheet, decimal, encoding
    )
    questions = Questions(path, vars(options) | {"vehicles": vehicles, "rounding": rounding})
    if rounding is not None:
        checks.position(rounding, list(ROUNDINGS), "rounding")
    fleet: dict[str, float] = {}
    if capacity is not None:
        fleet["capacity"] = checks.positive(capacity, "capacity")
    if vehicles is not None:
        fleet["vehicles"] = checks.whole(vehicles, "vehicles")
    if isinstance(path, pd.DataFrame):
        draft = read_customers(path, "customers", options, questions)
    else:
        draft = _draft(as_path(path), options, questions)
    draft.fields |= fleet
    return draft.finish(rounding)


def _draft(path: Path, options: Options, questions: Questions) -> Draft:
    if (stem := tenerife_stem(path)) is not None:
        _refuse_options(path, "Tenerife", options)
        return read_tenerife(path, stem, options.encoding)
    data = read_bytes(path)
    if is_workbook(data) or options.sheet is not None:
        grids = grids_of(data, path.name, options.sheet, options.encoding)
        return read_customers(grids, path.name, options, questions)

    text, encoding = decode(data, path.name, options.encoding)
    top = text[:20_000]
    if VRPLIB.search(top):
        _refuse_options(path, "VRPLIB", options)
        return read_vrplib(path, text, options.capacity)
    # A spreadsheet may have Solomon's headers, but it does not have the fleet above them.
    if (header := SOLOMON.search(top)) and (FLEET.search(top) or "\t" not in header[0]):
        _refuse_options(path, "Solomon", options)
        return read_solomon(path, text)
    if ROUTE.search(top) and not re.search("[,;]", top):
        raise InputError(f"{path.name} is a plan. Read it with problem.read_solution(path).")
    return read_customers(text_grids(text, path.name, encoding), path.name, options, questions)


def _refuse_options(path: Path, kind: str, options: Options) -> None:
    for name, value in vars(options).items():
        if value is not None and name not in ("capacity", "encoding"):
            raise InputError(f"{name}= is for spreadsheets, but {path.name} is a {kind} file.")
