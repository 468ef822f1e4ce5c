"""Which column of a customer spreadsheet holds what, and in which unit."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from moakit.files.numbers import is_missing, is_number
from moakit.files.sheet import Sheet, key, split_unit
from moakit.files.times import time_ranges
from moakit.routing.readers.spreadsheet.questions import BLANK, Questions
from moakit.support.checks import position
from moakit.support.errors import InputError
from moakit.support.text import PER_HOUR, joined

# Each is written as `key` writes it: in small letters, without accents or spaces.
SYNONYMS = {
    "name": "name customername clientname customer client site stop location label nombre cliente "
    "kunde address id customerid custno customerno no node stopid siteid locationid orderid "
    "orderno ordernumber",
    "x": "x xcoord xcoordinate coordx xpos east easting",
    "y": "y ycoord ycoordinate coordy ypos north northing",
    "latitude": "latitude lat latitud breite breitengrad",
    "longitude": "longitude lon lng long longitud langengrad",
    "demand": "demand load quantity qty weight volume amount delivery order parcels demanda "
    "cantidad peso menge gewicht",
    "opens": "opens open opening opensat opentime openingtime ready readytime earliest "
    "earliesttime earlieststart start starttime from twstart twearly twopen windowstart "
    "timewindowstart abre apertura desde von",
    "closes": "closes close closing closesat closetime closingtime due duedate duetime latest "
    "latesttime lateststart deadline end endtime to until twend twlate twclose windowend "
    "timewindowend cierra cierre hasta bis",
    "service": "service servicetime serviceduration duration stoptime unloading unloadingtime "
    "servicio tiempodeservicio descarga servicezeit dauer",
    "preferred": "preferred preferredtime preferredstart preference desired desiredtime ideal "
    "idealtime besttime preferida horapreferida",
}
ENDS = ("opens", "closes")
FLAT, GEOGRAPHIC = ("x", "y"), ("longitude", "latitude")
OPTIONAL = ("demand", "opens", "closes", "service", "preferred")
WINDOW = re.compile("window|slot|fenster|horario|franja|^(opening|delivery)?(hours|times?)$")
FIELD_OF = {word: field for field, words in SYNONYMS.items() for word in words.split()}
# A header such as "km from depot" or "pickup contact" is only a note.
UNMODELLED = {
    "(?!.*(contact|note|phone|comment|remark)).*(pickup|backhaul).*": "pickups",
    "release(d|time|date)?s?": "release times",
    "(is|home|start)?depot(s|id|no|name|number)?": "several depots",
}
DEPOT_WORDS = {"depot", "warehouse", "hq", "yard", "lager", "almacen", "deposito", "entrepot"}
YES, NO = (
    {"1", "true", "yes", "y", "x", "ja", "si", "oui"},
    {"", "0", "false", "no", "n", "nein", "non"},
)
# Columns with figures that are neither amounts nor times.
NOTES = re.compile(
    "zip|post|plz|phone|tel|mobile|fax|code|priorit|floor|zone|note|comment|remark|price|value|"
    "(id|no|nr|number|ref|index)$"
)
TIME_OF_DAY = re.compile(r"\d(:\d\d| ?[ap]m\b)|^\d\d? ?[-–] ?\d\d?$")
AMOUNT = re.compile(r"[\d.,' ]*\d ?[a-z]{0,8}\.?")
MINUTES = {unit: 60 / count for unit, count in PER_HOUR.items()}  # in one of each unit
LENGTHS = ("m", "meter", "meters", "metre", "metres", "km", "mi", "mile", "miles")
UNITS = {*MINUTES, *LENGTHS, "kg", "t", "lb", "deg"} - {"std"}  # after a name, that is a deviation


def minutes_in(unit: str) -> float | None:
    """The length of a unit of time as a header spells it, or None if it is no known one."""
    unit = unit.lower().rstrip(".")
    return 1.0 if unit == "m" else MINUTES.get(unit)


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


def depot_marks(title: str, cells: Sequence[Any]) -> list[int]:
    """The rows that a column marks as depots: by a yes under is_depot, or by the word as a type."""
    words, name = [key(cell) for cell in cells], name_and_unit(title)[0]
    if name.removeprefix("is") in DEPOT_WORDS and set(words) <= YES | NO:
        rows = [i for i, word in enumerate(words) if word in YES]
    elif re.search("type|typ$|tipo|kind|role|category", name):
        rows = [i for i, word in enumerate(words) if word in DEPOT_WORDS]
    else:
        return []
    return rows if len(rows) < len(words) else []


def _adds_unit(given: str, title: object) -> bool:
    """Whether the user gave this header with the unit that it lacks, as in "service (min)"."""
    name, unit = split_unit(given)
    return bool(unit and key(name) == key(title) != "")


class Headers:
    """`columns` is what the user says: a header for each field, or None to do without one.

    A header may come with the unit that it lacks. None for a header, rather than a field, leaves
    that column out.
    """

    def __init__(self, columns: Mapping[str, str | None] | None) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must be a dict such as {{'demand': 'Kilos'}}: {columns!r}.")
        said = dict(columns or {})
        self.ignored = [name for name in said if name not in SYNONYMS and said[name] is None]
        self.given = {field: title for field, title in said.items() if field not in self.ignored}
        for field, title in self.given.items():
            if field not in SYNONYMS and title in list(SYNONYMS):
                raise InputError(f"In columns=, the field comes first: {{{title!r}: {field!r}}}.")
            position(field, list(SYNONYMS), "field")

    def score(self, cells: list[Any]) -> int:
        """How many fields a row names. One alone could be chance, and counts for nothing."""
        fields = {self._field(title) for title in cells[:2000]} - {None}
        is_located = any(
            fields >= set(axes) for axes in (FLAT, GEOGRAPHIC)
        )  # unlike a fleet's list
        return len(fields) + len(SYNONYMS) * is_located if len(fields) > 1 else 0

    def _field(self, title: object) -> str | None:
        name = name_and_unit(title)[0]
        if self._is_ignored(title):
            return None
        for field, given in self.given.items():
            if given is not None and key(given) and key(given) in (key(title), name):
                return field
            if given is not None and _adds_unit(given, title):
                return field
        return None if FIELD_OF.get(name) in self.given else FIELD_OF.get(name)

    def _is_ignored(self, title: object) -> bool:
        return key(title) in map(key, self.ignored)

    def with_windows_split(self, sheet: Sheet) -> Sheet:
        """The sheet with a column of windows such as 8:00-12:00 as two, if it has no others."""
        # By its header too, since a lunch break looks just the same.
        found = [j for j, title in enumerate(sheet.header) if self._field(title) in ENDS] or [
            j
            for j, title in enumerate(sheet.header)
            if WINDOW.search(name_and_unit(title)[0]) and not self._is_ignored(title)
        ]
        found = [j for j in found if time_ranges(sheet.columns[j])]
        if len(found) != 1:
            return sheet
        (j,) = found
        others = [*sheet.header[:j], *sheet.header[j + 1 :]]
        waived = any(self.given.get(end, "") is None for end in ENDS)
        if waived or any(self._field(title) in ENDS for title in others):
            return sheet
        self.given = {field: title for field, title in self.given.items() if field not in ENDS}
        ends = zip(*time_ranges(sheet.columns[j]), strict=True)
        title = re.sub(r"[][()]", "", sheet.header[j])
        return replace(
            sheet,
            header=[*others, *(f"{end} ({title})" for end in ENDS)],
            columns=[*sheet.columns[:j], *sheet.columns[j + 1 :], *ends],
        )

    def with_given_units(self, sheet: Sheet) -> Sheet:
        given = [title for title in self.given.values() if title is not None]
        header = [next((g for g in given if _adds_unit(g, t)), t) for t in sheet.header]
        return replace(sheet, header=header)

    def places(self, sheet: Sheet, questions: Questions, located: bool) -> dict[str, int]:
        """The column of each field that has one. `located` says that none need give a place."""
        for name in self.ignored:
            if key(name) not in map(key, sheet.header):
                position(name, [*SYNONYMS, *sheet.header], "field or column")
        places: dict[str, int] = {}
        for field in SYNONYMS:
            found = [j for j, title in enumerate(sheet.header) if self._field(title) == field]
            if field == "name" and field not in self.given:  # only a label: take the likeliest
                ranks = SYNONYMS[field].split()
                found = sorted(found, key=lambda j: ranks.index(name_and_unit(sheet.header[j])[0]))
                del found[1:]
            if field == "demand" and field not in self.given:
                # An "order" is an amount only if it is a number, and no other column has one.
                for j in [j for j in found if key(sheet.header[j]) == "order"]:
                    if len(found) > 1 or not all(
                        is_missing(c) or is_number(c) for c in sheet.columns[j]
                    ):
                        found.remove(j)
                        places |= {} if "name" in self.given else {"name": places.get("name", j)}
            if len(found) > 1:
                first, second = (sheet.header[j] for j in found[:2])
                cause = f'Of the columns, both "{first}" and "{second}" could hold the {field}.'
                questions.ask(f"{cause} Choose one, or rename one.", columns={field: first})
            if found:
                places[field] = found[0]
            elif self.given.get(field) is not None:
                if list(self.given.values()).count(self.given[field]) > 1:
                    raise InputError(
                        f"columns= names {self.given[field]!r} twice. One column can hold both "
                        "ends of a window only as clock times, such as 8:00-12:00."
                    )
                raise InputError(
                    f"{sheet.name} has no column {self.given[field]!r}. Its columns are "
                    f"{', '.join(map(repr, sheet.header))}."
                )
        for j in self.unused(sheet, places):
            if depot_marks(sheet.header[j], sheet.columns[j]):
                places.setdefault("depot", j)
        return places | self._guesses(sheet, places, questions, located)

    def unused(self, sheet: Sheet, places: dict[str, int]) -> list[int]:
        """The columns that hold no field, and that the user has not left out."""
        left = [j for j, title in enumerate(sheet.header) if not self._is_ignored(title)]
        return [j for j in left if j not in places.values()]

    def _guesses(
        self, sheet: Sheet, places: dict[str, int], questions: Questions, located: bool
    ) -> dict[str, int]:
        """A column that is not understood may be the very one that seems to be missing."""
        unknown = [sheet.header[j] for j in self.unused(sheet, places)]
        unknown = [title for title in unknown if name_and_unit(title)[0] not in FIELD_OF]
        for pattern, feature in UNMODELLED.items():
            if titles := [t for t in unknown if re.fullmatch(pattern, name_and_unit(t)[0])]:
                sentence = (
                    f"moakit does not model {feature}. It can plan without {_quoted(titles)}."
                )
                questions.ask(sentence, columns=dict.fromkeys(titles))
                unknown = [title for title in unknown if title not in titles]

        def likely(field: str) -> str | None:
            for title in unknown:
                words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", title).lower())
                by_word = field in GEOGRAPHIC + FLAT and field in map(FIELD_OF.get, words)
                if by_word or difflib.get_close_matches(key(title), [field], cutoff=0.7):
                    return title
            return None

        geographic = any(axis in places for axis in GEOGRAPHIC) or (
            not any(axis in places for axis in FLAT) and any(map(likely, GEOGRAPHIC))
        )
        guesses: dict[str, Any] = {}
        axes = [axis for axis in (GEOGRAPHIC if geographic else FLAT) if axis not in places]
        if len(axes) == 1 or (axes and not located):
            guesses = {axis: likely(axis) or BLANK for axis in axes}
            questions.ask(
                f"It has no column for {joined(axes)}. It needs x and y, or latitude and "
                "longitude, or a matrix as distance=.",
                columns=guesses,
            )
            unknown = [title for title in unknown if title not in guesses.values()]
        missing = [f for f in OPTIONAL if f not in places and f not in self.given]
        cells_of = dict(zip(sheet.header, sheet.columns, strict=True))
        able = {f: [t for t in unknown if _could_hold(f, t, cells_of[t])] for f in missing}
        others = {f: likely(f) or BLANK for f in missing if likely(f) or able[f]}
        if others:
            titles = [t for t in unknown if any(t in able[f] or t == others[f] for f in others)]
            questions.ask(
                f"It has no column for {joined(map(repr, others))}, and {_quoted(titles[:10])} "
                "could not be placed. In columns=, give each field its header, or None if the "
                "file does not have it.",
                columns=others,
            )
        guesses |= others
        return {f: sheet.header.index(t) for f, t in guesses.items() if isinstance(t, str)}


def _could_hold(field: str, title: str, cells: Sequence[Any]) -> bool:
    """Whether a column that is not understood has the kind of values that a field needs."""
    name, unit = name_and_unit(title)
    if field == "preferred" or NOTES.search(name):
        return False
    texts = [str(cell).strip().lower() for cell in cells if not is_missing(cell)]
    if any(TIME_OF_DAY.search(text) for text in texts):
        return field != "demand"
    if unit.lower() in UNITS:
        return (minutes_in(unit) is None) == (field == "demand")
    return 2 * sum(bool(AMOUNT.fullmatch(text)) for text in texts) > len(texts)


def _quoted(titles: list[str]) -> str:
    return joined(map(repr, titles))
