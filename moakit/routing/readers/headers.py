"""Which column of a customer spreadsheet holds what, and in which unit."""

import difflib
import re
from collections.abc import Mapping
from typing import Any

from moakit.core.checks import position
from moakit.core.errors import InputError
from moakit.core.sheets.sheet import Sheet, key, split_unit

# Each is written as `key` writes it: in small letters, without accents or spaces.
SYNONYMS = {
    "name": "name customername clientname customer client site stop location label nombre cliente "
    "address id customerid custno customerno no node",
    "x": "x xcoord xcoordinate coordx xpos east easting",
    "y": "y ycoord ycoordinate coordy ypos north northing",
    "latitude": "latitude lat latitud",
    "longitude": "longitude lon lng long longitud",
    "demand": "demand load quantity qty weight volume amount delivery order parcels demanda",
    "opens": "opens open opening opensat opentime openingtime ready readytime earliest "
    "earliesttime earlieststart start starttime from twstart twearly twopen windowstart "
    "timewindowstart abre apertura",
    "closes": "closes close closing closesat closetime closingtime due duedate duetime latest "
    "latesttime lateststart deadline end endtime to until twend twlate twclose windowend "
    "timewindowend cierra cierre",
    "service": "service servicetime serviceduration duration stoptime unloading unloadingtime "
    "servicio tiempodeservicio",
    "preferred": "preferred preferredtime preferredstart preference desired desiredtime ideal "
    "idealtime besttime preferida horapreferida",
}
FIELD_OF = {word: field for field, words in SYNONYMS.items() for word in words.split()}
UNMODELLED = {
    "pickup": "pickups",
    "backhaul": "pickups",
    "release": "release times",
    "depot": "several depots",
}
MINUTES = {  # in one of each unit
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1 / 60),
    **dict.fromkeys(["min", "mins", "minute", "minutes", "minutos"], 1.0),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "horas"], 60.0),
}
UNITS = {*MINUTES, "m", "km", "mi", "miles", "kg", "t", "lb", "deg"}


def name_and_unit(title: object) -> tuple[str, str]:
    """A header's key, and the unit at its end, in brackets or not.

    >>> name_and_unit("Service time (min)"), name_and_unit("x_km")
    (('servicetime', 'min'), ('x', 'km'))
    """
    name, unit = split_unit(title)
    *words, last = re.split(r"[\s_/]+", name)
    if not unit and words and last.lower() in UNITS:
        name, unit = " ".join(words), last
    return key(name), unit


class Headers:
    """`columns` is what the user says: a header for each field, or None for one to do without."""

    def __init__(self, columns: Mapping[str, str | None] | None) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must be a dict such as {{'demand': 'Kilos'}}: {columns!r}.")
        self.given = dict(columns or {})
        for field, title in self.given.items():
            if field not in SYNONYMS and title in list(SYNONYMS):
                raise InputError(f"In columns=, the field comes first: {{{title!r}: {field!r}}}.")
            position(field, list(SYNONYMS), "field")

    def score(self, cells: list[Any]) -> int:
        """How many fields a row names. One alone could be chance, and counts for nothing."""
        fields = {self._field(title) for title in cells[:2000]} - {None}
        return len(fields) if len(fields) > 1 else 0

    def _field(self, title: object) -> str | None:
        name = name_and_unit(title)[0]
        for field, given in self.given.items():
            if given is not None and key(given) and key(given) in (key(title), name):
                return field
        return None if FIELD_OF.get(name) in self.given else FIELD_OF.get(name)

    def places(self, sheet: Sheet) -> dict[str, int]:
        """The column of each field that has one."""
        places = {}
        for field in SYNONYMS:
            found = [j for j, title in enumerate(sheet.header) if self._field(title) == field]
            if field == "name" and field not in self.given:  # only a label: take the likeliest
                ranks = SYNONYMS[field].split()
                found = sorted(found, key=lambda j: ranks.index(name_and_unit(sheet.header[j])[0]))
                del found[1:]
            if len(found) > 1:
                first, second = (sheet.header[j] for j in found[:2])
                raise InputError(
                    f'{sheet.name}: both "{first}" and "{second}" could hold the {field}. Rename '
                    f"one, or choose with columns={{{field!r}: {first!r}}}."
                )
            if found:
                places[field] = found[0]
            elif self.given.get(field) is not None:
                raise InputError(
                    f"{sheet.name} has no column {self.given[field]!r}. Its columns are "
                    f"{', '.join(map(repr, sheet.header))}."
                )
        self._check_unused(sheet, places)
        return places

    def _check_unused(self, sheet: Sheet, places: dict[str, int]) -> None:
        """A column that is not understood may be the very one that seems to be missing."""
        unused = [t for j, t in enumerate(sheet.header) if j not in places.values()]
        unknown = [title for title in unused if name_and_unit(title)[0] not in FIELD_OF]
        for title in unknown:
            for word, feature in UNMODELLED.items():
                if word in key(title):
                    raise InputError(
                        f'{sheet.name}, column "{title}": moakit does not model {feature}. Delete '
                        "the column to plan without it."
                    )
        for field in ("demand", "opens", "closes", "service", "preferred"):
            if field in places or field in self.given:
                continue
            like = [t for t in unknown if difflib.get_close_matches(key(t), [field], cutoff=0.7)]
            if like or (unknown and field != "preferred"):
                raise InputError(
                    f"{sheet.name} has no column for {field!r}, and these were not understood: "
                    f"{', '.join(map(repr, unknown[:10]))}. Name it, as in "
                    f"columns={{{field!r}: {(like or unknown)[0]!r}}}, or say that there is none "
                    f"with columns={{{field!r}: None}}."
                )
