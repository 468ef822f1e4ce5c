"""What lies off a curve: the gain that was free, and the gain that a hold stands in the way of."""

import numpy as np

from moakit.core.problem import Solution, reading_of
from moakit.prices.tracing import Tracer
from moakit.steering.remarks import Kind, Remark
from moakit.steering.summary import summarize
from moakit.support.text import joined


def what_is_free(tracer: Tracer) -> tuple[float, list[Remark]]:
    """The gain in `improve` that cost nothing in `give`, and a note on it."""
    solution = tracer.solution
    point = tracer.least(tracer.improve, tracer.give, tracer.cost_of(solution))
    if point is None or not tracer.differ(solution, point):
        return 0.0, []
    gain = tracer.level_of(solution) - tracer.level_of(point)
    if gain < 0:  # the solution breaks a constraint or a limit
        return 0.0, []
    if tracer.search.move(solution, point).max() > 0:
        why = f"Some of the gain costs no {solution.problem.names[tracer.give]}"
    else:
        why = "The solution is not quite on the front, so some of the gain is free"
    return gain, [Remark(Kind.FREE, f"{why}: {_told(tracer, point)}.")]


def what_blocks(tracer: Tracer, wanted: float) -> tuple[dict[str, Solution], list[Remark]]:
    """If the curve ends short of a level: the holds in its way, and what letting go would buy."""
    offers = _offers(tracer) if wanted < tracer.end else []
    if wanted >= tracer.end:  # also if those searches got there after all
        return {}, []
    search, start = tracer.search, tracer.solution
    name = search.problem.names[tracer.improve]
    end = search.equality.cleaned(tracer.last_point().f)[tracer.improve]
    last = reading_of(name, start).amount(end)
    nothing = "nothing is better" if search.kind.proves else "nothing better was found"
    if not offers:
        within = search.restrictions(holds=False)
        return {}, [Remark(Kind.RUN_OUT, f"{name} runs out at {last}{within}: {nothing}.")]

    first_offer = {held: offer for offer in reversed(offers) for held in _losers(tracer, offer)}
    blocked = {held: first_offer[held] for held in search.held if held in first_offer}
    holds = joined(f"{held} at {reading_of(held, start).amount(start[held])}" for held in blocked)
    notes = [f"Holding {holds} stops {name} at {last}: {nothing}."]
    notes += [f"With {joined(_losers(tracer, s))} let go, {_told(tracer, s)}." for s in offers]
    return blocked, [Remark(Kind.BLOCKED, note) for note in notes]


def _offers(tracer: Tracer) -> list[Solution]:
    """Solutions beyond the curve's end: from letting go of one hold, or failing that of all."""
    held = tracer.search.held
    level = tracer.beyond() if held else None
    if level is None:
        return []
    found = [solution for name in held if (solution := tracer.let_go([name], level))]
    if not found and len(held) > 1 and (together := tracer.let_go(held, level)):
        found = [together]
    tracer.find_end()
    return [s for s in found if _losers(tracer, s) and tracer.level_of(s) < tracer.end]


def _losers(tracer: Tracer, solution: Solution) -> list[str]:
    """The held objectives that are worse there."""
    search = tracer.search
    move = search.move(tracer.solution, solution)
    return [name for name in search.held if move[search.problem.names.index(name)] > 0]


def _told(tracer: Tracer, end: Solution) -> str:
    """The move from the user's solution to another, with every cost."""
    k = len(end.f)
    wish = -np.eye(k)[tracer.improve]
    return summarize(tracer.solution, end, wish, tracer.search.scale, np.zeros(k)).brief()
