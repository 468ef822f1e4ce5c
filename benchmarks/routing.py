"""`RuinRecreate` on distance alone: beside PyVRP and the best known plans, and as it grows."""

import multiprocessing
import re
import resource
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from common import DISTANCE, data_folder, paper_problem, pyvrp_plan, report, timed

import moakit as mk
from moakit.routing.datasets import TENERIFE_100


def shortest(problem, seconds, seed):
    return mk.solve(problem, DISTANCE, solver=mk.RuinRecreate(seconds=seconds), seed=seed)


def best_known(path):
    return float(re.search(r"Cost\s+(\S+)", path.with_suffix(".sol").read_text())[1])


def tenerife(seeds=3):
    shortest(paper_problem(), 0.01, 0)
    ours, theirs = [], []
    for name in TENERIFE_100:
        problem = mk.VRPTW(mk.fetch_instance(name))
        ours.append(np.mean([shortest(problem, 1, s)["distance"] for s in range(seeds)]))
        theirs.append(np.mean([pyvrp_plan(problem, 1, s)["distance"] for s in range(seeds)]))
    wins = np.sum(np.array(ours) <= np.array(theirs) + 1e-6)
    means = f"{np.mean(ours):,.1f} km against {np.mean(theirs):,.1f} km; no longer on {wins} of 15"
    report("Tenerife, 1 s, against PyVRP", means)


def solomon(seeds=3):
    gaps = []
    for path in sorted((data_folder() / "solomon").glob("*.txt")):
        problem = mk.VRPTW(mk.read_instance(path, rounding="dimacs"))
        gaps += [shortest(problem, 5, s)["distance"] / best_known(path) - 1 for s in range(seeds)]
    text = f"mean {np.mean(gaps):.2%}, worst {max(gaps):.2%}"
    report("Solomon, 5 s, above the best known", text)


def thousand(customers=1000):
    """The first `customers` of R1_10_1, with DIMACS rounding."""
    whole = mk.read_instance(data_folder() / "vrplib" / "R1_10_1.vrp", rounding="dimacs")
    kept = slice(customers + 1)
    legs = whole.distance[kept, kept]
    return mk.Instance(
        distance=legs,
        travel_time=legs,
        **{name: getattr(whole, name)[kept] for name in ("demand", "opens", "closes", "service")},
        capacity=whole.capacity,
        vehicles=whole.vehicles,
    )


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts in kB


def in_own_process(function, *args):
    """So that the peak memory is this run's alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(function, *args).result()


def solve_thousand(seed):
    plan = shortest(mk.VRPTW(thousand()), 60, seed)
    return plan["distance"], plan.feasible, peak_megabytes()


def large(seeds=2):
    lengths, feasible, peaks = np.array([in_own_process(solve_thousand, s) for s in range(seeds)]).T
    gaps = lengths / best_known(data_folder() / "vrplib" / "R1_10_1.vrp") - 1
    text = f"{' and '.join(f'{gap:.2%}' for gap in gaps)}; {peaks.max():.0f} MB"
    assert feasible.all()
    report("R1_10_1, 60 s, above the best known", text)


def cost_of_size(customers):
    solver = mk.RuinRecreate(iterations=300_000)
    problem = mk.VRPTW(thousand(customers))
    start = mk.solve(problem, DISTANCE, solver=mk.RuinRecreate(), seed=0)
    all_five = mk.Tchebycheff(0.9 * start.f, scale=start.f)
    costs = [
        np.median(
            [
                timed(mk.solve, problem, goal, start=start, solver=solver, seed=s)[1]
                for s in range(3)
            ]
        )
        for goal in (DISTANCE, all_five)
    ]
    return 1e6 * np.array(costs) / solver.iterations, peak_megabytes()


def growth():
    for customers in (100, 200, 500, 1000):
        (alone, five), peak = in_own_process(cost_of_size, customers)
        text = f"{alone:.1f} µs for distance, {five:.1f} µs for all five; {peak:.0f} MB"
        report(f"{customers:,} customers: time an iteration; peak memory", text)
