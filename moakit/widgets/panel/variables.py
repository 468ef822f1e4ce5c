"""The explorer's page for the decision itself: its variables, and how they have changed."""

from collections.abc import Sequence
from html import escape

import numpy as np

from moakit.core.problem import Solution
from moakit.core.spaces import Binary, Ranges
from moakit.core.variables import Variables
from moakit.support.checks import Array
from moakit.support.text import number
from moakit.widgets.parts import WORSE, gauge, text

MOST = 300  # variables to show


def variables_html(path: Sequence[Solution]) -> str:
    """The last solution of `path`, against the one before it and against the first."""
    space, attribute = path[-1].problem.space, "x"
    now, before, start = (s.x for s in (path[-1], path[max(len(path) - 2, 0)], path[0]))
    shown, note = np.arange(len(now)), ""
    if len(now) > MOST:
        width = space.upper - space.lower if isinstance(space, Ranges) else np.ones(len(now))
        width = np.where((width > 0) & (width < np.inf), width, 1)
        shown = np.sort(np.argsort(-np.abs(now - start) / width, kind="stable")[:MOST])
        note = f"These are the {MOST} of {len(now):,} variables that have changed most. "
    if isinstance(space, Ranges) and not isinstance(space, Binary):
        body = _table(space, shown, path)
        attribute = "variables" if isinstance(space, Variables) else "x"
    else:
        chips = "".join(_chip(i, now[i], before[i], start[i]) for i in shown.tolist())
        body = f'<div style="display: flex; flex-wrap: wrap; gap: 3px">{chips}</div>'
        what = "its value" if isinstance(space, Binary) else "what stands there"
        note += (
            f"Each box gives a position in x, and under it {what}. It is outlined if it differs "
            "from the start, and filled if the last step changed it. "
        )
    note += f"In code, the decision is explorer.current.{attribute}."
    return f'<div style="max-height: 330px; overflow: auto">{body}</div>{text(note)}'


def _table(space: Ranges, shown: Array, path: Sequence[Solution]) -> str:
    now, before, start = path[-1], path[max(len(path) - 2, 0)], path[0]
    ends, names = np.array([space.lower, space.upper]), list(now.variables)
    here, first, sides = map(space.coordinates, (now.x, start.x, ends))

    def value(i: int, solution: Solution) -> str:
        x = solution.x[i]
        return escape(str(space.options[i][int(x)])[:40]) if i in space.options else number(x, 5)

    def change(i: int, earlier: Solution) -> str:
        size = now.x[i] - earlier.x[i]
        least = 1e-7 * max(abs(now.x[i]), 0 if space.log[i] else min(np.ptp(ends[:, i]), 1))
        if abs(size) <= least * ~space.whole[i]:
            return "·"
        if i in space.options:
            return f"was {value(i, earlier)}"
        return f"{'+' if size > 0 else '−'}{number(abs(size), 3)}"

    def place(i: int) -> str:
        if i in space.options:
            return f"one of {len(space.options[i])} options"
        if np.isinf(ends[:, i]).any():  # only a linear model's can be
            return "from {} to {}".format(*map(number, ends[:, i])).replace("inf", "∞")
        write = (lambda u: number(np.exp(u))) if space.log[i] else number
        low, high = sides[:, i]
        return gauge(here[i], first[i], (low, high), (write(low), write(high)), 200)

    rows = [["variable", "now", "between its bounds", "last step", "overall"]]
    for i in shown.tolist():
        name = escape(f"{names[i]}{' (log scale)' * int(space.log[i])}")
        rows.append(
            [name, f"<b>{value(i, now)}</b>", place(i), change(i, before), change(i, start)]
        )
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return f'<table class="moakit-table">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _chip(i: int, now: int, before: int, start: int) -> str:
    style = "min-width: 26px; text-align: center; line-height: 1.25; border: 1.5px solid "
    style += WORSE if now != start else "#8884"
    style += f"; background: {WORSE}55" if now != before else ""
    place = f'<small style="opacity: 0.7">{i}</small>'
    return f'<div title="x[{i}] began as {start}" style="{style}">{place}<br><b>{now}</b></div>'
