"""The ways in which people and their programs save a file, and ways in which it gets damaged."""

import csv
import io
import re

import openpyxl
from hypothesis import strategies as st


def text_of(rows, separator=",", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n", **options).writerows(rows)
    return out.getvalue()


def workbook_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def each_number(rows, write):
    return [[write(c) if re.fullmatch(r"-?[\d.]+", c) else c for c in row] for row in rows]


def grouped(thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return lambda cell: f"{float(cell):,.2f}".translate(marks)


def in_capitals(rows):
    return [
        [
            f" {title.split(' (')[0].upper()} " + "".join(title.partition("(")[1:])
            for title in rows[0]
        ],
        *rows[1:],
    ]


# From text to bytes, for any format.
ENCODED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
# From rows of text cells to bytes, for tables.
SAVED = {name: lambda rows, write=write: write(text_of(rows)) for name, write in ENCODED.items()}
SAVED |= {
    name: lambda rows, write=write: write(rows).encode()
    for name, write in {
        "decimal commas": lambda r: text_of(each_number(r, lambda c: c.replace(".", ",")), ";"),
        "quoted decimal commas": lambda r: text_of(each_number(r, lambda c: c.replace(".", ","))),
        "tabs": lambda r: text_of(r, "\t"),
        "sep line": lambda r: "sep=;\n" + text_of(r, ";"),
        "thousands commas": lambda r: text_of(each_number(r, grouped(",", "."))),
        "thousands points": lambda r: text_of(each_number(r, grouped(".", ",")), ";"),
        "thousands spaces": lambda r: text_of(each_number(r, grouped("\u202f", ",")), ";"),
        "capitals": lambda r: text_of(in_capitals(r)),
        "title": lambda r: text_of([["Monday, week 3"], [], ["by", "the office"], *r], ";"),
        "empty rows": lambda r: text_of([r[0], [""] * len(r[0]), *r[1:], [""] * len(r[0])]),
        "trailing separators": lambda r: text_of([[*row, "", ""] for row in r]),
        "empty first column": lambda r: text_of([["", *row] for row in r]),
        "all quoted": lambda r: text_of(r, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    }.items()
}
SAVED["xlsx"] = lambda r: workbook_of(
    Notes=[["Hello"]], Data=[["Title"], [], *each_number(r, float)]
)

BITS = [
    b"",
    b"-",
    b",",
    b";",
    b'"',
    b"\n",
    b" ",
    b":",
    b".",
    b"9",
    b"1e999",
    b"nan",
    b"\0",
    b"\xe9",
]
edits = st.lists(
    st.tuples(
        st.integers(0, 10**6), st.sampled_from([0, 1, 1, 3, 40, 10**6]), st.sampled_from(BITS)
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, changes):
    """Each change replaces a stretch of bytes."""
    for place, length, new in changes:
        at = place * 7919 % (len(data) + 1)
        data = data[:at] + new + data[at + length :]
    return data
