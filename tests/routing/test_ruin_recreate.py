import _thread
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk
from moakit.core.subproblem import Subproblem
from moakit.routing.island import make_island
from moakit.routing.search import ruin_recreate
from moakit.routing.search.chain import Chain, Goal
from tests.checker import assert_sound, every_plan, line_instance, random_instance

QUICK = mk.RuinRecreate(iterations=5000)
DISTANCE = mk.WeightedSum({"distance": 1})


def test_it_is_the_default_for_routing(tiny):
    assert tiny.default_solver() == mk.RuinRecreate()


@given(st.integers(0, 10**6), st.sampled_from([0, 25]))
def test_the_incremental_values_stay_those_of_the_plan(seed, max_delay):
    problem = mk.VRPTW(random_instance(seed, n=20), max_delay=max_delay)
    rng = np.random.default_rng(seed)
    first = problem.solution(rng.permutation(20))
    subproblem = Subproblem(problem, mk.Tchebycheff(first.f * rng.random(5), scale=first.f + 1))
    chain = Chain(Goal(problem, subproblem), rng)
    chain.load(problem.routes(first), first.f, np.inf, 1, 20)
    for _ in range(5):
        chain.run(60, cooled=0)
        plan = problem.from_routes(chain.routes())
        assert_sound(plan)
        assert chain.state["f"] == pytest.approx(plan.f)
    assert chain.rank == pytest.approx(subproblem.rank(problem.solution(chain.records.best)))


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_exhaustive_optimum_of_any_scalarizer_on_awkward_instances(seed):
    rng, max_delay = np.random.default_rng(seed), 25 * (seed % 2)
    problem = mk.VRPTW(random_instance(seed), max_delay=max_delay)
    F = every_plan(problem.instance, max_delay)
    scale, point, other = np.ptp(F, axis=0), *F[rng.integers(len(F), size=2)]
    for scalarizer in (
        mk.WeightedSum(rng.dirichlet(np.ones(5)), scale=scale),
        mk.Tchebycheff(point, weights=rng.uniform(0.2, 1, 5), scale=scale),
        mk.Tchebycheff((point + other) / 2, absolute=True, scale=scale),
    ):
        for limits in ([np.inf] * 5, [other[0], np.inf, other[2], np.inf, other[4]]):
            best = mk.solve(problem, scalarizer, limits=limits, solver=mk.RuinRecreate(), seed=seed)
            assert_sound(best)
            allowed = F[(limits >= F).all(axis=1)]
            assert scalarizer(best.f) == pytest.approx(scalarizer(allowed).min(), abs=1e-9)


def test_it_reaches_the_best_known_cost_of_a_solomon_instance(data):
    problem = mk.VRPTW(mk.read_instance(data / "solomon" / "C101.txt", rounding="dimacs"))
    assert mk.solve(problem, DISTANCE, seed=0)["distance"] == pytest.approx(827.3)


def test_it_nears_the_shortest_known_plan_on_tenerife(tenerife):
    best = mk.solve(tenerife, DISTANCE, seed=0)
    assert_sound(best)
    assert best["distance"] < 1371 * 1.01


def test_it_fits_a_tight_fleet_from_a_start_that_does_not(tenerife):
    start = tenerife.solution(np.arange(100))
    best = mk.solve(
        tenerife, mk.WeightedSum({"balance": 1}), start=start, limits={"vehicles": 11}, seed=0
    )
    assert_sound(best)
    assert best["vehicles"] <= 11 < start["vehicles"]


def test_a_chain_that_holds_the_fleet_opens_no_route_although_one_would_pay(island, start):
    punctual = Subproblem(island, mk.WeightedSum({"inefficiency": 1, "time": 0.001}))
    search = ruin_recreate._Search(QUICK, punctual, start, np.random.default_rng(0))
    for chain, hold in zip(search.chains, (False, True), strict=True):
        search._leg(chain, 0, 1, 0, hold)
    free, held = (len(chain.routes()) for chain in search.chains)
    assert held <= start["vehicles"] < free


def test_it_repairs_an_infeasible_start(island):
    start = island.from_routes([range(1, 26)])
    assert not start.feasible
    assert_sound(mk.solve(island, DISTANCE, start=start, solver=QUICK, seed=0))


def test_chosen_objectives_in_another_order(tiny):
    problem = mk.VRPTW(tiny.instance, objectives=["inefficiency", "distance"])
    F = every_plan(tiny.instance)
    limit = np.median(F[:, 0])
    best = mk.solve(problem, mk.WeightedSum([1, 0]), limits={"distance": limit}, seed=0)
    assert best["inefficiency"] == pytest.approx(F[F[:, 0] <= limit, 3].min())


@pytest.mark.parametrize("solver", [QUICK, mk.GA(evaluations=1000)])
def test_an_impossible_fleet_or_limit_is_named(solver):
    clash = {"opens": [0, 30, 30, 30], "closes": [200, 31, 31, 31]}
    with pytest.raises(mk.InfeasibleError, match=r"breaks the size of the fleet \(by 1\)"):
        mk.solve(mk.VRPTW(line_instance(vehicles=2, **clash)), DISTANCE, solver=solver, seed=0)
    problem = mk.VRPTW(line_instance(**clash))
    with pytest.raises(mk.InfeasibleError, match=r"breaks the limit of 2 on vehicles \(by 1\)"):
        mk.solve(problem, DISTANCE, limits={"vehicles": 2}, solver=solver, seed=0)
    with pytest.raises(mk.InfeasibleError, match="the limit of 100 on distance"):
        mk.solve(problem, DISTANCE, limits={"distance": 100}, solver=solver, seed=0)


def test_the_result_depends_on_the_seed_and_not_on_the_cores(island, monkeypatch):
    def plan(seed):
        return mk.solve(island, solver=mk.RuinRecreate(iterations=600), seed=seed).x.tolist()

    on_two = plan(1)
    monkeypatch.setattr(ruin_recreate, "ThreadPoolExecutor", lambda _: ThreadPoolExecutor(1))
    assert plan(1) == on_two != plan(2)


def test_a_time_budget_and_the_smallest_budget_both_give_a_plan(island):
    for solver in (
        mk.RuinRecreate(seconds=0.05),
        mk.RuinRecreate(seconds=1e-9),
        mk.RuinRecreate(iterations=1),
    ):
        assert_sound(mk.solve(island, DISTANCE, solver=solver, seed=0))


def test_one_customer():
    one = {"demand": [0, 1], "opens": [0, 0], "closes": [9, 9], "service": [0, 0]}
    legs = [[0, 2], [3, 0]]
    problem = mk.VRPTW(line_instance(distance=legs, travel_time=legs, **one))
    assert mk.solve(problem, solver=QUICK, seed=0)["distance"] == 5


def test_an_interrupt_ends_a_long_search_and_its_threads(island, request):
    # A process started in the background inherits an order to ignore interrupts.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    threads = threading.active_count()
    mk.solve(island, DISTANCE, solver=QUICK)  # compiled before the timer starts
    timer = threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        mk.solve(island, DISTANCE, solver=mk.RuinRecreate(seconds=600))
    timer.join()
    assert threading.active_count() == threads


def test_mistakes_are_named():
    with pytest.raises(mk.InputError, match="solves a VRPTW"):
        mk.solve(mk.DTLZ2(), solver=QUICK)
    with pytest.raises(mk.InputError, match="iterations"):
        mk.RuinRecreate(iterations=0)
    with pytest.raises(mk.InputError, match="seconds"):
        mk.RuinRecreate(seconds=-1)


def test_the_default_effort_grows_with_the_customers():
    problems = [mk.VRPTW(make_island(n, seed=0)) for n in (10, 100, 400)]
    steps = [problem.default_solver().iterations for problem in problems]
    assert steps == [150_000, 375_000, 750_000]
    for problem, step in zip(problems, steps, strict=True):
        assert problem.default_solver(warm=False).iterations > 2 * step
