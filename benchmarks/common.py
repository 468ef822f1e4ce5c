"""What the benchmarks share: the instance, a stopwatch, the peers, and the report's rows."""

import os
import sys
import time
from pathlib import Path

import numpy as np
import pyvrp
from pymoo.algorithms.soo.nonconvex.ga import GA as PymooGA
from pymoo.core.problem import Problem as PymooProblem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pyvrp.stop import MaxRuntime

import moakit as mk

os.environ["MOAKIT_QUIET"] = "1"

PAPER_INSTANCE = "n100.s0.0.0.0.d0.tw4"
SCALE = np.array([2000, 300_000, 15, 0.4, 200])
DISTANCE = mk.WeightedSum({"distance": 1})


def data_folder():
    if not os.environ.get("MOAKIT_DATA"):
        sys.exit("Set MOAKIT_DATA to the folder of public instances; docs/performance.md lists it.")
    return Path(os.environ["MOAKIT_DATA"])


def paper_problem():
    return mk.VRPTW(mk.fetch_instance(PAPER_INSTANCE))


def timed(function, *args, **kwargs):
    began = time.perf_counter()
    result = function(*args, **kwargs)
    return result, time.perf_counter() - began


def report(measure, value):
    print(f"| {measure} | {value} |", flush=True)


def pymoo_distance(problem, seed):
    """The distance that pymoo's GA reaches in 30,000 evaluations of moakit's evaluator."""

    class Routing(PymooProblem):
        def _evaluate(self, X, out, *args, **kwargs):
            F, G = problem.assess(X + 1)
            out["F"], out["G"] = F[:, :1], np.column_stack(list(G.values()))

    n = problem.space.n
    algorithm = PymooGA(
        pop_size=200,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=0.9),
        mutation=InversionMutation(prob=0.25),
    )
    routing = Routing(n_var=n, n_obj=1, n_ieq_constr=4, xl=0, xu=n - 1, vtype=int)
    return minimize(routing, algorithm, ("n_eval", 30_000), seed=seed).F[0]


def pyvrp_plan(problem, seconds, seed):
    """PyVRP's shortest plan, as a moakit solution. PyVRP counts in whole tenths."""
    data = problem.instance

    def tenths(values):
        return np.rint(10 * np.asarray(values)).astype(np.int64)

    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in data.coordinates],
        clients=[
            pyvrp.Client(
                location=i,
                delivery=[int(data.demand[i])],
                service_duration=tenths(data.service[i]),
                tw_early=tenths(data.opens[i]),
                tw_late=tenths(data.closes[i]),
            )
            for i in range(1, data.n + 1)
        ],
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[
            pyvrp.VehicleType(
                data.vehicles,
                [int(data.capacity)],
                tw_early=tenths(data.opens[0]),
                tw_late=tenths(data.closes[0]),
            )
        ],
        distance_matrices=[tenths(data.distance)],
        duration_matrices=[tenths(data.travel_time)],
    )
    best = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    routes = [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]
    plan = problem.from_routes(routes)
    assert plan.feasible
    assert np.isclose(plan["distance"], best.distance() / 10)
    return plan
