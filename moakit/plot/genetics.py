"""The course's pictures of the genetic algorithm. Each has a twin in `moakit.widgets`."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moakit.plot.maps import draw_routes
from moakit.plot.style import BLUE, GREY, ORANGE, RED, SKY, canvas, sheet, tidy
from moakit.routing.vrptw import VRPTW
from moakit.solvers.genetic import permutation
from moakit.solvers.genetic.ga import Generation
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError

OPERATORS = ("order crossover", "one-point crossover", "insertion", "inversion")
MOTHER = np.arange(1, 10)
FATHER = np.array([9, 3, 7, 8, 2, 6, 5, 1, 4])


def genes(
    operator: str = "order crossover", first: int = 3, last: int = 5, *, ax: Axes | None = None
) -> Figure:
    """A crossover or a mutation of a permutation, gene by gene.

    Args:
        operator: "order crossover", "one-point crossover", "insertion" or "inversion".
        first, last: the two positions that the operator acts on, from 0 to 8.
    """
    checks.position(operator, OPERATORS, "operator")
    n = len(MOTHER)
    if first not in range(n) or last not in range(n):
        raise InputError(f"first and last must be positions from 0 to {n - 1}.")
    rows, caption = _example(operator, int(first), int(last))

    figure, ax = canvas(ax, 7, 2.8)
    for y, (name, values, colours) in enumerate(rows):
        ax.scatter(range(n), [y] * n, 750, colours, marker="s", edgecolors=GREY, linewidths=0.6)
        ax.text(-0.7, y, name, ha="right", va="center")
        for x, gene in enumerate(values):
            ax.text(x, y, str(gene), ha="center", va="center", fontsize=12)
    for x in range(n):
        ax.text(x, -0.6, str(x), ha="center", va="center", fontsize=8, color=GREY)
    ax.text(-0.7, -0.6, "position", ha="right", va="center", fontsize=8, color=GREY)
    ax.text(3.5, 2.85, caption, ha="center", va="center", fontsize=9)
    ax.set(xlim=(-2, n), ylim=(3.1, -0.9))
    ax.set_axis_off()
    return figure


def _example(operator: str, a: int, b: int) -> tuple[list[tuple[str, Array, list[str]]], str]:
    """The rows to draw, each with a colour for each gene, and a sentence."""

    def row(
        name: str, values: Array, marked: Array, yes: str, no: str
    ) -> tuple[str, Array, list[str]]:
        return name, values, [yes if is_marked else no for is_marked in marked]

    low, high = sorted((a, b))
    if operator == "one-point crossover":
        child, head = np.append(MOTHER[:a], FATHER[a:]), np.arange(len(MOTHER)) < a
        rows = [
            row("mother", MOTHER, head, SKY, "white"),
            row("father", FATHER, head, "white", ORANGE),
        ]
        missing = ", ".join(map(str, np.setdiff1d(MOTHER, child)))
        verdict = f"Not a permutation: it lacks {missing}." if missing else "Valid, by luck."
        return [
            *rows,
            row("child", child, head, SKY, ORANGE),
        ], f"Cut before position {a}. {verdict}"

    stretch = MOTHER[[a]] if operator == "insertion" else MOTHER[low : high + 1]
    if operator == "order crossover":
        child = permutation.order_crossover(MOTHER, FATHER, low, high)
        return [
            row("mother", MOTHER, np.isin(MOTHER, stretch), SKY, "white"),
            row("father", FATHER, np.isin(FATHER, stretch), "white", ORANGE),
            row("child", child, np.isin(child, stretch), SKY, ORANGE),
        ], f"The father's order, with the mother's stretch where he has {stretch[0]}."
    if operator == "insertion":
        child = permutation.insertion(MOTHER, a, b)
        caption = f"Gene {stretch[0]} moves from position {a} to position {b}."
    else:
        child = permutation.inversion(MOTHER, low, high)
        caption = f"The genes at positions {low} to {high} are reversed."
    pairs = (("before", MOTHER), ("after", child))
    return [row(name, x, np.isin(x, stretch), SKY, "white") for name, x in pairs], caption


def generation(
    run: Sequence[Generation], number: int = -1, *, figure: Figure | None = None
) -> Figure:
    """A GA at one generation: its best routes if it has any, its scores, and its diversity.

    Args:
        run: the generations, as from `list(GA().generations(problem))`.
    """
    if not isinstance(run, Sequence) or not run or not isinstance(run[0], Generation):
        raise InputError("run must be a list of generations: list(GA().generations(problem)).")
    if number not in range(-len(run), len(run)):
        raise InputError(f"This run has generations 0 to {len(run) - 1}, but no {number!r}.")
    number %= len(run)
    problem = run[0].problem
    mapped = isinstance(problem, VRPTW) and problem.instance.coordinates is not None
    figure, axes = sheet(figure, 8.4, 3.1, 2 + mapped)
    if mapped:
        draw_routes(axes[0], run[number].best)
        axes[0].set_axis_off()
        axes[0].set_title(f"the best of generation {number}", fontsize=10, y=1)

    scores, spread = axes[-2:]
    curves = [
        (scores, [g.survivors.score[len(g.survivors) // 2] for g in run], RED, "median"),
        (scores, [g.survivors.score[0] for g in run], BLUE, "best"),
        (spread, [g.diversity for g in run], BLUE, None),
    ]
    for ax, values, colour, label in curves:
        ax.plot(values, color=colour, alpha=0.15)
        ax.plot(values[: number + 1], color=colour, marker="o", markevery=[number], label=label)
    scores.legend(frameon=False, fontsize=9, loc="upper right")
    scores.set(ylabel="score (lower is fitter)")
    spread.set(ylabel="diversity", ylim=(0, 1))
    for ax in (scores, spread):
        ax.set_xlabel("generation")
        ax.locator_params(nbins=3)
        tidy(ax)
    return figure
