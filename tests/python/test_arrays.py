"""Awkward arrays get the right answer or a clear error."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import mnqp

A = np.array([[1.0, 2, 0], [0, 1, 3]])
SIDE = np.array([5.0, 11])


def repeated(kind):
    """A with unsorted entries, one of them in two parts and one an explicit zero."""
    return sparse.csc_matrix((np.array([0, 1, 1, 3, -1, 3], kind), [1, 0, 1, 0, 0, 1],
                              [0, 2, 5, 6]))


def changed(matrix, **parts):
    for name, value in parts.items():
        setattr(matrix, name, np.array(value))
    return matrix


def unaligned(array):
    return np.frombuffer(b"." + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize("matrix", [
    A.tolist(), A.astype(np.int8), A.astype(">f8"), A.astype(np.longdouble), np.asfortranarray(A),
    np.repeat(A, 2, axis=1)[:, ::2], A[::-1].copy()[::-1], unaligned(A), np.ma.array(A),
    sparse.csr_matrix(A).todense(), [[Fraction(item) for item in row] for row in A],
    repeated(float), repeated(int), repeated(float).tocoo(), sparse.csr_array(A),
    sparse.lil_matrix(A), sparse.dok_matrix(A), sparse.dia_matrix(A), sparse.bsr_matrix(A),
    changed(sparse.csc_matrix(A), indices=[0, 0, 1, 1], indptr=[0, 1, 3, 4]),
])
def test_any_form_of_a_matrix_gives_the_same_answer(matrix):
    wanted = np.linalg.pinv(A) @ SIDE
    assert_allclose(mnqp.solve(A=matrix, row_lb=SIDE, row_ub=SIDE).x, wanted)
    assert_allclose(mnqp.lstsq(matrix, SIDE).x, wanted)
    assert_allclose(mnqp.solve_qp(None, 0, matrix, SIDE + 1, matrix, SIDE), wanted)


@pytest.mark.parametrize("side", [
    (5, 11), SIDE[:, None], SIDE[None], np.array([5.0, 0, 11])[::2], np.array([11.0, 5])[::-1],
    SIDE.astype(np.uint64), unaligned(SIDE), sparse.csr_matrix(SIDE),
])
def test_any_form_of_a_vector_gives_the_same_answer(side):
    assert_allclose(mnqp.solve(A=A, row_lb=side, row_ub=side).row_values, SIDE)


def test_the_callers_matrix_is_left_alone():
    matrix = repeated(int)
    mnqp.solve(A=matrix, row_lb=SIDE)
    assert matrix.indices.tolist() == [1, 0, 1, 0, 0, 1]


def test_empty_shapes_are_problems_too():
    assert mnqp.solve([]).x.shape == (0,)
    assert mnqp.solve(A=np.zeros((0, 2)), row_lb=[], lb=1).x.tolist() == [1, 1]


@pytest.mark.parametrize("changes, message", [
    ({"c": [1, 2]}, r"c has the shape \(2,\), but needs 3"),
    ({"lb": [0]}, "lb has the shape"),
    ({"row_lb": np.zeros((2, 2))}, "row_lb has the shape"),
    ({"row_lb": None}, "must be given together"),
    ({"A": None, "c": [1]}, "must be given together"),
    ({"A": None, "row_lb": None, "lb": 0}, "number of variables"),
    ({"A": np.zeros((2, 3, 1))}, "must be a matrix"),
    ({"A": 1}, "must be a matrix"),
    ({"A": [[1, 2, 3], [1]]}, "A is not an array"),
    ({"Q": np.eye(2)}, "A has the shape"),
    ({"Q": A}, "Q has the shape"),
    ({"Q": np.triu(np.ones((3, 3)))}, "not symmetric"),
    ({"c": [1, np.nan, 1]}, "cost of column 'x2' cannot be nan"),
    ({"c": [1, None, 1]}, "cannot be nan"),
    ({"ub": np.nan}, "cannot be nan"),
    ({"lb": np.inf}, "cannot be inf"),
    ({"constant": np.nan}, "constant"),
    ({"weights": -1}, "weight"),
    ({"A": A * np.nan}, "not finite"),
    ({"A": sparse.csc_matrix(A) * np.inf}, "not finite"),
    ({"A": A + 1j}, "real numbers"),
    ({"A": sparse.csc_matrix(A + 1j)}, "real numbers"),
    ({"c": ["1", "2", "3"]}, "real numbers"),
    ({"lb": ["1", None, 3]}, "real numbers"),
    ({"c": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, "masked"),
    ({"A": changed(sparse.csc_matrix(A), indices=[0, 0, 1, 7])}, "row index 7"),
    ({"A": changed(sparse.csc_matrix(A), indices=[0, 0, 1, 2**32])}, "index"),
    ({"A": changed(sparse.csc_matrix(A), indptr=[0, 1, 3, 9])}, "indptr"),
    ({"A": changed(sparse.csc_matrix(A), indptr=[0, 9, 3, 4])}, "starts fall"),
    ({"A": changed(sparse.csr_matrix(A), indices=[0, 1, 1, 7])}, "not a valid sparse"),
    ({"column_names": ["a", "b"]}, "2 names for 3 columns"),
    ({"column_names": ["a", "b", "a"]}, "'a'"),
    ({"auxiliary": [3]}, "index 3"),
    ({"auxiliary": [True, False, False]}, "not a mask"),
])
def test_bad_data_get_a_clear_error(changes, message):
    with pytest.raises(mnqp.InputError, match=message):
        mnqp.Problem(**{"A": A, "row_lb": SIDE, **changes})


@pytest.mark.parametrize("rows, message", [
    ({"G": A}, "G and h"),
    ({"b": SIDE}, "A and b"),
    ({"G": A, "h": [1, 2, 3]}, "h has the shape"),
    ({"G": A, "h": SIDE, "A": A.T, "b": 0}, "same number of columns"),
    ({"G": changed(sparse.csc_matrix(A), indices=[0, 0, 1, 2]), "h": SIDE, "A": A, "b": SIDE},
     "outside its shape"),
])
def test_solve_qp_checks_its_rows(rows, message):
    with pytest.raises(mnqp.InputError, match=message):
        mnqp.solve_qp(np.eye(3), np.zeros(3), **rows)
