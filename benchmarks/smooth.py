"""Functions of real variables: what a step costs, where it ends, and how true the scale is."""

import warnings

import numpy as np
from common import report
from joblib import Parallel, delayed
from pymoo.problems import get_problem
from scipy.optimize import minimize

import moakit as mk
from moakit.support.tally import counting

STEPS = 5
# The five pieces of ZDT3's front (Zitzler, Deb and Thiele, 2000), as ranges of f1.
PIECES = [(0, 0.0831), (0.1822, 0.2578), (0.4093, 0.4539), (0.6183, 0.6526), (0.8233, 0.8519)]


def plain_slsqp(problem, x, reference):
    """One step by SciPy alone, on the epigraph form. It returns f and the evaluations."""
    A, b = mk.Tchebycheff(reference).for_problem(problem).pieces()
    bounds = [*zip(problem.space.lower, problem.space.upper, strict=True), (None, None)]
    with counting() as tally:
        result = minimize(
            lambda z: z[-1],
            np.append(x, (A @ problem.evaluate(x) + b).max()),
            bounds=bounds,
            constraints={"type": "ineq", "fun": lambda z: z[-1] - A @ problem.evaluate(z[:-1]) - b},
            method="SLSQP",
            tol=1e-10,
        )
    return problem.evaluate(result.x[:-1]), tally.evaluations


def descent(seeds=5):
    for k in (3, 10):
        # Through pymoo, so that moakit is not told that the front is in one piece.
        problem = mk.from_pymoo(get_problem("dtlz2", n_obj=k, n_var=15))
        direction = mk.trade(problem, "f1", "f2", size=0.03)
        first, second, peer, gaps = [], [], [], []
        for seed in range(seeds):
            x = mk.DTLZ2(k, 15).on_front(np.random.default_rng(seed).uniform(0.7, 1, k)).x
            with counting() as tally:
                walk = mk.steer_objectives(problem, x, direction, steps=1, seed=seed)
            f, evaluations = plain_slsqp(problem, x, walk.references[1])
            first.append(tally.evaluations)
            peer.append(evaluations)
            gaps.append(np.abs(walk.F[1] - f).max())
            with counting() as tally:
                mk.steer_weights(problem, x, {"f1": 0.01, "f2": -0.01}, steps=1, seed=seed)
            second.append(tally.evaluations)
        ours, theirs = np.median(first), np.median(peer)
        text = (
            f"Method I {ours:,.0f}, or {ours / theirs:.1f}× plain SLSQP's {theirs:.0f}, with the "
            f"same answer to {max(gaps):.0e}; Method II {np.median(second):,.0f}"
        )
        report(f"Evaluations in a step, {k} objectives", text)


def off_zdt3(F):
    f1, f2 = F.T
    on_a_piece = np.any([(low <= f1) & (f1 <= high) for low, high in PIECES], axis=0)
    return np.where(on_a_piece, f2 - (1 - f1**0.5 - f1 * np.sin(10 * np.pi * f1)), np.inf)


# For each: the objectives, a random start on the front, and how far points lie from that front.
KNOWN = {
    "zdt3": (2, lambda rng: [rng.uniform(*rng.choice(PIECES))] + [0] * 13, off_zdt3),
    "dtlz1": (
        5,
        lambda rng: [*rng.uniform(0.3, 0.9, 4)] + [0.5] * 10,
        lambda F: F.sum(axis=1) - 0.5,
    ),
    "wfg4": (
        3,
        lambda rng: np.array([*rng.random(4)] + [0.35] * 10) * np.arange(2, 29, 2),
        lambda F: np.linalg.norm(F / [2, 4, 6], axis=1) - 1,
    ),
}


def fronts(seeds=10):
    for name, (k, start, off_front) in KNOWN.items():
        options = {} if name == "zdt3" else {"n_obj": k}
        problem, offs = mk.from_pymoo(get_problem(name, n_var=14, **options)), []
        for seed in range(100, 100 + seeds):
            rng = np.random.default_rng(seed)
            x, (a, b) = start(rng), rng.permutation(problem.names)[:2].tolist()
            for walk in (
                mk.steer_objectives(problem, x, mk.trade(problem, a, b), steps=STEPS, seed=seed),
                mk.steer_weights(problem, x, {a: 1, b: -1}, steps=STEPS, seed=seed),
            ):
                offs.append(np.abs(off_front(walk.F)).max())
        text = f"worst {max(offs):.0e} in {len(offs)} walks"
        report(f"Distance from the front, {name.upper()}", text)


def scale_ratios(name, k):
    """The estimated scale over the true one, and whether moakit doubted it."""
    is_wfg = name.startswith("wfg")
    n = 2 * (k - 1) + 10 if is_wfg else k + (4 if name == "dtlz1" else 9)
    true = 2 * np.arange(1, k + 1) if is_wfg else 0.5 if name == "dtlz1" else 1
    with warnings.catch_warnings(record=True, action="always") as caught:
        return mk.from_pymoo(get_problem(name, n_obj=k, n_var=n)).scale / true, bool(caught)


def scale():
    for family, numbers in (("dtlz", range(1, 5)), ("wfg", range(4, 10))):
        cases = [(f"{family}{i}", k) for i in numbers for k in range(3, 11)]
        ratios, doubts = zip(*Parallel(2)(delayed(scale_ratios)(*c) for c in cases), strict=True)
        low, high = min(map(min, ratios)), max(map(max, ratios))
        text = f"{low:.2f} to {high:.2f} in {len(cases)} problems; {sum(doubts)} warned"
        title = f"Estimated over true scale, {family.upper()}{numbers[0]} to {numbers[-1]}"
        report(title, text)
