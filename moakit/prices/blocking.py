"""What lies off a curve: the gain that was free, and the gain that a hold stands in the way of."""

import numpy as np

from moakit.core.problem import Solution, reading_of
from moakit.core.subproblem import NOISE, ROUNDING
from moakit.prices.tracing import Tracer
from moakit.steering.remarks import Kind, Remark
from moakit.steering.summary import summarize
from moakit.support.text import joined

STRIDE = 0.04  # of the scale: how far past its end a curve looks, to see what a hold costs


def what_is_free(tracer: Tracer) -> tuple[float, list[Remark]]:
    """The gain in `improve` that cost nothing in `give`, and a note on it."""
    point, solution = tracer.free_point(), tracer.solution
    if point is None or not tracer.differ(solution, point):
        return 0.0, []
    gain = tracer.level_of(solution) - tracer.level_of(point)
    if gain < 0:  # the solution breaks a constraint or a limit
        return 0.0, []
    if tracer.search.move(solution, point).max() > NOISE:
        why = f"Some of the gain costs no {tracer.problem.names[tracer.give]}"
    else:
        why = "The solution is not quite on the front, so some of the gain is free"
    return gain, [Remark(Kind.FREE, f"{why}: {_told(tracer, point)}.")]


def what_blocks(tracer: Tracer, wanted: float) -> tuple[dict[str, Solution], list[Remark]]:
    """If the curve ends short of a level: the holds in its way, and what letting go would buy."""
    search, problem, i = tracer.search, tracer.problem, tracer.improve
    offers = _offers(tracer) if wanted < tracer.end else []
    if wanted >= tracer.end:  # also if those searches got there after all
        return {}, []
    end = tracer.points([wanted])[0].f[i]
    name, start = problem.names[i], tracer.solution
    last = reading_of(name, start).amount(
        end if search.listed or abs(end) > NOISE * search.scale[i] else 0
    )
    nothing = "nothing is better" if search.proven else "nothing better was found"
    if not offers:
        within = " within the limits" * search.limited
        return {}, [Remark(Kind.RUN_OUT, f"{name} runs out at {last}{within}: {nothing}.")]

    blocked = {held: offer for offer in reversed(offers) for held in _losers(tracer, offer)}
    blocked = {held: blocked[held] for held in search.held if held in blocked}
    holds = joined(f"{held} at {reading_of(held, start).amount(start[held])}" for held in blocked)
    notes = [f"Holding {holds} stops {name} at {last}: {nothing}."]
    notes += [f"With {joined(_losers(tracer, s))} let go, {_told(tracer, s)}." for s in offers]
    return blocked, [Remark(Kind.BLOCKED, note) for note in notes]


def _offers(tracer: Tracer) -> list[Solution]:
    """Solutions beyond the curve's end: from letting go of one hold, or failing that of all."""
    held = tracer.search.held
    level = tracer.beyond(STRIDE * tracer.search.scale[tracer.improve]) if held else None
    if level is None:
        return []
    found = [solution for name in held if (solution := tracer.let_go([name], level))]
    if not found and len(held) > 1 and (together := tracer.let_go(held, level)):
        found = [together]
    tracer.find_end()
    return [s for s in found if _losers(tracer, s) and tracer.level_of(s) < tracer.end]


def _losers(tracer: Tracer, solution: Solution) -> list[str]:
    """The held objectives that are worse there."""
    problem, before = tracer.problem, tracer.solution.f
    noise = (ROUNDING if tracer.search.listed else NOISE) * tracer.search.scale
    worse = np.array(problem.names)[problem.flip(solution.f - before) > noise]
    return [name for name in tracer.search.held if name in worse]


def _told(tracer: Tracer, end: Solution) -> str:
    """The move from the user's solution to another, with every cost."""
    k = len(end.f)
    wish = tracer.problem.flip(-np.eye(k)[tracer.improve])
    return summarize(tracer.solution, end, wish, tracer.search.scale, np.zeros(k)).brief()
