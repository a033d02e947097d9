"""What a 10-variable QP costs through Python beyond the library's own solve.

    make python && PYTHONPATH=build/python python3 tests/bench/call_overhead.py

The library's time excludes building the problem, which a C caller also pays, so this overstates.
"""

import time
from statistics import median

import numpy as np
from scipy import sparse

import mnqp

CALLS = 3000


def main():
    random = np.random.default_rng(0)
    factor = random.normal(size=(10, 10))
    P, q, ones = factor.T @ factor, random.normal(size=10), np.ones(10)
    G, h, A, b = random.normal(size=(4, 10)), np.ones(4), np.ones((1, 10)), np.ones(1)
    rows, lb = np.vstack([G, A]), -ones
    data = {"row_lb": np.r_[-np.inf * h, b], "row_ub": np.r_[h, b], "lb": lb, "ub": ones}
    sparse_p, sparse_rows = sparse.csc_matrix(P), sparse.csc_matrix(rows)
    problem = mnqp.Problem(q, Q=P, A=rows, **data)
    calls = {
        "Problem.solve": problem.solve,
        "solve": lambda: mnqp.solve(q, Q=P, A=rows, **data),
        "solve, sparse": lambda: mnqp.solve(q, Q=sparse_p, A=sparse_rows, **data),
        "solve_qp": lambda: mnqp.solve_qp(P, q, G, h, A, b, lb, ones),
    }
    for name, call in calls.items():
        whole, library = [], []
        for _ in range(CALLS):
            library.append(problem.solve().seconds)
            began = time.perf_counter()
            call()
            whole.append(time.perf_counter() - began)
        print(f"{name:14} {1e6 * median(whole):5.0f} us, of which "
              f"{1e6 * (median(whole) - median(library)):3.0f} outside the library's solve")


if __name__ == "__main__":
    main()
