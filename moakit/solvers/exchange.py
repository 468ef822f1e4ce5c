"""The polish for bits, whole numbers and choices, which have no slopes.

What stands for a slope is the effect of changing one variable alone. A GA is slow to find the
few changes that are good only together, such as two small items in place of one large one.
"""

import itertools

import numpy as np
from scipy import sparse

from moakit.core.solution import Solution
from moakit.core.spaces import Ranges
from moakit.core.subproblem import Subproblem
from moakit.solvers.polish import polish
from moakit.solvers.population import Population
from moakit.solvers.program import Model, Program, rules_of
from moakit.support.checks import Array
from moakit.support.tally import counting

ROUNDS = 10
SLACK, NODES = 2e-3, 50  # HiGHS need not prove a guess: it stops this near, or after so many nodes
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

    The set is then evaluated. If it disappoints, HiGHS is asked for one of half the size.
    """
    problem, space = goal.problem, goal.problem.space
    assert isinstance(space, Ranges)
    with counting() as tally:
        for _ in range(ROUNDS):
            before, (places, values) = best, changes(space, best.x)
            if not 0 < len(places) < evaluations - tally.evaluations - 1:
                break
            X = np.tile(best.x, (len(places) + 1, 1))
            X[np.arange(1, len(X)), places] = values
            singles = Population.evaluated(X, goal)
            best, most = min(best, singles.best(problem), key=goal.rank), space.n
            while most > 1 and tally.evaluations < evaluations and np.isfinite(singles.score[0]):
                chosen = _promising(goal, singles, places, most)
                if len(chosen) < 2:
                    break
                x = before.x.copy()
                x[places[chosen]] = values[chosen]
                found, most = problem.solution(x), len(chosen) // 2
                best = min(best, found, key=goal.rank)
                promised = before.f + (singles.F[chosen + 1] - before.f).sum(axis=0)
                if goal.admits(found) and np.allclose(found.f, promised, rtol=1e-9, atol=0):
                    return best  # the effects do add up, so measuring again would tell nothing
                if best is found:
                    break
            if best is before:
                break
    return best


def _promising(goal: Subproblem, singles: Population, places: Array, most: int) -> Array:
    """The best set of at `most` so many changes. Row 0 of `singles` has no change."""
    problem, G, count = goal.problem, singles.G or {}, len(places)
    defined = np.isfinite(singles.score[1:])
    F, g = problem.flip(singles.F), np.reshape([*G.values()], (len(G), count + 1)).T
    effects, strains = (np.where(defined[:, None], v[1:] - v[0], 0).T for v in (F, g))
    room = [problem.tolerance_of(name, values[:0]) - values[0] for name, values in G.items()]
    sizes = np.abs(strains).max(axis=1, initial=0)
    sizes[sizes == 0] = 1
    once = sparse.coo_array((np.ones(count), (places, np.arange(count))))  # one change a variable
    rows = sparse.vstack([sparse.coo_array(strains / sizes[:, None]), once, np.ones((1, count))])
    high = np.concatenate([room / sizes, np.ones(once.shape[0]), [most]])
    bounds = np.zeros(count), 1.0 * defined
    model = Model(effects, F[0], rows, high - np.inf, high, *bounds, np.ones(count, bool))
    A, b = goal.scalarizer.pieces()
    # Without a scale to go by, the slack is a share of what all the changes together may do.
    weight = np.asarray(goal.scalarizer.weights).max()
    slack = SLACK * min(weight, np.abs(A @ effects).sum(axis=1).max() / 10)
    x = Program(slack=slack, nodes=NODES).minimize(model, (A, b), rules_of(goal), goal.ball).x
    return np.flatnonzero([] if x is None else x)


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
