"""The experiments of Pérez et al. (2016), as methods for a study."""

from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import Solver
from moakit.experiments.baselines.aspiration import aspiration_set
from moakit.experiments.baselines.rnsga2 import has_pymoo, rnsga2
from moakit.experiments.running.task import Method
from moakit.experiments.study import Study, load
from moakit.problems.dtlz import DTLZ2
from moakit.routing.search.ruin_recreate import RuinRecreate
from moakit.routing.vrptw import VRPTW
from moakit.solvers.genetic.ga import GA
from moakit.solvers.solve import solve
from moakit.steering.objective_space import steer_objectives
from moakit.steering.walk import Walk
from moakit.steering.weight_space import TUNING, steer_weights
from moakit.support import checks
from moakit.support.bundled import DATA
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError

INSTANCE = "n100.s0.0.0.0.d0.tw4"
STEPS = 20
ORIGIN, DIRECTION = (2200, 530_000, 19, 0.45, 77), (100, -7500, 0, 0, 1.65)
WEIGHTS, CHANGE, EPSILON = (0.2,) * 5, (0.3, -0.2, -0.2, -0.2, 0.3), 10_000
# Steering has 3,000 generations of 200 for x₀ and as much for its steps; the baseline far less.
BUDGETS = {"long": 1_200_000, "short": 65_000}
STEERING, BASELINE, DEFAULTS = "steering, long, raw", "aspiration, short, raw", "moakit defaults"
SCALED, EQUAL = "steering, long, scaled", "aspiration, long, raw"
MOVES = (1_200_000, 150_000)  # of ruin and recreate: for the start, and for a step
WAYS_TO_STEER = (STEERING, SCALED, DEFAULTS)

# The mean of `random_plan` on INSTANCE, to which the paper's numbers belong.
RANDOM_PLAN = (5845, 899_400, 41.4, 0.737, 311)
# An estimate of nadir − ideal on INSTANCE, fixed, so that a better survey moves no scaled result.
SCALE = (2361.8, 119_100, 4, 0.27625, 206.3)


def follow_line(
    problem: BaseProblem,
    origin: Vector,
    direction: Vector,
    *,
    steps: int = 10,
    absolute: bool = False,
    scale: Vector | None = None,
    first_solver: Solver | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Walk:
    """Method I as the paper's experiments run it, with no start given.

    `first_solver` finds x₀ for the reference point `origin`, and `solver` each step along the
    line Zᵢ = origin + i · direction. The other arguments are those of `steer_objectives`.

    >>> follow_line(DTLZ2(2, 3), [0.8, 0.6], [-0.2, 0.2], steps=1, seed=1).F.round(3)
    array([[0.8, 0.6],
           [0.6, 0.8]])
    """
    rng = checks.generator(seed)
    form: dict[str, Any] = {"absolute": absolute, "scale": scale}
    start = solve(problem, Tchebycheff(origin, **form), solver=first_solver, seed=rng)
    return steer_objectives(
        problem, start, direction, origin=origin, steps=steps, solver=solver, seed=rng, **form
    )


def load_reproduction(scenario: int = 1) -> Study:
    """The bundled runs of `moakit reproduce` on Tenerife, for scenario 1 or 2."""
    if scenario not in (1, 2):
        raise InputError(f"The paper has scenarios 1 and 2, but no {scenario!r}.")
    return load(DATA / f"tenerife_scenario{int(scenario)}.json")


@dataclass(frozen=True)
class Scenarios:
    """The paper's scenarios on one routing problem, with `effort` times its budgets."""

    problem: VRPTW
    effort: float = 1.0

    @property
    def stretch(self) -> Array:
        """What turns the paper's objective values into this problem's: 1 on its own instance.

        Its reference points mean nothing in other units, so elsewhere each objective is
        stretched by how a random plan there compares with one on the paper's instance.
        """
        ratio = np.array([float(f"{r:.2g}") for r in random_plan(self.problem) / RANDOM_PLAN])
        return np.ones(5) if self.problem.instance.name == INSTANCE else ratio

    @property
    def pinned(self) -> VRPTW:
        """A copy of the problem, with the scale of these experiments."""
        problem = copy(self.problem)
        problem.scale = self.stretch * SCALE
        return problem

    @property
    def line(self) -> dict[str, Any]:
        stretch = self.stretch
        return {"origin": stretch * ORIGIN, "direction": stretch * DIRECTION, "steps": STEPS}

    @property
    def epsilon(self) -> float:
        return float(EPSILON * self.stretch[1])  # in raw units the ball is all but a time

    def first(self) -> dict[str, Method]:
        """Method I and its rivals. Each of the paper's two gets both budgets and both units."""
        line = self.line
        Z = line["origin"] + np.arange(STEPS + 1)[:, None] * line["direction"]
        methods: dict[str, Method] = {}
        for units, scale in (("raw", 1), ("scaled", None)):
            for length, budget in BUDGETS.items():
                methods[f"steering, {length}, {units}"] = partial(
                    follow_line, **line, absolute=True, scale=scale, **self._genetic(budget)
                )
                methods[f"aspiration, {length}, {units}"] = partial(
                    aspiration_set, references=Z, scale=scale, evaluations=self._share(budget)
                )
        if has_pymoo():
            short = self._share(BUDGETS["short"])
            methods["R-NSGA-II, short, scaled"] = partial(rnsga2, references=Z, evaluations=short)
        return methods | {DEFAULTS: partial(follow_line, **line, **self._defaults())}

    def second(self) -> dict[str, Method]:
        """Method II, in the paper's set-up, in that set-up scaled, and in moakit's."""
        genetic = self._genetic(BUDGETS["long"])
        return {
            STEERING: partial(_shift_weights, radius=self.epsilon, scale=1, **genetic),
            SCALED: partial(_shift_weights, radius=TUNING.radius, scale=None, **genetic),
            DEFAULTS: partial(_shift_weights, radius=TUNING.radius, scale=None, **self._defaults()),
        }

    def sphere(self) -> dict[str, Method]:
        """The two walks of Fig. 7, for `DTLZ2()`."""
        solver = GA(evaluations=max(2000, self._share(GA().evaluations)), polish=True)
        return {
            "Method I": partial(
                steer_objectives,
                start=DTLZ2().on_front([1] * 10).x,
                direction=[1, -1] * 5,
                step=0.005,
                steps=50,
                solver=solver,
            ),
            "Method II": partial(
                steer_weights,
                start=[0.5] * 15,
                change=[1] * 8 + [-9, 1],
                weights=[0.1] * 10,
                step=0.0005,
                radius=0.05,
                steps=50,
                solver=solver,
            ),
        }

    def _share(self, budget: float) -> int:
        return max(200, round(self.effort * budget))

    def _genetic(self, budget: int) -> dict[str, Any]:
        first, step = self._share(budget / 2), self._share(budget / 2 / STEPS)
        return {"first_solver": GA(evaluations=first), "solver": GA(evaluations=step)}

    def _defaults(self) -> dict[str, Any]:
        """Ruin and recreate at a pinned effort, so that stored runs stay comparable."""
        first, step = (RuinRecreate(iterations=self._share(moves)) for moves in MOVES)
        return {"first_solver": first, "solver": step}


def random_plan(problem: BaseProblem) -> Array:
    """The mean objective values of random decisions."""
    F, _ = problem.assess(problem.space.sample(200, np.random.default_rng(0)))
    return np.asarray(F.mean(axis=0))


def _shift_weights(
    problem: BaseProblem, *, first_solver: Solver, scale: float | None, seed: int, **options: Any
) -> Walk:
    rng = checks.generator(seed)
    start = solve(problem, WeightedSum(WEIGHTS, scale=scale), solver=first_solver, seed=rng)
    options |= {"weights": WEIGHTS, "step": 1 / (STEPS + 1), "steps": STEPS}
    return steer_weights(problem, start, CHANGE, scale=scale, seed=rng, **options)
