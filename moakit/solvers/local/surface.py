"""The polish for numbers and choices together, when there are only a few runs for each variable.

Measuring every change would take them all. So a quadratic is fitted to the runs near the best
one, and each further run goes where that surface promises most: a trust-region method.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.spaces import Ranges, Space
from moakit.core.subproblem import Subproblem
from moakit.core.trials import Trials, random_decisions
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How far the surface is trusted, and how it is fitted. Lengths are shares of each range."""

    runs: int = 25  # for each variable: with more, there is room to measure every change
    most_slopes: int = 30  # numbers and options: with more, a quadratic has too many terms
    explore: float = 0.25  # without a start, this share of the runs is random

    first_radius: float = 0.2
    widest_radius: float = 0.5
    last_radius: float = 1e-3  # within it, nothing is left to gain that is worth a run
    grow: float = 1.5  # after a run that was better
    shrink: float = 0.8  # after one that was not

    # Where the runs leave the surface open, each kind of term is this free, beside a slope:
    height: float = 100
    curvature: float = 0.1
    misfit: float = 0.01  # of a run one radius away. It grows with the cube of the distance

    candidates: int = 300  # tried on the surface in each round, which costs no run
    rounds: int = 5
    nearer: float = 0.4  # each round draws them this much nearer to the best of the last
    other_option: float = 0.3  # how often a candidate has any option, and not that best one's


TUNING = Tuning()


def suits(space: Space, evaluations: float) -> bool:
    """Whether a space has whole numbers or choices, not just bits, and the budget is that small."""
    if not isinstance(space, Ranges) or not space.whole.any():
        return False
    only_bits = space.whole.all() and (space.upper - space.lower <= 1).all()
    slopes = space.n + sum(len(options) - 2 for options in space.options.values())
    return not only_bits and slopes <= TUNING.most_slopes and evaluations <= TUNING.runs * space.n


def follow_surface(
    goal: Subproblem, start: Solution | None, evaluations: int, rng: np.random.Generator
) -> Solution:
    """The best solution met on the way from `start`, so never a worse one."""
    if start is None:
        count = max(1, int(TUNING.explore * evaluations))
        sample = Trials.of(goal.problem, random_decisions(goal.problem, count, rng))
        start = sample.solution(goal.first_of(sample)[0])
        evaluations -= count
    surface = _Surface(goal, start)
    radius = TUNING.first_radius
    surface.run(surface.one_at_a_time(radius, rng)[:evaluations])
    while len(surface.X) < evaluations and radius > TUNING.last_radius:
        x = surface.most_promising(radius, rng)
        improved = x is not None and surface.run(x[None, :])
        radius *= TUNING.grow if improved else TUNING.shrink
        radius = min(radius, TUNING.widest_radius)
    return surface.best


class _Surface:
    """The runs so far, and the quadratic through them, for each objective and each constraint."""

    def __init__(self, goal: Subproblem, best: Solution) -> None:
        space = goal.problem.space
        assert isinstance(space, Ranges)
        self.goal = goal
        self.space = space
        self.best = best
        self.X = np.empty((0, space.n))
        self.trials: list[Trials] = []
        self.is_number = ~np.isin(np.arange(space.n), list(space.options))
        widths = space.coordinates(space.upper) - space.coordinates(space.lower)
        self.widths = np.where(widths > 0, widths, 1.0)

    def run(self, X: Array) -> bool:
        """Evaluate these decisions, and say whether one is the best so far."""
        if len(X) == 0:
            return False
        trials = Trials.of(self.goal.problem, X)
        self.trials.append(trials)
        self.X = np.vstack([self.X, X])
        row, rank = self.goal.first_of(trials)
        improved = rank < self.goal.rank(self.best)
        if improved:
            self.best = trials.solution(row)
        return bool(improved)

    def one_at_a_time(self, radius: float, rng: np.random.Generator) -> Array:
        """The best decision, and then that with each number moved and with each other option."""
        x, space = self.best.x.astype(float), self.space
        ways = np.where(2 * x < space.lower + space.upper, 1, -1)
        moved = space.nearest(space.coordinates(x) + np.diag(ways * self._reach(radius)))
        rows = [x, *moved[self.is_number]]
        for i, options in space.options.items():
            for option in rng.permutation(len(options)):
                if option != x[i]:
                    rows.append(np.where(np.arange(space.n) == i, option, x))
        return np.array(rows)

    def most_promising(self, radius: float, rng: np.random.Generator) -> Array | None:
        """The new decision within the radius that the surface ranks first, if there is one."""
        names = list(dict.fromkeys(name for trials in self.trials for name in trials.G))
        coefficients = self._fit(names, radius)
        if coefficients is None:  # nothing is defined so far, so look anywhere
            return np.asarray(random_decisions(self.goal.problem, 1, rng)[0])
        k = len(self.best.f)
        x = self.best.x
        for i in range(TUNING.rounds):
            X = self._candidates(x, radius, TUNING.nearer**i, rng)
            if len(X) == 0:
                return None
            values = self._terms(X, radius) @ coefficients
            G = dict(zip(names, values[:, k:].T, strict=True))
            G |= self.goal.problem.requirement_values(X)  # these need no surface
            violation, score = self.goal.judge(values[:, :k], G)
            x = X[np.lexsort((score, violation))[0]]
        return x

    def _candidates(
        self, x: Array, radius: float, spread: float, rng: np.random.Generator
    ) -> Array:
        """x and random decisions round it, as far as they lie within the radius and are new."""
        space, reach = self.space, self._reach(radius)
        centre = space.coordinates(self.best.x)
        shifts = spread * reach * rng.normal(size=(TUNING.candidates, space.n))
        shifts += space.whole * rng.uniform(-0.5, 0.5, shifts.shape)  # which rounds them by chance
        X = space.nearest(np.clip(space.coordinates(x) + shifts, centre - reach, centre + reach))
        for i, options in space.options.items():
            others = rng.integers(len(options), size=len(X))
            X[:, i] = np.where(rng.random(len(X)) < TUNING.other_option, others, x[i])
        X[0] = x
        is_old = (X[:, None] == self.X).all(axis=2).any(axis=1)
        return np.asarray(X[~is_old])

    def _reach(self, radius: float) -> Array:
        """How far each variable may move. A whole number may always move by 1."""
        return np.asarray(np.maximum(radius * self.widths, self.space.whole))

    def _moves(self, X: Array, radius: float) -> Array:
        """From the best decision to each row, in units of the reach."""
        coordinates = self.space.coordinates
        return np.asarray((coordinates(X) - coordinates(self.best.x)) / self._reach(radius))

    def _terms(self, X: Array, radius: float) -> Array:
        """For each row: a constant, each number's move, each other option, and their products."""
        columns = [self._moves(X, radius)[:, self.is_number]]
        for i, options in self.space.options.items():
            others = [option for option in range(len(options)) if option != self.best.x[i]]
            columns.append(X[:, [i]] == others)
        linear = np.hstack(columns)
        first, second = np.triu_indices(linear.shape[1])
        products = TUNING.curvature * linear[:, first] * linear[:, second]
        return np.hstack([np.full((len(X), 1), TUNING.height), linear, products])

    def _fit(self, names: list[str], radius: float) -> Array | None:
        """The smallest coefficients that fit the runs, and the nearer ones more closely."""
        rows = [
            np.column_stack([t.F, *(t.G.get(name, np.zeros(len(t.X))) for name in names)])
            for t in self.trials
        ]
        values = np.vstack(rows)
        defined = np.isfinite(values).all(axis=1)
        if not defined.any():
            return None
        X, values = self.X[defined], values[defined]
        moves = self._moves(X, radius)
        squares = np.where(self.is_number, moves**2, moves != 0).sum(axis=1)
        misfits = TUNING.misfit * (0.01 + squares[:, None]) ** 1.5  # the best one's is not quite 0

        level = values[squares.argmin()]
        U, sizes, V = np.linalg.svd(self._terms(X, radius) / misfits, full_matrices=False)
        ridge = (sizes / (sizes**2 + 1))[:, None]
        coefficients = V.T @ (ridge * (U.T @ ((values - level) / misfits)))
        coefficients[0] += level / TUNING.height
        return np.asarray(coefficients)
