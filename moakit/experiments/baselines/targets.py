"""What the methods that aim at many reference points at once have in common."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from moakit.core.arguments import check_problem
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.experiments.baselines.hausdorff import by_contribution
from moakit.indicators import match
from moakit.solvers.genetic.ga import GA
from moakit.solvers.genetic.operators import operators
from moakit.solvers.genetic.population import Population, survive
from moakit.support import checks
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError
from moakit.support.text import table_html, table_text


@dataclass(frozen=True, eq=False, repr=False)
class MatchedSet:
    """A solution for each reference point: `solutions[i]` answers `references[i]`."""

    solutions: tuple[Solution, ...]
    references: Array

    @property
    def F(self) -> Array:
        """The objective values, one row a solution."""
        return np.array([solution.f for solution in self.solutions])

    def to_frame(self) -> pd.DataFrame:
        """The objective values, a row a reference point and a column an objective."""
        names = list(self.solutions[0].problem.names)
        return pd.DataFrame(self.F, columns=names).rename_axis("reference")

    def __repr__(self) -> str:
        return table_text(self.to_frame())

    def _repr_html_(self) -> str:
        return table_html(self.to_frame())


class Targets:
    """Reference points on a problem, and the judge of a population by its Δₚ from them."""

    def __init__(
        self, problem: BaseProblem, references: Iterable[Vector], scale: Vector | None, p: int
    ) -> None:
        check_problem(problem)
        self.problem, self.p = problem, checks.whole(p, "p")
        self.references = reference_rows(references, problem.names)
        self.scale = problem.scale if scale is None else checks.scale_vector(scale, problem.names)
        # Only its measure of violation is used. Δₚ takes the place of the score.
        self._judge = Subproblem(problem, WeightedSum(np.ones(len(problem.names)), scale=1))

    def fitted(self, ga: GA) -> GA:
        """The GA's settings, cut down to the problem's own budget for each reference point."""
        count = len(self.references)
        for name, size in (("population", ga.population), ("evaluations", ga.evaluations)):
            if size < count:
                raise InputError(
                    f"{name} is {size}, but must be at least the number of reference points, "
                    f"{count}."
                )
        if self.problem.evaluations is not None:
            ga = ga.within(count * self.problem.evaluations)
        return replace(ga, population=max(ga.population, count))

    def breed(self, ga: GA, parents: Array, count: int, rng: np.random.Generator) -> Array:
        """The genes of `count` children, by the GA's crossover and mutation."""
        if not self.problem.space.has_genes:  # as a table's rows have none, draw new ones
            return self.problem.space.sample(count, rng)
        cross, mutate = operators(self.problem.space)
        X = cross(parents, rng.random(len(parents)) < ga.crossover, rng)
        return mutate(X[:count], rng.random(count) < ga.mutation, rng)

    def evaluated(self, X: Array) -> Population:
        return Population.evaluated(X, self._judge)

    def ranked(self, candidates: Population, size: int) -> Population:
        """The `size` best distinct individuals: the feasible by contribution, then the rest."""
        distinct = survive(candidates, len(candidates))  # by violation, so the feasible lead
        feasible = np.count_nonzero(distinct.violation == 0)
        order = np.arange(len(distinct))
        order[:feasible] = by_contribution(
            distinct.F[:feasible] / self.scale, self.references / self.scale, self.p
        )
        return distinct[order[:size]]

    def answer(self, population: Population) -> MatchedSet:
        """Keep as many members as there are reference points, and give each its own."""
        count = len(self.references)
        kept = self.ranked(population, count)
        if kept.violation[0] > 0:
            raise self._judge.failure(self.problem.solution(kept.X[0]))
        rows = np.flatnonzero(kept.violation == 0)
        if len(rows) < count:  # too few to go round, so any of them may serve again
            rows = np.repeat(rows, count)
        rows = rows[match(self.references, kept.F[rows], scale=self.scale)]
        solutions = tuple(self.problem.assessed(kept.X, kept.F, {}, row) for row in rows.tolist())
        return MatchedSet(solutions, self.references)


def reference_rows(references: Iterable[Vector], names: tuple[str, ...]) -> Array:
    """Reference points as a checked array, one a row."""
    if isinstance(references, pd.DataFrame):
        references = [row for _, row in references.iterrows()]
    is_list = isinstance(references, Iterable) and not isinstance(references, str | Mapping)
    rows = list(references) if is_list else []
    if not rows or np.isscalar(rows[0]):
        raise InputError("references must be a list of one or more points, such as [[1, 2]].")
    return checks.frozen([checks.vector(z, names, f"references[{i}]") for i, z in enumerate(rows)])
