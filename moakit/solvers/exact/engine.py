"""One HiGHS object, kept from solve to solve, so that each starts where the last one ended.

A row's sum is treated as one more variable. So bounds, values and duals each come as one vector:
the columns first, and then the rows.
"""

import math
import threading
import time
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from moakit.support.checks import Array
from moakit.support.progress import Bar


@dataclass(frozen=True)
class Tuning:
    """What HiGHS is asked for, in a program whose numbers are all of about one size."""

    feasible_within: float = 1e-9  # by how much a row may be broken, or a dual have the wrong sign
    smallest: float = 1e-12  # it drops smaller coefficients, and accepts no lower setting

    look_up: float = 0.05  # seconds between two looks at the explorer's Stop button
    patience: float = 0.7  # seconds that an interrupt waits for HiGHS to notice


TUNING = Tuning()


class Verdict(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()  # or infeasible: HiGHS does not always find out which
    STOPPED = auto()  # by a limit on its time or its branches
    FAILED = auto()


VERDICTS = {
    highspy.HighsModelStatus.kOptimal: Verdict.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Verdict.INFEASIBLE,
    highspy.HighsModelStatus.kUnbounded: Verdict.UNBOUNDED,
    highspy.HighsModelStatus.kUnboundedOrInfeasible: Verdict.UNBOUNDED,
    highspy.HighsModelStatus.kTimeLimit: Verdict.STOPPED,
    highspy.HighsModelStatus.kInterrupt: Verdict.STOPPED,
    highspy.HighsModelStatus.kSolutionLimit: Verdict.STOPPED,
}


class Bounds(NamedTuple):
    lower: Array
    upper: Array

    def fixed(self, places: Array, values: Array) -> "Bounds":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[places] = upper[places] = values
        return Bounds(lower, upper)


@dataclass(frozen=True)
class Result:
    """`values` is None if nothing was found. No solution costs less than `floor`."""

    verdict: Verdict
    values: Array | None = None
    duals: Array | None = None
    cost: float = math.inf
    floor: float = -math.inf


class Engine:
    """It holds the rows of a matrix for good, and after them some that change with the goal.

    Attributes:
        deadline: the time, by `time.monotonic`, at which any solve stops.
    """

    def __init__(self, matrix: Any, whole: Array, options: dict[str, Any]) -> None:
        self.deadline = math.inf
        self.whole = np.flatnonzero(whole)
        self._rows, self._columns = matrix.shape
        self._goal_rows = np.zeros((0, 0))
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.set(
            output_flag=False,
            threads=1,
            small_matrix_value=TUNING.smallest,
            primal_feasibility_tolerance=TUNING.feasible_within,
            dual_feasibility_tolerance=TUNING.feasible_within,
            mip_rel_gap=0.0,  # by default it would stop 0.01% short of the optimum
            simplex_strategy=0,  # primal after a change of costs, dual after a change of bounds
            **options,
        )
        self._highs.addVars(self._columns, np.zeros(self._columns), np.zeros(self._columns))
        self._highs.changeColsIntegrality(len(whole), np.arange(len(whole)), whole.astype(np.uint8))
        self._add_rows(sparse.csr_array(matrix))

        self._stop = stop = threading.Event()
        highs = self._highs
        for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
            callback.subscribe(lambda event: event.interrupt(stop.is_set()))

    @property
    def is_warm(self) -> bool:
        return bool(self._highs.getBasis().valid)

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def set_goal_rows(self, rows: Array) -> None:
        """Put these rows after the matrix. They use only its last columns.

        Rows are changed in place and never removed, which would lose HiGHS's basis. One that is
        left over gets no bounds.
        """
        first = self._columns - rows.shape[1]
        old = self._goal_rows.reshape(-1, rows.shape[1])
        shared = min(len(old), len(rows))
        for i, j in np.argwhere(old[:shared] != rows[:shared]):
            self._highs.changeCoeff(self._rows + i, first + j, rows[i, j])
        if len(added := rows[shared:]):
            self._add_rows(sparse.csr_array(added), first)
        self._goal_rows = np.vstack([rows, old[len(rows) :]])

    def solve(
        self, cost: Array, bounds: Bounds, *, relaxed: bool = False, start: Array | None = None
    ) -> Result:
        """The least `cost` of the columns. If `relaxed`, whole numbers may take any value.

        Args:
            start: a value for each column, which HiGHS sets out from if it has nothing better.
        """
        highs = self._highs
        branches = len(self.whole) > 0 and not relaxed
        self._load(cost, bounds)
        seconds = max(self.deadline - time.monotonic(), 0.0)
        if not branches:  # the simplex method counts the time of the earlier solves too
            seconds += highs.getRunTime()
        self.set(solve_relaxation=relaxed, time_limit=seconds)
        if start is not None and (branches or not self.is_warm):
            solution = highspy.HighsSolution()
            solution.col_value = start.tolist()
            highs.setSolution(solution)
        self._run()

        verdict = VERDICTS.get(highs.getModelStatus(), Verdict.FAILED)
        info, solution = highs.getInfo(), highs.getSolution()
        is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if verdict is Verdict.UNBOUNDED or not (is_feasible or verdict is Verdict.OPTIMAL):
            return Result(verdict)
        count = len(bounds.lower)
        values = np.array(solution.col_value + solution.row_value)[:count]
        duals = np.array(solution.col_dual + solution.row_dual)[:count]
        least = info.objective_function_value
        floor = info.mip_dual_bound if branches else -math.inf
        return Result(verdict, values, duals, least, least if verdict is Verdict.OPTIMAL else floor)

    def _add_rows(self, rows: Any, first_column: int = 0) -> None:
        count = rows.shape[0]
        free = np.full(count, np.inf)
        columns = first_column + rows.indices
        self._highs.addRows(count, -free, free, rows.nnz, rows.indptr, columns, rows.data)

    def _load(self, cost: Array, bounds: Bounds) -> None:
        n, m = self._columns, self._rows + len(self._goal_rows)
        unused = np.full(n + m - len(bounds.lower), np.inf)
        lower, upper = np.append(bounds.lower, -unused), np.append(bounds.upper, unused)
        self._highs.changeColsCost(n, np.arange(n), cost)
        self._highs.changeColsBounds(n, np.arange(n), lower[:n], upper[:n])
        self._highs.changeRowsBounds(m, np.arange(m), lower[n:], upper[n:])

    def _run(self) -> None:
        """Compiled code does not notice Ctrl-C. So HiGHS works in a thread, and this one waits."""
        done = threading.Event()
        errors: list[Exception] = []

        def work() -> None:
            try:
                self._highs.run()
            except Exception as error:  # such as a lack of memory
                errors.append(error)
            finally:
                done.set()

        Bar().advance()  # which raises if the explorer's Stop was pressed
        self._stop.clear()
        thread = threading.Thread(target=work, name="HiGHS", daemon=True)
        try:
            thread.start()
            while not done.wait(TUNING.look_up):
                Bar().advance()
        except BaseException:
            self._halt()
            raise
        finally:
            if thread.is_alive():
                thread.join(TUNING.patience)
        if errors:
            raise errors[0]

    def _halt(self) -> None:
        """Some parts of HiGHS ask whether to stop, and others only look at the clock."""
        self._stop.set()
        self.set(time_limit=0.0)
