"""Which row of a customer spreadsheet is the depot, or a row for one that is given apart."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from moakit.files.sheet import Sheet, key
from moakit.routing.readers.spreadsheet.headers import (
    DEPOT_WORDS,
    FIELD_OF,
    FLAT,
    GEOGRAPHIC,
    depot_marks,
    name_and_unit,
)
from moakit.routing.readers.spreadsheet.questions import BLANK, Questions
from moakit.support.checks import Array, position
from moakit.support.errors import InputError


def names_in(sheet: Sheet, places: dict[str, int]) -> list[str]:
    """What each row is called. One without a name gets its number."""
    cells = sheet.columns[places["name"]] if "name" in places else [""] * len(sheet.row_numbers)
    return [" ".join(str(cell).split()) or str(i) for i, cell in enumerate(cells)]


def with_row_for(
    depot: Mapping[str, Any], sheet: Sheet, places: dict[str, int]
) -> tuple[Sheet, dict[str, int]]:
    """The sheet with a first row of these fields. A field that it lacks gets a column."""
    header, columns, places = list(sheet.header), list(sheet.columns), dict(places)
    titles = {key(header[j]): field for field, j in places.items()}
    cells: dict[str, Any] = {"name": "Depot"}
    for word, value in depot.items():
        field = titles.get(key(word)) or FIELD_OF.get(name_and_unit(word)[0])
        if field is None:
            position(word, sorted({*FIELD_OF.values()}), "field of a depot")
        elif field not in places and field not in ("name", "opens", "closes"):
            raise InputError(f"depot= gives {word!r}, but {sheet.name} has no column for {field}.")
        cells[str(field)] = "" if value is None else value
    for field in [field for field in cells if field not in places]:
        places[field] = len(header)
        header.append(field)
        columns.append([""] * len(sheet.row_numbers))
    first = {places[field]: value for field, value in cells.items()}
    columns = [[first.get(j, ""), *column] for j, column in enumerate(columns)]
    numbers = ["given as depot=", *sheet.row_numbers]
    return replace(sheet, header=header, columns=columns, row_numbers=numbers), places


def marked_row(sheet: Sheet, column: int) -> int:
    """The row that a column marks as the depot."""
    rows = depot_marks(sheet.header[column], sheet.columns[column])
    if len(rows) > 1:
        raise InputError(
            f"{sheet.where(rows[1], column)}: this marks a second depot, and moakit does not model "
            "several depots. Pass a DataFrame with one depot and its customers."
        )
    return rows[0]


def row_called(depot: object, names: list[str], sheet: Sheet) -> int:
    if isinstance(depot, bool) or not isinstance(depot, str | int | np.integer):
        raise InputError(
            f"depot must be a row's name, or a dict such as {{'lat': 41.39, 'lon': 2.15}}, not "
            f"{depot!r}."
        )
    for form in (str, key):
        rows = [i for i, name in enumerate(names) if form(name) == form(depot)]
        if len(rows) > 1:
            raise InputError(f"{len(rows)} rows of {sheet.name} are called {depot!r}. Rename one.")
        if rows:
            return rows[0]
    close = [name for name in names if key(depot) in key(name)][:8] or names[:8]
    raise InputError(f"No row of {sheet.name} is called {depot!r}. It has {close}, for instance.")


def check_depot(
    names: list[str],
    values: dict[str, Array],
    where: Callable[[int, str], str],
    given: bool,
    questions: Questions,
) -> None:
    """Ask whether the first row is the depot, unless something shows that it is."""
    busy = np.zeros(len(names), bool)
    for field in {"demand", "service"} & set(values):
        busy |= np.nan_to_num(values[field]) > 0
    named = [bool(DEPOT_WORDS & set(map(key, name.split()))) for name in names]
    called = [i for i in range(1, len(names)) if key(names[i]) == "depot"]
    if given or named[0]:
        for i in called:
            raise InputError(f"{where(i, 'name')}: there is one depot, and it is {names[0]!r}.")
        if busy[0]:
            questions.ask(
                f"{where(0, '')}: the depot has no demand and no service time, so write 0. If this "
                "row is a customer too, give the depot's place in a dict as depot=."
            )
        return
    axes = [axis for axis in (*GEOGRAPHIC, *FLAT) if axis in values][:2]
    apart = dict.fromkeys(axes or ["name"], BLANK)
    remedy = "Give depot= the name of its row, or if it has no row, its place and its hours."
    opens, closes = values["opens"], values["closes"]
    outside = (opens < opens[0]).any() or (closes > closes[0]).any()
    if idle := called or np.flatnonzero(named & ~busy).tolist():
        say = questions.ask if busy[0] or called else questions.doubt
        say(f"{where(idle[0], '')} looks like the depot, but is not first.", depot=names[idle[0]])
    elif busy[0]:
        cause = "has a demand or a service time, so it is a customer, and not the depot"
        questions.ask(f"{where(0, '')} {cause}. {remedy}", depot=apart)
    elif 2 * busy.sum() < len(names) - 1 and (outside or names[0] != "0"):
        cause = "other windows lie outside its day" if outside else "only because it is first"
        sentence = f"{where(0, '')} was taken for the depot, but {cause}. {remedy}"
        questions.doubt(sentence, depot=apart)
