"""What every way of covering a front shares: what is wanted, and what is known so far."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.equality import Equality, rounding
from moakit.core.problem import Solution
from moakit.core.scalarizers import Scalarizer, WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.solvers.covering.choosing import Outline, by_hypervolume, contenders, ends_of, far_apart
from moakit.solvers.search.archive import TUNING as ARCHIVE
from moakit.solvers.search.archive import at_most
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array
from moakit.support.errors import InfeasibleError
from moakit.support.progress import Bar

Attempt: TypeAlias = Callable[[Subproblem, Solution | None], Solution]
"""One search for a goal, from a start or from nothing. Its result may break the goal's rules."""


@dataclass(frozen=True)
class Tuning:
    """How many points are compared."""

    most: int = 4000  # points, beyond which most of a front is left out before the choice


TUNING = Tuning()


@dataclass(kw_only=True, eq=False)
class Cover:
    """A wish for so many `points` of the front within the `limits`. The archive is what is known.

    Attributes:
        is_sure: whether every non-dominated row of the archive is on the front. Otherwise a row
            that pays dearly for a tiny gain is taken for an unfinished search.
        closest: a solution that came near the limits, to name the cause if none keeps them.
        favourites: a choice that a search has made and then improved, which the last one follows.
    """

    work: Workspace
    points: int
    limits: Array
    equality: Equality
    is_sure: bool = False
    bar: Bar = field(default_factory=Bar)
    closest: Solution | None = None
    favourites: list[Solution] = field(default_factory=list)

    @property
    def scale(self) -> Array:
        return self.equality.scale

    @property
    def rules(self) -> Subproblem:
        """A goal that only serves to judge the constraints and the limits."""
        return self.goal(WeightedSum(np.ones(len(self.scale)), scale=self.scale))

    def goal(self, score: Scalarizer, limits: Array | float = np.inf) -> Subproblem:
        """That score within the user's limits, and within any further ones."""
        limits = np.minimum(self.limits, limits)
        return Subproblem(self.work.problem, score, limits, spread=self.scale)

    def note(self, solution: Solution) -> None:
        """Remember the result of a search, if it is the closest yet."""
        self.closest = min(self.closest or solution, solution, key=self.rules.rank)

    def failure(self) -> InfeasibleError:
        """The error for a search that has found nothing within the constraints and the limits."""
        closest = self.work.archive.best(self.rules, self.closest)
        assert closest is not None
        return self.rules.failure(closest)

    def known(self) -> Array:
        """The archive's non-dominated rows within the limits, one for each point."""
        return self._undominated(self._within_limits())

    def tie(self, F: Array) -> Array:
        """For each objective, the largest difference among these values that is still none."""
        return self.equality.margin(F.min(axis=0))

    def outline(self, F: Array) -> Outline:
        return Outline.of(F, self.scale, self.tie(F))

    def chosen(self) -> list[Solution]:
        """The best `points` of all that is known, with the ends first."""
        return self._choose(self.points, roughly=False)

    def sample(self, count: int) -> list[Solution]:
        """A quick choice of so many, to start a search from."""
        return self._choose(count, roughly=True)

    def _choose(self, count: int, *, roughly: bool) -> list[Solution]:
        archive = self.work.archive
        rows = self._within_limits()
        is_rough = roughly or bool(self.favourites)
        if not self.is_sure and len(self.scale) > ARCHIVE.few_objectives:  # sorting is slow then
            rows = self._fewer(rows, is_rough)
        rows = self._fewer(self._undominated(rows), is_rough)
        if len(rows) == 0:
            return []

        F = archive.F[rows]
        outline = self.outline(F)
        S = outline.shares(F)
        worthy = np.arange(len(F)) if self.is_sure else np.union1d(outline.proper, outline.ends)
        best = self._favourites_in(F)
        if len(best) == 0:
            ends = np.searchsorted(worthy, outline.ends)
            best = worthy[by_hypervolume(S[worthy], count, ends, roughly=roughly)]
        # Where too few points add to the volume, those that lie furthest from the rest fill up.
        taken = far_apart(S, count, [outline.ends, best, worthy], self.tie(F) / outline.span)
        return [archive.solution(row) for row in rows[taken]]

    def _within_limits(self) -> Array:
        return at_most(self.work.archive.F, self.limits + rounding(self.limits))

    def _undominated(self, rows: Array) -> Array:
        F = self.work.archive.F
        rows = rows[nondominated(F[rows])]
        return np.asarray(rows[np.unique(F[rows], axis=0, return_index=True)[1]])

    def _fewer(self, rows: Array, roughly: bool) -> Array:
        """Of very many rows, those that could be chosen, and an even sample of the rest."""
        if len(rows) <= TUNING.most:
            return rows
        F = self.work.archive.F[rows]
        sample = np.arange(0, len(F), len(F) // TUNING.most + 1)
        ends = ends_of(F, self.scale, self.tie(F))
        S = self.outline(F[np.union1d(sample, ends)]).shares(F)
        kept = [sample, ends, self._favourites_in(F), contenders(S, roughly=roughly)]
        return np.asarray(rows[np.unique(np.concatenate(kept))])

    def _favourites_in(self, F: Array) -> Array:
        is_favourite = np.zeros(len(F), bool)
        for solution in self.favourites:
            is_favourite |= (solution.minimised == F).all(axis=1)
        return np.flatnonzero(is_favourite)
