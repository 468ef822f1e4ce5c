import numpy as np


def blind_to_ties(F):
    rows, limit = [], np.inf
    while (allowed := F[:, 1] < limit).any():
        rows.append(np.where(allowed, F[:, 0], np.inf).argmin())
        limit = F[rows[-1], 1]
    return rows


WRONG = {
    "prices by hand": [({"price": 2.5, "total": 1.5, "buy": 1.5 < 2}, "not the total rate")],
    "epsilon sweep": [(blind_to_ties, "tie in f1")],
    "balancing weights": [(lambda J: np.abs(J[:, 0]) / np.abs(J[:, 0]).sum(), "smaller weight")],
}
