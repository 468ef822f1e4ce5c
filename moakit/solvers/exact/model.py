"""A linear model as plain arrays, and the same model in other units."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from moakit.core.equality import ROUNDING
from moakit.support.checks import Array


@dataclass(frozen=True)
class Model:
    """Minimise f = C x + offset, with low ≤ A x ≤ high and lower ≤ x ≤ upper."""

    C: Array
    offset: Array
    A: Any  # a sparse matrix
    low: Array
    high: Array
    lower: Array
    upper: Array
    whole: Array

    @cached_property
    def origin(self) -> Array:
        """For each variable, the value nearest to 0 that it may take."""
        nearest = np.clip(0.0, *self.own_bounds())
        return np.asarray(
            np.clip(np.where(self.whole, nearest.round(), nearest), self.lower, self.upper)
        )

    def own_bounds(self) -> tuple[Array, Array]:
        """The bounds, together with the rows that have only one variable."""
        A = sparse.coo_array(self.A)
        counts = np.bincount(A.row[A.data != 0], minlength=len(self.low))
        alone = (A.data != 0) & (counts[A.row] == 1)
        rows, columns = A.row[alone], A.col[alone]
        ends = np.sort([self.low[rows], self.high[rows]] / A.data[alone], axis=0)
        lower, upper = self.lower.copy(), self.upper.copy()
        np.maximum.at(lower, columns, ends[0])
        np.minimum.at(upper, columns, ends[1])
        return lower, upper

    def centred(self) -> "Model":
        """The model in x − origin. A large part that never changes then hides no small one."""
        origin = self.origin
        taken = self.A @ origin
        noise = ROUNDING * (abs(self.A) @ np.abs(origin))
        low, high = self.low - taken, self.high - taken
        varies = self.lower < self.upper
        return Model(
            C=self.C * varies,
            offset=self.offset + self.C @ origin,
            A=sparse.csr_array(self.A @ sparse.diags_array(1.0 * varies)),
            low=np.where(np.abs(low) < noise, 0.0, low),
            high=np.where(np.abs(high) < noise, 0.0, high),
            lower=self.lower - origin,
            upper=self.upper - origin,
            whole=self.whole,
        )

    def in_units(self, columns: Array, rows: Array, objectives: Array) -> "Model":
        """The model that counts each variable, row and objective in these units."""
        return Model(
            C=self.C * columns / objectives[:, None],
            offset=self.offset / objectives,
            A=sparse.diags_array(1 / rows) @ self.A @ sparse.diags_array(columns),
            low=self.low / rows,
            high=self.high / rows,
            lower=self.lower / columns,
            upper=self.upper / columns,
            whole=self.whole,
        )
