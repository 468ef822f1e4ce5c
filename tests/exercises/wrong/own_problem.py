import moakit as mk

OBJECTIVES = ["cardboard", mk.Objective("volume", maximize=True)]


def box(sign=1, sides=2, objectives=OBJECTIVES, rule=lambda x: x[0] + 2 * (x[1] + x[2]) - 300):
    def values(x):
        area = sides * (x[0] * x[1] + x[0] * x[2] + x[1] * x[2])
        return [area / 10_000, sign * x.prod() / 1000]

    return mk.Problem(values, mk.Box([10] * 3, 120), objectives, constraints=rule)


WRONG = {
    "rules as numbers": [({"mass": -0.4, "strength": -30, "feasible": True}, "At least")],
    "a step on a table": [
        (lambda F, row, d, s: (F - (F[row] + d)).max(axis=1).argmin(), "Divide by the scale"),
        (lambda F, row, d, s: (abs(F - F[row] - d) / s).max(axis=1).argmin(), "absolute value"),
        (lambda F, row, d, s: ((F - d) / s).max(axis=1).argmin(), "d is a change"),
    ],
    "the parcel box": [
        (box(objectives=["cardboard", "volume"]), "maximize=True"),
        (box(sign=-1), "no minus sign"),
        (box(sides=1), "six sides"),
        (box(rule=None), "calls it feasible"),
        (box(rule=lambda x: x.sum() <= 300), "True or False"),
    ],
}
