import numpy as np


def unscaled_crowding(F):
    room = np.zeros(len(F))
    for f in F.T:
        order = f.argsort()
        room[order] += [np.inf, *(f[order[2:]] - f[order[:-2]]), np.inf]
    return room


WRONG = {
    "menus by hand": [
        ({"rays": 1001, "kind": "Interactive"}, "10 parts"),
        ({"rays": 70, "kind": "a posteriori"}, "search is over"),
    ],
    "worst gap": [
        (lambda menu, w: max(np.linalg.norm(w - f, axis=1).min() for f in menu), "each wish"),
    ],
    "crowding": [(unscaled_crowding, "range")],
}
