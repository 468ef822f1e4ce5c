"""A linear model whose variables and rows have names, as modelling tools write it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from moakit.core.objective import Objective
from moakit.problems.calling import SIDES
from moakit.problems.linear import LinearProblem
from moakit.support.errors import InputError


class Variable(NamedTuple):
    lower: float = 0.0
    upper: float = np.inf
    whole: bool = False


class Row(NamedTuple):
    """low ≤ Σ coefficient × variable ≤ high. `terms` has the coefficient of each variable."""

    name: str
    terms: dict[str, float]
    low: float
    high: float


class Expression(NamedTuple):
    """What an objective may be made of. `maximize` is what the model itself asks of it."""

    terms: dict[str, float]
    constant: float = 0.0
    maximize: bool = False


@dataclass(frozen=True)
class NamedModel:
    variables: dict[str, Variable]
    rows: list[Row]

    def as_problem(
        self, aims: list[tuple[Objective | str, Expression]], seconds: float | None
    ) -> LinearProblem:
        """An `Objective` says whether more is better. A plain name leaves that to the model."""
        if not self.variables:
            raise InputError("The model has no variables.")
        check_unique((row.name for row in self.rows), "rows")
        objectives = [
            aim if isinstance(aim, Objective) else Objective(aim, maximize=expression.maximize)
            for aim, expression in aims
        ]
        at_most = [side for row in self.rows if row.low != row.high for side in _at_most(row)]
        equal = [row for row in self.rows if row.low == row.high]
        problem = LinearProblem(
            self._matrix([expression.terms for _, expression in aims]),
            objectives,
            A_ub=self._matrix([row.terms for row in at_most]),
            b_ub=[row.high for row in at_most],
            A_eq=self._matrix([row.terms for row in equal]),
            b_eq=[row.high for row in equal],
            bounds=[(variable.lower, variable.upper) for variable in self.variables.values()],
            integrality=[variable.whole for variable in self.variables.values()],
            variables=list(self.variables),
            offsets=[expression.constant for _, expression in aims],
            seconds=seconds,
        )
        problem.row_names = tuple(row.name for row in at_most + equal)
        return problem

    def _matrix(self, rows: list[dict[str, float]]) -> sparse.csr_array:
        column_of = {name: j for j, name in enumerate(self.variables)}
        values = [value for terms in rows for value in terms.values()]
        columns = [column_of[name] for terms in rows for name in terms]
        starts = np.cumsum([0, *map(len, rows)])
        return sparse.csr_array((values, columns, starts), (len(rows), len(column_of)), float)


def _at_most(row: Row) -> list[Row]:
    """The row as rules of the form "at most". One with two bounds gives two."""
    negated = {name: -value for name, value in row.terms.items()}
    from_below = Row(row.name, negated, -np.inf, -row.low)
    if row.low == -np.inf:
        return [row]
    if row.high == np.inf:
        return [from_below]
    return [row._replace(name=row.name + SIDES[0]), from_below._replace(name=row.name + SIDES[1])]


def check_unique(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"Two {what} are called {name!r}. Give each a name of its own.")
