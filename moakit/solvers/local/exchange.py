"""The polish for bits, whole numbers and choices, which have no slopes.

What stands for a slope is the effect of changing one variable alone. A GA is slow to find the
few changes that are good only together, such as two small items in place of one large one.
"""

import itertools

import numpy as np
from scipy import sparse

from moakit.core.problem import Solution
from moakit.core.spaces import Ranges
from moakit.core.subproblem import Subproblem
from moakit.solvers.exact.program import Model, Program, rules_of
from moakit.solvers.genetic.population import Population
from moakit.solvers.local.polish import polish
from moakit.solvers.local.reals import Reals
from moakit.support.checks import Array
from moakit.support.tally import counting

ROUNDS = 10
SLACK, NODES = 2e-3, 50  # HiGHS need not prove a guess: it stops this near, or after so many nodes
NUDGE = 1e-3  # of a real variable's unit
BRIEF = 15  # slopes that SLSQP may take to fit the reals to a change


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
        for _ in range(ROUNDS):
            moves = _Moves(goal, best)
            if not 1 < len(moves.X) < evaluations - tally.evaluations:
                break
            singles = Population.evaluated(moves.X, goal)
            before, best = best, min(best, singles.best(goal.problem), key=goal.rank)
            most, reach = len(best.x), 1.0
            while most and tally.evaluations < evaluations and np.isfinite(singles.score[0]):
                amounts = moves.promising(singles, most, reach)
                if (count := int(amounts[: moves.count].sum())) < (1 if moves.reals.n else 2):
                    break
                found = goal.problem.solution(moves.made(amounts))
                promised = before.f + amounts @ (singles.F[1:] - before.f)
                adds_up = np.allclose(found.f, promised, rtol=1e-9, atol=0)
                if moves.reals.n:
                    left = evaluations - tally.evaluations
                    found = polish(goal, found, min(BRIEF * (moves.reals.n + 1), left))
                best, most, reach = min(best, found, key=goal.rank), count // 2, reach / 2
                if adds_up and moves.are_all and goal.admits(found):
                    return best  # measuring again would tell nothing
                if best is found:
                    break
            if best is before:
                break
    return best


class _Moves:
    """The rows of X are a decision, then each of its `count` changes, then each real one nudged."""

    def __init__(self, goal: Subproblem, here: Solution) -> None:
        space = goal.problem.space
        assert isinstance(space, Ranges)
        self.goal, self.reals = goal, Reals(space, here.x)
        self.places, self.values = changes(space, here.x)
        self.count = len(self.places)
        self.are_all = self.count == (space.upper - space.lower)[space.whole].sum()
        self.nudges = self.reals.nudges(self.reals.u, NUDGE)
        self.X = np.tile(here.x, (1 + self.count + self.reals.n, 1))
        self.X[1 + np.arange(self.count), self.places] = self.values
        self.X[1 + self.count :] = self.reals.decisions(self.reals.u + np.diag(self.nudges))

    def made(self, amounts: Array) -> Array:
        """The decision after that amount of each move."""
        x = self.reals.decisions(self.reals.u + amounts[self.count :] * self.nudges)
        chosen = np.flatnonzero(amounts[: self.count])
        x[self.places[chosen]] = self.values[chosen]
        return x

    def promising(self, singles: Population, most: int, reach: float) -> Array:
        """The best amount of each move: at `most` so many changes, and reals within `reach`."""
        goal, G, count, reals = self.goal, singles.G or {}, self.count, self.reals
        defined, whole = np.isfinite(singles.score[1:]), np.arange(len(self.X) - 1) < count
        F, g = goal.problem.flip(singles.F), np.reshape([*G.values()], (len(G), len(self.X))).T
        effects, strains = (np.where(defined[:, None], v[1:] - v[0], 0).T for v in (F, g))
        room = [goal.problem.tolerance_of(name, v[:0]) - v[0] for name, v in G.items()]
        sizes = np.abs(strains).max(axis=1, initial=0)
        sizes[sizes == 0] = 1
        # Each variable has one change at most.
        once = (np.ones(count), (self.places, np.arange(count)))
        once = sparse.coo_array(once, shape=(len(reals.x), len(whole)))
        rows = sparse.vstack([sparse.coo_array(strains / sizes[:, None]), once, whole[None, :]])
        high = np.concatenate([room / sizes, np.ones(len(reals.x)), [most]])
        ends = ([reals.lower, reals.upper] - reals.u) / np.where(self.nudges, self.nudges, 1)
        ends = np.sort(ends, axis=0).clip(-reach / NUDGE, reach / NUDGE)
        lower, upper = np.hstack([np.tile([[0], [1]], count), ends]) * defined
        model = Model(effects, F[0], rows, high - np.inf, high, lower, upper, whole)
        A, b = goal.scalarizer.pieces()
        # Without a scale to go by, the slack is a share of what all the changes together may do.
        weight = np.asarray(goal.scalarizer.weights).max()
        slack = SLACK * min(weight, np.abs(A @ effects).sum(axis=1).max() / 10)
        x = Program(slack=slack, nodes=NODES).minimize(model, (A, b), rules_of(goal), goal.ball).x
        return np.zeros(len(whole)) if x is None else x


def refit(goal: Subproblem, best: Solution, evaluations: float) -> Solution:
    """Try each change with the real variables polished to suit it, until none is better.

    Then try moving one unit from one whole number to another, which keeps a total as it is.
    """
    space = goal.problem.space
    assert isinstance(space, Ranges)
    each, tried = BRIEF * (int((~space.whole).sum()) + 1), {best.x[space.whole].tobytes()}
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
    pairs = itertools.islice(itertools.combinations(unit, 2), 5000)
    sets = [[i] for i in np.argsort(sizes, kind="stable")]
    sets += [[i, j] for i, j in pairs if places[i] != places[j]]
    rivals = []
    for chosen in reversed(sets):
        rivals.append(x.copy())
        rivals[-1][places[chosen]] = values[chosen]
    if last is not None:
        rivals.append(np.clip(x + last * space.whole, space.lower, space.upper))
    return rivals
