"""Method II: steer by a change of weights."""

import math
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, checked_start
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import NOISE, Ball, Solver, Subproblem, Wall
from moakit.solvers.search.search import Search
from moakit.steering.inference import NO_WEIGHTS, weights_at
from moakit.steering.loop import NO_WAY, Step, Steps, take_steps
from moakit.steering.remarks import Kind, Remark
from moakit.steering.walk import Walk
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import warning_once
from moakit.support.errors import InputError
from moakit.support.text import joined

Radius: TypeAlias = float | Literal["auto"] | None
RADIUS = 0.1
ZERO = 1e-12  # a weight this small is zero but for rounding


def shifting(
    search: Search, start: Solution, first: Array, shift: Array, radius: Radius, steps: int
) -> Steps:
    """Equations (13) and (17): shift the weights, and take the best solution within the ball."""
    here, i = start, 0
    while True:
        i += 1
        weights = first + i * shift
        if (spent := (shift < 0) & (weights <= ZERO)).any():
            names = joined(np.array(search.problem.names)[spent].tolist())
            ending = f"The weight of {names} has run out: step {i} would leave none."
            return Remark(Kind.WEIGHT_SPENT, ending)
        found, why = best_in_ball(search, WeightedSum(weights), here, radius)
        if found is None:
            return NO_WAY
        here, note = found, Remark(Kind.LEFT_BALL, why, i) if why else None
        if i == steps and np.abs(search.move(start, here)).max() < NOISE:
            advice = "The start is still best. A larger change of weights or radius may move it."
            note = Remark(Kind.UNMOVED, advice)
        yield Step(here, weights, note)


def best_in_ball(
    search: Search, score: WeightedSum, here: Solution, radius: Radius
) -> tuple[Solution | None, str]:
    """The next solution, and if it lies outside the ball, the rest of a sentence on why."""

    def within(size: float | None) -> Subproblem:
        ball = None if size is None else Ball(search.problem.flip(here.f), size, search.scale)
        return search.subproblem(score, ball)

    if not search.allows(here):
        wall, search.wall = search.wall, None
        found = search.minimize(within(None), here)
        search.wall = wall and Wall(wall.normal, search.problem.flip(found.f))
        return found, "was not held to the ball, since the start broke a constraint or a limit."
    size, why = RADIUS if isinstance(radius, str) else radius, ""
    found = search.step(within(size), here, share=0.7 if search.smooth else 1)
    if size is not None:
        search.challenge(found, here)  # the ball may end in a gap of the front
    if isinstance(radius, float):
        return found, why
    # On a discrete front, the next solution can lie further away than the ball reaches.
    stuck = found is here and not search.smooth
    if size and stuck and (far := search.rival(within(None), here)) is not here:
        while found is here:
            size *= 2
            reached = np.linalg.norm(search.move(here, far)) <= size
            found = far if reached else search.rival(within(size), here)
        what = "row" if search.problem.listed else "solution"
        why = f"needed a radius of {size:g} to reach a better {what}."
    better = search.undominated(found)
    if size and better and np.linalg.norm(search.move(here, better)) > size * (1 + 1e-6):
        why = "went beyond the ball, since the best within it was not on the front."
    return better, why


@warning_once()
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
            with search.part(1 / 3):
                if (weights := weights_at(search, start) if given is None else given) is None:
                    return NO_WEIGHTS
        except KeyboardInterrupt:
            if given is not None:
                raise
            return Remark(Kind.INTERRUPTED, "Interrupted while the weights were being inferred.")
        first[:] = weights
        if one_way or (one_way is None and given is None):
            normal = change / search.scale / np.abs(change).sum()
            search.wall = Wall(normal, problem.flip(start.f))
        shift = (step or default_step(first, change, steps)) * change
        return (yield from shifting(search, start, first, shift, radius, steps))

    def aims(later: list[Array]) -> dict[str, Array]:
        wish = -problem.flip(change) * search.scale  # more weight asks for a better value
        return {"wish": wish, "weights": np.array([first, *later])}

    return take_steps(search, start, method(), steps, aims, as_printed=as_printed)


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
    if abs(array.sum()) > 1e-9 * np.abs(array).sum():
        raise InputError(
            f"The change must sum to zero, so that the weights still sum to 1, but it sums to "
            f"{array.sum():g}. Take from some objectives what you add to others."
        )
    return array


def on_simplex(weights: Vector, problem: BaseProblem) -> Array:
    array = checks.weight_vector(weights, problem.names)
    if abs(array.sum() - 1) > 1e-6:
        raise InputError(
            f"The weights must lie on the simplex, that is, sum to 1, but they sum to "
            f"{array.sum():.7g}. Divide them by that."
        )
    return array
