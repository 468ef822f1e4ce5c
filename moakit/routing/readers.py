"""Reading instances in Solomon's layout, and in the Tenerife format that builds on it."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from moakit.core.checks import Array, position
from moakit.core.errors import InputError
from moakit.core.files import PathLike, read_text
from moakit.routing.instance import Instance

TENERIFE_FILES = ("Specs.dat", "DistanceMatrix.dat", "TimeMatrix.dat")
COLUMNS = ("CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME")

ROUNDINGS: dict[str, Callable[[Array], Array]] = {
    "exact": lambda legs: legs,
    # The nudge keeps a leg of 2.3, held as 2.2999…, from being cut to 2.2.
    "dimacs": lambda legs: np.floor(10 * legs + 1e-9) / 10,
    "round": lambda legs: np.floor(legs + 0.5),
    "trunc": lambda legs: np.floor(legs + 1e-9),
}


def read_instance(path: PathLike, *, rounding: str | None = None) -> Instance:
    """Read a Solomon file, or a Tenerife instance given any of its three files.

    Args:
        rounding: what to do to each distance and travel time. "exact" (the default) keeps it,
            "dimacs" cuts it to one decimal, as the best known Solomon costs do, and "round"
            and "trunc" make it a whole number.
    """
    path = Path(path).expanduser()
    rounding = "exact" if rounding is None else rounding
    position(rounding, list(ROUNDINGS), "rounding")
    part = next((p for p in TENERIFE_FILES if path.name.lower().endswith(p.lower())), None)
    fields = _solomon(path) if part is None else _tenerife(path, path.name[: -len(part)])
    for matrix in ("distance", "travel_time"):
        fields[matrix] = ROUNDINGS[rounding](fields[matrix])
    try:
        return Instance(**fields)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _solomon(path: Path) -> dict[str, Any]:
    fields = _specs(path)
    x, y = fields["coordinates"].T
    straight = np.hypot(x[:, None] - x, y[:, None] - y)
    return fields | {"distance": straight, "travel_time": straight}


def _tenerife(path: Path, stem: str) -> dict[str, Any]:
    specs, distances, times = (_sibling(path, stem + part) for part in TENERIFE_FILES)
    fields = _specs(specs)
    size = len(fields["demand"])
    return fields | {
        "distance": _matrix(distances, size),
        "travel_time": _matrix(times, size),
        "coordinates": fields["coordinates"][:, ::-1],  # XCOORD is the latitude
        "geographic": True,
        "distance_unit": "km",
        "time_unit": "s",
    }


def _sibling(path: Path, name: str) -> Path:
    """The file called `name` beside `path`, in any letter case."""
    if path.with_name(name).exists() or not path.exists():
        return path.with_name(name)
    for other in path.parent.iterdir():
        if other.name.lower() == name.lower():
            return other
    raise InputError(f"A Tenerife instance is three files, but {name} is not beside {path.name}.")


def _lines(path: Path) -> list[tuple[int, list[str]]]:
    """The row number and the words of each line that has any."""
    lines = read_text(path).replace("\x1a", "").splitlines()  # DOS ended files with this mark
    return [(row, line.split()) for row, line in enumerate(lines, 1) if line.strip()]


def _specs(path: Path) -> dict[str, Any]:
    """Solomon's layout: a name, the fleet, a header, then a row for each site."""
    lines = _lines(path)
    texts = [" ".join(words).upper() for _, words in lines]
    header = next((i for i, text in enumerate(texts) if "XCOORD" in text), None)
    if header is None:
        raise InputError(
            f"{path.name} is neither a Solomon nor a Tenerife file: it has no header with the "
            f"columns {', '.join(COLUMNS)}."
        )
    places = [texts[header].find(column[:3]) for column in COLUMNS]
    if -1 in places or places != sorted(places):
        raise InputError(
            f"{path.name}, row {lines[header][0]}: the columns must be {', '.join(COLUMNS)}, "
            "in that order."
        )
    fleet = re.search(
        r"NUMBER CAPACITY (\S+) (\S+)(?: CUSTOMERS?)?$|NUMBER:? (\S+) CAPACITY:? (\S+)",
        " ".join(texts[:header]),
    )
    if fleet is None:
        raise InputError(
            f"{path.name} does not give the vehicles' NUMBER and CAPACITY above its customers."
        )
    vehicles, capacity = (word for word in fleet.groups() if word)

    rows = lines[header + 1 :]
    table = np.array([_numbers(path, row, words, COLUMNS) for row, words in rows]).reshape(-1, 7)
    unnamed = texts[0].startswith(("VEHICLE", "NUMBER"))
    return {
        "name": path.stem if unnamed else " ".join(lines[0][1]),
        "vehicles": _number(vehicles, f"{path.name}, NUMBER of vehicles"),
        "capacity": _number(capacity, f"{path.name}, CAPACITY"),
        "labels": [words[0] for _, words in rows],
        "coordinates": table[:, 1:3],
        **dict(zip(("demand", "opens", "closes", "service"), table[:, 3:].T, strict=True)),
    }


def _matrix(path: Path, size: int) -> Array:
    lines = _lines(path)
    if len(lines) != size:
        raise InputError(
            f"{path.name} has {len(lines)} rows, but a depot and {size - 1} customers need {size}."
        )
    columns = tuple(str(j + 1) for j in range(size))
    return np.array([_numbers(path, row, words, columns) for row, words in lines])


def _numbers(path: Path, row: int, words: list[str], columns: tuple[str, ...]) -> list[float]:
    where = f"{path.name}, row {row}"
    if len(words) != len(columns):
        raise InputError(f"{where}: expected {len(columns)} values, but found {len(words)}.")
    return [_number(w, f"{where}, column {c}") for w, c in zip(words, columns, strict=True)]


def _number(word: str, where: str) -> float:
    try:
        value = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = " Write decimals with a point, and thousands without a comma." * ("," in word)
        raise InputError(f"{where}: {word[:40]!r} is not a number.{hint}")
    return value
