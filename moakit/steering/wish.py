"""Telling when Method I still follows the wish, and when the front has nothing more to give."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moakit.core.objective import readings
from moakit.core.problem import Solution
from moakit.core.scalarizers import RHO, Tchebycheff, WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark
from moakit.steering.wording import amount, costs, nothing_better
from moakit.support.checks import Array
from moakit.support.text import some_of


@dataclass(frozen=True)
class Tuning:
    """When a step of Method I counts. Gains, prices and lengths are in shares of the scale."""

    enough: float = 0.1  # of the gain that was asked for
    plenty: float = 0.005  # a gain this large counts, however much was asked for
    near_tie: float = 0.1  # an objective that asks this little less than the first leads too
    steepest: float = 50  # the worst exchange that a lengthened step may make for the user
    beyond_offer: float = 2  # or so many times the one that the wish itself offers, if that is more

    whole_front: float = 2  # an arrow this long points past every solution
    tries: int = 4  # about so many lengths should span the front
    most_tries: int = 19  # even if the scale is far too small

    # Shares of the evaluations that the step has left:
    each_try: float = 0.5
    any_gain: float = 0.3


TUNING = Tuning()


class Wish:
    """One step's worth of a direction, and the judge of whether a move followed it.

    Attributes:
        stride: the change that one step asks for.
        leads: for each objective, whether it is among those that the wish asks most of.
        improves: whether the wish asks for any gain.
        worsens: whether it asks only for losses, with `absolute=True`, which grants just that.
        asked: how much the leads are to gain, as a share of their scale.
        generosity: usually 1. It is more if the wish offers a price that would count as too
            steep. That happens where a few far-off solutions set the scale of a lead.
    """

    def __init__(self, search: Search, stride: Array, weights: Array, absolute: bool) -> None:
        self.search = search
        self.stride = stride
        shares = stride / search.scale
        # The Tchebycheff maximum is set by the objectives that ask for most, so they lead.
        # A near tie is a tie, or the walk would trade away one objective that was to improve.
        pull = np.where(weights > 0, weights * shares, np.inf)
        self.leads = pull <= pull.min() + TUNING.near_tie * abs(pull.min())
        self.improves = bool(pull.min() < 0)
        self.worsens = absolute and not self.improves
        self.asked = np.abs(shares[self.leads] if self.improves else shares).max()
        offered = shares.max() / self.asked
        self.generosity = max(1.0, TUNING.beyond_offer * offered / TUNING.steepest)

    # ---- Did a move follow it?

    def gain(self, moves: Array) -> Array:
        """How far each move follows the wish: the gain that all the leads share."""
        if self.worsens:  # the largest of the losses that it asked for
            return np.asarray(moves[..., self.stride != 0].max(axis=-1))
        gains = -moves[..., self.leads]
        if self.improves:
            return np.asarray(gains.min(axis=-1))
        # It only gives, so any lead's gain will do. But swapping one lead for another is no gain.
        return np.asarray(np.minimum(gains.max(axis=-1), gains.sum(axis=-1)))

    def fair_gain(self, moves: Array) -> Array:
        """The gain of each move, or 0 if it is none or comes too dear."""
        gain = self.gain(moves)
        affordable = moves.max(axis=-1) <= TUNING.steepest * self.generosity * gain
        return np.where((gain > 0) & affordable, gain, 0.0)

    def followed(self, here: Solution, there: Solution, length: int) -> bool:
        if not self.search.allows(here):  # mending the start comes before the wish
            return True
        move = self.search.move(here, there)
        gain = self.gain(move) if length == 1 else self.fair_gain(move)
        return bool(gain >= min(TUNING.enough * self.asked, TUNING.plenty))

    # ---- What else could be tried?

    def lengths(self, here: Solution) -> Iterator[int]:
        """How long to make the arrow: 1, and then longer while something is left to gain."""
        yield 1
        if not self.worsens:
            self._seek_more(here)
            if not self._can_gain(here):
                return
        factor = max(2, round((self.asked * self.generosity) ** (-1 / TUNING.tries)))
        for i in range(1, TUNING.most_tries + 1):
            length = factor**i
            yield length
            if length * self.asked >= TUNING.whole_front:
                # Unless the scale is far too small, and the archive knows of more beyond it.
                moves = self.search.moves(here)
                further = np.abs(moves).max(axis=1) > length * self.asked / TUNING.whole_front
                if self.worsens or not self.fair_gain(moves[further]).any():
                    return

    def best_known(self, here: Solution) -> Solution | None:
        """The largest gain at a fair price that the search has met on its way, if there is one."""
        if self.worsens:
            return None
        gains = self.fair_gain(self.search.moves(here))
        return self.search.kind.best_passed(np.where(gains > 0, -gains, np.inf))

    def _seek_more(self, here: Solution) -> None:
        """Put the plain question: can the leads improve at all, whatever it costs?"""
        search = self.search
        aim = Tchebycheff(here.minimised, weights=1.0 * self.leads, scale=search.scale)
        goal = Subproblem(search.problem, aim, search.limits)
        with search.work.account.part(TUNING.any_gain):
            search.kind.seek_any_gain(goal, here)
        if not self._can_gain(here) and not self._at_ideal(here):
            search.kind.insist(goal, here)
        if self.leads.sum() > 1:  # the ending will name those that are stuck even alone
            alone = np.eye(len(self.leads))[self.leads]
            goals = (search.subproblem(WeightedSum(lead, scale=search.scale)) for lead in alone)
            search.kind.confirm(goals, here)

    def _can_gain(self, here: Solution) -> bool:
        return bool((self.gain(self.search.moves(here)) > 0).any())

    def _at_ideal(self, here: Solution) -> bool:
        """Whether some lead is known to be at its very best."""
        survey = self.search.work.survey
        if survey is None or survey.doubt:
            return False
        to_ideal = self.search.equality.change(here.minimised, survey.ideal)
        return bool((to_ideal[self.leads] >= 0).any())

    # ---- Why is the walk over?

    def ending(self, here: Solution) -> Remark:
        """Why no step from here follows the wish."""
        moves = self.search.moves(here)
        if self.worsens or self.fair_gain(moves).any():
            return Remark(Kind.UNSURE, "No step was found that follows the direction.")
        # Name those that cannot improve even alone, or if each can, all of them together.
        stuck = self.leads & (moves.min(axis=0) >= 0)
        if (self.gain(moves) > 0).any():
            return self._too_dear(here, moves, np.flatnonzero(self.leads & ~stuck))
        named = np.flatnonzero(stuck if stuck.any() else self.leads)
        return self._run_out(here, named, each_alone=bool(stuck.any()))

    def _too_dear(self, here: Solution, moves: Array, named: Array) -> Remark:
        """Quote a gain that is left, with its price: the largest, unless another is far cheaper."""
        search = self.search
        gains = self.gain(moves)
        totals = np.where(gains > 0, moves.sum(axis=1), np.inf)
        move = moves[np.argmax(gains - RHO * totals)]
        size = np.abs(move) * search.scale
        objectives = readings(search.problem.objectives, here.f)
        gained = named[move[named].argmin()]
        paid = move.argmax()

        names = some_of([objectives[j].name for j in named])
        gain = f"{objectives[gained].name} by {amount(objectives[gained], size[gained], 2)}"
        cost = costs(search.problem, objectives[paid], amount(objectives[paid], size[paid]))
        return Remark(
            Kind.TOO_DEAR,
            f"Further gains in {names} are too dear{search.restrictions()}: "
            f"improving {gain} {cost}.",
        )

    def _run_out(self, here: Solution, named: Array, each_alone: bool) -> Remark:
        search = self.search
        account = search.work.account
        names = some_of([search.problem.names[j] for j in named])
        within = search.restrictions()
        if account.is_short and not self._at_ideal(here):
            return Remark(
                Kind.UNSURE,
                f"Nothing was found that improves {names}{within}, but the evaluations "
                f"({account.budget:,} a step) are too few to be sure. Allow more.",
            )
        why = nothing_better(search.kind.proves)
        if len(named) > 1:
            nothing = "nothing" if search.kind.proves else "nothing was found that"
            why = f"{nothing} improves {'any of them' if each_alone else 'them all at once'}"
        return Remark(Kind.RUN_OUT, f"The gains in {names} have run out{within}: {why}.")
