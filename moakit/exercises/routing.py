"""The checkers of notebook 05.

Students' copies may ask for inefficiency in place of punctuality, so either is accepted.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from moakit.exercises.checking import (
    EXACT,
    Mistake,
    attempt,
    compare_function,
    compare_values,
    exercise,
    same,
    show,
    slip_of_form,
)
from moakit.routing.instance import Instance
from moakit.routing.tiny import quiet_day
from moakit.routing.vrptw import VRPTW

ADVICE = {
    "distance": "Add up all the routes, with their legs from and to the depot.",
    "time": "Add up the times at which the vans are back, in seconds.",
    "vehicles": "Count the routes.",
    "punctuality": "It is 100 times the mean satisfaction over all customers, not over routes.",
    "inefficiency": "It is 1 minus the mean satisfaction over all customers, not over routes.",
    "balance": "It is the longest route minus the shortest, in kilometres.",
}


@exercise("route by hand", "A plan with one van is always perfectly balanced.")
def by_hand(answer: Any) -> None:
    if isinstance(answer, Mapping) and "inefficiency" in answer:
        right = {"time": 120, "inefficiency": 0.625, "balance": 0}
    else:
        right = {"time": 120, "punctuality": 37.5, "balance": 0}
    compare_values(
        answer,
        right,
        [
            ("time", 110, "The van waits at P until the window opens, and that is working time."),
            ("time", 80, "That is the driving. Waiting and service count too."),
            ("time", 95, "The van still has to drive home."),
            ("punctuality", 0.375, "That is the mean satisfaction. Give it in %."),
            ("punctuality", 62.5, "That is what was lost. More punctuality is better."),
            ("punctuality", 100 * 11 / 24, "The wait at P also delays the visit to Q."),
            ("inefficiency", 0.375, "That is the mean satisfaction. Take it from 1."),
            ("inefficiency", 13 / 24, "The wait at P also delays the visit to Q."),
            ("balance", 65, "That is the longest route. Which is the shortest?"),
            ("balance", 15, "Balance compares whole routes, not legs."),
        ],
        tolerance=EXACT,
    )


@exercise("satisfaction", "A van that had to wait always starts at satisfaction 0.")
def satisfaction(answer: Any) -> None:
    def tent(start: float, opens: float, preferred: float, closes: float) -> float:
        return float(np.interp(start, [opens, preferred, closes], [0, 1, 0]))

    def centred(start: float, opens: float, preferred: float, closes: float) -> float:
        return tent(start, opens, (opens + closes) / 2, closes)

    def symmetric(start: float, opens: float, preferred: float, closes: float) -> float:
        return tent(start, opens, preferred, 2 * preferred - opens)

    def unbounded(start: float, opens: float, preferred: float, closes: float) -> float:
        return min((start - opens) / (preferred - opens), (closes - start) / (closes - preferred))

    compare_function(
        answer,
        tent,
        [(30, 0, 60, 120), (105, 0, 60, 120)]
        + [(t, 100, 120, 200) for t in (110, 120, 180, 90, 260)],
        [
            (centred, "The peak need not be in the middle."),
            (lambda *case: 1 - tent(*case), "That is dissatisfaction. The best value is 1."),
            (symmetric, "The falling side has a slope of its own, set by the closing time."),
            (unbounded, "Outside the window it is 0, never negative."),
        ],
    )


@exercise("five objectives", "That is all there is to moakit's routing model.")
def five_objectives(answer: Any) -> None:
    day = quiet_day()
    problem = None
    for routes in ([[3, 4, 1, 5, 2], [6]], [[3, 6, 5, 1, 4, 2]], [[4, 2], [3], [6, 5, 1]]):
        found = attempt(answer, day, routes)
        if not (isinstance(found, list | tuple) or np.ndim(found)) or len(found) != 5:
            raise Mistake(f"Return five numbers, not {show(found)}.")
        if problem is None:
            problem = _problem_meant(day, routes, fourth=list(found)[3])
        right = problem.from_routes(routes)
        for name, value in zip(problem.names, found, strict=True):
            if not same(value, right[name]):
                raise Mistake(
                    f"For the routes {routes} of the quiet day, your {name} is {show(value)}, "
                    f"but should be {show(right[name])}.\n{_advice(name, value, right[name])}"
                )


def _problem_meant(day: Instance, routes: list[list[int]], fourth: Any) -> VRPTW:
    """The problem with punctuality, unless the fourth value is about the plan's inefficiency."""
    default = VRPTW(day)
    if same(fourth, default.from_routes(routes)["inefficiency"], tolerance=0.03):
        return default
    return VRPTW(day, objectives=["distance", "time", "vehicles", "punctuality", "balance"])


def _advice(name: str, value: Any, right: float) -> str:
    advice = slip_of_form(value, right) or ADVICE[name]
    is_share = same(value, 0.5, within=0.5)
    if name == "punctuality" and is_share:
        return f"{advice} If your notebook asks for inefficiency, that is 1 minus the mean."
    return advice
