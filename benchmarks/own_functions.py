"""Functions as analysts bring them: with an equality, with rough values, with mixed variables."""

import itertools
import warnings

import numpy as np
from common import report, timed
from scipy.optimize import minimize, minimize_scalar

import moakit as mk


def market(seed, n=30):
    """Expected returns, and their covariance from three common factors."""
    rng = np.random.default_rng(seed)
    returns, factors = rng.uniform(0.03, 0.15, n), rng.normal(size=(n, 3)) * 0.08
    return returns, factors @ factors.T + np.diag((1.5 * returns) ** 2)


def least_risk(returns, covariance, level):
    n = len(returns)
    rules = [
        {"type": "eq", "fun": lambda w: w.sum() - 1, "jac": lambda w: np.ones(n)},
        {"type": "ineq", "fun": lambda w: w @ returns - level, "jac": lambda w: returns},
    ]
    return minimize(
        lambda w: (w @ covariance @ w, 2 * covariance @ w),
        np.ones(n) / n,
        jac=True,
        bounds=[(0, 1)] * n,
        constraints=rules,
        method="SLSQP",
        options={"ftol": 1e-15, "maxiter": 1000},
    ).fun


def investor(returns, covariance):
    return mk.Problem(
        lambda X: np.column_stack([((X @ covariance) * X).sum(axis=1), X @ returns]),
        mk.Box([0] * len(returns), 1),
        ["risk", mk.Objective("return", maximize=True)],
        equalities=lambda X: X.sum(axis=1) - 1,
        vectorized=True,
    )


def portfolio():
    errors, left, seconds = [], [], 0
    for seed in range(10):
        returns, covariance = market(seed)
        problem, start = investor(returns, covariance), np.ones(30) / 30
        wish = mk.trade(problem, "return", "risk", size=0.1)
        first, took = timed(mk.steer_objectives, problem, start, wish, steps=30, seed=seed)
        start, change = mk.solve(problem, seed=seed), {"risk": 0.05, "return": -0.05}
        second, more = timed(mk.steer_weights, problem, start, change, seed=seed)
        for risk, level in [*first.F[1:], *second.F]:
            errors.append(abs(risk / least_risk(returns, covariance, level) - 1))
        left.append((returns.max() - first.F[-1, 1]) / problem.scale[1])
        seconds += took + more
    report(
        "A portfolio of 30 assets: risk against SLSQP's",
        f"worst relative error {max(errors):.0e} in {len(errors)} steps, at "
        f"{seconds / len(errors):.1f} s a step; walks end within {max(left):.1%} of the top return",
    )


def bowls(n, seed):
    """Two tilted bowls. The front is √a + √b = 1, so the compromise is (0.25, 0.25)."""
    rng = np.random.default_rng(seed)
    tilt = np.linalg.qr(rng.normal(size=(n, n)))[0] * np.geomspace(1, 3, n)
    centres = rng.uniform(-1, 1, (2, n))
    tilt /= np.linalg.norm((centres[0] - centres[1]) @ tilt)
    return lambda x: (((x - centres) @ tilt) ** 2).sum(axis=1)


def spoiled(function, how, seed):
    rng = np.random.default_rng(seed)
    if how == "rounded to four decimals":
        return lambda x: function(x).round(4)
    return lambda x: function(x) * (1 + 1e-4 * rng.normal(size=2))


def rough():
    for how, n in itertools.product(("rounded to four decimals", "with 0.01% noise"), (2, 5, 10)):
        errors = []
        for seed in range(10):
            true, box = bowls(n, seed), mk.Box([-2] * n, 2)
            problem = mk.Problem(spoiled(true, how, seed), box, ["a", "b"], evaluations=100 * n)
            with warnings.catch_warnings(action="ignore"):
                errors.append(np.abs(true(mk.solve(problem, seed=seed).x) - 0.25).max())
        report(
            f"{n} variables, {100 * n:,} evaluations, values {how}",
            f"median {np.median(errors):.1%} of the scale from the compromise, "
            f"worst {max(errors):.1%}",
        )


WOODS = {"oak": (11, 0.75, 9), "ash": (12, 0.68, 7), "pine": (9, 0.5, 3), "teak": (10, 0.66, 20)}


def shelf(v):
    stiffness, density, price = WOODS[v["wood"]]
    volume = v["thickness"] * (1 + 0.02 * v["ribs"])
    sag = 1 / (stiffness * v["thickness"] * (1 + v["ribs"] / 4) * v["brackets"] ** 0.5)
    return [price * volume + 2 * v["brackets"] + v["ribs"], density * volume + v["brackets"], sag]


def mixed():
    kinds = {"wood": mk.Choice(list(WOODS)), "ribs": mk.Integer(0, 12)}
    kinds |= {"brackets": mk.Integer(2, 9), "thickness": mk.Real(0.01, 10, log=True)}
    problem = mk.Problem(shelf, mk.Variables(kinds), ["cost", "weight", "sag"])
    problem.scale = scale = [60, 10, 0.2]

    def least(score):
        def at(u, wood, ribs, brackets):
            v = {"wood": wood, "ribs": ribs, "brackets": brackets, "thickness": np.exp(u)}
            return score(shelf(v))

        options = {"bounds": np.log([0.01, 10]), "options": {"xatol": 1e-10}}
        wholes = itertools.product(WOODS, range(13), range(2, 10))
        return min(minimize_scalar(at, args=whole, **options).fun for whole in wholes)

    gaps = []
    for seed in range(10):
        reference = np.random.default_rng(seed).uniform(0, 0.5, 3) * scale
        score = mk.Tchebycheff(reference, scale=scale)
        gaps.append(score(mk.solve(problem, score, seed=seed).f) - least(score))
    report("Mixed variables against enumeration", f"worst {max(gaps):.0e} of the scale above it")
