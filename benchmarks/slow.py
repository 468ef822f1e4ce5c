"""What a slow function costs: in runs, beside Optuna's TPE, and with several workers."""

import time
import warnings

import numpy as np
import optuna
from common import report, timed

import moakit as mk
from moakit.support.doubts import note_undefined

TOTAL = 300
SEEDS = range(10)


def vessel(v):
    """A pressure vessel of plates that come in sixteenths of an inch."""
    shell, head, r, length = v["shell"] / 16, v["head"] / 16, v["radius"], v["length"]
    cost = 0.6224 * shell * r * length + 1.7781 * head * r**2
    cost += 3.1661 * shell**2 * length + 19.84 * shell**2 * r
    volume = np.pi * r**2 * length + 4 / 3 * np.pi * r**3
    return [cost, -volume, r / shell + 0.5 * r / head]


def network(v):
    """The error, the training time and the size of a made-up neural network."""
    best_rate, speed = {"sgd": (0.05, 1.0), "adam": (0.002, 1.4), "lion": (0.0004, 1.2)}[
        v["optimiser"]
    ]
    size = v["layers"] * v["width"] ** 2
    error = 0.04 + 0.03 * np.log10(v["rate"] / best_rate) ** 2 + 3 / size**0.35
    error += 0.5 * (v["dropout"] - 0.04 * v["layers"]) ** 2 + 0.25 / (speed**2 * v["epochs"] ** 0.6)
    return [error, speed * v["epochs"] * size**0.5 / 100, size**0.5]


def plant(v):
    """The cost, the waiting time and the emissions of a line of machines."""
    price, pace, dirt = {"gas": (3, 1.0, 5), "electric": (5, 0.9, 1), "hybrid": (4.5, 1.1, 3)}[
        v["drive"]
    ]
    output = v["machines"] * pace * v["speed"] * (1 - 0.3 * (v["service"] - 0.6) ** 2)
    cost = price * v["machines"] + 0.4 * v["buffer"] + 6 * v["service"] + 2 * v["speed"] ** 2
    wait = 40 / output + 12 / (1 + v["buffer"]) + 0.1 * v["buffer"]
    return [cost, wait, dirt * v["machines"] * v["speed"] ** 2 * (1.3 - 0.5 * v["service"])]


MIXED = {
    vessel: {
        "shell": mk.Integer(8, 40),
        "head": mk.Integer(8, 40),
        "radius": mk.Real(10, 100),
        "length": mk.Real(10, 240),
    },
    network: {
        "rate": mk.Real(1e-5, 0.3, log=True),
        "dropout": mk.Real(0, 0.6),
        "layers": mk.Integer(1, 8),
        "width": mk.Integer(16, 256),
        "epochs": mk.Integer(2, 60),
        "optimiser": mk.Choice(["sgd", "adam", "lion"]),
    },
    plant: {
        "machines": mk.Integer(1, 12),
        "buffer": mk.Integer(0, 20),
        "speed": mk.Real(0.5, 2),
        "service": mk.Real(0, 1),
        "drive": mk.Choice(["gas", "electric", "hybrid"]),
    },
}


def converse(problem, wish, seed):
    """The scale, a solve, three steps towards the wish, and a curve where they end."""
    here = mk.solve(problem, seed=seed)
    for left in (3, 2, 1):
        walk = mk.steer_objectives(problem, here, (wish - here.f) / left, steps=1, seed=seed)
        here = walk.solutions[-1]
    mk.trade_off(problem, here, "a", "b", points=3, seed=seed)
    return here.f


def tpe(function, variables, seed):
    """The values of all of TPE's trials."""

    def suggest(trial, name, kind):
        if isinstance(kind, mk.Choice):
            return trial.suggest_categorical(name, kind.options)
        if isinstance(kind, mk.Integer):
            return trial.suggest_int(name, kind.lower, kind.upper)
        return trial.suggest_float(name, kind.lower, kind.upper, log=kind.log)

    def objective(trial):
        return function({name: suggest(trial, name, kind) for name, kind in variables.items()})

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    sampler = optuna.samplers.TPESampler(seed=seed)
    study = optuna.create_study(directions=["minimize"] * 3, sampler=sampler)
    study.optimize(objective, n_trials=TOTAL)
    return np.array([trial.values for trial in study.trials])


def wishes(function, variables, seeds):
    """For each seed a point of the front to wish for, and the score that it gives."""
    judge = mk.Problem(function, mk.Variables(variables), list("abc"), evaluations=12_000)
    for seed in seeds:
        weights = np.random.default_rng(seed).dirichlet([3, 3, 3])
        wish = mk.solve(judge, mk.Tchebycheff(judge.ideal, weights=weights), seed=0).f
        yield seed, wish, mk.Tchebycheff(wish, rho=0, scale=judge.scale)


def conversation():
    warnings.simplefilter("ignore")
    for function, variables in MIXED.items():
        ours, theirs, runs = [], [], []
        for seed, wish, miss in wishes(function, variables, SEEDS):
            space = mk.Variables(variables)
            problem = mk.Problem(function, space, list("abc"), total=TOTAL, remember=True)
            ours.append(miss(converse(problem, wish, seed)))
            theirs.append(miss(tpe(function, variables, seed)).min())
            runs.append(len(problem.runs))
        level = np.sum(np.array(ours) <= theirs)
        report(
            f"A conversation of at most {TOTAL} runs, {function.__name__}",
            f"median miss {np.median(ours):.1%} against TPE's {np.median(theirs):.1%}; at least "
            f"as good on {level} of {len(ours)}; {np.median(runs):.0f} runs",
        )


def bowls(k, n, steepness=1, **options):
    rng = np.random.default_rng(0)
    centres, weights = rng.uniform(-1, 1, (k, n)), steepness ** rng.random((k, n))
    names = [f"f{j}" for j in range(k)]

    def evaluate(X):
        return (weights * (X[:, None] - centres) ** 2).sum(axis=2)

    return mk.Problem(evaluate, mk.Box([-2] * n, 2), names, vectorized=True, **options)


def agreement():
    runs = []
    for k in (2, 3, 5, 10):
        problem = bowls(k, 7, steepness=30, remember=True)
        mk.solve(problem, seed=0)
        runs.append(f"{len(problem.runs):,}")
    report("The scale and a solve, 7 variables; 2, 3, 5, 10 objectives", f"{', '.join(runs)} runs")


def many_objectives():
    few, many = (min(timed(bowls(k, 10).survey)[1] for _ in range(3)) for k in (3, 30))
    report("The scale of 30 objectives against 3", f"{many / few:.0f}× ({many:.1f} s)")


def side_by_side():
    def asleep(x):
        time.sleep(0.1)
        return [float(np.sum(x**2)), float(np.sum((x - 1) ** 2))]

    warnings.simplefilter("ignore")
    cases = {
        "128 listed designs": mk.Binary(7),
        "an order of 10": mk.Permutation(10),
        "40 bits": mk.Binary(40),
        "4 real variables": mk.Box([-1] * 4, 2),
        "12 real variables": mk.Box([-1] * 12, 2),
    }
    for name, space in cases.items():
        seconds = []
        for workers in (1, 4):
            problem = mk.Problem(asleep, space, ["a", "b"], evaluations=300, workers=workers)
            seconds.append(timed(mk.solve, problem, seed=0)[1])
        report(f"Four workers against one, {name}", f"{seconds[0] / seconds[1]:.1f}×")


class Forgetful(mk.Problem):
    """The peer: the same problem, which runs whatever it is asked for."""

    def assess_sparingly(self, X, run):
        F, G = run(X)
        note_undefined(X, np.arange(len(X)), F, G, self.space.argument)
        return F, G


def overhead():
    def cheap(X):
        return np.c_[(X**2).sum(axis=1), ((X - 1) ** 2 + np.cos(9 * X)).sum(axis=1)]

    def converse(cls, space):
        problem = cls(cheap, space, ["a", "b"], vectorized=True)
        start = mk.solve(problem, seed=0)
        mk.steer_objectives(problem, start, mk.trade(problem, "a", "b"), steps=3, seed=0)

    warnings.simplefilter("ignore")
    for space in (mk.Box([-1] * 10, 2), mk.Binary(60), mk.Permutation(30)):
        times = [
            [timed(converse, cls, space)[1] for cls in (mk.Problem, Forgetful)] for _ in range(15)
        ]
        ours, peer = np.min(times, axis=0)
        report(
            f"The memory's cost for a cheap function, {type(space).__name__}",
            f"{ours / peer - 1:+.0%}",
        )
