"""Spreadsheets as firms keep them: without a depot, with their own times, and open to doubt."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import moakit as mk

ORDERS = """name,lat,lon,demand,opens,closes,service
Bakery,0,1,4,9:00,12:00,10
Kiosk,0,2,6,8:30,11:00,5
"""
WITH_DEPOT = ORDERS.replace("Bakery", "Depot,0,0,,7:00,18:00,\nBakery")
DEGREE = 111.195  # km along the equator

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "orders.csv").write_text(text, encoding="utf-8")
        return mk.read_instance(tmp_path / "orders.csv", **{"capacity": 20, "speed": 90} | options)

    return read


def follow(message, *values):
    """Run the call that a message ends with, with these values for its blanks."""
    call, values = str(message).splitlines()[-1], iter(values)
    return eval(re.sub(r"\.\.\.", lambda _: repr(next(values)), call).strip())


def with_column(text, title, *cells):
    lines = zip(text.splitlines(), [title, *cells], strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


class TestDepot:
    def test_a_list_without_one_asks_for_it_and_loses_no_customer(self, read):
        with pytest.raises(mk.InputError, match=r"Bakery.*is a customer.*depot=") as refusal:
            read(ORDERS)
        instance = follow(refusal.value, 0, 0)
        assert instance.labels == ("Depot", "Bakery", "Kiosk")
        assert instance.distance[0] == pytest.approx([0, DEGREE, 2 * DEGREE], rel=1e-5)

    def test_it_may_have_hours_and_a_name_that_the_file_has_no_column_for(self, read):
        depot = {"lng": 0, "Latitude": 0, "opens": "6:30", "name": "Yard"}
        instance = read("lat,lon,demand\n0,1,4\n0,2,6\n", depot=depot)
        assert (instance.labels, instance.opens.tolist()) == (("Yard", "1", "2"), [390] * 3)

    def test_it_may_be_any_row_and_a_matrix_without_names_follows_the_file(self, read):
        legs = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]])
        instance = read(ORDERS + "Base,0,0,,7:00,18:00,\n", depot="base", distance=legs)
        assert instance.labels == ("Base", "Bakery", "Kiosk")
        assert instance.distance.tolist() == [[0, 5, 6], [2, 0, 1], [4, 3, 0]]

    @pytest.mark.parametrize(
        ("windows", "cause"), [("9:00,12:00", "outside its day"), ("8:00,12:00", "only because")]
    )
    def test_a_first_row_that_may_be_a_customer_gets_a_warning(self, read, windows, cause):
        text = f"name,lat,lon,opens,closes\nBakery,0,1,{windows}\nKiosk,0,2,8:30,11:00\n"
        with pytest.warns(RuntimeWarning, match=cause) as said:
            read(text)
        assert follow(said[0].message, 0, 0).n == 2
        assert read(text, depot="Bakery").n == 1

    @pytest.mark.parametrize(
        ("depot", "message"),
        [
            ("Bakery", "the depot has no demand"),
            ("Baker", r"called 'Baker'.*\['Bakery'\]"),
            ((0, 0), "a row's name, or a dict"),
            ({"lat": 0}, 'given as depot= .*column "lon": it has no value'),
            ({"x": 0, "y": 0}, "no column for x"),
            ({"latitud3": 0}, "Did you mean 'latitude'"),
            ({"lat": ..., "lon": ...}, r"Replace the \.\.\. in depot="),
        ],
    )
    def test_a_wrong_one_is_refused(self, read, depot, message):
        with pytest.raises(mk.InputError, match=message):
            read(ORDERS, depot=depot)


@pytest.mark.parametrize(
    ("window", "hours"),
    [
        ("1:00 - 3:00 PM", (13, 15)),
        ("10-11:30am", (10, 11.5)),
        ("11 to 1 p.m.", (11, 13)),
        ("12-2pm", (12, 14)),
        ("9am-5", (9, 17)),
        ("10am - 12:30", (10, 12.5)),
        ("9.30-11am", (9.5, 11)),
        ("2pm-17:00", (14, 17)),
        ("08:00-9pm", (8, 21)),
        ("9-noon", (9, 12)),
        ("8-13:30", (8, 13.5)),
    ],
)
def test_one_end_of_a_window_may_lend_the_other_its_half_of_the_day(read, window, hours):
    instance = read(f"name,x,y,window\nDepot,0,0,\nBar,1,1,{window}\n")
    assert (instance.opens[1] / 60, instance.closes[1] / 60) == hours


def test_an_early_hour_without_am_or_pm_among_others_gets_a_warning(read):
    with pytest.warns(RuntimeWarning, match="'1:00' has no AM or PM"):
        read(WITH_DEPOT.replace("9:00,12:00", "1:00,3:00 PM"))


@pytest.mark.parametrize("zone", ["Z", "+01:00", "-0500", ".000+02"])
def test_iso_times_are_read_in_their_own_zone(read, zone):
    text = re.sub(r"(\d+):(\d\d)", rf"2026-03-02T\1:\2:00{zone}", WITH_DEPOT)
    assert read(text).opens.tolist() == [420, 540, 510]
    with pytest.raises(mk.InputError, match=r"row 4.*not in the zone"):
        read(text.replace(f"11:00:00{zone}", "11:00:00+09:00"))


def test_a_service_does_not_inherit_the_windows_hours_in_silence(read):
    text = "name,x,y,opens (h),closes (h),stop time\nDepot,0,0,6,20,\nBar,1,1,8,15,{}\n"
    with pytest.raises(mk.InputError, match="Is a service of 30 in minutes") as refusal:
        read(text.format(30))
    assert follow(refusal.value).service[1] == 0.5
    with pytest.warns(RuntimeWarning, match="Is a service of 2 in minutes"):
        read(text.format(2))
    assert read(text.format(2), columns={"service": "stop time (h)"}).service[1] == 2
    assert read(text.format(0.25)).service[1] == 0.25


@pytest.mark.parametrize("header", ["x,y", "y,x", "x (deg),y (deg)"])
def test_degrees_under_x_and_y_get_a_warning_with_its_remedy(read, header):
    text = f"name,{header}\nDepot,120.25,0\nBar,121.25,0\n"
    with pytest.warns(RuntimeWarning, match="look like degrees") as said:
        read(text)
    assert follow(said[0].message).distance[0, 1] == pytest.approx(DEGREE, rel=1e-5)


def test_flat_places_get_no_such_warning(read):
    for places in ("0.51,0.52\nA,0.6,0.7", "40,50\nA,45,68", "3.25,80.1\nA,90.7,2.2"):
        assert not read(f"name,x,y\nDepot,{places}\n").geographic
    assert read("name,x,y\nDepot,8.1,50.1\nA,8.2,50.1\n", columns={"x": "x (km)"}).n == 1


@pytest.mark.parametrize(
    ("title", "days"),
    [("Delivery date", ["", "2026-03-02", "2026-03-03"]), ("day", ["", "Mon", "Tue"])],
)
def test_several_days_are_refused_until_they_are_waived(read, title, days):
    with pytest.raises(mk.InputError, match="has 2 days"):
        read(with_column(WITH_DEPOT, title, *days))
    assert read(with_column(WITH_DEPOT, title, *days), columns={title: None}).n == 2
    assert read(with_column(WITH_DEPOT, title, "", days[1], days[1])).n == 2


def test_other_dates_get_a_warning(read):
    with pytest.warns(RuntimeWarning, match='"placed" has 2 days'):
        read(with_column(WITH_DEPOT, "placed", "", "1/3/2026 10:00", "2/3/2026 9:00"))


def test_one_message_asks_for_everything_and_its_call_then_works(read):
    text = ORDERS.replace("lat,lon", "dropLat,drop_lng").replace("demand", "Crates")
    text = with_column(with_column(text, "pickup_lat", 0, 0), "load", 1, 2)
    with pytest.raises(mk.InputError) as refusal:
        read(text.replace("Crates", "weight"), capacity=None, speed=None)
    for cause in ("could hold the demand", "pickups", "longitude and latitude", "how long a trip"):
        assert cause in str(refusal.value)
    instance = follow(refusal.value, 0, 0, 50, 90)
    assert (instance.n, instance.capacity, instance.demand.sum()) == (2, 50, 10)


def test_a_wrong_cell_joins_the_open_questions(read):
    with pytest.raises(mk.InputError, match=r"(?s)pickups.*'lots' is not a number"):
        read(with_column(ORDERS.replace(",4,", ",lots,"), "pickup", 1, 1))


def test_a_row_of_units(read):
    rows = ["name,x,y,service", ",km,km,[s]", "Depot,0,0,", "Bar,3,4,600"]
    instance = read("\n".join(rows))
    assert (instance.n, instance.distance_unit, instance.time_unit) == (1, "km", "s")
    assert read("\n".join([rows[0], ",-,-,-", *rows[2:]])).labels == ("Depot", "Bar")


class TestDataFrame:
    FRAME = pd.read_csv(io.StringIO(WITH_DEPOT))

    def test_it_reads_as_its_file_does_whatever_its_index_and_types(self, read):
        frame, before = self.FRAME, self.FRAME.copy()
        typed = frame.assign(
            opens=pd.to_datetime("2026-03-02 " + frame["opens"]).dt.tz_localize("UTC"),
            closes=pd.to_timedelta(frame["closes"] + ":00"),
            service=pd.to_timedelta(frame["service"], unit="min"),
        )
        named = frame.set_index("name")
        forms = [frame, typed, named, named.rename_axis(None), frame.set_axis([7, 3, 5])]
        for form in [*forms, frame.convert_dtypes()]:
            instance = mk.read_instance(form, capacity=20, speed=90)
            assert instance.to_frame().equals(read(WITH_DEPOT).to_frame())
        assert frame.equals(before)

    def test_a_message_names_the_row_by_its_index(self):
        frame = self.FRAME.set_axis([7, 3, 5]).assign(demand=[0, -1, 2])
        with pytest.raises(mk.InputError, match=r'row 3 \("Bakery"\), column "demand"'):
            mk.read_instance(frame, capacity=20, speed=90)
        with pytest.raises(mk.InputError, match=r"read_instance\(frame, capacity=20, speed=\.\.\."):
            mk.read_instance(self.FRAME, capacity=20)


class TestPairs:
    NAMES = ("Depot", "Bakery", "Kiosk")
    LEGS = np.array([[0, 3, 4.5], [2, 0, 5], [6, 7, 0]])
    PAIRS = pd.DataFrame(LEGS, NAMES, NAMES).stack().rename_axis(["from", "to"]).rename("km")
    PAIRS = PAIRS.reset_index().sample(frac=1, random_state=0)

    @pytest.mark.parametrize(
        "text",
        [
            PAIRS.to_csv(),
            "# Exported today\n# by a router\n"
            + PAIRS.to_csv(index=False).replace("km", "d\n,,km"),
            PAIRS.to_csv(index=False, header=False),
            PAIRS.to_csv(index=False, header=["a", "b", "c"], sep=";", decimal=","),
            PAIRS[["km", "to", "from"]].to_csv(index=False) + "9,Elsewhere,Depot\n",
        ],
    )
    def test_from_a_file(self, read, tmp_path, text):
        (tmp_path / "km.csv").write_text(text)
        assert (
            read(WITH_DEPOT, distance=tmp_path / "km.csv").distance.tolist() == self.LEGS.tolist()
        )

    def test_one_table_gives_both_matrices_in_their_units(self, read):
        both = self.PAIRS.assign(duration_s=120 * self.PAIRS["km"]).rename(
            columns={"km": "dist_mi"}
        )
        instance = read(WITH_DEPOT, distance=both, travel_time=both, speed=None)
        assert (instance.distance.tolist(), instance.distance_unit) == (self.LEGS.tolist(), "mi")
        assert instance.travel_time == pytest.approx(2 * self.LEGS)

    def test_each_pair_once_holds_both_ways(self, read):
        once = self.PAIRS.sort_index().iloc[[1, 2, 5]]
        assert read(WITH_DEPOT, distance=once).distance.tolist()[2] == [4.5, 5, 0]

    def test_numbered_sites(self, read, tmp_path):
        pairs = self.PAIRS.map(lambda cell: self.NAMES.index(cell) if cell in self.NAMES else cell)
        pairs.to_csv(tmp_path / "km.csv", index=False, header=False)
        (tmp_path / "square.csv").write_text("0,1,2\n1,0,2\n2,1,0\n")
        sites = "id,service\n0,0\n1,5\n2,5\n"
        assert read(sites, distance=tmp_path / "km.csv").distance.tolist() == self.LEGS.tolist()
        assert read(sites, distance=tmp_path / "square.csv").distance[2].tolist() == [2, 1, 0]

    @pytest.mark.parametrize(
        ("pairs", "message"),
        [
            (PAIRS.drop(5), "no distance from 'Bakery' to 'Kiosk'"),
            (pd.concat([PAIRS, PAIRS.assign(km=1)]), "differs from a later row"),
            (PAIRS.assign(km=-1), "is negative"),
            (PAIRS.assign(miles=1), "could hold the distance"),
        ],
    )
    def test_a_wrong_list_is_refused(self, read, pairs, message):
        with pytest.raises(mk.InputError, match=message):
            read(WITH_DEPOT, distance=pairs)


def test_a_formula_that_xlsxwriter_left_at_zero_is_refused_only_where_it_is_needed(tmp_path):
    frame, path = pd.read_csv(io.StringIO(WITH_DEPOT)), tmp_path / "orders.xlsx"
    frame.assign(total="=D2*2").to_excel(path, index=False, engine="xlsxwriter")
    assert mk.read_instance(path, capacity=20, speed=90).demand.tolist() == [0, 4, 6]
    frame.assign(demand=[0, "=2*2", 6]).to_excel(path, index=False, engine="xlsxwriter")
    with pytest.raises(mk.InputError, match=r'row 3, column "demand".*never calculated'):
        mk.read_instance(path, capacity=20, speed=90)


@pytest.mark.parametrize("marker", ["EOF", "-1", "999 0.00 0.00 0.00 0.00 0.00 0.00"])
def test_an_end_marker_after_a_solomon_table(tmp_path, marker):
    header = "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME"
    rows = ["C3", "NUMBER CAPACITY", "2 50", header, "0 0 0 0 0 1000 0", "999 3 4 10 20 100 9"]
    (tmp_path / "c3.txt").write_text("\n".join([*rows, marker]))
    assert mk.read_instance(tmp_path / "c3.txt").labels == ("0", "999")
