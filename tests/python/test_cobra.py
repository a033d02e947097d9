"""Fluxes of a small network: food becomes growth by two routes, one of them written backwards."""

import pytest
from numpy.testing import assert_allclose

cobra = pytest.importorskip("cobra")
fluxes = pytest.importorskip("mnqp.cobra")

REACTIONS = {
    "uptake": ("--> a", 0, 10),
    "direct": ("a --> b", -1000, 1000),
    "back": ("b --> a", -1000, 4),
    "growth": ("b -->", 0, 1000),
}


def network(order=REACTIONS):
    model = cobra.Model()
    model.add_metabolites([cobra.Metabolite("a"), cobra.Metabolite("b")])
    for name in order:
        reaction = cobra.Reaction(name)
        model.add_reactions([reaction])
        reaction.reaction = REACTIONS[name][0]
        reaction.bounds = REACTIONS[name][1:]
    model.objective = "growth"
    return model


def close(got, wanted):
    assert_allclose(got, wanted, rtol=0, atol=1e-9)


def test_the_solution_has_cobras_fields_and_signs():
    model = network()
    plain, shortest = model.optimize(), fluxes.shortest_fluxes(model)
    assert isinstance(shortest, cobra.Solution) and shortest.status == "optimal"
    assert list(shortest.fluxes.index) == list(REACTIONS)
    close([shortest.objective_value, *shortest.fluxes], [10, 10, 5, -5, 10])
    close(shortest.shadow_prices, plain.shadow_prices)
    close(shortest.reduced_costs, plain.reduced_costs)


def test_the_order_of_reactions_changes_nothing():
    first, second = (fluxes.shortest_fluxes(network(order)).fluxes.to_dict()
                     for order in (REACTIONS, reversed(REACTIONS)))
    assert first == second


def test_the_arguments_of_pfba_leave_the_model_alone():
    model = network()
    close(fluxes.shortest_fluxes(model, 0.5).fluxes, [5, 2.5, -2.5, 5])
    other = fluxes.shortest_fluxes(model, objective={model.reactions.back: 1}, reactions=["direct"])
    assert other.fluxes.to_dict() == pytest.approx({"direct": 4})
    assert model.slim_optimize() == 10


def test_near_is_about_net_fluxes():
    solution = fluxes.shortest_fluxes(network(), near={"direct": 12, "back": 2})
    close(solution.fluxes, [10, 12, 2, 10])


def test_the_users_rows_and_variables_count_but_not_in_the_norm():
    model = network()
    direct, back = model.reactions.direct, model.reactions.back
    spare = model.problem.Variable("spare", lb=0)
    model.add_cons_vars([spare, model.problem.Constraint(direct.flux_expression + spare, 100, 100)])
    close(fluxes.shortest_fluxes(model).fluxes, [10, 5, -5, 10])
    enzyme = model.problem.Constraint(back.forward_variable + back.reverse_variable, ub=3)
    model.add_cons_vars(enzyme)
    close(fluxes.shortest_fluxes(model).fluxes, [10, 7, -3, 10])
    close(fluxes.flux_ranges(model).loc["back"], [-3, 3])


@pytest.mark.parametrize("arguments", [{}, {"fraction_of_optimum": 0.9},
                                       {"reaction_list": ["growth", "back"]}])
def test_ranges_are_those_of_cobra(arguments):
    model = network()
    wanted = cobra.flux_analysis.flux_variability_analysis(model, processes=1, **arguments)
    table = fluxes.flux_ranges(model, **arguments)
    assert list(table.index) == list(wanted.index) and list(table) == list(wanted)
    close(table, wanted)


def test_failures_are_cobras_exceptions():
    model = network()
    model.reactions.growth.lower_bound = 11
    with pytest.raises(cobra.exceptions.Infeasible):
        fluxes.shortest_fluxes(model)
    model.add_cons_vars(model.problem.Variable("switch", type="binary"))
    with pytest.raises(ValueError, match="'switch' is an integer"):
        fluxes.shortest_fluxes(model)
