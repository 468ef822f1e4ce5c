"""The polish for bits, whole numbers and choices, which have no slopes.

What stands for a slope is the effect of changing one variable alone. A GA is slow to find the
few changes that are good only together, such as two small items in place of one large one.
"""

import itertools
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from moakit.core.problem import Solution
from moakit.core.spaces import Ranges
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.program import Program, Way
from moakit.solvers.exact.sizes import sizes_of
from moakit.solvers.exact.task import Task
from moakit.solvers.local.polish import polish
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array
from moakit.support.tally import counting


@dataclass(frozen=True)
class Tuning:
    """How long changes are tried, and how well HiGHS must choose among them."""

    rounds: int = 10  # of measuring every change, each of which costs an evaluation
    slack: float = 2e-3  # of the score: HiGHS need not prove a guess, and stops this near
    nodes: int = 50  # or after so many branches
    adds_up: float = 1e-9  # effects add up if their sum is right to this share
    nudge: float = 1e-3  # of a real variable's unit: long enough to see through rounding
    brief: int = 15  # slopes that SLSQP may take to fit the reals to a change
    most_pairs: int = 5000  # of changes, since their number grows with the square


TUNING = Tuning()


def changes(space: Ranges, x: Array) -> tuple[Array, Array]:
    """Which variable changes, and to what: each other option, or 1, 2, 3, 4, 8… more or less."""
    places, values = [], []
    for i in np.flatnonzero(space.whole):
        low, high = space.lower[i], space.upper[i]
        if i in space.options or high - low <= 4:
            others = np.arange(low, high + 1)
        else:
            strides = np.append(3, 2.0 ** np.arange(np.log2(high - low) + 1))
            others = np.unique(np.clip(x[i] + np.append(strides, -strides), low, high))
        others = others[others != x[i]]
        places += [i] * len(others)
        values += others.tolist()
    return np.array(places, int), np.array(values, x.dtype)


def exchange(goal: Subproblem, best: Solution, evaluations: float) -> Solution:
    """Measure each change, and let HiGHS choose the best set of them, as if their effects added up.

    Real variables move along by their slopes. The set is then evaluated. If it disappoints, HiGHS
    is asked for one of half the size.
    """
    with counting() as tally:

        def left() -> float:
            return evaluations - tally.evaluations

        for _ in range(TUNING.rounds):
            moves = _Moves(goal, best)
            if not 1 < len(moves.X) < left():
                break
            before = best
            singles = Trials.of(goal.problem, moves.X)
            row, _ = goal.first_of(singles)
            best = min(best, singles.solution(row), key=goal.rank)
            defined = np.isfinite(goal.judge(singles.F, singles.G)[1])

            most, reach = len(best.x), 1.0
            while most and left() > 0 and defined[0]:
                amounts = moves.promising(singles, defined[1:], most, reach)
                count = int(amounts[: moves.count].sum())
                if count < (1 if moves.reals.n else 2):  # that has been evaluated already
                    break
                found = goal.problem.solution(moves.made(amounts))
                promised = before.minimised + amounts @ (singles.F[1:] - before.minimised)
                adds_up = np.allclose(found.minimised, promised, rtol=TUNING.adds_up, atol=0)
                if moves.reals.n:
                    found = polish(goal, found, min(TUNING.brief * (moves.reals.n + 1), left()))
                best = min(best, found, key=goal.rank)
                if adds_up and moves.are_all and goal.admits(found):
                    return best  # measuring again would tell nothing
                if best is found:
                    break
                most, reach = count // 2, reach / 2
            if best is before:
                break
    return best


class _Moves:
    """The rows of X are a decision, then each of its `count` changes, then each real one nudged."""

    def __init__(self, goal: Subproblem, here: Solution) -> None:
        space = goal.problem.space
        assert isinstance(space, Ranges)
        self.goal = goal
        self.reals = Reals(space, here.x)
        self.places, self.values = changes(space, here.x)
        self.count = len(self.places)
        self.are_all = self.count == (space.upper - space.lower)[space.whole].sum()
        self.nudges = self.reals.nudges(self.reals.u, TUNING.nudge)
        self.X = np.tile(here.x, (1 + self.count + self.reals.n, 1))
        self.X[1 + np.arange(self.count), self.places] = self.values
        self.X[1 + self.count :] = self.reals.decisions(self.reals.u + np.diag(self.nudges))

    def made(self, amounts: Array) -> Array:
        """The decision after that amount of each move."""
        x = self.reals.decisions(self.reals.u + amounts[self.count :] * self.nudges)
        chosen = np.flatnonzero(amounts[: self.count])
        x[self.places[chosen]] = self.values[chosen]
        return x

    def promising(self, singles: Trials, defined: Array, most: int, reach: float) -> Array:
        """The best amount of each move: at `most` so many changes, and reals within `reach`."""
        goal = self.goal
        model = self._linear_model(singles, defined, most, reach)
        task = Task.of(goal)
        # Without a scale to go by, the slack is a share of what all the changes together may do.
        weight = np.asarray(goal.scalarizer.weights).max()
        slack = TUNING.slack * min(weight, np.abs(task.slopes @ model.C).sum(axis=1).max() / 10)
        # A constraint that is only just met leaves a tiny room, which says nothing about sizes.
        sizes = sizes_of(replace(model, high=np.zeros(len(model.high))))
        program = Program(model, sizes, Way(slack=slack, nodes=TUNING.nodes))
        amounts = program.minimize(task).x
        return np.zeros(len(defined)) if amounts is None else amounts

    def _linear_model(self, singles: Trials, defined: Array, most: int, reach: float) -> Model:
        """The model whose variables are the amounts of the moves, if their effects added up."""
        problem, reals, F, G = self.goal.problem, self.reals, singles.F, singles.G
        whole = np.arange(len(defined)) < self.count

        def effects_on(values: Array) -> Array:
            return np.where(defined[:, None], values[1:] - values[0], 0).T

        strains = effects_on(np.reshape([*G.values()], (len(G), len(self.X))).T)
        room = [problem.tolerance_of(name, g[:0]) - g[0] for name, g in G.items()]
        sizes = np.abs(strains).max(axis=1, initial=0)
        sizes[sizes == 0] = 1
        entries = (np.ones(self.count), (self.places, np.arange(self.count)))
        once = sparse.coo_array(entries, shape=(len(reals.x), len(whole)))
        # The constraints hold, each variable has one change at most, and there are few in all.
        rows = sparse.vstack([sparse.coo_array(strains / sizes[:, None]), once, whole[None, :]])
        high = np.concatenate([room / sizes, np.ones(len(reals.x)), [most]])

        ends = ([reals.lower, reals.upper] - reals.u) / np.where(self.nudges, self.nudges, 1)
        ends = np.sort(ends, axis=0).clip(-reach / TUNING.nudge, reach / TUNING.nudge)
        lower, upper = np.hstack([np.tile([[0], [1]], self.count), ends]) * defined
        return Model(effects_on(F), F[0], rows, high - np.inf, high, lower, upper, whole)


def refit(goal: Subproblem, best: Solution, evaluations: float) -> Solution:
    """Try each change with the real variables polished to suit it, until none is better.

    Then try moving one unit from one whole number to another, which keeps a total as it is.
    """
    space = goal.problem.space
    assert isinstance(space, Ranges)
    each = TUNING.brief * (int((~space.whole).sum()) + 1)
    tried = {best.x[space.whole].tobytes()}
    with counting() as tally:
        rivals = _neighbours(space, best.x)
        while rivals and (left := evaluations - tally.evaluations) > each / 3:
            x = rivals.pop()
            if (key := x[space.whole].tobytes()) not in tried:
                tried.add(key)
                found = polish(goal, goal.problem.solution(x), min(each, left - 1))
                if goal.rank(found) < goal.rank(best):
                    best, rivals = found, _neighbours(space, found.x, x - best.x)
    return best


def _neighbours(space: Ranges, x: Array, last: Array | None = None) -> list[Array]:
    """The decisions to try, from the end of the list. The `last` change is tried again first."""
    places, values = changes(space, x)
    sizes = np.where(np.isin(places, list(space.options)), 1, np.abs(values - x[places]))
    unit = np.flatnonzero(sizes == 1)
    pairs = itertools.islice(itertools.combinations(unit, 2), TUNING.most_pairs)
    sets = [[i] for i in np.argsort(sizes, kind="stable")]
    sets += [[i, j] for i, j in pairs if places[i] != places[j]]
    rivals = []
    for chosen in reversed(sets):
        rivals.append(x.copy())
        rivals[-1][places[chosen]] = values[chosen]
    if last is not None:
        rivals.append(np.clip(x + last * space.whole, space.lower, space.upper))
    return rivals
