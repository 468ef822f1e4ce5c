import moakit as mk

BY_HAND = {"P dominates Q": True, "P dominates R": False, "R dominates P": False}

WRONG = {
    "dominance by hand": [
        (BY_HAND | {"P dominates S": True}, "strictly better"),
        (BY_HAND | {"P dominates R": True, "P dominates S": False}, "no vote"),
    ],
    "ideal and nadir": [(lambda F: (F.min(axis=0), F.max(axis=0)), "over the front only")],
    "ranks": [
        (lambda F: [sum(mk.dominates(g, f) for g in F) for f in F], "counts layers"),
        (lambda F: mk.pareto_ranks(F) + 1, "rank 0"),
    ],
}
