"""Finding a table in a file: its sheet or separator, its header, and its columns."""

import contextlib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import Any

import pandas as pd

from moakit.files.delimited import text_grids
from moakit.files.encoding import decode
from moakit.files.grid import Grid, Row
from moakit.files.workbook import is_workbook, workbook_grids
from moakit.support.errors import InputError
from moakit.support.text import joined

TITLE_ROWS = 50  # the most rows that may stand above the header
NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # from East Asian full-width forms
TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "average", "mean", "totales", "suma"}
TOTALS |= {"promedio", "summe", "zwischensumme", "gesamt", "durchschnitt", "somme", "moyenne"}


@dataclass(frozen=True)
class Sheet:
    """A header and its columns of cells, with what a message needs to point at one."""

    name: str
    header: list[str]
    columns: list[Sequence[Any]]
    row_numbers: Sequence[Any]
    separator: str | None = None
    format: str = ""

    def where(self, row: int, column: int) -> str:
        return f'{self.name}, row {self.row_numbers[row]}, column "{self.header[column]}"'


def key(text: object) -> str:
    """A name without its case, accents, spaces and punctuation.

    >>> key(" Ready_Time "), key("Dirección"), key(1.0)
    ('readytime', 'direccion', '1')
    """
    name = re.sub(r"^(\d+)\.0$", r"\1", str(text).strip())  # pandas makes floats of numbered sites
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


def split_unit(header: object) -> tuple[str, str]:
    """A header's name, and the unit in brackets at its end.

    >>> split_unit("Service (min)")
    ('Service', 'min')
    """
    text = str(header).translate(NARROW).strip()
    match = re.search(r"[(\[]([^()\[\]]*)[)\]]$", text)
    return (text[: match.start()].strip(), match[1].strip()) if match else (text, "")


def grids_of(data: bytes, name: str, sheet: str | None, encoding: str | None) -> list[Grid]:
    """Each way to see a file. Its content says what it is, whatever its name."""
    if is_workbook(data):
        return workbook_grids(data, name, sheet)
    if sheet is not None:
        raise InputError(f"{name} is not a workbook, so it has no sheet {sheet!r}.")
    text, encoding = decode(data, name, encoding)
    return text_grids(text, name, encoding)


def best_grid(grids: list[Grid], score: Callable[[list[Any]], float]) -> tuple[Grid, Row] | None:
    """The grid and the row near its top that score highest, if any scores at all."""
    found = []
    for grid in grids:
        top: list[Row] = []
        # A wrong separator breaks the quoting. If the right one does, reading will say so.
        with contextlib.suppress(*([InputError] if grid.separator else [])):
            for row in islice(grid.rows(), TITLE_ROWS + 1):
                top.append(row)
        if top:
            row = max(top, key=lambda row: score(row[1]))
            found.append((score(row[1]), grid, row))
    best = max((points for points, _, _ in found), default=0)
    winners = [(grid, row) for points, grid, row in found if points == best > 0]
    if len(winners) > 1 and winners[0][0].separator is None:
        names = joined(grid.name for grid, _ in winners)
        raise InputError(f"Each of {names} has such a table. Choose one with sheet=.")
    return winners[0] if winners else None


def is_comment(cells: Sequence[Any]) -> bool:
    return str(cells[0]).lstrip().startswith("#")


def read_sheet(grid: Grid, header_row: Row, most: int, too_many: str) -> Sheet:
    """The table under a header, unless it has more than `most` rows."""
    top, titles = header_row
    above = sum(1 for _ in takewhile(lambda row: row[0] <= top, grid.rows()))
    if grid.exceeds(most + above):
        raise InputError(f"{grid.name} has {too_many}")
    # As tuples, which Python's garbage collector soon stops visiting.
    body = ((number, tuple(cells)) for number, cells in grid.rows() if number > top)
    rows = list(islice(body, most + 1))
    if len(rows) > most:
        raise InputError(f"{grid.name} has {too_many}")
    # Among names, "#4 Main Street" is one more. Among numbers, it is a comment.
    if "#" in grid.text and all(re.match(r"\s*(#|[-+.]?\d)", cells[0]) for _, cells in rows):
        rows = [row for row in rows if not is_comment(row[1])] or rows
    if not rows:
        raise InputError(f"{grid.name} has a header in row {top}, but no rows under it.")
    header = [" ".join(str(title).split()) for title in titles]
    if grid.separator and header[0].startswith("#") and len(header) > 1:  # as NumPy writes it
        header[0] = header[0].lstrip("# ") or "#"
        header = header[1:] if header[0] == "#" and grid.separator == " " else header
    while not header[-1]:
        header.pop()
    if grid.separator:
        header = ["row name"] * _has_row_names(grid, rows, len(header)) + header
        _check_widths(grid.name, rows, len(header))
    width = len(header)
    cells = (row if len(row) == width else (row + ("",) * width)[:width] for _, row in rows)
    columns: list[Sequence[Any]] = list(zip(*cells, strict=True))
    number, last = rows[-1]
    if next(filter(None, map(key, last)), "") in TOTALS:
        raise InputError(
            f"{grid.name}, row {number}: this looks like a total. Delete or rename it."
        )

    kept = [j for j in range(width) if header[j] or "".join(map(str, columns[j])).strip()]
    return Sheet(
        grid.name,
        [header[j] or f"column {j + 1}" for j in kept],
        [columns[j] for j in kept],
        [number for number, _ in rows],
        grid.separator,
        grid.format,
    )


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """A DataFrame's columns as they are. An index that is not just 0, 1, 2… is one of them."""
    if len(frame) == 0:
        raise InputError("The table has no rows.")
    index: Any = frame.index
    if index.names != [None] or not index.equals(pd.RangeIndex(len(frame))):
        frame = frame.reset_index(allow_duplicates=True)
    columns: list[Any] = [frame.iloc[:, j].array.copy() for j in range(frame.shape[1])]
    return Sheet("The table", [str(title) for title in frame.columns], columns, index)


def as_cells(column: Any) -> list[Any]:
    """A DataFrame's column as a file would give it: with "" for no value."""
    series = pd.Series(column)
    return series.astype(object).where(series.notna(), "").tolist()


def _has_row_names(grid: Grid, rows: list[tuple[int, tuple[str, ...]]], width: int) -> bool:
    """R names each row, and leaves that column out of the header.

    Between commas, a decimal comma in each row looks the same, unless R has quoted the names.
    """
    if any(len(cells) != width + 1 or not cells[-1].strip() for _, cells in rows):
        return False
    quoted = grid.separator != "," or bool(re.match(' *".*" *\n *"', grid.text))
    return quoted and len({cells[0] for _, cells in rows}) == len(rows)


def _check_widths(name: str, rows: list[tuple[int, tuple[str, ...]]], width: int) -> None:
    """A cell too many or too few would move the rest of its row under the wrong headers."""
    lengths = Counter(len(cells) for _, cells in rows)
    if set(lengths) == {width}:
        return
    usual = lengths.most_common(1)[0][0]
    # Spare separators at the end are harmless, unless they could be an empty cell pushed out.
    harmless = all(len(cells) < width or cells[width - 1].strip() for _, cells in rows)
    for number, cells in rows:
        padded = len(cells) > width and not "".join(cells[width:]).strip()
        if len(cells) != width and not (padded and (harmless or len(cells) == usual)):
            remedy = (
                "Put quotation marks around a cell that holds the separator."
                if len(cells) > width
                else "Keep the separators of empty cells, and delete any note under the table."
            )
            raise InputError(
                f"{name}, row {number}: the header has {width} cells, but this row has "
                f"{len(cells)}. {remedy}"
            )
