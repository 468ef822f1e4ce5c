"""Method II: steer by a change of weights."""

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.budget import SCALE_SHARE, WEIGHTS_SHARE
from moakit.core.problem import Problem
from moakit.core.scalarizers import WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Solver
from moakit.core.undefined import warning_once
from moakit.steering.ball import RADIUS as RADIUS
from moakit.steering.ball import Radius, checked_radius, step_in_ball
from moakit.steering.inference import probe_weights
from moakit.steering.loop import Setting, Step, Steps, take_steps
from moakit.steering.summary import NOISE
from moakit.steering.walk import Walk, make_walk
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError
from moakit.support.text import joined

ZERO = 1e-12  # a weight this small is zero but for rounding


@warning_once()
def steer_weights(
    problem: Problem,
    start: Solution | ArrayLike,
    change: Vector,
    *,
    weights: Vector | None = None,
    step: float | None = None,
    radius: Radius = "auto",
    steps: int = 10,
    scale: Vector | None = None,
    limits: Vector | None = None,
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
            None removes the ball. "auto" is 0.1, except that on a table or with a polish the
            step may go further to cross a gap in the front, and then says so in `notes`.
        steps: the most steps to take.
        scale: by default the problem's scale. 1 gives raw units.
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
    setting = Setting(problem, start, scale, limits, solver, seed)
    change = checked_change(change, problem)
    first = None if weights is None else on_simplex(weights, problem)
    step = None if step is None else checks.positive(step, "step")
    radius = checked_radius(radius)
    steps = checks.whole(steps, "steps")

    wish = -problem.flip(change) * setting.scale  # more weight asks for a better value
    if first is None:
        try:
            first = probe_weights(setting)
        except KeyboardInterrupt:
            return cut_short(setting, change)

    def as_walk(taken: list[Step], reason: str | None) -> Walk:
        all_weights = np.array([first, *(s.aim for s in taken)])
        return make_walk(setting, taken, reason, wish, weights=all_weights)

    step = step or default_step(first, change, steps)
    return take_steps(_shifting(setting, first, step * change, radius, steps), steps, as_walk)


def cut_short(setting: Setting, change: Array) -> Walk:
    """The walk that was interrupted while its first weights were inferred. Those are NaN."""
    wish = -setting.problem.flip(change) * setting.scale
    reason = "Interrupted while the weights were being inferred, before the first step."
    return make_walk(setting, [], reason, wish, weights=np.full((1, len(change)), np.nan))


def default_step(weights: Array, change: Array, steps: int) -> float:
    """1, or the step with which a weight would reach zero just after the walk."""
    falling = change < 0
    room = float((weights[falling] / -change[falling]).min())
    return min(1.0, room / (steps + 1)) or 1.0


def _shifting(setting: Setting, first: Array, shift: Array, radius: Radius, n: int) -> Steps:
    problem, here, budget = setting.problem, setting.start, setting.budget
    if budget is not None and problem.evaluations is not None:  # the weights had their share
        budget = min(budget, int((1 - SCALE_SHARE - WEIGHTS_SHARE) * problem.evaluations) - 1)
    for i in range(1, n + 1):
        weights = first + i * shift
        spent = [problem.names[j] for j in np.flatnonzero((shift < 0) & (weights <= ZERO))]
        if spent:
            return f"The weight of {joined(spent)} has run out: step {i} would leave none."
        score = WeightedSum(weights, scale=setting.scale)
        here, outside = step_in_ball(setting, score, here, radius, budget)
        note = outside and f"Step {i} {outside}"
        if i == n and np.abs(setting.move(setting.start, here)).max() < NOISE:
            note = "The start is still best. A larger change of weights or radius may move it."
        yield Step(here, weights, note)
    return None


def checked_change(change: Vector, problem: Problem) -> Array:
    array = checks.vector(change, problem.names, "change")
    if not array.any():
        raise InputError("The change is zero. Raise one weight, and lower another.")
    if abs(array.sum()) > 1e-9 * np.abs(array).sum():
        raise InputError(
            f"The change must sum to zero, so that the weights still sum to 1, but it sums to "
            f"{array.sum():g}. Take from some objectives what you add to others."
        )
    return array


def on_simplex(weights: Vector, problem: Problem) -> Array:
    array = checks.weight_vector(weights, problem.names)
    if abs(array.sum() - 1) > 1e-6:
        raise InputError(
            f"The weights must lie on the simplex, that is, sum to 1, but they sum to "
            f"{array.sum():.7g}. Divide them by that."
        )
    return array
