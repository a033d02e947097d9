"""The shortest fluxes of a cobrapy model, and their ranges."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from cobra import Model, Reaction, Solution
from cobra.exceptions import Infeasible, OptimizationError, Unbounded

from ._errors import InputError, warn
from ._named import Column, NamedModel
from ._problem import Problem
from ._result import Result

__all__ = ["flux_ranges", "shortest_fluxes"]

INFINITY = float("inf")


def shortest_fluxes(
    model: Model,
    fraction_of_optimum: float = 1.0,
    objective: Any = None,
    reactions: Iterable[Reaction | str] | None = None,
    *,
    near: Mapping[str, float] | None = None,
    weights: Mapping[str, float] | None = None,
    **options: Any,
) -> Solution:
    """The optimal net fluxes of least Euclidean norm, with the arguments of cobra's pfba.

    The solution's objective_value is the model's objective at these fluxes, such as growth. `near`
    and `weights`, by reaction id, change the norm to  sum weights (flux - near)^2.  The model stays
    as it is. Without a certified optimum this raises Infeasible, Unbounded or OptimizationError.
    """
    ids = _ids(model, reactions)
    with model:
        if objective is not None:
            model.objective = objective
        problem = _net_model(model).problem(near, weights)
    result = _optimum(problem, fraction_of_optimum, options)
    duals = pd.Series(result.column_duals, problem.column_names)
    prices = pd.Series(result.row_duals, problem.row_names, name="shadow_prices", dtype=float)
    # cobra reports the reduced cost of the forward half less that of the reverse half.
    reduced_costs = [duals[_half(name, "forward")] - duals[_half(name, "reverse")]
                     if _half(name, "forward") in duals else 2 * duals[name] for name in ids]
    return Solution(
        result.objective,
        "optimal",
        pd.Series(result.x, problem.column_names, name="fluxes")[ids],
        pd.Series(reduced_costs, ids, name="reduced_costs", dtype=float),
        prices[[metabolite.id for metabolite in model.metabolites]])


def flux_ranges(
    model: Model,
    reaction_list: Iterable[Reaction | str] | None = None,
    *,
    fraction_of_optimum: float = 1.0,
    **options: Any,
) -> pd.DataFrame:
    """Each net flux's minimum and maximum over the optima, as flux_variability_analysis gives them.

    A flux without a limit has an infinity there.
    """
    ids = _ids(model, reaction_list)
    problem = _net_model(model).problem()
    # The option ranges_of separates names by commas.
    can_list = reaction_list is not None and ids and not any("," in name for name in ids)
    wanted: dict[str, Any] = {"ranges_of": ids} if can_list else {"ranges": True}
    result = _optimum(problem, fraction_of_optimum, {**options, **wanted})
    table = pd.DataFrame(result.ranges, problem.column_names, ["minimum", "maximum"], dtype=float)
    table = table.loc[ids]
    if table.isna().any(axis=None):
        warn(f"some ranges were not found, and are NaN: {'; '.join(result.notes)}")
    return table


def _ids(model: Model, reactions: Iterable[Reaction | str] | None) -> list[str]:
    if reactions is None:
        return [reaction.id for reaction in model.reactions]
    listed = [reactions] if isinstance(reactions, (str, Reaction)) else list(reactions)
    return [reaction.id for reaction in model.reactions.get_by_any(listed)]


def _optimum(problem: Problem, fraction: float, options: dict[str, Any]) -> Result:
    if not 0 <= fraction <= 1:
        raise InputError(f"fraction_of_optimum must be from 0 to 1, not {fraction}")
    result = problem.solve(**options, slack=1 - fraction if fraction < 1 else None)
    if result.status != "optimal":
        failure = {"infeasible": Infeasible, "unbounded": Unbounded}
        conflict = [f"the {limit.side} limit of {limit.name}" for limit in result.conflict or ()]
        raise failure.get(result.status, OptimizationError)(
            "; ".join([f"the status is '{result.status}'", *result.notes, *conflict]))
    return result


def _solver_model(model: Model) -> NamedModel:
    """What the solver holds: the stoichiometry, and any variables and rows of the user's."""
    solver = model.solver
    solver.update()
    objective = solver.objective
    if not objective.is_Linear:
        raise InputError("the objective is not linear")
    terms = objective.expression.as_coefficients_dict()
    constant = sum(float(term * factor) for term, factor in terms.items() if term.is_Number)
    named = NamedModel(objective.direction == "max", constant)
    for variable in solver.variables:
        if variable.type != "continuous":
            raise InputError(f"'{variable.name}' is an integer variable, which is not supported")
        named.columns[variable.name] = Column(variable.lb, variable.ub, auxiliary=True)
    for variable, cost in objective.get_linear_coefficients(objective.variables).items():
        named.columns[variable.name].cost = float(cost)
    for row in solver.constraints:
        if not row.is_Linear or row.indicator_variable is not None:
            raise InputError(f"the constraint '{row.name}' is not linear")
        named.rows[row.name] = row.lb, row.ub
        for variable, value in row.get_linear_coefficients(row.variables).items():
            named.columns[variable.name].entries[row.name] = float(value)
    return named


def _half(reaction_id: str, direction: str) -> str:
    """No name of the solver's has a blank."""
    return f"{reaction_id} ({direction})"


def _limits(column: Column) -> tuple[float, float]:
    return (-INFINITY if column.lb is None else column.lb,
            INFINITY if column.ub is None else column.ub)


def _net_model(model: Model) -> NamedModel:
    """cobra splits a flux into a forward and a reverse half. Only their difference may enter the
    norm, or every reversible reaction would make the optimum look non-unique."""
    named = _solver_model(model)
    for reaction in model.reactions:
        forward, reverse = named.columns.pop(reaction.id), named.columns.pop(reaction.reverse_id)
        mirrored = {row: -value for row, value in reverse.entries.items()}
        (least, most), (least_back, most_back) = _limits(forward), _limits(reverse)
        crossed = least > most or least_back > most_back
        if forward.cost == -reverse.cost and forward.entries == mirrored and not crossed:
            net = Column(least - most_back, most - least_back, forward.cost, forward.entries)
        else:
            # Something sees the halves apart, as an enzyme limit does; so they stay, as auxiliary.
            link = _half(reaction.id, "net")
            named.rows[link] = 0.0, 0.0
            net = Column(None, None, entries={link: -1.0})
            forward.entries[link], reverse.entries[link] = 1.0, -1.0
            named.columns[_half(reaction.id, "forward")] = forward
            named.columns[_half(reaction.id, "reverse")] = reverse
        named.columns[reaction.id] = net
    return named
