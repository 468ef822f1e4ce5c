"""The report of `moakit reproduce`: its results beside the published ones, in Markdown."""

import pandas as pd

from moakit.experiments.paper.claims import claims
from moakit.experiments.paper.reproduction import CS, Reproduction
from moakit.experiments.paper.scenarios import (
    BASELINE,
    DEFAULTS,
    INSTANCE,
    STEERING,
    STEPS,
    WAYS_TO_STEER,
)
from moakit.experiments.study import Study
from moakit.experiments.tables import markdown_text, to_markdown
from moakit.support.text import number

PAGE = """\
# A reproduction of Pérez, Cuate, Schütze and Alvarado (2016)

{setting}

## The paper's claims

Nearness is judged by the tests under Table 2. The other claims about routing hold if they do for
nine in ten.

{claims}
## Scenario 1: a direction in objective space

The {points} reference points are Zᵢ = ({origin}) + i · ({direction}), and each method gives one
solution for each. *Steering* is Method I with the paper's GA and its formula (9) as printed.
*Raw* and *scaled* are the units that a method works in. *Long* is steering's budget in the paper.
The baseline's can be read in two ways. The paper gives it 65,000 evaluations of its own problem
(19), says that each is worth many evaluations of F, and says that the efforts are similar. Read
so, the long baseline is the nearer match. If 65,000 counts evaluations of F, the *short* one is.
So "{steering}" is compared both with the long baseline and with "{baseline}".
"{defaults}" is the signed formula, scaled, with ruin and recreate: it beats a reference point
where it can, which DT and Δ₂ count against it.

{costs}
![Fig. 1](fig1.png)

**Fig. 1.** An attainable and an unattainable reference point. The signed formula reaches the front
from both.

![Fig. 2](fig2.png)

**Fig. 2.** The first run of the paper's set-up. The steps of Table 1 stand out.

![Fig. 3](fig3.png)

**Fig. 3.** The first run of each way to steer.

![Fig. 4](fig4.png)

**Fig. 4.** The first run of the baselines, on the same axes.

### Table 1: steps of the first run

`table1.csv` has every method, and the means over the runs.

{table_1}
### Table 2: indicators over the runs

DT and Δ₂ are better when lower, and the hypervolume HV when higher. A scaled indicator divides the
objectives by ({scale}).

{table_2}
![Box plots](boxplots.png)

Coverage, as a mean over the seeds, between "{steering}" and each other method:

{coverage}
Wilcoxon's rank-sum test, with Holm's correction over this table. A12 is the chance that a run of
the first method has the higher value.

{tests}
## Scenario 2: a change of weights

The paper's set-up has a ball of ε = {epsilon} in raw units. The other two use moakit's default
ball, in scaled units.

![Fig. 5](fig5.png)

**Fig. 5.** The first run of the paper's set-up. The steps of Table 3 stand out.

![Fig. 6](fig6.png)

**Fig. 6.** The first run of each set-up.

### Table 3: steps of the first run

{table_3}
## DTLZ2 with ten objectives

![Fig. 7a](fig7a.png)

**Fig. 7a.** Method I with t = 0.005, to the edge of the front. As in every radar here, each spoke
spans the values of the walk, so the start is no regular polygon although its values are equal.

![Fig. 7b](fig7b.png)

**Fig. 7b.** Method II with t = 0.0005 and ε = 0.05, until the weight of f₉ runs out.

## Record

{record}
"""


def report(result: Reproduction) -> str:
    line, table_2 = result.scenarios.line, result.table_2()
    shown = table_2["indicator"].eq(CS) | ~table_2["indicator"].str.startswith("CS")
    return PAGE.format(
        setting=_setting(result),
        claims=to_markdown(claims(result)),
        points=STEPS + 1,
        origin="; ".join(map(number, line["origin"])),
        direction="; ".join(map(number, line["direction"])),
        scale="; ".join(map(number, result.first.runs[0].scale)),
        epsilon=number(result.scenarios.epsilon),
        steering=STEERING,
        baseline=BASELINE,
        defaults=DEFAULTS,
        costs=to_markdown(_costs(result.first), digits=3),
        table_1=to_markdown(_first_runs(result.table_1())),
        table_2=to_markdown(table_2[shown].replace({CS: "CS"})),
        coverage=to_markdown(_coverage(result.scores), digits=3),
        tests=to_markdown(result.tests.replace({CS: "CS"}), digits=2),
        table_3=to_markdown(_first_runs(result.table_3())),
        record=_record(result),
    )


def _setting(result: Reproduction) -> str:
    instance, effort = result.scenarios.problem.instance, result.scenarios.effort
    seeds = len({run.seed for run in result.first.runs})
    sentences = [
        f"The instance is **{markdown_text(instance.name)}**.",
        markdown_text(instance.source),
        f"Each method ran with the seeds 1 to {seeds}.",
        "The paper does not say which Tenerife instance it used, so compare size and shape."
        if instance.name == INSTANCE
        else f"**This is not {INSTANCE}**, on which the paper's values can be compared. The "
        "reference points and ε are stretched to this instance, in the ratio of the two "
        "instances' random plans. The published numbers are not.",
    ]
    if effort != 1:
        sentences.append(f"**All budgets are {effort:g} times their usual size.**")
    if not any(run.method.startswith("R-NSGA-II") for run in result.first.runs):
        sentences.append("R-NSGA-II is left out, since pymoo is not installed.")
    if failed := len(result.first.failures + result.second.failures):
        sentences.append(f"**Failed runs: {failed}.** They are listed at the end.")
    return " ".join(filter(None, sentences))


def _costs(study: Study) -> pd.DataFrame:
    runs = study.to_frame().rename(columns={"cpu_seconds": "CPU seconds"})
    finished = runs[runs["error"].isna()].groupby("method", sort=False)
    return finished[["evaluations", "moves", "CPU seconds"]].mean().add_suffix(" a run")


def _first_runs(table: pd.DataFrame) -> pd.DataFrame:
    methods = ["published", *WAYS_TO_STEER]
    return table[table["method"].isin(methods) & table["run"].ne("mean")].drop(columns="run")


def _coverage(scores: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for indicator, group in scores.groupby("indicator", sort=False):
        if (other := str(indicator).removeprefix("CS with ")) != indicator:
            means = group.groupby("method")["value"].mean()
            rows.append([other, means[STEERING], means[other]])
    return pd.DataFrame(
        rows, columns=["other method", "CS(steering, other)", "CS(other, steering)"]
    )


def _record(result: Reproduction) -> str:
    runs = [*result.first.runs, *result.second.runs, *result.sphere.runs]
    versions = dict.fromkeys(f"{name} {v}" for run in runs for name, v in run.versions.items())
    lines = [
        f"{len(runs)} runs took {sum(run.cpu_seconds for run in runs):,.0f} s of processor time, "
        f"with {markdown_text(', '.join(versions))}. `scores.csv` has the indicators of each run "
        "of scenario 1, and `mk.experiments.load` opens each folder under `studies`.\n"
    ]
    for run in runs:
        if run.error is not None:
            lines.append(f"- Failed: {markdown_text(f'{run.key}. {run.error}')}")
        elif run.note and run not in result.sphere.runs:
            lines.append(f"- Stopped early: {markdown_text(f'{run.key}. {run.note}')}")
    return "\n".join(lines)
