"""Answers, options, files and series of solves."""

import gzip
import re
import signal
import threading
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import mnqp

TOP = Path(__file__).parents[2]


def close(got, wanted):
    assert_allclose(got, wanted, rtol=0, atol=1e-9)


def tie(**changes):
    """Minimise x1 + x2 subject to x1 + x2 >= 2."""
    return mnqp.Problem([1, 1], **{"A": [[1, 1]], "row_lb": 2, "lb": 0, **changes})


def test_the_answer_to_a_tie_is_the_shortest():
    result = tie().solve()
    assert (result.status, result.unique, result.dimension) == ("optimal", False, 1)
    close([result.objective, result.norm], [2, np.sqrt(2)])
    close(result.x, [1, 1])
    close([*result.row_values, *result.row_duals, *result.column_duals], [2, 1, 0, 0])
    assert result.ranges is None and result.conflict is None


def test_duals_are_derivatives_in_the_problems_own_sense():
    result = mnqp.solve([3, 2], A=[1, 1], row_ub=4, lb=0, ub=[1, None], maximize=True, constant=5)
    close([result.objective, *result.x], [14, 1, 3])
    close([*result.row_duals, *result.column_duals], [2, 1, 0])
    assert result.unique


def test_the_norm_can_be_changed():
    close(tie(near=[3, 2]).solve().x, [1.5, 0.5])
    close(tie(weights=[1, 3]).solve().x, [1.5, 0.5])
    close(tie(auxiliary=[1]).solve().x, [0, 2])


def test_infeasible_and_unbounded_are_statuses_with_rays():
    infeasible = tie(ub=0.5).solve()
    assert infeasible.status == "infeasible" and infeasible.farkas_rows[0] > 0
    unbounded = mnqp.solve([1, 0])
    assert unbounded.status == "unbounded" and unbounded.ray[0] < 0


def test_ranges_slack_and_shortest_duals():
    close(tie(ub=[None, 1.5]).solve(ranges=True).ranges, [[0.5, 2], [0, 1.5]])
    close(tie().solve(ranges_of=["x2"]).ranges[1], [0, 2])
    close(tie().solve(ranges=True, slack=0.5).ranges, [[0, 3], [0, 3]])
    twice = tie(A=np.ones((2, 2))).solve(duals="shortest")
    assert twice.duals_are_shortest and twice.duals_unique is False
    close(twice.row_duals, [0.5, 0.5])


def test_a_conflict_names_its_limits():
    result = tie(ub=0.5, row_names=["need"], column_names="ab").solve(conflict=True)
    assert result.conflict_is_minimal
    assert result.conflict == [("row", "need", 0, "lower"), ("column", "a", 0, "upper"),
                               ("column", "b", 1, "upper")]


@pytest.mark.parametrize("kind", [np.array, sparse.csc_matrix, sparse.csr_matrix])
def test_solve_qp_follows_qpsolvers(kind):
    P, q = kind(np.diag([2.0, 0, 0])), np.array([-8.0, 0, 0])
    G, A = kind([[1.0, 0, 0]]), np.ones(3)
    close(mnqp.solve_qp(P, q), [4, 0, 0])
    close(mnqp.solve_qp(P, q, G, [3]), [3, 0, 0])
    close(mnqp.solve_qp(P, q, A=A, b=[0]), [4, -2, -2])
    close(mnqp.solve_qp(P, q, G, [3], A, [0], [-9, -1, -9], [9, 9, 9]), [3, -1, -2])
    assert mnqp.solve_qp(P, q, G, [3], lb=4) is None


def test_lstsq_agrees_with_the_pseudoinverse_and_with_scipy():
    random = np.random.default_rng(1)
    wide, b = random.normal(size=(8, 12)), random.normal(size=8)
    close(mnqp.lstsq(wide, b).x, np.linalg.pinv(wide) @ b)
    tall = wide[:, :5]
    result = mnqp.lstsq(sparse.coo_matrix(tall), b, lb=0, ub=0.1)
    wanted = optimize.lsq_linear(tall, b, bounds=(0, 0.1), method="bvls", tol=1e-14)
    close(result.x, wanted.x)
    close([result.objective, result.residual], [wanted.cost, np.linalg.norm(wanted.fun)])


def test_single_precision_sets_the_digits():
    factor = np.random.default_rng(2).normal(size=(2, 5))
    Q, c = factor.T @ factor, -factor.T @ [1, 2]
    result = mnqp.solve(c.astype(np.float32), Q=Q.astype(np.float32))
    assert (result.status, result.digits, result.unique) == ("optimal", 7, False)
    assert_allclose(result.x, np.linalg.pinv(factor) @ [1, 2], atol=1e-5)
    assert mnqp.solve(c, Q=Q).digits is None
    assert mnqp.solve(c, Q=list(Q.astype(np.float32)), digits=5).digits == 5


def test_single_precision_restores_a_tie_that_it_broke():
    c, row = np.array([0.1, 0.3]), np.array([1.0, 3])
    close(mnqp.solve(c.astype(np.float32), A=row, row_lb=10, lb=0).x, [1, 3])
    close(mnqp.solve_qp(None, -row, c.astype(np.float32), [1], lb=0).round(5), [1, 3])


def test_a_solver_follows_changes():
    solver = mnqp.Solver(tie())
    close(solver.solve().x, [1, 1])
    solver.update(row_lb=6, ub=[1, np.inf])
    close(solver.solve().x, [1, 5])
    solver.problem.c = [2, 1]
    close(solver.solve().x, [0, 6])
    with pytest.raises(mnqp.InputError):
        solver.update(row_lb=1, c=[np.nan, 1])
    close(solver.problem.row_lb, [6])
    with pytest.raises(ValueError, match="read-only"):
        solver.problem.lb[0] = 1


@pytest.mark.parametrize("suffix", [".lp", ".mps", ".yaml"])
def test_files_are_read_and_written(tmp_path, suffix):
    path = tmp_path / f"copy{suffix}"
    mnqp.read(TOP / "data/many-optima.qps").write(path)
    path.write_bytes(gzip.compress(path.read_bytes()))
    problem = mnqp.read(path)
    assert problem.column_names == ["NORTH", "SOUTH", "PUMP"]
    close(problem.solve().x, [3, 5, 4])


def test_errors_are_exceptions_and_warnings_are_warnings(tmp_path):
    with pytest.raises(OSError, match="absent"):
        mnqp.read(tmp_path / "absent")
    with pytest.raises(mnqp.InputError, match=r"integers.lp:\d+: .*integer"):
        mnqp.read(TOP / "tests/cases/lp/integers.lp")
    close(mnqp.read(TOP / "tests/cases/lp/integers.lp", relax=True).solve().objective, 5.5)
    with pytest.warns(mnqp.SolverWarning, match="negative upper bound") as caught:
        mnqp.read(TOP / "tests/cases/lp/bound-negative-upper.lp")
    assert caught[0].filename == __file__
    with pytest.raises(mnqp.NonconvexError):
        mnqp.solve(Q=-np.eye(2))
    for options in {"colour": "red"}, {"tolerance": -1}, {"sense": "max"}:
        with pytest.raises(mnqp.InputError, match=next(iter(options))):
            tie().solve(**options)


def large_problem():
    random = np.random.default_rng(3)
    A = sparse.random(3000, 6000, density=0.003, random_state=3, format="csc")
    side = A @ random.uniform(size=6000)
    return mnqp.Problem(random.uniform(size=6000), A=A, row_lb=side, row_ub=side, lb=0)


def test_an_answer_without_a_certificate_warns():
    with pytest.warns(mnqp.SolverWarning, match="no certificate"):
        assert large_problem().solve(time_limit=1e-9).status == "limit"


def test_ctrl_c_from_another_thread_ends_a_solve():
    """Signals that wait are handled once. So a third one at the same instruction shows that the
    sending thread has run, and that the solve has looked for signals."""
    problem, places, over = large_problem(), Counter(), threading.Event()

    def handle(number, frame):
        if frame.f_code.co_name == "_solve":
            places[frame.f_lasti] += 1
            if places[frame.f_lasti] == 3:
                raise KeyboardInterrupt

    def keep_interrupting():
        while not over.wait(0.01):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, handle)
    sender = threading.Thread(target=keep_interrupting)
    sender.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            problem.solve()
    finally:
        over.set()
        sender.join()
        signal.signal(signal.SIGINT, previous)
    problem.update(lb=1)
    assert problem.lb[0] == 1


def test_verbose_prints_the_iterations(capsys):
    tie().solve(verbose=True)
    assert capsys.readouterr().err


def test_the_example_in_the_readme_runs(capsys):
    example = re.search(r"```python\n(.*?)```", (TOP / "README.md").read_text(), re.DOTALL)[1]
    exec(example, {})
    assert capsys.readouterr().out.splitlines()[0] == "optimal [1. 1.] False"
