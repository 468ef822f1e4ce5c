"""Solomon's layout, which Gehring and Homberger's instances share."""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from moakit.routing.readers.draft import MOST_CUSTOMERS, TOO_MANY, Draft, straight_lines
from moakit.routing.readers.words import lines, number, numbers
from moakit.support.errors import InputError

COLUMNS = ("CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME")
FIELDS = ("demand", "opens", "closes", "service")  # what the last four columns hold
END = re.compile(r"(?i)eof|end|(-1|9{3,})(\s+0(\.0*)?)*")  # a last line that some programs add


def read_solomon(path: Path, text: str) -> Draft:
    draft = read_sites(path, text)
    straight = straight_lines(draft.fields["coordinates"])
    draft.fields |= {"distance": straight, "travel_time": straight}
    return draft


def read_sites(path: Path, text: str) -> Draft:
    """All but the matrices: a name, the fleet, a header, then a row for each site."""
    found = list(islice(lines(text), MOST_CUSTOMERS + 100))
    texts = [" ".join(line.split()).upper() for _, line in found[:50]]
    header = next((i for i, line in enumerate(texts) if "XCOORD" in line), None)
    if header is None:
        raise InputError(f"{path.name} has no header with the columns {', '.join(COLUMNS)}.")
    places = [texts[header].find(column[:3]) for column in COLUMNS]
    if -1 in places or places != sorted(places):
        raise InputError(
            f"{path.name}, row {found[header][0]}: the columns must be {', '.join(COLUMNS)}, "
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

    rows = found[header + 1 :]
    if rows and END.fullmatch(rows[-1][1]):
        rows.pop()
    if len(rows) > MOST_CUSTOMERS + 1:
        raise InputError(f"{path.name} has {TOO_MANY}")
    table = np.array([numbers(path.name, row, COLUMNS) for row in rows]).reshape(-1, 7)
    # The name is the line just above the fleet. Anything before it is a title.
    named = next(i for i, line in enumerate(texts) if re.search("^VEHICLES?$|NUMBER", line)) - 1
    fields = {
        "name": " ".join(found[named][1].split()) if named >= 0 else path.stem,
        "vehicles": number(vehicles, f"{path.name}, NUMBER of vehicles"),
        "capacity": number(capacity, f"{path.name}, CAPACITY"),
        "labels": [line.split()[0] for _, line in rows],
        "coordinates": table[:, 1:3],
        **dict(zip(FIELDS, table[:, 3:].T, strict=True)),
    }

    def where(site: int, field: str) -> str:
        return f"{path.name}, row {rows[site][0]}, column {COLUMNS[3 + FIELDS.index(field)]}"

    return Draft(path.name, fields, where)
