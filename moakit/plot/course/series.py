"""Plain charts of a few named series."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from moakit.plot.style import GREY, canvas, legend_beside, pen, plain, round_ticks, tidy


def curves(
    series: Mapping[str, ArrayLike],
    xlabel: str,
    ylabel: str,
    *,
    x: Sequence[float] | None = None,
    dots: Mapping[str, ArrayLike] | None = None,
    levels: Mapping[str, float] | None = None,
    log: bool = False,
) -> Figure:
    """A line for each series, against `x` or against 0, 1, 2…

    Args:
        dots: more series, drawn as rings: measurements to hold against the lines.
        levels: values to mark with a horizontal line.
        log: give the vertical axis a logarithmic scale.
    """
    figure, ax = canvas(None, 7.4, 3.4)
    for i, (name, values) in enumerate([*series.items(), *(dots or {}).items()]):
        y = np.asarray(values)
        look: dict[str, Any] = {"marker": "." if len(y) <= 12 else ""}
        if i >= len(series):
            look = {"marker": "o", "mfc": "none", "linestyle": ""}
        ax.plot(range(len(y)) if x is None else x, y, label=plain(name), **pen(i) | look)
    for i, (name, level) in enumerate((levels or {}).items()):
        ax.axhline(level, color=GREY, lw=1, ls=("--", ":")[i % 2], label=plain(name))
    ax.set(xlabel=plain(xlabel), ylabel=plain(ylabel), yscale="log" if log else "linear")
    round_ticks(ax.xaxis, 8, whole=x is None or all(at % 1 == 0 for at in x))
    legend_beside(ax)
    tidy(ax)
    return figure
