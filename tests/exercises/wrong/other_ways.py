def only_the_bound(F, row, better, worse, bound):
    return min((i for i, f in enumerate(F) if f[worse] <= bound), key=lambda i: F[i, better])


WRONG = {
    "nautilus by hand": [({"first": [80, 50], "second": [72.5, 38.75]}, "three steps are left")],
    "nimbus on a table": [(only_the_bound, "did not name")],
    "her regret": [(lambda f, front, w: max(w * f) - min(max(w * g) for g in front), "divide")],
}
