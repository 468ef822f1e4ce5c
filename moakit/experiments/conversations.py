"""How an artificial decision maker answers each method, in that method's own terms.

All methods get the same mind. It sees the ideal, the nadir and the solutions that it is shown.
From those it pictures the front as a plane, and wishes for the best point of that plane nearby.
"""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize

from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.spaces import Ranges
from moakit.experiments.baselines.nsga3 import nsga3
from moakit.interactive import Nautilus, nimbus, reference_point
from moakit.solvers.genetic.ga import GA
from moakit.solvers.kinds import kind_of
from moakit.solvers.search import budget
from moakit.solvers.solve import solve
from moakit.steering.inference import infer_weights
from moakit.steering.objective_space import steer_objectives
from moakit.steering.weight_space import steer_weights
from moakit.support.checks import Array
from moakit.support.errors import InputError


@dataclass(frozen=True)
class Tuning:
    """The habits of the artificial mind. Lengths are shares of the scale."""

    unnoticed: float = 1e-6  # it does not notice a smaller move
    nudge: float = 1e-4  # by which it feels how much it minds an objective
    least: float = 1e-4  # of a weight or a rank, since the methods need them positive
    least_tilt: float = 0.001  # of the plane in each objective, or that one would seem free
    least_reach: float = 0.01  # however often the plane has misled it

    # For each answer in a row that has shown nothing new:
    whim: float = 0.01  # it varies its wish by so much more
    offer: float = 0.05  # and loosens NIMBUS's bounds by so much more


TUNING = Tuning()


class Mind:
    """It thinks in shares of the scale, with 0 at the ideal, and every objective minimised.

    Attributes:
        best: the solution that it likes most so far. Each question sets out from there.
        normal: the tilt of the plane, which each answer corrects.
        reach: how far from `best` it trusts the plane.
        stuck: how many answers in a row have shown nothing new.
    """

    best: Solution

    def __init__(
        self,
        problem: BaseProblem,
        parts: Callable[[Array], Array],
        noise: float,
        rng: np.random.Generator,
    ) -> None:
        self.problem, self._parts, self.noise, self.rng = problem, parts, noise, rng
        self.ideal, self.nadir, self.scale = problem.ideal, problem.nadir, problem.scale
        self.normal, self.reach, self.stuck = np.ones(len(self.scale)), 1.0, 0
        self._seen: set[tuple[float, ...]] = set()

    def shares(self, f: Array) -> Array:
        return np.asarray(self.problem.flip(f - self.ideal) / self.scale)

    def values(self, shares: Array) -> Array:
        return np.asarray(self.ideal + self.problem.flip(shares * self.scale))

    def allowing(self, evaluations: int) -> dict[str, Any]:
        """The arguments for a call whose searches each take that many. An exact one needs none."""
        ga = budget.fitted(GA(polish=isinstance(self.problem.space, Ranges)), evaluations)
        solver = ga if kind_of(self.problem).needs_budget else None
        return {"scale": self.scale, "solver": solver, "seed": self.rng}

    def begin(self, evaluations: int) -> Solution:
        aim = Tchebycheff(self.ideal, scale=self.scale)
        solver = self.allowing(evaluations)["solver"]
        self.best = solve(self.problem, aim, solver=solver, seed=self.rng)
        self._seen.add(tuple(self.shares(self.best.f).round(6)))
        return self.best

    def wish(self, worst: Array | None = None) -> Array:
        """The objective values that it would like next, and that it believes to be possible."""
        here, normal = self.shares(self.best.f), self.normal / np.linalg.norm(self.normal)
        upper = np.maximum(self.shares(self.nadir), here) if worst is None else self.shares(worst)
        lower = np.minimum(np.minimum(0, here), upper)
        unit = np.ptp([self._parts(self.ideal).max(), self._parts(self.nadir).max()]) or 1.0

        def room(z: Array) -> Array:  # z is the point, and then a bound on its value
            move = z[:-1] - here
            value = (self._parts(self.values(z[:-1])) - self._parts(self.best.f).max()) / unit
            return np.append(z[-1] - value, [normal @ move, self.reach - move @ move / self.reach])

        z = minimize(
            lambda z: z[-1],
            np.append(np.clip(here, lower, upper), 0),
            bounds=[*zip(lower, upper, strict=True), (None, None)],
            constraints={"type": "ineq", "fun": room},
            method="SLSQP",
            options={"ftol": 1e-10},
        ).x
        # Asking the same again would only get the same answer, so then it varies the wish.
        whim = self.rng.normal(size=len(here)) * np.hypot(self.noise, TUNING.whim * self.stuck)
        self._asked = float(np.linalg.norm(z[:-1] - here))
        return self.values(np.clip(z[:-1] + whim, lower, upper))

    def own_rates(self) -> Array | None:
        """How much it minds a little more of each objective here. None if its value has kinks."""
        here, value = self.shares(self.best.f), self._parts(self.best.f)
        rates = np.array(
            [self._parts(self.values(y)) for y in here + TUNING.nudge * np.eye(len(here))]
        )
        rates = (rates - value)[:, 0]
        return rates / rates.sum() if len(value) == 1 and rates.sum() > 0 else None

    def see(self, shown: Iterable[Solution]) -> Solution:
        """Learn from an answer, and return the solution that it now likes most."""
        before, shown = self.best, list(shown)
        self.best = self.choose([before, *shown])
        moves = [self.shares(s.f) - self.shares(self.best.f) for s in (*shown, before)]
        moves = sorted(
            (m for m in moves if np.abs(m).max() > TUNING.unnoticed), key=lambda m: -m @ m
        )
        for move in moves:  # both ends lie on the front, so the plane must hold the move
            self.normal = np.maximum(self.normal - self.normal @ move / (move @ move) * move, 0)
            self.normal = self.normal / (self.normal.max() or 1) + TUNING.least_tilt
        if self.best is not before or not moves:
            self.reach = min(2 * self.reach, 1)
        else:
            self.reach = max(self._asked / 2, TUNING.least_reach)
        seen = {tuple(self.shares(s.f).round(6)) for s in shown} | self._seen
        self.stuck, self._seen = 0 if seen != self._seen else self.stuck + 1, seen
        return self.best

    def choose(self, shown: list[Solution]) -> Solution:
        errors = self.noise * self.scale * self.rng.normal(size=(len(shown), len(self.scale)))
        values = [self._parts(s.f + error).max() for s, error in zip(shown, errors, strict=True)]
        return shown[int(np.argmin(values))]


def by_direction(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    """Method I. The direction leads to the wish."""
    yield mind.begin(evaluations)
    for _ in range(questions):
        direction, shown = mind.wish() - mind.best.f, list[Solution]()
        if direction.any():
            options = mind.allowing(evaluations)
            shown += steer_objectives(
                mind.problem, mind.best, direction, steps=1, **options
            ).solutions
        yield mind.see(shown)


def by_weights(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    """Method II shows the weights, which are the front's normal. The ball reaches the wish."""
    yield mind.begin(evaluations)
    problem, known = mind.problem, None
    for question in range(questions):
        new = known is not mind.best  # then half of the evaluations go into showing the weights
        options = mind.allowing(evaluations // 2 if new else evaluations)
        if new:
            known = mind.best
            with contextlib.suppress(InputError):  # if nothing trades with it, the belief stays
                mind.normal = infer_weights(problem, known, **options)
        weights = mind.normal / mind.normal.sum()
        move = mind.shares(mind.wish()) - mind.shares(mind.best.f)
        # On a convex front the weights must turn by about as much as the solution is to move.
        wanted, radius = weights - 2 * np.linalg.norm(weights) * move, float(np.linalg.norm(move))
        if question == 0 and (rates := mind.own_rates()) is not None:
            wanted, radius = rates, 0  # it first tries its own weights, without a ball
        wanted = np.maximum(wanted, TUNING.least)
        change, shown = wanted / wanted.sum() - weights, list[Solution]()
        if np.abs(change).max() > TUNING.unnoticed:
            options |= {"weights": weights, "radius": radius or None, "step": 1, "steps": 1}
            shown += steer_weights(problem, mind.best, change - change.mean(), **options).solutions
        yield mind.see(shown)


def by_reference_point(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    yield mind.begin(evaluations)
    options = mind.allowing(evaluations // (len(mind.scale) + 1))
    for _ in range(questions):
        yield mind.see(reference_point(mind.problem, mind.wish(), **options))


def by_classes(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    """NIMBUS. The wish gives a level for each objective to improve, and a bound for the others."""
    yield mind.begin(evaluations)
    for _ in range(questions):
        wish, shown = mind.wish(), list[Solution]()
        gains = mind.shares(wish) < mind.shares(mind.best.f)
        # Bounds are hard. If they let nothing better through, it offers more.
        wish = mind.values(mind.shares(wish) + TUNING.offer * mind.stuck * ~gains)
        improve, give = (
            {name: wish[j] for j, name in enumerate(mind.problem.names) if chosen[j]}
            for chosen in (gains, ~gains)
        )
        if improve:
            options = mind.allowing(evaluations)
            shown += [nimbus(mind.problem, mind.best, improve=improve, give=give, **options)]
        yield mind.see(shown)


def by_ranks(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    """NAUTILUS. The ranks head for the wish, and only the solution of its last step counts."""
    yield mind.begin(evaluations)
    options = mind.allowing(evaluations // (len(mind.scale) + 1))
    del options["scale"]  # it has the ideal and the nadir instead
    journey = Nautilus(mind.problem, steps=questions, ideal=mind.ideal, nadir=mind.nadir, **options)
    for _ in range(questions):
        wish, point = mind.wish(journey.point), mind.shares(journey.point)
        if journey.steps_left == 1 < questions and (mind.shares(mind.best.f) <= point).all():
            wish = mind.best.f  # the last step cannot be mended, so it takes no risk
        journey.step(np.maximum(point - mind.shares(wish), TUNING.least))
        assert journey.solution is not None
        mind.see([journey.solution])  # the step's direction and length give it away
        yield journey.solution


def from_menu(mind: Mind, questions: int, evaluations: int) -> Iterator[Solution]:
    """NSGA-III gets the evaluations of the whole conversation, and the mind reads all its menu."""
    menu = nsga3(mind.problem, (questions + 1) * evaluations, mind.scale, mind.rng)
    yield from [mind.choose(menu)] * (questions + 1)


METHODS = {
    "direction": by_direction,
    "weights": by_weights,
    "reference point": by_reference_point,
    "NIMBUS": by_classes,
    "NAUTILUS": by_ranks,
    "menu": from_menu,
}
