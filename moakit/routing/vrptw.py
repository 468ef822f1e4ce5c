"""The routing problem: an instance, judged by five objectives."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.objective import Objective
from moakit.core.problem import Survey, as_solution
from moakit.core.solution import Solution
from moakit.core.spaces import Permutation
from moakit.core.subproblem import Solver
from moakit.files.disk import PathLike, as_path
from moakit.problems.function import Problem
from moakit.routing import evaluation
from moakit.routing.evaluation import CONSTRAINTS, OBJECTIVES
from moakit.routing.instance import Instance
from moakit.routing.readers import plans
from moakit.routing.search.ruin_recreate import RuinRecreate
from moakit.routing.servable import check_servable
from moakit.routing.timetable import timetable
from moakit.solvers.search.extent import cliff
from moakit.solvers.search.survey import survey_front
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.tally import report

FORBIDDEN = 20  # a road this many times as long as the longest ordinary one stands for "closed"
GROWTH = 0.5  # beyond 100 customers, the default effort grows with this power of their number


class VRPTW(Problem):
    """Vehicle routing with time windows. All five objectives are minimised:

    - `distance`: the length of all routes.
    - `time`: travel, waiting and service, summed over the routes.
    - `vehicles`: the number of routes.
    - `inefficiency`: 1 − mean satisfaction. A customer's satisfaction is 1 when service starts
      at the preferred time, and falls linearly to 0 at each end of the window.
    - `balance`: the longest route minus the shortest, in distance.

    Args:
        max_delay: how late service may start, in the instance's unit of time.
        objectives: the names of the objectives to keep; by default all five.

    A decision x is either an order of the customers 1…n, which is split greedily into routes,
    or such an order with a minus sign on the first customer of each route. A solution's `x`
    has the signs. `routes` and `from_routes` spare you the encoding.

    >>> import moakit as mk
    >>> problem = mk.VRPTW(mk.load_instance("island8"))
    >>> plan = problem.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])
    >>> plan["vehicles"], problem.routes(plan)
    (3.0, [[1, 2, 3], [4, 5], [6, 7, 8]])
    """

    _may_be_slow = False

    def __init__(
        self, instance: Instance, *, max_delay: float = 0, objectives: Iterable[str] | None = None
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(
                f"VRPTW needs an instance, not {instance!r}. Get one from load_instance(name), "
                "fetch_instance(name) or read_instance(path)."
            )
        self.instance = instance
        self.max_delay = checks.positive(max_delay, "max_delay", or_zero=True)
        names = OBJECTIVES if objectives is None else checks.listed(objectives)
        self.columns = np.array([checks.position(name, OBJECTIVES) for name in names])
        self.network = evaluation.network(instance, self.max_delay)
        check_servable(instance, self.network)

        units = (instance.distance_unit, instance.time_unit, "", "", instance.distance_unit)
        chosen = [Objective(OBJECTIVES[j], units[j]) for j in self.columns]
        super().__init__(self.evaluate, Permutation(instance.n, first=1), chosen, vectorized=True)

    def routes(self, solution: Solution) -> list[list[int]]:
        """The customers of each route, in the order of their visits, without the depot."""
        x = as_solution(self, solution, "solution").x
        return [route.tolist() for route in np.split(np.abs(x), np.flatnonzero(x < 0)[1:])]

    def from_routes(self, routes: Iterable[Iterable[int]]) -> Solution:
        """The solution with exactly these routes, whether or not they are feasible."""
        try:
            lists = [list(route) for route in routes]
        except TypeError:
            raise InputError("routes must be a list of lists, such as [[1, 2], [3]].") from None
        n = self.instance.n
        visits = Counter(customer for route in lists for customer in route)
        for customer in visits:
            if customer not in range(1, n + 1):
                raise InputError(
                    f"There is no customer {customer!r}. They are numbered 1…{n}, and routes "
                    "leave the depot out."
                )
        for customer in range(1, n + 1):
            if visits[customer] != 1:
                raise InputError(
                    f"Each customer needs one visit, but {self.instance.site(customer)} has "
                    f"{visits[customer]}."
                )
        signed = [int(c) if i else -int(c) for route in lists for i, c in enumerate(route)]
        return self.solution(signed)

    def read_solution(self, path: PathLike) -> Solution:
        """The plan in a `.sol` file, as CVRPLIB and PyVRP write them.

        It warns if the file's cost is not the plan's distance, as with another `rounding`.
        """
        return plans.read_plan(self, as_path(path))

    def write_solution(self, solution: Solution, path: PathLike) -> None:
        """Write the routes as a `.sol` file, with their distance as the cost."""
        plans.write_plan(self.instance, self.routes(solution), as_path(path))

    def timetable(self, solution: Solution) -> pd.DataFrame:
        """One row for each visit, with times in the instance's unit.

        `start` is when service starts, `late` how long after the window closed, and `load`
        and `distance` are the totals of the route so far.
        """
        return timetable(self.instance, self.network, self.routes(solution))

    def check(self, X: ArrayLike) -> Array:
        rows = self.space.rows(X)
        signs = np.where(rows < 0, -1, 1)
        if ((signs < 0).any(axis=1) & (signs[:, 0] > 0)).any():
            raise InputError("If x marks its routes with minus signs, the first needs one too.")
        rows += rows.min(axis=1, keepdims=True) == 0  # 0…n−1, as NumPy and pymoo permute
        return np.asarray(self.space.check(np.abs(rows)) * signs)

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        F, G, _ = evaluation.evaluate(self.network, X)
        values = F.take(self.columns, axis=1), dict(zip(CONSTRAINTS, G, strict=True))
        report(self, X, *values)
        return values

    def assessed(self, X: Array, F: Array, G: dict[str, Array], row: int) -> Solution:
        _, _, plan = evaluation.evaluate(self.network, X[row : row + 1])
        found = super().assessed(X, F, G, row)
        return Solution(self, plan.astype(np.int64), found.f, found.violations)

    def _make_survey(self, evaluations: int | None) -> Survey:
        # The searches after the extremes start from good plans, and so need far less.
        solver, then = RuinRecreate(iterations=100_000), RuinRecreate(iterations=20_000)
        data = self.instance
        forbidden = data.distance > cliff(data.distance, FORBIDDEN)
        if forbidden.any():  # a plan that takes such a road can be on the front, but is no plan
            too_long = 2 * (data.closes[0] - data.opens[0] + self.max_delay)
            closed = replace(data, travel_time=np.where(forbidden, too_long, data.travel_time))
            with suppress(InputError, InfeasibleError):  # unless there is no other way
                twin = VRPTW(closed, max_delay=self.max_delay, objectives=self.names)
                return survey_front(twin, solver, None, then)
        return survey_front(self, solver, None, then)

    def genes(self, solution: Solution) -> Array:
        return np.asarray(np.abs(solution.x))

    def default_solver(self, *, warm: bool = True) -> Solver:
        # A step gets 2.5 times the solver's own effort at 100 customers, and no less than once.
        # A first solution gets longer, or a walk from it would show the solver catching up.
        size = self.instance.n / 100
        effort = max(1, 2.5 * min(size, size**GROWTH)) if warm else 8 * max(1, size**GROWTH)
        return RuinRecreate().times(effort)

    def __repr__(self) -> str:
        return f"<VRPTW on {self.instance.name}: {', '.join(o.label for o in self.objectives)}>"
