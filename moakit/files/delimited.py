"""Text whose cells stand between commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from moakit.files.grid import Grid, Row
from moakit.support.errors import InputError

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


def text_grids(text: str, name: str, encoding: str) -> list[Grid]:
    """The text split at each separator that it may have."""
    separators = [s for s in SEPARATORS if s in text[:100_000]] or [","]
    if declared := re.match(r'"?sep=([,;\t|])"?.*', text):  # a first line that Excel understands
        separators, text = [declared[1]], text[declared.end() :]
    return [
        Grid(
            name,
            partial(_rows, text, name, separator),
            partial(_exceeds, text, name, separator),
            separator,
            f"{encoding} text with {SEPARATORS[separator]}",
            text,
        )
        for separator in separators
    ]


def lines_of(text: str) -> Iterator[str]:
    """One line at a time, so that a file can be refused before all of it is copied."""
    return (match[0] for match in re.finditer(r".*\n|.+", text))


def _rows(text: str, name: str, separator: str) -> Iterator[Row]:
    lines = lines_of(text)
    if separator == " ":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    elif '" ' in text:  # the csv module allows no space after a closing quotation mark
        padding = re.compile(rf'(?<=") +(?=[{separator}\n]|$)')
        lines = (_unpadded(line, padding) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        other = "a cell is very long" if "field limit" in str(error) else "stands within a cell"
        raise InputError(
            f"{name}, row {number}: a quotation mark is not closed, or {other} ({error})."
        ) from None


def _unpadded(line: str, padding: re.Pattern[str]) -> str:
    # After an odd number of quotation marks, the spaces are within a cell.
    return padding.sub(lambda match: match[0] * (line.count('"', 0, match.start()) % 2), line)


def _exceeds(text: str, name: str, separator: str, count: int) -> bool:
    return text.count("\n") >= count and any(islice(_rows(text, name, separator), count, None))
