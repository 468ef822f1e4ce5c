"""The aspiration-set method: the baseline of Pérez et al. (2016), their equation (19)."""

from collections.abc import Iterable

from moakit.core.problem import BaseProblem
from moakit.experiments.baselines.targets import MatchedSet, Targets
from moakit.solvers.genetic.ga import GA
from moakit.solvers.genetic.population import tournament
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Seed, Vector
from moakit.support.progress import progress


@one_call()
def aspiration_set(
    problem: BaseProblem,
    references: Iterable[Vector],
    *,
    population: int = 200,
    crossover: float = 0.9,
    mutation: float = 0.25,
    evaluations: int = 65_000,
    p: int = 2,
    scale: Vector | None = None,
    seed: Seed = None,
) -> MatchedSet:
    """Evolve one population towards all the reference points at once, by minimising Δₚ.

    The idea is that of Rudolph, Schütze, Grimme and Trautmann (2014). Breeding is the `GA`'s.
    Individuals are ranked by dropping, again and again, the one that Δₚ misses least. As in
    (19), dominance plays no part, so an attainable reference point is met and not beaten.

    At the end the best ranked are kept, as many as there are reference points, and are matched
    to them one to one, so that the total distance is least.

    Args:
        references: the aspiration set, one point a row, in the objectives' own units.
        population, crossover, mutation, evaluations: as in `GA`. A problem that has a budget
            of its own allows that much for each reference point.
        scale: by default the problem's scale. 1 gives raw units.

    >>> import moakit as mk
    >>> wanted = [[0.6, 0.8], [0.8, 0.6]]
    >>> aspiration_set(mk.DTLZ2(2, 3), wanted, evaluations=8000, seed=1).F.round(2)
    array([[0.6, 0.8],
           [0.8, 0.6]])
    """
    ga = GA(population=population, crossover=crossover, mutation=mutation, evaluations=evaluations)
    rng = checks.generator(seed)
    targets = Targets(problem, references, scale, p)
    ga = targets.fitted(ga)

    spent = min(ga.population, ga.evaluations)
    survivors = targets.ranked(targets.evaluated(problem.space.sample(spent, rng)), ga.population)
    with progress(ga.evaluations - spent, "Evolving") as bar:
        while (count := min(ga.population, ga.evaluations - spent)) > 0:
            parents = survivors[tournament(survivors, count + count % 2, rng)]
            X = targets.breed(ga, parents.X, count, rng)
            survivors = targets.ranked(survivors + targets.evaluated(X), ga.population)
            spent += count
            bar.advance(count)
    return targets.answer(survivors)
