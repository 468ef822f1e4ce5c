"""The explorer's page for the decision itself: its variables, and how they have changed."""

from collections.abc import Sequence

import numpy as np

from moakit.core.solution import Solution
from moakit.core.spaces import Binary, Box
from moakit.support.checks import Array
from moakit.support.text import number
from moakit.widgets.parts import WORSE, gauge, text

MOST = 300  # variables to show


def variables_html(path: Sequence[Solution]) -> str:
    """The last solution of `path`, against the one before it and against the first."""
    space = path[-1].problem.space
    now, before, start = (s.x for s in (path[-1], path[max(len(path) - 2, 0)], path[0]))
    shown, note = np.arange(len(now)), ""
    if len(now) > MOST:
        width = np.maximum(space.upper - space.lower, 1e-300) if isinstance(space, Box) else 1
        shown = np.sort(np.argsort(-np.abs(now - start) / width, kind="stable")[:MOST])
        note = f"These are the {MOST} of {len(now):,} variables that have changed most. "
    if isinstance(space, Box):
        body = _table(space, shown, now, before, start)
    else:
        chips = "".join(_chip(i, now[i], before[i], start[i]) for i in shown.tolist())
        body = f'<div style="display: flex; flex-wrap: wrap; gap: 3px">{chips}</div>'
        what = "its value" if isinstance(space, Binary) else "what stands there"
        note += (
            f"Each box gives a position in x, and under it {what}. It is outlined if it differs "
            "from the start, and filled if the last step changed it. "
        )
    note += "In code, the decision is explorer.current.x."
    return f'<div style="max-height: 330px; overflow: auto">{body}</div>{text(note)}'


def _table(box: Box, shown: Array, now: Array, before: Array, start: Array) -> str:
    def change(i: int, earlier: Array) -> str:
        size = now[i] - earlier[i]
        moved = abs(size) > 1e-7 * max(abs(now[i]), min(box.upper[i] - box.lower[i], 1))
        return f"{'+' if size > 0 else '−'}{number(abs(size), 3)}" if moved else "·"

    rows = [["variable", "now", "between its bounds", "last step", "overall"]]
    for i in shown:
        ends = (box.lower[i], box.upper[i])
        bar = gauge(now[i], start[i], ends, number, 200)
        rows.append(
            [f"x[{i}]", f"<b>{number(now[i], 5)}</b>", bar, change(i, before), change(i, start)]
        )
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return f'<table class="moakit-table">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _chip(i: int, now: int, before: int, start: int) -> str:
    style = "min-width: 26px; text-align: center; line-height: 1.25; border: 1.5px solid "
    style += WORSE if now != start else "#8884"
    style += f"; background: {WORSE}55" if now != before else ""
    place = f'<small style="opacity: 0.7">{i}</small>'
    return f'<div title="x[{i}] began as {start}" style="{style}">{place}<br><b>{now}</b></div>'
