"""The paper's experiments run as studies, and the counterparts of its tables."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from moakit.experiments.measures import DEFAULT
from moakit.experiments.paper import published
from moakit.experiments.paper.scenarios import BASELINE, EQUAL, SCALED, STEERING, STEPS, Scenarios
from moakit.experiments.record import Run
from moakit.experiments.running import runner
from moakit.experiments.statistics import compare, summarize
from moakit.experiments.study import Study
from moakit.problems.dtlz import DTLZ2
from moakit.support.errors import MoakitError

CS = f"CS with {BASELINE}"
# Each pair differs in the method alone, but for the first, which is the paper's.
DUELS = [
    (STEERING, BASELINE),
    (STEERING, EQUAL),
    ("steering, short, raw", BASELINE),
    (SCALED, "aspiration, long, scaled"),
    ("steering, short, scaled", "aspiration, short, scaled"),
    ("steering, short, scaled", "R-NSGA-II, short, scaled"),
]


@dataclass(frozen=True)
class Reproduction:
    """The studies of scenario 1, of scenario 2, and of DTLZ2."""

    scenarios: Scenarios
    first: Study
    second: Study
    sphere: Study

    @cached_property
    def scores(self) -> pd.DataFrame:
        """Every indicator of every run of scenario 1."""
        measured = self.first.measure([*DEFAULT, "HV scaled"])
        return pd.concat([self.first.coverage(STEERING), measured], ignore_index=True)

    def table_1(self) -> pd.DataFrame:
        return _steps_table(self.first, published.TABLE_1)

    def table_2(self) -> pd.DataFrame:
        printed = pd.DataFrame(
            [
                [CS if indicator == "CS" else indicator, f"{method}, published", 30, *values]
                for indicator, columns in published.TABLE_2.items()
                for method, values in columns.items()
            ],
            columns=["indicator", "method", "runs", "min", "mean", "sd", "max"],
        )
        table = pd.concat([printed, summarize(self.scores)[printed.columns]])
        order = list(dict.fromkeys([*DEFAULT, "HV scaled", CS, *table["indicator"]]))
        return table.sort_values(
            "indicator", key=lambda names: names.map(order.index), kind="stable", ignore_index=True
        )

    def table_3(self) -> pd.DataFrame:
        return _steps_table(self.second, published.TABLE_3)

    @cached_property
    def tests(self) -> pd.DataFrame:
        """The rank-sum tests of scenario 1, corrected as one family."""
        scores, samples = self.scores, []
        for a, b in DUELS:
            # A pair is judged in the units that it was optimising. Each gets a name of its own.
            wanted = DEFAULT[2:] if a.endswith("scaled") else DEFAULT[:2]
            wanted += [CS] if (a, b) == DUELS[0] else []
            rows = scores[scores["indicator"].isin(wanted)]
            samples += [rows[rows["method"] == m].assign(problem=f"{a}/{b}") for m in (a, b)]
        return compare(pd.concat(samples)).drop(columns="problem")


def reproduce(
    scenarios: Scenarios, runs: int, folder: Path, workers: int | None = None
) -> Reproduction:
    """Run, or finish, the three studies under `folder`. The seeds are 1 to `runs`."""
    problems, seeds = {scenarios.problem.instance.name: scenarios.pinned}, range(1, runs + 1)
    first = runner.run(
        scenarios.first(), problems, seeds, folder=folder / "scenario1", workers=workers
    )
    second = runner.run(
        scenarios.second(), problems, seeds, folder=folder / "scenario2", workers=workers
    )
    # One seed is enough where each step is solved exactly.
    sphere = runner.run(
        scenarios.sphere(), {"DTLZ2": DTLZ2()}, [1], folder=folder / "dtlz2", workers=1
    )
    # Any other method may fail, which is a result too. Without these there is nothing to compare.
    needs = (first, STEERING), (first, EQUAL), (second, STEERING)
    for study, method in (*needs, (sphere, "Method I"), (sphere, "Method II")):
        if not walks(study, method):
            failed = next(run for run in study.runs if run.method == method)
            raise MoakitError(
                f"There is no report, since no run of {method!r} succeeded: "
                f"{failed.error or failed.note} The runs are kept in {folder}."
            )
    return Reproduction(scenarios, first, second, sphere)


def walks(study: Study, method: str) -> list[Run]:
    """The runs of a method that have a solution for each of the paper's steps."""
    return [run for run in study.finished if run.method == method and len(run.F) > STEPS]


def _steps_table(study: Study, printed: dict[int, tuple[float, ...]]) -> pd.DataFrame:
    rows = [["published", "one run", step, *f] for step, f in printed.items()]
    for method in dict.fromkeys(run.method for run in study.finished):
        if runs := walks(study, method):
            mean = np.mean([run.F for run in runs], axis=0)
            for which, F in ((f"seed {runs[0].seed}", runs[0].F), ("mean", mean)):
                rows += [[method, which, step, *F[step]] for step in printed]
    names = [objective.name for objective in study.runs[0].objectives]
    return pd.DataFrame(rows, columns=["method", "run", "step", *names])
