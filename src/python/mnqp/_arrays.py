"""From whatever holds numbers to the arrays that the library takes. It checks their values."""

from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError


class Sparse(Protocol):
    """A matrix or array of scipy.sparse, which need not be installed."""

    def tocsc(self) -> Any:
        ...


Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intc]
MatrixLike: TypeAlias = ArrayLike | Sparse

MOST_INDEX = np.iinfo(np.intc).max

# The decimal digits that survive a few operations in half and in single precision, by item size.
DIGITS_OF_FLOATS = {2: 3, 4: 7}


class Columns(NamedTuple):
    """A matrix in compressed columns, whose entries may be unsorted and may repeat."""

    rows: int
    columns: int
    start: Indices
    row: Indices
    value: Vector


def digits_of(*inputs: object) -> int | None:
    """The digits of the least precise input; None if all are doubles or whole numbers."""
    digits = None
    for given in inputs:
        if given is None or isinstance(given, Columns):
            continue
        dtype = getattr(given, "dtype", None)
        if not isinstance(dtype, np.dtype):
            dtype = np.asarray(given).dtype
        if dtype.kind == "f" and dtype.itemsize in DIGITS_OF_FLOATS:
            known = DIGITS_OF_FLOATS[dtype.itemsize]
            digits = min(digits or known, known)
    return digits


def doubles(name: str, given: Any, missing: float = np.nan) -> Vector:
    """An array of any shape, in which None stands for `missing`."""
    if type(given) is np.ndarray and given.dtype == np.float64 and given.flags.aligned:
        return given
    if hasattr(given, "tocsc"):
        given = checked_csc(name, given).toarray()
    if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
        raise InputError(f"{name} has masked entries")
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":
            numbers = [missing if item is None else item for item in array.flat]
            if not any(isinstance(item, (str, bytes, np.complexfloating)) for item in numbers):
                return np.array([float(item) for item in numbers]).reshape(array.shape)
    except (TypeError, ValueError, OverflowError) as cause:
        raise InputError(f"{name} is not an array of real numbers: {cause}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    return array.astype(np.float64)


def vector(name: str, given: ArrayLike, length: int, missing: float = np.nan) -> Vector:
    """So many numbers, from a scalar that stands for all, a vector, or one row or column."""
    array = doubles(name, given, missing)
    if array.ndim == 0:
        return np.full(length, array)
    if array.shape != (length,) and array.shape not in ((length, 1), (1, length)):
        raise InputError(f"{name} has the shape {array.shape}, but needs {length} entries")
    return array.ravel()


def checked_csc(name: str, given: Any) -> Any:
    """A copy in compressed columns. SciPy's conversions trust the indices, so they are checked."""
    try:
        copy = given.copy()
        if hasattr(copy, "check_format"):
            copy.check_format(full_check=True)
        matrix = copy.tocsc()
    except ValueError as cause:
        raise InputError(f"{name} is not a valid sparse matrix: {cause}") from None
    matrix.sum_duplicates()
    return matrix


def indices(name: str, array: NDArray[Any]) -> Indices:
    if array.dtype != np.intc and array.size > 0 and (array.max() > MOST_INDEX or array.min() < 0):
        raise InputError(f"{name} has an index that is negative or above {MOST_INDEX}")
    return np.ascontiguousarray(array, dtype=np.intc)


def sparse_columns(name: str, given: Any) -> Columns:
    is_ready = given.format == "csc" and given.dtype == np.float64
    matrix = given if is_ready else checked_csc(name, given)
    rows, columns = matrix.shape
    entries = matrix.indptr[-1] if len(matrix.indptr) == columns + 1 else -1
    if not 0 <= entries <= min(len(matrix.indices), len(matrix.data)):
        raise InputError(f"{name} is not a valid sparse matrix: its indptr does not fit")
    start, row = indices(name, matrix.indptr), indices(name, matrix.indices[:entries])
    return Columns(rows, columns, start, row, doubles(name, matrix.data[:entries]).ravel())


def matrix(name: str, given: MatrixLike) -> Columns:
    """A dense or sparse matrix. A vector is one row."""
    if hasattr(given, "tocsc"):
        return sparse_columns(name, given)
    array = doubles(name, given)
    if array.ndim == 1:
        array = array[np.newaxis]
    if array.ndim != 2:
        raise InputError(f"{name} has the shape {array.shape}, but must be a matrix")
    rows, columns = array.shape
    column, row = array.T.nonzero()
    if max(rows, columns, len(row)) > MOST_INDEX:
        raise InputError(f"{name} has more than {MOST_INDEX} rows, columns or entries")
    start = column.searchsorted(np.arange(columns + 1)).astype(np.intc)
    return Columns(rows, columns, start, row.astype(np.intc), array[row, column])


def from_entries(shape: tuple[int, int], row: ArrayLike, column: ArrayLike,
                 value: ArrayLike) -> Columns:
    """A matrix from the row, column and value of each entry."""
    owner = np.asarray(column, dtype=np.intp)
    order = owner.argsort(kind="stable")
    start = indices("the matrix", owner[order].searchsorted(np.arange(shape[1] + 1)))
    return Columns(*shape, start, np.asarray(row, dtype=np.intc)[order],
                   np.asarray(value, dtype=np.float64)[order])


def stack_columns(top: Columns, bottom: Columns) -> Columns:
    """One matrix above another of the same width."""
    owners = []
    for part in top, bottom:
        lengths = np.diff(part.start)
        is_outside = (part.row < 0) | (part.row >= part.rows)
        if part.start[0] != 0 or np.any(lengths < 0) or np.any(is_outside):
            raise InputError("a sparse matrix has an index outside its shape")
        owners.append(np.arange(part.columns).repeat(lengths))
    return from_entries((top.rows + bottom.rows, top.columns),
                        np.concatenate((top.row, bottom.row + top.rows)), np.concatenate(owners),
                        np.concatenate((top.value, bottom.value)))
