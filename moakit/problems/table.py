"""A table of alternatives as a problem: each row is a solution, and some columns judge it."""

import difflib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.objective import Objective, as_objectives, mark_objectives
from moakit.core.spaces import Space
from moakit.core.subproblem import Solver
from moakit.core.survey import Survey
from moakit.files.disk import PathLike
from moakit.files.numbers import currency
from moakit.files.sheet import split_unit
from moakit.files.summaries import warn_of_summaries
from moakit.problems.columns import column_of, objective_columns, sheet_of
from moakit.problems.function import Problem
from moakit.problems.states import unfinished
from moakit.solvers.exact.scan import Scan
from moakit.solvers.search.extent import exact_survey
from moakit.support.checks import Array, frozen
from moakit.support.errors import InputError, warn
from moakit.support.text import joined, table_html

FAILED = "If it is a failed run, leave the cell empty."


def from_table(
    source: pd.DataFrame | PathLike | ArrayLike,
    objectives: Iterable[Objective | str],
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> "Table":
    """A problem whose solutions are the rows of a table. Every step on it is solved exactly.

    Args:
        source: a DataFrame, a CSV or xlsx file, or an array with a column for each objective.
            A file without a header needs one column for each objective too.
        objectives: the columns to minimise, or with `Objective(name, maximize=True)` to
            maximise. The other columns are kept as each solution's `labels`.
        sheet, decimal, encoding: for a file that leaves them in doubt.

    A row that lacks a value is infeasible, and a warning counts such rows.

    >>> vans = pd.DataFrame({"van": ["Ant", "Bee"], "price": [20, 30], "load": [500, 900]})
    >>> from_table(vans, ["price", Objective("load", "kg", maximize=True)]).solution(1)
    Solution(price=30, load=900 kg; van: Bee)
    """
    wanted = as_objectives(objectives)
    table = sheet_of(source, [objective.name for objective in wanted], sheet, encoding)
    places = [column_of(objective.name, table) for objective in wanted]
    for j in {j for j in places if places.count(j) > 1}:
        raise InputError(f'{table.name}: two objectives name the column "{table.header[j]}".')
    F, durations = objective_columns(table, places, decimal)

    gaps = np.flatnonzero(np.isnan(F).any(axis=1))
    if len(gaps):
        first = table.where(gaps[0], places[np.isnan(F[gaps[0]]).argmax()])
        if len(gaps) == len(F):
            raise InputError(f"No row has a value for every objective. The first gap: {first}.")
        warn(
            f"{len(gaps):,} of {len(F):,} rows lack a finite value, and were taken as infeasible. "
            f"The first gap: {first}."
        )

    not_finished, states = unfinished(table, places)
    if count := np.count_nonzero(not_finished & np.isfinite(F).all(axis=1)):
        warn(
            f"{count:,} of {len(F):,} rows are marked {states}, so their values may not be final. "
            "They were taken as they are. To leave them out, filter the table first, as in "
            'frame[frame["state"] == "COMPLETE"].'
        )
    if table.format:
        warn_of_summaries(table, F)
    # A header such as "price (€)" gives its unit to the objective "price", as does a cell "9 €".
    units = [split_unit(table.header[j])[1] or currency(table.columns[j]) for j in places]
    for i in map(places.index, durations):
        if (wanted[i].unit or units[i]) not in ("", "s"):
            raise InputError(f'"{table.header[places[i]]}" holds durations, so its unit is "s".')
        units[i] = "s"
    named = [
        o if o.unit or split_unit(o.name)[1] else replace(o, unit=unit)
        for o, unit in zip(wanted, units, strict=True)
    ]
    labels: dict[str, Any] = {}
    for j, name in enumerate(table.header):
        if j not in places:
            cells = table.columns[j]
            if table.format:  # from a file, where cells may be padded
                cells = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
            labels[f"{name} ({j + 1})" if name in labels else name] = cells
    read = f"Read from {table.name}, {table.format}." if table.format else ""
    return Table(F, named, pd.DataFrame(labels, index=range(len(F))), read)


class Rows(Space):
    """The rows of a table. A decision is one number: a row's position, from 0."""

    n = 1
    has_gaps = True
    has_genes = False
    noun = "row"

    def __init__(self, count: int) -> None:
        self.count = count

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        return rng.integers(0, self.count, (count, 1))

    def check(self, X: ArrayLike) -> Array:
        rows = self.rows(X)
        for row in rows[(rows < 0) | (rows >= self.count) | (rows % 1 != 0)]:
            raise InputError(f"There is no row {row:g}. They run from 0 to {self.count - 1}.")
        return rows.astype(np.int64)

    def title(self, x: Array) -> str:
        return f"Row {x[0]}"

    def __repr__(self) -> str:
        return f"Rows({self.count})"


class Table(Problem):
    """What `from_table` returns. `solution` takes a row's number, from 0, or a label of it."""

    exact = listed = True
    computed = False
    _may_be_slow = False

    def __init__(
        self, F: Array, objectives: Iterable[Objective], others: pd.DataFrame, source: str = ""
    ) -> None:
        super().__init__(self.evaluate, Rows(len(F)), objectives, vectorized=True)
        self.F, self.others, self.source = frozen(F), others, source
        self._usable = frozen(np.flatnonzero(np.isfinite(F).all(axis=1)))
        self._minimised = frozen(self.flip(F[self._usable]))

    def to_frame(self) -> pd.DataFrame:
        """The table as it was understood: the objectives, then the labels."""
        values = pd.DataFrame(self.F, columns=list(self.names))
        frame = pd.concat([values, self.others], axis=1).rename_axis("row")
        return mark_objectives(frame, self.objectives)

    def check(self, X: ArrayLike) -> Array:
        return super().check(self._row_called(X) if isinstance(X, str) else X)

    def _row_called(self, name: str) -> int:
        texts = self.others.astype(str).fillna("")
        rows = np.flatnonzero((texts == name).any(axis=1))
        if len(rows) == 1:
            return int(rows[0])
        if len(rows):
            raise InputError(
                f"{len(rows)} rows are called {name!r}. Give one's number: {rows[:5]}."
            )
        close = difflib.get_close_matches(name, texts.head(10_000).to_numpy().ravel().tolist(), n=1)
        hint = f"Did you mean {close[0]!r}?" if close else "to_frame() lists the rows."
        raise InputError(f"No row is called {name!r}. {hint}")

    def labels(self, x: Array) -> dict[str, Any]:
        return {str(name): plain(cells.iloc[int(x[0])]) for name, cells in self.others.items()}

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        return self.F[X[:, 0]], {}

    def default_solver(self, *, warm: bool = True) -> Solver:
        return Scan(self._listing)

    def _listing(self) -> tuple[Array, Array]:
        return self._usable[:, None], self._minimised

    def _make_survey(self, evaluations: int | None) -> Survey:
        return exact_survey(*self._listing(), self.names, "row", FAILED)

    def __repr__(self) -> str:
        return f"<Table of {len(self.F):,} rows: {', '.join(o.label for o in self.objectives)}>"

    def _repr_html_(self) -> str:
        aims = joined(f"{'more' if o.maximize else 'less'} {o.label}" for o in self.objectives)
        summary = f"{len(self.F):,} rows, of which these are the first. Better means {aims}."
        return table_html(self.to_frame().head(4), *filter(None, [summary, self.source]))


def plain(cell: Any) -> Any:
    """A label as text or a plain number, which JSON can hold too."""
    if isinstance(cell, np.number | np.bool_):
        cell = cell.item()
    if pd.isna(cell) is True:
        return ""
    is_plain = isinstance(cell, int) or (isinstance(cell, float) and np.isfinite(cell))
    return cell if is_plain else str(cell)
