"""Linear models as their fields write them: each is C, and the arguments of `linprog`."""

import numpy as np
from scipy import sparse


def power(seed, slices=24):
    """Whole plants to build, then their output in MW. Euros, tonnes of CO₂ and km² a year."""
    rng = np.random.default_rng(seed)
    phase = np.arange(slices) * 2 * np.pi / 24
    demand = 5200 + 1400 * np.sin(phase) + rng.normal(0, 300, slices)
    always = np.ones(slices)
    available = [always, always, rng.beta(2, 3, slices), np.clip(np.sin(phase), 0, 1)]
    megawatts = np.array([800, 350, 200, 120])
    building = megawatts * [1.9e5, 7e4, 1.3e5, 4.5e4]

    def running(per_mwh):
        return np.repeat(per_mwh, slices) * 8760 / slices

    C = [
        np.r_[building, running([31, 82, 0, 0])],
        np.r_[np.zeros(4), running([0.95, 0.4, 0, 0])],
        np.r_[[2.5, 0.8, 60, 22], np.zeros(4 * slices)],
    ]
    capacity = sparse.block_diag(
        [(mw * a)[:, None] for mw, a in zip(megawatts, available, strict=True)]
    )
    return np.array(C), {
        "A_ub": sparse.hstack([-capacity, sparse.eye_array(4 * slices)]).toarray(),
        "b_ub": np.zeros(4 * slices),
        "A_eq": np.hstack([np.zeros((slices, 4)), *[np.eye(slices)] * 4]),
        "b_eq": demand,
        "bounds": [(0, 50)] * 4 + [(0, None)] * (4 * slices),
        "integrality": [1] * 4 + [0] * (4 * slices),
    }


def depots(seed, sites=4, towns=9):
    """Which depots to open, then the kg that each sends to each town. Euros, t of CO₂, staff."""
    rng = np.random.default_rng(seed)
    km = np.linalg.norm(
        rng.uniform(0, 600, (sites, 1, 2)) - rng.uniform(0, 600, (towns, 2)), axis=2
    )
    kg = rng.lognormal(15, 1.2, towns).round(-3)
    room = kg.sum() * rng.uniform(0.45, 0.9, sites)
    C = [
        np.r_[rng.uniform(4e5, 2.5e6, sites).round(-3), 1.1e-4 * km.ravel()],
        np.r_[rng.uniform(20, 90, sites), 6.2e-8 * km.ravel()],
        np.r_[rng.integers(12, 60, sites), np.zeros(km.size)],
    ]
    return np.array(C), {
        "A_ub": np.hstack([-np.diag(room), np.kron(np.eye(sites), np.ones(towns))]),
        "b_ub": np.zeros(sites),
        "A_eq": np.hstack([np.zeros((towns, sites)), *[np.eye(towns)] * sites]),
        "b_eq": kg,
        "bounds": [(0, 1)] * sites + [(0, None)] * km.size,
        "integrality": [1] * sites + [0] * km.size,
    }


def blending(seed, stocks=12):
    """Kg of each stock in 40,000 t of feed, with selenium by the billionth. Euros, CO₂, water."""
    rng = np.random.default_rng(seed)
    total = 4e7
    shares = np.array([[0.3], [0.02], [4e-5], [3e-7], [2e-9]]) * rng.random((5, stocks))
    middle = shares.mean(axis=1) * total
    return np.array([[0.6], [2e-3], [900]]) * rng.uniform(0.2, 1, (3, stocks)), {
        "A_ub": np.vstack([-shares, shares]),
        "b_ub": np.r_[-0.95 * middle, 1.1 * middle],
        "A_eq": np.ones((1, stocks)),
        "b_eq": [total],
        "bounds": [(0, 0.4 * total)] * stocks,
        "integrality": [0] * stocks,
    }


def production(seed, months=6, big=1e9):
    """Whether to set up, how much to make, and what to store. Euros, stock and CO₂."""
    rng = np.random.default_rng(seed)
    demand = rng.integers(2, 30, months) * 1000.0
    eye, none = np.eye(months), np.zeros(months)
    C = [
        np.r_[rng.uniform(2e4, 9e4, months), rng.uniform(11, 15, months), none + 0.8],
        np.r_[none, none, none + 1],
        np.r_[none + 3.5, rng.uniform(1e-3, 4e-3, months), none],
    ]
    return np.array(C), {
        "A_ub": np.hstack([-big * eye, eye, 0 * eye]),
        "b_ub": none,
        "A_eq": np.hstack([0 * eye, eye, np.eye(months, k=-1) - eye]),
        "b_eq": demand,
        "bounds": [(0, 1)] * months + [(0, None)] * (2 * months),
        "integrality": [1] * months + [0] * (2 * months),
    }


def tidy(seed, k, whole_share):
    """A random model of small numbers, with every kind of row and bound. It is feasible."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(4, 10), rng.integers(2, 6)
    whole = rng.random(n) < whole_share
    lower = rng.choice([0, 0, 0, -2, 1], n)
    upper = lower + rng.integers(1, 7, n)
    inside = np.where(whole, rng.integers(lower, upper + 1), rng.uniform(lower, upper))
    A = rng.integers(-4, 10, (m + 1, n)) * (rng.random((m + 1, n)) < 0.7)
    equalities = rng.integers(2)
    return rng.integers(-9, 10, (k, n)) * (rng.random((k, n)) < 0.85), {
        "A_ub": A[:m],
        "b_ub": np.ceil(A[:m] @ inside) + rng.integers(0, 6, m),
        "A_eq": A[m:][:equalities],
        "b_eq": (A[m:] @ inside)[:equalities],
        "bounds": np.c_[lower, upper],
        "integrality": whole,
    }


def rescaled(C, rules, rng, powers=9):
    """The same model in other units, and what each objective has been multiplied by."""

    def factors(count):
        return 10 ** rng.uniform(-powers, powers, count)

    columns = np.where(rules["integrality"], 1, factors(C.shape[1]))
    other = rules | {"bounds": np.array(rules["bounds"], float) * columns[:, None]}
    for kind in ("ub", "eq"):
        rows = factors(len(rules[f"b_{kind}"]))
        other[f"A_{kind}"] = rows[:, None] * rules[f"A_{kind}"] / columns
        other[f"b_{kind}"] = rows * rules[f"b_{kind}"]
    objectives = factors(len(C))
    return objectives[:, None] * C / columns, other, objectives
