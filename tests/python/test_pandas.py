"""pandas objects go by their labels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mnqp

Q = pd.DataFrame([[1.0, 0], [0, 2]], index=["a", "b"], columns=["a", "b"])
C = pd.Series({"b": -6.0, "a": -2.0})
M = pd.DataFrame({"a": [1, 0, 1], "b": [0, 1, 1]}, index=["ford", "hill", "moor"])
B = pd.Series({"moor": 5, "ford": 2, "hill": 3})


def by_name(result):
    return dict(zip(result.column_names, np.round(result.x, 9)))


@pytest.mark.parametrize("q", [Q, Q.iloc[::-1], Q.reset_index(drop=True)])
def test_costs_follow_the_labels_of_q(q):
    result = mnqp.solve(C, Q=q)
    assert result.column_names == ["b", "a"]
    assert by_name(result) == {"a": 2, "b": 3}


def test_limits_follow_the_rows_and_columns_of_a():
    result = mnqp.solve(A=M, row_lb=B, row_ub=B.to_frame(), ub=pd.Series({"b": 3, "a": 2}), lb=0)
    assert by_name(result) == {"a": 2, "b": 3}
    assert result.row_names == ["ford", "hill", "moor"]


def test_a_fit_matches_its_observations():
    assert by_name(mnqp.lstsq(M, B, lb=pd.Series({"b": 3, "a": 0}))) == {"a": 2, "b": 3}
    shuffled = M.reset_index(drop=True).iloc[[2, 0, 1]]
    assert_allclose(mnqp.lstsq(shuffled, pd.Series([2, 3, 5])).x, [2, 3])


def test_solve_qp_answers_in_the_order_of_p():
    x = mnqp.solve_qp(Q, C, G=M[["b", "a"]], h=pd.Series({"moor": 9, "hill": 1, "ford": 9}))
    assert_allclose(x, [2, 1])


def test_an_update_goes_by_the_names():
    for problem in mnqp.Problem(Q=Q), mnqp.Problem(Q=Q.to_numpy(), column_names=["a", "b"]):
        problem.update(c=C)
        assert_allclose(problem.c, [-2, -6])
        with pytest.raises(mnqp.InputError, match="label 'z'"):
            problem.update(c=pd.Series({"a": 1, "z": 2}))


def test_stated_names_order_the_labels_or_replace_them():
    assert_allclose(mnqp.Problem(C, column_names=["a", "b"]).c, [-2, -6])
    assert_allclose(mnqp.Problem(C, column_names=["p", "q"]).c, [-6, -2])


@pytest.mark.parametrize("target, message", [
    (B.rename({"hill": "vale"}), "b has the label 'vale', which M lacks"),
    (B.drop("hill"), "M has the label 'hill', which b lacks"),
    (pd.concat([B, B.iloc[:1]]), "b repeats a label"),
])
def test_labels_that_differ_are_refused(target, message):
    with pytest.raises(mnqp.InputError, match=message):
        mnqp.lstsq(M, target)


def test_a_plain_array_cannot_follow_two_orders():
    with pytest.raises(mnqp.InputError, match="lb, which has none"):
        mnqp.solve(C, Q=Q, lb=[0, 1])


def test_a_default_index_goes_in_order_with_a_warning():
    with pytest.warns(mnqp.SolverWarning, match="paired in order"):
        assert_allclose(mnqp.lstsq(M, pd.Series([2, 3, 5])).x, [2, 3])
