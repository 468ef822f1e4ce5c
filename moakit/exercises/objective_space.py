"""The checkers of notebook 07."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from moakit.core.scalarizers import Tchebycheff
from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("reference points by hand", "The fixed line still wants what the first step missed.")
def by_hand(answer: Any) -> None:
    last, line = "from the last plan", "on a fixed line"
    compare_values(
        answer,
        {last: [350, 0.47], line: [340, 0.46]},
        [
            (last, [370, 0.45], "Add the direction once, times the step size t."),
            (last, [340, 0.46], "This kind starts from where the first step ended."),
            (line, [320, 0.48], "That is the first step's. For the second, i = 2."),
            (line, [380, 0.42], "Multiply by the step size t as well."),
            (line, [350, 0.47], "This kind ignores where the first step ended."),
        ],
        tolerance=EXACT,
    )


@exercise("going rate", "Stop walking when the rate is more than you would pay.")
def going_rate(answer: Any) -> None:
    def rates(change: Array) -> Array:
        return np.asarray(-0.01 * change[:, 0] / change[:, 1])

    def each_step(F: Array) -> Array:
        return rates(F[1:] - F[:-1])

    walks = [[[300, 0.5], [320, 0.48], [380, 0.45]], [[90, 0.9], [95, 0.8], [99, 0.79], [150, 0.6]]]
    compare_function(
        answer,
        each_step,
        [(np.array(walk),) for walk in walks],
        [
            (lambda F: -each_step(F), "A gain is a fall in the second column, so change its sign."),
            (lambda F: 100 * each_step(F), "That is for a whole unit. We asked about 0.01."),
            (
                lambda F: rates(F[1:] - F[0]),
                "Compare each plan with the one before, not the start.",
            ),
        ],
    )


def _patient(F: Array, here: int, direction: Array, lengths: Iterable[int] = (1, 2, 4, 8)) -> int:
    found = (int(Tchebycheff(F[here] + n * direction)(F).argmin()) for n in lengths)
    return next((row for row in found if row != here), here)


@exercise("patient step", "The shortest arrow that moves finds the nearest neighbour.")
def patient_step(answer: Any) -> None:
    F = np.array([[0, 1], [0.2, 0.7], [0.55, 0.5], [0.7, 0.15], [1, 0]])
    starts = [(0, 0.2), (0, 0.03), (0, 0.015), (1, 0.005), (4, 0.1), (3, -0.07)]
    starts += [(0, 0.4), (0, 0.009)]  # twice the first goes further, and 16 times the last moves
    cases = [(F, here, np.array([size, -size])) for here, size in starts]
    # Here an arrow between 4 and 8 times as long finds another row than one of 8 does.
    cases += [(np.array([[0, 1], [0.8, 0.35], [0.95, 0.15], [1, 0]]), 0, np.array([0.1, -0.1]))]
    compare_function(
        answer,
        _patient,
        cases,
        [
            (partial(_patient, lengths=[1]), "If it stays, try a longer arrow."),
            (partial(_patient, lengths=[8]), "Stop at the first length that moves."),
            (partial(_patient, lengths=[1, 2, 4]), "Try the length 8 as well."),
            (partial(_patient, lengths=[2, 4, 8]), "Try the arrow as it is, before doubling it."),
            (partial(_patient, lengths=[1, 2, 4, 8, 16]), "Give up after the length 8."),
            (partial(_patient, lengths=range(1, 9)), "Double the length each time: 1, 2, 4, 8."),
            (lambda *case: F[_patient(*case)], "Return the number of the row, not its values."),
        ],
    )
