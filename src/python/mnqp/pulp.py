"""mnqp as a solver for PuLP:  problem.solve(mnqp.pulp.MNQP())."""

from collections.abc import Mapping
from typing import Any

import pulp

from ._arrays import Vector
from ._errors import Error
from ._named import Column, NamedModel
from ._result import Result

__all__ = ["MNQP"]

# Anything else is "not solved". PuLP's "undefined" would be taken for infeasible.
STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}


class MNQP(pulp.LpSolver):  # type: ignore[misc]
    """Finds the optimum of least  sum weights (x - near)^2,  both by the variables' names.

    Integer variables are refused unless mip=False asks for the relaxation. msg=True prints the
    iterations. Other keywords are the options of Problem.solve. `result` holds the last answer.
    """

    name = "MNQP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        near: Mapping[str, float] | None = None,
        weights: Mapping[str, float] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, near=near, weights=weights,
                         **options)
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> "MNQP":
        return MNQP(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        options = {"verbose": self.msg, "time_limit": self.timeLimit, **self.optionsDict}
        near, weights = options.pop("near", None), options.pop("weights", None)
        try:
            problem = self._named_model(lp).problem(near, weights)
            self.result = result = problem.solve(**options)
        except Error as cause:
            raise pulp.PulpSolverError(f"mnqp: {cause}") from cause
        columns, rows = problem.column_names, problem.row_names
        lp.assignVarsVals(_by_name(columns, result.x))
        lp.assignVarsDj(_by_name(columns, result.column_duals))
        lp.assignConsPi(_by_name(rows, result.row_duals))
        for name, value in _by_name(rows, result.row_values).items():
            row = lp.constraints[name]
            row.slack = None if value is None else -row.constant - value
        for variable in filter(_is_dummy, lp.variables()):
            variable.varValue = 0.0
        status: int = STATUSES.get(result.status, pulp.LpStatusNotSolved)
        lp.assignStatus(status)
        return status

    def _named_model(self, lp: pulp.LpProblem) -> NamedModel:
        if lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("mnqp: special ordered sets (SOS) are not supported")
        objective = pulp.LpAffineExpression(lp.objective)
        named = NamedModel(lp.sense == pulp.LpMaximize, objective.constant)
        for variable in lp.variables():
            if variable.name in named.columns:
                raise pulp.PulpSolverError(f"mnqp: two variables are named '{variable.name}'")
            if self.mip and variable.cat != pulp.LpContinuous:
                raise pulp.PulpSolverError(f"mnqp: '{variable.name}' is an integer variable; "
                                           "mip=False solves the continuous relaxation")
            if not _is_dummy(variable):
                named.columns[variable.name] = Column(variable.lowBound, variable.upBound,
                                                      objective.get(variable, 0.0))
        for name, row in lp.constraints.items():
            named.rows[name] = (None if row.sense == pulp.LpConstraintLE else -row.constant,
                                None if row.sense == pulp.LpConstraintGE else -row.constant)
            for variable, value in row.items():
                if not _is_dummy(variable):
                    named.columns[variable.name].entries[name] = value
        return named


def _is_dummy(variable: pulp.LpVariable) -> bool:
    """PuLP adds it to an objective that has no variable."""
    return (variable.name, variable.lowBound, variable.upBound) == ("__dummy", 0, 0)


def _by_name(names: list[str], values: Vector | None) -> dict[str, float | None]:
    """Without values, those of an earlier solve must not stay."""
    return dict.fromkeys(names) if values is None else dict(zip(names, values.tolist()))
