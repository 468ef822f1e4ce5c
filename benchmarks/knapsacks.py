"""The published knapsacks, as linear models and as plain functions of bits."""

import itertools

import numpy as np
from common import data_folder, report, timed

import moakit as mk
from tests.knapsack import read

NAMES = ["2D_300_1", "2D_750_1", "3D_100_1", "4D_50_1", "5D_50_2"]


def profits(count):
    return [mk.Objective(f"profit {j + 1}", maximize=True) for j in range(count)]


def as_model(weights, P, capacity):
    rules = {"A_ub": [weights], "b_ub": [capacity], "bounds": (0, 1), "integrality": 1}
    return mk.LinearProblem(P, profits(len(P)), **rules)


def as_function(weights, P, capacity):
    rules = {"constraints": lambda X: X @ weights - capacity, "vectorized": True}
    return mk.Problem(lambda X: X @ P.T, mk.Binary(len(weights)), profits(len(P)), **rules)


def nine_steps(problem, seed):
    """For each method, up to nine steps from the compromise, and the seconds that one took."""
    start, names = mk.solve(problem, seed=seed), problem.names
    trades = list(itertools.islice(itertools.permutations(names, 2), 3))
    counts = [3, 3, 3] if len(trades) == 3 else [5, 4]
    for method in ("I", "II"):
        found, seconds = [], 0
        for (more, less), steps in zip(trades, counts, strict=True):
            if method == "I":
                steer, wish = mk.steer_objectives, mk.trade(problem, more, less)
            else:
                steer, wish = mk.steer_weights, {more: 0.05, less: -0.05}
            walk, took = timed(steer, problem, start, wish, steps=steps, seed=seed)
            found, seconds = [*found, *walk.F[1:]], seconds + took
        yield method, np.array(found), seconds / len(found)


def shortfall(F, front):
    """For each row, the most that one point of the front gains in all profits at once."""
    gains = (front[None, :, :] - F[:, None, :]) / np.ptp(front, axis=0)
    return gains.min(axis=2).max(axis=1)


def knapsack_models():
    for name in NAMES:
        *data, front = read(data_folder(), name)
        problem = as_model(*data)
        ratio = problem.scale / np.ptp(front, axis=0)
        parts = [f"scale {ratio.min():.2f} to {ratio.max():.2f} of the true one"]
        for method, F, seconds in nine_steps(problem, 0):
            on = sum((front == f).all(axis=1).any() for f in F)
            parts.append(f"Method {method}: {on} of {len(F)} on the front, {seconds:.1f} s a step")
        report(f"Knapsack {name} as a `LinearProblem`", "; ".join(parts))


def knapsack_functions():
    for name in NAMES:
        *data, front = read(data_folder(), name)
        problem = as_function(*data)
        runs = [run for seed in range(3) for run in nine_steps(problem, seed)]
        gaps = shortfall(np.vstack([F for _, F, _ in runs]), front)
        on = sum((front == f).all(axis=1).any() for _, F, _ in runs for f in F)
        report(
            f"Knapsack {name} as a `Binary` function",
            f"{on} of {len(gaps)} on the front, the worst {gaps.max():.2%} of the scale away; "
            f"{np.mean([seconds for *_, seconds in runs]):.1f} s a step",
        )
