"""Plots of fronts and of tables."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import moakit as mk

AIMS = ["cost", mk.Objective("life", "h", maximize=True), "mass"]


@pytest.fixture(autouse=True)
def closed():
    yield
    pyplot.close("all")


def designs(count):
    shares = np.random.default_rng(0).dirichlet(np.ones(3), count)
    values = {"cost": 10 ** (6 * shares[:, 0]), "life": 2 - shares[:, 1], "mass": 1 + shares[:, 2]}
    return pd.DataFrame({"name": [f"$d{i}$" for i in range(count)], **values})


def heights(collection):
    return np.array(collection.get_segments())[:, :, 1]


@pytest.mark.parametrize("plot", ["parallel", "scatter", "radar", "radar_grid", "lines"])
@pytest.mark.parametrize("aims", [AIMS, AIMS[:2]])
def test_each_plot_takes_a_front_and_any_table(plot, aims):
    table = mk.from_table(designs(9), aims)
    options = mk.front(table)
    for data in options, options[:3], table, options.to_frame(), designs(3):
        figure = getattr(mk.plot, plot)(data)
        figure.canvas.draw()
        assert any(ax.has_data() for ax in figure.axes)


def test_a_frame_knows_which_way_is_better_only_if_it_came_from_moakit():
    table = mk.from_table(designs(30), AIMS)
    for data, top, sign in (
        (table.to_frame().query("mass > 0"), "best", 1),
        (designs(30), "lowest", -1),
    ):
        (ax,) = mk.plot.parallel(data).axes
        drawn = heights(ax.collections[0])
        assert ax.get_yticklabels()[1].get_text() == top
        cheapest = drawn[drawn[:, 0].argmax(), 1]
        life = designs(30).life
        share = (life[designs(30).cost.idxmin()] - life.min()) / np.ptp(life)
        assert cheapest == pytest.approx(share if sign == 1 else 1 - share)


def test_colour_log_and_limits():
    frame = designs(2000)
    table = mk.from_table(frame, AIMS)
    ax, _ = mk.plot.parallel(table, color="life", log="cost", limits={"cost": 100}).axes
    outside, inside = ax.collections
    assert len(heights(inside)) == (frame.cost <= 100).sum()
    assert len(heights(outside)) == (frame.cost > 100).sum()

    logs = np.log(frame.cost)
    expected = ((logs.max() - logs) / np.ptp(logs))[frame.cost <= 100]
    assert np.allclose(np.sort(heights(inside)[:, 0]), np.sort(expected))
    brightness = inside.get_colors()[:, :3] @ [0.2, 0.7, 0.1]
    assert np.corrcoef(brightness, heights(inside)[:, 1])[0, 1] < -0.95
    assert outside.get_colors()[0, :3].min() > 0.8


def test_a_huge_table_is_sampled_and_says_so():
    (ax,) = mk.plot.parallel(designs(20_000)).axes
    assert "20,000 rows" in ax.get_title()
    assert "drawn" in ax.get_title()
    assert heights(ax.collections[0]).max(axis=0).tolist() == [1, 1, 1]


def test_two_objectives_get_a_scatter_in_place_of_a_radar():
    options = mk.front(mk.from_table(designs(40), AIMS[:2]))
    (ax,) = mk.plot.radar(options).axes
    assert np.array_equal(ax.lines[0].get_xydata(), options.F)
    assert ax.get_ylabel() == "life (h)"


def test_bad_input_is_named():
    table = mk.from_table(designs(9).assign(mass=0), AIMS)
    for call, cause in [
        (lambda: mk.plot.parallel(table, log=True), "mass reaches 0"),
        (lambda: mk.plot.parallel(table, color="lfie"), "Did you mean 'life'"),
        (lambda: mk.plot.parallel(designs(9)[["name"]]), "no numbers"),
        (lambda: mk.plot.scatter(mk.front(table).within({"cost": 0})), "empty"),
        (lambda: mk.plot.radar_grid(designs(500)), "too many"),
    ]:
        with pytest.raises(mk.InputError, match=cause):
            call()
