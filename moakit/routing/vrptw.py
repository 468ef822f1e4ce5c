"""The routing problem: an instance, judged by several objectives."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from moakit.core.problem import Solution
from moakit.core.subproblem import Solver
from moakit.core.survey import Survey
from moakit.files.disk import PathLike, as_path
from moakit.routing.instance import Instance
from moakit.routing.model import RoutingModel
from moakit.routing.readers import plans
from moakit.routing.search.ruin_recreate import RuinRecreate, for_customers
from moakit.routing.timetable import timetable
from moakit.solvers.search.extent import cliff
from moakit.solvers.search.survey import survey_front
from moakit.support.errors import InfeasibleError, InputError


@dataclass(frozen=True)
class Tuning:
    """How the front of a routing problem is surveyed."""

    extremes: int = 100_000  # iterations for each objective alone
    others: int = 20_000  # the later searches start from good plans, and so need far less
    forbidden: float = 20  # a road this many times the longest ordinary one stands for "closed"


TUNING = Tuning()


class VRPTW(RoutingModel):
    """Vehicle routing with time windows. By default it minimises five measures of a plan:

    - `distance`: the length of all routes.
    - `time`: travel, waiting and service, summed over the routes.
    - `vehicles`: the number of routes.
    - `inefficiency`: 1 − mean satisfaction. A customer's satisfaction is 1 when service starts
      at the preferred time, and falls linearly to 0 at each end of the window.
    - `balance`: the longest route minus the shortest, in distance.

    Args:
        max_delay: how late service may start, in the instance's unit of time.
        objectives: any of those five names, "punctuality", and a `Tariff` for money or CO₂.
            Punctuality is 100 × (1 − inefficiency) in %, and is maximised.
        departure: with "opening", every vehicle leaves when the depot opens. With "late", it
            leaves in time for its first stop, so that wait is no working time. The default is
            "opening", unless the instance was read from a sheet without the depot's opening time.

    A decision x is either an order of the customers 1…n, which is split greedily into routes,
    or such an order with a minus sign on the first customer of each route. A solution's `x`
    has the signs. `routes` and `from_routes` spare you the encoding.

    >>> import moakit as mk
    >>> problem = mk.VRPTW(mk.load_instance("island8"))
    >>> plan = problem.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])
    >>> plan["vehicles"], problem.routes(plan)
    (3.0, [[1, 2, 3], [4, 5], [6, 7, 8]])
    """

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

    def on(self, instance: Instance) -> "VRPTW":
        """The same problem for another instance."""
        options: dict[str, Any] = {"max_delay": self.max_delay, "departure": self.departure}
        return VRPTW(instance, objectives=self.chosen, **options)

    def _make_survey(self, evaluations: int | None) -> Survey:
        solver = RuinRecreate(iterations=TUNING.extremes)
        then = RuinRecreate(iterations=TUNING.others)
        data = self.instance
        forbidden = data.distance > cliff(data.distance, TUNING.forbidden)
        if forbidden.any():  # a plan that takes such a road can be on the front, but is no plan
            too_long = 2 * (data.closes[0] - data.opens[0] + self.max_delay)
            closed = replace(data, travel_time=np.where(forbidden, too_long, data.travel_time))
            with suppress(InputError, InfeasibleError):  # unless there is no other way
                return survey_front(self.on(closed), solver, None, then)
        return survey_front(self, solver, None, then)

    def default_solver(self, *, warm: bool = True) -> Solver:
        return for_customers(self.instance.n, warm=warm)

    def __repr__(self) -> str:
        return f"<VRPTW on {self.instance.name}: {', '.join(o.label for o in self.objectives)}>"
