"""Models from PuLP and from files, against the same model as matrices."""

import gzip
import pickle
import re

import numpy as np
import pulp
import pytest

import moakit as mk

PROFIT = mk.Objective("profit", "€", maximize=True)

LP = """\\ A workshop
Maximize
 profit: 5 tables + 4 chairs + 2 offcuts
   - 12
Subject To
 wood: 6 tables + 4 chairs + offcuts <= 27
 orders: tables + chairs >= 2
 sets: 4 tables - chairs - spare = 0
 waste: 3 tables + chairs - offcuts <= 1e30
Bounds
 offcuts <= 1.5
 -20 <= spare <= 20
General
 tables chairs
End
"""
SEVERAL = LP.replace("Maximize", "Maximize multi-objectives").replace(
    " profit: 5 tables + 4 chairs + 2 offcuts\n   - 12",
    " profit: Priority=2 Weight=1 AbsTol=0 RelTol=0\n  5 tables + 4 chairs + 2 offcuts - 12\n"
    " waste: Priority=1 Weight=-1 AbsTol=0 RelTol=0\n  3 tables + chairs - offcuts",
)
SEVERAL = SEVERAL.replace(" waste: 3 tables + chairs - offcuts <= 1e30\n", "")
MPS = """NAME workshop
OBJSENSE
    MAX
ROWS
 N profit
 N waste 1 -1 0 0
 L wood
 G orders
 E sets
COLUMNS
    M1 'MARKER' 'INTORG'
    tables profit 5 waste 3
    tables wood 6 orders 1
    tables sets 4
    chairs profit 4 waste 1
    chairs wood 4 orders 1
    chairs sets -1
    M2 'MARKER' 'INTEND'
    offcuts profit 2 waste -1
    offcuts wood 1
    spare sets -1
RHS
    RHS wood 27 orders 2
    RHS profit 12
BOUNDS
 PL BND tables
 PL BND chairs
 UP BND offcuts 1.5
 LO BND spare -20
 UP BND spare 20
ENDATA
"""


def as_matrices():
    return mk.LinearProblem(
        [[5, 4, 2, 0], [3, 1, -1, 0]],
        [PROFIT, "waste"],
        A_ub=[[6, 4, 1, 0], [-1, -1, 0, 0]],
        b_ub=[27, -2],
        A_eq=[[4, -1, 0, -1]],
        b_eq=[0],
        bounds=[(0, None), (0, None), (0, 1.5), (-20, 20)],
        integrality=[1, 1, 0, 0],
        offsets={"profit": -12},
        variables=["tables", "chairs", "offcuts", "spare"],
    )


def in_pulp():
    model = pulp.LpProblem("workshop", pulp.LpMaximize)
    tables, chairs = (model.add_variable(n, 0, cat="Integer") for n in ("tables", "chairs"))
    offcuts, spare = model.add_variable("offcuts", 0, 1.5), model.add_variable("spare", -20, 20)
    profit = 5 * tables + 4 * chairs + 2 * offcuts - 12
    model += profit, "profit"
    model += 6 * tables + 4 * chairs + offcuts <= 27, "wood"
    model += tables + chairs + 1 >= 3, "orders"
    model += 4 * tables == chairs + spare, "sets"
    return model, profit, 3 * tables + chairs - offcuts


def read(tmp_path, text, objectives=("profit", "waste"), name="shop.lp"):
    path = tmp_path / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return mk.read_model(path, objectives)


def assert_is_the_workshop(problem):
    plain = as_matrices()
    assert problem.ideal == pytest.approx([15, 0.5])  # six chairs and a few offcuts; two chairs
    assert problem.nadir == pytest.approx(plain.nadir)
    assert mk.solve(problem).variables == pytest.approx(mk.solve(plain).variables)
    too_much = problem.solution({"tables": 5, "chairs": 0, "offcuts": 0, "spare": 19})
    assert too_much.violations == {"wood": 3, "sets from above": 1}
    assert problem.solution(dict.fromkeys(plain.space.names, 0)).violations == {"orders": 2}


@pytest.mark.parametrize("text", [LP, SEVERAL, MPS], ids=["lp", "several", "mps"])
def test_a_file_keeps_its_names_constants_and_senses(tmp_path, text, capfd):
    assert_is_the_workshop(read(tmp_path, text))
    assert_is_the_workshop(pickle.loads(pickle.dumps(read(tmp_path, text))))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("text", [LP, MPS], ids=["lp", "mps"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(" wood", "\twood").encode("utf-16"),
        lambda text: text.rstrip().encode(),
    ],
    ids=["gzip", "windows", "utf-16 and tabs", "no last line break"],
)
def test_a_file_is_read_however_it_was_saved(tmp_path, text, saved):
    assert_is_the_workshop(read(tmp_path, saved(text), name="módel.txt"))


def test_an_objective_may_be_a_variable_or_a_row_that_stays_a_rule(tmp_path):
    aims = [mk.Objective("wood", maximize=True), "orders"]
    assert read(tmp_path, LP, aims).ideal == pytest.approx([27, 2])
    assert read(tmp_path, LP, [mk.Objective("profit")]).ideal == pytest.approx([-4])
    assert read(tmp_path, LP.replace("profit:", ""), ["obj"]).ideal == pytest.approx([15])
    assert read(tmp_path, LP.replace("chairs", "stühle"), ["stühle"]).ideal == [0]


def test_a_row_with_a_range_keeps_both_sides(tmp_path):
    problem = read(tmp_path, MPS.replace("BOUNDS", "RANGES\n    R orders 1\nBOUNDS"))
    assert problem.ideal[0] == pytest.approx(6)  # three tables, and the offcuts
    assert "orders from above" in problem.solution([0, 4, 0, -4]).violations


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LP.replace("<= 27", "+ 3 <= 27"), r"line 6 \('wood: .*constant on the left-hand side"),
        (LP.replace("6 tables", "6,5 tables"), "line 6"),
        (SEVERAL.replace("+ chairs - offcuts", "chairs"), r"line 6 \('3 tables chairs"),
        (LP.replace("End", ""), "must finish with the keyword `end`"),
        (LP + "Bounds\n tables <= 1\n", r"line 16 \('Bounds'\) comes after the model's end"),
        (LP.replace("- 12", "+ [ tables ^ 2 ] / 2"), "quadratic"),
        (LP.replace("End", "Semi-continuous\n offcuts\nEnd"), "'offcuts' is semi-continuous"),
        (LP.replace("End", "SOS\n s1: S1:: tables:1 chairs:2\nEnd"), "SOS"),
        (LP.replace("orders", "wood"), "Two rows are called 'wood'"),
        (LP.replace("6 tables", "1e-13 tables"), "1e-13"),
        (LP.replace("waste", "wastes"), "called 'waste'. Did you mean 'wastes'\\?$"),
        (LP.replace("spare", "waste"), "'waste' is both a row and a variable"),
        (MPS.replace("offcuts wood", "offcuts wod"), '"wod"'),
        (MPS.replace("wood 27", "wood 27,5"), "27,5"),
        (MPS.replace("UP BND offcuts", "UP BND ofcuts"), "ofcuts"),
        (MPS[: MPS.index("BOUNDS")], "ENDATA"),
        ("name,price\nvan,3\n", "neither an LP file"),
        ("", "neither an LP file|empty"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_file_that_cannot_be_read_in_full_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(mk.InputError, match=r"shop\.lp") as error:
        read(tmp_path, text)
    assert re.search(message, str(error.value))
    assert "model.lp" not in str(error.value)


@pytest.mark.parametrize("text", [LP, MPS], ids=["lp", "mps"])
def test_a_file_that_is_cut_anywhere_is_refused(tmp_path, text):
    for length in range(len(text) - 1):
        with pytest.raises(mk.InputError):
            read(tmp_path, text[:length])


def test_a_pulp_model_keeps_its_names_constants_and_sense():
    model, profit, waste = in_pulp()
    assert_is_the_workshop(mk.from_pulp(model, {PROFIT: profit, "waste": waste}))
    assert_is_the_workshop(mk.from_pulp(model, {"profit": model.objective, "waste": waste}))


def test_a_variable_may_be_an_objective_even_if_no_rule_has_it():
    model, profit, _ = in_pulp()
    rest = model.add_variable("rest", 2, 9)
    problem = mk.from_pulp(model, {PROFIT: profit + rest, "rest": rest})
    assert problem.ideal.tolist() == [24, 2]


@pytest.mark.parametrize("write", ["writeLP", "writeMPS"])
def test_the_files_that_pulp_writes_are_read(tmp_path, write):
    model, profit, waste = in_pulp()
    model.setObjective(profit + 12)  # it writes no constant
    model.objective.name = "profit"
    model += waste <= 1e6, "waste"
    getattr(model, write)(str(tmp_path / "shop"))
    assert mk.read_model(tmp_path / "shop", ["profit", "waste"]).ideal == pytest.approx([27, 0.5])


@pytest.mark.parametrize("number", [" 5.000000000000e+00", "-5.000000000000e0"], ids=["3", "4"])
def test_each_version_of_pulp_has_its_own_way_to_maximise_in_an_mps_file(tmp_path, number):
    text = f"*SENSE:Maximize\nNAME\nROWS\n N profit\nCOLUMNS\n x profit {number}\n"
    assert read(tmp_path, f"{text}BOUNDS\n UP B x 2\nENDATA\n", ["profit"]).ideal == [10]


def test_a_conflict_is_told_in_the_models_own_names():
    model, profit, waste = in_pulp()
    model += waste >= 40, "quota"
    with pytest.raises(mk.InfeasibleError, match=r"cannot all hold.*: wood and quota\."):
        mk.solve(mk.from_pulp(model, {"profit": profit}))


def test_mistakes_with_pulp_are_named():
    model, profit, waste = in_pulp()
    other = pulp.LpProblem("other")
    for arguments, message in [
        ((np.eye(2), {"a": profit}), "must be a pulp.LpProblem"),
        ((model, [profit]), "must be a dict"),
        ((model, {"a": waste <= 3}), "'a' must be an expression"),
        ((model, {"a": "tables"}), "'a' must be an expression"),
        ((model, {"a": other.add_variable("tables")}), "Two variables are called"),
    ]:
        with pytest.raises(mk.InputError, match=message):
            mk.from_pulp(*arguments)
    weights = {variable: i for i, variable in enumerate(model.variables(), 1)}
    if hasattr(model, "add_sos_group"):  # from PuLP 4 on
        model.add_sos_group(pulp._rustcore.SosKind.Sos1, "either", weights)
    else:
        model.sos1["either"] = weights
    with pytest.raises(mk.InputError, match="special ordered set"):
        mk.from_pulp(model, {"a": profit})
