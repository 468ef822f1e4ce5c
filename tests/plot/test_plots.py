import io
import itertools
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import moakit as mk
from tests.checker import line_instance


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def walk(island, start):
    return mk.steer_objectives(
        island, start, mk.trade(island, "distance", "inefficiency"), steps=3, seed=0
    )


def texts(figure):
    figure.savefig(io.BytesIO(), format="png")
    return "\n".join(text.get_text() for text in figure.findobj(Text))


OF_WALKS = ["radar", "radar_grid", "lines", "parallel", "scatter"]


@pytest.mark.parametrize("name", OF_WALKS)
def test_objectives_are_labelled_with_their_units(walk, name):
    shown = texts(getattr(mk.plot, name)(walk)).replace("\n(", " (")
    assert "distance (km)" in shown
    assert "time (h)" in shown


@pytest.mark.parametrize(
    "name", ["radar", "lines", "parallel", "scatter", "route_map", "timetable"]
)
def test_given_axes_are_used_and_pyplot_is_left_alone(walk, name):
    figure = Figure()
    ax = figure.subfigures(1, 2)[1].add_subplot()
    data = walk if name in OF_WALKS else walk.solutions[0]
    assert getattr(mk.plot, name)(data, ax=ax) is figure
    assert ax.has_data()
    assert texts(figure)
    assert not plt.get_fignums()


@pytest.mark.parametrize("name", OF_WALKS)
@pytest.mark.parametrize("limits", [None, {"f2": -1}], ids=["a walk", "no steps"])
def test_names_are_not_read_as_formulas(name, limits):
    sphere = mk.DTLZ2(2, 3)
    problem = mk.Problem(sphere.evaluate, sphere.space, ["_$a$_ $^$", "f2"], vectorized=True)
    walk = mk.steer_objectives(
        problem, [0.5] * 3, [-0.1, 0.1], steps=1, scale=1, limits=limits, seed=0
    )
    assert r"_\$a\$_ \$^\$" in texts(getattr(mk.plot, name)(walk))


def test_better_is_nearer_the_rim_in_either_sense():
    objectives = ["cost", mk.Objective("profit", maximize=True), "same"]
    problem = mk.Problem(lambda x: x, mk.Box([0] * 3, 9), objectives)
    plans = {"good": problem.solution([1, 8, 3]), "poor": problem.solution([5, 2, 3])}
    for ax in (Figure().add_subplot(), Figure().add_subplot(projection="polar")):
        mk.plot.radar(plans, ax=ax)
        good, poor = (np.linalg.norm(patch.get_xy()[:3], axis=1) for patch in ax.patches)
        assert good == pytest.approx([1, 1, 0.6])
        assert poor == pytest.approx([0.2, 0.2, 0.6])
    good, poor = mk.plot.parallel(plans).axes[0].lines[:2]
    assert (good.get_ydata().tolist(), poor.get_ydata().tolist()) == ([1, 1, 0.5], [0, 0, 0.5])


def test_the_grid_shows_the_chosen_steps(walk):
    figure = mk.plot.radar_grid(walk, steps=[0, -1], highlight=[0])
    first, last = figure.axes[1:]
    assert (first.get_title(), last.get_title()) == ("start", f"step {len(walk.F) - 1}")
    assert first.patches[0].get_edgecolor() != last.patches[0].get_edgecolor()


def test_without_zoom_the_grid_spans_the_front():
    problem = mk.DTLZ2(n_obj=4, n_var=6)
    fair = problem.on_front(np.ones(4))  # 0.5 in each objective, on a front from 0 to 1
    walk = mk.steer_objectives(problem, fair, [0.1, -0.1, 0.1, -0.1], steps=1, seed=1)

    def reach(zoom):
        shape = mk.plot.radar_grid(walk, zoom=zoom).axes[1].patches[0]
        return np.linalg.norm(shape.get_xy()[:4], axis=1)

    assert reach(zoom=False) == pytest.approx([0.6] * 4)  # midway from the hub at 0.2 to the rim
    assert reach(zoom=True) == pytest.approx([1, 0.2, 1, 0.2])


def test_lines_and_scatter_show_the_values_and_the_reference_points(walk):
    for j, ax in enumerate(mk.plot.lines(walk).axes):
        assert ax.lines[0].get_ydata().tolist() == walk.F[:, j].tolist()
        assert ax.lines[1].get_ydata().tolist() == walk.references[:, j].tolist()
    path = mk.plot.scatter(walk, "balance", "distance").axes[0].lines[0]
    assert path.get_xydata().tolist() == walk.F[:, [4, 0]].tolist()


def test_on_the_map_north_is_up_and_a_kilometre_is_the_same_both_ways(start):
    figure = mk.plot.route_map(start)
    figure.draw_without_rendering()
    here = start.problem.instance.coordinates[0]
    east, north = np.array([1 / np.cos(np.radians(here[1])), 0]), np.array([0, 1])
    origin, right, up = figure.axes[0].transData.transform([here, here + east, here + north])
    assert (right - origin)[0] == pytest.approx((up - origin)[1], rel=0.01)
    assert (up - origin)[1] > 0


def test_the_map_picks_out_changed_routes(tiny):
    before = tiny.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])
    after = tiny.from_routes([[4, 5], [1, 2], [3, 6, 7, 8]])
    legend = mk.plot.route_map(after, since=before).axes[0].get_legend()
    assert [t.get_text() for t in legend.get_texts()] == [
        "route 2",
        "route 3",
        "depot",
        "unchanged",
    ]
    legend = mk.plot.route_map(after, since=before, routes=[1]).axes[0].get_legend()
    assert [t.get_text() for t in legend.get_texts()] == ["route 1", "depot", "other routes"]


def test_arrows_point_the_way_that_the_vehicle_goes():
    corners = np.array([(0, 0), (10, 0), (10, 10), (0, 10)])
    problem = mk.VRPTW(replace(line_instance(), coordinates=corners))
    for route in ([1, 2, 3], [3, 2, 1]):
        ax = mk.plot.route_map(problem.from_routes([route])).axes[0]
        heads = [line for line in ax.lines if not isinstance(line.get_marker(), str)]
        tips = {tuple(h.get_xydata()[0]): tuple(np.sign(h.get_marker()[0])) for h in heads}
        legs = itertools.pairwise(corners[[0, *route, 0]])
        assert tips == {tuple((a + b) / 2): tuple(np.sign(b - a)) for a, b in legs}


@pytest.mark.parametrize("name", ["island8", "island25", "island100"])
def test_only_the_bundled_islands_have_a_coast_and_everyone_lives_on_land(name):
    instance = mk.load_instance(name)
    plan = mk.VRPTW(instance).solution(np.arange(instance.n))
    figure = mk.plot.route_map(plan)
    (land,) = figure.axes[0].patches
    assert land.get_path().contains_points(instance.coordinates).all()
    assert "Puerto" in texts(figure)
    mine = mk.VRPTW(replace(instance, source="mine")).solution(plan.x)
    assert not mk.plot.route_map(mine).axes[0].patches


def test_a_radar_spans_the_front_unless_it_is_zoomed():
    problem = mk.DTLZ2(3, 5)
    plans = [problem.on_front([1, 2, 2]), problem.on_front([1.01, 2, 2])]

    def radii(**options):
        ax = mk.plot.radar(plans, **options).axes[0]
        return np.linalg.norm(ax.patches[0].get_xy()[:3], axis=1)

    assert radii() == pytest.approx(1 - 0.8 * plans[0].f)
    assert radii(zoom=True) == pytest.approx([1, 0.2, 0.2])
    assert "f1\nworst 1\nbest 0" in texts(mk.plot.radar(plans))


def test_a_radar_needs_no_front_where_no_plan_is_feasible():
    both_at_once = {"opens": [0, 10, 10], "closes": [99, 10, 10], "service": [0, 5, 5]}
    roads = 10 - 10 * np.eye(3)
    fleet = {"demand": [0, 1, 1], "capacity": 9, "vehicles": 1}
    problem = mk.VRPTW(mk.Instance(distance=roads, travel_time=roads, **both_at_once, **fleet))
    plans = [problem.from_routes([[1, 2]]), problem.from_routes([[1], [2]])]
    assert "best shown" in texts(mk.plot.radar(plans))


def test_hours_are_on_the_ticks_and_what_is_drawn_keeps_its_unit():
    objectives = [mk.Objective("long", "s"), mk.Objective("short", "s")]
    table = mk.from_table(np.array([[36_000, 90], [72_000, 30.0]]), objectives)
    figure = mk.plot.scatter([table.solution(0), table.solution(1)])
    figure.draw_without_rendering()
    ax = figure.axes[0]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("long (h)", "short (s)")
    assert ax.lines[0].get_xdata().tolist() == [36_000, 72_000]
    assert {t.get_text(): t.get_position()[0] for t in ax.get_xticklabels()}["20"] == 72_000


def test_a_curve_shows_its_points_its_price_what_is_free_and_what_is_blocked():
    rows = [(5, 100, 1), (6, 130, 1), (4, 100, 1), (7, 140, 2), (2, 90, 1)]
    names = [mk.Objective("$a$_", maximize=True), "cost", "vans"]
    table = mk.from_table(np.array(rows, float), names)
    curve = mk.trade_off(table, 2, "$a$_", "cost", between=(2, 7), points=6)
    figure = mk.plot.curve(curve)
    drawn = {line.get_label(): line.get_xydata().tolist() for line in figure.axes[0].lines}
    assert drawn["the curve"] == [[2, 90], [5, 100], [6, 130]]
    assert drawn["this solution"] == [[4, 100]]
    assert drawn["a free gain"] == [[4, 100], [5, 100]]
    assert drawn["vans let go"] == [[7, 140]]
    assert np.polyfit(*np.transpose(drawn["the price"]), 1) == pytest.approx([30, -50])
    assert r"\$a\$_, more is better" in texts(figure)


def test_the_timetable_shows_windows_waiting_and_service():
    plan = mk.VRPTW(line_instance()).from_routes([[1, 2], [3]])
    ax = mk.plot.timetable(plan, routes=[1]).axes[0]
    bars = {
        bar.get_label(): [tuple(path.get_extents().intervalx) for path in bar.get_paths()]
        for bar in ax.collections[:3]
    }
    assert bars == {
        "window": [(0, 40), (40, 60)],
        "waiting": [(10, 10), (25, 40)],
        "service": [(10, 15), (40, 45)],
    }


def test_mistakes_are_named(walk, start):
    unmapped = mk.VRPTW(replace(start.problem.instance, coordinates=None)).solution(start.x)
    sphere = mk.DTLZ2().on_front([1] * 10)
    for call, message in [
        (lambda: mk.plot.radar([]), "Plot a walk"),
        (lambda: mk.plot.radar([start, sphere]), "different objectives"),
        (lambda: mk.plot.radar(walk, ax=[1, 2]), "one matplotlib Axes"),
        (lambda: mk.plot.radar_grid(start), "shows a walk"),
        (lambda: mk.plot.radar_grid(walk, steps=[99]), "no step 99"),
        (lambda: mk.plot.scatter(walk, "distnace"), "Did you mean 'distance'"),
        (lambda: mk.plot.curve(walk), "what trade_off returns"),
        (lambda: mk.plot.route_map(start, routes=[99]), "numbers 1 to"),
        (lambda: mk.plot.route_map(sphere), "VRPTW"),
        (lambda: mk.plot.route_map(unmapped), "no coordinates"),
        (lambda: mk.plot.timetable(start, routes=[0]), "numbers 1 to"),
    ]:
        with pytest.raises(mk.InputError, match=message):
            call()
    assert not plt.get_fignums()


def test_lines_on_one_axis_show_each_gain_as_a_share_of_its_scale():
    table = mk.from_table([[10, 200], [8, 150]], ["cost", mk.Objective("range", maximize=True)])
    table.scale = [4, 1000]
    ax = Figure().add_subplot()
    mk.plot.lines([table.solution(0), table.solution(1)], ax=ax)
    assert [line.get_ydata().tolist() for line in ax.lines[:2]] == [[0, 50], [0, -5]]
    ax = Figure().add_subplot()
    mk.plot.lines([table.solution(0)], ax=ax)
    assert ax.get_ylim()[1] >= 1
