import numpy as np


def below_its_neighbours(points):
    x, y = points.T
    inner = [
        y[i] < np.interp(x[i], x[[i - 1, i + 1]], y[[i - 1, i + 1]]) for i in range(1, len(x) - 1)
    ]
    return [True, *inner, True]


def wins_a_raw_sweep(points):
    won = {np.argmin(points @ [a, 1 - a]) for a in np.linspace(0, 1, 200)}
    return [i in won for i in range(len(points))]


WRONG = {
    "weighted sum by hand": [
        ({"score": 0.25 * 400 + 0.75 * 0.45, "km": 40}, "raw units"),
        ({"score": 2.75, "km": 0.01 * 0.75 / 0.25}, "scales belong"),
    ],
    "tipping weight": [(lambda a, b: (a - b)[0] / ((a - b)[0] - (a - b)[1]), "That is α₂")],
    "supported": [(below_its_neighbours, "Neighbours"), (wins_a_raw_sweep, "steps over")],
}
