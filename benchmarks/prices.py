"""Whether a price can be trusted: curves against a far longer sweep, and steps across seeds."""

from functools import partial

import numpy as np
from common import report, timed
from steering import TRADES, routing_problem

import moakit as mk

# An instance, the seed of its compromise, and what is held.
CURVES = [
    ("island100", 4, "vehicles"),
    ("island100", 5, None),
    ("n100.s0.0.0.0.d2.tw3", 4, "vehicles"),
    ("n100.s0.0.0.0.d0.tw1", 2, None),
    ("n100.s0.0.0.0.d1.tw4", 2, "vehicles"),
    ("n100.s0.0.0.0.d1.tw2", 2, None),
]


def closed_forms():
    rng, errors = np.random.default_rng(0), []
    for k in (2, 3, 5, 10) * 5:
        problem = mk.DTLZ2(k, k + 5)
        point, (i, j) = problem.on_front(rng.uniform(0.05, 1, k)), rng.choice(k, 2, replace=False)
        curve = mk.trade_off(problem, point, problem.names[i], problem.names[j], seed=0)
        errors.append(abs(curve.price - point.f[i] / point.f[j]))
    report("A price on DTLZ2: worst error", f"{max(errors):.0e}")

    def zdt1(x):
        g = 1 + 9 * x[1:].mean()
        return [x[0], g - np.sqrt(g * x[0])]

    problem, errors = mk.Problem(zdt1, mk.Box([0] * 10, [1] * 10), ["f1", "f2"]), []
    for f1 in rng.uniform(0.02, 0.98, 10):
        curve = mk.trade_off(problem, [f1] + [0] * 9, "f1", "f2", seed=0)
        errors.append(abs(curve.price - 0.5 / np.sqrt(f1)))
    report("A price on ZDT1: worst error", f"{max(errors):.0e}")


def excess(curve, long):
    """How much more distance a curve's points have than the long sweep, at the same levels."""
    levels, distances = long.F[::-1, 3], long.F[::-1, 0]
    shared = curve.F[curve.F[:, 3] >= levels[0] - 1e-3]
    return shared[:, 0].mean() / np.interp(shared[:, 3], levels, distances).mean() - 1


def curves(seeds=8):
    for name, start_seed, hold in CURVES:
        problem = routing_problem(name)
        asked = (problem, mk.solve(problem, seed=start_seed), "inefficiency", "distance")
        options = {"hold": hold, "points": 5}
        long = mk.trade_off(*asked, **options, solver=problem.default_solver().times(25), seed=99)
        here, reach = asked[1]["inefficiency"], 0.1 * problem.scale[3]
        for how, between in [("by sums", None), ("by limits", (here - reach, here + reach))]:
            ask = partial(mk.trade_off, *asked, **options, between=between)
            runs = [timed(ask, seed=seed) for seed in range(seeds)]
            report_curves(f"{name}, holding {hold or 'all'}, {how}", runs, long)


def report_curves(case, runs, long):
    gap = np.mean([excess(curve, long) for curve, _ in runs])
    text = f"{gap:.1%} more distance, in {np.median([seconds for _, seconds in runs]):.1f} s"
    report(f"A curve against a long sweep, {case}", text)

    prices = np.array([curve.price for curve, _ in runs])
    ranges = np.array([curve.price_range for curve, _ in runs])
    spread = prices.std(ddof=1) / prices.mean()
    held = ((ranges[:, 0] <= long.price) & (long.price <= ranges[:, 1])).sum()
    low, high = np.median(ranges / prices[:, None] - 1, axis=0)
    text = (
        f"s.d. {spread:.0%}; {prices.mean() / long.price - 1:+.0%} from the long sweep's, "
        f"which {held} of {len(runs)} ranges hold; a range spans {low:+.0%} to {high:+.0%}"
    )
    report("Its price", text)


def priced(seeds=8, names=("island100", "n100.s0.0.0.0.d1.tw4")):
    count, total, worst, far = 0, 0, 1.0, []
    for name in names:
        problem = routing_problem(name)
        start = mk.solve(problem, seed=2)
        for improve, give in TRADES:
            direction = mk.trade(problem, improve, give)
            rates = {}
            for seed in range(seeds):
                summary = mk.steer_objectives(
                    problem, start, direction, steps=1, seed=seed
                ).summary()
                count, total = count + summary.priced, total + 1
                for paid, rate in summary.exchange_rates.items():
                    if summary.priced and (paid == give or f" {paid} by " in quoted(summary)):
                        rates.setdefault((summary.main_gain, paid), []).append(rate)
            worst = max([worst, *(max(values) / min(values) for values in rates.values())])
            walk = mk.steer_objectives(problem, start, direction, steps=8, seed=0)
            pair = [problem.names.index(improve), problem.names.index(give)]
            if (np.abs(walk.F[-1] - start.f) / problem.scale)[pair].max() >= 0.2:
                far.append(walk.summary().priced)
    text = f"{count} of {total} are priced, and agree within a factor of {worst:.2f}"
    report("Single steps over eight seeds", text)
    report("Walks over a fifth of the scale", f"{sum(far)} of {len(far)} priced")


def quoted(summary):
    """The sentence that gives rates, without the one that lists costs too small for a rate."""
    return summary.exchange().partition(" The whole move")[0]
