"""What a solve returns."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ._arrays import Vector


class Limit(NamedTuple):
    """One side of a row or a column."""

    kind: Literal["row", "column"]
    name: str
    number: int
    side: Literal["lower", "upper"]


@dataclass(kw_only=True, eq=False)
class Result:
    """An answer. A field that does not apply, was not asked for or is undecided is None.

    "optimal" certifies that x is an optimum, and the shortest. With "inaccurate" and "limit", x is
    the best point, with no claim. The duals are the derivatives of the objective by the active
    limits:  Qx + c = A' row_duals + column_duals.

    An "exact" proof holds in rationals, for the decimals that repr shows of the data; x and the
    objective are then the doubles nearest to the true values. A "numerical" one has a tolerance.
    """

    status: Literal["optimal", "infeasible", "unbounded", "inaccurate", "limit"]
    proof: Literal["exact", "numerical"] | None = None
    x: Vector | None = None
    objective: float | None = None
    norm: float | None = None
    unique: bool | None = None
    dimension: int | None = None
    row_values: Vector | None = None
    row_duals: Vector | None = None
    column_duals: Vector | None = None
    column_names: list[str] | None = None
    row_names: list[str] | None = None
    notes: list[str] = field(default_factory=list)

    ranges: Vector | None = None
    conflict: list[Limit] | None = None
    conflict_is_minimal: bool | None = None
    duals_are_shortest: bool = False
    duals_unique: bool | None = None
    best_objective: float | None = None

    ray: Vector | None = None
    farkas_rows: Vector | None = None
    farkas_columns: Vector | None = None

    residual: float | None = None
    digits: int | None = None
    error_estimate: float | None = None
    seconds: float | None = None
    stopped: bool = False

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Result({', '.join(shown)})"


def result_from(fields: dict[str, Any]) -> Result:
    """From what _core.solve returns."""
    for name, value in fields.items():
        if type(value) is bytearray:
            fields[name] = np.frombuffer(value)
    if "least" in fields:
        fields["ranges"] = np.column_stack([fields.pop("least"), fields.pop("greatest")])
    if "conflict" in fields:
        fields["conflict"] = [Limit(*limit) for limit in fields["conflict"]]
    return Result(**fields)
