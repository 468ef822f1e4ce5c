"""Units and numbered sites, as routing services and pandas write them."""

import itertools

import numpy as np
import pandas as pd
import pytest

import moakit as mk

SITES = pd.DataFrame(
    {
        "name": ["Depot", "A", "B"],
        "lat": [41.39, 41.40, 41.41],
        "lon": [2.15, 2.16, 2.18],
        "opens": ["8:00", "9:00", "9:00"],
        "closes": ["18:00", "12:00", "15:00"],
    }
)


def pairs(title, value, names=SITES["name"]):
    rows = [(a, b, value) for a, b in itertools.permutations(names, 2)]
    return pd.DataFrame(rows, columns=["from", "to", title])


@pytest.mark.parametrize(
    ("title", "value"),
    [
        ("hours", 0.5),
        ("seconds", 1800),
        ("time (hrs.)", 0.5),
        ("time (sec.)", 1800),
        ("durationSeconds", 1800),
        ("travelTime", 30),
        ("Dauer (Std)", 0.5),
    ],
)
def test_half_an_hour_is_read_in_any_spelling(title, value):
    assert mk.read_instance(SITES, travel_time=pairs(title, value)).travel_time[0, 1] == 30


@pytest.mark.parametrize(
    ("title", "unit"), [("distance_meters", "meters"), ("miles", "miles"), ("distance", "km")]
)
def test_distances_keep_their_unit(title, unit):
    assert mk.read_instance(SITES, distance=pairs(title, 5), speed=30).distance_unit == unit


def test_a_speed_is_not_asked_for_in_a_unit_that_the_matrix_may_not_have():
    with pytest.raises(mk.InputError, match="in the matrix's units of distance per hour"):
        mk.read_instance(SITES, distance=pairs("distance (m)", 5000))


@pytest.mark.parametrize(("title", "value"), [("Dauer (Std)", 0.5), ("servicio (segundos)", 1800)])
def test_a_service_is_read_in_the_languages_of_its_header(title, value):
    sites = SITES.assign(**{title: [0, value, value]})
    assert mk.read_instance(sites, speed=30).service.tolist() == [0, 30, 30]


def test_an_unknown_unit_of_time_is_doubted():
    with pytest.warns(RuntimeWarning, match="'days' is no unit"):
        mk.read_instance(SITES.assign(**{"service (days)": [0, 0.1, 0.1]}), speed=30)
    with pytest.warns(RuntimeWarning, match="'ms' is no unit"):
        mk.read_instance(SITES, travel_time=pairs("time (ms)", 30))


def test_site_1_point_0_is_not_site_10():
    rows = [(i, 100 + i, 7 * i, float(i != 10)) for i in range(12)]
    sites = pd.DataFrame(np.array(rows), columns=["id", "x", "y", "demand"])
    ways = pairs("distance", 3, np.arange(12.0))
    read = mk.read_instance(sites.astype({"id": int}), depot=10, capacity=9, distance=ways)
    assert read.distance[0, 1] == 3
    assert mk.read_instance(sites, depot=10, capacity=9).coordinates[0].tolist() == [110, 70]


def test_an_error_in_a_frame_of_pairs_names_the_row_by_its_index():
    ways = pairs("minutes", 5).set_axis(range(100, 106))
    ways.loc[103, "minutes"] = -5
    with pytest.raises(mk.InputError, match="row 103"):
        mk.read_instance(SITES, travel_time=ways)
