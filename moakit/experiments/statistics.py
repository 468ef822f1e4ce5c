"""From scores to conclusions: a summary, and a test of whether two methods really differ."""

import itertools

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError

GROUP = ["problem", "indicator", "method"]


def summarize(scores: pd.DataFrame) -> pd.DataFrame:
    """For each problem, indicator and method: runs, min, mean, sd, median and max.

    `scores` comes from `Study.measure`. The standard deviation is the sample's, with n − 1.
    """
    values = checked_scores(scores).groupby(GROUP, sort=False)["value"]
    table = values.agg(runs="size", min="min", mean="mean", sd="std", median="median", max="max")
    return table.reset_index()


def compare(
    scores: pd.DataFrame, *, method: str | None = None, alpha: float = 0.05
) -> pd.DataFrame:
    """Test each pair of methods, on each problem and indicator, with Wilcoxon's rank-sum test.

    | column | holds |
    |---|---|
    | `p` | two-sided; exact for small samples without ties, else from the normal approximation |
    | `p_holm` | p after Holm's correction for all the rows of this table |
    | `A12` | the chance that a run of `method` scores higher than one of `against`; ties count ½ |
    | `verdict` | `method` is "lower" or "higher" if p_holm ≤ alpha, and otherwise "unclear" |

    Args:
        method: test only this one against each of the others. Fewer tests need less correction.
    """
    alpha = checks.probability(alpha, "alpha")
    scores = checked_scores(scores)
    if method is not None:
        checks.position(method, list(scores["method"].unique()), "method")
    rows = []
    for (problem, indicator), group in scores.groupby(GROUP[:2], sort=False):
        samples = {name: part["value"] for name, part in group.groupby("method", sort=False)}
        for a, b in itertools.combinations(samples, 2):
            a, b = (b, a) if b == method else (a, b)
            if method in (None, a):
                rows.append([problem, indicator, a, b, *rank_sum(samples[a], samples[b])])
    if not rows:
        raise InputError("A comparison needs two methods with scores on the same problem.")
    table = pd.DataFrame(rows, columns=[*GROUP, "against", "p", "A12"])
    table.insert(5, "p_holm", holm(table["p"]))
    side = np.where(table["A12"] < 0.5, "lower", "higher")
    return table.assign(verdict=np.where(table["p_holm"] <= alpha, side, "unclear"))


def rank_sum(a: ArrayLike, b: ArrayLike) -> tuple[float, float]:
    """The two-sided p of the rank-sum test, and Vargha and Delaney's effect size A₁₂.

    >>> rank_sum([1, 2, 3], [4, 5, 6])
    (0.1, 0.0)
    """
    from scipy.stats import mannwhitneyu  # slow to import, and no worker or plot needs it

    if np.ptp(np.append(a, b)) == 0:  # all tied: the approximation would divide by zero
        return 1.0, 0.5
    test = mannwhitneyu(a, b, alternative="two-sided")
    return float(test.pvalue), float(test.statistic / (np.size(a) * np.size(b)))


def holm(p: ArrayLike) -> Array:
    """Holm's correction: the smallest of m values times m, the next times m − 1, and so on.

    >>> holm([0.04, 0.01, 0.03])
    array([0.06, 0.03, 0.06])
    """
    values = np.array(p, dtype=float)
    order = np.argsort(values)
    values[order] = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return np.asarray(np.minimum(values, 1.0))


def checked_scores(scores: pd.DataFrame) -> pd.DataFrame:
    """`scores`, if it is a table like that of `Study.measure`."""
    if not isinstance(scores, pd.DataFrame) or not {*GROUP, "value"} <= set(scores.columns):
        raise InputError(
            "scores must be a table with the columns problem, method, indicator and value, "
            "such as study.measure() returns."
        )
    if scores.empty:
        raise InputError("There are no scores. Did every run fail? See study.failures.")
    if scores[GROUP].isna().any(axis=None):
        raise InputError("Each score needs a problem, a method and an indicator, but one is blank.")
    return scores.assign(value=checks.finite(scores["value"], "The scores' values"))
