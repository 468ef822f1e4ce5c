"""`front` beside pymoo's algorithms: at equal evaluations, and on routes at equal time."""

import moocore
import numpy as np
from common import data_folder, paper_problem, report, timed
from joblib import Parallel, delayed
from knapsacks import NAMES, as_model
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.problem import Problem as PymooProblem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

import moakit as mk
from tests.knapsack import read

POINTS = 50
EVALUATIONS = 10_000
SEEDS = range(100, 105)
PROBLEMS = [  # the name, what it shows, and its size
    ("zdt3", "five pieces", {}),
    ("zdt4", "many valleys", {}),
    ("welded_beam", "4 constraints, uneven units", {}),
    ("dtlz7", "four pieces", {"n_obj": 3, "n_var": 22}),
    ("wfg4", "concave, many valleys", {"n_obj": 3, "n_var": 12}),
    ("dtlz2", "a sphere", {"n_obj": 10, "n_var": 19}),
    ("zdt2", "concave", {}),
    ("srn", "2 constraints", {}),
    ("mw7", "pieces cut by constraints", {}),
    ("dtlz5", "a curve", {"n_obj": 3, "n_var": 12}),
    ("wfg8", "linked variables", {"n_obj": 3, "n_var": 12}),
    ("c3dtlz4", "on 5 constraints", {"n_obj": 5, "n_var": 11}),
]


def peers(k):
    """pymoo's SMS-EMOA finds exact hypervolumes, which takes hours with ten objectives."""
    return ["NSGA-II", "NSGA-III", "SMS-EMOA"][: 3 if k <= 5 else 2]


def algorithm(name, k, **operators):
    if name == "NSGA-III":
        return NSGA3(get_reference_directions("energy", k, POINTS, seed=1), POINTS, **operators)
    return {"NSGA-II": NSGA2, "SMS-EMOA": SMSEMOA}[name](POINTS, **operators)


def feasible_values(result):
    return result.pop.get("F")[result.pop.get("CV")[:, 0] <= 0]


def one_run(method, name, size, seed):
    problem = get_problem(name, **size)
    if method == "front":
        return mk.front(mk.from_pymoo(problem, evaluations=EVALUATIONS), POINTS, seed=seed).F
    peer = algorithm(method, problem.n_obj)
    return feasible_values(minimize(problem, peer, ("n_eval", EVALUATIONS), seed=seed))


def true_front(name, problem):
    """Many points of the front, from its formula. None if none is at hand."""
    k = problem.n_obj
    sphere = np.abs(np.random.default_rng(0).normal(size=(5000, k)))
    sphere = np.vstack([sphere / np.linalg.norm(sphere, axis=1, keepdims=True), np.eye(k)])
    if name in ("dtlz2", "wfg4", "wfg8"):
        return sphere * (1 if name == "dtlz2" else 2 * np.arange(1, k + 1))
    if name in ("dtlz5", "dtlz7"):  # the first two variables say where, and the rest how far off
        X = np.full((10_000, problem.n_var), 0.5 if name == "dtlz5" else 0.0)
        X[:, :2] = np.random.default_rng(0).random((len(X), 2))
        return moocore.filter_dominated(problem.evaluate(X))
    if name == "c3dtlz4":
        return problem._calc_pareto_front(sphere)
    return problem._calc_pareto_front(1000) if name.startswith("zdt") else None


def best_of(runs):
    """The best that any run has found, without points that pay dearly for a tiny gain."""
    best = moocore.filter_dominated(np.vstack([F for sets in runs.values() for F in sets]))
    shares = (best - best.min(axis=0)) / np.ptp(best, axis=0)
    return best[moocore.is_nondominated(shares + 1e-3 * shares.sum(axis=1, keepdims=True))]


def scores(runs, best=None):
    """Each method's mean hypervolume and IGD+, beside the true front or else the best known."""
    best = best_of(runs) if best is None else best
    ideal, span = best.min(axis=0), np.ptp(best, axis=0)
    k = len(ideal)
    volume = moocore.hypervolume if k <= 5 else moocore.hv_approx

    def score(F):
        S = (F - ideal) / span
        return volume(S, ref=[1.1] * k) / 1.1**k, moocore.igd_plus(S, (best - ideal) / span)

    return {method: np.mean([score(F) for F in sets], axis=0) for method, sets in runs.items()}


def beside_the_best(by_method):
    volume, distance = by_method.pop("front")
    most = max(by_method, key=lambda method: by_method[method][0])
    least = min(by_method, key=lambda method: by_method[method][1])
    return (
        f"hypervolume {volume:.4f} ({most} {by_method[most][0]:.4f}); "
        f"IGD+ {distance:.4f} ({least} {by_method[least][1]:.4f})"
    )


def front_functions():
    for name, shows, size in PROBLEMS:
        problem = get_problem(name, **size)
        k = problem.n_obj
        runs = {
            method: Parallel(2)(delayed(one_run)(method, name, size, seed) for seed in SEEDS)
            for method in ["front", *peers(k)]
        }
        by_method = scores(runs, true_front(name, problem))
        report(f"{name}, {k} objectives, {shows}", beside_the_best(by_method))


def nsga3_routes(problem, seconds, seed):
    """pymoo's NSGA-III on orders of the customers, with moakit's compiled evaluator."""

    class Routing(PymooProblem):
        def _evaluate(self, X, out, *args, **kwargs):
            out["F"], G = problem.assess(X + 1)
            out["G"] = np.column_stack(list(G.values()))

    n, k = problem.space.n, len(problem.names)
    routing = Routing(n_var=n, n_obj=k, n_ieq_constr=4, xl=0, xu=n - 1, vtype=int)
    operators = {"crossover": OrderCrossover(), "mutation": InversionMutation()}
    peer = algorithm("NSGA-III", k, sampling=PermutationRandomSampling(), **operators)
    return feasible_values(minimize(routing, peer, ("time", seconds), seed=seed))


def front_routes():
    def island():
        return mk.VRPTW(mk.load_instance("island100"))

    mk.solve(island(), seed=0)  # so that no compiling is timed
    for name, fresh in ("island100", island), ("Tenerife", paper_problem):
        runs, times = {"front": [], "NSGA-III": []}, []
        for seed in SEEDS[:3]:
            problem = fresh()  # its survey is timed too
            options, seconds = timed(mk.front, problem, POINTS, seed=seed)
            times.append(seconds)
            runs["front"].append(options.F)
            runs["NSGA-III"].append(nsga3_routes(problem, seconds, seed))
        took = f"{min(times):.1f} to {max(times):.1f} s"
        report(f"{POINTS} plans for {name}", f"{took}; {beside_the_best(scores(runs))}")


def front_knapsacks():
    for name in NAMES:
        *data, whole = read(data_folder(), name)
        options, seconds = timed(mk.front, as_model(*data), POINTS)
        on = sum((whole == f).all(axis=1).any() for f in options.F)
        found, most = (
            moocore.hypervolume((whole.max(axis=0) - F) / np.ptp(whole, axis=0), ref=1.1)
            for F in (options.F, whole)
        )
        report(
            f"The front of knapsack {name}",
            f"{on} of {len(options)} on the published front, with {found / most:.1%} of the "
            f"hypervolume of its {len(whole):,} points; {seconds:.0f} s",
        )
