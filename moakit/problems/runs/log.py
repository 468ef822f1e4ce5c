"""The file of `remember=`: a row for each run, as soon as it ends. docs/formats.md describes it."""

import csv
import io
import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from moakit.core.spaces import Space
from moakit.files.disk import inert, read_bytes
from moakit.problems.runs.inputs import CODE, Inputs
from moakit.problems.runs.table import Runs, option_texts, variable_names
from moakit.support.errors import InputError, warn
from moakit.support.text import joined

VERSION = 1
LAST_COLUMNS = ["seconds", "function", "format"]
FORMAT = re.compile(r"moakit runs (\d+)\.")  # the full stop shows that the row is whole
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


@dataclass
class Log:
    """A CSV file of runs. Each row also has the digests of the function that made it."""

    path: Path
    space: Space
    objectives: tuple[str, ...]

    def __post_init__(self) -> None:
        self._first_columns = [inert(n) for n in (*variable_names(self.space), *self.objectives)]
        self._texts = {i: list(map(inert, texts)) for i, texts in option_texts(self.space).items()}
        self._rules: list[str] | None = None  # the constraints' columns, once there is a header
        self._function = ""  # the digests in the last row that was read

    # ---- Reading

    def read(self) -> Runs:
        """The runs so far. A last row that was cut short is dropped, from the file too."""
        data = read_bytes(self.path) if self.path.exists() else b""
        whole = self._whole_rows(data)
        try:
            header, *rows = [row for row in _cells(whole) if row] or [[]]
        except (UnicodeDecodeError, csv.Error):
            raise self._foreign("it is not a CSV file in UTF-8") from None
        if header:
            self._rules = self._rules_in(header)
        numbers = [self._numbers(row, header, i) for i, row in enumerate(rows, 2)]
        self._write(whole, data)

        n, k = self.space.n, len(self.objectives)
        rules = self._rules or []
        table = np.reshape(numbers, (len(rows), n + k + len(rules) + 1))
        G = {name: table[:, n + k + j] for j, name in enumerate(rules)}
        return Runs(table[:, :n], table[:, n : n + k], G, table[:, -1])

    def check(self, inputs: Inputs) -> None:
        """Refuse runs that another function has made. The last row knows best what to watch."""
        if not self._function:
            return
        stored = dict(entry.rpartition("=")[::2] for entry in self._function.split("; "))
        same_python = stored.pop("python", None) == PYTHON
        comparable = {name: d for name, d in stored.items() if same_python or CODE not in name}
        if names := inputs.changed_since(comparable):
            raise self.outdated(names)
        inputs.ignore(inputs.digests.keys() - stored.keys())  # the function changes those itself
        if not same_python:
            warn(
                f"{self.path.name} was written with another version of Python, so moakit cannot "
                "tell whether the function's code has been edited since."
            )

    def outdated(self, names: list[str]) -> InputError:
        return InputError(
            f"{changes(names)} since the runs in {self.path.name} were made, so they may no longer "
            "be right. To start afresh, give remember= another file. If the change does not affect "
            f"the values, add known={str(self.path)!r} to that, and no run is lost."
        )

    def _whole_rows(self, data: bytes) -> bytes:
        *_, last = data.split(b"\n")
        if not last or re.search(FORMAT.pattern.encode() + rb"\r?$", last):
            return data + b"\n" * bool(last)
        start = _text([self._first_columns]).rstrip().encode()
        is_header = len(last) == len(data)
        if is_header and not (start.startswith(last) or last.startswith(start)):
            raise self._foreign("it has no header")
        return data[: -len(last)]

    def _rules_in(self, header: list[str]) -> list[str]:
        first = len(self._first_columns)
        if header[-3:] != LAST_COLUMNS:
            raise self._foreign(
                "it was not written by remember=, or has been saved in another form"
            )
        if header[:first] != self._first_columns:
            wanted = joined(self._first_columns[:9])
            raise self._foreign(
                f"it is for another problem, since its first columns are not {wanted}"
            )
        return header[first:-3]

    def _numbers(self, row: list[str], header: list[str], number: int) -> list[float]:
        version = FORMAT.fullmatch(row[-1])
        if version and int(version[1]) > VERSION:
            raise InputError(f"{self.path.name} is from a newer moakit. Upgrade moakit.")
        if not version or len(row) != len(header):
            raise self._foreign(f"row {number} is damaged")
        self._function = row[-2]
        numbers = []
        for j, cell in enumerate(row[:-2]):
            try:
                numbers.append(
                    self._texts[j].index(cell) if j in self._texts else float(cell or "nan")
                )
            except ValueError:
                raise self._foreign(f'row {number} has {cell!r} for "{header[j]}"') from None
        return numbers

    def _foreign(self, why: str) -> InputError:
        return InputError(
            f"Cannot go on with {self.path.name}: {why}. It was left as it is. Give remember= "
            "another file. To use this one's rows too, pass it as known=."
        )

    # ---- Writing

    def add(self, runs: Runs, digests: Mapping[str, str]) -> None:
        rows: list[Iterable[object]] = []
        is_empty = not self.path.exists() or self.path.stat().st_size == 0
        if self._rules is None and not is_empty:  # another problem has begun it meanwhile
            self.read()
        if self._rules is None or is_empty:
            self._rules = list(runs.G)
            rows.append([*self._first_columns, *self._rules, *LAST_COLUMNS])
        if set(runs.G) != set(self._rules):
            raise self.outdated(["the list of constraints"])
        entries = {"python": PYTHON} | dict(digests)
        function = "; ".join(f"{name}={digest}" for name, digest in entries.items())
        for i, x in enumerate(runs.X.tolist()):
            cells = [
                self._texts[j][int(v)] if j in self._texts else _exact(v) for j, v in enumerate(x)
            ]
            cells += map(_exact, [*runs.F[i], *(runs.G[name][i] for name in self._rules)])
            rows.append([*cells, f"{runs.seconds[i]:.6f}", function, f"moakit runs {VERSION}."])
        self._append(_text(rows).encode())

    def _write(self, wanted: bytes, present: bytes) -> None:
        """Make the file hold `wanted`, which differs from what is there only at its end."""
        self._append(wanted[len(present) :], keep=min(len(wanted), len(present)))

    def _append(self, data: bytes, keep: int | None = None) -> None:
        try:
            with self.path.open("ab") as file:
                if keep is not None and keep < file.tell():
                    file.truncate(keep)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"Cannot write {self.path}: {error.strerror}.") from error


def changes(names: list[str]) -> str:
    """The start of a sentence on what was edited."""
    told = [
        f"the code of {name.removesuffix(CODE)}" if CODE in name else name for name in names[:5]
    ]
    return f"There has been a change in {joined(told)}"


def _exact(value: float) -> str:
    """Every digit, so that a decision is recognised when it is asked for again."""
    return repr(float(value)).removesuffix(".0")


def _cells(data: bytes) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))


def _text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
