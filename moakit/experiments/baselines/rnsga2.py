"""pymoo's R-NSGA-II (Deb, Sundar, Rao and Chaudhuri, 2006) on a moakit problem."""

from collections.abc import Iterable
from importlib.util import find_spec
from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.experiments.baselines.targets import MatchedSet, Targets
from moakit.solvers.genetic.ga import GA
from moakit.solvers.genetic.population import Population
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import MoakitError
from moakit.support.progress import progress


def has_pymoo() -> bool:
    return find_spec("pymoo") is not None


@one_call()
def rnsga2(
    problem: BaseProblem,
    references: Iterable[Vector],
    *,
    population: int = 200,
    crossover: float = 0.9,
    mutation: float = 0.25,
    evaluations: int = 65_000,
    epsilon: float = 0.001,
    scale: Vector | None = None,
    seed: Seed = None,
) -> MatchedSet:
    """Run pymoo's R-NSGA-II, which prefers non-dominated individuals near a reference point.

    Selection and survival are pymoo's. Crossover and mutation are the `GA`'s, so that a
    comparison is about the method. The arguments and the final set are as in `aspiration_set`.

    Args:
        epsilon: individuals nearer to each other than this count as a crowd, and are thinned.
    """
    if not has_pymoo():
        raise MoakitError("R-NSGA-II comes from pymoo. Install it with: pip install pymoo")
    from pymoo.algorithms.moo.rnsga2 import RNSGA2
    from pymoo.core.population import Population as Individuals
    from pymoo.core.problem import Problem as Shape

    ga = GA(population=population, crossover=crossover, mutation=mutation, evaluations=evaluations)
    epsilon = checks.positive(epsilon, "epsilon")
    rng = checks.generator(seed)
    targets = Targets(problem, references, scale, p=2)
    ga = targets.fitted(ga)

    def for_pymoo(F: Array) -> Array:
        return np.asarray(problem.flip(F) / targets.scale)

    def individuals(new: Population) -> Any:
        # Each carries its own values along, so that the last need not be evaluated again.
        G = new.violation[:, None]
        return Individuals.new(X=new.X, F=for_pymoo(new.F), G=G, own=new.F)

    algorithm = RNSGA2(for_pymoo(targets.references), epsilon=epsilon, normalization="no")
    shape = Shape(n_var=problem.space.n, n_obj=len(problem.names), n_ieq_constr=1)
    algorithm.setup(shape, seed=int(rng.integers(2**31)))  # pymoo breaks its ties at random
    options = {"algorithm": algorithm, "random_state": rng}

    survivors, spent = Individuals.empty(), 0
    with progress(ga.evaluations, "Evolving") as bar:
        while (count := min(ga.population, ga.evaluations - spent)) > 0:
            if spent == 0:
                X = problem.space.sample(count, rng)
            else:
                pairs = algorithm.mating.selection.do(
                    shape, survivors, (count + 1) // 2, 2, to_pop=False, **options
                )
                X = targets.breed(ga, survivors.get("X")[pairs.ravel()], count, rng)
            children = targets.evaluated(X)
            everyone = Individuals.merge(survivors, individuals(children[_new_rows(X, survivors)]))
            survivors = algorithm.survival.do(shape, everyone, n_survive=ga.population, **options)
            spent += count
            bar.advance(count)
    X, F, G = survivors.get("X", "own", "G")
    return targets.answer(Population(X, F, G[:, 0], np.zeros(len(X))))


def _new_rows(X: Array, survivors: Any) -> Array:
    """The rows of X that repeat neither a survivor nor each other."""
    known = {individual.X.tobytes() for individual in survivors}
    rows = {x.tobytes(): i for i, x in enumerate(X)}
    return np.array([i for genes, i in rows.items() if genes not in known], dtype=int)
