"""VRPLIB instances and .sol plans, every public file, and what damage does to any format."""

import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given, settings

import moakit as mk
from moakit.routing.datasets import TENERIFE_100, TENERIFE_ZIPPED
from moakit.support.bundled import DATA
from tests.checker import assert_sound
from tests.routing.test_customers import CLEAN, ROWS
from tests.routing.test_readers import SOLOMON
from tests.saving import ENCODED, SAVED, damaged, edits

STRAIGHT = """NAME : Café
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 50
SERVICE_TIME : 9
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 1.5 1.1
DEMAND_SECTION
1 0
3 30
2 10.5
TIME_WINDOW_SECTION
1 0 1000
2 20 100
3 0 200
DEPOT_SECTION
1
-1
EOF
"""
PLAN = "Route #1: 1 2 3\nRoute #2: 4 5\nRoute #3: 6 7 8\n"


def explicit(layout, values):
    section = f"EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n{values}"
    return STRAIGHT.replace("EUC_2D", section)


@pytest.fixture
def read(tmp_path):
    def read(text, encode=str.encode, **options):
        (tmp_path / "small.vrp").write_bytes(encode(text))
        return mk.read_instance(tmp_path / "small.vrp", **options)

    return read


@pytest.mark.parametrize("way", ENCODED)
@pytest.mark.parametrize(
    "text", [STRAIGHT, STRAIGHT.lower().replace(" : ", ":").replace(" ", "\t")]
)
def test_files_as_people_save_them(read, text, way):
    instance = read(text, ENCODED[way])
    assert (instance.name.lower(), instance.vehicles, instance.capacity) == ("café", 2, 50)
    assert instance.demand.tolist() == [0, 10.5, 30]
    assert instance.service.tolist() == [0, 9, 9]
    assert instance.closes.tolist() == [1000, 100, 200]
    assert instance.distance[0] == pytest.approx([0, 5, 3.46**0.5])


@pytest.mark.parametrize(
    ("kind", "rounding", "leg"),
    [
        ("EUC_2D", "round", 2),
        ("EUC_2D\nSCALE : 10", None, 1.9),
        ("FLOOR_2D", None, 1),
        ("FLOOR_2D\nSCALE : 10", None, 1.8),
        ("FLOOR_2D\nSCALE : 10", "exact", 3.46**0.5),
        ("CEIL_2D", None, 2),
    ],
)
def test_rounding(read, kind, rounding, leg):
    instance = read(STRAIGHT.replace("EUC_2D", kind), rounding=rounding)
    assert instance.distance[0] == pytest.approx([0, 5, leg])
    assert instance.closes[0] == 1000


@pytest.mark.parametrize(
    ("layout", "values"),
    [
        ("FULL_MATRIX", "9999 5 7 5\n9999 2 7 2 9999"),
        ("LOWER_ROW", "5\n7 2"),
        ("UPPER_ROW", "5 7\n2"),
        ("LOWER_DIAG_ROW", "0\n5 0\n7 2 0"),
        ("UPPER_DIAG_ROW", "0 5 7\n0 2\n0"),
    ],
)
def test_explicit_matrices(read, layout, values):
    assert read(explicit(layout, values)).distance.tolist() == [[0, 5, 7], [5, 0, 2], [7, 2, 0]]


def test_a_depot_that_is_not_the_first_node_is_put_first(read):
    text = explicit("FULL_MATRIX", "0 1 2\n3 0 4\n5 6 0").replace("SECTION\n1\n", "SECTION\n3\n")
    instance = read(text.replace("1 0\n3 30", "1 30\n3 0"))
    assert instance.distance.tolist() == [[0, 5, 6], [2, 0, 1], [4, 3, 0]]
    assert instance.demand.tolist() == [0, 30, 10.5]


def test_without_windows_no_route_is_too_long(read):
    text = STRAIGHT[: STRAIGHT.index("TIME_WINDOW")].replace("VRPTW", "CVRP")
    assert mk.VRPTW(read(text, vehicles=1)).from_routes([[2, 1]]).feasible


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1\n-1", "1\n2\n-1", "row 20, DEPOT_SECTION: moakit does not model several depots"),
        ("EOF", "BACKHAUL_SECTION\n1 0", "BACKHAUL_SECTION: moakit does not model pickups"),
        ("EOF", "RELEASE_TIME_SECTION\n1 0", "does not model release times"),
        ("EOF", "DISTANCE : 200", "does not model a limit on a route's length"),
        ("EOF", "TOLL_SECTION", "TOLL_SECTION: moakit does not model"),
        ("VRPTW", "PDPTW", "PDPTW has pickups"),
        ("VRPTW", "TSP", "but not 'TSP'"),
        ("EUC_2D", "GEO", "row 7, EDGE_WEIGHT_TYPE: .* but not 'GEO'"),
        (
            "DIMENSION : 3",
            "DIMENSION : 4",
            "row 8, NODE_COORD_SECTION: .* 3 rows, but DIMENSION is 4",
        ),
        ("DIMENSION : 3", "DIMENSION : 5002", "more than 5,000 customers"),
        ("CAPACITY : 50\n", "", "has no CAPACITY"),
        ("EOF", "CAPACITY : 9", "row 23: CAPACITY comes twice"),
        ("3 30", "3 -30", "small.vrp, row 14, column demand: the demand is negative"),
        ("3 30", "3 many", "row 14, column demand: 'many' is not a number"),
        ("3 30", "3 30 5", "row 14: expected 2 values"),
        ("3 30", "2 30", "row 15, column node"),
        ("20 100", "120 100", "row 18, column closes: the window closes at 100, before"),
        ("TIME_WINDOW_SECTION\n1 0 1000\n2 20 100\n3 0 200\n", "", "no TIME_WINDOW_SECTION"),
        (STRAIGHT, explicit("FULL_MATRIX", "0 1 2"), "DIMENSION 3 has 9 values, not 3"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_or_unmodelled_file_is_refused_by_name(read, old, new, message):
    with pytest.raises(mk.InputError, match=message):
        read(STRAIGHT.replace(old, new))


def test_a_spreadsheets_option_or_a_plan_is_not_taken_silently(read):
    with pytest.raises(mk.InputError, match="speed= is for spreadsheets"):
        read(STRAIGHT, speed=30)
    with pytest.raises(mk.InputError, match="read_solution"):
        read(PLAN)
    with pytest.raises(mk.InputError, match="more than 5,000 customers"):
        read(SOLOMON + "3 0 0 0 0 9 0\n" * 4999)


@pytest.mark.parametrize("way", ENCODED)
def test_a_plan_is_written_and_read_again(tiny, tmp_path, way):
    path, plan = tmp_path / "plan.sol", tiny.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])
    tiny.write_solution(plan, path)
    text = path.read_text()
    assert text.startswith(PLAN)
    assert float(text.split("Cost")[1]) == pytest.approx(plan["distance"])
    path.write_bytes(ENCODED[way](text))
    assert tiny.read_solution(path).x.tolist() == plan.x.tolist()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4 5", "4 9", "plan.sol, row 2: there is no customer 9"),
        ("4 5", "4 5 1", "row 2: customer 1 is already in row 1"),
        ("4 5", "4", "plan.sol: .*customer 5.* has 0"),
        ("4 5", "4 five", "row 2: 'five' is not a number"),
        ("Route", "Tour", "has no line such as"),
    ],
)
def test_a_wrong_plan_is_refused(tiny, tmp_path, old, new, message):
    (tmp_path / "plan.sol").write_text(PLAN.replace(old, new))
    with pytest.raises(mk.InputError, match=message):
        tiny.read_solution(tmp_path / "plan.sol")


def test_every_public_plan_is_feasible_and_costs_what_it_says(data):
    plans = sorted(data.rglob("*.sol"))
    assert len(plans) == 13
    for path in plans:
        (source,) = set(path.parent.glob(f"{path.stem}.*")) - {path}
        problem = mk.VRPTW(mk.read_instance(source, rounding="dimacs"))
        with warnings.catch_warnings(action="error"):
            plan = problem.read_solution(path)
        assert plan["distance"] == pytest.approx(float(path.read_text().split()[-1]))
        assert_sound(plan)
    with pytest.warns(RuntimeWarning, match=r"cost of 827\.3, but its routes are 828\.9.*rounding"):
        mk.VRPTW(mk.read_instance(data / "solomon/C101.txt")).read_solution(plans[0])


def test_every_other_public_instance_loads(data):
    sizes = [mk.fetch_instance(name).n for name in TENERIFE_100 + TENERIFE_ZIPPED]
    assert sizes == np.repeat([100, 50, 150, 250], 15).tolist()
    lkh = mk.read_instance(data / "vrplib/C101.25.3.vrptw")
    solomon = mk.read_instance(data / "solomon/C101.txt", rounding="dimacs")
    assert np.array_equal(lkh.travel_time, solomon.travel_time[:26, :26])
    assert lkh.to_frame().equals(solomon.to_frame().head(26))


def test_the_ortec_instance_is_steered_within_its_twelve_vehicles(data):
    problem = mk.VRPTW(mk.read_instance(next(data.glob("vrplib/ORTEC*"))))
    assert (problem.instance.n, problem.instance.vehicles) == (258, 12)
    problem.scale, solver = [100_000, 100_000, 2, 0.3, 10_000], mk.RuinRecreate(iterations=30_000)
    start = mk.solve(problem, mk.WeightedSum({"distance": 1}), solver=solver, seed=0)
    options = {"steps": 1, "solver": solver, "seed": 0}
    direction = mk.trade(problem, "inefficiency", ["distance", "time"])
    change = {"inefficiency": 0.3, "distance": -0.3}
    for walk in (
        mk.steer_objectives(problem, start, direction, **options),
        mk.steer_weights(problem, start, change, weights={"distance": 1}, **options),
    ):
        assert walk.solutions[-1]["inefficiency"] < start["inefficiency"]
        assert walk.F[:, 2].max() <= 12
        assert_sound(walk.solutions[-1])


SAMPLES = {
    "solomon.txt": SOLOMON.encode(),
    "straight.vrp": STRAIGHT.encode(),
    "explicit.vrp": explicit("LOWER_ROW", "5\n7 2").encode(),
    "island8Specs.dat": (DATA / "island8Specs.dat").read_bytes(),
    "island8TimeMatrix.dat": (DATA / "island8TimeMatrix.dat").read_bytes(),
    "customers.csv": CLEAN.encode(),
    "semicolons.csv": SAVED["thousands points"](ROWS),
    "customers.xlsx": SAVED["xlsx"](ROWS),
    "plan.sol": f"{PLAN}Cost 12\n".encode(),
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning:tests")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_a_sound_result_or_moakits_own_error(name, tiny, tmp_path):
    for path in DATA.glob("island8*"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    options = {"capacity": 2000, "speed": 30} if name.endswith((".csv", ".xlsx")) else {}

    @settings(max_examples=100)
    @given(edits)
    def check(changes):
        (tmp_path / name).write_bytes(damaged(SAMPLES[name], changes))
        with contextlib.suppress(mk.InputError):
            if name == "plan.sol":
                assert sorted(abs(tiny.read_solution(tmp_path / name).x)) == [*range(1, 9)]
            else:
                instance = mk.read_instance(tmp_path / name, **options)
                assert (instance.opens <= instance.closes).all()
                assert np.isfinite(instance.travel_time).all()

    check()


def test_a_capacity_that_the_file_lacks_may_be_given(tmp_path):
    path = tmp_path / "a.vrp"
    path.write_text(STRAIGHT.replace("CAPACITY : 50\n", ""), encoding="utf-8")
    assert mk.read_instance(path, capacity=45).capacity == 45
    with pytest.raises(mk.InputError, match="CAPACITY"):
        mk.read_instance(path)
