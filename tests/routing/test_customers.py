"""Spreadsheets of customers."""

import csv
import datetime
import io
import tracemalloc
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure

import moakit as mk
from moakit.files import disk
from tests.checker import assert_sound
from tests.saving import SAVED, text_of, workbook_of
from tests.widgets.user import User

CLEAN = """name,x (km),y (km),demand,opens,closes,service,preferred
Depot,0,0,,07:00,17:00,,
"Bar Sol, Güímar",3,-4,1250,08:30,11:30,10,09:00
Panadería,1.5,2,12.5,,,7.5,
"""
ROWS = list(csv.reader(io.StringIO(CLEAN)))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "customers.csv").write_bytes(data)
        options = {"capacity": 2000, "speed": 30} | options
        return mk.read_instance(tmp_path / "customers.csv", **options)

    return read


def assert_is_clean(instance):
    assert instance.labels == ("Depot", "Bar Sol, Güímar", "Panadería")
    assert instance.demand.tolist() == [0, 1250, 12.5]
    assert instance.opens.tolist() == [420, 510, 420]
    assert instance.closes.tolist() == [1020, 690, 1020]
    assert instance.preferred == pytest.approx([720, 540, np.nan], nan_ok=True)
    assert instance.service.tolist() == [0, 10, 7.5]
    assert instance.distance[0].tolist() == [0, 5, 2.5]
    assert instance.travel_time[0] == pytest.approx([0, 10, 5])
    assert (instance.clock, instance.distance_unit, instance.time_unit) == (True, "km", "min")


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(read, way):
    assert_is_clean(read(SAVED[way](ROWS)))


@pytest.mark.parametrize(
    "time", ["8:30", "08:30:00", "8:30 AM", "8:30a.m.", "8.30 am", "8h30", "2024-05-06 08:30:00"]
)
def test_clock_times_as_people_type_them(read, time):
    assert_is_clean(read(CLEAN.replace("08:30", time).replace("17:00", "5 PM")))


def test_noon_and_midnight(read):
    instance = read(CLEAN.replace("07:00,17:00", "12:00 AM,0:00").replace("11:30", "12:15 PM"))
    assert (instance.opens[0], instance.closes[0], instance.closes[1]) == (0, 1440, 735)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("service", "0:10", "0:07:30"), ("service_s", "600", "450"), ("service", "10 min", "450 s")],
)
def test_service_times_in_other_units(read, header, first, second):
    text = CLEAN.replace("service", header).replace(",10,", f",{first},").replace("7.5", second)
    assert_is_clean(read(text))


def test_a_spreadsheets_own_times(read):
    time = datetime.time
    rows = [
        ROWS[0],
        ["Depot", 0, 0, None, time(7), datetime.timedelta(hours=17)],
        [ROWS[2][0], 3, -4, 1250, time(8, 30), "11:30", time(0, 10), time(9)],
        [ROWS[3][0], 1.5, 2, 12.5, None, None, 7.5],
    ]
    assert_is_clean(read(workbook_of(Monday=rows)))
    with pytest.raises(mk.InputError, match=r'"Monday" and .*"Tuesday".*sheet='):
        read(workbook_of(Monday=rows, Tuesday=rows))
    assert_is_clean(read(workbook_of(Monday=rows[:3], Tuesday=rows), sheet="Tuesday"))
    rows[3][5] = "=F3"
    with pytest.raises(mk.InputError, match=r'row 4, column "closes".*never calculated'):
        read(workbook_of(Monday=rows))


def test_a_merged_window_holds_for_each_of_its_rows(read):
    book, out = openpyxl.load_workbook(io.BytesIO(workbook_of(Monday=ROWS))), io.BytesIO()
    book.active.merge_cells("F3:F4")
    book.save(out)
    assert read(out.getvalue()).closes.tolist() == [1020, 690, 690]


def test_synonyms_and_named_columns_and_what_is_shown(read):
    header = ["Customer", "X_km", "Y_km", "Crates", "Ready Time", "DUE DATE", "Duration", "Ideal"]
    text = text_of([[*row, "phone"] for row in [header, *ROWS[1:]]])
    with pytest.raises(mk.InputError, match=r"(?s)'Crates'.*columns=\{'demand': \.\.\.\}"):
        read(text)
    instance = read(text.replace("Panadería", "<b>P"), columns={"demand": "crates"})
    assert_is_clean(read(text, columns={"demand": "crates"}))
    for words in ('demand from "Crates"', 'Not used: "phone"', "30 km per hour", "07:00 to 17:00"):
        assert words in str(instance)
    assert "<td>08:30</td>" in instance._repr_html_()
    assert "<b>" not in instance._repr_html_()


def test_latitude_and_longitude_give_great_circles_and_no_window_is_all_day(read):
    instance = read("lat,lng\n0,10\n0,11\n90,0\n", capacity=None, speed=60)
    quarter = 10_007.56  # of a meridian, on the sphere of the Earth's mean radius
    assert instance.distance[0] == pytest.approx([0, quarter / 90, quarter], rel=1e-6)
    assert instance.travel_time == pytest.approx(instance.distance)
    assert instance.coordinates[1].tolist() == [11, 0]
    assert (instance.closes.tolist(), instance.vehicles) == ([1440] * 3, 2)


def test_plain_times_need_no_speed_and_an_open_depot_never_binds(read):
    instance = read("x,y,opens,closes,service\n0,0,,,\n30,40,900,950,90\n0,70,,,80\n", speed=None)
    assert instance.travel_time[0].tolist() == [0, 50, 70]
    assert mk.VRPTW(instance).from_routes([[1, 2]]).feasible


class TestMatrices:
    LEGS = np.array([[0, 5.5, 7], [6, 0, 2], [8, 3, 0]])
    NAMED = pd.DataFrame(LEGS, *[[row[0] for row in ROWS[1:]]] * 2).iloc[[2, 0, 1], [1, 2, 0]]

    @pytest.mark.parametrize(
        "text",
        [
            "0 5.5 7\n6 0 2\n8 3 0",
            "Kilometres\n0,5.5,7,\n6,0,2,\n8,3,0,\n",
            "0;5,5;7\n6;0;2\n8;3;0\n",
            ",5.5,7\n6,,2\n8,3,\n",
            NAMED.to_csv(),
            NAMED.to_csv(sep=";", decimal=","),
            pd.DataFrame(LEGS).to_csv(),
            pd.DataFrame(LEGS).to_csv(index=False),
        ],
    )
    def test_from_a_file(self, read, tmp_path, text):
        (tmp_path / "km.csv").write_text(text, encoding="utf-8")
        instance = read(CLEAN, distance=tmp_path / "km.csv")
        assert instance.distance.tolist() == self.LEGS.tolist()
        assert instance.travel_time == pytest.approx(2 * self.LEGS)

    def test_plain_numbers_are_not_read_cell_by_cell(self, read, tmp_path, monkeypatch):
        monkeypatch.delattr("moakit.routing.readers.spreadsheet.matrices._cell_by_cell")
        for options in ({}, {"sep": ";", "decimal": ","}, {"sep": " "}, {"sep": "\t"}):
            self.NAMED.to_csv(tmp_path / "km.csv", index_label="km", **options)
            assert (read(CLEAN, distance=tmp_path / "km.csv").distance == self.LEGS).all()

    def test_from_arrays_without_coordinates(self, read):
        text = text_of([[row[0], *row[3:]] for row in ROWS])
        instance = read(text, distance=self.NAMED, travel_time=self.LEGS.T, speed=None)
        assert instance.distance.tolist() == instance.travel_time.T.tolist() == self.LEGS.tolist()

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            ("0,1\n1,0", "3 by 3 values, but km.csv has 2 rows"),
            ("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0", "km.csv has 4 rows"),
            ("0,1,2\n1,0\n1,2,0", "km.csv, row 2, has 2 values"),
            ("0,1,2\n1,0,2\n1,0", "km.csv, row 3, has 2 values"),
            ("0,1,2,\n1,0,2,7\n1,2,0,", "km.csv, row 2, has 4 values"),
            ("0\t1\t2\n1\t0\t2.000\n1\t2\t0", "could be 2 or 2000"),
            ("0,1,2\n1,0,-2\n1,2,0", 'row 2, column "3": -2 is negative'),
            ("0,1,2\n1,0,far\n1,2,0", "row 2, column \"3\": 'far' is not a number"),
            (NAMED.to_csv().replace("Depot", "Home"), "none is called 'Depot'"),
        ],
    )
    def test_a_wrong_one_is_refused(self, read, tmp_path, text, message):
        (tmp_path / "km.csv").write_text(text, encoding="utf-8")
        with pytest.raises(mk.InputError, match=message):
            read(CLEAN, distance=tmp_path / "km.csv")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "08:30,11:30",
            "11:30,09:00",
            r'^customers.csv, row 3 \("Bar Sol, Güímar"\), column "closes": the window closes at '
            "09:00, before it opens at 11:30.$",
        ),
        ("12.5", "-12.5", 'row 4 .*column "demand": the demand is negative'),
        ("12.5", "lots", "row 4, column \"demand\": 'lots' is not a number"),
        ("12.5", "", 'row 4 .*column "demand": it has no value'),
        ("12.5", "12,5", "row 4: the header has 8 cells, but this row has 9"),
        (",,,7.5,", ",7.5", "row 4: the header has 8 cells, but this row has 5"),
        ("10,09:00", "10,12:00", 'column "preferred": .* 12:00, outside its window'),
        ("08:30", "8.5", "row 3, column \"opens\": '8.5' is not a clock time"),
        ("08:30", "8:75", "'8:75' is not a time of day"),
        (",10,", ",10:00,", "'10:00' could be hours or minutes"),
        ("08:30,11:30", "2024-05-06 08:30,2024-05-07 11:30", "a single day"),
        ("Depot,0,0,", "Depot,0,0,5", "row 2 .*the depot has no demand"),
        ("Panadería", "depot", "row 4 .*there is one depot"),
        ("3,-4", '"3,5",-4', "row 4, .*'1.5' reads only with a decimal point, but row 3 has '3,5'"),
        ('Güímar"', "Güímar", "row 3: a quotation mark is not closed"),
        ("preferred", "prefered", "no column for 'preferred'.*'prefered'"),
        ("preferred", "pickup kg", "does not model pickups"),
        ("preferred", "Release time", "does not model release times"),
        ("preferred", "load", 'both "demand" and "load"'),
        ("y (km)", "y (m)", "different units"),
        ("y (km)", "why", "no column for y"),
        ("7.5,\n", "7.5,\nTotal,,,1262.5,,,,\n", "row 5: this looks like a total"),
    ],
)
def test_a_wrong_file_is_refused_with_the_place_and_the_cause(read, old, new, message):
    with pytest.raises(mk.InputError, match=message):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CLEAN, {"capacity": None}, "Give capacity="),
        (CLEAN, {"speed": None}, "Give speed=, in km per hour"),
        (CLEAN, {"travel_time": np.ones((3, 3))}, "not both"),
        (CLEAN, {"distance": np.ones((2, 2))}, r"3 by 3 values, but distance has shape \(2, 2\)"),
        (CLEAN, {"columns": {"Crates": "demand"}}, "the field comes first"),
        (CLEAN, {"columns": {"demand": "Crates"}}, "no column 'Crates'"),
        (CLEAN, {"encoding": "klingon"}, "No encoding is called"),
        (CLEAN, {"sheet": "Monday"}, "not a workbook"),
        ("lat,lon\n128,16\n28,16", {}, "a latitude lies between"),
        ("x;y\n0;0\n1.250;7", {}, "row 3, .*'1.250' could be 1.25 or 1250"),
        ("x,y,opens,closes,service\n0,0,7,17,0\n1,1,8,12,15", {}, "different units"),
        (CLEAN.encode() + b"Caf\xe9,1,1,1,,,1,\n", {}, "UTF-8, except in row 5"),
        (b"\xd0\xcf\x11\xe0", {}, "old .xls"),
        (" \n", {}, "is empty"),
    ],
)
def test_what_is_missing_or_ambiguous_is_asked_for(read, text, options, message):
    with pytest.raises(mk.InputError, match=message):
        read(text, **options)


def test_an_option_settles_a_doubt_and_a_guess_is_announced(read):
    assert read("x;y\n0;0\n1.250;0", decimal=",").distance[0, 1] == 1250
    with pytest.warns(RuntimeWarning, match="It was read as 1250"):
        assert read('x,y\n0,0\n"1,250",0').distance[0, 1] == 1250
    russian = CLEAN.replace("Bar Sol, Güímar", "Булочная на углу").replace("Panadería", "Аптека")
    assert read(russian.encode("cp1251"), encoding="cp1251").labels[2] == "Аптека"
    with pytest.warns(RuntimeWarning, match="does not say its encoding"):
        assert read(russian.encode("cp1251")).demand[1] == 1250


def test_limits_are_refused_before_anything_large_is_allocated(read, tmp_path, monkeypatch):
    tracemalloc.start()
    try:
        with pytest.raises(mk.InputError, match="more than 5,000 customers"):
            read("x,y\n" + "1,2\n" * 5002)
        assert tracemalloc.get_traced_memory()[1] < disk.MOST_BYTES / 25  # a matrix is 200 MB
    finally:
        tracemalloc.stop()

    monkeypatch.setattr(disk, "MOST_BYTES", 1_000_000)
    with pytest.raises(mk.InputError, match=r"customers\.csv is 2 MB, and moakit reads up to 1 MB"):
        read(b" " * 2_000_000)
    packed = io.BytesIO(workbook_of(Monday=ROWS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2_000_000)
    with pytest.raises(mk.InputError, match=r"Unpacked, customers\.csv is 2 MB"):
        read(packed.getvalue())


def test_the_template_is_steered_by_both_methods_saved_and_shown_with_clock_times(tmp_path):
    problem = mk.VRPTW(
        mk.read_instance(mk.example_file("customers.csv"), capacity=60, vehicles=5, speed=25)
    )
    problem.scale, solver = [60, 900, 1, 0.5, 30], mk.RuinRecreate(iterations=5000)
    start = mk.solve(problem, mk.WeightedSum({"distance": 1}), solver=solver, seed=0)
    exploration = mk.Exploration(problem, start, seed=0)
    exploration.steer_objectives(mk.trade(problem, "inefficiency", "distance"), solver=solver)
    change = {"inefficiency": 0.15, "distance": -0.15}
    exploration.steer_weights(change, weights=[0.2] * 5, radius=0.5, solver=solver)
    assert exploration.current["inefficiency"] < start["inefficiency"]
    assert_sound(exploration.current)

    exploration.save(tmp_path / "day.json")
    again = mk.Exploration.load(tmp_path / "day.json")
    assert again.to_frame().equals(exploration.to_frame())
    (ax,) = mk.plot.timetable(again.current, ax=Figure().add_subplot()).axes
    assert "12:00" in [label.get_text() for label in ax.get_xticklabels()]
    user = User(mk.Explorer(again))
    user.open("Map")
    (bar,) = [spot for spot in user.scene["spots"] if spot["tip"][0] == "Bar Sol"]
    assert "open from 08:00 to 10:00" in bar["tip"]
    user.open("Keep")
    user.control("File name").value = str(tmp_path / "day")
    user.press("Export timetable")
    stops = pd.read_csv(tmp_path / "day-timetable.csv").set_index("label")
    assert stops.loc["Bar Sol", ["opens", "closes"]].tolist() == ["08:00", "10:00"]


def with_column(title, cells=("1", "2", "3")):
    lines = zip(CLEAN.splitlines(), [title, *cells], strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


@pytest.mark.parametrize("title", ["km from depot", "Depot notes", "pickup contact", "Release no."])
def test_a_note_that_only_mentions_a_depot_or_a_pickup_is_left_out(read, title):
    instance = read(with_column(title))
    assert_is_clean(instance)
    assert f'Not used: "{title}"' in instance.source


@pytest.mark.parametrize("title", ["Pickup (kg)", "Crates to pick up", "Depot ID", "Release time"])
def test_a_column_that_is_not_modelled_is_refused_until_it_is_waived(read, title):
    with pytest.raises(mk.InputError, match="does not model") as refusal:
        read(with_column(title))
    assert f"columns={{{title!r}: None}}" in str(refusal.value)
    assert_is_clean(read(with_column(title), columns={title: None}))
    with pytest.raises(mk.InputError, match="Did you mean 'service'"):
        read(CLEAN, columns={"servce": None})


@pytest.mark.parametrize("columns", [None, {"opens": "Slot"}, {"opens": "Slot", "closes": "Slot"}])
@pytest.mark.parametrize("window", ["08:30-11:30", "8:30 – 11:30 Uhr", "8:30 am to 11:30 AM"])
def test_a_window_in_one_column(read, window, columns):
    text = CLEAN.replace("opens,closes", "Slot").replace("07:00,17:00", "7am-5pm")
    text = text.replace("08:30,11:30", window).replace("12.5,,,", "12.5,,")
    assert_is_clean(read(text, columns=columns))


def test_a_column_of_other_hours_is_a_window_only_if_the_user_says_so(read):
    text = "name,x,y,demand,service,Lunch\nDepot,0,0,,,\nBar,1,1,3,5,13:00-14:00\n"
    with pytest.raises(mk.InputError, match="no column for 'opens' and 'closes'"):
        read(text)
    assert read(text, columns={"opens": "Lunch", "closes": "Lunch"}).closes[1] == 14 * 60


def test_all_the_headers_that_are_missing_are_asked_for_at_once(read):
    with pytest.raises(mk.InputError, match="'demand', 'opens', 'closes' and 'service'") as refusal:
        read("name,x,y,Floor,Cajas\nDepot,0,0,,\nBar,1,1,3,9\n")
    assert "'demand': 'Floor'" not in str(refusal.value)  # a guess that was pasted would be obeyed


def test_german_headers(read):
    rows = ["Kunde;Breite;Längengrad;Menge;von;bis;Dauer", "Lager;52,5;13,4;;7:00;17:00;"]
    instance = read("\n".join([*rows, "Müller;52,6;13,3;12;8:00;9:30;5"]))
    assert instance.to_frame().iloc[1].tolist() == ["Müller", 12, 480, 570, 525, 5, 13.3, 52.6]
    assert 'The depot is the first row, "Lager".' in str(instance)


def test_a_depot_that_is_not_first_is_noticed(read):
    with pytest.warns(RuntimeWarning, match=r'(?s)row 3 \("Main depot"\).*depot=.Main depot'):
        read("name,x,y\nBar Sol,2,4\nMain depot,0,0\n")
    with pytest.raises(mk.InputError, match=r"(?s)row 3.*depot='Almacén'"):
        read("name,x,y,demand\nBar Sol,2,4,5\nAlmacén,0,0,\n")
    with warnings.catch_warnings(action="error"):
        assert read("name,x,y,demand\nBase,2,4,\nHome Depot,0,0,5\n").n == 1


@pytest.mark.parametrize(
    ("unit", "depot", "customer", "doubtful"),
    [
        ("", "0700,1700", "0830,1200", True),
        (" (h)", "7,17", "8.30,13.45", True),
        (" (h)", "7,17", "8.5,13.75", False),
        ("", "0,1230", "815,930", False),
        (" (min)", "400,1700", "830,1200", False),
    ],
)
def test_clock_times_without_a_colon_get_a_warning(read, unit, depot, customer, doubtful):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read(f"x,y,opens{unit},closes{unit}\n0,0,{depot}\n1,1,{customer}\n")
    assert ["with a colon" in str(warning.message) for warning in caught] == [True] * doubtful


def test_the_map_and_the_timetable_name_the_customers(read):
    plan = mk.VRPTW(read(CLEAN)).from_routes([[1, 2]])
    on_map, on_timetable = Figure().add_subplot(), Figure().add_subplot()
    mk.plot.route_map(plan, ax=on_map)
    mk.plot.timetable(plan, ax=on_timetable)
    assert [text.get_text() for text in on_map.texts] == ["Bar Sol, Güím…", "Panadería"]
    assert on_timetable.get_yticklabels()[1].get_text() == "Panadería"
