"""What a routing plan is, and how it is judged. `VRPTW` adds the solver and the files."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import as_solution
from moakit.core.problem import Solution
from moakit.core.spaces import Permutation
from moakit.problems.function import Problem
from moakit.routing import evaluation
from moakit.routing.evaluation import CONSTRAINTS
from moakit.routing.instance import DEPARTURES, Instance
from moakit.routing.objectives import Tariff, chosen_objectives, formula_of
from moakit.routing.servable import check_servable
from moakit.support import checks
from moakit.support.checks import Array, frozen
from moakit.support.errors import InputError


class RoutingModel(Problem):
    """An instance with its objectives, and the two ways to write a plan: as routes, or as x.

    Attributes:
        chosen: the name or the `Tariff` of each objective.
        rates, constants: the objectives are `constants + rates @ measures`.
    """

    _may_be_slow = False

    def __init__(
        self,
        instance: Instance,
        *,
        max_delay: float = 0,
        objectives: Iterable[str | Tariff] | None = None,
        departure: str | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(
                f"VRPTW needs an instance, not {instance!r}. Get one from load_instance(name), "
                "fetch_instance(name) or read_instance(path)."
            )
        self.instance = instance
        self.max_delay = checks.positive(max_delay, "max_delay", or_zero=True)
        self.departure = instance.departure if departure is None else departure
        checks.position(self.departure, DEPARTURES, "departure")
        self.chosen = chosen_objectives(objectives)
        self.network = evaluation.network(instance, self.max_delay, self.departure)
        check_servable(instance, self.network)

        formulas = [formula_of(one, instance) for one in self.chosen]
        self.rates = frozen([formula.rates for formula in formulas])
        self.constants = frozen([formula.constant for formula in formulas])
        aims = [formula.objective for formula in formulas]
        super().__init__(self.evaluate, Permutation(instance.n, first=1), aims, vectorized=True)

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

    def check(self, X: ArrayLike) -> Array:
        rows = self.space.rows(X)
        signs = np.where(rows < 0, -1, 1)
        if ((signs < 0).any(axis=1) & (signs[:, 0] > 0)).any():
            raise InputError("If x marks its routes with minus signs, the first needs one too.")
        rows += rows.min(axis=1, keepdims=True) == 0  # 0…n−1, as NumPy and pymoo permute
        return np.asarray(self.space.check(np.abs(rows)) * signs)

    def assess(self, X: Array) -> tuple[Array, dict[str, Array]]:
        F, G, _ = evaluation.evaluate(self.network, X)
        return F @ self.rates.T + self.constants, dict(zip(CONSTRAINTS, G, strict=True))

    def assessed(self, X: Array, F: Array, G: dict[str, Array], row: int) -> Solution:
        _, _, plan = evaluation.evaluate(self.network, X[row : row + 1])
        found = super().assessed(X, F, G, row)
        return Solution(self, plan.astype(np.int64), found.f, found.violations)

    def genes(self, solution: Solution) -> Array:
        return np.asarray(np.abs(solution.x))
