"""The contest of docs/interactive.md.

`python benchmarks/contest.py FOLDER` writes data/contest.csv. It keeps its runs in the folder,
so it can go on after an interruption.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from knapsacks import as_function, read

import moakit as mk
from moakit.experiments import DecisionMaker
from moakit.experiments.conversations import METHODS

PEOPLE = range(1, 31)
TABLE = Path(__file__).parents[1] / "data" / "contest.csv"


def converse(method, kind, problem, seed):
    return DecisionMaker.random(problem, kind, seed=seed).consult(method, seed=seed)


def regrets(problem, kind, front, folder, people=PEOPLE, methods=METHODS):
    """A row for each conversation, with the regret at the start and after each question."""
    talks = {method: partial(converse, method, kind) for method in methods}
    study = mk.experiments.run(talks, {"problem": problem}, people, folder=folder)
    assert not study.failures, study.failures[0].note
    for run in study.runs:
        person = DecisionMaker.random(problem, kind, seed=run.seed)
        if isinstance(problem, mk.DTLZ2):  # the best point lies along 1/w, and the worst at an axis
            front = [problem.on_front(1 / person.weights).f, *np.eye(problem.n_obj)]
        after = np.maximum(person.regret(run.F, front), 0)
        yield {
            "method": run.method,
            "person": run.seed,
            "evaluations": run.evaluations,
        } | {str(question): regret for question, regret in enumerate(after)}


def contests():
    for k in (3, 5, 10):
        yield f"DTLZ2, {k} objectives", mk.DTLZ2(k, k + 5), "tchebycheff", None
    *data, front = read("4D_50_1")
    knapsack = as_function(*data)
    yield "knapsack", knapsack, "tchebycheff", front
    yield "knapsack, linear values", knapsack, "linear", front


if __name__ == "__main__":
    rows = [
        {"problem": name} | row
        for i, (name, *contest) in enumerate(contests())
        for row in regrets(*contest, Path(sys.argv[1]) / str(i))
    ]
    pd.DataFrame(rows).round(6).to_csv(TABLE, index=False)
