"""A study on two workers against one."""

import numpy as np
from common import SCALE, paper_problem, report, timed

import moakit as mk
from moakit.experiments.paper.scenarios import BASELINE, STEERING, Scenarios


def workers(seeds=30):
    """The paper's own comparison. Its solvers use one thread, so one worker is one core.

    `RuinRecreate` has two threads of its own, and would leave a second worker little to gain.
    The time for two workers includes starting them.
    """
    problem = paper_problem()
    problem.scale = SCALE
    methods = {name: Scenarios(problem).first()[name] for name in (STEERING, BASELINE)}
    problems = {"Tenerife": problem}
    mk.experiments.run(methods, problems, [0], workers=1)  # any compiling happens here
    (one, slow), (two, fast) = (
        timed(mk.experiments.run, methods, problems, range(seeds), workers=n) for n in (1, 2)
    )
    assert not one.failures
    assert all(np.array_equal(a.F, b.F) for a, b in zip(one.runs, two.runs, strict=True))
    text = f"{slow / fast:.2f}× ({fast:.0f} s against {slow:.0f} s, for {len(one.runs)} runs)"
    report("A study: two workers against one", text)
