"""One annealing chain: it turns a subproblem into records, and runs the compiled loop on them."""

import math
from dataclasses import dataclass

import numpy as np

from moakit.core.equality import ROUNDING
from moakit.core.subproblem import Subproblem
from moakit.routing.model import RoutingModel
from moakit.routing.search.annealing import (
    BALANCE,
    BALL,
    DISTANCE,
    INEFFICIENCY,
    LIMIT,
    OUT,
    PIECE,
    TIME,
    VEHICLES,
    anneal,
)
from moakit.routing.search.records import TERM, new_records, roads_of
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """The annealing schedule. A pair runs from the start of a search to its end."""

    # A typical move changes distance by its average for one customer. Beside such averages:
    time_move: float = 0.4  # of the time spent driving and waiting
    inefficiency_move: float = 0.15  # of one customer's satisfaction
    balance_move: float = 1 / 8  # of the distance, since only two routes count

    # In typical moves:
    temperature: tuple[float, float] = (0.3, 0.03)  # for punctuality, balance, or a ball
    bold_temperature: tuple[float, float] = (0.875, 0.05)  # for distance, time and vehicles
    softness: tuple[float, float] = (20.0, 15.0)  # of the maximum, so that every term is felt
    thrift: tuple[float, float] = (1.0, 0.5)  # the small price on every objective

    # Customers removed, on average:
    small_ruin: float = 3.25
    bold_ruin: int = 10

    # How often a swap is tried, and how often neighbours are near in time as well as in space:
    shares: tuple[float, float] = (1.0, 0.9)
    bold_shares: tuple[float, float] = (0.8, 0.7)

    reckless: float = 30  # over n²: on a small instance, sensible prices reach few of the plans
    places: int = 256  # on a curve, at each of which a chain keeps the cheapest plan that it passes
    first_level: float = 0.25  # above the first plan's score: any will do until one is feasible


TUNING = Tuning()


class Goal:
    """A subproblem in the five measures of a plan, of which the problem's objectives are sums."""

    def __init__(self, problem: RoutingModel, subproblem: Subproblem) -> None:
        self.problem = problem
        data = problem.instance
        # Minimised, the objectives are constants + rates @ measures.
        rates = problem.flip(problem.rates.T).T
        constants = problem.flip(problem.constants)
        if np.isnan(data.preferred[1:]).all() and not problem.max_delay:
            rates[:, INEFFICIENCY] = 0  # it is 0 in every plan, and must not steer the search

        A, b = subproblem.scalarizer.pieces()
        self.A, self.b = A @ rates, b + A @ constants
        self.ties = subproblem.ties @ rates
        terms = [
            (PIECE, slope, offset, False) for slope, offset in zip(self.A, self.b, strict=True)
        ]

        self.places, pair = 0, []
        if (stretch := subproblem.stretch) is not None:
            self.places, pair = TUNING.places, [stretch.improve, stretch.give]
            width = (stretch.worst - stretch.best) / TUNING.places
            self.to_place = rates[stretch.improve] / width
            self.first_place = (constants[stretch.improve] - stretch.best) / width
            self.to_cost = rates[stretch.give]

        self.most = min(data.vehicles, data.n)
        for j in subproblem.limited:
            limit, scale = subproblem.limits[j], subproblem.scale[j]
            room = limit + ROUNDING / 2 * abs(limit) - constants[j]
            used = np.flatnonzero(rates[j]).tolist()
            if used == [VEHICLES]:  # this needs no term: no route opens beyond `most`
                self.most = int(max(1, min(self.most, room / rates[j, VEHICLES])))
            elif used:
                terms.append((LIMIT, rates[j] / scale, -room / scale, j in pair))

        if (wall := subproblem.wall) is not None:
            offset = wall.normal @ (constants - wall.point) - ROUNDING / 2
            terms.append((LIMIT, wall.normal @ rates, offset, False))

        self.ball = ball = subproblem.ball
        if ball is not None:
            terms.append((BALL, np.zeros(5), 0.0, False))
            per_scale = rates / ball.scale[:, None]
            self.ball_shape = per_scale.T @ per_scale
            # Any measures will do for the centre, if they give its objectives.
            sizes = np.linalg.norm(per_scale, axis=0)
            sizes[sizes == 0] = 1
            wanted = (ball.centre - constants) / ball.scale
            self.centre = np.linalg.lstsq(per_scale / sizes, wanted)[0] / sizes

        self.terms = np.array([(*term, 1, 1 / len(terms), 0) for term in terms], TERM)
        self.delicate = bool(self.ball or self.terms["slope"][:, [INEFFICIENCY, BALANCE]].any())
        self.fleet_counts = bool(self.terms["slope"][:, [TIME, VEHICLES]].any())

    def score(self, f: Array) -> float:
        return float((self.A @ f + self.b).max())


class Chain:
    """A plan that wanders under the annealing rule, and the best that it has passed.

    `effort` is the length of the search for each customer: 1 for 1,500 iterations.
    """

    def __init__(self, goal: Goal, rng: np.random.Generator, effort: float = 1.0) -> None:
        problem = goal.problem
        self.goal = goal
        self.effort = max(1.0, effort)
        self.roads = roads_of(problem, problem.instance, problem.network)
        self.records = new_records(self.roads, goal.most, goal.terms, goal.places)
        self.state = state = self.records.states[0]
        state["random"], state["ties"] = rng.integers(2**63), goal.ties
        state["recklessness"] = min(0.5, TUNING.reckless / problem.instance.n**2)
        if goal.places:
            state["to_place"], state["first_place"] = goal.to_place, goal.first_place
            state["to_cost"] = goal.to_cost
        if goal.ball is not None:
            state["centre"], state["radius"] = goal.centre, goal.ball.radius
            state["ball_shape"] = goal.ball_shape

    def load(self, routes: list[list[int]], f: Array, level: float, fewest: int, most: int) -> None:
        """Start afresh from the `most` fullest routes. `f` is roughly what the plan achieves."""
        _, rows, stops, customers, pool, *_ = self.records
        routes = sorted(routes, key=len, reverse=True)[:most]
        rows[:], customers[:] = 0, (OUT, False, 0)
        for r, route in enumerate(routes):
            rows["size"][r] = len(route)
            stops["customer"][r, 1 : len(route) + 1] = route
            customers["route"][route] = r
        rows["stale"] = True
        absent = np.flatnonzero(customers["route"][1:] == OUT) + 1
        customers["absent"][absent] = True
        pool["customer"][: len(absent)] = absent

        state, self._f = self.state, f
        state["slots"], state["fresh"] = len(routes), True
        state["pooled"] = state["absent"] = len(absent)
        state["fewest"], state["most"] = fewest, most
        state["f"], state["longest"] = f, f[DISTANCE] / f[VEHICLES] + f[BALANCE] / 2
        state["next_level"] = level
        state["best_violation"] = state["best_score"] = np.inf

    def run(self, iterations: int, cooled: float) -> None:
        """Anneal at the point `cooled` of the schedule, which runs from 0 to 1."""
        self._calibrate(cooled)
        anneal(self.roads, self.records, iterations)
        if self.complete:
            self._f = self.state["f"].copy()

    @property
    def complete(self) -> bool:
        """Whether every customer is in a route."""
        return bool(self.state["absent"] == 0)

    @property
    def rank(self) -> tuple[float, float]:
        """The violation and the score of the best plan since `load`."""
        return float(self.state["best_violation"]), float(self.state["best_score"])

    def routes(self) -> list[list[int]]:
        """The present plan, which lacks the customers who do not fit."""
        sizes = self.records.routes["size"][: self.state["slots"]]
        stops = self.records.stops["customer"]
        return [stops[r, 1 : size + 1].tolist() for r, size in enumerate(sizes) if size]

    def passed(self) -> Array:
        """The plans that it has passed on a curve, each cheaper than all that gain more."""
        costs = self.records.passed_costs
        before = np.minimum.accumulate(np.append(np.inf, costs))[:-1]
        return np.asarray(self.records.passed[costs < before])

    def _calibrate(self, cooled: float) -> None:
        """Measure every term in typical moves, so that one schedule suits any scalarizer."""
        goal, state, terms, f = self.goal, self.state, self.records.terms, self._f
        data = goal.problem.instance
        units = np.zeros(5)
        units[DISTANCE] = f[DISTANCE] or 1.0
        on_the_way = max(f[TIME] - data.service.sum(), 1e-6 * f[TIME]) or 1.0
        units[TIME] = TUNING.time_move * on_the_way
        units[INEFFICIENCY] = TUNING.inefficiency_move
        units[BALANCE] = TUNING.balance_move * units[DISTANCE]
        units /= data.n
        state["units"] = units

        # A term that hangs on vehicles alone gets a tiny unit, and so becomes a wall.
        slopes = np.abs(terms["slope"])
        sizes = np.maximum(slopes @ units, 1e-6 * slopes[:, VEHICLES])
        if goal.ball is not None:
            sizes[-1] = math.sqrt(np.diag(goal.ball_shape) @ units**2)
        terms["per_unit"] = 1 / np.where(sizes > 0, sizes, 1.0)

        def now(hot: float, cold: float) -> float:
            return float(hot * (cold / hot) ** cooled)

        state["softness"] = now(*TUNING.softness)
        if goal.delicate:
            # Punctuality and balance hang on fine details, which heat and large ruins destroy.
            # Only a long search has the time to mend them.
            hot, cold = TUNING.temperature
            leisure = math.log(self.effort)
            state["temperature"] = now(hot + 0.1 * min(leisure, 2), cold)
            largest = min(TUNING.bold_ruin, data.n / 10, TUNING.small_ruin + 2 * leisure)
            state["mean_removed"] = now(max(largest, TUNING.small_ruin), TUNING.small_ruin)
            state["swap_share"], state["timely_share"] = TUNING.shares
        else:
            state["temperature"] = now(*TUNING.bold_temperature)
            state["mean_removed"] = TUNING.bold_ruin
            state["swap_share"], state["timely_share"] = TUNING.bold_shares

        # Thrift stands in for ρ, which is too small for annealing to feel. Where only vehicles
        # count, it prices time, since short days leave room to empty a route.
        slopes = goal.A.max(axis=0) if len(goal.A) > 1 and (goal.A >= 0).all() else np.zeros(5)
        if not (np.abs(goal.A) @ units).any():
            slopes = np.eye(5)[TIME]
        # It also pulls the search a little off its goal. A short search ends further off than
        # that anyway; a long one would notice, so its thrift fades.
        thrift = now(TUNING.thrift[0], TUNING.thrift[1] / self.effort)
        state["thrift"] = thrift * slopes / (slopes @ units or 1.0)

        state["level"] = state["next_level"]
        if state["level"] == np.inf:
            state["level"] = (goal.A @ f + goal.b + TUNING.first_level * np.abs(goal.A) @ f).max()
