"""The GA beside pymoo's, and what the first run costs."""

import os
import subprocess
import sys
import tempfile

import numpy as np
from common import DISTANCE, paper_problem, pymoo_distance, report, timed

import moakit as mk


def ga(seeds=9):
    problem = paper_problem()
    mk.solve(problem, DISTANCE, solver=mk.GA(evaluations=400))
    theirs, ours = [], []
    for seed in range(seeds):  # in turns, so that a busy spell on the machine slows both
        theirs.append(timed(pymoo_distance, problem, seed))
        runs = [
            timed(mk.solve, problem, DISTANCE, solver=mk.GA(), seed=5 * seed + i) for i in range(5)
        ]
        ours += [(solution["distance"], seconds) for solution, seconds in runs]
    (their_km, their_s), (our_km, our_s) = np.median(theirs, axis=0), np.median(ours, axis=0)
    ratio = their_s / our_s
    times = f"{ratio:.0f}× ({our_s:.3f} s against {their_s:.1f} s)"
    report("GA: speed against pymoo's", times)
    lengths = f"{our_km:,.0f} km against {their_km:,.0f} km"
    report("GA: median distance against pymoo's", lengths)

    spent, assess = [], problem.assess

    def timed_assess(X):
        result, seconds = timed(assess, X)
        spent.append(seconds)
        return result

    problem.assess = timed_assess
    _, total = timed(
        lambda: [mk.solve(problem, DISTANCE, solver=mk.GA(), seed=s) for s in range(9)]
    )
    report("GA: share of its time in evaluation", f"{sum(spent) / total:.0%}")


EVERY_KERNEL = """
import moakit as mk
routing, few = mk.VRPTW(mk.load_instance("island25")), mk.GA(evaluations=400)
distance = mk.WeightedSum({"distance": 1})
routing.timetable(mk.solve(routing, distance, solver=mk.RuinRecreate(iterations=100)))
mk.solve(routing, distance, solver=few)
mk.solve(mk.DTLZ2(), solver=few)
mk.solve(mk.Problem(sum, mk.Binary(9), ["ones"]), solver=few)
"""


def compiling():
    with tempfile.TemporaryDirectory() as cache:

        def run(code):
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            return timed(subprocess.run, [sys.executable, "-c", code], env=environment, check=True)[
                1
            ]

        first, later, bare = run(EVERY_KERNEL), run(EVERY_KERNEL), run("import moakit")
    report("A first process that compiles every kernel", f"{first:.1f} s")
    report("The same from the cache", f"{later:.1f} s, of which {bare:.1f} s to import")
