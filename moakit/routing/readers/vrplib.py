"""The VRPLIB format: lines of KEY : value, then sections of numbers."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from moakit.routing.readers.draft import (
    MOST_CUSTOMERS,
    ROUNDINGS,
    TOO_MANY,
    Draft,
    endless_day,
    straight_lines,
)
from moakit.routing.readers.words import Line, legs, lines, number, numbers
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError

KEYS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "SCALE"}
KEYS |= {"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}
# The sections with a row for each node, and what stands after the node's number.
TABLES = {
    "NODE_COORD_SECTION": ("x", "y"),
    "DISPLAY_DATA_SECTION": ("x", "y"),
    "DEMAND_SECTION": ("demand",),
    "TIME_WINDOW_SECTION": ("opens", "closes"),
    "SERVICE_TIME_SECTION": ("service",),
}
SECTIONS = {*TABLES, "EDGE_WEIGHT_SECTION", "DEPOT_SECTION"}
# What other keys and sections stand for, by a word in their name.
FEATURES = {
    "PICKUP": "pickups",
    "BACKHAUL": "pickups",
    "LINEHAUL": "pickups",
    "RELEASE": "release times",
    "RELOAD": "reloading",
    "DEPOT": "several depots",
    "PRIZE": "optional customers",
    "GROUP": "groups of customers",
    "CAPACITY": "vehicles of different sizes",
    "DISTANCE": "a limit on a route's length",
    "DURATION": "a limit on a route's duration",
}
TYPES = ("VRPTW", "CVRPTW", "CVRP", "ACVRP", "VRP")
OTHER_TYPES = {"^MD": "several depots", "PD|VRPB": "pickups", "^OVRP": "routes that do not return"}
# How each type of straight line is rounded, once it is multiplied by SCALE.
STRAIGHT: dict[str, Callable[[Array], Array]] = {
    "EUC_2D": ROUNDINGS["round"],
    "EXACT_2D": ROUNDINGS["round"],
    "FLOOR_2D": ROUNDINGS["trunc"],
    "CEIL_2D": lambda lengths: np.ceil(lengths - 1e-9) + 0.0,
}
TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
}


def read_vrplib(path: Path, text: str, capacity: float | None) -> Draft:
    file = _File(path.name, text)
    order = file.order()
    columns: dict[str, Array] = {}
    places: dict[str, list[int]] = {}
    for section, names in TABLES.items():
        if section in file.sections and names[0] not in columns:
            values, rows = file.table(section)
            columns |= dict(zip(names, values[order].T, strict=True))
            places |= dict.fromkeys(names, rows[order].tolist())
    file.need("DEMAND_SECTION")
    if "TW" in file.keys.get("TYPE", (0, ""))[1].upper():
        file.need("TIME_WINDOW_SECTION")
    if "SERVICE_TIME" in file.keys and "service" in columns:
        raise file.error("SERVICE_TIME", "there is a SERVICE_TIME_SECTION too. Keep one")
    if "service" not in columns:
        each = file.number("SERVICE_TIME", or_zero=True) if "SERVICE_TIME" in file.keys else 0
        columns["service"] = np.append(0, np.full(file.size - 1, each))

    points = np.column_stack([columns.pop("x"), columns.pop("y")]) if "x" in columns else None
    kind = file.choice("EDGE_WEIGHT_TYPE", [*STRAIGHT, "EXPLICIT"])
    if kind == "EXPLICIT":
        distance = file.matrix()[np.ix_(order, order)]
    else:
        file.need("NODE_COORD_SECTION")
        if "EDGE_WEIGHT_SECTION" in file.sections:
            raise file.error("EDGE_WEIGHT_TYPE", "with an EDGE_WEIGHT_SECTION it must be EXPLICIT")
        distance = straight_lines(np.asarray(points))
    if "opens" not in columns:
        columns["opens"] = np.zeros(file.size)
        columns["closes"] = np.full(file.size, endless_day(distance + 1, columns["service"]))

    fields = {
        "name": file.keys.get("NAME", (0, ""))[1] or path.stem,
        "capacity": capacity or file.number("CAPACITY"),
        "vehicles": file.number("VEHICLES") if "VEHICLES" in file.keys else file.size - 1,
        "coordinates": points,
        "distance": distance,
        "travel_time": distance,
        **columns,
    }
    draft = Draft(
        path.name, fields, lambda i, field: f"{path.name}, row {places[field][i]}, column {field}"
    )
    # Files disagree on whether a plain EUC_2D is rounded, so that is left to `rounding`.
    if kind in ("FLOOR_2D", "CEIL_2D") or (kind in STRAIGHT and "SCALE" in file.keys):
        scale = file.number("SCALE") if "SCALE" in file.keys else 1
        draft.rounding = lambda lengths: STRAIGHT[kind](scale * lengths) / scale
    return draft


class _File:
    """The keys and the sections, each with the row where it stands."""

    def __init__(self, name: str, text: str) -> None:
        self.name, self.size = name, 0
        self.keys: dict[str, Line] = {}
        self.sections: dict[str, list[Line]] = {}
        section, ended = None, False
        for row, line in lines(text):
            if ended:
                raise InputError(f"{name}, row {row}: there is more after EOF.")
            heading = re.fullmatch(r"([A-Za-z]\w*)\s*(:?)\s*(.*)", line)
            word = heading[1].upper() if heading else ""
            if word == "EOF":
                ended = True
            elif heading and (heading[2] or word in KEYS or word.endswith("_SECTION")):
                self._add(word, (row, heading[3]))
                section = self.sections.get(word)
            elif section is None:
                raise InputError(f"{name}, row {row}: expected KEY : value, not {line[:40]!r}.")
            else:
                section.append((row, line))
        self.need("DIMENSION")

    def _add(self, word: str, line: Line) -> None:
        if word in self.keys and word != "COMMENT":
            raise InputError(f"{self.name}, row {line[0]}: {word} comes twice.")
        self.keys[word] = line
        if word not in KEYS | SECTIONS:
            feature = next((what for part, what in FEATURES.items() if part in word), None)
            raise self.error(word, f"moakit does not model {feature or 'this'}")
        if word in SECTIONS:
            self.sections[word] = [line] if line[1] else []
        elif word == "TYPE":
            for pattern, feature in OTHER_TYPES.items():
                if re.search(pattern, line[1].upper()):
                    raise self.error(word, f"{line[1]} has {feature}, which moakit does not model")
            self.choice(word, list(TYPES))
        elif word == "DIMENSION":
            if self.number(word) > MOST_CUSTOMERS + 1:
                raise InputError(f"{self.name}, row {line[0]}: DIMENSION means {TOO_MANY}")
            self.size = checks.whole(self.number(word), self._where(word), 2)

    def _where(self, key: str) -> str:
        return f"{self.name}, row {self.keys[key][0]}, {key}"

    def error(self, key: str, cause: str) -> InputError:
        return InputError(f"{self._where(key)}: {cause}.")

    def need(self, key: str) -> None:
        if key not in self.keys:
            raise InputError(f"{self.name} has no {key}.")

    def number(self, key: str, *, or_zero: bool = False) -> float:
        self.need(key)
        value = number(self.keys[key][1], self._where(key))
        return checks.positive(value, self._where(key), or_zero=or_zero)

    def choice(self, key: str, known: list[str]) -> str:
        self.need(key)
        if (value := self.keys[key][1].upper()) not in known:
            raise self.error(key, f"moakit reads {', '.join(known)}, but not {value[:40]!r}")
        return value

    def order(self) -> Array:
        """The nodes, from 0: the depot, then the others."""
        rows = self.sections.get("DEPOT_SECTION", [(0, "1")])
        depots = [node for row in rows for node in numbers(self.name, row) if node != -1]
        if len(depots) > 1:
            raise self.error("DEPOT_SECTION", "moakit does not model several depots")
        if not depots or depots[0] not in range(1, self.size + 1):
            raise self.error("DEPOT_SECTION", f"it must name one of the nodes 1 to {self.size}")
        depot = int(depots[0]) - 1
        return np.append(depot, np.delete(np.arange(self.size), depot))

    def table(self, section: str) -> tuple[Array, Array]:
        """A section's values in the order of the nodes, and the row of each."""
        rows = self.sections[section]
        if len(rows) != self.size:
            raise self.error(section, f"it has {len(rows)} rows, but DIMENSION is {self.size}")
        table = np.array([numbers(self.name, row, ("node", *TABLES[section])) for row in rows])
        unseen = set(range(1, self.size + 1))
        for (row, _), node in zip(rows, table[:, 0], strict=True):
            if node not in unseen:
                raise InputError(
                    f"{self.name}, row {row}, column node: each of 1 to {self.size} must come "
                    f"once, so {node:g} cannot be here."
                )
            unseen.remove(node)
        by_node = np.argsort(table[:, 0])
        return table[by_node, 1:], np.array([row for row, _ in rows])[by_node]

    def matrix(self) -> Array:
        section, size = "EDGE_WEIGHT_SECTION", self.size
        self.need(section)
        layout = self.choice("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *TRIANGLES])
        values = np.concatenate([[], *(legs(self.name, row) for row in self.sections[section])])
        diagonal = size if "DIAG" in layout else -size
        wanted = size * size if layout == "FULL_MATRIX" else (size * size + diagonal) // 2
        if len(values) != wanted:
            cause = f"a {layout} of DIMENSION {size} has {wanted:,} values, not {len(values):,}"
            raise self.error(section, cause)
        if layout == "FULL_MATRIX":
            matrix = values.reshape(size, size)
        else:
            indices, offset = TRIANGLES[layout]
            i, j = indices(size, offset)
            matrix = np.zeros((size, size))
            matrix[i, j] = matrix[j, i] = values
        np.fill_diagonal(matrix, 0)  # some files put a huge number there, to say "never"
        return matrix
