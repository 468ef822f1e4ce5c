"""A linear model with several objectives, written as for SciPy's `linprog`."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from moakit.core.objective import Objective, as_objectives
from moakit.core.spaces import Ranges
from moakit.core.subproblem import Solver
from moakit.core.survey import Survey
from moakit.core.tolerance import MOST, WITHOUT_REALS
from moakit.core.variables import Variables
from moakit.problems.calling import both_sides
from moakit.problems.function import Problem
from moakit.solvers.exact.extremes import survey_linear
from moakit.solvers.exact.highs import HiGHS
from moakit.solvers.exact.program import Model, usual_sizes
from moakit.support import checks
from moakit.support.checks import Array, frozen
from moakit.support.errors import InputError

WITH_REALS = 1e-8  # a row with a real variable holds to this share of its terms


class LinearProblem(Problem):
    """The objectives C x, with A_ub x ≤ b_ub and A_eq x = b_eq. HiGHS solves each step exactly.

    Args:
        C: a row for each objective, and a column for each variable. A maximised objective needs
            no minus sign.
        objectives: an `Objective` or a name for each row of C.
        A_ub, b_ub, A_eq, b_eq: the constraints. The matrices may be sparse.
        bounds: one pair (lower, upper) for all variables, or a pair for each. None is no bound.
        integrality: 1 for a whole number and 0 for a real one: once for all, or for each.
        variables: a name for each variable, for `solution.variables` and the explorer.
        seconds: the longest that one search may take. One that takes longer gives the best that
            it has found, and warns with its gap. None is no limit.

    >>> import moakit as mk
    >>> aims = [Objective("profit", maximize=True), "waste"]
    >>> shop = LinearProblem([[5, 4], [3, 1]], aims, A_ub=[[6, 4]], b_ub=[27], integrality=1)
    >>> mk.solve(shop, mk.WeightedSum({"profit": 1}))
    Solution(profit=25, waste=8)
    """

    exact = True
    _may_be_slow = False

    def __init__(
        self,
        C: ArrayLike,
        objectives: Iterable[Objective | str],
        *,
        A_ub: Any = None,
        b_ub: ArrayLike | None = None,
        A_eq: Any = None,
        b_eq: ArrayLike | None = None,
        bounds: Any = (0, None),
        integrality: ArrayLike | None = None,
        variables: Iterable[str] | None = None,
        seconds: float | None = 60,
    ) -> None:
        objectives, C = as_objectives(objectives), _matrix(C, "C").toarray()
        if len(C) != (k := len(objectives)) or C.shape[1] == 0:
            hint = " It looks transposed." if C.shape[1] == k else ""
            raise InputError(
                f"C has shape {C.shape}, but needs a row for each of the {k} objectives, and a "
                f"column for each variable.{hint}"
            )
        self.C, n = frozen(C), C.shape[1]
        self.A_ub, self.b_ub = _rows(A_ub, b_ub, n, "ub")
        self.A_eq, self.b_eq = _rows(A_eq, b_eq, n, "eq")
        self.seconds = (
            math.inf if seconds in (None, math.inf) else checks.positive(seconds, "seconds")
        )
        self.columns = Columns(n, bounds, integrality, variables)
        super().__init__(self.evaluate, self.columns, objectives, vectorized=True)

    @cached_property
    def usual_terms(self) -> Array:
        return usual_sizes(self.C)

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        F = X @ self.C.T
        F[np.abs(F) < 1e-14 * np.minimum(np.abs(X) @ np.abs(self.C.T), 1e11)] = 0  # they cancel
        G = self._excess(X, self.A_ub, self.b_ub, "A_ub")
        G |= both_sides(self._excess(X, self.A_eq, self.b_eq, "A_eq"))
        return F, G

    def _excess(self, X: Array, A: Any, b: Array, name: str) -> dict[str, Array]:
        """A x − b for each row. The terms of a row are known here, so they set its tolerance."""
        values, reals = A @ X.T - b[:, None], np.abs(X * ~self.columns.whole)
        noise = WITH_REALS * (reals + 1e-3 * reals.max(axis=1, keepdims=True) * ~self.columns.whole)
        tolerance = np.minimum(abs(A) @ (noise + WITHOUT_REALS * np.abs(X)).T, MOST)
        values[np.abs(values) <= tolerance] = 0
        return {f"row {i} of {name}": row for i, row in enumerate(values)}

    def default_solver(self, *, warm: bool = True) -> HiGHS:
        A, space = sparse.vstack([self.A_ub, self.A_eq], format="csr"), self.columns
        high = np.append(self.b_ub, self.b_eq)
        low = np.append(np.full(len(self.b_ub), -np.inf), self.b_eq)
        up = 1 / np.minimum(usual_sizes(A), 1)  # or HiGHS's tolerance would swallow a tiny row
        rows = sparse.diags_array(up) @ A if len(up) else A, up * low, up * high
        C = self.flip(self.C.T).T
        model = Model(C, np.zeros(len(C)), *rows, space.lower, space.upper, space.whole)
        return HiGHS(model, self.seconds)

    def choose_solver(self, named: Solver | None, *, warm: bool = True) -> Solver:
        if named is not None and not isinstance(named, HiGHS):
            self.columns.check_bounded()
        return super().choose_solver(named, warm=warm)

    @property
    def known_survey(self) -> Survey | None:
        return self._surveys.get(None)  # a large model takes long to survey

    def _make_survey(self, evaluations: int | None) -> Survey:
        return survey_linear(self, self.default_solver())


class Columns(Variables):
    """The variables of a linear model. Unlike a function's, they may be unbounded."""

    def __init__(
        self, n: int, bounds: Any, integrality: ArrayLike | None, names: Iterable[str] | None
    ) -> None:
        if hasattr(bounds, "lb"):  # SciPy's Bounds
            bounds = np.transpose(np.broadcast_arrays(bounds.lb, bounds.ub))
        pairs = checks.numeric((0, None) if bounds is None else bounds, "bounds")  # None is NaN
        if pairs.shape not in ((2,), (1, 2), (n, 2)):
            raise InputError(
                f"bounds must be one pair (lower, upper), or one for each of the {n} variables, "
                f"but has shape {pairs.shape}."
            )
        lower, upper = np.broadcast_to(
            np.where(np.isnan(pairs), [-np.inf, np.inf], pairs), (n, 2)
        ).T
        kinds = checks.numeric(0 if integrality is None else integrality, "integrality")
        if kinds.shape not in ((), (1,), (n,)) or not np.isin(kinds, (0, 1)).all():
            raise InputError(
                f"integrality must be 0 or 1: once, or for each of the {n} variables. Model a "
                "semi-continuous variable with a further one that is 0 or 1."
            )
        self.names = (
            tuple(f"x[{i}]" for i in range(n)) if names is None else tuple(checks.listed(names))
        )
        if len(self.names) != n or len(set(self.names)) != n:
            raise InputError(f"variables needs {n} different names, one for each column of C.")
        ends = np.where(kinds, [np.ceil(lower), np.floor(upper)], [lower, upper]) + 0.0
        for i in np.flatnonzero((ends[0] > ends[1]) | (lower == np.inf) | (upper == -np.inf)):
            raise InputError(f"No value of {self.names[i]} lies from {lower[i]:g} to {upper[i]:g}.")
        Ranges.__init__(self, ends[0], ends[1], kinds)

    def check_bounded(self) -> None:
        for i in np.flatnonzero(np.isinf(self.upper - self.lower)):
            raise InputError(
                f"{self.names[i]} is unbounded, and only the default solver can search that. "
                "Leave out solver=, or give the variable bounds."
            )

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        """Of an unbounded variable, values near its bound or near 0."""
        near, half = np.clip(0, self.lower, self.upper), self.whole / 2
        low = np.where(np.isinf(self.lower), near - 1, self.lower)
        high = np.where(np.isinf(self.upper), near + 1, self.upper)
        return self.nearest(rng.uniform(low - half, high + half, (count, self.n)))

    def __repr__(self) -> str:
        return f"Columns({self.n}, of which {self.whole.sum()} are whole)"


def _matrix(values: Any, what: str) -> Any:
    if not sparse.issparse(values):
        values = np.atleast_2d(checks.finite(values, what))
    if values.ndim != 2:
        raise InputError(f"{what} must be a matrix, but has shape {values.shape}.")
    matrix = sparse.csr_array(values, dtype=float, copy=True)
    checks.finite(matrix.data, what)
    return matrix


def _rows(A: Any, b: ArrayLike | None, n: int, kind: str) -> tuple[Any, Array]:
    if (A is None) != (b is None):
        raise InputError(f"A_{kind} and b_{kind} go together, but only one was given.")
    sides = checks.finite([] if b is None else b, f"b_{kind}").ravel()
    empty = A is None or (len(sides) == 0 and 0 in np.shape(A))
    matrix = _matrix(np.empty((0, n)) if empty else A, f"A_{kind}")
    if matrix.shape != (len(sides), n):
        raise InputError(
            f"A_{kind} has shape {matrix.shape}, but {len(sides)} values in b_{kind} and {n} "
            f"columns in C need shape {(len(sides), n)}."
        )
    return matrix, frozen(sides)
