"""Sheets that lack something, run through the night, or come in unsaid units."""

import itertools

import numpy as np
import pandas as pd
import pytest

import moakit as mk
from tests.checker import assert_sound

pytestmark = pytest.mark.filterwarnings("error")

HEADER = "name,lat,lon,demand,opens,closes,service (min)\n"
TOWN = HEADER + (
    "Depot,48.20,16.37,0,7:00,19:00,0\n"
    "Mill,48.23,16.41,2,8:00,12:00,10\n"
    "Dock,48.17,16.33,3,9:00,15:00,10\n"
)
MINUTES = np.array([[0, 12, 9], [12, 0, 18], [9, 18, 0]])
KM = np.array([[0, 5.5, 5], [5.5, 0, 10], [5, 10, 0]])
QUICK = mk.RuinRecreate(iterations=5000)


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "day.csv").write_text(text, encoding="utf-8")
        if "travel_time" not in options:
            options.setdefault("speed", 30)
        return mk.read_instance(tmp_path / "day.csv", capacity=30, **options)

    return read


def pasted(message, **variables):
    """Run the call at the end of a message."""
    return eval(str(message).splitlines()[-1], {"mk": mk, **variables})


def shortest(instance):
    return mk.solve(mk.VRPTW(instance), mk.WeightedSum({"distance": 1}), solver=QUICK, seed=0)


class TestNothingIsInvented:
    def test_without_windows_the_compromise_is_the_shortest_tour(self, read):
        places = np.random.default_rng(0).uniform(0, 0.1, (7, 2)) + np.array([48, 16])
        rows = [f"Shop {i},{a},{b},1,Ann,1010,0660 12{i}" for i, (a, b) in enumerate(places[1:])]
        top = ["name,lat,lon,demand,contact,zip,phone", "Depot,{},{},0,,,".format(*places[0])]
        instance = read("\n".join(top + rows))
        tours = ([0, *order, 0] for order in itertools.permutations(range(1, 7)))
        least = min(instance.distance[tour[:-1], tour[1:]].sum() for tour in tours)
        with pytest.warns(RuntimeWarning, match="no trade was found"):
            plan = mk.solve(mk.VRPTW(instance), seed=0)
        assert (plan["distance"], plan["inefficiency"]) == pytest.approx((least, 0))
        assert "nobody prefers a time" in str(instance)
        assert "nan" not in instance._repr_html_()

    def test_only_both_ends_of_a_window_give_a_preferred_time(self, read):
        instance = read(TOWN.replace("8:00,12:00", ",12:00"))
        assert instance.preferred[1:] == pytest.approx([np.nan, 720], nan_ok=True)
        assert_sound(shortest(instance))

    def test_a_column_that_may_be_what_is_missing_is_still_asked_about(self, read):
        with pytest.raises(mk.InputError, match="'service', and 'Standzeit'"):
            read(TOWN.replace("service (min)", "Standzeit"))
        with pytest.raises(mk.InputError, match="'opens' and 'closes', and 'a' and 'b'"):
            read(TOWN.replace("opens,closes", "a,b"))

    def test_without_the_depots_hours_a_van_leaves_in_time_for_its_first_stop(self, read):
        instance = read(
            HEADER + "Mill,48.23,16.41,2,8:00,12:00,10", depot={"lat": 48.2, "lon": 16.4}
        )
        there_and_back = 2 * instance.travel_time[0, 1]
        assert mk.VRPTW(instance).from_routes([[1]])["time"] == pytest.approx(there_and_back + 10)
        assert mk.VRPTW(instance, departure="opening").from_routes([[1]])["time"] > 480
        assert mk.VRPTW(read(TOWN)).departure == "opening"


@pytest.mark.parametrize(
    ("depot", "window", "hours"),
    [
        ("21:00,5:00", "23:30,0:30", (23.5, 24.5)),
        ("21:00,5:00", "1:00,3:00", (25, 27)),
        ("21:00,5:00", "18:00,23:00", (18, 23)),
        ("21:00,5:00", "22:00,0:00", (22, 24)),
        ("21:00,5:00", "4:00,13:00", (28, 37)),
        ("21:00,5:00", "0:00,24:00", (21, 29)),
        ("21:00,5:00", ",2:00", (21, 26)),
        ("21:00,29:00", "25:00,3:00", (25, 27)),
        (",", "23:30,0:30", (23.5, 24.5)),
        ("2026-12-31 21:00,2027-01-01 5:00", "2027-01-01 1:00,2027-01-01 3:00", (25, 27)),
    ],
)
def test_a_night_passes_midnight(read, depot, window, hours):
    instance = read(f"{HEADER}Depot,48.2,16.37,0,{depot},0\nBar,48.23,16.41,2,{window},10")
    assert (instance.opens[1] / 60, instance.closes[1] / 60) == hours
    plan = shortest(instance)
    assert_sound(plan)
    assert instance.with_clock_times(plan.problem.timetable(plan))["start"][0] <= "24:00"


def test_by_day_a_window_that_closes_before_it_opens_is_still_a_mistake(read):
    with pytest.raises(mk.InputError, match="closes at 05:00, before it opens at 14:00"):
        read(TOWN.replace("9:00,15:00", "14:00,5:00"))


@pytest.mark.parametrize(
    ("title", "cells"),
    [("is_depot", "False True False"), ("Depot", "0 1 0"), ("stop type", "shop Depot shop")],
)
def test_a_column_may_mark_the_depot(read, title, cells):
    rows = ["S1,48.23,16.41,2", "HUB,48.2,16.37,0", "S2,48.17,16.33,3"]
    text = "\n".join(f"{row},{cell}" for row, cell in zip(rows, cells.split(), strict=True))
    assert read(f"stop_id,lat,lon,demand,{title}\n{text}").labels == ("HUB", "S1", "S2")
    with pytest.raises(mk.InputError, match=r"row 5.*second depot"):
        read(f"stop_id,lat,lon,demand,{title}\n{text}\nHUB2,48,16,0,{cells.split()[1]}")


@pytest.mark.parametrize("shape", ["pairs", "square", "a row for each order"])
def test_several_orders_at_one_site(read, shape):
    names, rows = ["Depot", "Mill", "Dock"], [0, 1, 2, 1]
    roads = pd.DataFrame(KM, names, names)
    if shape == "pairs":
        roads = roads.stack().rename_axis(["from", "to"]).reset_index(name="km")
    elif shape != "square":
        roads = KM[np.ix_(rows, rows)]
    instance = read(TOWN + "Mill,48.23,16.41,1,14:00,16:00,5", distance=roads)
    assert instance.distance.tolist() == KM[np.ix_(rows, rows)].tolist()


def test_two_places_of_one_name_are_not_one_site(read):
    roads = pd.DataFrame(KM, *[["Depot", "Mill", "Dock"]] * 2)
    with pytest.raises(mk.InputError, match="need 4 by 4"):
        read(TOWN + "Mill,48.3,16.5,1,14:00,16:00,5", distance=roads)


@pytest.mark.parametrize(
    ("text", "labels", "demand"),
    [
        ("order,x,y,weight\nDepot,0,0,0\nA1,3,4,12", ("Depot", "A1"), [0, 12]),
        ("order,x,y,weight\n0,0,0,0\n1001,3,4,12", ("0", "1001"), [0, 12]),
        ("name,x,y,order\nDepot,0,0,0\nMill,3,4,12", ("Depot", "Mill"), [0, 12]),
    ],
)
def test_an_order_is_an_amount_only_if_nothing_else_is(read, text, labels, demand):
    instance = read(text)
    assert (instance.labels, instance.demand.tolist()) == (labels, demand)


def test_the_customers_are_found_among_a_workbooks_sheets(tmp_path):
    stops = pd.DataFrame({"name": ["Depot", "Mill"], "x": [0, 3], "y": [0, 4]})
    fleet = pd.DataFrame({"name": ["a", "b"], "load": 9, "start": "7:00", "end": "19:00"})
    with pd.ExcelWriter(tmp_path / "day.xlsx") as book:
        pd.DataFrame({"Read me": ["Fill in each sheet."]}).to_excel(book, sheet_name="Notes")
        fleet.to_excel(book, sheet_name="Vans", index=False)
        stops[:1].to_excel(book, sheet_name="Depot", index=False)
        stops.to_excel(book, sheet_name="Stops", index=False)
    assert mk.read_instance(tmp_path / "day.xlsx", depot="Depot").labels == ("Depot", "Mill")


class TestUnits:
    @pytest.mark.parametrize(("factor", "unit"), [(1 / 60, "hours"), (60, "seconds")])
    def test_travel_times_that_no_van_drives_get_their_likely_unit(self, read, factor, unit):
        times = MINUTES * factor
        with pytest.warns(RuntimeWarning, match=f"km/h. Are the travel times in {unit}") as said:
            read(TOWN, travel_time=times)
        assert pasted(said[0].message, travel_time=times).travel_time == pytest.approx(MINUTES)

    @pytest.mark.parametrize("text", [TOWN, TOWN.replace("lat,lon", "a id,b id")], ids=["map", ""])
    def test_metres_and_seconds_as_routing_services_give_them(self, read, text):
        matrices = {"distance": 1000 * KM, "travel_time": 60 * MINUTES}
        with pytest.warns(RuntimeWarning, match="in seconds") as said:
            read(text, **matrices)
        instance = pasted(said[0].message, **matrices)
        assert (instance.distance, instance.distance_unit) == (pytest.approx(KM), "km")
        assert instance.travel_time == pytest.approx(MINUTES)

    def test_a_speed_in_km_beside_places_in_metres(self, read):
        text = "name,x (m),y (m),opens,closes\nDepot,0,0,7:00,19:00\nMill,3000,4000,8:00,9:00"
        with pytest.warns(RuntimeWarning, match="Did you mean 30 km/h") as said:
            read(text, depot="Depot")
        assert pasted(said[0].message).travel_time[0, 1] == pytest.approx(10)

    @pytest.mark.parametrize(("per_minute", "unit"), [(1, "min"), (60, "s")])
    def test_plain_times_on_a_map_are_asked_for_their_unit(self, read, per_minute, unit):
        day, service = 600 * per_minute, 10 * per_minute
        text = "id,lat,lon,demand,ready,due,service\n"
        text += f"0,48.20,16.37,0,0,{day},0\n1,48.23,16.41,2,0,{day},{service}"
        with pytest.raises(mk.InputError, match="have no unit") as refusal:
            read(text)
        instance, town = pasted(refusal.value), read(TOWN)
        assert instance.time_unit == unit
        assert instance.travel_time[0, 1] == pytest.approx(town.travel_time[0, 1] * per_minute)
        per_unit = read(text, speed=0.5 / per_minute)  # which can only be meant for one unit
        assert per_unit.travel_time == pytest.approx(instance.travel_time)

    def test_right_units_pass_in_silence_and_wrong_names_are_refused(self, read):
        assert read(TOWN, travel_time=MINUTES, distance=KM).travel_time[0, 1] == 12
        with pytest.raises(mk.InputError, match="No unit of travel_time is called 'days'"):
            read(TOWN, travel_time=MINUTES, units={"travel_time": "days"})


def test_a_negative_may_stand_in_brackets(read, tmp_path):
    instance = read("name,lat,lon,demand\nDepot,52.4,(1.8),0\nMill,52.5,(1.75),1")
    assert instance.coordinates[:, 0].tolist() == [-1.8, -1.75]
    (tmp_path / "t.csv").write_text('gain,cash\n(1.8),"($1,200.50)"\n2,$(3)\n', encoding="utf-8")
    table = mk.from_table(tmp_path / "t.csv", ["gain", "cash"])
    assert table.F.tolist() == [[-1.8, -1200.5], [2, -3]]


def test_a_table_with_its_criteria_in_rows_is_told_so(tmp_path):
    (path := tmp_path / "t.csv").write_text(",Ant,Bee\nprice,20,30\nload,500,900\n")
    frame = pd.read_csv(path, index_col=0)
    for source in (path, frame):
        with pytest.raises(mk.InputError, match=r"criteria in rows.*\.T"):
            mk.from_table(source, ["price", "load"])
    assert mk.from_table(frame.T, ["price", "load"]).F.tolist() == [[20, 500], [30, 900]]
