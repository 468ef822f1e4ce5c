"""The genetic algorithm of Pérez et al. (2016), with operators for each kind of space."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer
from moakit.core.spaces import Permutation, Ranges, has_reals
from moakit.core.subproblem import Subproblem
from moakit.core.trials import random_decisions
from moakit.solvers.genetic.operators import operators
from moakit.solvers.genetic.population import Population, survive, tournament
from moakit.solvers.local import surface
from moakit.solvers.local.finish import finish
from moakit.solvers.solve import pose
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError
from moakit.support.progress import progress


@dataclass(frozen=True)
class Tuning:
    """How a GA fits itself to a budget. The paper's own settings are the arguments of `GA`."""

    polish: float = 0.25  # the share of the evaluations for the polish
    few: int = 5000  # with fewer evaluations, a local search does far more than evolution does
    polish_if_few: float = 0.75  # so it gets this share
    generations: int = 60  # a population shrinks until it can live for so many
    smallest: int = 4  # but not below this
    inbred: int = 20  # a smaller one soon fills with clones, so each child is mutated


TUNING = Tuning()


@dataclass(frozen=True, eq=False)
class Generation:
    """One generation of a GA.

    Child i has `parents[i]` as its mother, and the other member of that pair as its father:
    the pairs are (0, 1), (2, 3) and so on. Generation 0 has no parents; its children are the
    first population. `survivors` are sorted best first, and `evaluations` counts all so far.
    """

    number: int
    evaluations: int
    parents: Population
    children: Population
    survivors: Population
    problem: BaseProblem = field(repr=False)

    @property
    def best(self) -> Solution:
        return self.survivors.best(self.problem)

    @cached_property
    def diversity(self) -> float:
        """How much the survivors differ from the best, from 0 (clones) to 1.

        For permutations it counts genes with another successor, and for bits and choices those
        that differ. For numbers it is the mean distance, as a share of each one's range.
        """
        X, space = self.survivors.X, self.problem.space
        if isinstance(space, Ranges):
            U, low, high = map(space.coordinates, (X, space.lower, space.upper))
            shares = np.abs(U - U[0]) / np.where(high > low, high - low, 1)
            choices = list(space.options)
            shares[:, choices] = shares[:, choices] > 0
            return float(shares.mean())
        if isinstance(space, Permutation):
            X = np.take_along_axis(np.roll(X, -1, axis=1), np.argsort(X, axis=1), axis=1)
        return float(np.mean(X[0] != X))


@dataclass(frozen=True, kw_only=True)
class GA:
    """A genetic algorithm with binary tournaments, and elitist survival without duplicates.

    Args:
        population: how many individuals survive, and how many children a generation has.
        crossover: the probability that a child mixes two parents, rather than copying one.
        mutation: the probability that a child is then mutated.
        evaluations: how many individuals to evaluate in all, in one solve or one step.
        polish: keep a quarter of the evaluations for a local search from the best individual.
            A number below 1 sets another share. There is none for a permutation.
    """

    population: int = 200
    crossover: float = 0.9
    mutation: float = 0.25
    evaluations: int = 30_000
    polish: bool | float = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "population", checks.whole(self.population, "population", 2))
        object.__setattr__(self, "evaluations", checks.whole(self.evaluations, "evaluations"))
        checks.probability(self.crossover, "crossover")
        checks.probability(self.mutation, "mutation")
        if self.polish not in (True, False):
            checks.probability(self.polish, "polish, if it is not True or False,")

    @property
    def kind(self) -> str:
        return "smooth" if self.polish else "heuristic"

    @property
    def polish_budget(self) -> int:
        return int(self.evaluations * (TUNING.polish if self.polish == 1 else self.polish))

    def within(self, evaluations: int) -> "GA":
        """This GA, cut down if need be to take at most `evaluations`.

        >>> GA().within(600)
        GA(population=10, crossover=0.9, mutation=1.0, evaluations=600, polish=False)
        """
        if evaluations >= self.evaluations:
            return self
        if 2 * evaluations >= self.evaluations:
            return replace(self, evaluations=evaluations)
        population = min(self.population, max(TUNING.smallest, evaluations // TUNING.generations))
        return replace(
            self,
            evaluations=evaluations,
            population=population,
            mutation=1.0 if population < TUNING.inbred else self.mutation,
            polish=TUNING.polish_if_few
            if self.polish and evaluations < TUNING.few
            else self.polish,
        )

    def times(self, effort: float) -> "GA":
        """This GA with that multiple of its evaluations."""
        evaluations = max(1, round(checks.positive(effort, "effort") * self.evaluations))
        return self.within(evaluations) if effort < 1 else replace(self, evaluations=evaluations)

    def generations(
        self,
        problem: BaseProblem,
        scalarizer: Scalarizer | None = None,
        *,
        start: Solution | ArrayLike | None = None,
        limits: Vector | None = None,
        seed: Seed = None,
    ) -> Iterator[Generation]:
        """Run the GA a generation at a time, without a polish. The arguments are `solve`'s.

        >>> import moakit as mk
        >>> run = GA(population=20, evaluations=100).generations(mk.DTLZ2(2, 4), seed=1)
        >>> [(g.number, len(g.parents), len(g.children), len(g.survivors)) for g in run][:2]
        [(0, 0, 20, 20), (1, 20, 20, 20)]
        """
        search, subproblem, start = pose(problem, scalarizer, start, limits, self, seed)
        ga = self.within(int(search.work.account.left))
        return evolve(ga, subproblem, start, search.work.rng, ga.evaluations)

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        space = subproblem.problem.space
        if self.polish and not isinstance(space, Ranges):
            raise InputError(
                f"polish=True needs numbers, choices or bits, but the space is {space!r}."
            )
        if self.polish and subproblem.scarce and surface.suits(space, self.evaluations):
            # With a few runs for each variable nothing evolves, so the polish gets them all.
            with progress(1, "Searching", runs=self.evaluations):
                return surface.follow_surface(subproblem, start, self.evaluations, rng)
        reserved = self.polish_budget
        if not has_reals(space):  # each bit takes an evaluation, and a few rounds are enough
            reserved = min(reserved, self.evaluations // 4) if reserved > 2 * space.n else 0
        restarts = [] if start is None else [start.x]  # a step's optimum is usually near its start
        misses = []  # while nothing is feasible, the closest child of each generation
        with progress(self.evaluations, "Evolving", runs=self.evaluations) as bar:
            for generation in evolve(self, subproblem, start, rng, self.evaluations - reserved):
                bar.advance(len(generation.children))
                if generation.number == 0:
                    restarts += list(generation.survivors.X[:2])
                if lost := generation.survivors.violation[0] > 0:
                    misses.append(generation.children.best(subproblem.problem))
            best = min(misses, key=subproblem.rank) if lost else generation.best
            if self.polish:
                best = finish(subproblem, best, reserved, restarts)
        return best


def evolve(
    ga: GA, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator, budget: int
) -> Iterator[Generation]:
    """Select, cross, mutate, and keep the best, until the budget of evaluations is spent."""
    problem = subproblem.problem
    cross, mutate = operators(problem.space)
    X = first_genes(problem, start, min(ga.population, budget), rng)
    children = Population.evaluated(X, subproblem)
    survivors = survive(children, ga.population)
    number = 0
    spent = len(children)
    yield Generation(number, spent, children[np.arange(0)], children, survivors, problem)

    while (count := min(ga.population, budget - spent)) > 0:
        parents = survivors[tournament(survivors, count + count % 2, rng)]
        X = cross(parents.X, rng.random(len(parents)) < ga.crossover, rng)
        X = mutate(X[:count], rng.random(count) < ga.mutation, rng)
        children = Population.evaluated(X, subproblem)
        survivors = survive(survivors + children, ga.population)

        number += 1
        spent += count
        yield Generation(number, spent, parents, children, survivors, problem)


def first_genes(
    problem: BaseProblem, start: Solution | None, count: int, rng: np.random.Generator
) -> Array:
    """Random individuals. With a start, half of them give way to it and to its mutants."""
    X = random_decisions(problem, count, rng)
    if start is not None:
        half = max(1, count // 2)
        _, mutate = operators(problem.space)
        X[:half] = problem.genes(start)
        X[:half] = mutate(X[:half], np.arange(half) > 0, rng)
    return X
