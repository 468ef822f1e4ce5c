"""Covering a front by evolution: one population spreads over all of it.

Those survive who add most to the hypervolume, as in SMS-EMOA (Beume, Naujoks and Emmerich, 2007).
The population only leads the search. The last choice is made from the archive.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from moakit.core.dominance import nondominated, pareto_ranks
from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials, random_decisions
from moakit.solvers.covering import hypervolume
from moakit.solvers.covering.choosing import priced
from moakit.solvers.covering.cover import Cover
from moakit.solvers.covering.mating import Breeder, Mating
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How large a population is."""

    generations: int = 60  # a population shrinks until it can live for so many
    smallest: int = 8
    usual: int = 50  # however few points are wanted, since a search needs variety
    early: float = 0.5  # for this share of the evaluations, the population is smaller,
    early_size: float = 0.3  # since a few individuals get near the front sooner than many
    most_generations: int = 150  # in each stage. Each takes time, so beyond that broods grow
    rays: int = 15  # for each survivor


TUNING = Tuning()


@dataclass(frozen=True)
class Herd:
    """Individuals, one a row: genes `X`, minimised values `F`, and each one's `violation`."""

    X: Array
    F: Array
    violation: Array

    def __add__(self, other: Self) -> "Herd":
        return Herd(
            np.vstack([self.X, other.X]),
            np.vstack([self.F, other.F]),
            np.append(self.violation, other.violation),
        )

    def __getitem__(self, rows: Array) -> "Herd":
        return Herd(self.X[rows], self.F[rows], self.violation[rows])


def breed(cover: Cover, ga: Breeder, evaluations: int) -> None:
    """Evolve a small population, and then one with about as many individuals as are wanted."""
    size = min(max(cover.points, TUNING.usual), evaluations // TUNING.generations)
    mating = Mating(cover.work.problem.space, ga, cover.work.rng)
    early = int(TUNING.early * evaluations)
    for wanted, share in (int(TUNING.early_size * size), early), (size, evaluations - early):
        if share > 0:
            _evolve(cover, mating, min(max(wanted, TUNING.smallest), ga.population), share)


def _evolve(cover: Cover, mating: Mating, size: int, evaluations: int) -> None:
    """The first parents are the best that is known, and some random individuals."""
    rules = cover.rules
    brood = max(size, evaluations // TUNING.most_generations)
    X = random_decisions(rules.problem, min(size, evaluations), cover.work.rng)
    herd = _evaluated(cover, rules, X)
    if known := cover.sample(size) or _nearest_known(cover):
        herd += _of_solutions(rules, known)
    rows, S = _survivors(cover, herd, size)

    for left in range(evaluations - len(X), 0, -brood):
        parents = herd[rows]
        children = _evaluated(cover, rules, mating.children(parents.X, S, min(brood, left)))
        herd = parents + children
        rows, S = _survivors(cover, herd, size)
        mating.learn(rows[rows >= len(parents.X)] - len(parents.X))


def _evaluated(cover: Cover, rules: Subproblem, X: Array) -> Herd:
    trials = Trials.of(rules.problem, X)
    violation, _ = rules.judge(trials.F, trials.G)
    if violation.min() > 0:
        cover.note(trials.solution(int(violation.argmin())))
    return Herd(X, trials.F, violation)


def _nearest_known(cover: Cover) -> list[Solution]:
    """While nothing keeps the limits, the feasible solution that comes closest to them."""
    nearest = cover.work.archive.best(cover.rules, cover.closest)
    return [] if nearest is None else [nearest]


def _of_solutions(rules: Subproblem, solutions: list[Solution]) -> Herd:
    return Herd(
        np.array([rules.problem.genes(solution) for solution in solutions]),
        np.array([solution.minimised for solution in solutions]),
        np.array([rules.rank(solution)[0] for solution in solutions]),
    )


def _survivors(cover: Cover, herd: Herd, size: int) -> tuple[Array, Array]:
    """The rows that survive, and their values as shares of the front's range.

    Feasibility comes first, then the Pareto rank, and within the last rank the hypervolume.
    """
    F = np.nan_to_num(herd.F, posinf=0, neginf=0)
    rows = np.unique(np.column_stack([F, herd.violation]), axis=0, return_index=True)[1]
    feasible = rows[herd.violation[rows] == 0]
    if len(feasible) <= size:
        rows = rows[np.argsort(herd.violation[rows], kind="stable")][:size]
        return rows, F[rows] / cover.scale

    F = F[feasible]
    leading = np.flatnonzero(nondominated(F))
    outline = cover.outline(F[leading])
    ends = leading[outline.ends]
    S = outline.shares(F)
    ranks = pareto_ranks(priced(S))
    ranks[ends] = 0
    last = np.sort(ranks)[size - 1]
    safe, rivals = np.flatnonzero(ranks < last), np.flatnonzero(ranks == last)
    if len(safe) + len(rivals) > size:
        rivals = rivals[_fittest(S[rivals], size - len(safe), np.isin(rivals, ends))]
    rows = np.append(safe, rivals)
    return feasible[rows], S[rows]


def _fittest(S: Array, count: int, is_end: Array) -> Array:
    k = S.shape[1]
    if not is_end.any():  # a later rank lies further out, so it gets a range of its own
        S = S / np.maximum(S.max(axis=0), 1)
    reach = hypervolume.reaches(S, hypervolume.rays(k, TUNING.rays * max(count, TUNING.usual)))
    return hypervolume.thinned(reach, k, count, np.flatnonzero(is_end)[:count])
