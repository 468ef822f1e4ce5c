"""A linear model inside HiGHS: in units that suit it, and ready for one task after another."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from moakit.solvers.exact.engine import Bounds, Engine, Result, Verdict
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.sizes import Sizes
from moakit.solvers.exact.task import Goal, Task
from moakit.solvers.exact.whole import whole_optimum
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How exactly a program is solved, in its own units."""

    gap: float = 1e-6  # of cost, between a result and the best possible
    noise: float = 1e-11  # a variable this near to a bound is at it
    felt: float = 1e-7  # a smaller dual may be a rounding error, so it counts as a tie
    tie: float = 1e-7  # with whole numbers, scores that are this near are a tie
    tie_share: float = 1e-13  # and so are those that differ by this share
    most_cuts: int = 60  # further tangents to the ball, each at the cost of a solve


TUNING = Tuning()


@dataclass(frozen=True)
class Way:
    """One way to put a model to HiGHS.

    Attributes:
        usual: about how large a usual value is made. The larger, the stricter its tolerances are.
        whole_within: how near to a whole number is whole.
        presolve: whether it may first simplify the model.
        slack: how far from the least score a result may be.
        nodes: the most branches to explore.
    """

    usual: float = 16
    whole_within: float = 1e-8
    presolve: bool = True
    slack: float = 0.0
    nodes: int | None = None


class Outcome(NamedTuple):
    """What came of a task.

    Attributes:
        x: None if nothing was found.
        gap: how much lower the score may be.
        weights: the duals of the objectives. With the whole numbers as they are, x minimises
            `weights @ f` over the whole model.
        ties_broken: False if a solution that scores the same may dominate x.
    """

    verdict: Verdict
    x: Array | None = None
    gap: float = math.inf
    weights: Array | None = None
    ties_broken: bool = True


class Program:
    """Its columns are the model's and then a `Goal`'s.

    Its rows are the model's, then one that defines each objective, and then the goal's.
    """

    def __init__(self, model: Model, sizes: Sizes, way: Way) -> None:
        self.model = model
        self.way = way
        self._units = np.where(model.whole, 1.0, _power_of_two(sizes.columns / way.usual))
        self._objective_units = _power_of_two(sizes.objectives / way.usual)
        row_units = _power_of_two(sizes.rows / way.usual)
        centred = model.centred()
        self._offset = centred.offset
        self._scaled = scaled = centred.in_units(self._units, row_units, self._objective_units)

        (k, self._n), m = model.C.shape, len(model.low)
        width = Goal.width(k)
        own_rows = sparse.vstack([scaled.A, sparse.csr_array(scaled.C)], format="csc")
        minus_g = -sparse.eye_array(m + k, width, k=-m)
        self._leverage = abs(own_rows[:, model.whole]).max(axis=0).toarray().ravel()
        self._base = np.zeros(k)  # the objectives that the goal counts from
        self._definitions = self._n + width + m + np.arange(k)
        self._cost_row = self._definitions[-1] + 1

        options = {"presolve": "on" if way.presolve else "off"}
        self.engine = Engine(sparse.hstack([own_rows, minus_g]), model.whole, options)
        self.engine.set(mip_feasibility_tolerance=way.whole_within)
        if way.nodes is not None:
            self.engine.set(mip_max_nodes=way.nodes)

    def minimize(self, task: Task, start: Array | None = None) -> Outcome:
        goal, values = self._set_out(task, start)
        self.engine.set(mip_abs_gap=max(self.way.slack / goal.worth, TUNING.gap))
        first, last = self._within_ball(goal, values, None)
        if first.values is None or last.verdict is Verdict.UNBOUNDED:
            return Outcome(last.verdict)

        weights = None
        if first.duals is not None:
            weights = -first.duals[self._definitions] * goal.worth / self._objective_units
        x = self._decision(first.values if last.values is None else last.values)
        gap = (first.cost - first.floor) * goal.worth
        return Outcome(first.verdict, x, gap, weights, last.verdict is Verdict.OPTIMAL)

    def has_solution(self, rows: Array) -> Verdict:
        """Whether anything meets these of the model's rows, and the bounds."""
        goal, _ = self._set_out(Task.least(np.zeros(len(self._offset))), None)
        bounds = self._pose(goal)
        left_out = self._n + len(goal.cost) + np.setdiff1d(np.arange(len(self.model.low)), rows)
        bounds.lower[left_out], bounds.upper[left_out] = -np.inf, np.inf
        return self.engine.solve(self._spread(goal.cost), bounds).verdict

    def _set_out(self, task: Task, start: Array | None) -> tuple[Goal, Array | None]:
        """The goal, with its objectives counted from the start's, and the start's columns.

        A goal's column that loses its bound falls back to 0. That should be near, and not far off.
        """
        y = np.zeros(self._n) if start is None else (start - self.model.origin) / self._units
        self._base = self._scaled.C @ y
        goal = Goal(task, self._offset + self._objective_units * self._base, self._objective_units)
        if start is None:
            return goal, None
        values = np.append(y, goal.values_at(np.zeros(goal.k)))
        if not len(self.engine.whole) and not self.engine.is_warm:
            # With the goal's columns fixed the start is a vertex, which gives HiGHS its basis.
            columns = np.arange(self._n, len(values))
            at_start = self._pose(goal).fixed(columns, values[columns])
            at_start.upper[self._cost_row :] = np.inf
            at_start.lower[self._cost_row :] = -np.inf
            self.engine.solve(np.zeros(len(values)), at_start, start=values)
        return goal, values

    def _within_ball(
        self, goal: Goal, start: Array | None, numbers: Array | None
    ) -> tuple[Result, Result]:
        """Solve until the tangents keep the result inside. `numbers` fixes the whole numbers."""
        whole = self.engine.whole
        for _ in range(TUNING.most_cuts):
            bounds = self._pose(goal)
            if numbers is not None:
                first, last = self._with_reals(goal, bounds.fixed(whole, numbers), None)
            elif len(whole):
                first, last = self._with_whole(goal, bounds, start)
            else:
                first, last = self._with_reals(goal, bounds, start)
            values = first.values if last.values is None else last.values
            if values is None or not goal.cut_off(self._scaled.C @ values[: self._n] - self._base):
                return first, last
            if numbers is None and 0 < len(whole) < self._n:
                # Without branching, the tangents for these whole numbers are found far sooner.
                self._within_ball(goal, None, values[whole].round())
        return Result(Verdict.FAILED), Result(Verdict.FAILED)

    def _with_reals(self, goal: Goal, bounds: Bounds, start: Array | None) -> tuple[Result, Result]:
        """The best score, and then the best among its ties."""
        first = self.engine.solve(self._spread(goal.cost), bounds, relaxed=True, start=start)
        if goal.task.ties is None or first.verdict is not Verdict.OPTIMAL:
            return first, first
        # To move whatever has a dual would spoil the score. All else is free to break the tie.
        assert first.values is not None
        assert first.duals is not None
        priced = np.abs(first.duals) > TUNING.felt
        face = bounds.fixed(priced, _nearest_bound(bounds, first.values)[priced])
        return first, self.engine.solve(self._spread(goal.tie_cost()), face, relaxed=True)

    def _with_whole(self, goal: Goal, bounds: Bounds, start: Array | None) -> tuple[Result, Result]:
        """The same with whole numbers. They have no duals, so a row holds the score."""
        first = whole_optimum(self.engine, self._spread(goal.cost), bounds, self._leverage, start)
        if goal.task.ties is None or first.verdict is not Verdict.OPTIMAL:
            return first, first
        assert first.values is not None
        score = first.values[self._cost_row]
        as_good = Bounds(bounds.lower, bounds.upper.copy())
        as_good.upper[self._cost_row] = score + TUNING.tie + TUNING.tie_share * abs(score)
        cost = self._spread(goal.tie_cost())
        last = whole_optimum(self.engine, cost, as_good, self._leverage, first.values[: len(cost)])
        if last.values is None or self.model.whole.all():
            return first, last

        # That row left a little room, which the real variables must give back.
        whole = self.engine.whole
        again, exact = self._with_reals(goal, bounds.fixed(whole, last.values[whole].round()), None)
        if exact.values is None:
            return first, last
        return replace(first, duals=again.duals), replace(exact, verdict=last.verdict)

    def _pose(self, goal: Goal) -> Bounds:
        """Give the engine the goal's rows, and return all the bounds."""
        scaled, rows = self._scaled, goal.rows()
        lower, upper = goal.bounds()
        self.engine.set_goal_rows(rows.matrix)
        return Bounds(
            np.concatenate([scaled.lower, lower, scaled.low, self._base, rows.low]),
            np.concatenate([scaled.upper, upper, scaled.high, self._base, rows.high]),
        )

    def _spread(self, goal_cost: Array) -> Array:
        """A cost for every column."""
        return np.append(np.zeros(self._n), goal_cost)

    def _decision(self, values: Array) -> Array:
        """The model's variables, in its own units."""
        model = self.model
        y = np.where(model.whole, values[: self._n].round(), values[: self._n])
        x = model.origin + self._units * y
        for bound, scaled in [(model.lower, self._scaled.lower), (model.upper, self._scaled.upper)]:
            x = np.where(np.abs(y - scaled) < TUNING.noise, bound, x)
        return np.asarray(np.clip(x, model.lower, model.upper) + 0.0)


def _power_of_two(values: Array) -> Array:
    """To multiply by one of these makes no rounding error."""
    return np.asarray(np.exp2(np.log2(values).round()))


def _nearest_bound(bounds: Bounds, values: Array) -> Array:
    nearest = np.where(values - bounds.lower < bounds.upper - values, bounds.lower, bounds.upper)
    return np.where(np.isfinite(nearest), nearest, values)
