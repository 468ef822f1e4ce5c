"""What the paper claims, each beside what a reproduction measured. The numbers give the verdict."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
import pandas as pd

from moakit.experiments.paper import published
from moakit.experiments.paper.reproduction import CS, DUELS, Reproduction, walks
from moakit.experiments.paper.scenarios import DEFAULTS, DIRECTION, STEERING, WAYS_TO_STEER
from moakit.support.text import number

Claim: TypeAlias = tuple[str, str, str]
NEARLY_ALL = 0.9


def claims(result: Reproduction) -> pd.DataFrame:
    rows = [*_duels(result), *_dominance(result), *_directions(result), *_moves(result)]
    return pd.DataFrame([*rows, *_sphere(result)], columns=["claim", "measured", "verdict"])


def _duels(result: Reproduction) -> Iterator[Claim]:
    means = result.scores.groupby(["indicator", "method"])["value"].mean().to_dict()
    tests = result.tests[result.tests["indicator"] != CS]
    for (a, b), rows in tests.groupby(["method", "against"], sort=False):
        measured = "; ".join(
            f"{name} {number(means[name, a])} against {number(means[name, b])}"
            for name in rows["indicator"]
        )
        verdicts = set(rows["verdict"])
        words = {"lower": "holds", "higher": "reversed", "unclear": "not significant"}
        verdict = words[verdicts.pop()] if len(verdicts) == 1 else "mixed"
        budgets = "against a short baseline" if (a, b) == DUELS[0] else "at an equal budget"
        yield f"Steering comes nearer to Z, {budgets}: ({a}) against ({b})", measured, verdict


def _dominance(result: Reproduction) -> Iterator[Claim]:
    means = result.scores.groupby(["indicator", "method"])["value"].mean().to_dict()
    if (CS, STEERING) in means:
        ours, theirs = (means[CS, method] for method in DUELS[0])
        yield (
            "Steering dominates nearly all of the baseline's solutions",
            f"CS {ours:.3f}, and {theirs:.3f} the other way",
            _verdict(ours >= NEARLY_ALL),
        )
    if (beaten := means.get((f"CS with {DEFAULTS}", DEFAULTS))) is not None:
        yield (
            "Each step gives a Pareto optimal solution",
            f"moakit's defaults dominate {beaten:.0%} of the solutions of the paper's set-up",
            "fails" if beaten > 0 else "not refuted",
        )


def _directions(result: Reproduction) -> Iterator[Claim]:
    wishes = [
        ("Method I lowers time, and gives up distance and balance", result.first, DIRECTION),
        ("Method II lowers distance and balance", result.second, (-1, 0, 0, 0, -1)),
    ]
    for claim, study, wish in wishes:
        asked = np.flatnonzero(wish)
        for method in WAYS_TO_STEER:
            if runs := walks(study, method):
                obeyed = np.array([(run.F[-1] - run.F[0]) * wish > 0 for run in runs])[:, asked]
                names = [runs[0].objectives[j].name for j in asked]
                counts = ", ".join(map("{} in {}".format, names, obeyed.sum(axis=0)))
                verdict = _verdict(obeyed.all(axis=1).mean() >= NEARLY_ALL)
                yield f"{claim} ({method})", f"of {len(runs)} runs, x₀ to x₂₀: {counts}", verdict


def _moves(result: Reproduction) -> Iterator[Claim]:
    F = np.array([run.F for run in walks(result.second, STEERING)])
    moves = np.linalg.norm(np.diff(F, axis=1), axis=2)
    shortest, longest = np.median(moves.min(axis=1)), np.median(moves.max(axis=1))
    yield (
        "Method II moves at every step",
        f"{np.mean(moves == 0):.0%} of the steps stand still; in raw units the median run moves by "
        f"{number(shortest)} to {number(longest)}, and the published one by "
        f"{' to '.join(map(number, published.MOVES))}",
        _verdict(np.mean(moves > 0) >= NEARLY_ALL),
    )


def _sphere(result: Reproduction) -> Iterator[Claim]:
    F = result.sphere.get("Method I", 1).F
    yield (
        "On DTLZ2, Method I improves the even objectives and gives up the odd",
        f"in {len(F) - 1} steps from {F[0, 0]:.3f}: the even to at most {F[-1, 1::2].max():.3f}, "
        f"the odd to at least {F[-1, ::2].min():.3f}",
        _verdict(((F[-1] - F[0]) * ([1, -1] * 5) > 0).all()),
    )
    F = result.sphere.get("Method II", 1).F
    yield (
        "On DTLZ2, Method II gives up f₉ and improves the rest",
        f"in {len(F) - 1} steps: f₉ from {F[0, 8]:.3f} to {F[-1, 8]:.3f}, f₁₀ from {F[0, 9]:.3f} "
        f"to {F[-1, 9]:.3f}, the others to at most {F[-1, :8].max():.3f}",
        _verdict(((F[-1] - F[0]) * ([-1] * 8 + [1, -1]) > 0).all()),
    )


def _verdict(holds: bool | np.bool_) -> str:
    return "holds" if holds else "fails"
