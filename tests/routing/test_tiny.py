import numpy as np
import pytest

import moakit as mk
from moakit.routing import tiny
from tests.checker import every_plan, random_instance


def in_order(F):
    return np.array(sorted(F.round(8).tolist()))


@pytest.mark.parametrize("max_delay", [0, 20])
@pytest.mark.parametrize("seed", range(3))
def test_the_list_equals_a_plain_enumeration(seed, max_delay):
    problem = mk.VRPTW(random_instance(seed, n=5), max_delay=max_delay)
    listed = problem.evaluate(tiny.all_plans(problem))
    assert in_order(listed) == pytest.approx(in_order(every_plan(problem.instance, max_delay)))


def test_too_many_plans_are_refused(island, monkeypatch):
    with pytest.raises(mk.InputError, match="25 customers have too many plans"):
        tiny.all_plans(island)
    monkeypatch.setattr(tiny, "MOST_PLANS", 400)
    with pytest.raises(mk.InputError, match="over 400 plans"):
        tiny.all_plans(mk.VRPTW(tiny.quiet_day()))
