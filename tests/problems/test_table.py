import contextlib
import csv
import io
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import moakit as mk
from moakit.problems import columns, stored
from tests.saving import SAVED, damaged, edits, workbook_of
from tests.widgets.user import User

CLEAN = """van,price (€),range (km),drive
"Citroën, año 2",21500,160.5,electric
Badger,19800,120,diesel
Camel,29900,1100,diesel
Eel,25000,600.25,electric
"""
ROWS = list(csv.reader(io.StringIO(CLEAN)))
VALUES = [[21500, 160.5], [19800, 120], [29900, 1100], [25000, 600.25]]
OBJECTIVES = ["price", mk.Objective("range", maximize=True)]


@pytest.fixture
def read(tmp_path):
    def read(content=CLEAN, objectives=OBJECTIVES, **options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "vans.csv").write_bytes(data)
        return mk.from_table(tmp_path / "vans.csv", objectives, **options)

    return read


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(read, way):
    problem = read(SAVED[way](ROWS))
    assert problem.F.tolist() == VALUES
    assert [o.label for o in problem.objectives] == ["price (€)", "range (km)"]
    assert list(problem.solution(0).labels.values()) == ["Citroën, año 2", "electric"]


def test_a_frame_an_array_and_a_front_saved_by_numpy(tmp_path):
    frame = pd.read_csv(io.StringIO(CLEAN), index_col="van")
    before = frame.copy()
    np.savetxt(tmp_path / "front.txt", VALUES, header="price range")
    for source in (frame, frame.astype(str), VALUES, tmp_path / "front.txt"):
        assert mk.from_table(source, OBJECTIVES).F.tolist() == VALUES
    problem = mk.from_table(frame, OBJECTIVES)
    assert frame.equals(before)
    frame.iloc[1] = 0, 0, "changed"
    assert repr(problem.solution(1)) == (
        "Solution(price=19,800 €, range=120 km; van: Badger, drive: diesel)"
    )


def test_currency_percent_and_the_headers_unit(read):
    problem = read('price,range (km),loss\n"$1,200.50",5 km,5%\n-$3,6,0.1', [*OBJECTIVES, "loss"])
    assert problem.F.tolist() == [[1200.5, 5, 0.05], [-3, 6, 0.1]]


@settings(max_examples=15)
@given(seed=st.integers(0, 10**6), k=st.integers(2, 5), absolute=st.booleans())
def test_every_step_is_the_optimum_over_all_rows(seed, k, absolute):
    rng = np.random.default_rng(seed)
    F, maximize = rng.random((300, k)) * 10.0 ** np.arange(k), rng.random(k) < 0.5
    problem = mk.from_table(
        F, [mk.Objective(f"f{j}", maximize=bool(maximize[j])) for j in range(k)]
    )
    signed = np.where(maximize, -1, 1) / problem.scale
    allowed = signed[1] * F[:, 1] <= signed[1] * F[0, 1]
    options = {"steps": 3, "limits": {"f1": F[0, 1]}}

    direction = mk.trade(problem, "f0", "f1")
    walk = mk.steer_objectives(problem, 0, direction, origin=F[0], absolute=absolute, **options)
    for solution, reference in zip(walk.solutions[1:], walk.references[1:], strict=True):
        g = signed * (F - reference)
        score = (np.abs(g) if absolute else g).max(axis=1) + 1e-4 * g.sum(axis=1)
        assert solution.x[0] == np.where(allowed, score, np.inf).argmin()

    walk = mk.steer_weights(problem, 0, {"f0": 1, "f1": -1}, radius=0.4, **options)
    for i in range(1, 4):
        near = np.linalg.norm(signed * (F - walk.F[i - 1]), axis=1) <= 0.4
        with_the_wish = signed * (F - F[0]) @ (np.eye(k)[0] - np.eye(k)[1]) <= 0
        score = np.where(allowed & near & with_the_wish, signed * F @ walk.weights[i], np.inf)
        assert walk.solutions[i].x[0] == score.argmin()


def test_a_tie_never_goes_to_a_dominated_row():
    problem = mk.from_table([[1, 5], [1, 3], [1, 4], [2, 0]], ["a", "b"])
    assert mk.solve(problem, mk.WeightedSum({"a": 1})).f.tolist() == [1, 3]
    assert problem.ideal.tolist() == [1, 0]
    assert problem.scale.tolist() == [1, 3]


def test_both_methods_cross_the_gaps_of_a_small_table_and_stay_on_its_front():
    # Row 4 is near row 0, and dominated by row 1.
    problem = mk.from_table([[1, 0], [0.5, 0.04], [0.2, 0.4], [0, 1], [0.95, 0.05]], ["a", "b"])
    first = mk.steer_objectives(problem, 0, mk.trade(problem, "a", "b"))
    second = mk.steer_weights(problem, 0, {"a": 1, "b": -1}, steps=10)
    for walk in (first, second):
        assert list(dict.fromkeys(s.x[0] for s in walk.solutions)) == [0, 1, 2, 3]
    assert "to reach a better row" in second.notes[-1]
    leap = mk.steer_weights(problem, 0, [0.1, -0.1], weights=[0.6, 0.4], steps=1)
    assert (leap.solutions[1].x[0], "not on the front" in leap.notes[0]) == (1, True)

    for row in range(4):  # each is best for some weights, and those are what is inferred
        assert (problem.F @ mk.infer_weights(problem, row)).argmin() == row


def test_rows_with_gaps_are_infeasible_and_counted_once(read):
    with pytest.warns(RuntimeWarning, match=r'2 of 4 rows.*row 3, column "price') as caught:
        problem = read(CLEAN.replace("19800", "").replace("1100", "n/a"))
    assert len(caught) == 1
    assert not problem.solution(1).feasible
    assert mk.solve(problem, mk.WeightedSum({"price": 1})).x[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("19800", "cheap", "vans.csv, row 3, column \"price \\(€\\)\": 'cheap' is not a number"),
        ("19800", "19_800", "not a number"),
        ("price", "prize", r"no column called 'price'. Did you mean 'prize \(€\)'"),
        ("drive", "Price ($)", "could be each of the columns"),
        ("Badger", "Badger, Mk 2", "row 3: the header has 4 cells, but this row has 5"),
        ("Eel", "Average", "row 5: this looks like"),
        (CLEAN, "1,2,5\n3,4,6\n", "an objective for each of its 3 columns"),
        (CLEAN, "cost,reach\n3,4\n", "Its columns are 'cost', 'reach'"),
        (CLEAN, "price,range\n$3,4\n£5,6\n", "is in £, but an earlier row is in"),
        (CLEAN, "price,range\n3,\n", "No row has a value for every objective"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_file_is_refused_with_the_place_and_the_cause(read, old, new, message):
    with pytest.raises(mk.InputError, match=message):
        read(CLEAN.replace(old, new))


def test_wrong_arguments_are_named(read):
    with pytest.raises(mk.InputError, match=r"shape \(2, 4\).*shape \(rows, 2\)"):
        mk.from_table(np.transpose(VALUES), OBJECTIVES)
    with pytest.raises(mk.InputError, match="row b, column \"range\": 'far' is not"):
        mk.from_table(pd.DataFrame({"price": 1, "range": [2, "far"]}, ["a", "b"]), OBJECTIVES)
    with pytest.raises(mk.InputError, match="There is no row 4"):
        read().solution(4)
    with pytest.raises(mk.InfeasibleError, match="the limit of 100 € on price"):
        mk.solve(read(), limits={"price": 100})


def test_too_many_rows_are_refused(read, monkeypatch):
    with pytest.raises(mk.InputError, match="more than 1,000,000 rows"):
        mk.from_table(np.broadcast_to(0.0, (1_000_001, 2)), OBJECTIVES)
    monkeypatch.setattr(columns, "MOST_ROWS", 3)
    for content in (CLEAN, CLEAN * 30, workbook_of(Vans=ROWS), workbook_of(Vans=ROWS * 30)):
        with pytest.raises(mk.InputError, match="moakit's limit"):
            read(content)


def test_a_damaged_file_gives_a_table_or_moakits_own_error(read):
    @settings(max_examples=150)
    @given(edits, st.sampled_from(["crlf", "thousands points", "utf-16", "xlsx"]))
    def check(changes, way):
        with contextlib.suppress(mk.InputError):
            assert mk.solve(read(damaged(files[way], changes))).feasible

    files = {way: save(ROWS) for way, save in SAVED.items()}
    with pytest.warns(RuntimeWarning):  # some damage only empties a cell
        check()


def test_the_explorer_names_the_row_and_keeps_its_text_as_text(read, tmp_path):
    user = User(mk.Explorer(read(CLEAN.replace("Eel", "=<b>Eel")), 1))
    assert "Row 1 · van: Badger, drive: diesel" in user.markup()
    user.drag(user.names[1], 0.3)
    user.drag(user.names[0], -0.3)
    user.press("Step")
    user.open("Compare")
    assert user.markup().count("=&lt;b&gt;Eel") >= 2  # above the axes, and in the table
    assert "<b>Eel" not in user.markup()
    user.exploration.to_csv(tmp_path / "visited.csv")
    assert pd.read_csv(tmp_path / "visited.csv")["van"].tolist() == ["Badger", "'=<b>Eel"]


@pytest.mark.parametrize("large", [False, True])
def test_an_exploration_is_saved_with_its_table_unless_that_is_large(tmp_path, monkeypatch, large):
    frame = pd.read_csv(io.StringIO(CLEAN)).assign(sold=pd.Timestamp(0), seats=[2, None, 3, 2])
    frame.loc[0, "range (km)"] = np.nan
    with pytest.warns(RuntimeWarning):
        problem = mk.from_table(frame, OBJECTIVES)
    exploration, path = mk.Exploration(problem, 1, seed=0), tmp_path / "vans.json"
    exploration.steer_objectives({"price": 5000, "range": 500})
    monkeypatch.setattr(stored, "MOST_CELLS", 3 if large else 100)
    exploration.save(path)
    if large:
        assert "Camel" not in path.read_text()
        with pytest.raises(mk.InputError, match="too large to be put in the file"):
            mk.Exploration.load(path)
    again = mk.Exploration.load(path, problem if large else None)
    for each in (exploration, again):
        each.steer_weights({"range": 0.3, "price": -0.3})
    assert again.to_frame().equals(exploration.to_frame())
    with pytest.raises(mk.InputError, match="they differ in 'values'"):
        mk.Exploration.load(path, mk.from_table(frame.fillna(1), OBJECTIVES))


@pytest.mark.parametrize("name", ["table", "routes"])
def test_a_file_of_format_version_1_opens_and_goes_on(name):
    exploration = mk.Exploration.load(Path(__file__).parents[1] / f"saved_v1_{name}.json")
    problem, before = exploration.problem, exploration.current
    assert (len(exploration.nodes), exploration.node, exploration.pinned) == (3, 1, [2])
    assert [r.method for r in exploration.requests] == ["steer_objectives", "steer_weights"]
    exploration.steer_objectives(mk.trade(problem, problem.names[0], problem.names[1]))
    assert exploration.current.f[0] < before.f[0]
    assert exploration.nodes[3].parent == 1
    exploration.goto(1)
    assert name == "routes" or exploration.to_walk().summary().priced


def test_a_file_of_format_version_2_opens_with_its_holds_and_its_point_of_a_curve():
    exploration = mk.Exploration.load(Path(__file__).parents[1] / "saved_v2.json")
    assert [r.method for r in exploration.requests] == ["steer_objectives", "trade_off"]
    assert exploration.requests[0].arguments["hold"] == ["vans"]
    assert exploration.describe() == "lateness better by 0.01, distance worse by 100 km"
    names = {"problem": exploration.problem}
    exec(exploration.to_python(), names)
    assert names["solution"].labels == exploration.current.labels == {"plan": "C"}


SUPPLIERS = "supplier;price;range\nA;100;5\nB;90;4\nC;120;9\n"


@pytest.mark.parametrize(
    "rows",
    [
        ";310;18",
        "All three;103,33;6",
        "Mínimo;90;4",
        "Subtotal;310;18\nD;80;3",
        "Total;70;2\nE;9;1",
    ],
)
def test_a_row_that_may_sum_up_others_gets_a_warning(read, rows):
    with pytest.warns(RuntimeWarning, match="row 5 may sum up other rows"):
        read(SUPPLIERS + rows)


def test_a_last_total_is_refused_in_other_languages_and_an_ordinary_row_passes(read):
    with pytest.raises(mk.InputError, match="row 5: this looks like a total"):
        read(SUPPLIERS + "Summe;310;18")
    with warnings.catch_warnings(action="error"):
        assert len(read(SUPPLIERS + "D;310;17").F) == 4


def test_a_thousands_point_that_other_columns_make_a_decimal_one_gets_a_warning(read):
    with pytest.warns(RuntimeWarning, match=r"'1.234 €' could be 1.234 or 1234. It was read as"):
        read("supplier;price;range\nA;1.234 €;4.5\nB;990 €;3.5\n")
    with warnings.catch_warnings(action="error"):
        assert read("supplier;price;range\nA;1.234;4.5\nB;2;3.5\n").F[0, 0] == 1.234


def test_units_in_cells_and_headers_must_agree(read):
    problem = read("price;range (%)\n100 €;95%\n90 €;88\n")
    assert repr(problem.solution(0)) == "Solution(price=100 €, range=95 %)"
    assert problem.F[1, 1] == 88
    for text, message in [
        ("price;range\n100;95%\n90;88\n", r"row 3.*'88' has no percent sign"),
        ("price;range (%)\n100;95%\n90;0,88\n", r"row 3.*'0,88' has no percent sign"),
        ("price (€);range\n$100;9\n", r"is in \$, but the header says €"),
        ("price;range\n100;12 km\n", r"end the header in \(km\)"),
        ("price;range\non request;12\n", "leave the cell empty"),
    ]:
        with pytest.raises(mk.InputError, match=message):
            read(text)


def test_a_row_is_found_by_its_label_and_named_in_a_summary(read):
    vans = read()
    assert vans.solution("Camel").x.tolist() == [2]
    walk = mk.steer_objectives(vans, "Badger", mk.trade(vans, "range", "price", size=1), steps=1)
    assert walk.summary().sentences()[-1] == "It ends at van: Camel, drive: diesel."
    assert ["van", "Badger", "Camel"] in map(str.split, str(walk.summary()).splitlines())
    for name, message in [("Camle", "Did you mean 'Camel'"), ("diesel", "2 rows are called")]:
        with pytest.raises(mk.InputError, match=message):
            vans.solution(name)
