"""The default solver for routing: two annealing chains, which meet now and then."""

from __future__ import annotations

import itertools
import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.routing import evaluation
from moakit.routing.model import RoutingModel
from moakit.routing.search.annealing import TIME, VEHICLES
from moakit.routing.search.chain import Chain, Goal
from moakit.support import checks
from moakit.support.errors import InputError
from moakit.support.progress import Bar, progress
from moakit.support.tally import spend


@dataclass(frozen=True)
class Tuning:
    """How long a search is, and how it tries another size of fleet."""

    iterations: int = 150_000  # by default, which takes about a quarter of a second
    batch: int = 4000  # iterations between returns to Python, which is when an interrupt can act
    fewest_legs: int = 6  # each is a chance to change the fleet

    # As multiples of the default, for 100 customers:
    step: float = 2.5
    first_solution: float = 8  # or a walk from it would show the solver catching up
    growth: float = 0.5  # beyond 100 customers, both grow with this power of their number

    patience: float = 0.5  # the share of a leg that a chain may spend on fitting into fewer routes
    glance: float = 0.1  # the same, while more than two customers do not fit
    tries: int = 2  # after so many such legs in vain, the smaller fleet is taken to be impossible
    hope: float = 0.9  # one more route is tried if it would pay with the rest down to this share
    extra_heat: float = 0.3  # of the schedule: another fleet starts so much hotter


TUNING = Tuning()


@dataclass(frozen=True, kw_only=True)
class RuinRecreate:
    """Search routing plans by removing strings of customers and inserting them again.

    Moves are accepted by simulated annealing, at a temperature that adapts to the scalarizer.
    Two chains run on two threads; the result depends on the seed, not on the number of cores.

    Args:
        iterations: how many moves to try, in both chains together.
        seconds: search for this long instead. The result then depends on the machine's speed.
    """

    iterations: int = TUNING.iterations
    seconds: float | None = None
    prefers_sums: ClassVar[bool] = True  # under a limit, a chain cannot drift to where it does best

    def __post_init__(self) -> None:
        object.__setattr__(self, "iterations", checks.whole(self.iterations, "iterations"))
        if self.seconds is not None:
            checks.positive(self.seconds, "seconds")

    def times(self, effort: float) -> RuinRecreate:
        """This solver with that multiple of its iterations, or of its seconds."""
        iterations = max(1, round(checks.positive(effort, "effort") * self.iterations))
        return RuinRecreate(iterations=iterations, seconds=self.seconds and effort * self.seconds)

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        if not isinstance(subproblem.problem, RoutingModel):
            raise InputError(f"RuinRecreate solves a VRPTW, not {subproblem.problem!r}. Use GA().")
        with progress(1, "Routing") as bar:
            return _Search(self, subproblem, start, rng).run(bar)


def for_customers(count: int, *, warm: bool) -> RuinRecreate:
    """The default for so many customers: for a step, or if not `warm`, for a first solution."""
    size = count / 100
    if warm:
        return RuinRecreate().times(max(1, TUNING.step * min(size, size**TUNING.growth)))
    return RuinRecreate().times(TUNING.first_solution * max(1, size**TUNING.growth))


class _Search:
    """The search runs in legs. After each, both chains go on from the better one's plan.

    Single moves seldom change the number of routes, since the first few would all be uphill.
    So where that number matters, the second chain spends a leg on one route fewer, or one more.
    A route is far easier opened than emptied, so a small fleet, once won, is guarded.
    """

    def __init__(
        self,
        settings: RuinRecreate,
        subproblem: Subproblem,
        start: Solution | None,
        rng: np.random.Generator,
    ) -> None:
        self.settings = settings
        self.subproblem = subproblem
        self.problem = problem = cast(RoutingModel, subproblem.problem)
        self.goal = Goal(problem, subproblem)
        seconds = settings.seconds  # a length of 1 is the default, or about 1/4 s
        self.length = settings.iterations / TUNING.iterations if seconds is None else 4 * seconds
        effort = self.length * 100 / problem.instance.n
        self.chains = [Chain(self.goal, rng, effort), Chain(self.goal, rng, effort)]
        self.stop = threading.Event()
        self.done = 0.0  # the share of the search that is over
        self.shrunk = False  # whether a try at a smaller fleet has succeeded
        self.misfits = 0  # how many have failed

        # Routes that break only the fleet's size are still worth starting from.
        usable = start is not None and set(start.violations) <= {evaluation.CONSTRAINTS[-1]}
        self.routes = problem.routes(start) if start is not None and usable else []
        by_time = np.argsort(problem.instance.due[1:], kind="stable") + 1
        self.best = start if start is not None and usable else problem.solution(by_time)
        self.lead = self.best

    def run(self, bar: Bar) -> Solution:
        self._load(self.chains[0], 0, hold=False)
        self.chains[0].run(0, 0)  # any compiling happens here, before the clock starts
        self.began = time.perf_counter()
        wanted = -1  # the change in the number of routes to try next
        for first, last in itertools.pairwise(self._meetings()):
            change = next((c for c in (wanted, -wanted) if last < 1 and self._promising(c)), 0)
            before = len(self.routes)
            self._run_leg(first, last, change, bar)
            self._meet()
            if self.subproblem.stretch is not None and last < 1:
                self._go_on_from_chain()
            self.shrunk |= len(self.routes) < before
            if change:
                wanted = change if len(self.routes) == before + change else -change
        if len(passed := np.vstack([chain.passed() for chain in self.chains])):
            self.problem.assess(passed)  # which puts them into the search's archive
        return self.best

    def _meet(self) -> None:
        """Take the better chain's plan as the one to go on from."""
        winner = min(self.chains, key=lambda chain: chain.rank)
        if winner.rank[0] < np.inf:
            found = self.lead = self.problem.solution(winner.records.best)
            self.routes = self.problem.routes(found)
        else:  # not everyone fits yet; the closest plan gives each of the rest a vehicle
            self.routes = max((chain.routes() for chain in self.chains), key=_served)
            served = set(itertools.chain(*self.routes))
            rest = [[c] for c in range(1, self.problem.instance.n + 1) if c not in served]
            found = self.problem.from_routes(self.routes + rest)
        self.best = min(self.best, found, key=self.subproblem.rank)

    def _go_on_from_chain(self) -> None:
        """Along a curve, go on from where the better chain is now, and not from the best plan.

        A curve's searches start from good plans, which a warm chain does not beat. To return to
        the best after each leg would undo all the warm legs.
        """
        chains = [chain for chain in self.chains if chain.complete]
        if not chains:
            return
        prices = sum(chain.state["prices"] for chain in chains)
        routes = min(chains, key=lambda chain: chain.state["f"] @ prices).routes()
        if len(routes) == len(self.routes):
            self.routes = routes
            self.lead = self.problem.from_routes(routes)

    def _meetings(self) -> list[float]:
        """Where the legs begin and end, as shares of the whole. Longer searches have more."""
        legs = max(TUNING.fewest_legs, 2 + round(2 * math.log2(self.length)))
        meetings: list[float] = np.sqrt(np.linspace(0, 1, legs + 1)).tolist()
        # From nothing, a short first leg finds out about how many routes there will be.
        return meetings if self.routes else [0, meetings[1] / 3, *meetings[1:]]

    def _promising(self, change: int) -> bool:
        """Whether `change` routes more could be worth a leg."""
        goal, data = self.goal, self.problem.instance
        count = len(self.routes) + change
        fewest = max(1, data.demand.sum() / data.capacity)
        if _served(self.routes) < data.n or not fewest <= count <= goal.most:
            return False
        if not goal.fleet_counts:
            return False  # nothing stands in the way of ordinary moves
        if change < 0:
            return self.misfits < TUNING.tries
        f = self._values()
        hope = TUNING.hope * f
        hope[VEHICLES], hope[TIME] = count, f[TIME]
        longest = max(map(len, self.routes))
        return longest > 1 and goal.score(hope) < goal.score(f)

    def _run_leg(self, first: float, last: float, change: int, bar: Bar) -> None:
        with ThreadPoolExecutor(2) as pool:
            legs = [
                pool.submit(self._leg, self.chains[0], first, last, 0, self.shrunk and change != 0),
                pool.submit(self._leg, self.chains[1], first, last, change, True),
            ]
            try:
                shown = first
                while wait(legs, timeout=0.05).not_done:
                    bar.advance(self.done - shown)
                    shown = self.done
            except BaseException:
                self.stop.set()
                raise
        spend(moves=sum(leg.result() for leg in legs))
        bar.advance(last - shown)
        self.done = last

    def _leg(self, chain: Chain, first: float, last: float, change: int, hold: bool) -> int:
        """Run one chain through a leg, and return how many moves it tried."""
        self._load(chain, change, hold)
        moves = 0
        for now, iterations in self._batches(first, last):
            through = (now - first) / (last - first)
            patience = TUNING.glance if chain.state["absent"] > 2 else TUNING.patience
            if change and not chain.complete and through > patience:
                change, self.misfits = 0, self.misfits + 1
                self._load(chain, change, hold)
            # A chain that tries another fleet starts extra hot, and catches up in the leg.
            catching_up = through * last - TUNING.extra_heat * (1 - through)
            chain.run(iterations, catching_up if change else now)
            moves += iterations
            self.done = max(self.done, now)
            if self.stop.is_set():
                break
        return moves

    def _batches(self, first: float, last: float) -> Iterator[tuple[float, int]]:
        """For each batch of a leg: how far the whole search has come, and its iterations."""
        if (seconds := self.settings.seconds) is not None:
            yield first, 1
            while (now := (time.perf_counter() - self.began) / seconds) < last:
                yield max(now, first), TUNING.batch // 4
            return
        total = math.ceil(self.settings.iterations * (last - first) / 2)
        count = max(math.ceil(total / TUNING.batch), min(total, 4))
        for i in range(count):
            size = total * (i + 1) // count - total * i // count
            yield first + (last - first) * (i + 0.5) / count, size

    def _load(self, chain: Chain, change: int, hold: bool) -> None:
        """Give a chain the lead plan, with `change` routes more. With `hold`, it may open none."""
        routes, fewest, most = self.routes, 1, self.goal.most
        if change < 0:
            most = len(routes) - 1
        elif change > 0:  # two vehicles share the busiest route, taking its customers in turn
            *others, busiest = sorted(routes, key=len)
            routes, fewest = [*others, busiest[::2], busiest[1::2]], len(routes) + 1
        elif hold and self.goal.fleet_counts and _served(routes) == self.problem.instance.n:
            most = min(most, len(routes))
        violation, score = self.subproblem.rank(self.best)
        chain.load(routes, self._values(), score if violation == 0 else np.inf, fewest, most)

    def _values(self) -> checks.Array:
        """All five measures of the plan that the chains go on from."""
        return np.asarray(evaluation.evaluate(self.problem.network, self.lead.x[None, :])[0][0])


def _served(routes: list[list[int]]) -> int:
    return sum(map(len, routes))
