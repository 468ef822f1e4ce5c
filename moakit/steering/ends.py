"""Telling when Method I still follows the wish, and when the front has nothing more to give."""

import numpy as np

from moakit.core.scalarizers import Tchebycheff
from moakit.core.solution import Solution
from moakit.core.subproblem import Subproblem
from moakit.core.tally import counting
from moakit.solvers.polish import polish
from moakit.steering.loop import Allowance, Setting, Step
from moakit.steering.summary import NOISE
from moakit.support.checks import Array
from moakit.support.text import joined

# All of these are shares of the scale, or ratios of such shares.
ENOUGH = 0.1  # of the gain that was asked for
PLENTY = 0.005  # a gain this large counts, however much was asked for
STEEPEST = 50  # the worst exchange that a lengthened step may make on the user's behalf
CORNER = 1e-3  # a score this much worse is no rounding
ATTEMPTS = 5
STAGES = (0.6, 0.3, 0.1, 0.01, 1e-4, 1e-7, 0.0)  # how much of the way to the edge each leaves


class Wish:
    """One step's worth of a direction, and the judge of whether a move followed it."""

    def __init__(self, setting: Setting, stride: Array, weights: Array, absolute: bool) -> None:
        self.setting, self.stride, self.absolute = setting, stride, absolute
        shares = setting.problem.flip(stride) / setting.scale
        # The Tchebycheff maximum is set by the objectives that ask for most, so they lead.
        pull = np.where(weights > 0, weights * shares, np.inf)
        self.leads = np.flatnonzero(pull <= pull.min() + 1e-9 * abs(pull.min())).tolist()
        self.improves = bool(pull.min() < 0)
        asked = np.abs(shares[self.leads] if self.improves else shares).max()
        self.enough = min(ENOUGH * asked, PLENTY)
        # The longest attempt spans about the whole front, so "has run out" means just that.
        factor = max(2, round(asked ** (-1 / (ATTEMPTS - 1))))
        self.lengths = [factor**i for i in range(ATTEMPTS) if i < 3 or asked * factor**i < 4]

    def gain(self, here: Solution, there: Solution) -> float:
        """What every lead has gained. If the wish only gives, what any of the rest has."""
        move = self.setting.move(here, there)
        if self.absolute and not self.improves:  # that form does just as it is told: get worse
            return float(move[self.stride != 0].max())
        gains = -move[self.leads]
        return float(gains.min() if self.improves else gains.max())

    def followed(self, here: Solution, there: Solution, length: int) -> bool:
        return self.gain(here, there) >= self.enough and (length == 1 or self._fair(here, there))

    def run_out(self, here: Solution, attempts: list[Step]) -> tuple[Step | None, str]:
        """After attempts that all fell short: a last small step if one is fair, and the reason."""
        gaining = [step for step in attempts if self.gain(here, step.solution) > NOISE]
        gaining.sort(key=lambda step: -self.gain(here, step.solution))
        fair = [step for step in gaining if self._fair(here, step.solution)]

        names = self.setting.problem.names
        best = np.max([-self.setting.move(here, step.solution) for step in attempts], axis=0)
        spent = [j for j in self.leads if best[j] < self.enough] or self.leads
        subject = f"{joined(names[j] for j in spent)} {'has' if len(spent) == 1 else 'have'}"
        within = " within the limits" if np.isfinite(self.setting.limits).any() else ""
        if fair:
            why = "the last step took what little was left"
        elif gaining:
            why = self._too_steep(here, gaining[0].solution, spent[0])
        else:
            why = f"nothing was found that improves {'it' if len(spent) == 1 else 'them all'}"
            if len(self.lengths) > 1:
                why += f", even with a step {self.lengths[-1]:,} times as long"
        return (fair[0] if fair else None), f"{subject} run out{within}: {why}."

    def _fair(self, here: Solution, there: Solution) -> bool:
        return bool(self.setting.move(here, there).max() <= STEEPEST * self.gain(here, there))

    def _too_steep(self, here: Solution, there: Solution, gained: int) -> str:
        paid = int(self.setting.move(here, there).argmax())
        objectives, size = self.setting.problem.objectives, np.abs(there.f - here.f)
        return (
            f"the next gain, {objectives[gained].amount(size[gained])}, would cost "
            f"{objectives[paid].amount(size[paid])} of {objectives[paid].name}"
        )


def settle_on_edge(
    setting: Setting, subproblem: Subproblem, before: Solution, found: Solution, budget: int | None
) -> Solution:
    """Keep a step that has reached the edge of a smooth front from sliding along that edge.

    Inside the front, all the terms gⱼ of the maximum are equal. At the edge some are stuck
    high, and only the tiny ρ term decides the others: on a concave front it sends them to a
    corner. So hold the stuck objectives, and balance the rest as the direction asked,
    within `budget` evaluations if that is given.
    """
    aim, problem = subproblem.scalarizer, setting.problem
    assert isinstance(aim, Tchebycheff)
    if aim.absolute or not setting.polish_budget:
        return found  # only an exact solver tells stuck terms from noise
    weights, reference = np.asarray(aim.weights), np.asarray(aim.reference)
    f = problem.flip(found.f)
    g = np.where(weights > 0, weights * (f - reference) / setting.scale, -np.inf)
    level = g > g.max() - 1e-6 * weights.max()
    # The ρ term pushes some of the others up to the maximum too, but those have grown worse.
    stuck = level & (setting.move(before, found) < NOISE)
    free = ~stuck & (weights > 0)
    if level[free].all() or not stuck.any() or free.sum() < 2:
        return found

    rest = Tchebycheff(
        problem.flip(reference), weights=weights * free, rho=aim.rho, scale=aim.scale
    )
    reached, old = [before], problem.flip(before.f)
    # Go there in stages: one leap would take SLSQP into the very corner that is to be avoided.
    with counting() as tally:
        allowance = Allowance(budget, tally)
        for i, left in enumerate(STAGES):
            held = f + left * np.maximum(old - f, 0) + 1e-9 * setting.scale
            limits = np.minimum(np.where(stuck, held, np.inf), subproblem.limits)
            stage = Subproblem(problem, rest, problem.flip(limits))
            share = allowance.share(1 / (len(STAGES) - i))
            evaluations = setting.polish_budget // 2 if share is None else share
            reached.append(polish(stage, reached[-1], evaluations))
    settled = min(found, reached[-1], key=stage.rank)
    # The very edge leaves SLSQP no room, and now and then it falls into the corner after all.
    # The stage before is then as good.
    near = reached[-2]
    on_edge = setting.allows(near) and (setting.move(found, near)[stuck] < NOISE).all()
    if on_edge and stage.rank(near)[1] < stage.rank(settled)[1] - CORNER:
        settled = near
    return min(before, settled, key=subproblem.rank)
