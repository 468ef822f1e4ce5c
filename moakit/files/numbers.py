"""Numbers with a decimal point or a decimal comma, and with thousands marked or not.

1,5 and 1.234,5 can be read in only one way, but 1,234 in two. Such a cell is read as the others
in its column are, or failing that as those in the rest of the table.
"""

import contextlib
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from moakit.files.sheet import NARROW, Sheet, split_unit
from moakit.support.checks import Array
from moakit.support.errors import InputError, warn

MARKS = {".": "a decimal point", ",": "a decimal comma"}
SAY_WHICH = "Pass decimal='.' or decimal=',' to say which mark is the decimal one."
UNCALCULATED = "Its formula was never calculated. Open the file in a spreadsheet, and save it again"
MISSING = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none"}
SIGNS = str.maketrans("\N{MINUS SIGN}–’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\u2009", "--'   ")
SIGNS |= NARROW
UNIT = re.compile(r"^([+-]?)([$€£¥₹]) ?| ?([$€£¥₹%])$")
IN_BRACKETS = re.compile(r"^([$€£¥₹]?) ?\( ?([^-+()]+?) ?\)")  # how accountants write a negative
PATTERNS = {
    mark: re.compile(
        rf"([+-]?)(\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\3\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}](\d*))?([eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


def is_missing(cell: Any) -> bool:
    return cell.strip().lower() in MISSING if isinstance(cell, str) else cell is None


def reading(text: str, mark: str) -> float | None:
    """The number that `text` is with this decimal mark, if it is one.

    >>> [reading("1.234,5", ","), reading("1.234,5", "."), reading("1 234", ".")]
    [1234.5, None, 1234.0]
    """
    match = PATTERNS[mark].fullmatch(text)
    if match is None or not (match[2] or match[4]) or mark in match[2]:
        return None
    digits = match[2] if match[2].isdigit() else re.sub(r"\D", "", match[2])
    value = float(f"{match[1]}{digits}.{match[4] or 0}{match[5] or ''}")
    return value if math.isfinite(value) else None


def shows_mark(lines: str, mark: str) -> bool:
    """Whether one of these numbers, one a line, can only have `mark` as its decimal mark."""
    return bool(re.search(rf"(?m)^-?0[{mark}]|[{mark}](\d\d?|\d{{4,}})$", lines))


def is_number(cell: Any) -> bool:
    text = IN_BRACKETS.sub(r"-\1\2", str(cell).strip())
    return any(reading(text, mark) is not None for mark in MARKS)


def currency(cells: Sequence[Any]) -> str:
    """The currency sign in the first cells of a column, if they have one."""
    found = (UNIT.search(cell.strip()) for cell in cells[:100] if isinstance(cell, str))
    return next((match[2] or match[3] for match in found if match), "").strip("%")


def _remedy(cell: Any) -> str:
    if str(cell).startswith("="):
        return UNCALCULATED
    if unit := re.fullmatch(r"[-\d.,' ]*\d ?([^\W\d_]{1,10})", str(cell).strip()):
        return f"If {unit[1]} is its unit, end the header in ({unit[1]})"
    return "Write a plain one, or if it is unknown, leave the cell empty"


def read_numbers(sheet: Sheet, columns: Sequence[int], decimal: str | None) -> list[Array]:
    """These columns as numbers, with NaN where a cell is empty."""
    if decimal not in (None, *MARKS):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    read = [_Column(sheet, j, decimal) for j in columns]
    shown = {column.mark for column in read if column.mark}
    for column in read:
        if column.mark is None and column.doubt is not None:
            shown = shown or {_usual_mark(sheet, column)}
            if len(shown) > 1:
                raise InputError(f"{column.dilemma()} {SAY_WHICH}")
            (column.mark,) = shown
            column.warn_if_thousands(column.doubt, column.mark)
    return [column.values[column.mark or "."] for column in read]


def _usual_mark(sheet: Sheet, column: "_Column") -> str:
    """With no cell to go by, the separator tells: semicolons go with decimal commas."""
    assert column.doubt is not None
    has_comma = "," in column.cells[column.doubt]
    mark = {",": ".", " ": ".", ";": ","}.get(sheet.separator or "")
    if mark and ((mark == "." and not has_comma) or _any_column_shows(sheet, mark)):
        return mark
    if mark is None or not has_comma:
        raise InputError(f"{column.dilemma()} {SAY_WHICH}")
    warn(f"{column.dilemma()} It was read as {column.values[mark][column.doubt]:g}. {SAY_WHICH}")
    return mark


def _any_column_shows(sheet: Sheet, mark: str) -> bool:
    """Labels are weak evidence, since 1.2 may be a version. They can only confirm the separator."""
    decimal = re.compile(rf" *-?\d+[{mark}]\d\d? *")
    return any(decimal.fullmatch(str(cell)) for cells in sheet.columns for cell in cells[:1000])


class _Column:
    """A column read both ways. `mark` is the way that its cells demand, if they demand one."""

    def __init__(self, sheet: Sheet, column: int, decimal: str | None) -> None:
        self.sheet, self.column, self.cells = sheet, column, sheet.columns[column]
        self.mark = decimal
        self.doubt: int | None = None  # the first row with two readings
        self._given, self._proof, self._unit = decimal, 0, ""
        self._header_unit = split_unit(sheet.header[column])[1]
        self.values = {mark: np.full(len(self.cells), np.nan) for mark in MARKS}
        if not self._read_at_once():
            for row, cell in enumerate(self.cells):
                self._read(row, cell)
            self._check_percentages()

    def _read_at_once(self) -> bool:
        """The quick way, for a column of plain numbers of which some show their decimal mark."""
        with contextlib.suppress(TypeError, ValueError):
            text = "\n".join(self.cells)
            mark = "," if "," in text else "."
            shows = shows_mark(text, mark)
            one_a_line = text.count("\n") < len(self.cells)
            plain = one_a_line and not re.search(rf"[^-+\deE\n{mark}]", text)
            if plain and (mark not in text or (shows and self._given in (None, mark))):
                values = np.array(text.replace(",", ".").split("\n"), dtype=float)
                if np.isfinite(values).all():
                    self.values = dict.fromkeys(MARKS, values)
                    self.mark = mark if shows else self._given
                    return True
        return False

    def _read(self, row: int, cell: Any) -> None:
        if is_missing(cell):
            return
        if isinstance(cell, Real | Decimal | np.bool_):
            value = float(cell) if math.isfinite(cell) else math.nan
            both: list[float | None] = [value, value]
        elif isinstance(cell, str):
            text, factor = self._without_unit(row, cell.translate(SIGNS).strip().removeprefix("'"))
            both = [reading(text, mark) for mark in MARKS]
            both = [None if read is None else read / factor for read in both]
        else:
            both = [None, None]
        marks = [mark for mark, read in zip(MARKS, both, strict=True) if read is not None]
        if not marks:
            raise self._error(row, f"is not a number. {_remedy(cell)}")
        if len(marks) == 1 and self.mark is None:
            self.mark, self._proof = marks[0], row
        elif len(marks) == 1 and self.mark != marks[0]:
            other = f"row {self.sheet.row_numbers[self._proof]} has {self.cells[self._proof]!r}"
            why = f"decimal={self._given!r} was given" if self._given else other
            raise self._error(row, f"reads only with {MARKS[marks[0]]}, but {why}")
        elif (
            len(marks) == 2 and isinstance(cell, str) and both[0] != both[1] and self.doubt is None
        ):
            self.doubt = row
        for mark, read in zip(MARKS, both, strict=True):
            self.values[mark][row] = read

    def _without_unit(self, row: int, text: str) -> tuple[str, int]:
        """Take off the header's unit, a currency or a percent sign. As in Excel, 5% is 0.05."""
        text = IN_BRACKETS.sub(r"-\1\2", text)
        if self._header_unit and not self._header_unit[0].isdigit():
            text = text.removesuffix(self._header_unit).rstrip()
        if (match := UNIT.search(text)) is None:
            return text, 1
        unit = match[2] or match[3]
        if UNIT.fullmatch(self._header_unit) and unit != self._header_unit:
            raise self._error(row, f"is in {unit}, but the header says {self._header_unit}")
        self._unit = self._unit or unit
        if unit != self._unit:
            raise self._error(row, f"is in {unit}, but an earlier row is in {self._unit}")
        return UNIT.sub(match[1] or "", text, count=1), 100 if unit == "%" else 1

    def _check_percentages(self) -> None:
        """Beside 95%, a bare number must be of the size that 95% is read as: 0.95, or 95."""
        size = np.abs(self.values[self.mark or "."])
        odd = (size > 0) & (size <= 1) if self._header_unit == "%" else size > 1
        if any(isinstance(cell, str) and "%" in cell for cell in self.cells):
            for row in np.flatnonzero(odd).tolist():
                if "%" not in str(self.cells[row]):
                    raise self._error(row, "has no percent sign, unlike others in its column")

    def warn_if_thousands(self, row: int, mark: str) -> None:
        """Other columns made 1.200 a small number, but beside 850 it may well be a large one."""
        read, other = self.values[mark], self.values["," if mark == "." else "."]
        if abs(read[row]) < abs(other[row]) and (np.abs(read[read == other]) >= 100).any():
            warn(
                f"{self.dilemma()} It was read as {read[row]:g}, since other columns have "
                f"{MARKS[mark]}. If that is wrong, write this one without thousands marks."
            )

    def dilemma(self) -> str:
        assert self.doubt is not None
        point, comma = (values[self.doubt] for values in self.values.values())
        return str(self._error(self.doubt, f"could be {point:g} or {comma:g}"))

    def _error(self, row: int, cause: str) -> InputError:
        cell = str(self.cells[row]).strip()[:40]
        return InputError(f"{self.sheet.where(row, self.column)}: {cell!r} {cause}.")
