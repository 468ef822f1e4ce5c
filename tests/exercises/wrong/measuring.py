import numpy as np

import moakit as mk

BY_HAND = {"DT": 20, "GD": 5.5, "IGD": 7.5, "Delta1": 7.5}

WRONG = {
    "indicators by hand": [
        (BY_HAND | {"GD": 7.5, "IGD": 5.5}, "That is IGD"),
        (BY_HAND | {"DT": 11}, "plan 2 with wish 2"),
    ],
    "coverage": [
        (lambda A, B: np.mean([any(mk.dominates(b, a) for b in B) for a in A]), "CS(B, A)"),
        (lambda A, B: np.mean([any(all(a <= b) for a in A) for b in B]), "its equal"),
        (lambda A, B: sum(mk.dominates(a, b) for a in A for b in B) / len(B), "once"),
    ],
    "holm": [
        (lambda p: [min(1, len(p) * x) for x in p], "Bonferroni"),
        (lambda p: [min(1, x * sum(p >= x)) for x in p], "below that of a smaller p"),
    ],
}
