import numpy as np

import moakit as mk


def trying(*lengths):
    def patient_step(F, here, d):
        rows = (mk.Tchebycheff(F[here] + length * d)(F).argmin() for length in lengths)
        return next((row for row in rows if row != here), here)

    return patient_step


WRONG = {
    "reference points by hand": [
        ({"from the last plan": [370, 0.45], "on a fixed line": [380, 0.42]}, "step size"),
        ({"from the last plan": [351, 0.47], "on a fixed line": [340, 0.46]}, "close"),
    ],
    "going rate": [(lambda F: 0.01 * np.diff(F[:, 0]) / np.diff(F[:, 1]), "sign")],
    "patient step": [
        (trying(1), "longer arrow"),
        (trying(8), "first length"),
        (trying(2, 4, 8), "before doubling"),
        (trying(1, 2, 4, 8, 16), "Give up"),
        (trying(*range(1, 9)), "Double the length"),
    ],
}
