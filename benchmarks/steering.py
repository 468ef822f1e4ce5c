"""How quick a default step is, and how near the front it ends."""

import numpy as np
from common import PAPER_INSTANCE, SCALE, data_folder, paper_problem, pymoo_distance, report, timed

import moakit as mk

TRADES = [
    ("inefficiency", "distance"),
    ("distance", "inefficiency"),
    ("time", "distance"),
    ("balance", "distance"),
    ("distance", "balance"),
    ("inefficiency", "time"),
]

# The solver's constants were chosen on the first two. The rest are a check on that choice.
SLACK_INSTANCES = [
    PAPER_INSTANCE,
    "island100",
    *(f"n100.s0.0.0.0.{kind}" for kind in ("d2.tw3", "d0.tw1", "d1.tw3")),
]

# Tables 1 and 3 of Pérez, Cuate, Schütze and Alvarado (2016): x₀, x₅, x₁₀ and x₂₀ of each.
PUBLISHED = [
    (2298.4, 489780, 19, 0.42129, 85.6),
    (2434.2, 465600, 19, 0.431103, 91.1),
    (3188.2, 454080, 19, 0.449417, 93.3),
    (3960.3, 393780, 19, 0.436728, 106),
    (2679.5, 363900, 13, 0.348953, 95.7),
    (2689.8, 405480, 15, 0.359921, 72.5),
    (2291.9, 387780, 14, 0.36190, 81.1),
    (1737.0, 398880, 15, 0.400363, 78.7),
]


def routing_problem(name):
    return mk.VRPTW(mk.load_instance(name) if name == "island100" else mk.fetch_instance(name))


def default_steps(problem, seed):
    """One timed step for each trade, from the default compromise."""
    start = mk.solve(problem, seed=seed)
    for improve, give in TRADES:
        direction = mk.trade(problem, improve, give)
        yield timed(mk.steer_objectives, problem, start, direction, steps=1, seed=seed)


def step(seeds=5):
    problem = paper_problem()
    ours, theirs = [], []
    for seed in range(seeds):
        ours += [seconds for _, seconds in default_steps(problem, seed)]
        theirs.append(timed(pymoo_distance, problem, seed)[1])
    median, peer = np.median(ours), np.median(theirs)
    text = f"{peer / median:.0f}× ({median:.2f} s against {peer:.1f} s; slowest {max(ours):.2f} s)"
    report("A default step: speed against pymoo's GA", text)


def slack_of(solution, seed, scale=SCALE):
    """What 3,000,000 more iterations gain, on average over the objectives, worsening none."""
    longer = mk.RuinRecreate(iterations=3_000_000)
    average = mk.WeightedSum([0.2] * 5, scale=scale)
    options = {"start": solution, "limits": solution.f, "solver": longer, "seed": seed}
    return average(solution.f) - average(mk.solve(solution.problem, average, **options).f)


def report_slack(name, slacks, more=""):
    text = f"median {np.median(slacks):.2%}, worst {max(slacks):.1%}{more}"
    report(f"Slack of a step, {name}", text)


def slack(seeds=(10, 11, 12), names=SLACK_INSTANCES):
    for name in names:
        problem = routing_problem(name)
        slacks = [
            slack_of(walk.solutions[-1], seed)
            for seed in seeds
            for walk, _ in default_steps(problem, seed)
        ]
        report_slack(name, slacks)


def large_slack(seed=10):
    problem = mk.VRPTW(mk.read_instance(data_folder() / "vrplib" / "R1_10_1.vrp"))
    walks, seconds = zip(*default_steps(problem, seed), strict=True)
    slacks = [slack_of(walk.solutions[-1], seed, problem.scale) for walk in walks]
    report_slack("R1_10_1", slacks, f"; a step takes {np.median(seconds):.0f} s")


def published(seeds=5):
    problem = paper_problem()
    counts = [
        sum(mk.dominates(mk.solve(problem, mk.Tchebycheff(z), seed=seed).f, z) for z in PUBLISHED)
        for seed in range(seeds)
    ]
    text = ", ".join(map(str, counts))
    report("The paper's 8 vectors: dominated, by seed", text)


def sphere(seeds=5):
    problem, direction = mk.DTLZ2(), np.array([1, -1] * 5)
    centre, errors, ends, angles = problem.on_front([1] * 10), [], [], []
    for seed in range(seeds):
        walk = mk.steer_objectives(problem, centre, direction, step=0.005, steps=50, seed=seed)
        h = np.minimum(0.005 * np.arange(46), 0.05**0.5)[:, None]
        errors.append(np.abs(walk.F - (np.sqrt(0.1 - h**2) + h * direction)).max())

        options = {"weights": [0.1] * 10, "step": 0.0005, "radius": 0.05, "scale": 1, "seed": seed}
        walk = mk.steer_weights(problem, [0.5] * 15, [1] * 8 + [-9, 1], steps=50, **options)
        assert len(walk.F) == 23
        ends.append(np.abs(walk.F[-1] - ([0] * 8 + [0.881, 0.474])).max())

        for towards in np.random.default_rng(seed).uniform(0.05, 1, (4, 10)):
            point = problem.on_front(towards)
            weights = mk.infer_weights(problem, point, seed=seed)
            angles.append(
                np.degrees(np.arccos(min(1, point.f @ weights / np.linalg.norm(weights))))
            )
    report("DTLZ2, Method I: worst error", f"{max(errors):.0e}")
    report("DTLZ2, Method II: worst error at step 22", f"{max(ends):.4f}")
    report("DTLZ2, `infer_weights`: worst angle", f"{max(angles):.3f}°")
