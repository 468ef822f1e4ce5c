"""What lies off a curve: the gain that was free, and the gain that a hold stands in the way of."""

from dataclasses import dataclass, field

import numpy as np

from moakit.core.problem import Solution, reading_of
from moakit.prices.tracing import Tracer
from moakit.steering.move import Move
from moakit.steering.remarks import Kind, Remark
from moakit.steering.wording import nothing_better
from moakit.support.text import joined


@dataclass(frozen=True)
class Free:
    """The `gain` in `improve` that cost nothing in `give`, and the `point` that has it."""

    gain: float = 0.0
    point: Solution | None = None
    notes: list[Remark] = field(default_factory=list)


@dataclass(frozen=True)
class Ending:
    """Why a curve ends early, if it does.

    Attributes:
        blocked: for each hold in the way, a solution that letting it go would reach.
        remark: what a table says of the last point.
    """

    notes: list[Remark] = field(default_factory=list)
    blocked: dict[str, Solution] = field(default_factory=dict)
    remark: str = ""


def what_is_free(tracer: Tracer) -> Free:
    solution = tracer.solution
    point = tracer.least(tracer.improve, tracer.give, tracer.cost_of(solution))
    if point is None or not tracer.differ(solution, point):
        return Free()
    gain = tracer.level_of(solution) - tracer.level_of(point)
    if gain < 0:  # the solution breaks a constraint or a limit
        return Free()
    if tracer.search.move(solution, point).max() > 0:
        why = f"Some of the gain costs nothing in {solution.problem.names[tracer.give]}"
    else:
        why = "The solution is not quite on the front"
    note = Remark(Kind.FREE, f"{why}: another solution would {_told(tracer, point)}.")
    return Free(gain, point, [note])


def what_blocks(tracer: Tracer, wanted: float) -> Ending:
    """If the curve ends short of a level: the holds in its way, and what letting go would buy."""
    offers = _offers(tracer) if wanted < tracer.end else []
    if wanted >= tracer.end:  # also if those searches got there after all
        return Ending()
    search, start = tracer.search, tracer.solution
    name = search.problem.names[tracer.improve]
    end = search.equality.cleaned(tracer.last_point().f)[tracer.improve]
    last = reading_of(name, start).amount(end)
    nothing = nothing_better(search.kind.proves)
    best = "the best possible" if search.kind.proves else "the best that was found"
    if not offers:
        within = search.restrictions(holds=False)
        note = Remark(Kind.RUN_OUT, f"The gains in {name} run out at {last}{within}: {nothing}.")
        return Ending([note], remark=f"{best}{within}")

    first_offer = {held: offer for offer in reversed(offers) for held in _losers(tracer, offer)}
    blocked = {held: first_offer[held] for held in search.held if held in first_offer}
    holds = joined(f"{held} at {reading_of(held, start).amount(start[held])}" for held in blocked)
    notes = [f"Holding {holds} stops {name} at {last}: {nothing}."]
    for offer in offers:
        notes.append(
            f"Letting go of {joined(_losers(tracer, offer))} would {_told(tracer, offer)}."
        )
    which = f"{next(iter(blocked))} held" if len(blocked) == 1 else "these holds"
    return Ending([Remark(Kind.BLOCKED, note) for note in notes], blocked, f"{best} with {which}")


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
    """The move from the user's solution to another, with every cost. It follows "would"."""
    wish = -np.eye(len(end.f))[tracer.improve]
    move = Move.between(tracer.solution, end, wish, tracer.search.scale)
    gains = f"improve {move.changes(move.better)}"
    return (
        f"{gains}, but worsen {move.changes(move.worse)}" if move.worse else f"{gains} at no cost"
    )
