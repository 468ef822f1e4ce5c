"""Telling when Method I still follows the wish, and when the front has nothing more to give."""

from collections.abc import Iterator

import numpy as np

from moakit.core.objective import readings
from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import NOISE, Subproblem
from moakit.solvers.search.archive import first_on_front
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark
from moakit.support.checks import Array
from moakit.support.text import joined

# All of these are shares of the scale, or ratios of such shares.
ENOUGH = 0.1  # of the gain that was asked for
PLENTY = 0.005  # a gain this large counts, however much was asked for
STEEPEST = 50  # the worst exchange that a lengthened step may make on the user's behalf
WHOLE_FRONT = 2  # an arrow this long points past every solution


class Wish:
    """One step's worth of a direction, and the judge of whether a move followed it."""

    def __init__(self, search: Search, stride: Array, weights: Array, absolute: bool) -> None:
        self.search, self.stride = search, stride
        shares = search.problem.flip(stride) / search.scale
        # The Tchebycheff maximum is set by the objectives that ask for most, so they lead.
        # A near tie is a tie, or the walk would trade away one objective that was to improve.
        pull = np.where(weights > 0, weights * shares, np.inf)
        self.leads = pull <= pull.min() + ENOUGH * abs(pull.min())
        self.improves = bool(pull.min() < 0)
        self.worsens = absolute and not self.improves  # that form does just as it is told
        self.asked = np.abs(shares[self.leads] if self.improves else shares).max()

    def gain(self, moves: Array) -> Array:
        """What every lead gains in each move. If the wish only gives, what any of the rest does."""
        if self.worsens:
            return np.asarray(moves[..., self.stride != 0].max(axis=-1))
        gains = -moves[..., self.leads]
        return np.asarray(gains.min(axis=-1) if self.improves else gains.max(axis=-1))

    def fair_gain(self, moves: Array) -> Array:
        """The gain of each move, or 0 if it is none or comes too dear."""
        gain = self.gain(moves)
        return np.where((gain > NOISE) & (moves.max(axis=-1) <= STEEPEST * gain), gain, 0.0)

    def followed(self, here: Solution, there: Solution, length: int) -> bool:
        if not self.search.allows(here):  # mending the start comes before the wish
            return True
        move = self.search.move(here, there)
        gain = self.gain(move) if length == 1 else self.fair_gain(move)
        return bool(gain >= min(ENOUGH * self.asked, PLENTY))

    def lengths(self, here: Solution) -> Iterator[int]:
        """How long to make the arrow: 1, and then longer while something is left to gain."""
        yield 1
        if not self.worsens:
            self._seek_more(here)
            if self.gain(self.search.moves(here)).max() <= NOISE:
                return
        factor = max(2, round(self.asked**-0.25))  # about four tries span the front
        for length in (factor**i for i in range(1, 20)):
            yield length
            if length * self.asked >= WHOLE_FRONT:
                # Unless the scale is far too small, and the archive knows of more beyond it.
                moves = self.search.moves(here)
                further = np.abs(moves).max(axis=1) > length * self.asked / WHOLE_FRONT
                if self.worsens or not self.fair_gain(moves[further]).any():
                    return

    def best_known(self, here: Solution) -> Solution | None:
        """The largest gain at a fair price that the search has met on its way, if there is one."""
        if self.worsens or self.search.smooth:  # what a descent passes is not on the front
            return None
        archive, gains = self.search.archive, self.fair_gain(self.search.moves(here))
        row = first_on_front(archive.F, np.where(gains > 0, -gains, np.inf))
        return None if row is None else archive.solution(row)

    def _seek_more(self, here: Solution) -> None:
        """Put the plain question: can the leads improve at all, whatever it costs?"""
        search = self.search
        aim = Tchebycheff(here.f, weights=1.0 * self.leads, scale=search.scale)
        goal = Subproblem(search.problem, aim, search.limits)
        if not search.listed:  # then the archive knows it all
            with search.part(0.3):
                search.attempt(goal, here)
            if self.gain(search.moves(here)).max() <= NOISE and not self._at_ideal(here):
                search.insist(goal, here)
            if search.exact and self.leads.sum() > 1:  # the ending names those that are stuck alone
                for lead in np.eye(len(self.leads))[self.leads]:
                    search.attempt(search.subproblem(WeightedSum(lead, scale=search.scale)), here)

    def _at_ideal(self, here: Solution) -> bool:
        if (survey := self.search.survey) is None or survey.doubt:
            return False
        room = (self.search.problem.flip(here.f) - survey.ideal) / survey.scale
        return bool((room[self.leads] <= NOISE).any())

    def ending(self, here: Solution) -> Remark:
        """Why no step from here follows the wish."""
        search, objectives = self.search, readings(self.search.problem.objectives, here.f)
        moves = search.moves(here)
        gains = self.gain(moves)
        # Name those that cannot improve even alone, or if each can, all of them together.
        alone = self.leads & (moves.min(axis=0) >= -NOISE)
        named = np.flatnonzero(alone if alone.any() else self.leads)
        names, one = joined(objectives[j].name for j in named), len(named) == 1
        within = search.bounds

        if self.worsens or self.fair_gain(moves).any():
            return Remark(Kind.UNSURE, "No step was found that follows the direction.")
        if gains.max() > NOISE:
            move = moves[
                np.argmax(gains - 1e-4 * np.where(gains > NOISE, moves.sum(axis=1), np.inf))
            ]
            gained, paid = named[move[named].argmin()], move.argmax()
            size = np.abs(move) * search.scale
            return Remark(
                Kind.TOO_DEAR,
                f"{names} {'is nearly at its' if one else 'are nearly at their'} best{within}: "
                f"a further {objectives[gained].amount(size[gained])}"
                f"{'' if one else f' of {objectives[gained].name}'} would cost "
                f"{objectives[paid].amount(size[paid])} of {objectives[paid].name}.",
            )
        them = "it" if one else "any of them" if alone.any() else "them all at once"
        if search.is_short and not self._at_ideal(here):
            return Remark(
                Kind.UNSURE,
                f"Nothing was found that improves {names}{within}, but {search.budget:,} "
                "evaluations a step are too few to be sure that nothing does.",
            )
        return Remark(
            Kind.RUN_OUT,
            f"{names} {'has' if one else 'have'} run out{within}: nothing "
            f"{'' if search.proven else 'was found that '}improves {them}.",
        )
