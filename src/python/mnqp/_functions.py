"""One call from arrays to an answer."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _labels
from ._arrays import Columns, MatrixLike, Vector
from ._errors import InputError
from ._labels import Axis
from ._problem import Problem
from ._result import Result


def solve(
    c: ArrayLike | None = None,
    *,
    Q: MatrixLike | None = None,
    A: MatrixLike | None = None,
    row_lb: ArrayLike | None = None,
    row_ub: ArrayLike | None = None,
    lb: ArrayLike | None = None,
    ub: ArrayLike | None = None,
    maximize: bool = False,
    constant: float = 0.0,
    near: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    **options: Any,
) -> Result:
    """The optimum of  x'Qx/2 + c'x + constant,  row_lb <= Ax <= row_ub,  lb <= x <= ub
    that minimises  sum weights (x - near)^2.

    Variables are free unless bounds are given. Problem describes the data, and Problem.solve the
    options.
    """
    problem = Problem(c, Q=Q, A=A, row_lb=row_lb, row_ub=row_ub, lb=lb, ub=ub, maximize=maximize,
                      constant=constant, near=near, weights=weights)
    return problem.solve(**options)


def align_vectors(axis: Axis, **vectors: Any) -> dict[str, Any]:
    """In the order of the axis, and without their labels."""
    return {name: _labels.bare(axis.vector(name, given)) for name, given in vectors.items()}


def lstsq(
    M: MatrixLike,
    b: ArrayLike,
    lb: ArrayLike | None = None,
    ub: ArrayLike | None = None,
    *,
    near: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    **options: Any,
) -> Result:
    """The shortest minimiser of  |Mx - b|^2 / 2  subject to  lb <= x <= ub.

    M'M is never formed. The result's `residual` is |Mx - b|. `weights` are those of the norm of x.
    """
    rows, columns = Axis(), Axis()
    M = _labels.align_matrix("M", M, rows, columns)
    b = rows.vector("b", b)
    vectors = align_vectors(columns, lb=lb, ub=ub, near=near, weights=weights)
    matrix = _arrays.matrix("M", M)
    target = _arrays.vector("b", b, matrix.rows)
    problem = Problem(np.zeros(matrix.columns), **vectors, column_names=columns.names)
    problem._hold(_core.least_squares(problem._handle, matrix.rows, matrix.start, matrix.row,
                                      matrix.value, target))
    problem._labels = [None, columns.labels]
    problem._digits["fit"] = _arrays.digits_of(M, b, lb, ub)
    return problem.solve(**options)


def check_pair(names: str, matrix: object, limits: object) -> bool:
    """Whether the pair is given."""
    if (matrix is None) != (limits is None):
        raise InputError(f"{names} must be given together")
    return matrix is not None


def stack(G: MatrixLike, A: MatrixLike) -> tuple[Columns, int]:
    """G above A, and the number of rows of G."""
    if hasattr(G, "tocsc") or hasattr(A, "tocsc"):
        top, bottom = _arrays.matrix("G", G), _arrays.matrix("A", A)
        if top.columns == bottom.columns:
            return _arrays.stack_columns(top, bottom), top.rows
    else:
        above, below = np.atleast_2d(_arrays.doubles("G", G), _arrays.doubles("A", A))
        if above.shape[1:] == below.shape[1:]:
            return _arrays.matrix("G", np.concatenate((above, below))), len(above)
    raise InputError("G and A must have the same number of columns")


def rows_of(G: Any, h: Any, A: Any, b: Any) -> tuple[Columns | None, Vector | None, Vector | None]:
    """Gx <= h and Ax = b as one matrix with its lower and upper limits."""
    has_g, has_a = check_pair("G and h", G, h), check_pair("A and b", A, b)
    if has_g and has_a:
        matrix, count = stack(G, A)
    elif has_g or has_a:
        matrix = _arrays.matrix("G", G) if has_g else _arrays.matrix("A", A)
        count = matrix.rows if has_g else 0
    else:
        return None, None, None
    lower, upper = np.empty(matrix.rows), np.empty(matrix.rows)
    if has_g:
        lower[:count], upper[:count] = -np.inf, _arrays.vector("h", h, count, np.inf)
    if has_a:
        lower[count:] = upper[count:] = _arrays.vector("b", b, matrix.rows - count)
    return matrix, lower, upper


def solve_qp(
    P: MatrixLike | None,
    q: ArrayLike,
    G: MatrixLike | None = None,
    h: ArrayLike | None = None,
    A: MatrixLike | None = None,
    b: ArrayLike | None = None,
    lb: ArrayLike | None = None,
    ub: ArrayLike | None = None,
    *,
    initvals: ArrayLike | None = None,
    near: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    **options: Any,
) -> Vector | None:
    """The shortest minimiser of  x'Px/2 + q'x  subject to  Gx <= h,  Ax = b,  lb <= x <= ub.

    As in qpsolvers, it returns x, or None if there is no certified optimum. `initvals` has no
    effect, since the answer does not depend on a starting point.
    """
    vectors: dict[str, Any] = {"c": q, "lb": lb, "ub": ub, "near": near, "weights": weights}
    if any(map(_labels.is_pandas, (P, G, h, A, b, *vectors.values()))):
        columns, inequalities, equations = Axis(), Axis(), Axis()
        P = _labels.bare(_labels.align_square("P", P, columns))
        q = columns.vector("q", q)
        G = _labels.align_matrix("G", G, inequalities, columns)
        A = _labels.align_matrix("A", A, equations, columns)
        h, b = inequalities.vector("h", h), equations.vector("b", b)
        vectors = align_vectors(columns, lb=lb, ub=ub, near=near, weights=weights)
        vectors["c"] = _labels.bare(q)
    matrix, lower, upper = rows_of(G, h, A, b)
    problem = Problem(Q=P, A=matrix, row_lb=lower, row_ub=upper, **vectors)
    problem._digits["rows"] = _arrays.digits_of(G, h, A, b)
    result = problem.solve(**options)
    return result.x if result.status == "optimal" else None
