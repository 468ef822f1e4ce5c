"""Seeded results of every method on every kind of problem, to show that a change moves none.

    python tests/seeded_results.py record before.json    # on the code as it was
    python tests/seeded_results.py record after.json     # on the code as it is
    python tests/seeded_results.py compare before.json after.json

Every digit, sentence and count of evaluations is compared. The last digits differ between
processors, so make both records on one machine, and commit neither.
"""

import argparse
import json
import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import moakit as mk
from moakit.support.tally import counting

AIMS = ["a", mk.Objective("b", "kg", maximize=True), "c"]
SENSES = np.array([1, -1, 1])
UNITS = np.array([1, 300, 0.02])
CENTRES = np.random.default_rng(0).random((3, 12))
SMALL_GA = mk.GA(population=20, evaluations=600)


def bowls(X):
    squares = (X[:, None] - CENTRES[:, : X.shape[1]]) ** 2
    return 5 + SENSES * UNITS * squares.sum(axis=2)


def ripples(X):
    return bowls(X) + 0.05 * UNITS * np.sin(25 * X[:, :3])


def function(evaluate, space, **options):
    return mk.Problem(evaluate, space, AIMS, vectorized=True, **options)


def table(whole):
    rng = np.random.default_rng(1)
    F = np.abs(rng.normal(size=(300, 3)))
    F *= rng.uniform(1, 1.3, (300, 1)) / np.linalg.norm(F, axis=1, keepdims=True)
    return mk.from_table(SENSES * ((20 * F).round() if whole else UNITS * F), AIMS)


def linear(integrality):
    rng = np.random.default_rng(2)
    C = rng.integers(-9, 10, (3, 10))
    rows = {"A_ub": rng.integers(1, 9, (3, 10)), "b_ub": [40, 50, 45]}
    return mk.LinearProblem(C, AIMS, bounds=(0, 3), integrality=integrality, **rows)


def mixed():
    kinds = {"x": mk.Real(0, 1), "y": mk.Real(0.01, 1, log=True), "n": mk.Integer(0, 8)}
    space = mk.Variables(kinds | {"c": mk.Choice([0.1, 0.5, 0.9])})

    def evaluate(v):
        return bowls(np.c_[v["x"], v["y"], v["n"] / 8, v["c"]])

    return function(evaluate, space, evaluations=1500)


def box(n):
    return mk.Box([0] * n, 1)


def on_sphere(X):
    return (X**2).sum(axis=1) - 0.9


class Guessing:
    """A user's own solver, which evaluates through the problem."""

    def minimize(self, subproblem, start, rng):
        problem = subproblem.problem
        X = problem.space.sample(60, rng)
        violation, score = subproblem.grade(*problem.assess(X))
        return problem.solution(X[np.lexsort((score, violation))[0]])


# For each case: how to make its problem, and the solver to name.
CASES = {
    "table": (partial(table, whole=False), None),
    "table with ties": (partial(table, whole=True), None),
    "table, own solver": (partial(table, whole=False), Guessing()),
    "linear": (partial(linear, 0), None),
    "linear, whole": (partial(linear, 1), None),
    "linear, mixed": (partial(linear, [0, 1] * 5), None),
    "linear, GA": (partial(linear, 1), SMALL_GA),
    "sphere": (partial(mk.DTLZ2, 4, 7), None),
    "sphere, GA": (partial(mk.DTLZ2, 3, 5), SMALL_GA),
    "sphere, polished GA": (partial(mk.DTLZ2, 3, 5), mk.GA(evaluations=2000, polish=True)),
    "smooth": (lambda: function(bowls, box(4)), None),
    "smooth, constraint": (lambda: function(bowls, box(4), constraints=on_sphere), None),
    "smooth, equality": (lambda: function(bowls, box(4), equalities=on_sphere), None),
    "smooth, wide bounds": (lambda: function(bowls, mk.Box([1e-5] * 3, 1e3)), None),
    "smooth, budget": (lambda: function(bowls, box(4), evaluations=800), None),
    "smooth, tiny budget": (lambda: function(bowls, box(4), evaluations=100), None),
    "rugged": (lambda: function(ripples, box(3)), None),
    "rounded": (lambda: function(lambda X: bowls(X).round(3), box(3), evaluations=150), None),
    "rounded, no budget": (lambda: function(lambda X: bowls(X).round(3), box(3)), SMALL_GA),
    "undefined": (
        lambda: function(lambda X: np.where(X[:, :1] > 0.5, np.nan, bowls(X)), box(3)),
        None,
    ),
    "bits": (lambda: function(bowls, mk.Binary(12), evaluations=1500), None),
    "order": (lambda: function(lambda X: bowls(X / 6), mk.Permutation(7)), SMALL_GA),
    "mixed": (mixed, None),
    "own solver": (lambda: function(bowls, box(4)), Guessing()),
    "routes": (lambda: mk.VRPTW(mk.load_instance("island25")), mk.RuinRecreate(iterations=8000)),
    "routes, default": (lambda: mk.VRPTW(mk.load_instance("island8"), objectives=FEWER), None),
    "routes, GA": (lambda: mk.VRPTW(mk.load_instance("island8")), SMALL_GA),
}
FEWER = ["distance", "inefficiency", "vehicles"]


def calls(problem, solver):
    """Each method, with the arguments that take it down another path."""
    options = {"solver": solver, "seed": 1}
    yield "survey", lambda: [problem.ideal, problem.nadir, problem.scale]
    yield "solve", partial(mk.solve, problem, **options)

    start = mk.solve(problem, **options)
    anywhere = problem.space.sample(1, np.random.default_rng(3))[0]
    a, b, c = problem.names[:3]
    direction = mk.trade(problem, b, a)
    change = {a: -0.05, b: 0.05}
    even = np.full(len(problem.names), 1 / len(problem.names))
    loose = {a: (start.f + 2 * direction)[0]}
    strict = {a: (start.f - direction)[0]}
    beyond = {b: (problem.ideal + direction)[1]}

    solve = partial(mk.solve, problem, **options)
    yield "solve, one weight", partial(solve, mk.WeightedSum({b: 1}), limits=loose)
    yield "solve, start", partial(solve, mk.Tchebycheff(start.f + direction), start=start)
    yield "solve, impossible", partial(solve, limits=beyond)

    one = partial(mk.steer_objectives, problem, steps=2, **options)
    yield "I", partial(one, start, direction)
    yield "I, to the end", partial(one, start, direction, step=8, steps=6)
    yield "I, two leads", partial(one, start, mk.trade(problem, [a, b], c, size=0.4), steps=4)
    yield "I, only gives", partial(one, start, np.abs(direction) * (direction > 0))
    yield "I, held", partial(one, start, direction, hold=c, limits=loose, steps=4)
    yield "I, mends", partial(one, anywhere, direction, limits=strict)
    yield "I, as printed", partial(one, start, direction, origin=start.f, absolute=True)

    two = partial(mk.steer_weights, problem, steps=2, **options)
    yield "II", partial(two, start, change)
    yield "II, radius", partial(two, start, change, weights=even, radius=0.2, hold=c)
    yield "II, no ball", partial(two, anywhere, change, weights=even, radius=None)
    yield "II, mends", partial(two, start, change, weights=even, one_way=True, limits=strict)
    yield "weights", partial(mk.infer_weights, problem, start, **options)

    curve = partial(mk.trade_off, problem, points=3, **options)
    ends = problem.nadir[1], problem.ideal[1]
    yield "curve", partial(curve, start, b, a)
    yield "curve, whole", partial(curve, start, b, a, between=ends)
    yield "curve, free", partial(curve, start, a, b, hold=[], limits=loose)

    wish = start.f + 3 * direction
    yield "reference point", partial(mk.interactive.reference_point, problem, wish, **options)
    nimbus = partial(mk.interactive.nimbus, problem, start, **options)
    yield "NIMBUS", partial(nimbus, improve=b, give=loose)
    yield "NIMBUS, level", partial(nimbus, improve=strict, give=[b])
    yield "NAUTILUS", partial(nautilus, problem, options)
    yield "exploration", partial(explore, problem, start, direction, change, solver)

    references = [start.f, wish]
    small = {"population": 20, "evaluations": 200, "seed": 1}
    yield "aspiration", lambda: mk.experiments.aspiration_set(problem, references, **small).F
    yield "R-NSGA-II", lambda: mk.experiments.rnsga2(problem, references, **small).F


def nautilus(problem, options):
    journey = mk.interactive.Nautilus(problem, steps=2, **options)
    journey.step({problem.names[1]: 3})
    journey.step({})
    return journey.stages


def explore(problem, start, direction, change, solver):
    a, b = problem.names[:2]
    exploration = mk.Exploration(problem, start, seed=1)
    exploration.steer_objectives(direction, solver=solver)
    exploration.steer_weights(change, solver=solver)
    exploration.nimbus(improve=a, give=b, solver=solver)
    exploration.take(exploration.trade_off(b, a, points=2, solver=solver), -1)
    phrases = [exploration.describe(node.number) for node in exploration.nodes]
    requests = [vars(request) for request in exploration.requests]
    return [exploration.to_walk(), exploration.to_python(), phrases, requests]


def plain(result):
    """A result as JSON data."""
    match result:
        case mk.Solution():
            return plain([result.x, result.f])
        case mk.Walk():
            return plain(vars(result) | {"text": repr(result), "summary": str(result.summary())})
        case mk.Curve():
            return plain(vars(result) | {"text": repr(result)})
        case dict():
            return {name: plain(value) for name, value in result.items()}
        case list() | tuple():
            return [plain(value) for value in result]
        case np.ndarray():
            return plain(result.tolist())
        case float():
            return repr(float(result) + 0.0)  # as text, so that NaN equals NaN
    return result


def outcome(call):
    with counting() as tally, warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = plain(call())
        except mk.MoakitError as error:
            result = f"{type(error).__name__}: {error}"
    told = [str(warning.message) for warning in caught]
    return {"result": result, "warnings": told, "work": [tally.evaluations, tally.moves]}


def record(path, only):
    results = {}
    for case, (make, solver) in CASES.items():
        if only in case:
            for method, call in calls(make(), solver):
                results[f"{case}: {method}"] = outcome(call)
    path.write_text(json.dumps(results, indent=1), encoding="utf-8")


def compare(first, second):
    before, after = (json.loads(path.read_text(encoding="utf-8")) for path in (first, second))
    shared = [name for name in before if name in after]
    changed = [name for name in shared if before[name] != after[name]]
    for name in changed:
        parts = [part for part in before[name] if before[name][part] != after[name][part]]
        print(f"{name} differs in its {' and '.join(parts)}")
    print(f"{len(shared) - len(changed)} of {len(shared)} results are identical.")
    return bool(changed)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=["record", "compare"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--only", default="", help="record the cases whose name has this text")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    if arguments.action == "record":
        record(*arguments.files, arguments.only)
    else:
        sys.exit(compare(*arguments.files))
