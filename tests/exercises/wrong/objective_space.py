import numpy as np

import moakit as mk

WRONG = {
    "reference points by hand": [
        ({"from the last plan": [370, 0.45], "on a fixed line": [380, 0.42]}, "step size"),
    ],
    "going rate": [(lambda F: 0.01 * np.diff(F[:, 0]) / np.diff(F[:, 1]), "sign")],
    "patient step": [
        (lambda F, here, d: mk.Tchebycheff(F[here] + d)(F).argmin(), "longer arrow"),
        (lambda F, here, d: mk.Tchebycheff(F[here] + 8 * d)(F).argmin(), "first length"),
    ],
}
