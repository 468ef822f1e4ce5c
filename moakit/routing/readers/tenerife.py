"""The Tenerife format: Solomon's layout, and two more files with the matrices."""

from itertools import islice
from pathlib import Path

import numpy as np

from moakit.files.disk import read_text
from moakit.routing.readers.draft import Draft
from moakit.routing.readers.solomon import read_sites
from moakit.routing.readers.words import legs, lines
from moakit.support.checks import Array
from moakit.support.errors import InputError

TENERIFE_FILES = ("Specs.dat", "DistanceMatrix.dat", "TimeMatrix.dat")


def tenerife_stem(path: Path) -> str | None:
    """What the names of the three files begin with, if this is one of them."""
    ends = (end for end in TENERIFE_FILES if path.name.lower().endswith(end.lower()))
    return next((path.name[: -len(end)] for end in ends), None)


def read_tenerife(path: Path, stem: str, encoding: str | None) -> Draft:
    specs, distances, times = (_sibling(path, stem + part) for part in TENERIFE_FILES)
    draft = read_sites(specs, read_text(specs, encoding))
    size = len(draft.fields["demand"])
    draft.fields |= {
        "distance": _matrix(distances, size),
        "travel_time": _matrix(times, size),
        "coordinates": draft.fields["coordinates"][:, ::-1],  # XCOORD is the latitude
        "geographic": True,
        "distance_unit": "km",
        "time_unit": "s",
    }
    return draft


def _sibling(path: Path, name: str) -> Path:
    """The file called `name` beside `path`, in any letter case."""
    if path.with_name(name).exists() or not path.exists():
        return path.with_name(name)
    for other in path.parent.iterdir():
        if other.name.lower() == name.lower():
            return other
    raise InputError(f"A Tenerife instance is three files, but {name} is not beside {path.name}.")


def _matrix(path: Path, size: int) -> Array:
    found = lines(read_text(path))
    rows = list(islice(found, size))
    if (count := len(rows) + sum(1 for _ in found)) != size:
        raise InputError(
            f"{path.name} has {count} rows, but a depot and {size - 1} customers need {size}."
        )
    columns = [str(j + 1) for j in range(size)]
    return np.array([legs(path.name, row, columns) for row in rows])
