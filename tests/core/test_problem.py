import numpy as np
import pytest

import moakit as mk
from tests.checker import every_plan

LINE = mk.Box([-5], [5])


def parabolas(x):
    return [x[0] ** 2, 1000 * (x[0] - 2) ** 2]


def test_one_decision_or_many_plain_or_vectorized():
    plain = mk.Problem(parabolas, LINE, ["a", "b"])
    quick = mk.Problem(lambda X: np.array(parabolas(X.T)).T, LINE, ["a", "b"], vectorized=True)
    for problem in (plain, quick):
        assert problem.evaluate([[0], [1], [3]]).tolist() == [[0, 4000], [1, 1000], [9, 1000]]
        assert problem.evaluate([3]).tolist() == [9, 1000]


def test_a_function_that_writes_to_x_harms_nothing():
    def careless(x):
        x *= 0
        return [1, 2]

    x = np.array([3.0])
    assert mk.Problem(careless, LINE, ["a", "b"]).solution(x).x == x == 3


def test_a_solution_is_read_only_and_names_its_values():
    solution = mk.Problem(parabolas, LINE, ["a", mk.Objective("b", "kg")]).solution([1])
    assert solution["b"] == 1000
    assert solution.to_frame().to_dict("records") == [{"a": 1, "b": 1000}]
    assert repr(solution) == "Solution(a=1, b=1,000 kg)"
    with pytest.raises(ValueError, match="read-only"):
        solution.f[0] = 0


def test_names_stay_text_in_html():
    problem = mk.Problem(parabolas, LINE, ["<b>x</b>", "b"], constraints={"<i>": lambda x: 1})
    html = problem.solution([1])._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert "<b>" not in html
    assert "<i>" not in html


def test_constraints_are_named_in_each_form():
    def budget(x):
        return [x[0] - 1, -x[0]]

    forms = {
        "the constraint 'budget'[0]": budget,
        "constraints[1]": [lambda x: -1, lambda x: x[0] - 1],
        "the constraint 'cost'": {"cost": lambda x: x[0] - 1},
    }
    for name, constraints in forms.items():
        problem = mk.Problem(parabolas, LINE, ["a", "b"], constraints=constraints)
        assert problem.solution([3]).violations == {name: 2}
        assert problem.solution([1]).feasible


class TestScale:
    def test_the_payoff_table_finds_nadir_minus_ideal(self):
        problem = mk.Problem(parabolas, LINE, ["a", "b"])
        assert problem.scale == pytest.approx([4, 4000], rel=0.01)
        assert problem.ideal == pytest.approx([0, 0], abs=0.02)

    def test_it_matches_the_payoff_table_of_an_enumerated_problem(self, tiny):
        F = every_plan(tiny.instance)
        front = F[mk.nondominated(F.round(9))]
        assert tiny.ideal == pytest.approx(F.min(axis=0))
        # Where several plans share an objective's best value, any of them may be in the table.
        rows = [front[np.isclose(column, column.min())] for column in front.T]
        least = np.max([ties.min(axis=0) for ties in rows], axis=0)
        most = np.max([ties.max(axis=0) for ties in rows], axis=0)
        nadir = tiny.ideal + tiny.scale
        assert (least - 1e-6 <= nadir).all()
        assert (nadir <= most + 1e-6).all()

    def test_it_is_made_once_and_is_the_same_every_time(self):
        calls = []

        def counted(X):
            calls.append(len(X))
            return np.column_stack([X.sum(axis=1), (1 - X) @ np.arange(6)])

        first, second = (
            mk.Problem(counted, mk.Binary(6), ["a", "b"], vectorized=True) for _ in "12"
        )
        assert first.scale.tolist() == second.scale.tolist() == [5, 15]
        calls.clear()
        assert first.ideal.tolist() == [0, 0]
        assert first.scale.tolist() == [5, 15]
        assert not calls

    @pytest.mark.parametrize(
        "evaluate", [lambda X: X * [1, 0], lambda X: X * 0, lambda X: X[:, [0, 0]] ** 2]
    )
    def test_it_is_never_zero_for_constant_or_agreeing_objectives(self, evaluate):
        problem = mk.Problem(evaluate, mk.Box([0, 0], [1, 1]), ["a", "b"], vectorized=True)
        assert (problem.scale > 0.01).all()

    def test_the_user_can_set_it_without_any_search(self):
        problem = mk.Problem(lambda x: 1 / 0, LINE, ["a", "b"])
        problem.scale = {"b": 3, "a": 2}
        assert problem.scale.tolist() == [2, 3]
        problem.scale = 1
        assert problem.scale.tolist() == [1, 1]
        with pytest.raises(mk.InputError, match="scale of 'b' must be a positive number"):
            problem.scale = {"a": 2}


def problem_of(evaluate=parabolas, **options):
    return mk.Problem(evaluate, LINE, ["a", "b"], **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mk.Problem(parabolas, LINE, ["a", "a"]), "Two objectives are called 'a'"),
        (lambda: mk.Problem(parabolas, LINE, "ab"), "must be a list"),
        (lambda: mk.Problem(parabolas, LINE, []), "at least one objective"),
        (lambda: mk.Problem(parabolas, (0, 1), ["a"]), "must be a Box"),
        (lambda: mk.Objective("profit", True), "maximize=True"),
        (lambda: problem_of(lambda x: [1, 2, 3]).solution([0]), r"shape \(3,\).*shape \(2,\)"),
        (lambda: problem_of(lambda x: None).solution([0]), "return statement"),
        (lambda: problem_of(lambda X: parabolas(X.T), vectorized=True).solution([0]), "transposed"),
        (lambda: problem_of(constraints=lambda x: x[0] < 1).solution([0]), "True or False"),
        (lambda: problem_of(constraints=[3]), "must be a function"),
        (lambda: problem_of().solution([0, 1]), "needs 1 variables"),
        (lambda: problem_of().solution([[0], [1]]), "one decision"),
        (lambda: problem_of().solution([np.nan]), "NaN"),
        (lambda: problem_of().solution([6]), "outside its bounds -5 to 5"),
        (lambda: mk.Box([0, 2], [1, 1]), r"x\[1\] has lower bound 2"),
        (lambda: mk.Box([0], [1, 1]), "one bound per variable"),
        (lambda: mk.Box([0], [np.inf]), "must be finite"),
        (lambda: mk.Permutation(3).check([0, 1, 1]), "2 is missing"),
        (lambda: mk.Permutation(2.5), "whole number"),
        (lambda: mk.Binary(2).check([0, 2]), "a bit is 0 or 1"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(mk.InputError, match=message):
        call()
