"""A menu from NSGA-III (Deb and Jain, 2014), with pymoo's survival and the `GA`'s operators."""

import math
from dataclasses import dataclass

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.experiments.baselines.rnsga2 import has_pymoo
from moakit.solvers.genetic.operators import operators
from moakit.solvers.genetic.population import Population
from moakit.support.checks import Array
from moakit.support.errors import MoakitError
from moakit.support.progress import progress


@dataclass(frozen=True)
class Tuning:
    """How many rays there are, which is also the size of the population."""

    most_rays: int = 220  # in the outer layer: with ten objectives, that cuts each in three
    generations: int = 100  # there are fewer rays if the budget would not last for so many


TUNING = Tuning()


def rays(k: int, most: int) -> Array:
    """Evenly spread rays. If all of them would lie on the rim, a second layer goes inside."""
    from pymoo.util.ref_dirs import get_reference_directions as layer

    parts = max(p for p in range(1, most) if p == 1 or math.comb(p + k - 1, p) <= most)
    outer = layer("das-dennis", k, n_partitions=parts)
    if parts >= k or parts == 1:
        return np.asarray(outer)
    return np.vstack([outer, layer("das-dennis", k, n_partitions=parts - 1, scaling=0.5)])


def nsga3(
    problem: BaseProblem, evaluations: int, scale: Array, rng: np.random.Generator
) -> list[Solution]:
    """The feasible, non-dominated members of the last population."""
    if not has_pymoo():
        raise MoakitError("NSGA-III comes from pymoo. Install it with: pip install pymoo")
    from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
    from pymoo.core.population import Population as Individuals
    from pymoo.core.problem import Problem as Shape

    k, (cross, mutate) = len(problem.names), operators(problem.space)
    most = min(TUNING.most_rays, max(k, evaluations // TUNING.generations))
    survival = ReferenceDirectionSurvival(rays(k, most))
    size, shape = len(survival.ref_dirs), Shape(n_obj=k, n_ieq_constr=1)
    rules = Subproblem(problem, WeightedSum(np.ones(k), scale=scale))
    alive = Population.evaluated(problem.space.sample(size, rng), rules)
    with progress(evaluations // size, "Evolving") as bar:
        for _ in range(evaluations // size - 1):
            a, b = rng.integers(len(alive), size=(2, size + size % 2))
            parents = alive.X[np.where(alive.violation[a] <= alive.violation[b], a, b)]
            X = cross(parents, np.ones(len(parents), bool), rng)[:size]
            everyone = alive + Population.evaluated(mutate(X, np.ones(size, bool), rng), rules)
            rows = np.unique(everyone.X, axis=0, return_index=True)[1]
            F, G = problem.flip(everyone.F[rows]) / scale, everyone.violation[rows, None]
            rivals = Individuals.new(F=F, G=G, row=rows)
            kept = survival.do(shape, rivals, n_survive=size, random_state=rng)
            alive = everyone[kept.get("row")]
            bar.advance()
    feasible = np.flatnonzero(alive.violation == 0)
    if len(feasible) == 0:
        raise rules.failure(alive.best(problem))
    menu = feasible[nondominated(problem.flip(alive.F[feasible]))]
    return [problem.assessed(alive.X, alive.F, {}, i) for i in menu]
