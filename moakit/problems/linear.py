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
from moakit.problems.calling import SIDES
from moakit.problems.function import Problem
from moakit.solvers.exact.extremes import survey_linear
from moakit.solvers.exact.highs import HiGHS
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.sizes import Sizes, sizes_of
from moakit.support import checks
from moakit.support.checks import Array, Vector, frozen
from moakit.support.errors import InputError

# By how much a row with a real variable may be broken:
WITH_REALS = 1e-8  # this share of those terms, and at most `MOST`
IF_HUGE = 1e-10  # or this share, if that is more
NEAR_ZERO = 1e-12  # and this share of its usual term, since all of them may be 0


class LinearProblem(Problem):
    """The objectives C x + offsets, with A_ub x ≤ b_ub and A_eq x = b_eq, solved exactly.

    Args:
        C: a row for each objective, and a column for each variable. A maximised objective needs
            no minus sign.
        objectives: an `Objective` or a name for each row of C.
        A_ub, b_ub, A_eq, b_eq: the constraints. The matrices may be sparse, and b_ub infinite.
        bounds: one pair (lower, upper) for all variables, or a pair for each. None is no bound.
        integrality: 1 for a whole number and 0 for a real one: once for all, or for each.
        variables: a name for each variable, for `solution.variables` and the explorer.
        offsets: a constant term for each objective, or a dict for some. By default they are 0.
        seconds: the longest that one search may take. One that takes longer gives the best that
            it has found, and warns with its gap. None is no limit.

    >>> import moakit as mk
    >>> aims = [Objective("profit", maximize=True), "waste"]
    >>> shop = LinearProblem([[5, 4], [3, 1]], aims, A_ub=[[6, 4]], b_ub=[27], integrality=1)
    >>> mk.solve(shop, mk.WeightedSum({"profit": 1}))
    Solution(profit=25, waste=8)
    """

    exact = True
    offsets: Array | float = 0.0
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
        offsets: Vector | None = None,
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
        if offsets is not None:
            self.offsets = frozen(checks.vector(offsets, self.names, "offsets"))

    @cached_property
    def row_names(self) -> tuple[str, ...]:
        """What messages call the rows of A_ub, and then those of A_eq."""
        of_ub = [f"row {i} of A_ub" for i in range(len(self.b_ub))]
        of_eq = [f"row {i} of A_eq" for i in range(len(self.b_eq))]
        return (*of_ub, *of_eq)

    @property
    def usual_terms(self) -> Array:
        return self._sizes.objectives

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        F = X @ self.C.T + self.offsets
        F[np.abs(F) < 1e-14 * np.minimum(np.abs(X) @ np.abs(self.C.T), 1e11)] = 0  # they cancel
        excess = self._model.A @ X.T - self._model.high[:, None]
        excess[np.abs(excess) <= self._tolerances(X)] = 0
        of_equalities = excess[len(self.b_ub) :]
        return F, dict(zip(self._rule_names, [*excess, *-of_equalities], strict=True))

    @cached_property
    def _rule_names(self) -> list[str]:
        """An equality is two rules, one from either side."""
        of_ub, of_eq = self.row_names[: len(self.b_ub)], self.row_names[len(self.b_ub) :]
        return [*of_ub, *(name + side for side in SIDES for name in of_eq)]

    def _tolerances(self, X: Array) -> Array:
        """For each row and decision. The terms of a row are known here, so they set it."""
        magnitudes, is_real = abs(self._model.A), ~self.columns.whole
        real_terms = magnitudes @ np.abs(X * is_real).T
        usual_term = self._sizes.rows * (magnitudes @ is_real > 0)
        of_reals = np.minimum(WITH_REALS * real_terms, np.maximum(MOST, IF_HUGE * real_terms))
        of_sums = WITHOUT_REALS * (magnitudes @ np.abs(X).T)
        return np.asarray(of_reals + of_sums + NEAR_ZERO * usual_term[:, None])

    def default_solver(self, *, warm: bool = True) -> HiGHS:
        return HiGHS(self._model, self._sizes, self.row_names, self.seconds)

    @cached_property
    def _model(self) -> Model:
        return Model(
            C=self.flip(self.C.T).T,
            offset=self.flip(np.zeros(len(self.names)) + self.offsets),
            A=sparse.vstack([self.A_ub, self.A_eq], format="csr"),
            low=np.append(np.full(len(self.b_ub), -np.inf), self.b_eq),
            high=np.append(self.b_ub, self.b_eq),
            lower=self.columns.lower,
            upper=self.columns.upper,
            whole=self.columns.whole,
        )

    @cached_property
    def _sizes(self) -> Sizes:
        return sizes_of(self._model)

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
    matrix.sum_duplicates()  # SciPy would do so on first use, and a study would see a change
    checks.finite(matrix.data, what)
    return matrix


def _rows(A: Any, b: ArrayLike | None, n: int, kind: str) -> tuple[Any, Array]:
    if (A is None) != (b is None):
        raise InputError(f"A_{kind} and b_{kind} go together, but only one was given.")
    sides = checks.numeric([] if b is None else b, f"b_{kind}").ravel()
    is_no_bound = (sides == np.inf) & (kind == "ub")
    checks.finite(np.where(is_no_bound, 0, sides), f"b_{kind}")
    empty = A is None or (len(sides) == 0 and 0 in np.shape(A))
    matrix = _matrix(np.empty((0, n)) if empty else A, f"A_{kind}")
    if matrix.shape != (len(sides), n):
        raise InputError(
            f"A_{kind} has shape {matrix.shape}, but {len(sides)} values in b_{kind} and {n} "
            f"columns in C need shape {(len(sides), n)}."
        )
    return matrix, frozen(sides)
