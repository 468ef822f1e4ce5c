"""A small mixed problem that notes each of its runs."""

import numpy as np

import moakit as mk

SPACE = mk.Variables(
    {"width": mk.Real(0.1, 2), "legs": mk.Integer(3, 8), "wood": mk.Choice(["oak", "ash", "=pine"])}
)
AIMS = ["cost", mk.Objective("strength", maximize=True)]


def stool(v):
    price, stiffness = {"oak": (9, 11), "ash": (7, 10), "=pine": (4, 6)}[v["wood"]]
    return [v["legs"] + price * v["width"] ** 2, stiffness * v["width"] * v["legs"] ** 0.5]


class Noted:
    """A function, with the decisions that it was run for."""

    def __init__(self, function=stool):
        self.function = function
        self.runs = []

    def __call__(self, x):
        self.runs.append(tuple(x.values() if isinstance(x, dict) else x.tolist()))
        return self.function(x)

    @property
    def repeats(self):
        return len(self.runs) - len(set(self.runs))


def bowls(x):
    return [np.mean(x**2), np.mean((x - 1) ** 2), np.mean((x - x[::-1] - 0.5) ** 2)]


def converse(problem):
    start = mk.solve(problem, seed=1)
    first, second = problem.names[:2]
    return mk.steer_objectives(problem, start, mk.trade(problem, second, first), steps=3, seed=1)
