from collections.abc import Callable
from typing import Any, NewType

from numpy import float64, intc
from numpy.typing import NDArray

Handle = NewType("Handle", object)
SolverHandle = NewType("SolverHandle", object)

VERSION: str
COST: int
LOWER: int
UPPER: int
ROW_LOWER: int
ROW_UPPER: int
NEAR: int
WEIGHTS: int
A: int
Q: int
QPS: int
YAML: int
LP: int

def new_problem(rows: int, columns: int, maximize: bool, constant: float, /) -> Handle: ...
def least_squares(
    base: Handle,
    rows: int,
    start: NDArray[intc],
    index: NDArray[intc],
    value: NDArray[float64],
    target: NDArray[float64],
    /,
) -> Handle: ...
def set_matrix(
    problem: Handle,
    which: int,
    start: NDArray[intc],
    index: NDArray[intc],
    value: NDArray[float64],
    /,
) -> None: ...
def set_data(problem: Handle, which: int, values: NDArray[float64], /) -> None: ...
def get_data(problem: Handle, which: int, /) -> bytearray: ...
def get_shape(problem: Handle, /) -> tuple[int, int]: ...
def set_auxiliary(problem: Handle, column: int, /) -> None: ...
def set_names(problem: Handle, of_rows: bool, names: tuple[str, ...], /) -> None: ...
def get_names(problem: Handle, of_rows: bool, /) -> list[str]: ...
def spell_problem(problem: Handle, format: int, /) -> bytes: ...
def read_problem(
    path: bytes, settings: dict[str, str], log: Callable[[int, str], None], /
) -> Handle: ...
def new_solver() -> SolverHandle: ...
def solve(
    problem: Handle,
    solver: SolverHandle | None,
    settings: dict[str, str],
    log: Callable[[int, str], None],
    verbose: bool,
    /,
) -> dict[str, Any]: ...
