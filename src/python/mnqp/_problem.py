"""Problems, and solving them once or again and again."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _labels
from ._arrays import Columns, MatrixLike, Vector
from ._errors import InputError, warn
from ._labels import Axis
from ._result import Result, result_from

# Each vector's code in the library, its axis in the shape, and what None stands for in it.
VECTORS = {
    "c": (_core.COST, 1, np.nan),
    "lb": (_core.LOWER, 1, -np.inf),
    "ub": (_core.UPPER, 1, np.inf),
    "row_lb": (_core.ROW_LOWER, 0, -np.inf),
    "row_ub": (_core.ROW_UPPER, 0, np.inf),
    "near": (_core.NEAR, 1, np.nan),
    "weights": (_core.WEIGHTS, 1, np.nan),
}
NORM_VECTORS = ("near", "weights")
READING_OPTIONS = ("relax", "sense", "constant-sign")
FORMATS = {".qps": _core.QPS, ".mps": _core.QPS, ".lp": _core.LP, ".yaml": _core.YAML,
           ".yml": _core.YAML}


def spell_option(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


def spell_options(options: Mapping[str, object]) -> dict[str, str]:
    """As the flags of the command line. None leaves an option at its default."""
    return {name.replace("_", "-"): spell_option(value)
            for name, value in options.items() if value is not None}


class Log(list[str]):
    """Keeps the library's warnings until it has returned, since warning may raise."""

    def __call__(self, is_warning: int, line: str) -> None:
        if is_warning:
            self.append(line)
        else:
            print(line, file=sys.stderr)


class VectorCopy:
    """A vector of a problem, as a copy that is read-only so that no change to it is lost."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, problem: Problem, owner: type | None = None) -> Vector:
        if problem is None:
            return self
        return np.frombuffer(bytes(_core.get_data(problem._handle, VECTORS[self.name][0])))

    def __set__(self, problem: Problem, values: ArrayLike) -> None:
        problem.update(**{self.name: values})


def as_columns(name: str, given: MatrixLike | Columns | None) -> Columns | None:
    return given if given is None or isinstance(given, Columns) else _arrays.matrix(name, given)


def align_data(data: dict[str, Any], names: list[list[str] | None]) -> list[Axis]:
    """Puts the pandas objects among the data in one order. Gives the rows and the variables."""
    if not any(map(_labels.is_pandas, data.values())):
        return [Axis(), Axis()]
    axes = [Axis() if stated is None else _labels.axis_named(source, stated, list(data.values()))
            for source, stated in zip(("row_names", "column_names"), names)]
    for name, given in data.items():
        if name == "Q":
            data[name] = _labels.align_square(name, given, axes[1])
        elif name == "A":
            data[name] = _labels.align_matrix(name, given, *axes)
        else:
            data[name] = axes[VECTORS[name][1]].vector(name, given)
    return axes


def count_variables(a: Columns | None, q: Columns | None, vectors: Mapping[str, Any]) -> int:
    for matrix in q, a:
        if matrix is not None:
            return matrix.columns
    for name, values in vectors.items():
        if values is not None and (array := _arrays.doubles(name, values)).ndim > 0:
            return array.size
    raise InputError("no argument shows the number of variables")


class Problem:
    """Minimise, or maximise,  x'Qx/2 + c'x + constant
    subject to  row_lb <= Ax <= row_ub  and  lb <= x <= ub.

    Among the optima, the answer minimises  sum weights (x - near)^2  over the variables whose
    numbers are not in `auxiliary`. Variables are free unless bounds are given. A scalar stands for
    every entry, and None in a limit for no limit. Q is symmetric, with both triangles. The data are
    copied. pandas objects are aligned by their labels, in the order of the first that has any, and
    the labels become the names.
    """

    c = VectorCopy()
    lb = VectorCopy()
    ub = VectorCopy()
    row_lb = VectorCopy()
    row_ub = VectorCopy()
    near = VectorCopy()
    weights = VectorCopy()
    _labels: list[list[str] | None]  # that pandas objects gave the rows and the variables

    def __init__(
        self,
        c: ArrayLike | None = None,
        *,
        Q: MatrixLike | Columns | None = None,
        A: MatrixLike | Columns | None = None,
        row_lb: ArrayLike | None = None,
        row_ub: ArrayLike | None = None,
        lb: ArrayLike | None = None,
        ub: ArrayLike | None = None,
        maximize: bool = False,
        constant: float = 0.0,
        near: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        auxiliary: Iterable[int] = (),
        column_names: Iterable[str] | None = None,
        row_names: Iterable[str] | None = None,
    ) -> None:
        data: dict[str, Any] = {"c": c, "Q": Q, "A": A, "row_lb": row_lb, "row_ub": row_ub,
                                "lb": lb, "ub": ub, "near": near, "weights": weights}
        names = [None if given is None else list(given) for given in (row_names, column_names)]
        axes = align_data(data, names)
        a, q = as_columns("A", data["A"]), as_columns("Q", data["Q"])
        vectors = {name: data[name] for name, (_, axis, _) in VECTORS.items() if axis == 1}
        columns = count_variables(a, q, vectors)
        if (a is None) != (row_lb is None and row_ub is None):
            raise InputError("A and its limits, row_lb or row_ub, must be given together")
        self._hold(_core.new_problem(0 if a is None else a.rows, columns, maximize, constant))
        self._labels = [axis.labels for axis in axes]
        for side, axis in enumerate(axes):
            labels = axis.names if len(axis.labels or ()) == self._shape[side] else None
            self._set_names(side == 0, labels if names[side] is None else names[side])
        self._set_matrix("Q", _core.Q, q, columns)
        self._set_matrix("A", _core.A, a, self._shape[0])
        self._set_vectors({**vectors, "row_lb": data["row_lb"], "row_ub": data["row_ub"]})
        self._digits["matrices"] = _arrays.digits_of(A, Q)
        for column in auxiliary:
            if isinstance(column, (bool, np.bool_)):
                raise InputError("auxiliary lists the numbers of variables; it is not a mask")
            _core.set_auxiliary(self._handle, column)

    def _hold(self, handle: _core.Handle) -> None:
        self._handle = handle
        self._shape = _core.get_shape(handle)
        self._digits: dict[str, int | None] = {}
        self._labels = [None, None]
        # A solve runs without the GIL, and nothing may change the problem meanwhile.
        self._lock = threading.Lock()

    def _set_names(self, of_rows: bool, names: Iterable[str] | None) -> None:
        if names is not None:
            listed, count = tuple(names), self._shape[0 if of_rows else 1]
            if len(listed) != count:
                raise InputError(f"there are {len(listed)} names for {count} "
                                 f"{'rows' if of_rows else 'columns'}")
            _core.set_names(self._handle, of_rows, listed)

    def _set_matrix(self, name: str, which: int, matrix: Columns | None, rows: int) -> None:
        if matrix is not None:
            shape, needed = (matrix.rows, matrix.columns), (rows, self._shape[1])
            if shape != needed:
                raise InputError(f"{name} has the shape {shape}, but needs {needed}")
            _core.set_matrix(self._handle, which, matrix.start, matrix.row, matrix.value)

    def _set_vectors(self, vectors: Mapping[str, ArrayLike | None]) -> None:
        for name, given in vectors.items():
            if given is not None:
                which, axis, missing = VECTORS[name]
                values = _arrays.vector(name, given, self._shape[axis], missing)
                _core.set_data(self._handle, which, values)
                if name not in NORM_VECTORS:
                    self._digits[name] = _arrays.digits_of(given)

    def __repr__(self) -> str:
        return f"<mnqp.Problem with {self._shape[0]} rows and {self._shape[1]} columns>"

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of variables."""
        return self._shape

    @property
    def column_names(self) -> list[str]:
        return _core.get_names(self._handle, False)

    @property
    def row_names(self) -> list[str]:
        return _core.get_names(self._handle, True)

    def update(self, **vectors: ArrayLike) -> None:
        """Replace any of c, lb, ub, row_lb, row_ub, near and weights. An error changes none."""
        for name, values in vectors.items():
            if name not in VECTORS:
                raise InputError(f"update takes {', '.join(VECTORS)}, not {name}")
            if values is None:
                raise InputError(f"{name} cannot be None; an infinity removes a limit")
        with self._lock:
            before, digits = {name: getattr(self, name) for name in vectors}, dict(self._digits)
            aligned = {name: self._align(name, values) for name, values in vectors.items()}
            try:
                self._set_vectors(aligned)
            except BaseException:
                self._set_vectors(before)
                self._digits = digits
                raise

    def _align(self, name: str, given: Any) -> Any:
        """By the names if it uses them, else by earlier labels. Default names bind nothing."""
        if not _labels.is_pandas(given):
            return given
        side = VECTORS[name][1]
        names = self.column_names if side else self.row_names
        axis = _labels.axis_named("the problem", names, [given])
        if axis.labels is None:
            is_default = all(known == f"{'rx'[side]}{k}" for k, known in enumerate(names, 1))
            axis = Axis(self._labels[side] or (None if is_default else names), "the problem")
        aligned = axis.vector(name, given)
        if len(axis.labels or ()) == len(names):
            self._labels[side] = axis.labels
        return aligned

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the problem bit for bit, as QPS/MPS, LP or YAML by the suffix."""
        suffix = Path(path).suffix.lower()
        if suffix not in FORMATS:
            raise InputError(f"the name '{path}' must end in one of {', '.join(FORMATS)}")
        Path(path).write_bytes(_core.spell_problem(self._handle, FORMATS[suffix]))

    def solve(self, *, verbose: bool = False, **options: object) -> Result:
        """Find the shortest optimum.

        The options are the flags of `mnqp solve`, with _ for -: tolerance, time_limit, digits,
        proof, method, engine, ranges=True, ranges_of=[names], slack, duals="shortest",
        conflict=True.
        """
        return self._solve(None, verbose, options)

    def _solve(self, solver: _core.SolverHandle | None, verbose: bool,
               options: Mapping[str, object]) -> Result:
        settings, log = spell_options(options), Log()
        for name in settings:
            if name in READING_OPTIONS:
                raise InputError(f"{name} is an option of mnqp.read, not of a solve")
        with self._lock:
            if any(self._digits.values()) and settings.get("proof") != "exact":
                settings.setdefault("digits", str(min(filter(None, self._digits.values()))))
            result = result_from(_core.solve(self._handle, solver, settings, log, verbose))
            if any(self._labels):
                result.column_names, result.row_names = self.column_names, self.row_names
        if result.status in ("inaccurate", "limit"):
            log.append(f"the status is '{result.status}', so the answer has no certificate")
        for line in log:
            warn(line)
        return result


class Solver:
    """Solves one problem after each change to its vectors, starting from what it has learnt.

    Each x is the one that a fresh solve gives. The options are those of Problem.solve.
    """

    def __init__(self, problem: Problem, **options: object) -> None:
        self._problem = problem
        self._options = options
        self._handle = _core.new_solver()

    @property
    def problem(self) -> Problem:
        """The problem itself, not a copy."""
        return self._problem

    def update(self, **vectors: ArrayLike) -> None:
        """Change the problem, as Problem.update does."""
        self._problem.update(**vectors)

    def solve(self, **options: object) -> Result:
        """Solve the problem as it stands. Options given here hold for this call only."""
        options = {**self._options, **options}
        return self._problem._solve(self._handle, bool(options.pop("verbose", False)), options)


def read(path: str | os.PathLike[str], *, relax: bool = False, sense: str | None = None,
         constant_sign: str | None = None) -> Problem:
    """Read a QPS/MPS, LP or YAML file, plain or compressed. The options are the flags of mnqp."""
    settings = spell_options({"relax": bool(relax), "sense": sense, "constant_sign": constant_sign})
    problem, log = Problem.__new__(Problem), Log()
    problem._hold(_core.read_problem(os.fsencode(path), settings, log))
    for line in log:
        warn(line)
    return problem
