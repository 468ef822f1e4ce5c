"""Walks, summaries and curves show a short line, a table and fine print, whatever the names."""

import re

import numpy as np
import pandas as pd
import pytest

import moakit as mk
from moakit.support.report import report_of

NAMES = ["f1", "vehicles", "balance", "late visits", "cost of the fleet", "CO₂", "mass", "people"]
NAMES += ["time on the road", "share of orders that arrive on the day", "risk", "noise at night"]
NAMES += ["stops", "water", "profit after tax"]
UNITS = ["", "", "km", "km", "%", "€", "s", "t of steel a year"]
ANY_NAME = "|".join(NAMES)
FAULTS = [
    r"(?<![\d.,-])1 (points|steps|objectives|units|others)\b",
    r"(?<![\d.,-])(?!1 )\d[\d.,]* (point|step|objective|unit)\b(?! \d)",
    rf"\b(more|less|fewer) ({ANY_NAME})",
    rf"(?<!gains in )(?<!weight of )(?<! and )\b({ANY_NAME}) (is|are|has|have|was|were) (?!not kn)",
    rf"(^|\. )({ANY_NAME})",
    r"each 1 |°|too small|\bnan\b|\binf\b|None|\de\+0\d|  | [.,]|\.\.|\(\)|by -|by 0( |\.$)",
]


def random_problem(rng, kind):
    """Up to 15 objectives of any size and sense, as a table or as a function for a GA."""
    k = int(rng.choice([2, 3, 5, 15]))
    names = rng.choice(NAMES, k, replace=False).tolist()
    objectives = [mk.Objective(n, str(rng.choice(UNITS)), bool(rng.integers(2))) for n in names]
    F = rng.integers(1, rng.choice([4, 1000]), (40, k)) * 10.0 ** rng.choice([-9, -2, 0, 0, 8], k)
    if kind == "table":
        return mk.from_table(F, objectives), 0, {}
    problem = mk.Problem(lambda v: F[v["n"]], mk.Variables({"n": mk.Integer(0, 39)}), objectives)
    options = {"solver": mk.GA(population=10, evaluations=100), "scale": np.ptp(F, axis=0)}
    return problem, {"n": 0}, options | {"seed": 0}


def assert_reads_well(sentence):
    assert re.fullmatch(r"[A-Z].*\.", sentence), sentence
    for fault in FAULTS:
        assert not re.search(fault, sentence), (fault, sentence)


@pytest.mark.parametrize("kind", ["table", "function"])
@pytest.mark.parametrize("seed", range(40))
def test_the_line_is_short_and_every_sentence_is_sound(seed, kind):
    rng = np.random.default_rng(seed)
    problem, start, options = random_problem(rng, kind)
    improve, give, *others = problem.names
    hold = others[: rng.choice([0, 1, 2, 13])]
    direction = mk.trade(problem, improve, give, size=rng.choice([0.05, 0.5]))
    steps = int(rng.choice([1, 4]))
    walk = mk.steer_objectives(problem, start, direction, steps=steps, hold=hold, **options)
    shifted = mk.steer_weights(problem, start, {improve: 1, give: -1}, steps=steps, **options)
    curve = mk.trade_off(problem, walk.solutions[-1], improve, give, hold=hold, **options)

    said = [walk.stop_reason, shifted.stop_reason, *walk.notes, *shifted.notes]
    said += [*walk.summary().sentences(), *shifted.summary().sentences()]
    said += [sentence for sentence in curve.sentences() if not sentence[0].isdigit()]
    for result in (walk, shifted, walk.summary(), shifted.summary(), curve):
        report = report_of(result)
        assert len(report.line.split()) <= 25
        assert str(result) == repr(result) == report.text()
        assert result._repr_html_() == report.html()
        said.append(report.line)
    for sentence in said:
        assert_reads_well(sentence)

    rows = report_of(curve).rows
    assert [row.name for row in rows if row.name] == [str(i) for i in range(len(curve.solutions))]
    assert sum(row.here for row in rows) == 1
    assert report_of(curve).header == ["point", improve, give, *hold]


@pytest.mark.parametrize(
    "sentence",
    [
        "It fell 0.017, for 1 more vehicles.",
        "It took 1 steps.",
        "It took 3 step.",
        "vehicles has run out.",
        "Here vehicles is nearly at its best.",
        "Here each 1 point of it costs 3 km.",
        "It was 43° off.",
        "It costs 1e+03 M.",
    ],
)
def test_that_check_catches_faults(sentence):
    with pytest.raises(AssertionError):
        assert_reads_well(sentence)


def line_of(count):
    """A table whose rows trade one for one."""
    return mk.from_table(np.c_[np.arange(count, 0, -1), np.arange(count)], ["a", "b"])


class TestWalk:
    def test_it_says_what_it_came_to_and_why_it_stopped_early(self):
        walk = mk.steer_objectives(line_of(3), 0, [-1, 1])
        assert str(walk).splitlines() == [
            "In 2 steps, a improved by 2 and b worsened by 2.",
            "",
            "step   a   b",
            "0      3   0   the start",
            "1      2   1",
            "2      1   2",
            "",
            "The gains in a have run out: nothing is better.",
        ]

    def test_one_that_took_all_its_steps_has_no_fine_print(self):
        report = report_of(mk.steer_objectives(line_of(3), 0, [-1, 1], steps=1))
        assert (report.line, report.notes) == (
            "In 1 step, a improved by 1 and b worsened by 1.",
            [],
        )

    def test_one_that_took_no_step(self):
        assert str(mk.steer_objectives(line_of(3), 2, [-1, 1])).startswith("The walk took no step.")

    def test_a_long_one_shows_some_steps_with_the_last(self):
        report = report_of(mk.steer_objectives(line_of(60), 0, [-1, 1], steps=47))
        assert [int(row.name) for row in report.rows] == [*range(0, 47, 4), 47]
        assert report.notes == ["Not every step is shown. to_frame() lists all 47."]

    def test_many_changes_are_counted_and_the_phrase_stays_short(self):
        table = mk.from_table(np.array([[1.0] * 15, [0] * 7 + [3] * 8]), list("abcdefghijklmno"))
        walk = mk.steer_objectives(table, 0, {"b": -1, "o": 2}, origin=table.F[1], steps=1)
        assert report_of(walk).line == (
            "In 1 step, b improved by 1 and o worsened by 2. "
            "Of the rest, 6 got better and 7 got worse."
        )
        assert walk.summary().brief() == "b better by 1, o worse by 2 (others: 6 better, 7 worse)"

    def test_two_weights_that_run_out_together(self):
        table = mk.from_table(1 - np.eye(3), ["a", "b", "c"])
        walk = mk.steer_weights(table, 0, [2, -1, -1], weights=[0.6, 0.2, 0.2], step=0.1)
        assert walk.stop_reason == "The weights of b and c have run out: step 2 would use them up."


class TestCurve:
    def test_an_interrupted_curve_says_that_its_price_is_not_known(self):
        calls = []

        def function(x):
            calls.append(x)
            if len(calls) == 30:
                raise KeyboardInterrupt
            return [x[0], 1 - x[0] + x[1] ** 2]

        problem = mk.Problem(function, mk.Box([0, -1], 1), ["a", "b"])
        curve = mk.trade_off(problem, [0.5, 0], "a", "b", scale=1, seed=0)
        report = report_of(curve)
        assert np.isnan(curve.price)
        assert report.line == curve.sentences()[0] == "The price of a in b is not known yet."
        assert report.notes == ["The search was interrupted. The points so far are kept."]
        assert any(row.here for row in report.rows)

    def test_a_held_objective_shows_none_of_the_solvers_noise(self):
        problem = mk.DTLZ2(4, 6)
        curve = mk.trade_off(problem, problem.on_front([1] * 4), "f1", "f2", points=3, seed=0)
        assert {cell for row in report_of(curve).rows for cell in row.cells[2:]} == {"0.500"}

    def test_a_dominated_solution_has_a_row_of_its_own(self):
        table = mk.from_table(np.array([[9, 1], [5, 6], [4, 3], [1, 9.0]]), ["a", "b"])
        report = report_of(mk.trade_off(table, 1, "a", "b"))
        assert report.line.startswith("From point 1, the next step improves a by 3")
        assert [(row.name, row.ending) for row in report.rows] == [
            ("0", ""),
            ("", "← you are here"),
            ("1", "a free gain"),
            ("2", "the next step"),
        ]

    def test_a_free_gain_is_not_denied_where_nothing_can_be_bought(self):
        table = mk.from_table(np.array([[9, 1], [5, 6], [4, 3.0]]), ["a", "b"])
        assert report_of(mk.trade_off(table, 1, "a", "b")).line == (
            "Improving a by 1 leaves b no worse, but no way was found to go further."
        )

    def test_a_kink_is_fine_print_and_billions_are_short(self):
        goals = [mk.Objective("cost", "€"), mk.Objective("output", "t", maximize=True)]
        plant = mk.LinearProblem([[3e8, 7e8], [1, 1]], goals, bounds=(0, 100))
        report = report_of(mk.trade_off(plant, [100, 0], "output", "cost", points=3))
        assert report.line == "At the margin, improving output by 10 t costs 7 bn €."
        assert report.notes == ["The curve has a kink here: going back saves 3 bn € per 10 t."]

    def test_names_too_long_for_the_line_leave_the_price_in_it(self):
        a, b, c = (" ".join([word] * 12) for word in ("late", "long", "wide"))
        goals = [mk.Objective(a, "%"), mk.Objective(b, "km"), c]
        table = mk.from_table(np.array([[8, 100, 1], [4, 140, 1.0]]), goals)
        report = report_of(mk.trade_off(table, 0, a, b))
        assert (report.line, report.notes) == ("The price is 10 km per point.", [f"Held: {c}."])


def test_names_units_and_labels_stay_text_in_a_page():
    goals = [mk.Objective("<i>a", "<u>"), mk.Objective("<i>b", "<u>"), "<i>c"]
    rows = pd.DataFrame([[3, 1, 1, "<b>"], [2, 2, 1, "<b>"], [1, 3, 2, "<b>"]])
    table = mk.from_table(rows.set_axis(["<i>a", "<i>b", "<i>c", "<s>"], axis=1), goals)
    walk = mk.steer_objectives(table, 0, [-1, 1, 1])
    curve = mk.trade_off(table, 1, "<i>a", "<i>b")
    for result in (walk, walk.summary(), curve, mk.interactive.Nautilus(table, steps=1)):
        assert "&lt;i&gt;a" in result._repr_html_()
        assert not re.search("<[iubs]>", result._repr_html_())


def test_nautilus_says_how_far_it_has_come():
    journey = mk.interactive.Nautilus(line_of(5), steps=2)
    lines = [report_of(journey).line]
    for _ in range(2):
        journey.step([1, 1])
        lines.append(report_of(journey).line)
    assert lines == [
        "You start at the nadir, with 2 steps to go.",
        "With 1 step to go, each objective will end between these two values.",
        "The last step has been taken, and .solution has the result.",
    ]
