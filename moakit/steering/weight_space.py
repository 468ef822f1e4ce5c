"""Method II: steer by a change of weights."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, checked_start
from moakit.core.equality import ROUNDING
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Ball, Solver, Subproblem, Wall
from moakit.solvers.search.search import Search
from moakit.steering.inference import NO_WEIGHTS, weights_at
from moakit.steering.loop import NO_WAY, Step, Steps, take_steps
from moakit.steering.remarks import Kind, Remark
from moakit.steering.walk import Walk
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError
from moakit.support.text import some_of

Radius: TypeAlias = float | Literal["auto"] | None


@dataclass(frozen=True)
class Tuning:
    """The default ball of Method II, and how it shares its first step's budget."""

    radius: float = 0.1  # of the scale: about ten steps cross the front
    outside: float = 1e-6  # a step that is longer than the radius by this share has left the ball
    at_edge: float = 0.8  # of the radius: a heuristic seldom ends right on the ball
    clearly: float = 0.005  # of the scale: a score that is better by less may be chance
    inference: float = 1 / 3  # of the first step's evaluations, for inferring the weights

    # How nearly a user's numbers must add up, since 1/3 is typed as 0.3333333:
    weights_sum: float = 1e-6
    change_sum: float = 1e-9


TUNING = Tuning()


def shifting(
    search: Search, start: Solution, first: Array, shift: Array, radius: Radius, steps: int
) -> Steps:
    """Equations (13) and (17): shift the weights, and take the best solution within the ball."""
    here = start
    i = 0
    while True:
        i += 1
        weights = first + i * shift
        spent = (shift < 0) & (weights <= ROUNDING)
        if spent.any():
            return _weights_spent(np.array(search.problem.names)[spent].tolist(), i)

        found, why = best_in_ball(search, WeightedSum(weights), here, radius)
        if found is None:
            return NO_WAY
        here = found
        note = Remark(Kind.LEFT_BALL, why, i) if why else None
        if i == steps and not search.move(start, here).any():
            advice = "The start is still best under these weights. Try a larger change or radius."
            note = Remark(Kind.UNMOVED, advice)
        yield Step(here, weights, note)


def _weights_spent(names: list[str], step: int) -> Remark:
    if len(names) == 1:
        ending = f"The weight of {names[0]} has run out: step {step} would use it up."
    else:
        ending = f"The weights of {some_of(names)} have run out: step {step} would use them up."
    return Remark(Kind.WEIGHT_SPENT, ending)


def best_in_ball(
    search: Search, score: WeightedSum, here: Solution, radius: Radius
) -> tuple[Solution | None, str]:
    """The next solution, and if it lies outside the ball, the rest of a sentence on why."""
    if not search.allows(here):
        why = "did not have to stay in the ball, since the start broke a constraint or a limit."
        return _mended(search, score, here), why

    size = TUNING.radius if isinstance(radius, str) else radius
    found = search.kind.step_in_ball(_within(search, score, here, size), here)
    if isinstance(radius, float):  # the paper's form, which keeps to the ball whatever comes of it
        return found, ""
    if size is None:
        return search.undominated(found), ""

    why = ""
    if found is here:  # on a front with gaps, the next solution can lie beyond the ball's reach
        found, size = _across_gap(search, score, here, size)
        if found is not here:
            why = f"needed a radius of {size:g} to reach a better {search.problem.space.noun}."
    better = search.undominated(found)
    if better and np.linalg.norm(search.move(here, better)) > size * (1 + TUNING.outside):
        why = "left the ball, since the best solution in it was not on the front."
    return better, why


def _within(search: Search, score: WeightedSum, centre: Solution, size: float | None) -> Subproblem:
    ball = None if size is None else Ball(centre.minimised, size, search.scale)
    return search.subproblem(score, ball)


def _mended(search: Search, score: WeightedSum, here: Solution) -> Solution:
    """The best solution that keeps the rules, wherever it lies. The wall moves there with it."""
    wall = search.wall
    search.wall = None
    found = search.minimize(search.subproblem(score), here)
    if wall is not None:
        search.wall = Wall(wall.normal, found.minimised)
    return found


def _across_gap(
    search: Search, score: WeightedSum, here: Solution, size: float
) -> tuple[Solution, float]:
    """Double the radius until the ball holds a better solution, if there is one anywhere."""
    best = search.kind.across_gap(_within(search, score, here, None), here)
    found = here
    while found is here and best is not here:
        size *= 2
        if np.linalg.norm(search.move(here, best)) <= size:
            found = best
        else:
            found = search.kind.across_gap(_within(search, score, here, size), here)
    return found, size


@one_call()
def steer_weights(
    problem: BaseProblem,
    start: Solution | ArrayLike,
    change: Vector,
    *,
    weights: Vector | None = None,
    step: float | None = None,
    radius: Radius = "auto",
    steps: int = 10,
    one_way: bool | None = None,
    scale: Vector | None = None,
    limits: Vector | None = None,
    hold: Hold = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Walk:
    """Walk along the front by shifting importance from some objectives to others.

    Step i minimises a `WeightedSum` with the weights α₀ + i · step · change, within a ball
    around the last solution. The walk stops before a falling weight would reach zero. It goes
    on after a step that does not move, since later weights may move it again.

    Args:
        change: positive for objectives that should matter more, negative for less. It sums to 0.
        weights: α₀, which sums to 1. By default `infer_weights` estimates it from the start.
        step: the multiple of the change in one step. By default 1, or less if that is what it
            takes to keep the weights positive for all the steps.
        radius: ε, the furthest that one step may move, in objectives divided by `scale`.
            None removes the ball. "auto" is 0.1, except that a step may go further to cross a
            gap in the front, and then says so in `notes`. A number is kept to, as in the paper,
            even if the best solution within it is dominated.
        steps: the most steps to take.
        one_way: allow no step against the wish, so that Σ changeⱼ · Δfⱼ / scaleⱼ ≤ 0 from the
            start. By default this holds if the weights are inferred.
        scale: by default the problem's scale. 1 gives raw units.
        hold: the names of objectives that may not get worse than at the start.
        limits, solver, seed: as in `solve`. If the start breaks a limit, the first step mends
            it, and may leave the ball to do so.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=3, n_var=5)
    >>> steer_weights(
    ...     problem, problem.on_front([1, 1, 1]), [0, 1, -1], weights=[0.4, 0.3, 0.3], step=0.1
    ... ).weights
    array([[0.4, 0.3, 0.3],
           [0.4, 0.4, 0.2],
           [0.4, 0.5, 0.1]])
    """
    start = checked_start(problem, start)
    radius = checked_radius(radius)
    as_printed = isinstance(radius, float)
    search = Search(problem, solver, seed, scale, limits, informed=solver is None or not as_printed)
    change = checked_change(change, problem)
    given = None if weights is None else on_simplex(weights, problem)
    step = None if step is None else checks.positive(step, "step")
    steps = checks.whole(steps, "steps")
    search.hold(hold, start)

    first = np.full(len(change), np.nan) if given is None else given.copy()

    def method() -> Steps:
        try:
            search.look_around(start)
            with search.work.account.part(TUNING.inference):
                weights = weights_at(search, start) if given is None else given
        except KeyboardInterrupt:
            if given is not None:
                raise
            return Remark(Kind.INTERRUPTED, "The walk was interrupted while inferring the weights.")
        if weights is None:
            return NO_WEIGHTS
        first[:] = weights
        if one_way or (one_way is None and given is None):
            normal = change / search.scale / np.abs(change).sum()
            search.wall = Wall(normal, start.minimised)
        shift = (step or default_step(first, change, steps)) * change
        return (yield from shifting(search, start, first, shift, radius, steps))

    def aims(later: list[Array]) -> dict[str, Array]:
        wish = problem.flip(-change * search.scale)  # more weight asks for a better value
        return {"wish": wish, "weights": np.array([first, *later])}

    return take_steps(search, start, method(), steps, aims, as_printed=as_printed)


def stops_short(walk: Walk, radius: Radius, known: list[Solution], limits: Array) -> bool:
    """Whether the last weights ask for more: the ball was in the way, or something is better."""
    assert walk.weights is not None
    before, end = (solution.minimised for solution in walk.solutions[-2:])
    size = TUNING.radius if isinstance(radius, str) else radius or math.inf
    if np.linalg.norm((end - before) / walk.scale) >= TUNING.at_edge * size:
        return True
    F = np.array([solution.minimised for solution in known if solution.feasible])
    gains = (end - F[(limits >= F).all(axis=1)]) / walk.scale
    follows = gains @ (walk.weights[-1] - walk.weights[-2]) >= 0
    return bool((gains[follows] @ walk.weights[-1] > TUNING.clearly).any())


def default_step(weights: Array, change: Array, steps: int) -> float:
    """1, or the step with which a weight would reach zero just after the walk."""
    falling = change < 0
    room = float((weights[falling] / -change[falling]).min())
    return min(1.0, room / (steps + 1)) or 1.0


def checked_radius(radius: Radius) -> Radius:
    if isinstance(radius, str) and radius == "auto":
        return radius
    return None if radius in (None, math.inf) else checks.positive(radius, "radius")


def checked_change(change: Vector, problem: BaseProblem) -> Array:
    array = checks.vector(change, problem.names, "change")
    if not array.any():
        raise InputError("The change is zero. Raise one weight, and lower another.")
    if abs(array.sum()) > TUNING.change_sum * np.abs(array).sum():
        raise InputError(
            f"The change must sum to zero, so that the weights still sum to 1, but it sums to "
            f"{array.sum():g}. Take from some objectives what you add to others."
        )
    return array


def on_simplex(weights: Vector, problem: BaseProblem) -> Array:
    array = checks.weight_vector(weights, problem.names)
    if abs(array.sum() - 1) > TUNING.weights_sum:
        raise InputError(
            f"The weights must lie on the simplex, that is, sum to 1, but they sum to "
            f"{array.sum():.7g}. Divide them by that."
        )
    return array
