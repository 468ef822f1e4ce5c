"""The checkers of notebook 04."""

from typing import Any

import numpy as np

from moakit.exercises.checking import compare_function, compare_values, exercise


@exercise("GA by hand", "In a large population, the best wins about twice its share.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"child": [6, 5, 2, 3, 4, 1], "chance": 7 / 16},
        [
            ("child", [6, 2, 3, 4, 5, 1], "The stretch goes where the father has its gene 2."),
            ("child", [6, 5, 1, 2, 3, 4], "The stretch goes where the father has its gene 2."),
            ("child", [6, 4, 5, 2, 3, 1], "The position `last` belongs to the stretch too."),
            ("child", [6, 4, 5, 1, 2, 3], "Positions count from 0, so the stretch begins with 2."),
            ("chance", 1 / 2, "That counts twice the case in which it is drawn twice."),
            ("chance", 1 / 4, "It has two chances to be drawn, and wins with either."),
            ("chance", 1 / 16, "It need not be drawn both times. Once is enough."),
        ],
    )


@exercise("inversion", "On a map, this is the move that uncrosses two legs.")
def inversion(answer: Any) -> None:
    def reverse(order: list[int], first: int, end: int) -> list[int]:
        return [*order[:first], *reversed(order[first:end]), *order[end:]]

    def swap(order: list[int], first: int, last: int) -> list[int]:
        return [order[{first: last, last: first}.get(i, i)] for i in range(len(order))]

    def backwards(order: list[int], first: int, last: int) -> list[int]:
        return order[:first] + order[last : first - 1 : -1] + order[last + 1 :]

    order = [4, 1, 6, 2, 5, 3]
    compare_function(
        answer,
        lambda order, first, last: reverse(order, first, last + 1),
        [(order, 1, 4), (order, 0, 2), (order, 0, 5), (order, 3, 3)],
        [
            (reverse, "A slice stops before its end, but the gene at `last` must turn too."),
            (backwards, "A slice back to first - 1 is empty when first is 0. Slice, then reverse."),
            (swap, "That swaps the two ends. The genes between them turn round too."),
        ],
    )


@exercise("survivors", "This rule needs no price for breaking a constraint.")
def survivors(answer: Any) -> None:
    cases = [
        ([700, 500, 650, 600], [0, 2, 0, 1], 3),
        ([9, 8, 7, 6, 5], [1, 3, 1, 2, 4], 4),
        ([3, 1, 2], [0, 0, 0], 2),
        ([1, 1e9], [1e-9, 0], 1),  # no price is high enough
    ]
    compare_function(
        answer,
        lambda scores, violations, size: np.lexsort((scores, violations))[:size],
        [(np.array(scores), np.array(violations), size) for scores, violations, size in cases],
        [
            (lambda s, v, n: np.argsort(s)[:n], "A feasible plan comes first, whatever its score."),
            (lambda s, v, n: np.argsort(s + v)[:n], "Do not add them: any violation comes last."),
            (
                lambda s, v, n: np.argsort(s + 1e6 * v)[:n],
                "No price on a violation is high enough.",
            ),
            (lambda s, v, n: np.lexsort((s, v > 0))[:n], "A smaller violation beats a larger one."),
            (
                lambda s, v, n: s[np.lexsort((s, v))[:n]],
                "Return their positions, not their scores.",
            ),
        ],
    )
