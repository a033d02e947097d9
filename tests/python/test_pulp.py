"""mnqp as PuLP's solver."""

import pytest

pulp = pytest.importorskip("pulp")
MNQP = pytest.importorskip("mnqp.pulp").MNQP


def plan(category="Continuous"):
    lp = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = pulp.LpVariable("x", 0, cat=category), pulp.LpVariable("y", 0)
    z = pulp.LpVariable("z", None, 1)
    lp += 2 * x + 2 * y + 3 * z + 7
    lp += x + y + z <= 4, "room"
    lp += x - y >= -5, "gap"
    return lp


def values(lp):
    return [variable.value() for variable in lp.variables()]


def test_values_duals_and_slacks():
    lp, solver = plan(), MNQP()
    assert lp.solve(solver) == lp.status == pulp.LpStatusOptimal
    assert values(lp) == pytest.approx([1.5, 1.5, 1])
    assert lp.objective.value() == pytest.approx(16) and solver.result.unique is False
    assert [variable.dj for variable in lp.variables()] == pytest.approx([0, 0, 1])
    assert [row.pi for row in lp.constraints.values()] == pytest.approx([2, 0])
    assert [row.slack for row in lp.constraints.values()] == pytest.approx([0, -5])


def test_the_norm_goes_by_names():
    lp = plan()
    lp.solve(MNQP(near={"x": 1}).copy())
    assert values(lp) == pytest.approx([2, 1, 1])
    with pytest.raises(pulp.PulpSolverError, match="'w'"):
        lp.solve(MNQP(weights={"w": 2}))


@pytest.mark.parametrize("objective", [None, 3])
def test_the_dummy_of_an_empty_objective_is_left_out(objective):
    lp, solver = pulp.LpProblem(), MNQP()
    x = pulp.LpVariable("x")
    if objective is not None:
        lp += objective
    lp += x == -2
    lp.solve(solver)
    assert solver.result.x.tolist() == [x.value()] == [-2]
    assert objective is None or pulp.value(lp.objective) == objective


def test_statuses():
    lp = plan()
    lp += lp.variables()[0] <= -1
    assert lp.solve(MNQP()) == pulp.LpStatusInfeasible
    lp = plan()
    del lp.constraints["room"]
    assert lp.solve(MNQP()) == pulp.LpStatusUnbounded
    with pytest.warns(UserWarning, match="limit"):
        assert plan().solve(MNQP(timeLimit=1e-9)) == pulp.LpStatusNotSolved


def test_what_cannot_be_solved_is_refused_by_name():
    with pytest.raises(pulp.PulpSolverError, match="'x' is an integer"):
        plan("Integer").solve(MNQP())
    assert plan("Integer").solve(MNQP(mip=False)) == pulp.LpStatusOptimal
    lp = plan()
    lp += pulp.LpVariable("x") <= 1
    with pytest.raises(pulp.PulpSolverError, match="two variables"):
        lp.solve(MNQP())
    lp = plan()
    lp.sos1["one"] = {variable: k for k, variable in enumerate(lp.variables())}
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        lp.solve(MNQP())
