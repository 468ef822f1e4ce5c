import shutil

import numpy as np
import pytest

import moakit as mk
from moakit.support.bundled import DATA
from tests.checker import assert_sound

SOLOMON = """Café 3

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0          0          0          0       1000          0
    1      3          4         10.5       20        100          9
    2      1.5        1         30          0        200          9
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "small.txt").write_bytes(text.encode(encoding))
        return mk.read_instance(tmp_path / "small.txt", **options)

    return read


@pytest.fixture
def island_files(tmp_path):
    for path in DATA.glob("island8*"):
        shutil.copy(path, tmp_path)
    return tmp_path


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", " \t\n\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_solomon_files_as_people_save_them(read, encoding, newline):
    instance = read(SOLOMON.replace("\n", newline), encoding)
    assert (instance.n, instance.vehicles, instance.capacity) == (2, 2, 50)
    assert instance.demand.tolist() == [0, 10.5, 30]
    assert instance.closes.tolist() == [1000, 100, 200]
    assert instance.distance[0].tolist() == pytest.approx([0, 5, 3.25**0.5])
    assert instance.name.startswith("Caf")


@pytest.mark.parametrize(("rounding", "leg"), [("dimacs", 1.8), ("round", 2), ("trunc", 1)])
def test_rounding(read, rounding, leg):
    instance = read(SOLOMON, rounding=rounding)
    assert instance.distance[0, 2] == instance.travel_time[0, 2] == leg


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("10.5", "ten", "small.txt, row 11, column DEMAND: 'ten' is not a number"),
        ("10.5", "nan", "row 11, column DEMAND"),
        ("10.5", "10,5", "decimals with a point"),
        ("200          9", "200", "row 12: expected 7 values, but found 6"),
        (
            "20        100",
            "120        100",
            "small.txt, row 11, column DUE DATE: the window closes",
        ),
        ("  2         50", "", "NUMBER and CAPACITY"),
        ("  2         50", "2.5 50", "vehicles must be a whole number"),
        ("XCOORD.   YCOORD.    DEMAND", "DEMAND XCOORD. YCOORD.", "in that order"),
        ("XCOORD", "X", "has no header with the columns CUST NO., XCOORD"),
    ],
)
def test_a_wrong_file_is_refused_with_the_place_and_the_cause(read, old, new, message):
    with pytest.raises(mk.InputError, match=message):
        read(SOLOMON.replace(old, new))


def test_missing_empty_and_binary_files(read, tmp_path):
    with pytest.raises(mk.InputError, match=r"Cannot read .*nowhere\.txt"):
        mk.read_instance(tmp_path / "nowhere.txt")
    for text in ("", "".join(map(chr, range(256))) * 4, SOLOMON[: SOLOMON.index("    0 ")]):
        with pytest.raises(mk.InputError, match=r"small\.txt"):
            read(text, "latin-1")


@pytest.mark.parametrize("part", ["Specs", "DistanceMatrix", "TimeMatrix"])
def test_any_of_the_three_tenerife_files_will_do(island_files, part):
    instance = mk.read_instance(island_files / f"island8{part}.dat")
    assert np.array_equal(instance.travel_time, np.loadtxt(DATA / "island8TimeMatrix.dat"))
    assert np.array_equal(instance.distance, np.loadtxt(DATA / "island8DistanceMatrix.dat"))


def test_a_short_or_missing_matrix_is_named(island_files):
    times = island_files / "island8TimeMatrix.dat"
    times.write_text("\n".join(times.read_text().splitlines()[:-1]))
    with pytest.raises(mk.InputError, match=r"TimeMatrix\.dat has 8 rows.* need 9"):
        mk.read_instance(island_files / "island8Specs.dat")
    times.unlink()
    with pytest.raises(mk.InputError, match=r"island8TimeMatrix\.dat is not beside"):
        mk.read_instance(island_files / "island8Specs.dat")


def test_tenerife_has_east_first_and_keeps_its_labels(tenerife):
    instance = tenerife.instance
    longitude, latitude = instance.coordinates.T
    assert (np.abs(longitude + 16.5) < 0.5).all()
    assert (np.abs(latitude - 28.3) < 0.4).all()
    assert len(set(instance.labels) - set(map(str, range(101)))) > 90


def test_the_best_known_solomon_plans_cost_what_they_say(data):
    files = sorted((data / "solomon").glob("*.txt"))
    assert len(files) == 12
    for path in files:
        problem = mk.VRPTW(mk.read_instance(path, rounding="dimacs"))
        *lines, cost = path.with_suffix(".sol").read_text().strip().splitlines()
        plan = problem.from_routes([map(int, line.split(":")[1].split()) for line in lines])
        assert plan["distance"] == pytest.approx(float(cost.split()[1]))
        assert_sound(plan)
