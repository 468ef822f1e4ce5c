"""Tables as optimisers, R and spreadsheets write them."""

import datetime

import pandas as pd
import pytest

import moakit as mk
from moakit.files import workbook
from moakit.problems import columns
from tests.saving import workbook_of

FRONT = [[0.5, 9], [2, 4.25], [5, 1]]

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def read(content, objectives=("a", "b")):
        (tmp_path / "front").write_bytes(content.encode() if isinstance(content, str) else content)
        return mk.from_table(tmp_path / "front", objectives)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "5.0e-01 9.0e+00\n2.0e+00 4.25e+00\n5.0e+00 1.0e+00\n",
        "0.5\t9\t\n2\t4.25\t\n5\t1\t\n",
        " 0.5 \t 9\n2   4.25\n5\t1\n",
        "0.5,9\n2,4.25\n5,1",
        "0,5;9\n2;4,25\n5;1",
        "0,5 9\n2 4,25\n5 1",
        "# run 1\n0.5 9\n2 4.25\n\n#run 2\n5 1\n# done\n",
        "# a and b, at the end\n0.5 9\n2 4.25\n5 1\n",
        "# b a\n9 0.5\n# later\n4.25 2\n1 5\n",
        "#b,a\n9,0.5\n4.25,2\n1,5\n",
        workbook_of(Front=FRONT),
    ],
    ids=lambda content: repr(content[:14]),
)
def test_a_front_with_comments_or_without_a_header_keeps_every_row(read, content):
    assert read(content).F.tolist() == FRONT


def test_a_name_that_begins_with_a_hash_is_no_comment(read):
    assert len(read("name,a,b\n#1 choice,1,2\nOther,3,4\n").F) == 2


def test_a_first_row_that_may_be_pandas_numbering_gets_a_warning(read):
    with pytest.warns(RuntimeWarning, match="header that pandas wrote"):
        read(pd.DataFrame(FRONT).to_csv(index=False))
    assert read(pd.DataFrame(FRONT).to_csv(index=False), ["0", "1"]).F.tolist() == FRONT


@pytest.mark.parametrize("text", ['"a","b"\n"Ant",1.5,2\n"Bee",3,4\n', "a b\nAnt 1.5 2\nBee 3 4\n"])
def test_rs_row_names_become_labels(read, text):
    assert read(text).solution("Ant").f.tolist() == [1.5, 2]


def test_a_decimal_comma_in_each_row_is_not_taken_for_row_names(read):
    with pytest.raises(mk.InputError, match="the header has 3 cells, but this row has 4"):
        read("name,a,b\nAnt,1,5,2\nBee,3,5,4\n")


@pytest.mark.parametrize("units", [",$/kg,g/cc", "unit,($/kg),[g/cc]", "-,$/kg,g/cc"])
def test_a_row_of_units(read, units):
    problem = read(f"name,a,b\n{units}\nSteel,2.9,7.8\n")
    assert repr(problem.solution(0)) == "Solution(a=2.9 $/kg, b=7.8 g/cc; name: Steel)"


def test_a_named_row_of_words_is_no_row_of_units(read):
    with pytest.raises(mk.InputError, match="'tbd' is not a number"):
        read("name,a,b\nBrass,tbd,tbd\nSteel,2.9,7.8\n")


def test_durations_are_seconds_in_a_frame_and_in_its_files(read):
    spans = [datetime.timedelta(seconds=s) for s in (114.75, 90_000)]
    trials = pd.DataFrame({"a": [1, 2, 3], "b": [*spans, None]})
    for source in (
        trials.to_csv(),
        workbook_of(Trials=[["a", "b"], [1, spans[0]], [2, spans[1]], [3]]),
    ):
        with pytest.warns(RuntimeWarning, match="1 of 3 rows"):
            problem = read(source)
        assert (problem.F[:2, 1].tolist(), problem.objectives[1].unit) == ([114.75, 90_000], "s")
    assert mk.from_table(trials[:2], ["a", "b"]).F[:, 1].tolist() == [114.75, 90_000]
    with pytest.raises(mk.InputError, match='its unit is "s"'):
        read(trials[:2].to_csv(), ["a", mk.Objective("b", "min")])
    with pytest.raises(mk.InputError, match=r"row 3.*'12' is not a duration"):
        read("a,b\n1,0:01:00\n2,12\n")


def test_a_blank_label_does_not_break_the_hint():
    vans = pd.DataFrame({"van": ["Camel", None], "a": [1, 2], "b": [2, 1]})
    with pytest.raises(mk.InputError, match="Did you mean 'Camel'"):
        mk.from_table(vans, ["a", "b"]).solution("Camle")


def test_a_workbook_one_row_past_the_limit_is_refused_without_being_read(read, monkeypatch):
    rows, seen = workbook._rows, []
    monkeypatch.setattr(workbook, "_rows", lambda *a: (seen.append(r[0]) or r for r in rows(*a)))
    monkeypatch.setattr(columns, "MOST_ROWS", 200)
    with pytest.raises(mk.InputError, match="moakit's limit"):
        read(workbook_of(Front=[["Title"], [], ["a", "b"], *[[1, 2]] * 201]))
    assert max(seen) < 100
    assert len(read(workbook_of(Front=[["Title"], [], ["a", "b"], *[[1, 2]] * 200])).F) == 200
