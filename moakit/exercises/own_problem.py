"""The checkers of notebook 11."""

from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.core.spaces import Box
from moakit.exercises.checking import (
    EXACT,
    Mistake,
    attempt,
    compare_function,
    compare_values,
    exercise,
    same,
    show,
)
from moakit.support.checks import Array


@exercise("rules as numbers", "A positive g says by how much a rule is broken.")
def rules_as_numbers(answer: Any) -> None:
    compare_values(
        answer,
        {"mass": -0.4, "strength": 30, "feasible": False},
        [
            ("mass", 0.4, "This rule holds, so its g must not be positive."),
            ("strength", -30, "'At least' turns the subtraction round. Is this rule kept?"),
            ("feasible", True, "Every g must be at most 0, not just one."),
        ],
        tolerance=EXACT,
    )


@exercise("a step on a table", "Apart from the tiny ρ term, that is all that moakit does.")
def table_step(answer: Any) -> None:
    def best(g: Array) -> int:
        return int(g.max(axis=1).argmin())

    rng = np.random.default_rng(0)
    cases = [(np.array([[10, 900], [20, 500], [30, 400]]), 2, np.array([-10, 100]), [20, 500])]
    for k in (2, 3, 3, 4, 4, 4):
        scale = 10 ** np.arange(k)
        F = rng.integers(0, 1000, (12, k)) * scale
        cases.append((F, k, rng.integers(-400, 400, k) * scale, (1000 * scale).tolist()))
    compare_function(
        answer,
        lambda F, row, d, s: best((F - F[row] - d) / s),
        [(F, row, d, np.array(s)) for F, row, d, s in cases],
        [
            (lambda F, row, d, s: best(F - F[row] - d), "Divide by the scale, or one unit rules."),
            (lambda F, row, d, s: best((F - d) / s), "d is a change. Add it to the current row."),
            (
                lambda F, row, d, s: best(abs(F - F[row] - d) / s),
                "Leave out the absolute value: beating the reference point is no fault.",
            ),
            (
                lambda F, row, d, s: ((F - F[row] - d) / s).max(axis=1).min(),
                "That is the best score. Return the number of its row, with argmin.",
            ),
        ],
    )


@exercise("the parcel box", "Now try mk.Explorer(box).")
def parcel_box(answer: Any) -> None:
    if not isinstance(answer, BaseProblem):
        raise Mistake("The answer should be an mk.Problem(function, space, objectives, …).")
    space = answer.space
    if not isinstance(space, Box) or not same([space.lower, space.upper], [[10] * 3, [120] * 3]):
        raise Mistake(f"The space is {space!r}, but three lengths each run from 10 to 120.")
    senses = [objective.maximize for objective in answer.objectives]
    if senses != [False, True]:
        raise Mistake(
            "There are two objectives: first the cardboard, which is minimised, then the volume. "
            "Mark that one with mk.Objective(..., maximize=True)."
        )

    def solution(x: list[int]) -> Any:
        return answer.solution(x)

    for x in ([10, 20, 30], [100, 40, 59], [100, 41, 60], [20, 100, 50], [120, 10, 79]):
        (length, width, height), found = x, attempt(solution, x)
        area = 2 * (length * width + length * height + width * height) / 10_000
        volume = length * width * height / 1000
        if not same(found.f[0], area):
            raise Mistake(
                f"For x = {x} the cardboard is {show(found.f[0])}, but should be {show(area)}. "
                "A box has six sides, and a square metre is 10,000 cm²."
            )
        if not same(found.f[1], volume):
            advice = "With maximize=True, no minus sign." if found.f[1] < 0 else "Use litres."
            raise Mistake(
                f"For x = {x} the volume is {show(found.f[1])}, but should be {show(volume)}. "
                f"{advice}"
            )
        size = length + 2 * (width + height)
        if found.feasible != (size <= 300):
            raise Mistake(
                f"For x = {x}, length plus girth is {size} cm, yet your problem calls it "
                f"{'feasible' if found.feasible else 'infeasible'}. Give a constraint that is at "
                "most 0 when the rule holds."
            )
